import { asJson } from '../../common/as-json.js'
import { DefinitionError, type Issue, TypeCheckError } from '../base/errors.js'
import { isObject } from '../builtins/brands.js'
import type { FastBehaviour } from '../check/closures.js'
import type { JSTypeOrArray } from '../definition/forms.js'
import { layerGoal } from '../explain/goal.js'
import type { CarefulBehaviour } from '../explain/steps.js'
import { walkCarefully } from '../explain/walk.js'
import type { Built } from '../inference/forms.js'
import type { Infer } from '../inference/infer.js'
import { type ExportingBehaviour, extensible } from '../interop/json-schema.js'
import { adoptResult } from '../parse/assemble.js'
import type { Default } from '../tree/effects.js'
import type { Effect } from '../tree/node.js'
import { print } from '../tree/print.js'
import { refuserFor } from '../type/arguments.js'
import type { VerifyingBehaviour } from '../type/tiered-type.js'
import { printPrimitive } from './choices.js'
import { copyOf } from './data.js'
import { A_DEFINITION, assertArgument, formOf } from './form.js'

/** All that the layers of a check ask of an effect. */
export type Behaviour = Effect['behaviour'] & CarefulBehaviour & FastBehaviour & ExportingBehaviour & VerifyingBehaviour

const defaultOf = (node: Effect): Default => node.action as Default

function printDefault({ isFixed, create }: Default): string {
  if (!isFixed) return '() => …'
  const value = create()
  if (!isObject(value)) return printPrimitive(value as string)
  const text = JSON.stringify(asJson(value))
  return text && text.length <= 60 ? text : '…'
}

const DEFAULTING: Behaviour = {
  print: (node) => `withDefault(${print(node.of)}, ${printDefault(defaultOf(node))})`,

  *stepsOf(_, goal, node) {
    const inner = layerGoal(goal, node.of)
    if (goal.value === undefined) inner.value = defaultOf(node).create()
    return (yield inner) && adoptResult(goal, inner)
  },

  closureOf(_, node, build) {
    const test = build(node.of)
    const { create } = defaultOf(node)
    return (value, room, meter) => test(value === undefined ? create() : value, room, meter)
  },

  // A function is not called: what it gives today is not what it will give.
  jsonSchemaOf(node, path, { convert }) {
    const { isFixed, create } = defaultOf(node)
    const value = isFixed ? asJson(create()) : undefined
    const { default: _, ...schema } = convert(node.of, path)
    return value === undefined ? schema : { ...extensible(schema), default: value }
  },

  verify(plan, node) {
    const { isFixed, create } = defaultOf(node)
    const issues: Issue[] = []
    if (!isFixed || walkCarefully(plan, node.of, create(), issues)) return
    const cause = new TypeCheckError(issues)
    throw new DefinitionError(`withDefault: the default does not pass: ${cause.message}.`, { cause })
  },
}

/** A value as it may be written for a default, which is only ever read. */
type Readable<T> = T extends readonly unknown[] | Record<string, unknown>
  ? { readonly [K in keyof T]: T[K] | Readonly<T[K]> }
  : T

/**
 * A definition whose absence, or `undefined`, stands for `value`; or for what that gives, if it is a function. The
 * default is parsed like any other input, and no two results share it.
 *
 * @example
 * parserOf({ port: withDefault('integer', 3000) }).parse({}) // { port: 3000 }
 */
export function withDefault<const D extends JSTypeOrArray>(
  definition: D,
  value: NoInfer<Infer<D> | Readable<Infer<D>> | (() => Infer<D>)>,
): Built<'withDefault', D, never, 'default'>
export function withDefault(definition: unknown, ...rest: unknown[]): unknown {
  assertArgument('withDefault', 'definition', definition, A_DEFINITION)
  if (rest.length === 0) refuserFor('withDefault')('give a default, or a function that makes one.')
  const value = copyOf(rest[0])
  const isFixed = typeof value !== 'function'
  const create = !isFixed ? () => (value as () => unknown)() : isObject(value) ? () => copyOf(value) : () => value
  const action: Default = { form: 'withDefault', create, isFixed }
  return formOf('withDefault', definition, ({ read, linkEarly }) => {
    if (isFixed) linkEarly()
    return { kind: 'effect', of: read(definition), action, output: undefined, behaviour: DEFAULTING }
  })
}
