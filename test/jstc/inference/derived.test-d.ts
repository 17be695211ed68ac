import { optionsOf, type TypeOf } from '@x/lib/cli'
import {
  arrayOf,
  deepPartial,
  extend,
  fieldsOf,
  firstOf,
  type Infer,
  JSTC,
  JSTypeChecker,
  omit,
  oneOf,
  type Parsed,
  parserOf,
  partial,
  pick,
  recordOf,
  refine,
  required,
  type Type,
  transform,
  withDefault,
  withFallback,
  withRules,
} from '@x/lib/jstc'
import { expectTypeOf, it } from 'vitest'

const User = {
  id: 'uuid',
  'nick?': 'string',
  role: withDefault(oneOf(['a', 'b']), 'a'),
  home: { city: 'string', size: transform('string', (text) => ({ n: text.length })) },
} as const

it('makes a patch of shapes, and leaves the rest whole', () => {
  const Patch = deepPartial({
    a: { n: withDefault('number', 1), at: 'Date', url: URL },
    rows: arrayOf({ x: 1 }),
    by: recordOf({ x: 1 }),
    pair: '[1, 2]',
    or: [{ x: 1 }, null],
  })
  type Expected = {
    a?: { n?: number | undefined; at?: Date | undefined; url?: URL | undefined } | undefined
    rows?: { x: 1 }[] | undefined
    by?: { [key: string]: { x?: 1 | undefined } } | undefined
    pair?: [1, 2] | undefined
    or?: { x?: 1 | undefined } | null | undefined
  }
  expectTypeOf<Infer<typeof Patch>>().toEqualTypeOf<Expected>()
  expectTypeOf<Parsed<typeof Patch>>().toEqualTypeOf<Expected>()
  expectTypeOf(parserOf(deepPartial(User)).parse(0).home?.size).toEqualTypeOf<{ n: number } | undefined>()
})

it("keeps a union's tag in a patch", () => {
  const Figure = [
    { kind: "'dot'", on: 'boolean', fill: "'red'" },
    { kind: "'line'|'arc'", on: 'boolean' },
  ] as const
  type Expected =
    | { kind: 'dot'; on?: boolean | undefined; fill?: 'red' | undefined }
    | { kind: 'line' | 'arc'; on?: boolean | undefined }
  expectTypeOf(parserOf(deepPartial(Figure)).parse(0)).toEqualTypeOf<Expected>()
  expectTypeOf(parserOf(deepPartial({ it: Figure })).parse(0).it).toEqualTypeOf<Expected | undefined>()
})

it('patches names, and Types of interfaces', () => {
  interface Place {
    at: { x: number }
    since: Date
  }
  const checker = new JSTypeChecker().define('point', { x: 'number' })
  expectTypeOf(checker.type(deepPartial({ at: 'point' })).assert(0)).toEqualTypeOf<{
    at?: { x?: number | undefined } | undefined
  }>()
  expectTypeOf(JSTC.type(deepPartial({} as Type<Place>)).assert(0)).toEqualTypeOf<{
    at?: { x?: number | undefined } | undefined
    since?: Date | undefined
  }>()
})

it('types the options of a patch', () => {
  const options = optionsOf(deepPartial({ db: { port: withDefault('integer', 1) } }))
  expectTypeOf<TypeOf<typeof options>>().toEqualTypeOf<{ db?: { port?: number | undefined } | undefined }>()
})

it('types options with rules, a first choice and a fallback', () => {
  const shape = {
    jobs: withFallback('integer', 1),
    size: firstOf(
      transform("'auto'", () => null),
      'integer',
    ),
  } as const
  const options = optionsOf(withRules(shape, () => {}))
  expectTypeOf<TypeOf<typeof options>>().toEqualTypeOf<{ jobs: number; size: number | null }>()
  expectTypeOf(parserOf(deepPartial({ shape })).parse(0).shape?.jobs).toEqualTypeOf<number | undefined>()
})

it('types the fields of any base', () => {
  expectTypeOf(fieldsOf(User).nick).toEqualTypeOf<'string'>()
  type Input = { id: string; nick: string; role?: 'a' | 'b' | undefined; home: { city: string; size: string } }
  type Output = { id: string; nick: string; role: 'a' | 'b'; home: { city: string; size: { n: number } } }
  const plain = fieldsOf(User)
  const ofType = fieldsOf(JSTC.type(User))
  const derived = fieldsOf(extend(User, {}))
  expectTypeOf<Infer<typeof plain>>().toEqualTypeOf<Input>()
  expectTypeOf<Parsed<typeof plain>>().toEqualTypeOf<Output>()
  expectTypeOf<Infer<typeof ofType>>().toEqualTypeOf<Input>()
  expectTypeOf<Parsed<typeof ofType>>().toEqualTypeOf<Output>()
  expectTypeOf<Infer<typeof derived>>().toEqualTypeOf<Input>()
  expectTypeOf<Parsed<typeof derived>>().toEqualTypeOf<Output>()
  expectTypeOf(parserOf(pick(ofType.home, ['city'])).parse(0)).toEqualTypeOf<{ city: string }>()
  // @ts-expect-error: no such key
  derived.nope
})

it('takes the keys of a type parameter from its constraint', () => {
  const ofType = <S extends Type<{ id: string }>>(base: S) => omit(base, ['id'])
  const ofChecked = <T extends { id: string }>(base: Type<T>) => partial(base, ['id'])
  const ofShape = <const S extends { id: 'uuid' }>(base: S) => pick(base, ['id'])
  const ofField = <const D extends Type>(data: D) => required({ id: 'uuid', data }, ['id'])
  const Row = JSTC.type({ id: 'uuid', n: 1 })
  expectTypeOf(parserOf(ofType(Row)).parse(0)).toEqualTypeOf<{ n: 1 }>()
  expectTypeOf(parserOf(ofChecked(Row)).parse(0)).toEqualTypeOf<{ n: 1; id?: string | undefined }>()
  expectTypeOf(parserOf(ofShape(User)).parse(0)).toEqualTypeOf<{ id: string }>()
  expectTypeOf(parserOf(ofField(Row)).parse(0).data.n).toEqualTypeOf<1>()
  // @ts-expect-error: the constraint has no such key
  ;<S extends Type<{ id: string }>>(base: S) => omit(base, ['name'])
  // @ts-expect-error: a member of the Type is no key
  pick(Row, ['assert'])
})

it('takes a number as a key, also as text', () => {
  expectTypeOf(parserOf(pick({ 0: 1, 1: 2 }, [0])).parse(0)).toEqualTypeOf<{ 0: 1 }>()
  expectTypeOf(omit({ 0: 1 }, ['0'])).toHaveProperty('of')
  expectTypeOf(omit(JSTC.type({ 0: 1 }), ['0'])).toHaveProperty('of')
})

it('takes type arguments in either order', () => {
  expectTypeOf(pick<'id', typeof User>(User, ['id'])).toEqualTypeOf(pick<typeof User, 'id'>(User, ['id']))
})

it('types a refinement inside a recursive name by a cast of the part that recurs', () => {
  type Link = { value: number; next?: Link | undefined }
  const ascends = refine({ value: 'number', 'next?': 'link' }, (link) => {
    const { value, next } = link as Link
    return !next || value < next.value
  })
  const checker = new JSTypeChecker().define('link', ascends)
  expectTypeOf(checker.type('link').assert(0).next?.next?.value).toEqualTypeOf<number | undefined>()
})
