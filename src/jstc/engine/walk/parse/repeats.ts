import { push } from '../../../base/intrinsics.js'
import { tooShared } from '../../../plan/issues/issues.js'
import { type Goal, NEVER_VARIES, VARIES, type Walk } from '../goal.js'
import { isSamePath } from '../paths.js'

/**
 * How many parts of shared objects may be parsed again for results of their own: this many, and more for each part of
 * the input.
 */
const SPARE_REPEATS = 4_000_000
const REPEATS_PER_PART = 100

/**
 * Decides whether a goal may take the result that `earlier` has for the same object. Each path gets a result of its own
 * where that could differ, as it does from the fast tiers: then this gives `undefined`, and the goal is walked.
 */
export function reuses(walk: Walk, goal: Goal, earlier: Goal): boolean | undefined {
  const { repeats } = walk
  if ((earlier.variation === NEVER_VARIES && repeats.length === 0) || isSamePath(earlier.path, goal.path)) return true
  if (walk.repeatCost >= SPARE_REPEATS + REPEATS_PER_PART * walk.partsMet) {
    return earlier.variation !== VARIES || walk.reportLimit(goal, (path) => tooShared(goal.value, path))
  }
  push(repeats, goal)
  return undefined
}
