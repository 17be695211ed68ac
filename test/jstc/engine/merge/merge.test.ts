import { allOf, arrayOf, JSTypeChecker, parserOf, recordOf, refine, transform, withDefault } from '@x/lib/jstc'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'
import { LEVELS, variantsOf } from '../../../support/tiers.js'

const problems = ({ issues }) => issues?.map(({ path, code }) => `${path.join('.')}: ${code}`)
const Rows = arrayOf({ id: 'integer', 'admin?': 'boolean' })
const sortById = (rows) => rows.toSorted((a, b) => a.id - b.id)
const dedupe = (items) => [...new Set(items)]
const lower = transform('string', (key) => key.toLowerCase())
const unsorted = [{ id: 2, admin: true }, { id: 1 }]
const sorted = [{ id: 1 }, { id: 2, admin: true }]
const typeOf = (expression, item) => new JSTypeChecker().define('item', item).type(expression)

describe.each(variantsOf(LEVELS))('at $label', ({ parserFor }) => {
  it.each([
    ['sorted rows', transform(Rows, sortById), Rows, unsorted, sorted],
    ['rows that zod sorted', z.array(z.looseObject({ id: z.int() })).transform(sortById), Rows, unsorted, sorted],
    ['rows that a parser sorted', parserOf(transform(Rows, sortById)), Rows, unsorted, sorted],
    [
      'rows that differ only in an absent key',
      transform(Rows, (rows) => rows.toReversed()),
      Rows,
      [{ id: 1, admin: true }, { id: 1 }],
      [{ id: 1 }, { id: 1, admin: true }],
    ],
    [
      'rows that the holder sorted',
      transform({ rows: Rows }, ({ rows }) => ({ rows: sortById(rows) })),
      { rows: Rows },
      { rows: unsorted },
      { rows: sorted },
    ],
    [
      'rows that both sorted',
      transform(Rows, sortById),
      transform(arrayOf({ id: 'integer', n: 1 }), sortById),
      [
        { id: 2, admin: true, n: 1 },
        { id: 1, n: 1 },
      ],
      [
        { id: 1, n: 1 },
        { id: 2, admin: true, n: 1 },
      ],
    ],
    ['fewer items', transform('string[]', dedupe), 'string[](..5)', ['a', 'a'], ['a']],
    ['no items', transform(Rows, () => []), arrayOf({ id: 'integer', n: 1 }), [{ id: 1, n: 1 }], []],
    [
      'a smaller set',
      transform('Set<number>', (set) => new Set([...set].slice(1))),
      'Set<number>',
      new Set([1, 2]),
      new Set([2]),
    ],
    [
      'a smaller map',
      transform('Map<1|2, 1>', (map) => new Map([...map].slice(1))),
      'Map<1|2, 1>',
      new Map([
        [1, 1],
        [2, 1],
      ]),
      new Map([[2, 1]]),
    ],
    ['a smaller record', transform(recordOf(1), ({ a }) => ({ a })), recordOf(1), { a: 1, b: 1 }, { a: 1 }],
    [
      'the rows of both under renamed keys',
      recordOf({ x: 1 }, { keys: lower }),
      recordOf({ y: 2 }),
      { A: { x: 1, y: 2 } },
      { a: { x: 1, y: 2 } },
    ],
    [
      'the rows of both in a map with renamed keys',
      typeOf('Map<item, Record<string, 1>>', lower),
      typeOf('Map<string, item>', { y: withDefault(2, 2) }),
      new Map([['A', { x: 1 }]]),
      new Map([['a', { x: 1, y: 2 }]]),
    ],
    ['renamed keys', recordOf(1, { keys: lower }), recordOf(1), { A: 1 }, { a: 1 }],
    [
      'rows that traded keys',
      transform(recordOf({ 'x?': 1, 'y?': 1 }), ({ a, b }) => ({ a: b, b: a })),
      recordOf({ 'x?': 1, 'y?': 1 }),
      { a: { x: 1 }, b: { y: 1 } },
      { a: { y: 1 }, b: { x: 1 } },
    ],
    ['another kind of value', transform(Rows, (rows) => rows.length), Rows, unsorted, 2],
    [
      'mapped rows, by position',
      transform(arrayOf({ id: 'integer' }), (rows) => rows.map(({ id }) => ({ id: id + 1 }))),
      Rows,
      unsorted,
      [{ id: 3, admin: true }, { id: 2 }],
    ],
    [
      'mapped rows that swap a value',
      transform(Rows, (rows) => rows.map((row) => ({ ...row, admin: !row.admin }))),
      arrayOf({ n: 'number' }),
      [
        { id: 1, admin: true, n: 5 },
        { id: 2, admin: false, n: 6 },
      ],
      [
        { id: 1, admin: false, n: 5 },
        { id: 2, admin: true, n: 6 },
      ],
    ],
    [
      'the keys of both in a set',
      typeOf('Set<item>', { a: 1 }),
      typeOf('Set<item>', { b: 2 }),
      new Set([{ a: 1, b: 2, c: 3 }]),
      new Set([{ a: 1, b: 2 }]),
    ],
    [
      'a key that one gave up and the other names',
      transform({ a: 1, b: 2 }, ({ a }) => ({ a })),
      { b: 2 },
      { a: 1, b: 2 },
      { a: 1, b: 2 },
    ],
  ])('gives %s, in either order of the members', (_, first, second, input, expected) => {
    expect(parserFor(allOf(first, second)).parse(input)).toEqual(expected)
    expect(parserFor(allOf(second, first)).parse(input)).toEqual(expected)
  })

  it('prefers a transform to what another member only coerced or filled', () => {
    const n = withDefault('number', 1)
    const { parse } = parserFor(allOf({ n: transform(n, (value) => value * 10) }, { n }), { coerce: true })
    expect([parse({ n: '2' }), parse({})]).toEqual([{ n: 20 }, { n: 10 }])
  })

  it.each([
    ['declares', arrayOf({ note: 'string' }), 'note'],
    ['fills', arrayOf({ role: withDefault('string', 'guest') }), 'role'],
    ['converts', arrayOf({ id: transform('integer', String) }), 'id'],
  ])('refuses moved rows that lack what only the other member %s', (_, other, key) => {
    const input = { rows: unsorted.map((row) => ({ ...row, note: 'x' })) }
    const { issues } = parserFor(allOf({ rows: transform(Rows, sortById) }, { rows: other })).tryParse(input)
    expect(issues).toMatchObject([
      { code: 'invalid_value', path: ['rows'], message: expect.stringContaining(`'${key}'`) },
    ])
  })

  it('refuses moved items that only the other member converts', () => {
    const definition = allOf(
      transform('string[]', (items) => items.toSorted()),
      arrayOf(lower),
    )
    expect(problems(parserFor(definition).tryParse(['B', 'A']))).toEqual([': invalid_value'])
  })

  it('merges by position the rows that a nested parser has mapped', () => {
    const mapped = parserOf(arrayOf({ id: transform('integer', (id) => id + 1) }))
    expect(parserFor(allOf(mapped, Rows)).parse(unsorted)).toEqual([{ id: 3, admin: true }, { id: 2 }])
  })

  it('gives two refinements of one sorted list its rows', () => {
    const Sorted = transform(Rows, sortById)
    expect(
      parserFor(
        allOf(
          refine(Sorted, () => true),
          refine(Sorted, () => true),
        ),
      ).parse(unsorted),
    ).toEqual(sorted)
  })

  it.each([
    ['converts', lower, { A: 1 }, { a: 1 }],
    ['lets the later of two win', lower, { A: 1, a: 2 }, { a: 2 }],
    ['takes a number', transform('string', (key) => key.length), { abc: 1 }, { 3: 1 }],
    ['converts a number', transform('integer', (key) => key + 1), { 1: 1 }, { 2: 1 }],
    ['leaves what becomes neither', transform('string', () => null), { A: 1 }, { A: 1 }],
    ["takes zod's output", z.string().trim(), { ' a': 1 }, { a: 1 }],
    ['never sets a prototype', transform('string', () => '__proto__'), { a: 1 }, JSON.parse('{"__proto__":1}')],
  ])("%s as a record's key", (_, keys, input, expected) => {
    expect(Object.entries(parserFor(recordOf('number', { keys })).parse(input))).toEqual(Object.entries(expected))
  })

  it('refuses the keys that the chosen member of a union lacks, and knows those that another schema keeps', () => {
    const { tryParse } = parserFor(
      allOf(
        { id: 1 },
        [
          { k: 1, a: 1 },
          { k: 2, b: 1 },
        ],
        z.object({ z: z.number() }),
      ),
      { unknownKeys: 'refuse' },
    )
    expect(tryParse({ id: 1, k: 1, a: 1, z: 0 }).value).toEqual({ id: 1, k: 1, a: 1, z: 0 })
    expect(problems(tryParse({ id: 1, k: 1, a: 1, b: 1, z: 0 }))).toEqual(['b: unknown_key'])
  })

  it('counts as dropped only what no member of an intersection takes, at every depth', () => {
    const both = allOf({ o: { a: 1, c: 1 } }, { o: { b: 1, d: 1 } })
    const input = { o: { a: 1, b: 1, c: 1, d: 1 } }
    expect(parserFor([{ o: { a: 1, b: 1, c: 1 } }, both]).parse(input)).toEqual(input)
  })
})
