import { Command, type OptionSettings, optionsOf } from '@x/lib/cli'
import {
  allOf,
  annotate,
  arrayOf,
  type Definition,
  extend,
  type Infer,
  JSTC,
  JSTypeChecker,
  type JSTypeOrArray,
  type MessageFunction,
  type ParserOptions,
  parserOf,
  recordOf,
  type Type,
  tupleOf,
  type Validation,
  withDefault,
} from '@x/lib/jstc'
import { expectTypeOf, it } from 'vitest'

// Code that hands definitions on without knowing them. The types behind completion must not get in its way.

it('takes a Definition for a JSTypeOrArray, and the other way round', () => {
  expectTypeOf<Definition<{ sku: string }>>().toExtend<JSTypeOrArray>()
  expectTypeOf<JSTypeOrArray>().toExtend<Definition>()
  expectTypeOf<Infer<Definition>>().toEqualTypeOf<Infer<JSTypeOrArray>>()
})

it('lets generic functions through, by either constraint', () => {
  const named = <Names, const D extends Definition<Names>>(checker: JSTypeChecker<Names>, d: D) => checker.type(d)
  const pair = <const D extends JSTypeOrArray>(d: D): Type<[string, Infer<D>]> => JSTC.type(tupleOf('string', d))
  const every = <const D extends readonly JSTypeOrArray[]>(...members: D) => allOf(...members)
  const keyed = <const Keys extends JSTypeOrArray>(keys: Keys) => recordOf('number', { keys })
  const list = <Name extends string>(name: Name) => JSTC.type(`${name}[]`)
  const paged = <const D extends Record<string, JSTypeOrArray>>(d: D) =>
    parserOf({ ...d, n: withDefault('integer', 1) })
  expectTypeOf(named(new JSTypeChecker().define('sku', 'string'), 'sku')).toEqualTypeOf<Type<string>>()
  expectTypeOf(pair('integer').assert(0)).toEqualTypeOf<[string, number]>()
  expectTypeOf(JSTC.assert(0, every('string', "'a'"))).toEqualTypeOf<'a'>()
  expectTypeOf(JSTC.assert(0, keyed("'a'"))).toEqualTypeOf<{ a?: number }>()
  expectTypeOf(list('uuid')).toEqualTypeOf<Type<string[]>>()
  expectTypeOf(paged({ a: 'url' }).parse(0)).toEqualTypeOf<{ a: string; n: number }>()
})

it('knows the plain keys of a shape whose other values are type parameters', () => {
  function page<const D extends Definition>(data: D) {
    const result = parserOf({ data, total: 'integer', 'next?': 'url' }).parse(0)
    expectTypeOf(result.total).toEqualTypeOf<number>()
    expectTypeOf(result.next).toEqualTypeOf<string | undefined>()
    return result
  }
  expectTypeOf(page(withDefault('string', '')).data).toEqualTypeOf<string>()
})

it('lets a subclass or a stand-in be written with JSTypeOrArray', () => {
  class Checker extends JSTypeChecker {
    override assert<const D extends JSTypeOrArray, Names>(
      this: JSTypeChecker<Names>,
      value: unknown,
      _: D,
    ): Infer<D, Names> {
      return value as never
    }
    override validate(value: unknown, definition: JSTypeOrArray): never {
      return super.validate(value, definition) as never
    }
  }
  class Step extends Command {
    override setOutput(definition: JSTypeOrArray): never {
      return super.setOutput(definition) as never
    }
  }
  const described: typeof annotate = <const D extends JSTypeOrArray>(definition: D) => annotate(definition, {})
  expectTypeOf<Checker>().toExtend<JSTypeChecker>()
  expectTypeOf<Step>().toExtend<Command>()
  expectTypeOf(JSTC.assert(0, described('uuid', {}))).toBeString()
})

it('keeps wide and untyped parts as they are', () => {
  const untyped = JSON.parse('"string"')
  const settings = { type: 'integer' } satisfies OptionSettings
  expectTypeOf(settings).toEqualTypeOf<{ type: string }>()
  expectTypeOf(tupleOf(untyped, 'string').of[0]).toBeAny()
  expectTypeOf(JSTC.assert(0, extend({ a: 'uuid' }, { b: arrayOf(settings.type) }))).toEqualTypeOf<{
    a: string
    b: unknown[]
  }>()
  expectTypeOf(optionsOf({ a: 'string[' })).toHaveProperty('a')
})

it('names the options of a parser, its outcome and a message function', () => {
  const options: ParserOptions = { coerce: 'form', unknownKeys: 'refuse' }
  const message: MessageFunction = ({ code }, { min }) => (code === 'too_small' ? `At least ${min}.` : undefined)
  new JSTypeChecker('boundary', { message })
  expectTypeOf(parserOf('integer', options).tryParse(0)).toEqualTypeOf<Validation<number>>()
})
