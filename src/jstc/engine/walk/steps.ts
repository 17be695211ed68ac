import type { Issue } from '../../base/errors.js'
import { each, isArray, pop, push } from '../../base/intrinsics.js'
import { isKeyed } from '../../definition/builtins/brands.js'
import type { Collection, Leaf, List, Node, Range, Shape } from '../../definition/tree/node.js'
import { unlinked } from '../../definition/tree/node.js'
import { customMessageWhenMissing, unwrap } from '../../definition/tree/survey.js'
import { invalidKey, mismatch, missing, outOfRange, unknownKey } from '../../plan/issues/issues.js'
import { movedTo } from '../../plan/issues/origin.js'
import { compareToRange, entryOf, extraKeysFinder, isMissing, keysOf, numericKey } from '../access.js'
import { adoptResult, type Goal, layerGoal, partGoal, type Steps, type Walk } from './goal.js'
import { intersectionSteps } from './intersection.js'
import { nestedSteps } from './nested.js'
import { unionSteps } from './union.js'

// What each kind of node asks of a value, and what it reports. `walk.ts` drives these rules.

/** Among more items than this, it pays to let a faster tier pass over the good ones. */
const MANY = 64

const refuse = (walk: Walk, goal: Goal, base?: Node): false =>
  walk.report(goal, (path) => mismatch(goal.node, goal.value, path, base))

// The leaves that have source never throw, so one that passes need not go to the driver.
// In a form, even text that passes may have another reading.
const passesAtOnce = ({ node, value, mode }: Goal): boolean =>
  node.kind === 'leaf' && !!node.source && !mode?.coercion?.isForm && node.test(value)

/** Gives a part its value. Returns whether a parser takes that for absent, which leaves it `undefined`. */
function assignUnlessBlank(part: Goal, value: unknown): boolean {
  const isBlank = part.mode?.coercion?.isBlank(part.scope.plan, part.node, value) === true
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

export function leafPasses(walk: Walk, goal: Goal, leaf: Leaf): boolean {
  const { foreign } = leaf
  if (!foreign) return leaf.test(goal.value) || refuse(walk, goal, leaf)
  const outcome = foreign.validate(goal.value)
  return !outcome.issues || (goal.reports && refuseLeaf(walk, goal, leaf, foreign.issuesIn(outcome, goal.value)))
}

function* rangeSteps(walk: Walk, goal: Goal, node: Range): Steps {
  const base = unwrap(node.of)
  const isPlain = base.kind === 'leaf' && !base.foreign
  const inner = layerGoal(goal, base)
  if (!(isPlain ? leafPasses(walk, goal, base) : yield inner)) return false
  const comparison = compareToRange(node, goal.value)
  return comparison === 0
    ? adoptResult(goal, inner)
    : walk.report(goal, (path) => outOfRange(node, goal.value, path, comparison))
}

function* shapeSteps(walk: Walk, goal: Goal, node: Shape): Steps {
  const { value } = goal
  const { fields, rest } = node
  const { protection } = goal.scope.plan
  if (!isKeyed(value)) return refuse(walk, goal, node)
  if (!walk.mayEnter(goal)) return false
  let ok = true
  for (let index = 0; index < fields.length && (ok || walk.wantsMore(goal)); index++) {
    const field = fields[index]
    const part = partGoal(walk, goal, field.of, field.key)
    const isBlank = assignUnlessBlank(part, protection.read(value, field.key))
    if (part.value === undefined && field.optional) continue
    if (field.isBlank?.(part.value)) {
      // No trace of it is to be left in the result.
      if (goal.parts) pop(goal.parts)
      continue
    }
    const isAbsent =
      part.value === undefined && (isBlank ? field.absence !== 'filled' : isMissing(field, value, protection))
    if (isAbsent && !goal.mode?.coercion?.fills(goal.scope.plan, field.of, isBlank)) {
      if (goal.scope.plan.hasCustomMessage) part.message = customMessageWhenMissing(field.of)
      ok = walk.report(part, (path) => missing(field.of, path))
    } else if (!passesAtOnce(part) && !(yield part)) ok = false
  }
  const extra = node.exact || rest || goal.mode?.unknownKeys === 'refuse' ? extraKeysFinder(node)(value) : []
  for (let index = 0; index < extra.length && (ok || walk.wantsMore(goal)); index++) {
    const part = partGoal(walk, goal, rest ?? node, extra[index])
    if (!rest) ok = walk.report(part, unknownKey)
    else if (!assignUnlessBlank(part, protection.read(value, extra[index])) && !(yield part)) ok = false
  }
  return ok
}

function* listSteps(walk: Walk, goal: Goal, node: List): Steps {
  const { value } = goal
  const { items, required, filled = required, rest } = node
  if (!isArray(value) || value.length < required || (!rest && value.length > items.length)) {
    return refuse(walk, goal, node)
  }
  if (!walk.mayEnter(goal)) return false
  let ok = true
  for (let index = 0, { length } = value; (index < length || index < filled) && (ok || walk.wantsMore(goal)); index++) {
    const key = goal.mode?.coercion?.keyOfItem(value, index) ?? index
    const part = partGoal(walk, goal, index < items.length ? items[index] : (rest as Node), key)
    if (index < length) assignUnlessBlank(part, goal.scope.plan.protection.readItem(value, index))
    const omitted = part.value === undefined && index >= filled && index < items.length
    if (omitted || passesAtOnce(part) || (length > MANY && part.mode?.passesQuickly(walk, part))) continue
    if (!(yield part)) ok = false
  }
  return ok
}

/** Its parts are, for each entry, the key if it has one and then the value. */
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
      asKey.reports = false
      if (isRecord) asKey.mode = goal.mode?.withoutCoercion()
      let fits = passesAtOnce(asKey) || (yield asKey)
      if (!fits && numericKey(node, key) !== key) {
        const asNumber = { ...asKey, value: numericKey(node, key) }
        fits = (yield asNumber) && adoptResult(asKey, asNumber)
      }
      if (!fits) {
        const blamed = { ...goal, node: keyNode, message: asKey.message ?? goal.message }
        ok = walk.report(blamed, (path) => invalidKey(keyNode, key, path))
        continue
      }
    }
    const part = partGoal(walk, goal, node.of, keyNode && typeof key === 'string' ? key : index)
    const isBlank = assignUnlessBlank(part, entryOf(node, goal.value as object, key, goal.scope.plan.protection))
    if ((isBlank && isRecord) || (keys.length > MANY && part.mode?.passesQuickly(walk, part))) continue
    if (!(yield part)) ok = false
  }
  return ok
}

/** The steps that decide a goal. Of leaves, only a nested parser or `Type` has any. */
export function stepsOf(walk: Walk, goal: Goal, node: ReturnType<typeof unwrap>): Steps {
  switch (node.kind) {
    case 'leaf':
      return nestedSteps(walk, goal, node)
    case 'shape':
      return shapeSteps(walk, goal, node)
    case 'list':
      return listSteps(walk, goal, node)
    case 'collection':
      return collectionSteps(walk, goal, node)
    case 'union':
      return unionSteps(walk, goal, node)
    case 'intersection':
      return intersectionSteps(walk, goal, node, goal.mode, () => true)
    case 'range':
      return rangeSteps(walk, goal, node)
    case 'effect':
      return node.behaviour.stepsOf(walk, goal, node)
    case 'name':
    case 'foreign':
      return unlinked(node)
  }
}
