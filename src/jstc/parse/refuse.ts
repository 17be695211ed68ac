import { each, filter, isArray, keys, push, Table } from '../base/intrinsics.js'
import { isObject } from '../builtins/brands.js'
import { type Goal, layerGoal, partGoal, type Steps, type Walk } from '../explain/goal.js'
import { unknownKey } from '../explain/issues.js'
import type { Intersection } from '../tree/node.js'
import { unwrap } from '../tree/survey.js'
import { adoptResult, keyOf } from './assemble.js'
import { DEFAULT_SETTINGS, type Mode, modeOf } from './careful.js'

/** Reports, at every depth, the keys that no member of an intersection knows. Returns whether there are none. */
function knowsAllKeys(walk: Walk, whole: Goal): boolean {
  let ok = true
  const seen = new Table<unknown, true>()
  // Each entry holds the goals of one place in the value.
  const places = [[whole]]
  for (let next = 0; next < places.length; next++) {
    const goals = places[next]
    const parts = new Table<PropertyKey, Goal[]>()
    let shape: Goal | undefined
    let isNew = false
    for (let index = 0; index < goals.length; index++) {
      const goal = goals[index]
      const { kind } = unwrap(goal.node)
      const subgoals = goal.subgoals as Goal[]
      if (subgoals.length > 0 && subgoals[0].isLayer) each(subgoals, (layer) => push(goals, layer))
      else if (kind === 'shape' || kind === 'list' || kind === 'collection') {
        if (kind === 'shape') shape = goal
        isNew ||= !seen.has(subgoals)
        seen.set(subgoals, true)
        each(subgoals, (part) =>
          push(parts.get(keyOf(part)) ?? (parts.set(keyOf(part), []).get(keyOf(part)) as Goal[]), part),
        )
      }
    }
    if (!isNew) continue
    parts.forEach((group) => {
      push(
        places,
        filter(group, ({ value }) => isObject(value)),
      )
    })
    if (!shape || isArray(shape.value)) continue
    const holder = { ...shape, loud: whole.loud, subgoals: undefined }
    each(keys(shape.value as object), (key) => {
      if (!parts.has(key)) ok = walk.report(partGoal(walk, holder, unwrap(holder.node), key), unknownKey)
    })
  }
  return ok
}

/** Where unknown keys are refused, those of one member may be another's. */
export function* refusingIntersectionSteps(walk: Walk, goal: Goal, node: Intersection, mode: Mode): Steps {
  const lenient = modeOf({ ...DEFAULT_SETTINGS, coercion: mode.coercion }, false, mode.isSettled)
  const attempt = layerGoal(goal, node, goal.loud, lenient)
  return (yield attempt) && knowsAllKeys(walk, attempt) && adoptResult(goal, attempt)
}
