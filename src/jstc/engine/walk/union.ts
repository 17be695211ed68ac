import { filter, find, isArray, type SafeMap } from '../../base/intrinsics.js'
import type { Protection } from '../../base/protection.js'
import { isKeyed, isObject } from '../../definition/builtins/brands.js'
import type { FewestDropped, FirstThatPasses, Node, Strategy, Union } from '../../definition/tree/node.js'
import { mayTakeKind } from '../../definition/tree/survey.js'
import { candidatesOf, customMessageFor, failsAtTag, memberByKind } from '../../plan/issues/blame.js'
import { mismatch, missing } from '../../plan/issues/issues.js'
import type { Coercion } from '../mode.js'
import { adoptResult, droppedBy, type Goal, layerGoal, partGoal, type Steps, type Walk } from './goal.js'

// The careful walk of a union, for checks and parsers alike. The members that its strategy leaves are tried quietly, and
// the best one that passes wins. If none does, the member that is to blame is walked again, this time for its issues.

/** The node that a value's tag leads to. */
export function caseOf(
  { key, cases }: { key: string | symbol; cases: SafeMap<unknown, Node> },
  value: unknown,
  protection: Protection,
  coercion: Coercion | undefined,
): Node | undefined {
  if (!isKeyed(value)) return undefined
  const tag = protection.read(value, key)
  if (!coercion || cases.has(tag)) return cases.get(tag)
  return cases.get(find(coercion.tagsIn(tag, protection), (reading) => cases.has(reading)))
}

/** The strategy for what a tag has left to try. */
function strategyAmong(left: Node | undefined): FirstThatPasses | FewestDropped {
  const strategy = left?.kind === 'union' ? (left.strategy as Strategy) : undefined
  return strategy && strategy.name !== 'byTag' ? strategy : { name: 'first', members: left ? [left] : [] }
}

/** The members that could pass a value, going by its kind alone. */
function membersForKindOf(members: Node[], value: unknown): Node[] {
  const kind = value === null ? 'null' : isArray(value) ? 'array' : typeof value
  return filter(members, (member) => mayTakeKind(member, kind))
}

function blamedMemberOf({ scope, value, mode }: Goal, union: Union): Node | undefined {
  const candidates = candidatesOf(union)
  const tagged = candidates.tag && caseOf(candidates.tag, value, scope.plan.protection, mode?.coercion)
  return tagged ?? memberByKind(candidates, value)
}

/** Reports a value that no member passes or explains: at its tag, if only that could have saved it. */
function refuseUnion(walk: Walk, goal: Goal, union: Union): false {
  const { value } = goal
  if (walk.fault) return walk.add(goal, walk.fault)
  const candidates = candidatesOf(union)
  const { tag, literals } = candidates
  if (!tag || !literals || !failsAtTag(candidates, value)) {
    goal.message ??= customMessageFor(candidates, value)
    return walk.report(goal, (path) => mismatch(union, value, path))
  }
  const part = partGoal(walk, goal, literals, tag.key)
  const found = goal.scope.plan.protection.read(value as object, tag.key)
  return walk.report(part, (path) => (found === undefined ? missing(literals, path) : mismatch(literals, found, path)))
}

export function* unionSteps(walk: Walk, goal: Goal, union: Union): Steps {
  const { value, mode } = goal
  const planned = union.strategy as Strategy
  let tagged: Node | undefined
  let blamed: Node | undefined
  let unreadable: { error: unknown } | undefined
  try {
    if (planned.name === 'byTag') tagged = caseOf(planned, value, goal.scope.plan.protection, mode?.coercion)
    if (goal.reports) blamed = blamedMemberOf(goal, union)
  } catch (error) {
    // A tag that cannot be read only matters if no other member passes.
    unreadable = { error }
  }
  const strategy = planned.name === 'byTag' ? strategyAmong(tagged ?? planned.otherwise) : planned
  const { members } = strategy
  const counting = strategy.name === 'fewestDropped' && isObject(value) ? mode?.counting() : undefined
  const possible = blamed ? membersForKindOf(members, value) : []

  let best: Goal | undefined
  for (let index = 0; index < members.length; index++) {
    if (best && !(counting && droppedBy(best) > 0)) break
    if (best && !(strategy as FewestDropped).isRival[index]) continue
    const member = members[index]
    // Nothing can save the value after the last member that takes its kind, so its issues are found in the same pass.
    const reports = !best && member === blamed && member === possible[possible.length - 1]
    const attempt = layerGoal(goal, member, reports, counting ?? mode)
    const passes = yield attempt
    if (reports && !passes) return false
    if (passes && (!best || droppedBy(attempt) < droppedBy(best))) best = attempt
  }
  if (best) {
    if (mode?.refusesWinner(walk, goal, best)) return false
    mode?.noteChoice(walk, union, value, best.node)
    return adoptResult(goal, best)
  }
  if (unreadable) throw unreadable.error
  if (!goal.reports) return false
  if (!blamed) return refuseUnion(walk, goal, union)
  const explanation = layerGoal(goal, blamed)
  return (yield explanation) && adoptResult(goal, explanation)
}
