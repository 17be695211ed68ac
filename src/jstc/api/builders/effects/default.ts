import { asJson } from '../../../../common/as-json.js'
import { DefinitionError, type Issue, TypeCheckError, withReason } from '../../../base/errors.js'
import { filter, SafeMap, some } from '../../../base/intrinsics.js'
import { isObject } from '../../../definition/builtins/brands.js'
import { compose } from '../../../definition/composed.js'
import type { Behaviour, Default } from '../../../definition/tree/effects.js'
import type { Effect, Node } from '../../../definition/tree/node.js'
import { print } from '../../../definition/tree/print.js'
import { nodesIn, reaches } from '../../../definition/tree/survey.js'
import { compareToRange } from '../../../engine/access.js'
import { adoptResult, type Goal, layerGoal, MAY_VARY, VARIES } from '../../../engine/walk/goal.js'
import { failsByLimit } from '../../../engine/walk/parse/limits.js'
import { walkCarefully } from '../../../engine/walk/walk.js'
import type { Built } from '../../../inference/builders.js'
import type { Completing, Definition } from '../../../inference/completion.js'
import type { Infer } from '../../../inference/infer.js'
import { extensible } from '../../../json-schema/keywords.js'
import { madeOnce, type Plan } from '../../../plan/link.js'
import { layersThroughParsers, nodesFrom } from '../../../plan/queries.js'
import { refuserFor } from '../../arguments.js'
import { A_DEFINITION, assertArgument } from '../arguments.js'
import { printPrimitive } from '../choices.js'
import { copyOf } from '../data.js'

const defaultOf = (node: Effect): Default => node.action as Default

const nounFor = (builder: Default['builder']): string => (builder === 'withDefault' ? 'default' : 'fallback')

function printDefault({ isFixed, create }: Default): string {
  if (!isFixed) return '() => …'
  const value = create()
  if (!isObject(value)) return printPrimitive(value as string)
  const text = JSON.stringify(asJson(value))
  return text && text.length <= 60 ? text : '…'
}

/** The goal for the default, in place of the value. */
function defaultGoal(goal: Goal, node: Effect): Goal {
  const { create, isFixed } = defaultOf(node)
  const value = create()
  if (!isFixed || isObject(value)) goal.variation = isFixed ? MAY_VARY : VARIES
  return { ...layerGoal(goal, node.of), value }
}

/** Whether a node is a simple leaf, in any range, that `value` passes. Most defaults are settled so, without a walk. */
function passesSimply(node: Node, value: unknown): boolean {
  if (node.kind === 'range') return passesSimply(node.of, value) && compareToRange(node, value) === 0
  // A leaf that has source never throws.
  return node.kind === 'leaf' && node.source !== undefined && node.test(value)
}

/** The defaults that are being verified. A name can lead back to their own parser, which is then linked again. */
const verifying = /* @__PURE__ */ new SafeMap<unknown, true>()

const DEFAULTING: Behaviour = {
  print: (node) => `${node.action.builder}(${print(node.of)}, ${printDefault(defaultOf(node))})`,

  *stepsOf(_, goal, node) {
    const inner = goal.value === undefined ? defaultGoal(goal, node) : layerGoal(goal, node.of)
    return (yield inner) && adoptResult(goal, inner)
  },

  closureOf(_, node, build) {
    const test = build(node.of)
    const { create } = defaultOf(node)
    return (value, levelsLeft, run) => test(value === undefined ? create() : value, levelsLeft, run)
  },

  // A function is not called: what it gives today is not what it will give.
  jsonSchemaOf(node, path, { convert }) {
    const { isFixed, create } = defaultOf(node)
    const value = isFixed ? asJson(create()) : undefined
    const { default: _, ...schema } = convert(node.of, path)
    return value === undefined ? schema : { ...extensible(schema), default: value }
  },

  verify(plan, node) {
    const { builder, isFixed, create } = defaultOf(node)
    if (!isFixed || verifying.has(node.action)) return
    const value = create()
    const issues: Issue[] = []
    verifying.set(node.action, true)
    try {
      if (passesSimply(node.of, value) || walkCarefully(plan, node.of, value, issues)) return
    } finally {
      verifying.delete(node.action)
    }
    const cause = new TypeCheckError(issues)
    const error = new DefinitionError(`${builder}: the ${nounFor(builder)} does not pass: ${cause.message}.`, { cause })
    throw withReason(error, 'default does not pass')
  },
}

