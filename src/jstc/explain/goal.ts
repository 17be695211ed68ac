import type { Issue } from '../base/errors.js'
import { push } from '../base/intrinsics.js'
import type { Plan } from '../definition/link.js'
import type { Wording } from '../tree/effects.js'
import type { Node } from '../tree/node.js'

// What the driver in `walk.ts` and the rules in `steps.ts` say to each other.

/** A place in the checked value, linked to the place that holds it. */
export interface Place {
  key: PropertyKey
  parent: Place | undefined
  depth: number
}

/** A question for the driver: does `value` match `node`? Unless `loud`, only the answer is wanted. */
export interface Goal {
  node: Node
  value: unknown
  place: Place | undefined
  loud: boolean
  /** Whether the goal that led to it is about the same place. */
  isLayer: boolean
  /** The message of an annotation around the node. */
  wording: Wording | undefined
  /** Set where a result is wanted too. */
  parsing: Parsing | undefined
  /** While a result is built: the goals that this one has led to. */
  subgoals: Goal[] | undefined
  /** Once parsed: the result, unless that is `value` itself, and how many unknown keys it lacks. */
  parsed: { value: unknown; dropped: number } | undefined
}

/** What a parser adds to the walk. A check has none, so it holds no code that builds a result. */
export interface Parsing {
  /** Steps in place of a check's, where parsing needs others. */
  stepsOf(walk: Walk, goal: Goal, node: Node): Steps | undefined
  /** Sets `parsed` on a goal that has passed. */
  complete(walk: Walk, goal: Goal): void
  /** Whether a value that is there counts as absent. */
  isBlank(plan: Plan, node: Node, value: unknown): boolean
  refusesUnknownKeys: boolean
  /** Whether only issues are wanted, so that nothing needs keeping. */
  isDry: boolean
  /** How the parts of the value are parsed. */
  ofParts: Parsing
}

/** The driver, as the rules see it. */
export interface Walk {
  plan: Plan
  /** The goal whose value is being read or tested, and which is to blame if that throws. */
  current: Goal
  /** An exception or excess of depth met while quiet, which explains a failed union better than its members do. */
  fault: Issue | undefined
  /** The issues so far; none are kept if the walk is quiet. */
  issues: Issue[]
  /** Records a finished issue if the goal is loud. Always `false`. */
  add(goal: Goal, found: Issue): false
  /** Makes, words and records an issue if the goal is loud. Always `false`. */
  report(goal: Goal, create: (path: PropertyKey[]) => Issue): false
  /** As `report`, for what is kept as the `fault` if the goal is quiet. */
  reportFault(goal: Goal, create: (path: PropertyKey[]) => Issue): false
  /** Whether the goal's value may be entered. Reports it if it lies too deep. */
  mayEnter(goal: Goal): boolean
  /** Whether to go on looking for issues after a part of this goal has failed. */
  wantsMore(goal: Goal): boolean
}

/** The rule of one node at work: it yields goals, gets their answers, and returns its own. */
export type Steps = Generator<Goal, boolean, boolean>

export const goalOf = (
  node: Node,
  value: unknown,
  place: Place | undefined,
  loud: boolean,
  parsing: Parsing | undefined,
): Goal => ({
  node,
  value,
  place,
  loud,
  isLayer: false,
  wording: undefined,
  parsing,
  subgoals: parsing?.isDry === false ? [] : undefined,
  parsed: undefined,
})

function recorded(parent: Goal, goal: Goal): Goal {
  if (parent.subgoals) push(parent.subgoals, goal)
  return goal
}

/** The goal for the same value under another node. */
export function layerGoal(goal: Goal, node: Node, loud = goal.loud, parsing = goal.parsing): Goal {
  const layer = goalOf(node, goal.value, goal.place, loud, parsing)
  layer.isLayer = true
  layer.wording = goal.wording
  return recorded(goal, layer)
}

/** The goal for the part at `key`. It is to blame from now on, so its `value` is read afterwards. */
export function partGoal(walk: Walk, goal: Goal, node: Node, key: PropertyKey): Goal {
  const place = { key, parent: goal.place, depth: (goal.place?.depth ?? 0) + 1 }
  walk.current = goalOf(node, undefined, place, goal.loud, goal.parsing?.ofParts)
  return recorded(goal, walk.current)
}
