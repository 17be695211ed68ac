import { allOf, annotate, arrayOf, JSTypeChecker, parserOf, refine, transform, withDefault } from '@x/lib/jstc'
import * as v from 'valibot'
import { describe, expect, it, vi } from 'vitest'
import { z } from 'zod'
import { GUARDED_LEVELS, LEVELS, variantsOf } from '../../support/tiers.js'

const grow = (times, start, wrap) => Array.from({ length: times }).reduce(wrap, start)
const problems = ({ issues }) => issues?.map(({ path, code }) => `${path.join('.')}: ${code}`)
const messages = ({ issues }) => issues?.map(({ message }) => message)

describe.each(variantsOf(LEVELS))('at $label', ({ parserFor, typeOf }) => {
  // Each of these would take 2^40 steps if every path were followed.
  it.each([parserOf, (definition) => new JSTypeChecker().type(definition)])(
    'takes linear time where each level doubles',
    (nest) => {
      const pairs = grow(40, 'number', (half) => nest({ left: half, right: half }))
      const doubled = (leaf) => grow(40, leaf, (half) => ({ left: half, right: half }))
      const choices = grow(40, 'number', (either) => nest([either, refine(either, () => true)]))
      const rules = grow(40, 'number', (both) =>
        nest(
          allOf(
            refine(both, () => true),
            both,
          ),
        ),
      )
      for (const run of [(of) => parserFor(of).tryParse, (of) => typeOf(of).validate]) {
        expect([run(pairs)(doubled(1)).ok, run(pairs)(doubled('')).ok]).toEqual([true, false])
        for (const definition of [choices, rules])
          expect([run(definition)(1).ok, run(definition)('').ok]).toEqual([true, false])
      }
    },
  )

  it('says so where sharing would make exponentially many defaults, and shares what a transform gave', () => {
    const treeOf = (leaf) => parserFor('tree', {}, (checker) => checker.define('tree', ['[tree, tree]', leaf]))
    const doubled = grow(60, {}, (half) => [half, half])
    expect(treeOf({ id: withDefault('number', Math.random) }).tryParse(doubled).issues[0]).toMatchObject({
      code: 'too_deep',
      message: expect.stringContaining('shared by too many places'),
    })
    expect(treeOf(transform({}, () => 1)).tryParse(doubled).ok).toBe(true)
  })

  it("words a nested parser's issues by its own checker, with its own paths, and then by the outer one", () => {
    const inner = new JSTypeChecker('boundary', { message: ({ path }) => (path[0] === 'a' ? 'inner' : undefined) })
    const definition = { o: parserOf({ a: 1, b: 1 }, { checker: inner }), p: annotate(parserOf(1), { message: 'own' }) }
    const { tryParse } = parserFor(definition, {}, undefined, { message: ({ path }) => `outer ${path}` })
    expect(messages(tryParse({ o: {}, p: 2 }))).toEqual(['inner', 'outer o,b', 'own'])
  })

  it('gives a nested parser a depth of its own', () => {
    const { tryParse } = parserFor({ o: parserOf({ a: { b: 1 } }) }, {}, undefined, { maxDepth: 1 })
    expect(tryParse({ o: { a: { b: 1 } } }).ok).toBe(true)
  })

  describe.each([
    ['an allOf', (shape) => allOf(shape, { 'id?': 1 })],
    ['a parser', (shape) => parserOf(shape)],
    ["another checker's type", (shape) => new JSTypeChecker().type(shape)],
    ['an allOf of a union', (shape) => allOf({ 'id?': 1 }, [shape, { ...shape, k: 9 + shape.k }])],
  ])('where a tagged member is %s', (_, wrap) => {
    it.each([[wrap], [(shape) => shape]])("gives that member's issues", (wrapOther) => {
      const union = [wrap({ k: 1, a: 'string' }), wrapOther({ k: 2, b: 'string' }), null]
      for (const run of [parserFor(union).tryParse, typeOf(union).validate]) {
        expect([{ k: 1, a: 0 }, { k: 2 }, { k: 3 }].map((value) => problems(run(value)))).toEqual([
          ['a: invalid_type'],
          ['b: missing_key'],
          ['k: invalid_union'],
        ])
      }
    })
  })

  it('still lets the member that drops least win over a tagged allOf', () => {
    const union = [allOf({ k: 1 }, {}), allOf({ k: 2 }, {}), { k: 'number', a: 1 }]
    expect(parserFor(union).parse({ k: 1, a: 1 })).toEqual({ k: 1, a: 1 })
  })

  it.each([
    [[annotate('httpUrl', { message: 'Mine.' }), "''"], 'x', 'Mine.'],
    [["''", null, parserOf(annotate('httpUrl', { message: 'Mine.' }))], 'x', 'Mine.'],
    [[refine('string', () => false, { message: 'Mine.' }), "''"], 'x', 'Mine.'],
    [[annotate('email', { message: 'Mine.' }), annotate('integer', { message: 'Other.' }), "''"], 'x', 'Mine.'],
    [[annotate({ a: 'number' }, { message: 'Mine.' }), { b: 'number' }], {}, 'Mine.'],
    [annotate([annotate('email', { message: 'Inner.' }), "''"], { message: 'Mine.' }), 'x', 'Mine.'],
    [
      [annotate('email', { message: 'One.' }), annotate('uuid', { message: 'Two.' })],
      'x',
      'expected email or uuid, got string',
    ],
    [[annotate('email', { message: 'Mine.' }), "''"], 1, "expected email or '', got number"],
  ])('gives the message of the one member that has one for this kind of value: %#', (union, value, message) => {
    expect([messages(parserFor(union).tryParse(value)), messages(typeOf(union).validate(value))]).toEqual([
      [message],
      [message],
    ])
  })

  it.each([
    allOf('string', annotate('string(2..)', { message: 'Mine.' }), annotate('string(..9)', { message: 'Later.' })),
    transform('string', (text) => text.trim(), annotate('string(1..)', { message: 'Mine.' })),
  ])('gives a missing or blank key the first message inside it: %#', (name) => {
    const { tryParse } = parserFor({ name }, { coerce: true })
    expect([{}, { name: '' }].map((value) => messages(tryParse(value)))).toEqual([['Mine.'], ['Mine.']])
  })

  it.each([{}, { coerce: true }])('never tries a member that its literal key rules out, with %j', (options) => {
    const odd = vi.fn(() => true)
    const { tryParse } = parserFor([{ a: refine('unknown', odd), t: 1 }, { a: 'string' }], options)
    expect(problems(tryParse({ a: {}, t: 2 }))).toEqual([': invalid_union'])
    expect(odd).not.toHaveBeenCalled()
  })
})

