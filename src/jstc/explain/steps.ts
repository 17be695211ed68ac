import type { Issue } from '../base/errors.js'
import { each, every, filter, isArray, push } from '../base/intrinsics.js'
import { isKeyed, isObject } from '../builtins/brands.js'
import type { Collection, Effect, Leaf, List, Node, Range, Shape } from '../tree/node.js'
import { unlinked } from '../tree/node.js'
import { unwrap, wordingOf } from '../tree/survey.js'
import { compareToRange, entryOf, extraKeysFinder, isMissing, keysOf, numericKey } from './access.js'
import { type Goal, layerGoal, partGoal, type Steps, type Walk } from './goal.js'
import { invalidKey, mismatch, missing, movedTo, outOfRange, unknownKey } from './issues.js'
import { unionSteps } from './union.js'

// What each kind of node asks of a value, and what it reports. `walk.ts` drives these rules.

/** The part of an effect's behaviour that the careful walk calls. */
export interface CarefulBehaviour {
  stepsOf(walk: Walk, goal: Goal, node: Effect): Steps
}

const refuse = (walk: Walk, goal: Goal, base?: Node): false =>
  walk.report(goal, (path) => mismatch(goal.node, goal.value, path, base))

// The leaves that have source never throw, so one that passes need not go to the driver.
const passesAtOnce = ({ node, value }: Goal): boolean => node.kind === 'leaf' && !!node.source && node.test(value)

/** Gives a part its value. Returns whether a parser takes that for absent, which leaves it `undefined`. */
function assignUnlessBlank(walk: Walk, part: Goal, value: unknown): boolean {
  const isBlank = part.parsing?.isBlank(walk.plan, part.node, value) === true
  if (!isBlank) part.value = value
  return isBlank
}

/** Reports a refused leaf, with the issues that its own schema found if there are any. */
export function refuseLeaf(walk: Walk, goal: Goal, leaf: Leaf, inner: Issue[] = []): false {
  if (inner.length === 0) return refuse(walk, goal, leaf)
  each(inner, (found) =>
    walk.report(goal, (path) => {
      each(found.path, (key) => push(path, key))
      return movedTo(path, found)
    }),
  )
  return false
}

export const leafPasses = (walk: Walk, goal: Goal, leaf: Leaf): boolean =>
  leaf.test(goal.value) || (goal.loud && refuseLeaf(walk, goal, leaf, leaf.foreign?.issuesOf(goal.value)))

function* rangeSteps(walk: Walk, goal: Goal, node: Range): Steps {
  const base = unwrap(node.of)
  const isPlain = base.kind === 'leaf' && !base.foreign
  if (!(isPlain ? leafPasses(walk, goal, base) : yield layerGoal(goal, base))) return false
  const side = compareToRange(node, goal.value)
  return side === 0 || walk.report(goal, (path) => outOfRange(node, goal.value, path, side))
}

function* shapeSteps(walk: Walk, goal: Goal, node: Shape): Steps {
  const { value } = goal
  const { fields, rest } = node
  const { protection } = walk.plan
  if (!isKeyed(value)) return refuse(walk, goal, node)
  if (!walk.mayEnter(goal)) return false
  let ok = true
  for (let index = 0; index < fields.length && (ok || walk.wantsMore(goal)); index++) {
    const field = fields[index]
    const part = partGoal(walk, goal, field.of, field.key)
    const isBlank = assignUnlessBlank(walk, part, protection.read(value, field.key))
    if (part.value === undefined && field.optional) continue
    if (part.value === undefined && (isBlank ? field.absence !== 'filled' : isMissing(field, value, protection))) {
      ok = walk.report(part, (path) => missing(field.of, path))
    } else if (!passesAtOnce(part) && !(yield part)) ok = false
  }
  const extra = node.exact || rest || goal.parsing?.refusesUnknownKeys ? extraKeysFinder(node)(value) : []
  for (let index = 0; index < extra.length && (ok || walk.wantsMore(goal)); index++) {
    const part = partGoal(walk, goal, rest ?? node, extra[index])
    if (!rest) ok = walk.report(part, unknownKey)
    else if (!assignUnlessBlank(walk, part, protection.read(value, extra[index])) && !(yield part)) ok = false
  }
  return ok
}

