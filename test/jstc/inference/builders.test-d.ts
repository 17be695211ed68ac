import type { StandardSchemaV1 } from '@standard-schema/spec'
import {
  allOf,
  annotate,
  arrayOf,
  exact,
  extend,
  type Infer,
  JSTC,
  JSTypeChecker,
  type JSTypeOrArray,
  omit,
  oneOf,
  type Parsed,
  type Parser,
  parserOf,
  partial,
  pick,
  recordOf,
  refine,
  required,
  type Type,
  transform,
  tupleOf,
  withDefault,
  withRest,
} from '@x/lib/jstc'
import { expectTypeOf, it } from 'vitest'
import { z } from 'zod'

enum Role {
  Reader = 'reader',
  Admin = 'admin',
}
// The compiler shows this as `Role`, but does not call the two identical.
type AnyRole = (typeof Role)[keyof typeof Role]
enum Level {
  Low,
  High,
}
const User = {
  id: 'uuid',
  name: annotate('string(1..80)', { description: 'Shown in lists' }),
  role: withDefault(oneOf(Role), Role.Reader),
  'note?': 'string',
} as const
const resultOf = <const D extends JSTypeOrArray>(definition: D) => parserOf(definition).parse(0)
const inputOf = <const D extends JSTypeOrArray>(definition: D) => JSTC.assert(0, definition)

it('infers literals, choices and collections', () => {
  expectTypeOf(inputOf({ a: null, b: 1, c: true, d: 2n })).toEqualTypeOf<{ a: null; b: 1; c: true; d: 2n }>()
  expectTypeOf(inputOf(oneOf(['a[', 1, null]))).toEqualTypeOf<'a[' | 1 | null>()
  expectTypeOf(inputOf(oneOf(Level))).toEqualTypeOf<Level>()
  expectTypeOf(inputOf(allOf({ a: 1 }, { b: 2 }))).toEqualTypeOf<{ a: 1 } & { b: 2 }>()
  expectTypeOf(inputOf(allOf('string|number', 'number|null'))).toEqualTypeOf<number>()
  expectTypeOf(inputOf(arrayOf('Date', { min: 1 }))).toEqualTypeOf<Date[]>()
  expectTypeOf(inputOf(recordOf(1, { keys: "'a'|'b'" }))).toEqualTypeOf<{ a?: 1; b?: 1 }>()
  expectTypeOf(inputOf(recordOf(1, { keys: 'uuid' }))).toEqualTypeOf<Record<string, 1>>()
  expectTypeOf(inputOf('[httpUrl, webEmail, isoLocalTime, isoLocalDateTime, base64]')[4]).toBeString()
  expectTypeOf(['1' as const].map(arrayOf).length).toBeNumber()
})

it('tells what is let through from what is parsed', () => {
  const NewUser = parserOf(extend(omit(User, ['id']), { tags: transform('string', (text) => text.split(',')) }))
  expectTypeOf<Parsed<typeof NewUser>>().toEqualTypeOf<{ name: string; role: AnyRole; note?: string; tags: string[] }>()
  expectTypeOf<Infer<typeof NewUser>>().toEqualTypeOf<{ name: string; role?: Role; note?: string; tags: string }>()
  expectTypeOf(NewUser).toExtend<StandardSchemaV1<Infer<typeof NewUser>, Parsed<typeof NewUser>>>()
  expectTypeOf(NewUser).toExtend<Parser>()
  expectTypeOf(
    resultOf({ 'n?': withDefault('number', 1), o: withDefault({ l: withDefault('string[]', () => []) }, {}) }),
  ).toEqualTypeOf<{ n: number; o: { l: string[] } }>()
  expectTypeOf(resultOf(transform('string', JSON.parse, { a: 'number' }))).toEqualTypeOf<{ a: number }>()
  expectTypeOf(resultOf(tupleOf(withDefault(1, 1), transform(1, String)))).toEqualTypeOf<[1, string]>()
  expectTypeOf(resultOf(transform('string', JSON.parse, parserOf({ a: withDefault(1, 1) })))).toEqualTypeOf<{ a: 1 }>()
  const Query = parserOf({ page: 'integer', 'ids?': 'number[]' }, { coerce: true })
  expectTypeOf({ page: '1', ids: '2' }).toExtend<Infer<typeof Query>>()
  expectTypeOf(Query.parse(0)).toEqualTypeOf<{ page: number; ids?: number[] }>()
  const isAdmin = (role: Role): role is Role.Admin => role === Role.Admin
  expectTypeOf(inputOf(refine(oneOf(Role), isAdmin))).toEqualTypeOf<Role.Admin>()
  refine(User, (user) => expectTypeOf(user.role).toEqualTypeOf<Role>())
})

it('derives shapes', () => {
  expectTypeOf(resultOf(pick(User, ['id', 'note']))).toEqualTypeOf<{ id: string; note?: string }>()
  expectTypeOf(resultOf(partial(omit(User, ['id', 'note'])))).toEqualTypeOf<{ name?: string; role?: Role }>()
  expectTypeOf(resultOf(partial({ a: 1, b: 2 }, ['a']))).toEqualTypeOf<{ a?: 1; b: 2 }>()
  expectTypeOf(inputOf(required(pick(User, ['role', 'note'])))).toEqualTypeOf<{ role?: Role; note: string }>()
  expectTypeOf(resultOf(required({ 'a?': 1, 'b?': 2 }, ['b']))).toEqualTypeOf<{ a?: 1; b: 2 }>()
  expectTypeOf(resultOf(extend({ a: 1, 'b?': 2 }, { 'a?': 3, b: 4 }))).toEqualTypeOf<{ a?: 3; b: 4 }>()
  expectTypeOf(
    resultOf(
      omit(
        [
          { t: 1, a: 1 },
          { t: 2, b: 2 },
        ],
        ['a'],
      ),
    ),
  ).toEqualTypeOf<{ t: 1 } | { t: 2; b: 2 }>()
  expectTypeOf(resultOf(extend(withRest({ a: 1 }, 'number'), { b: 2 }))).toEqualTypeOf<{
    [key: string]: number
    a: 1
    b: 2
  }>()
  expectTypeOf(resultOf(exact(withRest({ a: 1 }, 'number')))).toEqualTypeOf<{ a: 1 }>()
})

