import { each, every, filter, keys, push, Table } from '../base/intrinsics.js'
import { type Goal, layerGoal, partGoal, type Steps, type Walk } from '../explain/goal.js'
import { unknownKey } from '../explain/issues.js'
import type { Intersection } from '../tree/node.js'
import { unwrap } from '../tree/survey.js'
import { adoptResult, keyOf } from './assemble.js'
import { DEFAULT_SETTINGS, type Mode, modeOf } from './careful.js'

// Refusing unknown keys under an intersection, where those of one member may be another's.

/** The goals that took one value apart, below the layers of `goals`. One that was recalled counts once. */
function containersAmong(goals: Goal[]): Goal[] {
  const containers: Goal[] = []
  const seen = new Table<unknown, true>()
  for (let index = 0; index < goals.length; index++) {
    const goal = goals[index]
    const subgoals = goal.subgoals as Goal[]
    const { kind } = unwrap(goal.node)
    if (seen.has(subgoals)) continue
    seen.set(subgoals, true)
    if (subgoals.length > 0 && subgoals[0].isLayer) each(subgoals, (layer) => push(goals, layer))
    else if (kind === 'shape' || kind === 'list' || kind === 'collection') push(containers, goal)
  }
  return containers
}

/** Reports, at every depth, the keys that nothing below a passed goal has asked for. Returns whether there are none. */
function knowsAllKeys(walk: Walk, whole: Goal): boolean {
  let ok = true
  const visited = new Table<unknown, true>()
  /** For each place in the value, the goals about it. */
  const places = [[whole]]
  for (let next = 0; next < places.length; next++) {
    const containers = containersAmong(places[next])
    if (every(containers, ({ subgoals }) => visited.has(subgoals))) continue
    const parts = new Table<PropertyKey, Goal[]>()
    each(containers, ({ subgoals }) => {
      visited.set(subgoals, true)
      each(subgoals as Goal[], (part) => {
        const key = keyOf(part)
        if (!parts.has(key)) parts.set(key, places[push(places, []) - 1])
        push(parts.get(key) as Goal[], part)
      })
    })
    const shape = filter(containers, ({ node }) => unwrap(node).kind === 'shape')[0]
    if (!shape) continue
    const holder = { ...shape, loud: whole.loud, subgoals: undefined }
    each(keys(shape.value as object), (key) => {
      if (!parts.has(key)) ok = walk.report(partGoal(walk, holder, unwrap(shape.node), key), unknownKey)
    })
  }
  return ok
}

export function* refusingIntersectionSteps(walk: Walk, goal: Goal, node: Intersection, mode: Mode): Steps {
  const lenient = modeOf({ ...DEFAULT_SETTINGS, coercion: mode.coercion }, false, mode.isSettled)
  const attempt = layerGoal(goal, node, goal.loud, lenient)
  return (yield attempt) && knowsAllKeys(walk, attempt) && adoptResult(goal, attempt)
}
