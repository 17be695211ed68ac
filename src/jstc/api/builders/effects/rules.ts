import { isThenable } from '../../../../common/standard-schema.js'
import { setKey } from '../../../base/containers.js'
import { each, every, filter, find, hasOwn, isArray, map, push, SafeWeakMap } from '../../../base/intrinsics.js'
import { readAny, refusePromise } from '../../../base/protection.js'
import { isKeyed } from '../../../definition/builtins/brands.js'
import { keywords } from '../../../definition/builtins/keywords.js'
import { compose } from '../../../definition/composed.js'
import type { Behaviour, Refinement, Report } from '../../../definition/tree/effects.js'
import type { Node, Shape } from '../../../definition/tree/node.js'
import { print } from '../../../definition/tree/print.js'
import { adoptResult, resultOf } from '../../../engine/walk/goal.js'
import type { AbsenceIn, Built } from '../../../inference/builders.js'
import type { Completing, Definition } from '../../../inference/completion.js'
import type { Parsed } from '../../../inference/infer.js'
import { MAX_ISSUES } from '../../../plan/issues/issues.js'
import { A_FUNCTION, A_STRING, AN_OBJECT, mustBe, refuserFor, validOptions } from '../../arguments.js'
import { A_DEFINITION, assertArgument } from '../arguments.js'
import { outlineOf } from '../outline.js'
import { selectorOf } from '../shapes.js'
import { describersOf } from './locate.js'
import { modeAt, parsingGoal } from './parsed-value.js'
import { A_PATH, keysIn, passesRefinement, REFINING } from './refine.js'

/** Says that a value has a problem. Text alone is short for `{ message }`. */
export type ReportProblem = (
  problem:
    | string
    | {
        /** The message of the issue, as it is. */
        readonly message: string
        /** The key, or keys, below the value at which the issue is put. */
        readonly path?: PropertyKey | readonly PropertyKey[] | undefined
        /** A name for the rule, by which a program can tell its issues. */
        readonly rule?: string | undefined
        /** Data for that program, such as the values for a translated message. */
        readonly params?: Readonly<Record<string, unknown>> | undefined
      },
) => void

/** A `report` that adds to `reports`, up to the limit of issues. */
export function reporterInto(reports: Report[], functionName: string): ReportProblem {
  const refuse = refuserFor(`${functionName}: report`)
  return (problem) => {
    const given = typeof problem === 'string' ? { message: problem } : problem
    if (!isKeyed(given)) refuse(mustBe('the problem', 'a string or an object', given))
    const fields = { message: A_STRING, path: A_PATH, rule: A_STRING, params: AN_OBJECT }
    const { message, path = [], rule, params } = validOptions(given, fields, refuse)
    if (message === undefined) refuse('give a message.')
    if (reports.length < MAX_ISSUES) push(reports, { path: keysIn(path), message, rule, params })
  }
}

/** A function to call with what `rules` returned. It warns, once, if they were written as a predicate, which fails nothing. */
export function predicateWarner(
  functionName: string,
  rules: (...args: never[]) => unknown,
): (returned: unknown, reports: readonly Report[], warn: (message: string) => void) => void {
  let mayWarn = rules.length === 1
  return (returned, reports, warn) => {
    if (!mayWarn || returned !== false || reports.length > 0) return
    mayWarn = false
    warn(
      `${functionName}: the rules returned false, but only report() fails a value; write (value, report) => { if (…) report('…') }.`,
    )
  }
}

/** Adds the keys of `from` that `needs` lists. */
function addNeeded(to: object, from: object, needs: PropertyKey[]): object {
  each(needs, (key) => hasOwn(from, key) && setKey(to, key, readAny(from, key)))
  return to
}

