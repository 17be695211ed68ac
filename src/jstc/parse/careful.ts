import type { Issue } from '../base/errors.js'
import { Table } from '../base/intrinsics.js'
import { isKeyed, isObject } from '../builtins/brands.js'
import type { Plan } from '../definition/link.js'
import { type Goal, goalOf, layerGoal, type Parsing, type Steps, type Walk } from '../explain/goal.js'
import { mismatch, reword } from '../explain/issues.js'
import { refuseLeaf } from '../explain/steps.js'
import { refuseUnion, soleTaker } from '../explain/union.js'
import { pursue } from '../explain/walk.js'
import type { ForeignCheck, Intersection, Leaf, Node, Union } from '../tree/node.js'
import { nestedPlanOf } from '../type/inside.js'
import type { Validation } from '../type/type.js'
import { type Assembly, adoptResult, assemble, droppedBy, resultOf } from './assemble.js'
import { candidatesOf, hasRivals, mayDropKeys } from './overlap.js'
import type { UnknownKeys } from './results.js'

// The careful walk as a parser. It runs a check's own steps wherever it can, so both find the same issues.

/** How text is converted. It is handed in, so that only `parserOf` holds that code. */
export interface Coercion {
  /** What a value could stand for under a node, likeliest first; `undefined` if only for itself. */
  readingsOf(node: Node, value: unknown): unknown[] | undefined
  /** Tries those readings in turn. */
  stepsOf(goal: Goal, node: Node, mode: Mode): Steps
  isBlank(plan: Plan, node: Node, value: unknown): boolean
  /** The member of a union that text singles out as its tag. */
  memberOf(node: Union, text: string): Node | undefined
}

/** A parser's options, each with the code that only it needs. */
export interface ParseSettings {
  unknownKeys: UnknownKeys
  coercion: Coercion | undefined
  /** Whether only issues are wanted. Then results are built only for the functions that need them. */
  isDry: boolean
  /** Set where unknown keys are refused. */
  intersectionSteps: ((walk: Walk, goal: Goal, node: Intersection, mode: Mode) => Steps) | undefined
}

export const DEFAULT_SETTINGS: ParseSettings = {
  unknownKeys: 'strip',
  coercion: undefined,
  isDry: false,
  intersectionSteps: undefined,
}

/** The options, and where the walk stands. The walk remembers results for each mode apart, so each exists once. */
export interface Mode extends Parsing, Assembly, ParseSettings {
  /** Whether a reading has been chosen for the value at this place. */
  isSettled: boolean
}

const modes = /* @__PURE__ */ new Table<string, Mode>()

export function modeOf(
  { unknownKeys, coercion, isDry, intersectionSteps }: ParseSettings,
  countsDrops = false,
  settles = false,
): Mode {
  const isSettled = settles && !!coercion
  const name = `${unknownKeys}${!coercion}${isDry}${countsDrops}${isSettled}`
  const known = modes.get(name)
  if (known) return known
  const mode = {
    unknownKeys,
    coercion,
    isDry,
    intersectionSteps,
    countsDrops,
    isSettled,
    coerces: !!coercion,
    refusesUnknownKeys: unknownKeys === 'refuse',
    isBlank: (plan, node, value) => !!coercion && coercion.isBlank(plan, node, value),
    stepsOf: (walk, goal, node) => parsingStepsOf(walk, goal, node, mode),
    complete: (walk, goal) => void (isDry || goal.parsed || assemble(goal, walk.plan.protection, mode)),
  } as Mode
  modes.set(name, mode)
  mode.ofParts = modeOf(mode, countsDrops)
  return mode
}

/** The mode in which a goal gives its result: its own if it has one that does, else the nearest. */
export function buildingModeOf({ parsing }: Goal): Mode {
  const mode = (parsing as Mode | undefined) ?? modeOf(DEFAULT_SETTINGS)
  return mode.isDry ? modeOf({ ...mode, isDry: false }, mode.countsDrops, mode.isSettled) : mode
}

