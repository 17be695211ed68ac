import type { Effect, Node } from '../../../definition/tree/node.js'
import type { Test } from '../../../engine/closures/check/test.js'
import type { Convert } from '../../../engine/closures/parse/convert.js'
import { convertersOf } from '../../../engine/closures/parse/converters.js'
import { QUICK_SETTINGS } from '../../../engine/closures/parse/quick.js'
import type { Mode } from '../../../engine/mode.js'
import { FAILED } from '../../../engine/results.js'
import { type Goal, layerGoal } from '../../../engine/walk/goal.js'
import { buildingModeOf, modeOf } from '../../../engine/walk/parse/careful.js'
import type { Plan } from '../../../plan/link.js'

// A user's function gets the parsed value, so below one even a check parses.

/** The fast check of an effect that calls such a function. */
export function parsingTestOf(plan: Plan, node: Effect): Test {
  // Made at the first use, since the closures of a check are still being built now.
  let convert: Convert | undefined
  return (value, levelsLeft, run) => {
    convert ??= convertersOf(plan, modeOf(QUICK_SETTINGS)).of(node)
    return convert(value, levelsLeft, run) !== FAILED
  }
}

/** The mode of a goal, or the default one if it is only checked. */
export const modeAt = ({ mode }: Goal): Mode => mode ?? modeOf(QUICK_SETTINGS, false)

/** The goal that parses the same value by `node`. */
export const parsingGoal = (goal: Goal, node: Node, reports = goal.reports): Goal =>
  layerGoal(goal, node, reports, buildingModeOf(modeAt(goal)))
