import {
  type AsyncParser,
  extend,
  firstOf,
  type Infer,
  type Parsed,
  type Parser,
  parserOf,
  recordOf,
  transform,
  withAsyncRules,
  withFallback,
  withRules,
} from '@x/lib/jstc'
import { expectTypeOf, it } from 'vitest'

const Account = { name: 'string', age: transform('string', Number) } as const

it('gives rules the parsed value, or the keys that they need', () => {
  const Form = withRules(Account, (value) => expectTypeOf(value).toEqualTypeOf<{ name: string; age: number }>())
  withRules(Account, (value) => expectTypeOf(value).toEqualTypeOf<{ age: number }>(), { needs: ['age'] })
  // @ts-expect-error: no such key
  withRules(Account, () => {}, { needs: ['nope'] })
  expectTypeOf<Infer<typeof Form>>().toEqualTypeOf<{ name: string; age: string }>()
})

it('types a choice, a fallback and converted keys', () => {
  const Shape = {
    id: firstOf(
      'integer',
      transform('string', () => true),
    ),
    page: withFallback('integer', 1),
    counts: recordOf('number', { keys: transform("'A'", () => 'a' as const) }),
  } as const
  expectTypeOf<Parsed<typeof Shape>>().toEqualTypeOf<{ id: number | boolean; page: number; counts: { a?: number } }>()
  expectTypeOf<Infer<typeof Shape>>().toEqualTypeOf<{ id: number | string; counts: { A?: number }; page?: unknown }>()
  // @ts-expect-error: not a number
  withFallback('integer', 'x')
})

it('types the definition of a parser, and asynchronous rules', () => {
  const parser = parserOf(Account)
  const Wider = extend(parser.definition, { id: 'integer' })
  expectTypeOf<Parsed<typeof Wider>>().toEqualTypeOf<{ name: string; age: number; id: number }>()
  expectTypeOf(parser).toExtend<Parser<{ name: string; age: number }>>()
  const checked = withAsyncRules(parser, async (value) => expectTypeOf(value.age).toEqualTypeOf<number>())
  expectTypeOf(checked).toEqualTypeOf<AsyncParser<{ name: string; age: number }, { name: string; age: string }>>()
  expectTypeOf<Parsed<typeof checked>>().toEqualTypeOf<{ name: string; age: number }>()
})
