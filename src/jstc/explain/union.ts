import { every, filter, Table } from '../base/intrinsics.js'
import { isKeyed, isObject, kindOf } from '../builtins/brands.js'
import type { Leaf, Node, Union } from '../tree/node.js'
import { domainOf, layersOf, literalsOf, unwrap } from '../tree/survey.js'
import { type Goal, layerGoal, partGoal, type Steps, type Walk } from './goal.js'
import { mismatch, missing } from './issues.js'

// Which member of a union passes, and whose issues explain a failure.

/** Whether a member is meant for this kind of value. One that does not say may be meant for any. */
function takes(member: Node, value: unknown, refusing?: Table<Node, true>): boolean {
  const layers = layersOf(member)
  if (member.kind === 'union') {
    // Shared names can lead to one union in very many ways, and any that is met again has said no.
    const seen = refusing ?? new Table()
    if (seen.has(member)) return false
    seen.set(member, true)
    return !every(layers, (inner) => !takes(inner, value, seen))
  }
  if (layers.length > 0) return takes(layers[0], value, refusing)
  const domain = domainOf(member)
  const kind = domain === 'sized' ? (member.kind === 'collection' ? member.base : (member as Leaf)).text : domain
  return kind === undefined || kind === kindOf(value)
}

const untaggedTakers = ({ untagged = [] }: Union, value: unknown): Node[] =>
  filter(untagged, (member) => takes(member, value))

/** The only member that takes this kind of value, if its issues say more than the list of all members would. */
export function soleTaker(node: Union, value: unknown): Node | undefined {
  const takers = untaggedTakers(node, value)
  if (node.tag !== undefined && kindOf(value) === 'object') return takers.length === 0 ? node.loneTagged : undefined
  if (takers.length !== 1) return undefined
  const sole = unwrap(takers[0])
  const saysLess =
    sole === takers[0] &&
    sole.kind === 'leaf' &&
    (literalsOf(sole) || (!sole.domain && !(sole.foreign && isObject(value))))
  return saysLess ? undefined : takers[0]
}

/** The member that the value's tag singles out. */
export const taggedMember = ({ plan }: Walk, { tag, tagged }: Union, value: unknown): Node | undefined =>
  tag !== undefined && isKeyed(value) ? tagged?.get(plan.protection.read(value, tag)) : undefined

/** Reports a value that no member passes or explains: at its tag, if only that could have saved it. */
export function refuseUnion(walk: Walk, goal: Goal, node: Union): false {
  const { value } = goal
  const { tag, tags } = node
  if (!goal.loud) return false
  if (walk.fault) return walk.add(goal, walk.fault)
  if (!tags || !isKeyed(value) || untaggedTakers(node, value).length > 0) {
    return walk.report(goal, (path) => mismatch(node, value, path))
  }
  const part = partGoal(walk, goal, tags, tag as PropertyKey)
  const found = walk.plan.protection.read(value, tag as PropertyKey)
  return walk.report(part, (path) => (found === undefined ? missing(tags, path) : mismatch(tags, found, path)))
}

export function* unionSteps(walk: Walk, goal: Goal, node: Union): Steps {
  const { untagged = [] } = node
  const sole = goal.loud ? soleTaker(node, goal.value) : undefined
  for (let index = 0; index < untagged.length; index++) {
    const isLeftForLast = untagged[index] === sole && node.tag === undefined
    if (!isLeftForLast && (yield layerGoal(goal, untagged[index], false))) return true
  }
  const member = taggedMember(walk, node, goal.value) ?? sole
  return member ? yield layerGoal(goal, member) : refuseUnion(walk, goal, node)
}
