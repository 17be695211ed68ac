import type { Issue } from '../../base/errors.js'
import { each, every, filter, push } from '../../base/intrinsics.js'
import { isObject } from '../../definition/builtins/brands.js'
import type { Intersection } from '../../definition/tree/node.js'
import { customMessageOf, unwrap } from '../../definition/tree/survey.js'
import type { Mode } from '../mode.js'
import { type Goal, layerGoal, type Steps, type Walk } from './goal.js'

/** Drops each issue from position `end` on that says what one of those between `from` and `end` has said. */
function dropRepeats(issues: Issue[], from: number, end: number): void {
  const isNew = ({ path, message }: Issue): boolean =>
    every(
      issues,
      (earlier, index) =>
        index < from ||
        index >= end ||
        earlier.message !== message ||
        earlier.path.length !== path.length ||
        !every(path, (key, at) => key === earlier.path[at]),
    )
  const kept = filter(issues, (found, index) => index < end || isNew(found))
  issues.length = 0
  each(kept, (found) => push(issues, found))
}

/** The careful walk of an intersection. If every member passes under `parsing`, `conclude` has the last word. */
export function* intersectionSteps(
  walk: Walk,
  goal: Goal,
  { members }: Intersection,
  mode: Mode | undefined,
  conclude: (members: Goal[]) => boolean,
): Steps {
  const { issues } = walk
  const from = issues.length
  const passed: Goal[] = []
  let ok = true
  for (let index = 0; index < members.length && (ok || walk.wantsMore(goal)); index++) {
    const member = members[index]
    // An object may have separate problems under each member. A primitive gets one issue, and those that a user worded.
    if (!ok && !isObject(goal.value) && customMessageOf(member) === undefined && unwrap(member).kind !== 'effect')
      continue
    const end = issues.length
    const layer = layerGoal(goal, member, goal.reports, mode)
    if (yield layer) push(passed, layer)
    else ok = false
    if (end > from) dropRepeats(issues, from, end)
  }
  return ok && conclude(passed)
}
