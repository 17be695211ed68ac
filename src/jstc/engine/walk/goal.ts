import type { Issue } from '../../base/errors.js'
import { push } from '../../base/intrinsics.js'
import type { NodeMessage } from '../../definition/tree/effects.js'
import type { Node } from '../../definition/tree/node.js'
import type { Plan } from '../../plan/link.js'
import type { FastRun } from '../fast-run.js'
import type { Trace } from '../merge/trace.js'
import type { Mode } from '../mode.js'

// What the driver in `walk.ts` and the rules in `steps.ts` say to each other.

/** The last key of a path in the checked value, linked to the path before it. */
export interface PathLink {
  key: PropertyKey
  parent: PathLink | undefined
  depth: number
}

/** The plan that a goal's node belongs to. A nested parser or `Type` opens a scope of its own. */
export interface Scope {
  plan: Plan
  /** The goal that went into this plan, unless it is the outermost. */
  entry: Goal | undefined
  /** How many plans lie around it. */
  nesting: number
  /** Whether what users' code throws propagates: it does only if every one of those plans trusts it. */
  rethrows: boolean
  /** How often a fast tier has failed on the way here. */
  misses: number
}

/** Whether parsing the same object again would give another result. */
export type Variation = typeof NEVER_VARIES | typeof MAY_VARY | typeof VARIES
export const NEVER_VARIES = 0
/** A transform or another library's schema ran, or a default was copied. */
export const MAY_VARY = 1
/** A function made a default. */
export const VARIES = 2

/** A question for the driver: does `value` match `node`? */
export interface Goal {
  node: Node
  value: unknown
  path: PathLink | undefined
  scope: Scope
  /** Whether a failure is to be explained. A quiet goal only wants the answer. */
  reports: boolean
  /** The message of an annotation around the node. */
  message: NodeMessage | undefined
  /** Set where the value is parsed, not only checked. */
  mode: Mode | undefined
  /** While a result is built: the goals for the parts of the value. */
  parts: Goal[] | undefined
  /** Once parsed: the result, unless that is `value` itself, and how many unknown keys it lacks. */
  parsed: { value: unknown; dropped: number } | undefined
  variation: Variation
  /** Once failed: whether it met a limit, so that the value may well be right. */
  metLimit: boolean
}

/** A parser's walk as a whole. */
export interface Parse {
  /** Set if it looked only for issues, and passed something after a limit. Only the result shows whether that lost data. */
  needsResult: boolean
}

/** The driver, as the rules see it. */
export interface Walk {
  /** The goal whose value is being read or tested, and which is to blame if that throws. */
  current: Goal
  /** An exception or excess of depth met while quiet, which explains a failed union better than its members do. */
  fault: Issue | undefined
  /** The issues so far; none are kept if the walk is quiet. */
  issues: Issue[]
  /** Unset in a check, even where that parses for the sake of a user's function. */
  parse: Parse | undefined
  /** The open goals that parse a shared object again. */
  repeats: Goal[]
  /** The goals begun inside repeats. Each counts for more the more repeats lie around it, since that is how they multiply. */
  repeatCost: number
  /** The goals begun outside any repeat. */
  partsMet: number
  /** What a parser keeps for the length of the walk: its `Trace`, and the run of the closures that it asks. */
  trace: Trace | undefined
  fastRun: FastRun | 'gaveUp' | undefined
  /** Records a finished issue if the goal reports. Always `false`. */
  add(goal: Goal, found: Issue): false
  /** Makes, words and records an issue if the goal reports. Always `false`. */
  report(goal: Goal, create: (path: PropertyKey[]) => Issue): false
  /** As `report`, for what is kept as the `fault` if the goal is quiet. */
  reportFault(goal: Goal, create: (path: PropertyKey[]) => Issue): false
  /** As `reportFault`, for a limit that the goal has met. */
  reportLimit(goal: Goal, create: (path: PropertyKey[]) => Issue): false
  /** Whether the goal's value may be entered. Reports it if it lies too deep. */
  mayEnter(goal: Goal): boolean
  /** Whether to go on looking for issues after a part of this goal has failed. */
  wantsMore(goal: Goal): boolean
}

/** The rule of one node at work: it yields goals, gets their answers, and returns its own. */
export type Steps = Generator<Goal, boolean, boolean>

export const outermostScope = (plan: Plan): Scope => ({
  plan,
  entry: undefined,
  nesting: 0,
  rethrows: plan.protection.trusting,
  misses: 0,
})

export const pathBelow = (parent: PathLink | undefined, key: PropertyKey): PathLink => ({
  key,
  parent,
  depth: (parent?.depth ?? 0) + 1,
})

/** The path that these keys lead to from `start`. */
export function pathThrough(keys: readonly PropertyKey[], start?: PathLink): PathLink | undefined {
  let path = start
  for (let index = 0; index < keys.length; index++) path = pathBelow(path, keys[index])
  return path
}

/** How deep a goal lies in the value that its own plan was given. */
export const depthOf = ({ path, scope }: Goal): number => (path?.depth ?? 0) - (scope.entry?.path?.depth ?? 0)

export const goalOf = (
  scope: Scope,
  node: Node,
  value: unknown,
  path: PathLink | undefined,
  reports: boolean,
  mode: Mode | undefined,
): Goal => ({
  node,
  value,
  path,
  scope,
  reports,
  message: undefined,
  mode,
  parts: undefined,
  parsed: undefined,
  variation: NEVER_VARIES,
  metLimit: false,
})

/** The goal for the same value under another node. */
export function layerGoal(goal: Goal, node: Node, reports = goal.reports, mode = goal.mode): Goal {
  const layer = goalOf(goal.scope, node, goal.value, goal.path, reports, mode)
  layer.message = goal.message
  return layer
}

/** The goal for the part at `key`. It is to blame from now on, so its `value` is read afterwards. */
export function partGoal(walk: Walk, goal: Goal, node: Node, key: PropertyKey): Goal {
  const part = goalOf(goal.scope, node, undefined, pathBelow(goal.path, key), goal.reports, goal.mode?.ofParts())
  if (goal.mode?.builds) {
    goal.parts ??= []
    push(goal.parts, part)
  }
  walk.current = part
  return part
}

export const resultOf = ({ parsed, value }: Goal): unknown => (parsed ? parsed.value : value)
export const droppedBy = ({ parsed }: Goal): number => (parsed ? parsed.dropped : 0)

/** Gives a goal the result of the one that decided it. Always `true`. */
export function adoptResult(goal: Goal, decider: Goal): true {
  goal.parsed = { value: resultOf(decider), dropped: droppedBy(decider) }
  return true
}
