import type { Node } from '../definition/tree/node.js'
import type { Plan } from '../plan/link.js'
import type { UnknownKeys } from './results.js'
import type { Coercing, Goal, Parsing, Steps, Walk } from './walk/goal.js'

/** How text is converted. It is handed in, so that only `parserOf` holds that code. */
export interface Coercion extends Coercing {
  /** What a value could stand for under a node, likeliest first; `undefined` if only for itself. */
  readingsOf(plan: Plan, node: Node, value: unknown, unknownKeys: UnknownKeys): unknown[] | undefined
  /** If a node accepts anything in the end: what it tries before that. A reading that passes this goes first. */
  firstChoiceOf(node: Node): Node | undefined
  /** Tries the readings in turn. */
  stepsOf(walk: Walk, goal: Goal, mode: Mode): Steps
}

/** How the careful walk uses the closures while it looks for issues, which spares it most of a large value. */
export interface Shortcuts {
  /** Gets the result that a user's function or a merge needs. */
  stepsOf(walk: Walk, goal: Goal, mode: Mode): Steps
  /** Whether the closures pass a goal. */
  passes(walk: Walk, goal: Goal, mode: Mode): boolean
}

/** A parser's options, each with the code that only it needs. */
export interface ParseSettings {
  unknownKeys: UnknownKeys
  coercion: Coercion | undefined
  shortcuts: Shortcuts | undefined
}

/** The options, and where parsing stands. */
export interface ModeState extends ParseSettings {
  /** What the careful walk is after: only issues, a result that the closures may give, or one of its own. */
  wants: 'issues' | 'quickResult' | 'result'
  /** Whether members of a union are competing, so that dropped keys have to be counted. */
  countsDrops: boolean
  /** Whether an intersection around this place needs a `Trace`. */
  isTraced: boolean
  /** Whether coercion has chosen a reading for the value at this place. */
  isSettled: boolean
}

/** Each mode exists once, since the walk remembers results and the closures are made for each mode apart. */
export interface Mode extends ModeState, Omit<Parsing, 'coercion'> {
  /** The mode that differs from this one in these respects. */
  with(changes: Partial<ModeState>): Mode
}
