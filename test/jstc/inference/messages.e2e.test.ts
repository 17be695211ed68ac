import { beforeAll, expect, it } from 'vitest'
import { editorFor } from '../../support/editor.js'

// What an editor shows of the installed package.

const SOURCE = `import { deepPartial, extend, JSTC, omit, partial, pick, required } from '@x/lib/jstc'
const User = { id: 'uuid', name: 'string', home: { city: 'string' } } as const
pick(User, ['nmae'])
omit(JSTC.type(User), ['id', 'age'])
partial(extend(User, { 'nick?': 'string' }), ['nick?'])
required([User, { guest: true }], ['host'])
const Picked = pick(User, ['id'])
const Chained = partial(extend(omit(User, ['id', 'home']), { age: 'integer' }))
const Patch = deepPartial(pick(User, ['home']))`

let editor: ReturnType<typeof editorFor>

beforeAll(() => {
  editor = editorFor(SOURCE)
})

it('names a wrong key and the keys on offer, in one line', () => {
  const found = editor.errors().map(({ text }) => {
    const [, wrong, offered] = /^Type '(.*)' is not assignable to type '([^']*)'\.(?: Did you mean '[^']*'\?)?$/.exec(
      text,
    )
    return `${wrong}: ${offered.split(' | ').sort().join(' ')}`.replaceAll('"', '')
  })
  expect(found).toEqual([
    'nmae: home id name',
    'age: home id name',
    'nick?: home id name nick',
    'host: guest home id name',
  ])
})

it.each([
  ['Picked', '{ id: string; }'],
  ['Chained', '{ name?: string | undefined; age?: number | undefined; }'],
  ['Patch', '{ home?: { city?: string | undefined; } | undefined; }'],
])('shows the shape of %s first', (name, shape) => {
  const hover = editor.hoverAt(SOURCE.indexOf(name)).text
  expect(hover).toContain(`const ${name}: Derived<${shape},`)
  expect(hover).not.toContain('~form')
})
