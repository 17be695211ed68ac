import type { Issue } from '../base/errors.js'
import { each, filter, isArray, push } from '../base/intrinsics.js'
import { isKeyed, isObject } from '../builtins/brands.js'
import { RECORD } from '../builtins/keywords.js'
import type { Plan } from '../definition/link.js'
import {
  type Collection,
  domainOf,
  type Leaf,
  type List,
  type Node,
  type Range,
  type Shape,
  type Union,
  unwrap,
} from '../tree/node.js'
import { compareTo, entryOf, extraKeysFinder, keysOf, numericKey } from './access.js'
import { invalidKey, mismatch, missing, outOfRange, unknownKey } from './issues.js'

// What each kind of node asks of a value, and what it reports. `careful.ts` drives these rules.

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
}

/** The driver, as the rules see it. */
export interface Walk {
  plan: Plan
  /** The goal whose value is being read or tested, and which is to blame if that throws. */
  current: Goal
  /** An exception or excess of depth met while quiet, which explains a failed union better than its members do. */
  fault: Issue | undefined
  /** Records an issue if the goal is loud. Always `false`. */
  report(goal: Goal, create: (path: PropertyKey[]) => Issue): false
  /** Whether the goal's value may be entered. Reports it if it lies too deep. */
  mayEnter(goal: Goal): boolean
  /** Whether to go on looking for issues after a part of this goal has failed. */
  wantsMore(goal: Goal): boolean
}

export type Steps = Generator<Goal, boolean, boolean>

const refuse = (walk: Walk, goal: Goal, base?: Node): false =>
  walk.report(goal, (path) => mismatch(goal.node, goal.value, path, base))

function partOf(walk: Walk, { place, loud }: Goal, node: Node, key: PropertyKey): Goal {
  walk.current = { node, value: undefined, place: { key, parent: place, depth: (place?.depth ?? 0) + 1 }, loud }
  return walk.current
}

// The leaves that have source never throw, so one that passes need not go to the driver.
const passesAtOnce = ({ node, value }: Goal): boolean => node.kind === 'leaf' && !!node.source && node.test(value)

export function leafPasses(walk: Walk, goal: Goal, leaf: Leaf): boolean {
  if (leaf.test(goal.value)) return true
  const inner = goal.loud && leaf.issues?.(goal.value)
  if (!inner || inner.length === 0) return refuse(walk, goal, leaf)
  each(inner, (found) =>
    walk.report(goal, (path) => {
      each(found.path, (key) => push(path, key))
      return { ...found, path }
    }),
  )
  return false
}

function* range(walk: Walk, goal: Goal, node: Range): Steps {
  const base = unwrap(node.of)
  if (!(base.kind === 'leaf' ? leafPasses(walk, goal, base) : yield { ...goal, node: base })) return false
  const side = compareTo(node, goal.value)
  return side === 0 || walk.report(goal, (path) => outOfRange(node, goal.value, path, side))
}

function* shape(walk: Walk, goal: Goal, node: Shape): Steps {
  const { value } = goal
  const { read, has } = walk.plan.protection
  if (!isKeyed(value)) return refuse(walk, goal, node)
  if (!walk.mayEnter(goal)) return false
  let ok = true
  for (let index = 0; index < node.fields.length && (ok || walk.wantsMore(goal)); index++) {
    const { key, optional, of } = node.fields[index]
    const part = partOf(walk, goal, of, key)
    part.value = read(value, key)
    if (part.value === undefined && optional) continue
    if (part.value === undefined && !has(value, key)) ok = walk.report(part, (path) => missing(of, path))
    else if (!passesAtOnce(part) && !(yield part)) ok = false
  }
  const extra = node.exact ? extraKeysFinder(node)(value) : []
  each(extra, (key) => walk.report(partOf(walk, goal, node, key), unknownKey))
  return ok && extra.length === 0
}

