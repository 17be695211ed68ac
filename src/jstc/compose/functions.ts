import type { JSONSchema } from '../../common/standard-schema.js'
import { each, every, isArray, map } from '../base/intrinsics.js'
import { isObject, kindOf } from '../builtins/brands.js'
import type { Test } from '../check/closure-parts.js'
import type { JSTypeOrArray } from '../definition/forms.js'
import type { Plan } from '../definition/link.js'
import { type Goal, goalOf, layerGoal, type Walk } from '../explain/goal.js'
import { expectedOf, issue, threw } from '../explain/issues.js'
import type { AbsenceIn, Built } from '../inference/forms.js'
import type { Parsed } from '../inference/infer.js'
import { extensible } from '../interop/json-schema.js'
import { adoptResult, droppedBy, resultOf } from '../parse/assemble.js'
import { buildingModeOf, DEFAULT_SETTINGS, modeOf } from '../parse/careful.js'
import { type Convert, type Converters, convertersOf } from '../parse/closures.js'
import { FAILED, pipeOf, satisfies, transformed } from '../parse/results.js'
import type { Refinement, Transform, Wording } from '../tree/effects.js'
import type { Effect } from '../tree/node.js'
import { print } from '../tree/print.js'
import { wordingOf } from '../tree/survey.js'
import { A_FUNCTION, AN_OBJECT, type Rule, refuserFor, validOptions } from '../type/arguments.js'
import type { Behaviour } from './default.js'
import { A_DEFINITION, A_WORDING, assertArgument, formOf } from './form.js'

// The forms that call a user's function. It gets the parsed value, so below them even a check parses.

const convertersByPlan = /* @__PURE__ */ new WeakMap<Plan, Converters>()

function parsingTestOf(plan: Plan, node: Effect): Test {
  // Made at the first use, since the closures of a check are still being built now.
  let convert: Convert | undefined
  return (value, room, meter) => {
    if (!convert) {
      const known = plan.protection.strict ? undefined : convertersByPlan.get(plan)
      const converters = known ?? convertersOf(plan, DEFAULT_SETTINGS)
      convertersByPlan.set(plan, converters)
      convert = converters.of(node)
    }
    const { dropped } = meter
    const result = convert(value, room, meter)
    meter.dropped = dropped
    return result !== FAILED
  }
}

const parsingGoal = (goal: Goal, node: Effect): Goal => layerGoal(goal, node.of, goal.loud, buildingModeOf(goal))

/** The goal of the part at `key`, if the definition describes that. */
function partAt(goal: Goal | undefined, key: PropertyKey): Goal | undefined {
  let found: Goal | undefined
  each(goal?.subgoals ?? [], (subgoal) => {
    found ??= subgoal.isLayer ? partAt(subgoal, key) : subgoal.place?.key === key ? subgoal : undefined
  })
  return found
}

function reportRefinement(walk: Walk, goal: Goal, node: Effect): false {
  const { path, message } = node.action as Refinement
  let { place } = goal
  let part: Goal | undefined = goal
  each(path, (key) => {
    place = { key, parent: place, depth: (place?.depth ?? 0) + 1 }
    part = partAt(part, key)
  })
  const blamed = goalOf(part?.node ?? node, part?.value, place, goal.loud, undefined)
  blamed.wording = message ?? (part === goal ? goal.wording : part && wordingOf(part.node))
  const expected = part ? expectedOf(part.node) : 'a valid value'
  return walk.report(blamed, (at) =>
    issue('invalid_value', at, expected, kindOf(blamed.value), ' (failed a refinement)'),
  )
}

const REFINING: Behaviour = {
  print: (node) => `refine(${print(node.of)})`,
  closureOf: parsingTestOf,
  verify() {},

  *stepsOf(walk, goal, node) {
    const inner = parsingGoal(goal, node)
    if (!(yield inner)) return false
    adoptResult(goal, inner)
    return (
      satisfies(node.action as Refinement, resultOf(inner), walk.plan.protection) ||
      (goal.loud && reportRefinement(walk, goal, node))
    )
  },

  jsonSchemaOf(node, path, { convert, embed }) {
    const { jsonSchema } = node.action as Refinement
    const inner = convert(node.of, path)
    return jsonSchema ? { ...extensible(inner), ...extensible(embed(node, path, () => jsonSchema)) } : inner
  },
}