function* listSteps(walk: Walk, goal: Goal, node: List): Steps {
  const { value } = goal
  const { items, required, rest } = node
  if (!isArray(value) || value.length < required || (!rest && value.length > items.length)) {
    return refuse(walk, goal, node)
  }
  if (!walk.mayEnter(goal)) return false
  let ok = true
  for (let index = 0, { length } = value; index < length && (ok || walk.wantsMore(goal)); index++) {
    const part = partGoal(walk, goal, index < items.length ? items[index] : (rest as Node), index)
    assignUnlessBlank(walk, part, walk.plan.protection.readItem(value, index))
    const omitted = part.value === undefined && index >= required && index < items.length
    if (!omitted && !passesAtOnce(part) && !(yield part)) ok = false
  }
  return ok
}

/** Its subgoals are, for each entry, the key if it has one and then the value. */
function* collectionSteps(walk: Walk, goal: Goal, node: Collection): Steps {
  if (!node.base.test(goal.value)) return refuse(walk, goal, node)
  if (!walk.mayEnter(goal)) return false
  const keys = keysOf(node, goal.value as object)
  const keyNode = node.key
  const isRecord = node.base.text === 'Record'
  let ok = true
  for (let index = 0; index < keys.length && (ok || walk.wantsMore(goal)); index++) {
    const key = keys[index]
    if (keyNode) {
      const asKey = partGoal(walk, goal, keyNode, index)
      asKey.value = key
      asKey.loud = false
      // A record's keys stay as they are, so they are only checked.
      if (isRecord) asKey.parsing = undefined
      if (!(yield asKey) && !(isRecord && (yield { ...asKey, value: numericKey(node, key) }))) {
        ok = walk.report({ ...goal, wording: asKey.wording ?? goal.wording }, (path) => invalidKey(keyNode, key, path))
        continue
      }
    }
    const part = partGoal(walk, goal, node.of, keyNode && typeof key === 'string' ? key : index)
    const isBlank = assignUnlessBlank(walk, part, entryOf(node, goal.value as object, key, walk.plan.protection))
    if (!(isBlank && isRecord) && !(yield part)) ok = false
  }
  return ok
}

/** Drops each issue from position `from` on that says what one of those before `end` has said. */
function dropRepeats(issues: Issue[], from: number, end: number): void {
  const isNew = ({ path, message }: Issue): boolean =>
    every(
      issues,
      (earlier, index) =>
        index < from ||
        index >= end ||
        earlier.message !== message ||
        earlier.path.length !== path.length ||
        !every(path, (key, at) => key === earlier.path[at]),
    )
  const kept = filter(issues, (found, index) => index < end || isNew(found))
  issues.length = 0
  each(kept, (found) => push(issues, found))
}

function* intersectionSteps(walk: Walk, goal: Goal, members: Node[]): Steps {
  const { issues } = walk
  const from = issues.length
  let ok = true
  for (let index = 0; index < members.length && (ok || walk.wantsMore(goal)); index++) {
    const member = members[index]
    // An object may have separate problems under each member. A primitive gets one issue, and those that a user worded.
    if (!ok && !isObject(goal.value) && wordingOf(member) === undefined && unwrap(member).kind !== 'effect') continue
    const end = issues.length
    if (!(yield layerGoal(goal, member))) ok = false
    if (end > from) dropRepeats(issues, from, end)
  }
  return ok
}

/** The steps that decide a goal whose node is no leaf. */
export function stepsOf(walk: Walk, goal: Goal, node: Exclude<ReturnType<typeof unwrap>, Leaf>): Steps {
  switch (node.kind) {
    case 'shape':
      return shapeSteps(walk, goal, node)
    case 'list':
      return listSteps(walk, goal, node)
    case 'collection':
      return collectionSteps(walk, goal, node)
    case 'union':
      return unionSteps(walk, goal, node)
    case 'intersection':
      return intersectionSteps(walk, goal, node.members)
    case 'range':
      return rangeSteps(walk, goal, node)
    case 'effect':
      return (node.behaviour as unknown as CarefulBehaviour).stepsOf(walk, goal, node)
    case 'name':
    case 'foreign':
      return unlinked(node)
  }
}
