import { command, optionsOf } from '@x/lib/cli'
import {
  allOf,
  annotate,
  arrayOf,
  JSTypeChecker,
  parserOf,
  transform,
  tupleOf,
  withDefault,
  withFallback,
} from '@x/lib/jstc'
import { describe, expect, it } from 'vitest'
import { LEVELS, variantsOf } from '../../support/tiers.js'

const port = withDefault('integer', 443)
const other = new JSTypeChecker()

describe.each(variantsOf(LEVELS))('at $label', ({ parserFor, typeOf }) => {
  it.each([
    ['a default', port],
    ['a default from a function', withDefault('integer', () => 443)],
    ['a fallback', withFallback('integer', 443)],
    ['an annotated default', annotate(port, { title: 'Port' })],
    ['a transformed default', transform(withDefault('string', '443'), Number)],
    ['a default in a parser', parserOf(port)],
    ['a fallback in a parser', parserOf(withFallback('integer', 443))],
    ["a default in another checker's type", other.type(port)],
    ['a default under a name', 'port'],
  ])("fills a tuple's last item by %s", (_, item) => {
    const named = (checker) => checker.define('port', port)
    const definition = tupleOf('string', item)
    expect(parserFor(definition, {}, named).parse(['db'])).toEqual(['db', 443])
    expect(parserFor(arrayOf(definition), { coerce: true }, named).parse([['db']])).toEqual([['db', 443]])
    expect([['db'], [], ['db', 1, 2]].map(typeOf(definition, named).is)).toEqual([true, false, false])
  })

  it('needs an item with a default that comes before a required one', () => {
    const parser = parserFor(tupleOf(port, 'string'))
    expect([parser.tryParse([]).ok, parser.tryParse([1]).ok]).toEqual([false, false])
    expect(parser.parse([undefined, 'db'])).toEqual([443, 'db'])
  })

  it('merges a filled tuple with a member that leaves it short', () => {
    const members = [tupleOf({ a: 'number' }, port), arrayOf({ b: 'number' })]
    for (const both of [allOf(...members), allOf(...members.toReversed())])
      expect(parserFor(both).parse([{ a: 1, b: 2, c: 3 }])).toEqual([{ a: 1, b: 2 }, 443])
  })

  it.each([
    [tupleOf('string', port), [[], ['a', 1, 2]], ['0 instead of 1 to 2', '3 instead of 1 to 2']],
    ['[1, 2]', [[1], [1, 2, 3]], ['1 instead of 2', '3 instead of 2']],
    ['[1, 2, ...3[]]', [[], [1]], ['0 instead of 2 or more', '1 instead of 2 or more']],
  ])('gives both lengths for tuple %#', (definition, values, lengths) => {
    for (const judge of [typeOf(definition).validate, parserFor(definition).tryParse])
      expect(values.map((value) => judge(value).issues[0].message.split('got array of length ')[1])).toEqual(lengths)
  })

  it("fills an absent key by a nested parser's fallback, unless the key is optional", () => {
    const page = parserOf(withFallback('integer', 1), { coerce: true })
    expect(parserFor({ page, again: parserOf(page) }).parse({})).toEqual({ page: 1, again: 1 })
    expect(typeOf({ page }).is({})).toBe(true)
    expect(parserFor({ 'page?': page }).parse({})).toStrictEqual({})
    expect(parserFor({ page: parserOf('unknown') }).tryParse({}).issues).toMatchObject([{ code: 'missing_key' }])
  })
})

it('says in the input schema that the item may be absent', () => {
  expect(parserOf(tupleOf('string', port)).toJSONSchema()).toMatchObject({ minItems: 1 })
})

it('links a tuple whose last item leads back to its own parser', () => {
  const checker = new JSTypeChecker().define('tree', 'never')
  const tree = parserOf(tupleOf('string', withDefault(['null', tupleOf('tree')], null)), { checker })
  checker.define('tree', tree)
  expect(tree.parse(['a', [['b']]])).toEqual(['a', [['b', null]]])
})

it('verifies a default whose check leads back to its own parser', () => {
  const checker = new JSTypeChecker().define('link', 'never')
  const link = parserOf({ next: withDefault('link|null', null) }, { checker })
  checker.define('link', link)
  expect(link.parse({ next: {} })).toEqual({ next: { next: null } })
})

it('still takes a word for each item of such a tuple on a command line', () => {
  const app = command({ name: 'app', options: optionsOf({ db: tupleOf('string', port) }), handler() {} })
  expect(app.parseArgv(['--db', 'host', '1']).options).toEqual({ db: ['host', 1] })
})
