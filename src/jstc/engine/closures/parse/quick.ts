import { isObject } from '../../../definition/builtins/brands.js'
import { GIVE_UP, newFastRun } from '../../fast-run.js'
import type { Mode, ParseSettings, Shortcuts } from '../../mode.js'
import { FAILED } from '../../results.js'
import { adoptResult, depthOf, type Goal, layerGoal, type Steps, type Walk } from '../../walk/goal.js'
import { traceOf } from '../../walk/parse/careful.js'
import { convertersOf } from './converters.js'

// How the careful walk hands the good parts of a failed value back to the closures, so that one bad row among many costs
// little more than parsing them all.

/** How often the closures may fail on the way to one fault. Each time, they go over all that lies before it. */
const MAX_MISSES = 2

/** What the closures make of a goal: a result, `FAILED`, or `GIVE_UP`. Once they have given up, they are left alone. */
function askClosures(walk: Walk, goal: Goal, mode: Mode): unknown {
  const { plan, misses } = goal.scope
  if (!isObject(goal.value) || walk.fastRun === 'gaveUp' || misses >= MAX_MISSES || plan.needsMemo) return GIVE_UP
  const run = walk.fastRun ?? newFastRun()
  walk.fastRun = run
  run.dropped = 0
  run.trace = mode.isTraced ? traceOf(walk) : undefined
  try {
    const converters = convertersOf(plan, mode)
    const convert = mode.isSettled ? converters.of(goal.node) : converters.ofPart(goal.node)
    return convert(goal.value, plan.maxDepth - depthOf(goal), run)
  } catch {
    walk.fastRun = 'gaveUp'
    return GIVE_UP
  }
}

function noteMiss(goal: Goal): void {
  goal.scope = { ...goal.scope, misses: goal.scope.misses + 1 }
}

/**
 * Gets the result that a refinement, a transform or a merge needs, while the careful walk looks for issues. That walk
 * would take many times the time and memory to build a large one.
 */
function* quickSteps(walk: Walk, goal: Goal, mode: Mode): Steps {
  const result = askClosures(walk, goal, mode)
  if (result === FAILED) {
    const search = layerGoal(goal, goal.node, goal.reports, mode.with({ wants: 'issues' }))
    noteMiss(search)
    if (!(yield search)) return false
  } else if (result !== GIVE_UP) {
    goal.parsed = { value: result, dropped: 0 }
    return true
  }
  const built = layerGoal(goal, goal.node, goal.reports, mode.with({ wants: 'result' }))
  return (yield built) && adoptResult(goal, built)
}

export const SHORTCUTS: Shortcuts = {
  stepsOf: quickSteps,
  passes(walk, goal, mode) {
    const result = askClosures(walk, goal, mode)
    if (result === FAILED) noteMiss(goal)
    return result !== FAILED && result !== GIVE_UP
  },
}

/** The default options, for a program that holds the closures anyway. */
export const QUICK_SETTINGS: ParseSettings = { unknownKeys: 'strip', coercion: undefined, shortcuts: SHORTCUTS }