/** The member of a union that the value's tag singles out. */
export function memberByTag({ protection }: Plan, node: Union, value: unknown, coercion?: Coercion): Node | undefined {
  if (node.tag === undefined || !isKeyed(value)) return undefined
  const tag = protection.read(value, node.tag)
  return node.tagged?.get(tag) ?? (typeof tag === 'string' ? coercion?.memberOf(node, tag) : undefined)
}

function* unionSteps(walk: Walk, goal: Goal, node: Union, mode: Mode): Steps {
  const candidates = candidatesOf(node)
  let tagged: Node | undefined
  let unreadable: [unknown] | undefined
  try {
    tagged = memberByTag(walk.plan, node, goal.value, mode.coercion)
  } catch (error) {
    // As in a check, a tag that cannot be read only matters if no other member passes.
    unreadable = [error]
  }
  if (tagged && node.tags && candidates.length > 0) {
    const attempt = layerGoal(goal, tagged, false)
    if (yield attempt) return adoptResult(goal, attempt)
  }
  const competing = isObject(goal.value) && hasRivals(node) ? modeOf(mode, true, mode.isSettled) : mode
  // A check never tries a member whose tag differs, so what that one would throw is no issue here either.
  const ruledOut = tagged || mode.coercion ? undefined : node.loneTagged
  let best: Goal | undefined
  for (let index = 0; index < candidates.length && (!best || droppedBy(best) > 0); index++) {
    if (candidates[index] === ruledOut || (best && !mayDropKeys(candidates[index]))) continue
    const attempt = layerGoal(goal, candidates[index], false, competing)
    if ((yield attempt) && (!best || droppedBy(attempt) < droppedBy(best))) best = attempt
  }
  if (best) return adoptResult(goal, best)
  if (unreadable) throw unreadable[0]
  const member = tagged ?? (goal.loud ? soleTaker(node, goal.value) : undefined)
  if (!member) return refuseUnion(walk, goal, node)
  const last = layerGoal(goal, member)
  return (yield last) && adoptResult(goal, last)
}

// biome-ignore lint/correctness/useYield: as steps, its result is remembered for a shared object
function* foreignSteps(walk: Walk, goal: Goal, leaf: Leaf, mode: Mode): Steps {
  const foreign = leaf.foreign as ForeignCheck
  const plan = nestedPlanOf(leaf)
  if (plan) {
    const issues = goal.loud ? [] : undefined
    const inner = goalOf(plan.root, goal.value, undefined, goal.loud, mode)
    if (!pursue(plan, inner, issues)) return refuseLeaf(walk, goal, leaf, issues)
    goal.parsed = { value: resultOf(inner), dropped: droppedBy(inner) }
    return true
  }
  const outcome = foreign.validate(goal.value)
  if (outcome.issues) return goal.loud && refuseLeaf(walk, goal, leaf, foreign.issuesOf(goal.value))
  goal.parsed = { value: outcome.value, dropped: 0 }
  return true
}

function parsingStepsOf(walk: Walk, goal: Goal, node: Node, mode: Mode): Steps | undefined {
  if (mode.coercion && !mode.isSettled) return mode.coercion.stepsOf(goal, node, mode)
  if (node.kind === 'union') return unionSteps(walk, goal, node, mode)
  if (node.kind === 'leaf' && node.foreign) return foreignSteps(walk, goal, node, mode)
  return node.kind === 'intersection' ? mode.intersectionSteps?.(walk, goal, node, mode) : undefined
}

/** The result for a value, or its issues. No depth overflows this, and shared objects are parsed once. */
export function parseCarefully(plan: Plan, node: Node, value: unknown, settings: ParseSettings): Validation<unknown> {
  const issues: Issue[] = []
  const goal = goalOf(node, value, undefined, true, modeOf(settings))
  if (pursue(plan, goal, issues)) return { ok: true, value: resultOf(goal) }
  return { ok: false, issues: issues.length > 0 ? issues : [reword(mismatch(node, value, []), plan)] }
}
