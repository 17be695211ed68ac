import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import ts from 'typescript'
import { beforeAll, expect, it } from 'vitest'
import { folderWith } from '../../support/consumer.js'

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

let file: string
let service: ts.LanguageService

beforeAll(() => {
  const folder = folderWith({ 'main.ts': SOURCE })
  file = join(folder, 'main.ts')
  service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => ({ strict: true, module: ts.ModuleKind.NodeNext, types: [] }),
    getScriptFileNames: () => [file],
    getScriptVersion: () => '1',
    getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(readFileSync(name, 'utf8')),
    getCurrentDirectory: () => folder,
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  })
})

it('names a wrong key and the keys on offer, in one line', () => {
  const found = service.getSemanticDiagnostics(file).map(({ messageText }) => {
    const [, wrong, offered] = /^Type '(.*)' is not assignable to type '([^']*)'\.(?: Did you mean '[^']*'\?)?$/.exec(
      ts.flattenDiagnosticMessageText(messageText, '\n'),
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
  const { displayParts } = service.getQuickInfoAtPosition(file, SOURCE.indexOf(name))
  const hover = ts.displayPartsToString(displayParts).replace(/\s+/g, ' ')
  expect(hover).toContain(`const ${name}: Derived<${shape},`)
  expect(hover).not.toContain('~form')
})
