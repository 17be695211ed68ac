import { buildingModeOf, modeOf } from '../build/careful.js'
import type { Mode } from '../build/mode.js'
import { FAILED } from '../build/results.js'
import type { Test } from '../check/closure-parts.js'
import type { FastBehaviour } from '../check/closures.js'
import type { Convert } from '../convert/builder.js'
import { convertersOf } from '../convert/converters.js'
import { QUICK_SETTINGS } from '../convert/quick.js'
import type { Plan } from '../definition/link.js'
import { type Goal, layerGoal } from '../explain/goal.js'
import type { CarefulBehaviour } from '../explain/steps.js'
import type { ExportingBehaviour } from '../interop/json-schema.js'
import type { Effect, Node } from '../tree/node.js'
import type { VerifyingBehaviour } from '../type/tiered-type.js'

/** All that the layers of a check ask of an effect. */
export type Behaviour = Effect['behaviour'] & CarefulBehaviour & FastBehaviour & ExportingBehaviour & VerifyingBehaviour

// A user's function gets the parsed value, so below one even a check parses.

/** The fast check of an effect that calls such a function. */
export function parsingTestOf(plan: Plan, node: Effect): Test {
  // Made at the first use, since the closures of a check are still being built now.
  let convert: Convert | undefined
  return (value, levelsLeft, meter) => {
    convert ??= convertersOf(plan, modeOf(QUICK_SETTINGS)).of(node)
    return convert(value, levelsLeft, meter) !== FAILED
  }
}

/** The mode of a goal, or the default one if it is only checked. */
export const modeAt = ({ parsing }: Goal): Mode => (parsing as Mode | undefined) ?? modeOf(QUICK_SETTINGS, false)

/** The goal that parses the same value by `node`. */
export const parsingGoal = (goal: Goal, node: Node, reports = goal.reports): Goal =>
  layerGoal(goal, node, reports, buildingModeOf(modeAt(goal)))
