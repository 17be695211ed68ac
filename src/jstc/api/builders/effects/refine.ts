import type { JSONSchema } from '../../../../common/standard-schema.js'
import { isPropertyKey } from '../../../../common/standard-schema.js'
import type { Issue } from '../../../base/errors.js'
import { each, every, isArray, map } from '../../../base/intrinsics.js'
import { isApproval } from '../../../base/protection.js'
import { kindOf } from '../../../definition/builtins/brands.js'
import { compose } from '../../../definition/composed.js'
import type { Behaviour, CustomMessage, Refinement, Report } from '../../../definition/tree/effects.js'
import { type Effect, unionOf } from '../../../definition/tree/node.js'
import { print } from '../../../definition/tree/print.js'
import { customMessageOf } from '../../../definition/tree/survey.js'
import { adoptResult, type Goal, goalOf, pathThrough, resultOf, type Walk } from '../../../engine/walk/goal.js'
import type { AbsenceIn, Built } from '../../../inference/builders.js'
import type { Completing, Definition } from '../../../inference/completion.js'
import type { Parsed } from '../../../inference/infer.js'
import { extensible } from '../../../json-schema/keywords.js'
import { expectedOf, issue } from '../../../plan/issues/issues.js'
import { withOrigin } from '../../../plan/issues/origin.js'
import { A_FUNCTION, AN_OBJECT, type Rule, refuserFor, validOptions, withDetails } from '../../arguments.js'
import { A_DEFINITION, A_MESSAGE, assertArgument } from '../arguments.js'
import { type Located, locatorIn } from './locate.js'
import { modeAt, parsingGoal, parsingTestOf } from './parsed-value.js'

export const A_PATH: Rule = {
  expected: 'a key or an array of keys',
  test: (path) => (isArray(path) ? every(path, isPropertyKey) : isPropertyKey(path)),
}

export const keysIn = (path: PropertyKey | readonly PropertyKey[]): PropertyKey[] =>
  typeof path === 'object' ? map(path, (key) => key) : [path]

/** The issue for a report, before its message is applied. */
export function issueOf({ rule, params }: Report, { node, value }: Located, path: PropertyKey[]): Issue {
  const expected = node ? expectedOf(node) : 'a valid value'
  const found = issue('invalid_value', path, expected, kindOf(value), ' (failed a refinement)')
  if (rule !== undefined) found.rule = rule
  if (params !== undefined) found.params = params
  return withOrigin(found, { isRefinement: true })
}

/** The value is of the type that was asked for, so a function that words the issue is told of no type. */
const UNDESCRIBED = /* @__PURE__ */ unionOf([])

/** Whether a parsed value passes a refinement. If not, each of its reports becomes an issue. */
export function passesRefinement(walk: Walk, goal: Goal, node: Effect, parsed: unknown): boolean {
  const { scope } = goal
  const reports = (node.action as Refinement).judge(parsed, scope.plan)
  if (!reports || !goal.reports) return !reports
  const locate = locatorIn(goal.node, goal.value, scope.plan, modeAt(goal))
  each(reports, (report) => {
    const part = locate(report.path)
    const blamed = goalOf(scope, UNDESCRIBED, part.value, pathThrough(part.path, goal.path), true, undefined)
    const outer = part.path.length === 0 ? goal.message : undefined
    blamed.message = report.message ?? outer ?? (part.node && customMessageOf(part.node))
    walk.report(blamed, (path) => issueOf(report, part, path))
  })
  return false
}

export const REFINING: Behaviour = {
  print: (node) => `refine(${print(node.of)})`,
  closureOf: parsingTestOf,
  verify() {},

  *stepsOf(walk, goal, node) {
    const inner = parsingGoal(goal, node.of)
    return (yield inner) && passesRefinement(walk, goal, node, resultOf(inner)) && adoptResult(goal, inner)
  },

  jsonSchemaOf(node, path, { convert, embed }) {
    const { jsonSchema } = node.action as Refinement
    const inner = convert(node.of, path)
    return jsonSchema ? { ...extensible(inner), ...extensible(embed(node, path, () => jsonSchema)) } : inner
  },
}

/** What a refinement says when it fails, and in JSON Schema. */
type RefineOptions = {
  /** The message of its issue, or a function that words it. */
  readonly message?: CustomMessage | undefined
  /** The key, or keys, below the value at which the issue is put. */
  readonly path?: PropertyKey | readonly PropertyKey[] | undefined
  /** Keywords that are merged into the JSON Schema of the inner definition. */
  readonly jsonSchema?: JSONSchema | undefined
}

const REPORT_EXAMPLE =
  " There, only report() fails a value: withAsyncRules(parser, async (value, report) => { if (await isTaken(value)) report('It is taken.') })."

const REFINE_RULES: Record<keyof RefineOptions, Rule> = { message: A_MESSAGE, path: A_PATH, jsonSchema: AN_OBJECT }

/** A definition whose parsed value must also pass a type guard, which narrows its static type. */
export function refine<const D extends Definition, Narrow extends Parsed<D>>(
  definition: Completing<D>,
  predicate: (value: Parsed<D>) => value is Narrow,
  options?: RefineOptions,
): Built<'narrow', D, Narrow, AbsenceIn<D>>
/**
 * A definition whose parsed value must also pass `predicate`, which runs only if the definition passed.
 *
 * @example
 * refine({ from: 'number', to: 'number' }, ({ from, to }) => from <= to, { path: 'to', message: 'Ends too early.' })
 */
export function refine<const D extends Definition>(
  definition: Completing<D>,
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
  const reports = [{ path: keysIn(path), message: withDetails(message), rule: undefined, params: undefined }]
  const action: Refinement = {
    builder: 'refine',
    judge: (value, { protection }) =>
      isApproval(predicate(value as never), 'refine', protection, REPORT_EXAMPLE) ? undefined : reports,
    hasCustomMessage: message !== undefined,
    jsonSchema,
  }
  return compose('refine', definition, ({ read }) => ({
    kind: 'effect',
    of: read(definition),
    action,
    output: undefined,
    behaviour: REFINING,
  }))
}