/** The behaviour of rules that also run when only the keys that they need have passed. */
function behaviourNeeding(needs: PropertyKey[]): Behaviour {
  const narrowed = new SafeWeakMap<Shape, Shape>()
  function neededPartOf(shape: Shape): Shape {
    const fields = filter(shape.fields, ({ key }) => !every(needs, (need) => need !== key))
    const known = narrowed.get(shape) ?? { ...shape, fields, exact: false, rest: keywords.get('unknown') }
    narrowed.set(shape, known)
    return known
  }
  return {
    ...RULING,
    *stepsOf(walk, goal, node) {
      const whole = parsingGoal(goal, node.of)
      if (yield whole) return passesRefinement(walk, goal, node, resultOf(whole)) && adoptResult(goal, whole)
      if (!walk.wantsMore(goal) || !isKeyed(goal.value)) return false
      const shapes = describersOf(node.of, goal.value, goal.scope.plan, modeAt(goal), false)
      if (find(shapes, ({ kind }: Node) => kind !== 'shape')) return false
      const needed = {}
      for (let index = 0; index < shapes.length; index++) {
        const part = parsingGoal(goal, neededPartOf(shapes[index] as Shape), false)
        if (!(yield part)) return false
        addNeeded(
          needed,
          resultOf(part) as object,
          map(neededPartOf(shapes[index] as Shape).fields, ({ key }) => key),
        )
      }
      passesRefinement(walk, goal, node, needed)
      return false
    },
  }
}

const RULING: Behaviour = /* @__PURE__ */ (() => ({ ...REFINING, print: (node) => `withRules(${print(node.of)})` }))()

type KeysIn<Value> = Value extends unknown ? keyof Value : never
type Needed<Value, Key> = Value extends object ? { [K in keyof Value as K extends Key ? K : never]: Value[K] } : Value

/**
 * A shape with rules that run as soon as the keys in `needs` pass, even if others fail, and get only those keys. So a
 * form can show all of its problems at once.
 */
export function withRules<const D extends Definition, const Key extends KeysIn<Parsed<D>>>(
  definition: Completing<D>,
  rules: (value: NoInfer<Needed<Parsed<D>, Key>>, report: ReportProblem) => unknown,
  options: { readonly needs: readonly Key[] },
): Built<'refine', D, never, AbsenceIn<D>>
/**
 * A definition with rules that word their own issues. They get the parsed value once the definition has passed, and
 * the value fails if they call `report`.
 *
 * @example
 * withRules('string', (name, report) => {
 *   if (name !== name.trim()) report('Remove the spaces around the name.')
 * })
 */
export function withRules<const D extends Definition>(
  definition: Completing<D>,
  rules: (value: Parsed<D>, report: ReportProblem) => unknown,
  options?: { readonly needs?: undefined },
): Built<'refine', D, never, AbsenceIn<D>>
export function withRules(
  definition: unknown,
  rules: (value: never, report: ReportProblem) => unknown,
  options: { readonly needs?: readonly PropertyKey[] | undefined } = {},
): unknown {
  assertArgument('withRules', 'definition', definition, A_DEFINITION)
  assertArgument('withRules', 'rules', rules, A_FUNCTION)
  const listed = validOptions(
    options,
    { needs: { expected: 'an array', test: isArray } },
    refuserFor('withRules'),
  ).needs
  // This refuses what is no shape, and a key that it lacks.
  if (listed) selectorOf(outlineOf(definition, 'withRules'), listed, 'withRules')
  const needs = listed && map(listed, (key) => (typeof key === 'number' ? `${key}` : key))
  const warnOfPredicate = predicateWarner('withRules', rules)
  const action: Refinement = {
    builder: 'refine',
    judge(value, { protection, warn }) {
      const reports: Report[] = []
      const given = needs && isKeyed(value) ? addNeeded({}, value, needs) : value
      const returned = rules(given as never, reporterInto(reports, 'withRules'))
      warnOfPredicate(returned, reports, warn)
      if (!isThenable(returned)) return reports.length > 0 ? reports : undefined
      refusePromise(returned, 'withRules', protection)
      return [{ path: [], message: undefined, rule: undefined, params: undefined }]
    },
    hasCustomMessage: true,
    jsonSchema: undefined,
  }
  const behaviour = needs ? behaviourNeeding(needs) : RULING
  return compose('refine', definition, ({ read }) => ({
    kind: 'effect',
    of: read(definition),
    action,
    output: undefined,
    behaviour,
  }))
}
