import type { Validation } from '../../../api/type.js'
import type { Issue } from '../../../base/errors.js'
import { map, SafeMap } from '../../../base/intrinsics.js'
import { isObject } from '../../../definition/builtins/brands.js'
import type { ForeignCheck, Intersection, Leaf, Node } from '../../../definition/tree/node.js'
import { unwrap } from '../../../definition/tree/survey.js'
import { mergingOf } from '../../../plan/intersections.js'
import { mismatch, reword } from '../../../plan/issues/issues.js'
import type { Plan } from '../../../plan/link.js'
import { Trace } from '../../merge/trace.js'
import type { Mode, ModeState, ParseSettings } from '../../mode.js'
import { type Goal, goalOf, MAY_VARY, outermostScope, resultOf, type Steps, VARIES, type Walk } from '../goal.js'
import { intersectionSteps } from '../intersection.js'
import { refuseLeaf } from '../steps.js'
import { runWalk } from '../walk.js'
import { assemble } from './assemble.js'
import { combine, mayFailToCombine, membersModeOf, type ReportAt } from './intersection.js'
import { refusesWinner } from './limits.js'
import { reuses } from './repeats.js'

// The careful walk as a parser. It runs a check's own steps wherever it can, so both find the same issues.

export const DEFAULT_SETTINGS: ParseSettings = { unknownKeys: 'strip', coercion: undefined, shortcuts: undefined }

/** The notes of a walk, for its intersections. */
export function traceOf(walk: Walk): Trace {
  walk.trace ??= new Trace()
  return walk.trace
}

/** By a number that holds all of their state. */
const modes = /* @__PURE__ */ new SafeMap<number, Mode>()

function modeIn(state: ModeState): Mode {
  const { unknownKeys, coercion, shortcuts, wants, countsDrops, isTraced } = state
  const isSettled = state.isSettled && !!coercion
  const flags = [
    !coercion,
    coercion?.isForm,
    !shortcuts,
    countsDrops,
    isTraced,
    isSettled,
    unknownKeys === 'keep',
    unknownKeys === 'refuse',
  ]
  let code = wants === 'issues' ? 0 : wants === 'result' ? 1 : 2
  for (let index = 0; index < flags.length; index++) code = 2 * code + (flags[index] ? 1 : 0)
  const known = modes.get(code)
  if (known) return known
  let ofParts: Mode | undefined
  let withoutCoercion: Mode | undefined
  const mode: Mode = {
    unknownKeys,
    coercion,
    shortcuts,
    wants,
    countsDrops,
    isTraced,
    isSettled,
    builds: wants !== 'issues',
    with: (changes) => modeIn({ ...state, isSettled, ...changes }),
    counting: () => (mode.builds && unknownKeys === 'strip' ? mode.with({ countsDrops: true }) : undefined),
    ofParts() {
      ofParts ??= mode.with({ isSettled: false })
      return ofParts
    },
    withoutCoercion() {
      withoutCoercion ??= mode.with({ coercion: undefined })
      return withoutCoercion
    },
    passesQuickly: (walk, goal) => !mode.builds && !!shortcuts?.passes(walk, goal, mode),
    stepsOf: (walk, goal, node) => parsingStepsOf(walk, goal, node, mode),
    refusesWinner,
    reuses,
    noteChoice(walk, node, value, member) {
      if (isTraced) traceOf(walk).note('members', node, value, member)
    },
    complete(walk, goal) {
      if (!mode.builds) return
      const trace = isTraced ? traceOf(walk) : undefined
      if (!goal.parsed) assemble(goal, mode, trace)
      const node = unwrap(goal.node)
      if (node.kind === 'leaf' && isObject(goal.value)) trace?.note('outputs', node, goal.value, resultOf(goal))
    },
  }
  modes.set(code, mode)
  return mode
}

/** The mode in which a parser with these settings starts. */
export const modeOf = ({ unknownKeys, coercion, shortcuts }: ParseSettings, builds = true): Mode =>
  modeIn({
    unknownKeys,
    coercion,
    shortcuts,
    wants: builds ? 'result' : 'issues',
    countsDrops: false,
    isTraced: false,
    isSettled: false,
  })

/** A mode that gives a result, for where one is needed even though `mode` may want only issues. */
export const buildingModeOf = (mode: Mode): Mode =>
  mode.builds ? mode : mode.with({ wants: mode.shortcuts ? 'quickResult' : 'result' })

// biome-ignore lint/correctness/useYield: as steps, its result is remembered for a shared object
function* foreignSteps(walk: Walk, goal: Goal, leaf: Leaf): Steps {
  const foreign = leaf.foreign as ForeignCheck
  const { value } = goal
  const outcome = foreign.validate(value)
  if (outcome.issues) return goal.reports && refuseLeaf(walk, goal, leaf, foreign.issuesIn(outcome, value))
  goal.parsed = { value: outcome.value, dropped: 0 }
  if (outcome.value !== value) goal.variation = value === undefined ? VARIES : MAY_VARY
  return true
}

function combiningSteps(walk: Walk, goal: Goal, node: Intersection, mode: Mode): Steps {
  const report: ReportAt = (path, create) => {
    walk.report(path === goal.path ? goal : goalOf(goal.scope, node, undefined, path, goal.reports, undefined), create)
    return walk.wantsMore(goal)
  }
  return intersectionSteps(walk, goal, node, buildingModeOf(membersModeOf(node, mode)), (members) => {
    const context = { trace: traceOf(walk), protection: goal.scope.plan.protection }
    goal.parsed = combine(node, goal.value, map(members, resultOf), mode, context, goal.path, report)
    return !!goal.parsed
  })
}

function parsingStepsOf(walk: Walk, goal: Goal, node: Node, mode: Mode): Steps | undefined {
  if (mode.wants === 'quickResult') return mode.shortcuts?.stepsOf(walk, goal, mode)
  if (mode.coercion && !mode.isSettled) return mode.coercion.stepsOf(walk, goal, mode)
  if (node.kind === 'leaf') return node.foreign && !node.foreign.nested ? foreignSteps(walk, goal, node) : undefined
  const combines = node.kind === 'intersection' && mergingOf(node) !== 'none'
  return combines && (mode.builds || mayFailToCombine(node, mode)) ? combiningSteps(walk, goal, node, mode) : undefined
}

/**
 * The result for a value, or its issues. No depth overflows this. Unless it `builds`, it only looks for issues,
 * and passes a value for which that is not enough.
 */
export function parseCarefully(
  plan: Plan,
  node: Node,
  value: unknown,
  settings: ParseSettings,
  builds = true,
): Validation<unknown> {
  const issues: Issue[] = []
  const goal = goalOf(outermostScope(plan), node, value, undefined, true, modeOf(settings, builds))
  const parse = { needsResult: false }
  if (runWalk(goal, issues, parse) || parse.needsResult) return { ok: true, value: resultOf(goal) }
  return { ok: false, issues: issues.length > 0 ? issues : [reword(mismatch(node, value, []), plan)] }
}
