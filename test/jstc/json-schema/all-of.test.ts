import {
  allOf,
  annotate,
  arrayOf,
  exact,
  JSTC,
  JSTypeChecker,
  parserOf,
  recordOf,
  refine,
  transform,
  withDefault,
} from '@x/lib/jstc'
import Ajv2020 from 'ajv/dist/2020.js'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'

const always = () => true
const compile = (schema) => new Ajv2020({ strict: false }).compile(schema)
const bodyOf = ({ $schema: _, ...body }) => body
const exported = (definition) => bodyOf(JSTC.type(definition).toJSONSchema())

describe('a member that is repeated', () => {
  const small = { from: 'isoDate', to: 'isoDate' }
  const large = Object.fromEntries(Array.from({ length: 50 }, (_, index) => [`key${index}`, 'number']))

  it.each([
    ['a shape', small],
    ['a large shape', large],
    ['a union', [{ kind: 1, a: 'string' }, { kind: 2 }]],
    ['a list', arrayOf(small, { min: 1 })],
    ['a leaf', 'string(1..)'],
    ['a zod schema', z.object({ a: z.string() })],
    ['a parser', parserOf(small)],
  ])('is given once if it is %s', (_, base) => {
    const rules = allOf(refine(base, always), allOf(refine(base, always), refine(refine(base, always), always)), base)
    expect(exported(rules)).toEqual(exported(base))
    for (const unknownKeys of ['strip', 'refuse']) {
      for (const io of ['input', 'output']) {
        const [found, expected] = [rules, base].map((each) => parserOf(each, { unknownKeys }).toJSONSchema({ io }))
        expect(found).toEqual(expected)
      }
    }
  })

  it('keeps what each refinement and annotation says', () => {
    const having = (pattern) => refine('string', always, { jsonSchema: { pattern } })
    expect(exported(allOf(having('a'), annotate(having('b'), { title: 'B' })))).toEqual({
      type: 'string',
      pattern: 'a',
      title: 'B',
      allOf: [{ pattern: 'b' }],
    })
  })

  it('is told from one that only prints alike', () => {
    const [short, long] = [z.string().max(3), z.string().min(2)]
    expect(exported(allOf({ a: short }, { a: long })).properties.a.allOf).toHaveLength(2)
  })
})

it.each([
  [[{ a: 1 }, exact({ b: 2 })], 'object'],
  [allOf({ a: 1 }, [{ b: 1 }, { c: 1 }]), 'object'],
  [[{ a: 1 }, z.object({}), parserOf({}), 'undefined'], 'object'],
  [new JSTypeChecker().define('a', { 'a?': 'a' }).define('b', { b: 'b[]' }).type('a|b'), 'object'],
  [new JSTypeChecker().define('sum', [{ left: 'sum' }, { value: 1 }]).type('sum'), 'object'],
  [[{ a: 1 }, null], undefined],
])('gives the choice %# the type of its members', (definition, type) => {
  expect(exported(definition).type).toBe(type)
})