it.each(['next', 'next?'])('follows a name to its own parser through %s, as deep as the limit', (key) => {
  const visit = vi.fn((n) => n > 0)
  const checker = new JSTypeChecker().define('node', {})
  const parser = parserOf('node', { checker })
  checker.define('node', { 'n?': refine('number', visit), [key]: [parser, null] })
  const chain = (length) => grow(length, { n: 0, next: null }, (next) => ({ next }))
  expect(parser.tryParse(chain(200)).issues).toMatchObject([{ path: [...Array(200).fill('next'), 'n'] }])
  expect(visit.mock.calls.length).toBeLessThan(4)
  expect(parser.tryParse(chain(20_000)).issues).toMatchObject([{ code: 'too_deep' }])
})

it.each([
  (a) => parserOf([{ a }, { a, b: 'number' }]),
  (a) => parserOf(allOf({ a }, { a })),
  (a) => parserOf({ a: [a, a] }),
])('visits a leaf a few times where each level tries its parser twice: %#', (wrap) => {
  const visit = vi.fn(() => false)
  const parser = grow(24, parserOf(refine('number', visit)), wrap)
  expect(parser.tryParse(grow(24, 1, (a) => ({ a }))).ok).toBe(false)
  expect(visit.mock.calls.length).toBeLessThan(30)
})

it('gives each cell of a grid of one object its own defaults', () => {
  let made = 0
  const Cell = { id: withDefault('integer', () => made++) }
  const cells = parserOf(arrayOf(arrayOf(Cell))).parse(Array(300).fill(Array(300).fill({})))
  const rows = parserOf(arrayOf({ tags: withDefault('string[]', []) })).parse(Array(20_000).fill({}))
  expect([new Set(cells.flat().map(({ id }) => id)).size, new Set(rows.map(({ tags }) => tags)).size]).toEqual([
    90_000, 20_000,
  ])
})

describe.each(variantsOf(GUARDED_LEVELS))('at $label', ({ parserFor }) => {
  it('makes an issue of what a nested parser at the level none throws', () => {
    const inner = parserOf(
      refine('number', () => JSON.parse('{')),
      { checker: new JSTypeChecker('none') },
    )
    expect(problems(parserFor(arrayOf(inner)).tryParse([1]))).toEqual(['0: threw'])
  })
})

it.each([
  ['of the whole', z.object({ pin: z.string() }).superRefine(({ pin }, { addIssue }) => addIssue(`${pin} is taken`))],
  [
    'at another key',
    z
      .object({ pin: z.string() })
      .refine(() => false, { path: ['user'], error: ({ input }) => `${input.pin} is taken` }),
  ],
  [
    'of valibot',
    v.pipe(
      v.object({ pin: v.string() }),
      v.check(
        () => false,
        ({ input }) => `${input.pin} is taken`,
      ),
    ),
  ],
])("masks a value that another library's message %s quotes", (_, schema) => {
  expect(messages(parserOf({ o: schema }).tryParse({ o: { pin: 'hunter2' } }))).toEqual(['*** is taken'])
})

it("leaves another library's own words alone where the data has them too", () => {
  const schema = z.object({ note: z.string(), role: z.enum(['admin']) })
  expect(messages(parserOf(schema).tryParse({ note: 'admin', role: 'x' }))).toEqual([expect.stringContaining('admin')])
})
