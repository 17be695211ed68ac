import type { Protection } from '../base/protection.js'
import type { Node } from '../definition/tree/node.js'
import type { Plan } from '../plan/link.js'
import type { UnknownKeys } from './results.js'
import type { Goal, Steps, Walk } from './walk/goal.js'

/** How text is converted. It is handed in, so that only `parserOf` holds that code. */
export interface Coercion {
  /** Whether it is that of `coerce: 'form'`. */
  isForm: boolean
  /** Whether a value that is there counts as absent. */
  isBlank(plan: Plan, node: Node, value: unknown): boolean
  /** Whether a required key that is absent, or was blank, is parsed as `undefined` instead of being missing. */
  fills(plan: Plan, node: Node, wasBlank: boolean): boolean
  /** The literals that a value could stand for as a tag. */
  tagsIn(tag: unknown, protection: Protection): unknown[]
  /** The key that the item at this position had in the input. */
  keyOfItem(list: unknown[], position: number): PropertyKey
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

/**
 * How a value is parsed at one point. It is all that a parser adds to the careful walk, so a check, which has no mode,
 * holds no code that builds a result. Each mode exists once, since the walk remembers results and the closures are made
 * for each mode apart.
 */
export interface Mode extends ModeState {
  /** Whether a result is wanted. If not, nothing needs keeping. */
  builds: boolean
  /** The mode that differs from this one in these respects. */
  with(changes: Partial<ModeState>): Mode
  /** The mode in which dropped keys are counted, if any can be dropped and the result matters. */
  counting(): Mode | undefined
  /** How the parts of the value are parsed. */
  ofParts(): Mode
  /** How the keys of a record, and the results of a transform, are parsed. */
  withoutCoercion(): Mode
  /** Steps in place of a check's, where parsing needs others. */
  stepsOf(walk: Walk, goal: Goal, node: Node): Steps | undefined
  /** Whether a goal is known to pass without being walked. */
  passesQuickly(walk: Walk, goal: Goal): boolean
  /** Sets `parsed` on a goal that has passed. */
  complete(walk: Walk, goal: Goal): void
  /** Whether a union fails although `winner` has passed, since another member met a limit and data would be lost. */
  refusesWinner(walk: Walk, goal: Goal, winner: Goal): boolean
  /** Whether a goal takes the result of an earlier one for the same object; `undefined` if it has to be walked. */
  reuses(walk: Walk, goal: Goal, earlier: Goal): boolean | undefined
  /** Hears which member of a union gave the result; or, with `null`, that a fallback did. */
  noteChoice(walk: Walk, node: Node, value: unknown, member: Node | null): void
}