const TRANSFORMING: Behaviour = {
  print: ({ of, output }) => `transform(${print(of)}${output ? `, ${print(output)}` : ''})`,
  closureOf: parsingTestOf,
  verify() {},
  jsonSchemaOf: (node, path, { convert }) => convert(node.of, path),

  *stepsOf(walk, goal, node) {
    const inner = parsingGoal(goal, node)
    if (!(yield inner)) return false
    let thrown: [unknown] | undefined
    const result = transformed(node.action as Transform, resultOf(inner), walk.plan.protection, (error) => {
      thrown = [error]
    })
    if (result === FAILED) return walk.reportFault(goal, (path) => threw(node, goal.value, path, thrown?.[0]))
    const checked = goalOf(node.output ?? node, result, goal.place, goal.loud, pipeOf(node) && modeOf(DEFAULT_SETTINGS))
    checked.wording = goal.wording
    if (node.output && !(yield checked)) return false
    adoptResult(goal, inner)
    goal.parsed = { value: resultOf(checked), dropped: droppedBy(inner) }
    return true
  },
}

/** What a refinement says when it fails, and in JSON Schema. */
type RefineOptions = {
  /** The message of its issue, or a function that words it. */
  readonly message?: Wording | undefined
  /** The key, or keys, below the value at which the issue is put. */
  readonly path?: PropertyKey | readonly PropertyKey[] | undefined
  /** Keywords that are merged into the JSON Schema of the inner definition. */
  readonly jsonSchema?: JSONSchema | undefined
}

const isKey = (key: unknown): boolean => typeof key === 'string' || typeof key === 'number' || typeof key === 'symbol'

const REFINE_RULES: Record<keyof RefineOptions, Rule> = {
  message: A_WORDING,
  path: { expected: 'a key or an array of keys', test: (path) => (isArray(path) ? every(path, isKey) : isKey(path)) },
  jsonSchema: AN_OBJECT,
}

/** A definition whose parsed value must also pass a type guard, which narrows its static type. */
export function refine<const D extends JSTypeOrArray, Narrow extends Parsed<D>>(
  definition: D,
  predicate: (value: Parsed<D>) => value is Narrow,
  options?: RefineOptions,
): Built<'narrow', D, Narrow, AbsenceIn<D>>
/**
 * A definition whose parsed value must also pass `predicate`, which runs only if the definition passed.
 *
 * @example
 * refine({ from: 'number', to: 'number' }, ({ from, to }) => from <= to, { path: 'to', message: 'Ends too early.' })
 */
export function refine<const D extends JSTypeOrArray>(
  definition: D,
  predicate: (value: Parsed<D>) => unknown,
  options?: RefineOptions,
): Built<'refine', D, never, AbsenceIn<D>>
export function refine(
  definition: unknown,
  predicate: (value: never) => unknown,
  options: RefineOptions = {},
): unknown {
  assertArgument('refine', 'definition', definition, A_DEFINITION)
  assertArgument('refine', 'predicate', predicate, A_FUNCTION)
  const { message, path = [], jsonSchema } = validOptions(options, REFINE_RULES, refuserFor('refine'))
  const keys = isObject(path) ? map(path, (key) => key) : [path]
  const action: Refinement = { form: 'refine', predicate, message, path: keys, jsonSchema }
  return formOf('refine', definition, ({ read }) => ({
    kind: 'effect',
    of: read(definition),
    action,
    output: undefined,
    behaviour: REFINING,
  }))
}

/**
 * A definition whose parsed value is mapped by `fn`. What that throws becomes an issue.
 *
 * @example
 * transform('string', (text) => text.split(','))
 */
export function transform<const D extends JSTypeOrArray, Result>(
  definition: D,
  fn: (value: Parsed<D>) => Result,
): Built<'transform', D, Result, AbsenceIn<D>>
/** A definition whose parsed value is mapped by `fn`, to a result that must match `output`, or that a parser there parses. */
export function transform<const D extends JSTypeOrArray, const Output extends JSTypeOrArray>(
  definition: D,
  fn: (value: Parsed<D>) => unknown,
  output: Output,
): Built<'checkedTransform', readonly [D, Output], never, AbsenceIn<D>>
export function transform(definition: unknown, fn: (value: never) => unknown, output?: unknown): unknown {
  assertArgument('transform', 'definition', definition, A_DEFINITION)
  assertArgument('transform', 'fn', fn, A_FUNCTION)
  const action: Transform = { form: 'transform', convert: fn }
  return formOf('transform', definition, ({ read }) => ({
    kind: 'effect',
    of: read(definition),
    action,
    output: output === undefined ? undefined : read(output),
    behaviour: TRANSFORMING,
  }))
}
