import { describe, expect, it } from 'vitest'
import { editorFor } from '../../support/editor.js'

// What an editor does with the installed package. `§` marks the places that it is asked about.

const IMPORTS = `import * as cli from '@x/lib/cli'
import * as jstc from '@x/lib/jstc'
import { z } from 'zod'
const { JSTC, parserOf, withDefault } = jstc
const checker = new jstc.JSTypeChecker().define('sku', 'string')
`

const ANYWHERE = [
  "JSTC.is(0, '§')",
  "JSTC.is(0, 'str§')",
  "JSTC.assert(0, { a: '§' })",
  "JSTC.validate(0, ['§'])",
  "JSTC.type({ a: { b: ['null', { c: '§' }] } })",
  "JSTC.type({ a: 'string[', b: '§' })",
  "JSTC.type([{ a: ['§'] }])",
  "parserOf({ a: withDefault('integer', 1), 'b?': '§' })",
  "parserOf({ a: jstc.arrayOf({ b: withDefault('§', 1) }) })",
  "jstc.arrayOf('§')",
  "jstc.arrayOf(['null', '§'], { min: 1 })",
  "jstc.recordOf('§')",
  "jstc.recordOf('string', { keys: '§' })",
  "jstc.tupleOf('string', '§')",
  "jstc.allOf('§')",
  "jstc.firstOf({ a: '§' }, 'null')",
  "jstc.annotate('§', {})",
  "withDefault('§')",
  "jstc.withFallback('§', 1)",
  "jstc.refine('§', () => true)",
  "jstc.transform('§', (value) => [value])",
  "jstc.transform('string', Number, '§')",
  "jstc.withRules({ a: '§' }, () => {})",
  "jstc.extend({ a: '§' }, {})",
  "jstc.extend({}, { a: '§' })",
  "jstc.pick([{ a: '§' }, { a: 1 }], ['a'])",
  "jstc.omit({ a: '§' }, ['a'])",
  "jstc.partial({ a: '§' })",
  "jstc.required({ a: '§' })",
  "jstc.exact({ a: '§' })",
  "jstc.withRest({}, '§')",
  "jstc.deepPartial({ a: { b: '§' } })",
  "jstc.fieldsOf({ a: '§' })",
  "void ({ a: '§' } as const satisfies jstc.Definition)",
  "cli.optionsOf({ db: { url: '§' } })",
  "cli.string().type('§')",
  "cli.command({ name: 'a', output: { a: '§' }, handler() {} })",
  "cli.commandUnder({})({ name: 'a', output: '§', handler() {} })",
  "new cli.Command('a').addOption('--a <b>', '', { defaultValue: 1, type: 'int§' })",
  "new cli.CLI().command('a').addArgument('<a>', '', { type: '§' })",
]

const WITH_CHECKER = [
  "checker.is(0, '§')",
  "checker.type({ a: '§' })",
  "checker.define('line', { a: '§' })",
  "checker.guard(['§'], () => {})",
  "checker.guard([], () => {}, '§')",
  "checker.for([]).check(['§'])",
  "checker.for([]).assert([{ a: '§' }])",
  "parserOf({ a: '§' }, { checker })",
  "new cli.Command('a').setChecker(checker).option('--a <b>', '', { local: true, type: '§' })",
  "new cli.Command('a').setChecker(checker).addOption('-q', '', { local: true }).argument('<a>', '', { type: '§' })",
  "new cli.Command('a').setChecker(checker).setOutput({ a: '§' })",
]

/** What may stand beside a key, and a way to a value that has the key. */
const NEIGHBOURS = [
  '',
  "'note?': 'string'",
  "page: withDefault('integer', 1)",
  "'page?': withDefault('integer', 1), 'note?': 'string'",
  'tag: z.string().optional()',
]
const READINGS = [
  'JSTC.assert(0, Shape)',
  'parserOf(Shape).parse(0)',
  "parserOf(Shape, { coerce: 'form' })['~standard'].types!.input",
  "parserOf(jstc.partial(jstc.extend(Shape, { more: 'string' }))).parse(0)",
  "parserOf(jstc.pick(Shape, ['size'])).parse(0)",
]

