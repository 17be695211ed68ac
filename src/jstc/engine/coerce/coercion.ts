import { readingsOf } from '../../../common/from-text.js'
import { isArray } from '../../base/intrinsics.js'
import { isObject } from '../../definition/builtins/brands.js'
import { isIsoInstant } from '../../definition/builtins/formats.js'
import type { Node } from '../../definition/tree/node.js'
import { issue } from '../../plan/issues/issues.js'
import type { Coercion, Mode } from '../mode.js'
import { adoptResult, type Goal, layerGoal, type Steps, type Walk } from '../walk/goal.js'
import { traceOf } from '../walk/parse/careful.js'
import { walkCarefully } from '../walk/walk.js'
import { CLASH } from './form-names.js'
import { keyOfItem } from './lists.js'
import { needsOf } from './needs.js'
import { readingsOfObject } from './objects.js'

// What the option `coerce` does. It never changes a definition. At each place in the input it lists the *readings* of
// the value, such as `80` and `'80'` for the text `80`, and the tiers parse them in turn. The first that passes gives
// the result. If none does, the issues are those of the first, which is the likeliest.

/** Tries the readings of a goal's value in the careful walk. For `'integer(1..)'`, `'0'` fails as the number 0. */
function* readingSteps(walk: Walk, goal: Goal, mode: Mode): Steps {
  const { node, value, scope } = goal
  if (value === CLASH) return walk.report(goal, (path) => issue('invalid_type', path, 'a value or its parts', 'both'))
  const settled = mode.with({ isSettled: true })
  const attempt = (target: Node, reading: unknown, reports: boolean): Goal => ({
    ...layerGoal(goal, target, reports, settled),
    value: reading,
  })
  const adopt = (decider: Goal): true => {
    if (mode.isTraced && decider.value !== value) traceOf(walk).note('readings', node, value, decider.value)
    return adoptResult(goal, decider)
  }
  let readings = COERCION.readingsOf(scope.plan, node, value, mode.unknownKeys) ?? [value]
  const firstChoice = readings.length > 1 && COERCION.firstChoiceOf(node)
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
  const likeliest = attempt(node, readings[0], goal.reports)
  return (yield likeliest) && adopt(likeliest)
}

export const COERCION: Coercion = {
  stepsOf: readingSteps,
  keyOfItem,
  firstChoiceOf: (node) => needsOf(node).firstChoice,
  tagsIn: (text) => readingsOf(text, { domains: new Set([undefined]), literals: [] }, isIsoInstant),

  readingsOf(plan, node, value, unknownKeys) {
    if (value === undefined || value === null || isArray(value)) return undefined
    if (value === CLASH) return []
    const needs = needsOf(node)
    if (isObject(value)) return readingsOfObject(plan, node, needs, value, unknownKeys)
    if (needs.needsList) return [[value]]
    const asItself = typeof value === 'string' ? readingsOf(value, needs, isIsoInstant) : undefined
    return needs.takesList ? [...(asItself ?? [value]), [value]] : asItself
  },

  isBlank(plan, node, value) {
    if (value !== '') return false
    const needs = needsOf(node)
    needs.takesEmptyText ??= walkCarefully(plan, node, '')
    return !needs.takesEmptyText
  },
}