describe("under 'refuse'", () => {
  const tagged = allOf({ id: 'number' }, [
    { k: 1, a: 'number' },
    { k: 2, b: 'number' },
  ])
  const rows = [
    { id: 1, k: 1, a: 1 },
    { id: 1, k: 2, b: 1 },
    { id: 1, k: 1, a: 1, b: 1 },
    { id: 1, k: 2, b: 1, c: 1 },
  ]

  it.each([
    ['at the root', tagged, (row) => row],
    ['in a list', { rows: arrayOf(tagged) }, (row) => ({ rows: [row] })],
    ['at a key of both members', allOf({ o: tagged.of[0] }, { o: tagged.of[1] }), (o) => ({ o })],
    ['in the items of both', allOf(arrayOf(tagged.of[0]), arrayOf(tagged.of[1], { max: 1 })), (row) => [row]],
    ['between a shape and a record', allOf({ o: tagged.of[0] }, recordOf(tagged.of[1])), (o) => ({ o })],
  ])('Ajv agrees about a union in an allOf %s', (_, definition, wrap) => {
    const parser = parserOf(definition, { unknownKeys: 'refuse' })
    const takes = compile(parser.toJSONSchema())
    expect(rows.map((row) => parser.tryParse(wrap(row)).ok)).toEqual([true, true, false, false])
    expect(rows.map((row) => takes(wrap(row)))).toEqual([true, true, false, false])
  })

  it("a union in a nested parser lends its schema the keys of every member, and a plain union only the right one's", () => {
    const [id, union] = tagged.of
    const verdicts = [parserOf(union), union].map((member) => {
      const parser = parserOf(allOf(id, member), { unknownKeys: 'refuse' })
      const takes = compile(parser.toJSONSchema())
      return rows.map((row) => `${parser.tryParse(row).ok} ${takes(row)}`)
    })
    expect(verdicts).toEqual([
      ['true true', 'true true', 'false true', 'false false'],
      ['true true', 'true true', 'false false', 'false false'],
    ])
  })

  it('shapes become one closed object', () => {
    expect(
      bodyOf(parserOf(allOf({ a: 'string' }, { 'b?': 'number' }), { unknownKeys: 'refuse' }).toJSONSchema()),
    ).toEqual({
      type: 'object',
      properties: { a: { type: 'string' }, b: { type: 'number' } },
      required: ['a'],
      additionalProperties: false,
    })
  })

  it('recursive members are merged', () => {
    const checker = new JSTypeChecker().define('a', { a: 1, 'next?': 'a' }).define('b', { b: 1, 'next?': 'b' })
    const takes = compile(parserOf('a & b', { checker, unknownKeys: 'refuse' }).toJSONSchema())
    const chain = (last) => ({ a: 1, b: 1, next: { a: 1, b: 1, next: { a: 1, b: 1, ...last } } })
    expect([takes(chain({})), takes(chain({ c: 1 }))]).toEqual([true, false])
  })

  it('more than 1,000 combinations of members are not spelled out, and other keys pass', () => {
    const unions = Array.from({ length: 40 }, (_, index) => [{ [`k${index}`]: 1 }, { [`k${index}`]: 2 }])
    expect(parserOf(allOf(...unions), { unknownKeys: 'refuse' }).toJSONSchema()).toEqual(
      parserOf(allOf(...unions)).toJSONSchema(),
    )
  })
})

const length = transform('string', (text) => text.length, 'number')

it.each([
  ['a zod object', [{ a: 'string' }, z.object({ b: z.number() })], { a: '', b: 1 }, { a: '', b: '' }],
  ['a transform on a shared key', [{ a: 'string' }, { a: length }], { a: '' }, { a: '' }],
  [
    'one further down',
    [{ a: arrayOf({ b: 'string', c: 1 }) }, { a: arrayOf({ b: length }) }],
    { a: [{ b: '', c: 1 }] },
    { a: [{ b: 0 }] },
  ],
  ['a default that an exact member lacks', [exact({ a: 1 }), { b: withDefault('number', 1) }], { a: 1 }, { a: 1 }],
  [
    'a default that a record would refuse',
    [recordOf('string'), { b: withDefault('number', 1) }],
    { a: '' },
    { b: true },
  ],
  ['a nested parser', [{ a: 1 }, parserOf(exact({ a: 1, b: length }))], { a: 1, b: '' }, { a: 1, b: '' }],
  ['a transform of the whole', ['string(1..)', length], 'a', 'a'],
])('describes the result of an allOf with %s, in either order', (_, members, input, impossible) => {
  for (const parser of [parserOf(allOf(...members)), parserOf(allOf(...[...members].reverse()))]) {
    const gives = compile(parser.toJSONSchema({ io: 'output' }))
    expect([gives(parser.parse(input)), gives(impossible)]).toEqual([true, false])
  }
})

it('requires a key that only one member has a default for', () => {
  expect(exported({ a: allOf('number', withDefault('number', 1)) }).required).toEqual(['a'])
})

it('holds a result to no range that was judged on the input', () => {
  const checker = new JSTypeChecker().define('length', length).define('some', { 'a?': 1 })
  const parser = parserOf({ n: 'length(..2)', o: 'some(1..)' }, { checker })
  expect(parser.toJSONSchema({ io: 'output' }).properties).toEqual({ n: { type: 'number' }, o: exported({ 'a?': 1 }) })
})