describe.each(['mts', 'cts'])('in a .%s file', (extension) => {
  it('offers keywords, formats and common compounds wherever a definition is taken', () => {
    const editor = editorFor(IMPORTS + [...ANYWHERE, ...WITH_CHECKER].join('\n'), extension)
    const offers = editor.places.map(editor.completionsAt)
    const lacking = (lines, from, names) => lines.filter((_, n) => !names.every((it) => offers[from + n].includes(it)))
    const usual = ['string', 'integer', 'Date', 'uuid', 'email', 'string[]', 'number|null']
    expect(lacking(ANYWHERE, 0, usual)).toEqual([])
    expect(lacking(WITH_CHECKER, ANYWHERE.length, [...usual, 'sku'])).toEqual([])
    expect(offers.flat().filter((name) => name.startsWith('~'))).toEqual([])
    expect(offers[0]).not.toContain('sku')
  })

  it.each(["'integer'", "withDefault('integer', 1)"])('keeps the comment, definition and renaming of %s', (type) => {
    const blocks = NEIGHBOURS.map(
      (neighbour) => `{
        const Shape = {
          /** How many. */
          §size: ${type}, ${neighbour} } as const
        ${READINGS.map((reading) => `${reading}.§size`).join('\n')}
      }`,
    )
    const editor = editorFor(IMPORTS + blocks.join('\n'), extension)
    expect(editor.errors()).toEqual([])
    NEIGHBOURS.forEach((neighbour, n) => {
      const [key, ...uses] = editor.places.slice(n * (READINGS.length + 1), (n + 1) * (READINGS.length + 1))
      for (const use of uses) {
        expect([editor.hoverAt(use).comment, editor.definitionsAt(use)], neighbour).toEqual(['How many.', [key]])
      }
      expect(editor.renamedWith(key), neighbour).toEqual(expect.arrayContaining([key, ...uses]))
      expect(editor.renamedWith(uses[1]), neighbour).toEqual(expect.arrayContaining([key, ...uses]))
    })
  })

  it('shows a key with ? under its own name, in its place', () => {
    const source = `const §row = JSTC.assert(0, { 'note?': 'string', page: withDefault('integer', 1), id: 'uuid' })
      row.§note`
    const { places, hoverAt } = editorFor(IMPORTS + source, extension)
    expect(places.map((place) => hoverAt(place).text)).toEqual([
      'const row: { id: string; note?: string | undefined; page?: number | undefined; }',
      '(property) note?: string | undefined',
    ])
  })

  describe('Register', () => {
    const registering = (members, source) =>
      editorFor(`${IMPORTS}declare module '@x/lib/jstc' { interface Register { ${members} } }\n${source}`, extension)

    const MISSPELT = [
      "JSTC.is(0, 'strng')",
      "JSTC.assert(0, { a: 'strng[]' })",
      "JSTC.validate(0, ['strng', 'null'])",
      "JSTC.type(jstc.extend({ a: 'uuid' }, { b: withDefault('Map<string, [1, strng?]>', new Map()) }))",
      "JSTC.type('(string & strng)(1..)')",
      "parserOf({ a: { 'b?': 'null|strng' } }, { checker })",
      "cli.optionsOf({ db: { url: 'strng' } })",
      "cli.string().type('strng')",
      "cli.command({ name: 'a', output: 'strng', handler() {} })",
      "new cli.Command('a').addOption('--a <b>', '', { type: 'strng' })",
      "new cli.Command('a').setOutput({ a: 'strng' })",
    ].join('\n')

    it('makes an unknown name an error that names it, but only with strict', () => {
      expect(registering('strict: true', MISSPELT).errors()).toEqual(
        MISSPELT.split('\n').map((line) => ({ line, text: expect.stringContaining("'strng' is not a known name.") })),
      )
      expect(registering('names: { isbn: string }', MISSPELT).errors()).toEqual([])
    })

    it('lets every known name pass, and what the compiler cannot see', () => {
      const source = `declare const wide: string, size: number
        checker.type({ a: 'sku[]', b: 'isbn|null', c: "'strng'", d: jstc.oneOf(['admin']), e: 'Record<string, true>' })
        checker.define('tree', { kids: 'tree[]', leaf: 'later' }).define('later', 'string').type('tree|later')
        checker.addCustomHandler('odd one', () => true).type('odd one')
        JSTC.type({ a: wide, b: \`string(1..\${size})\`, c: \`\${wide}[]\`, d: z.string(), e: URL })
        cli.optionsOf({ book: 'isbn' })
        new cli.Command('a').setChecker(checker).addOption('--a <b>', '', { type: 'sku' })
        const listOf = <const D extends jstc.Definition>(item: D) => parserOf({ items: jstc.arrayOf(item) })
        const optionsFor = <const D extends jstc.JSTypeOrArray>(value: D) => void cli.optionsOf({ value })`
      expect(registering('strict: true; names: { isbn: string }', source).errors()).toEqual([])
    })

    it('offers its names and gives them their types, inside builders too', () => {
      const source = `const Book = JSTC.type({ isbn: 'isbn' })
        const §shelf = parserOf({ books: 'book[]', size: jstc.transform('isbn', (§text) => text.length) }).parse(0)
        const §own = checker.define('isbn', 'number').assert(0, 'isbn')
        jstc.arrayOf('§')`
      const editor = registering('strict: true; names: { isbn: string; book: jstc.Infer<typeof Book> }', source)
      expect(editor.errors()).toEqual([])
      expect(editor.places.slice(0, 3).map((place) => editor.hoverAt(place).text)).toEqual([
        'const shelf: { books: { isbn: string; }[]; size: number; }',
        '(parameter) text: string',
        'const own: number',
      ])
      expect(editor.completionsAt(editor.places[3])).toEqual(expect.arrayContaining(['isbn', 'book']))
    })
  })
})

it('applies one Register to the files of both module formats', () => {
  const others = {
    'names.cts': "import '@x/lib/jstc'\ndeclare module '@x/lib/jstc' { interface Register { strict: true } }",
  }
  const { errors } = editorFor("import { string } from '@x/lib/cli'\nstring().type('strng')", 'mts', others)
  expect(errors()).toMatchObject([{ text: expect.stringContaining("'strng' is not a known name.") }])
})