function* list(walk: Walk, goal: Goal, node: List): Steps {
  const { value } = goal
  const { items, required, rest } = node
  if (!isArray(value) || value.length < required || (!rest && value.length > items.length)) {
    return refuse(walk, goal, node)
  }
  if (!walk.mayEnter(goal)) return false
  let ok = true
  for (let index = 0, { length } = value; index < length && (ok || walk.wantsMore(goal)); index++) {
    const part = partOf(walk, goal, index < items.length ? items[index] : (rest as Node), index)
    part.value = walk.plan.protection.readItem(value, index)
    const omitted = part.value === undefined && index >= required && index < items.length
    if (!omitted && !passesAtOnce(part) && !(yield part)) ok = false
  }
  return ok
}

function* collection(walk: Walk, goal: Goal, node: Collection): Steps {
  if (!node.base.test(goal.value)) return refuse(walk, goal, node)
  if (!walk.mayEnter(goal)) return false
  const keys = keysOf(node, goal.value as object)
  let ok = true
  for (let index = 0; index < keys.length && (ok || walk.wantsMore(goal)); index++) {
    const key = keys[index]
    const step = node.key && typeof key === 'string' ? key : index
    const keyNode = node.key
    if (keyNode) {
      const asKey = { ...partOf(walk, goal, keyNode, index), value: key, loud: false }
      if (!(yield asKey) && !(node.base === RECORD && (yield { ...asKey, value: numericKey(node, key) }))) {
        ok = walk.report(goal, (path) => invalidKey(keyNode, key, path))
        continue
      }
    }
    const part = partOf(walk, goal, node.of, step)
    part.value = entryOf(node, goal.value as object, key, walk.plan.protection)
    if (!(yield part)) ok = false
  }
  return ok
}

// `T | null` is an optional `T`, so a value of T's sort gets T's issues and their exact paths.
function soleContainer({ untagged = [], tag }: Union, value: unknown): Node | undefined {
  if (!isObject(value) || tag !== undefined) return undefined
  const present = filter(untagged, (member) => domainOf(member) !== 'null' && domainOf(member) !== 'undefined')
  return present.length === 1 && present[0].kind !== 'leaf' && fitsDomain(present[0], value) ? present[0] : undefined
}

function fitsDomain(node: Node, value: object): boolean {
  const domain = domainOf(node)
  return isArray(value) ? domain === 'array' : domain === 'object' || domain === 'sized'
}

function* union(walk: Walk, goal: Goal, node: Union): Steps {
  const { value } = goal
  const { untagged = [], tag, tagged } = node
  const sole = soleContainer(node, value)
  if (sole) return yield { ...goal, node: sole }
  if (goal.loud) walk.fault = undefined
  for (let index = 0; index < untagged.length; index++) {
    if (yield { ...goal, node: untagged[index], loud: false }) return true
  }
  const member = tag !== undefined && isKeyed(value) && tagged?.get(walk.plan.protection.read(value, tag))
  if (member) return yield { ...goal, node: member }
  return walk.report(goal, (path) => walk.fault ?? mismatch(node, value, path))
}

function* intersection(walk: Walk, goal: Goal, members: Node[]): Steps {
  let ok = true
  // A primitive that fails one member gets one issue; an object may have separate problems under each.
  for (let index = 0; index < members.length && (ok || (isObject(goal.value) && walk.wantsMore(goal))); index++) {
    if (!(yield { ...goal, node: members[index] })) ok = false
  }
  return ok
}

/** The steps that decide a goal whose node has parts. */
export function stepsOf(walk: Walk, goal: Goal, node: Node): Steps {
  if (node.kind === 'shape') return shape(walk, goal, node)
  if (node.kind === 'list') return list(walk, goal, node)
  if (node.kind === 'collection') return collection(walk, goal, node)
  if (node.kind === 'union') return union(walk, goal, node)
  return node.kind === 'intersection' ? intersection(walk, goal, node.members) : range(walk, goal, node as Range)
}
