import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec'
import {
  arrayOf,
  exact,
  type Infer,
  JSTC,
  JSTypeChecker,
  type JSTypeOrArray,
  recordOf,
  type Type,
  tupleOf,
} from '@x/lib/jstc'
import { expectTypeOf, it } from 'vitest'
import { z } from 'zod'

declare const data: unknown

it('infers every form', () => {
  class Point {
    x = 0
  }
  const Inner = JSTC.type({ n: 'integer' })
  const All = JSTC.type({
    text: String,
    big: BigInt,
    when: Date,
    map: Map,
    point: Point,
    either: ['string', Date],
    'note?': 'string',
    code: /^\d+$/,
    inner: Inner,
    zod: z.string().transform((text) => text.length),
    list: arrayOf({ a: 'null' }),
    record: recordOf(Point),
    tuple: tupleOf('string', Point, 'true'),
    exact: exact({ 'b?': 'boolean' }),
  })
  expectTypeOf<Infer<typeof All>>().toEqualTypeOf<{
    text: string
    big: bigint
    when: Date
    map: Map<unknown, unknown>
    point: Point
    either: string | Date
    note?: string
    code: string
    inner: { n: number }
    zod: string
    list: { a: null }[]
    record: Record<string, Point>
    tuple: [string, Point, true]
    exact: { b?: boolean }
  }>()
  expectTypeOf(Inner).toEqualTypeOf<Type<{ n: number }>>()
})

it('knows chained names, also later and recursive ones', () => {
  const checker = new JSTypeChecker()
    .addCustomHandler('sku', (value): value is `S${number}` => value === 'S1')
    .addCustomHandler('loose', (value) => Boolean(value))
    .addCustomHandler('Node Process', (value): value is NodeJS.Process => value === process)
    .define('tree', { sku: 'sku', children: 'tree[]', 'owner?': 'owner' })
    .define('owner', { name: 'string' })
    .define('json', 'string|number|boolean|null|json[]|Record<string, json>')
    .define('cons', '[number, cons|null]')
    .define('triple', '[1, 2, triple|null]')
  expectTypeOf(checker.assert(data, 'sku[]')).toEqualTypeOf<`S${number}`[]>()
  expectTypeOf(checker.assert(data, 'loose')).toBeUnknown()
  expectTypeOf(checker.assert(data, 'Node Process')).toEqualTypeOf<NodeJS.Process>()
  expectTypeOf(checker.fork().assert(data, 'tree').children[0].children[0].owner).toEqualTypeOf<
    { name: string } | undefined
  >()
  expectTypeOf(checker.assert(data, 'cons')[1]?.[1]?.[0]).toEqualTypeOf<number | undefined>()
  expectTypeOf(checker.assert(data, 'triple')[1]).toEqualTypeOf<2>()
  const Json = checker.type('json')
  expectTypeOf({ a: [1, { b: null }] }).toExtend<Infer<typeof Json>>()
  expectTypeOf({ a: [new Date()] }).not.toExtend<Infer<typeof Json>>()
  expectTypeOf(checker).toExtend<JSTypeChecker>()
})

it('gives unknown for what it cannot know', () => {
  expectTypeOf(JSTC.assert(data, 'registeredElsewhere')).toBeUnknown()
  expectTypeOf(JSTC.assert(data, 'string' as string)).toBeUnknown()
  expectTypeOf(JSTC.assert(data, ['string'] as string[])).toBeUnknown()
  expectTypeOf(JSTC.is(data, 'string' as JSTypeOrArray)).toBeBoolean()
  expectTypeOf(JSTC.for([data]).check(['string'] as string[])).toBeBoolean()
  const viaGeneric = <T>(type: Type<T>) => type.assert(data)
  expectTypeOf(viaGeneric(JSTC.type('1'))).toEqualTypeOf<1>()
})

it('refuses a malformed literal', () => {
  // @ts-expect-error
  JSTC.type('string|')
  // @ts-expect-error
  JSTC.is(data, { a: { b: 'number[' } })
  // @ts-expect-error
  JSTC.assert(data, arrayOf('('))
  // @ts-expect-error
  JSTC.validate(data, ['string', '&'])
  // @ts-expect-error
  JSTC.type({ a: undefined })
})

it('narrows, without losing what fails a refinement', () => {
  if (JSTC.is(data, 'email')) expectTypeOf(data).toEqualTypeOf<string>()
  if (JSTC.type({ a: 'number' }).is(data)) expectTypeOf(data).toEqualTypeOf<{ a: number }>()
  const either = data as string | number
  if (JSTC.is(either, 'string')) expectTypeOf(either).toEqualTypeOf<string>()
  else expectTypeOf(either).toEqualTypeOf<number>()
  if (JSTC.is(either, 'email')) expectTypeOf(either).toExtend<string>()
  else expectTypeOf(either).toEqualTypeOf<string | number>()
  const text = data as string
  if (!JSTC.is(text, 'string(3..)')) expectTypeOf(text).toEqualTypeOf<string>()
  if (!JSTC.is(text, 'custom')) expectTypeOf(text).toEqualTypeOf<string>()
  if (!JSTC.type('email').is(text)) expectTypeOf(text).toEqualTypeOf<string>()
  const user = data as { email: string }
  if (!JSTC.is(user, { email: 'email' })) expectTypeOf(user).toEqualTypeOf<{ email: string }>()
  expectTypeOf([data].filter(JSTC.type('number').is)).toEqualTypeOf<number[]>()
})

it('types results, tuples and guards', () => {
  const result = JSTC.validate(data, 'Date')
  if (result.ok) expectTypeOf(result.value).toEqualTypeOf<Date>()
  else expectTypeOf(result.issues[0].message).toBeString()
  expectTypeOf(JSTC.for([data, data]).assert(['string', ['number', Date], undefined])).toEqualTypeOf<
    [string, number | Date, unknown]
  >()
  const repeat = JSTC.guard(['string', 'integer|undefined'], (text, times) => text.repeat(times ?? 1), 'string')
  expectTypeOf(repeat).parameters.toEqualTypeOf<[string, (number | undefined)?]>()
  expectTypeOf(repeat('a')).toBeString()
  expectTypeOf(JSTC.guard([{ id: 'number' }], async ({ id }) => id, 'number')).returns.toEqualTypeOf<Promise<number>>()
  // @ts-expect-error
  JSTC.guard([], () => 1, 'string')
})

it('is a Standard Schema and a Standard JSON Schema', () => {
  const User = JSTC.type({ name: 'string' })
  expectTypeOf(User).toExtend<StandardSchemaV1<{ name: string }>>()
  expectTypeOf(User).toExtend<StandardJSONSchemaV1<{ name: string }>>()
  expectTypeOf<StandardSchemaV1.InferOutput<typeof User>>().toEqualTypeOf<{ name: string }>()
})