it('sees through types, parsers, names and other libraries', () => {
  const Defaulted = JSTC.type(withDefault('number', 1))
  const parts = {
    t: Defaulted,
    p: parserOf(transform('string', Number)),
    z: z.string().transform(Number),
    o: z.string().optional(),
    d: z.number().default(1),
    u: z.unknown(),
  }
  expectTypeOf(resultOf(parts)).toEqualTypeOf<{ t: number; p: number; z: number; o?: string; d: number; u: unknown }>()
  expectTypeOf(inputOf(parts)).toEqualTypeOf<{ t?: number; p: string; z: string; o?: string; d?: number; u: unknown }>()
  expectTypeOf(inputOf({ a: JSTC.type('1|undefined') })).toEqualTypeOf<{ a: 1 | undefined }>()
  expectTypeOf(resultOf(pick(JSTC.type(User), ['role']))).toEqualTypeOf<{ role: AnyRole }>()
  const checker = new JSTypeChecker()
    .define('size', withDefault('number', 1))
    .define('tree', extend({ size: 'size' }, { kids: 'tree[]' }))
  expectTypeOf(parserOf('tree', { checker }).parse(0).kids[0].kids[0].size).toBeNumber()
  expectTypeOf(parserOf(checker.type({ size: 'size' })).parse(0)).toEqualTypeOf<{ size: number }>()
})

it('works in generic functions', () => {
  const envelope = <S extends Type>(data: S) => JSTC.type({ data })
  expectTypeOf(envelope(JSTC.type('string'))).toEqualTypeOf<Type<{ data: string }>>()
  const pageOf = <const D extends JSTypeOrArray>(item: D) =>
    parserOf({ items: arrayOf(item), page: withDefault('integer', 1) })
  expectTypeOf(pageOf({ a: withDefault(1, 1) }).parse(0)).toEqualTypeOf<{ items: { a: 1 }[]; page: number }>()
  const stamped = <S extends Type>(base: S) => parserOf(extend(base, { at: 'Date' }))
  expectTypeOf(stamped(JSTC.type({ a: 1 })).parse(0)).toEqualTypeOf<{ a: 1; at: Date }>()
  const boxed = <T>(item: Type<T>): Type<{ item: T }> => JSTC.type({ item })
  expectTypeOf(boxed(JSTC.type(1))).toEqualTypeOf<Type<{ item: 1 }>>()
})

it('reads a template with holes', () => {
  const sized = (min: number, max: number, word: string) =>
    JSTC.type({ a: `string(1..${max})`, b: `integer(${min}..${max})[]`, c: `'${word}'`, d: `${word}[]` })
  expectTypeOf(sized(1, 2, '').assert(0)).toEqualTypeOf<{ a: string; b: number[]; c: string; d: unknown }>()
})

it('refuses mistakes', () => {
  // @ts-expect-error
  pick(User, ['nope'])
  // @ts-expect-error
  omit(User, ['note?'])
  // @ts-expect-error
  partial(JSTC.type(User), ['nope'])
  // @ts-expect-error
  withDefault('number', 'x')
  // @ts-expect-error
  parserOf(extend({}, { a: withDefault('string[', []) }))
  // @ts-expect-error
  extend('string', {})
})

it('picks and omits the keys that a type parameter is known to have', () => {
  const withoutId = <S extends Type<{ id: string }>>(base: S) => parserOf(omit(base, ['id']))
  const onlyId = <S extends { readonly id: 'uuid' }>(base: S) => partial(pick(base, ['id']))
  expectTypeOf(withoutId(JSTC.type({ id: 'uuid', n: 'number' })).parse(0)).toEqualTypeOf<{ n: number }>()
  expectTypeOf(parserOf(onlyId({ id: 'uuid', n: 'number' })).parse(0)).toEqualTypeOf<{ id?: string | undefined }>()
  // @ts-expect-error The constraint has no such key.
  const _ = <S extends Type<{ id: string }>>(base: S) => omit(base, ['name'])
})

it('lets the input of a tuple leave out the last items that have defaults', () => {
  const port = withDefault('integer', 443)
  const Address = tupleOf('string', port)
  expectTypeOf<Infer<typeof Address>>().toEqualTypeOf<[string, (number | undefined)?]>()
  expectTypeOf<Parsed<typeof Address>>().toEqualTypeOf<[string, number]>()
  expectTypeOf(JSTC.assert(0, tupleOf(port, 'string', port, annotate(port, {})))).toEqualTypeOf<
    [number | undefined, string, (number | undefined)?, (number | undefined)?]
  >()
  expectTypeOf(JSTC.assert(0, tupleOf(port))).toEqualTypeOf<[(number | undefined)?]>()
  expectTypeOf(JSTC.assert(0, tupleOf('string', 'integer|undefined'))).toEqualTypeOf<[string, number | undefined]>()
  expectTypeOf(JSTC.assert(0, tupleOf('string', JSTC.type(port)))).toEqualTypeOf<[string, (number | undefined)?]>()
  const named = new JSTypeChecker().define('port', port)
  expectTypeOf(named.assert(0, tupleOf('string', 'port'))).toEqualTypeOf<[string, (number | undefined)?]>()
})