/** Whether a definition that holds itself also holds this node. */
function isInsideRecursion(plan: Plan, node: Node): boolean {
  const recursive = madeOnce(plan, isInsideRecursion, () =>
    filter(nodesFrom([plan.root], nodesThroughParsers), (ref) => ref.kind === 'ref' && leadsTo(ref.of, ref)),
  )
  return madeOnce(plan, node, () => some(recursive, (ref) => leadsTo(ref, node)))
}

const nodesThroughParsers = (node: Node): readonly Node[] =>
  node.kind === 'leaf' ? layersThroughParsers(node) : nodesIn(node)

const leadsTo = (from: Node, to: Node): boolean => reaches(from, nodesThroughParsers, (node) => node === to)

const FALLING_BACK: Behaviour = {
  print: (node) => DEFAULTING.print(node),
  verify: (plan, node) => DEFAULTING.verify(plan, node),

  *stepsOf(walk, goal, node) {
    const attempt = layerGoal(goal, node.of, false)
    if (yield attempt) return adoptResult(goal, attempt)
    // In a recursion the limit is met wherever the data happens to end, and a fallback would replace just the deepest part.
    if (failsByLimit(walk, goal, () => isInsideRecursion(goal.scope.plan, node))) return false
    goal.mode?.noteChoice(walk, node, goal.value, null)
    const instead = defaultGoal(goal, node)
    return (yield instead) && adoptResult(goal, instead)
  },

  closureOf(_, node, build) {
    const test = build(node.of)
    const { create } = defaultOf(node)
    return (value, levelsLeft, run) => test(value, levelsLeft, run) || test(create(), levelsLeft, run)
  },

  // It takes anything, and still shows what is meant.
  jsonSchemaOf: (node, path, exporter) => ({ anyOf: [DEFAULTING.jsonSchemaOf(node, path, exporter), {}] }),
}

function composeDefault(
  builder: Default['builder'],
  behaviour: Behaviour,
  definition: unknown,
  rest: unknown[],
): unknown {
  assertArgument(builder, 'definition', definition, A_DEFINITION)
  if (rest.length === 0) refuserFor(builder)(`give a ${nounFor(builder)}, or a function that makes one.`)
  const value = copyOf(rest[0])
  const isFixed = typeof value !== 'function'
  const create = !isFixed ? () => (value as () => unknown)() : isObject(value) ? () => copyOf(value) : () => value
  const action: Default = { builder, create, isFixed }
  return compose(builder, definition, ({ read, linkEarly }) => {
    if (isFixed) linkEarly()
    return { kind: 'effect', of: read(definition), action, output: undefined, behaviour }
  })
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
export function withDefault<const D extends Definition>(
  definition: Completing<D>,
  value: NoInfer<Infer<D> | Readable<Infer<D>> | (() => Infer<D>)>,
): Built<'withDefault', D, never, 'default'>
export function withDefault(definition: unknown, ...rest: unknown[]): unknown {
  return composeDefault('withDefault', DEFAULTING, definition, rest)
}

/**
 * A definition for which `value` stands in wherever the input fails it, or is absent. It is given as a default is.
 * Inside a recursive definition, a parser does not fall back for data that is nested too deeply.
 *
 * @example
 * parserOf({ page: withFallback('integer(1..)', 1) }).parse({ page: 'first' }) // { page: 1 }
 */
export function withFallback<const D extends Definition>(
  definition: Completing<D>,
  value: NoInfer<Infer<D> | Readable<Infer<D>> | (() => Infer<D>)>,
): Built<'withFallback', D, never, 'default'>
export function withFallback(definition: unknown, ...rest: unknown[]): unknown {
  return composeDefault('withFallback', FALLING_BACK, definition, rest)
}
