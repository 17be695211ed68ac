import { digitsIn, MAX_BIGINT_DIGITS, readingsOf, type Wanted } from '../../../common/from-text.js'
import type { Issue } from '../../base/errors.js'
import { isArray } from '../../base/intrinsics.js'
import { isObject } from '../../definition/builtins/brands.js'
import { isIsoInstant } from '../../definition/builtins/formats.js'
import type { Node } from '../../definition/tree/node.js'
import { issue, mismatch } from '../../plan/issues/issues.js'
import type { Plan } from '../../plan/link.js'
import type { Coercion, Mode } from '../mode.js'
import type { UnknownKeys } from '../results.js'
import { adoptResult, type Goal, layerGoal, type Steps, type Walk } from '../walk/goal.js'
import { traceOf } from '../walk/parse/careful.js'
import { isBlank } from './blanks.js'
import { isUntouchedFile } from './entries.js'
import { CLASH, UNNUMBERED } from './form-names.js'
import { keyOfItem, withoutItems } from './lists.js'
import { needsOf } from './needs.js'
import { readingsOfObject } from './objects.js'

// What the option `coerce` does. It never changes a definition. At each place in the input it lists the *readings* of
// the value, such as `80` and `'80'` for the text `80`, and the tiers parse them in turn. The first that passes gives
// the result. If none does, the issues are those of the first, which is the likeliest.

/** A tag may be any literal, and a literal number is matched exactly. */
const ANY_TAG: Wanted = { domains: /* @__PURE__ */ new Set([undefined]), literals: [], isWhole: true }

function pastBigIntLimit(node: Node, text: string, path: PropertyKey[]): Issue {
  const found = mismatch(node, text, path)
  return { ...found, message: `${found.message} of more than ${MAX_BIGINT_DIGITS} digits` }
}

/** Tries the readings of a goal's value in the careful walk. For `'integer(1..)'`, `'0'` fails as the number 0. */
function* readingSteps(walk: Walk, goal: Goal, mode: Mode): Steps {
  const { node, value, scope } = goal
  if (value === CLASH) return walk.report(goal, (path) => issue('invalid_type', path, 'a value or its parts', 'both'))
  if (value === UNNUMBERED)
    return walk.report(goal, (path) => issue('invalid_type', path, 'an index for each row', '[]'))
  const coercion = mode.coercion as Coercion
  const settled = mode.with({ isSettled: true })
  const attempt = (target: Node, reading: unknown, reports: boolean): Goal => ({
    ...layerGoal(goal, target, reports, settled),
    value: reading,
  })
  const adopt = (decider: Goal): true => {
    if (mode.isTraced && decider.value !== value) traceOf(walk).note('readings', node, value, decider.value)
    return adoptResult(goal, decider)
  }
  let readings = coercion.readingsOf(scope.plan, node, value, mode.unknownKeys) ?? [value]
  const firstChoice = readings.length > 1 && coercion.firstChoiceOf(node)
  for (let index = 0; firstChoice && index < readings.length; index++) {
    if (!(yield attempt(firstChoice, readings[index], false))) continue
    readings = [readings[index], ...readings]
    break
  }
  for (let index = 0; readings.length > 1 && index < readings.length; index++) {
    const quiet = attempt(node, readings[index], false)
    if (yield quiet) return adopt(quiet)
  }
  if (readings.length > 1 && !goal.reports) return false
  const isPastLimit =
    typeof value === 'string' && needsOf(node).domains.has('bigint') && digitsIn(value) > MAX_BIGINT_DIGITS
  if (isPastLimit && !needsOf(node).domains.has('string') && !(yield attempt(node, value, false))) {
    return walk.report(goal, (path) => pastBigIntLimit(node, value, path))
  }
  const likeliest = attempt(node, readings[0], goal.reports)
  return (yield likeliest) && adopt(likeliest)
}

/** Lists the readings that any coercion has for a value. See `Coercion.readingsOf`. */
export function readingsOfValue(
  plan: Plan,
  node: Node,
  value: unknown,
  unknownKeys: UnknownKeys,
  isForm = false,
): unknown[] | undefined {
  if (value === undefined || value === null) return undefined
  if (value === CLASH || value === UNNUMBERED) return []
  const needs = needsOf(node)
  if (isArray(value)) {
    const chosen = needs.mayTakeFile ? withoutItems(value, isUntouchedFile) : value
    if (chosen === value) return undefined
    // A tuple's positions have a meaning, so there an untouched input stays, as an item that is absent.
    if (needs.lists.some(({ items }) => items.length > 0)) return undefined
    return chosen.length === 1 && !needs.takesList ? [chosen[0]] : [chosen]
  }
  if (isObject(value)) return readingsOfObject(plan, node, needs, value, unknownKeys, isForm)
  if (needs.needsList) return [[value]]
  const asItself = typeof value === 'string' ? readingsOf(value, needs, isIsoInstant) : undefined
  return needs.takesList ? [...(asItself ?? [value]), [value]] : asItself
}

/** Coercion for `coerce: true`. */
export const COERCION: Coercion = {
  isForm: false,
  stepsOf: readingSteps,
  keyOfItem,
  isBlank,
  fills: () => false,
  firstChoiceOf: (node) => needsOf(node).firstChoice,
  tagsIn: (tag) => (typeof tag === 'string' ? readingsOf(tag, ANY_TAG, isIsoInstant) : []),
  readingsOf: readingsOfValue,
}
