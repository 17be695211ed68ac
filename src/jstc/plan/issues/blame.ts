import { each, filter, find, map, push, SafeMap, SafeWeakMap, some } from '../../base/intrinsics.js'
import { isKeyed, isObject, kindOf } from '../../definition/builtins/brands.js'
import type { NodeMessage } from '../../definition/tree/effects.js'
import { type Field, type Leaf, type Node, type Union, unionOf } from '../../definition/tree/node.js'
import {
  customMessageOf,
  domainOf,
  endsOf,
  hasDefault,
  isChoice,
  layersOf,
  literalsOf,
} from '../../definition/tree/survey.js'
import { layersThroughParsers } from '../queries.js'
import { casesOf, tagAmong, untaggedAmong } from '../tags.js'
import { fieldsOfShape, membersOf } from '../unions.js'

// Whose issues explain a failed union. That never changes a verdict or a result.
//
// If the value has a tag, it is the member with that tag. Otherwise it is the one member that is meant for that kind of
// value: for `'string(3..)|number'` and `'a'`, the range. Failing both, the union reports the list of its members.

/** The members of a union, as its issues see them. */
export interface UnionCandidates {
  /** The key whose literal singles out a member, and the member of each literal. */
  tag: { key: string | symbol; cases: SafeMap<unknown, Node> } | undefined
  /** What the tag may be, if it chooses between several members. */
  literals: Union | undefined
  /** The member that has a tag, if there is just one. */
  loneTagged: Node | undefined
  untagged: Node[]
}

const knownCandidates = new SafeWeakMap<Union, UnionCandidates>()

/** The literal keys that every value of a node has, also where it is an `allOf`, a union or a parser. */
function literalFieldsOf(node: Node, known: SafeMap<Node, Field[]>): Field[] {
  if (node.kind === 'shape') return filter(node.fields, ({ optional, of }) => !optional && literalsOf(of))
  if (known.has(node) || hasDefault(node)) return known.get(node) ?? []
  const fields: Field[] = []
  known.set(node, fields)
  const layers = map(layersThroughParsers(node), (layer) => literalFieldsOf(layer, known))
  each(layers, (layer) =>
    each(layer, (field) => {
      const nodeAtSameKeyIn = (others: Field[]): Node | undefined => find(others, ({ key }) => key === field.key)?.of
      if (nodeAtSameKeyIn(fields)) return
      if (node.kind !== 'union') push(fields, field)
      else if (layer === layers[0] && !some(layers, (others) => !nodeAtSameKeyIn(others))) {
        push(fields, { ...field, of: unionOf(map(layers, nodeAtSameKeyIn) as Node[]) })
      }
    }),
  )
  return fields
}

function findCandidates(union: Union): UnionCandidates {
  const members = membersOf(union, () => false)
  const known = new SafeMap<Node, Field[]>()
  const ofShapes = tagAmong(members, fieldsOfShape)
  const ofAll = tagAmong(members, (member) => literalFieldsOf(member, known))
  const tag = ofShapes && ofShapes.claims.length >= (ofAll?.claims.length ?? 0) ? ofShapes : ofAll
  const claims = tag?.claims ?? []
  return {
    tag: tag && { key: tag.key, cases: casesOf(tag, (member) => member) },
    literals: claims.length > 1 ? unionOf(literalNodesOf(map(claims, ({ of }) => of))) : undefined,
    loneTagged: claims.length === 1 ? claims[0].member : undefined,
    untagged: untaggedAmong(members, tag),
  }
}

const literalNodesOf = (nodes: Node[]): Node[] => endsOf(unionOf(nodes), isChoice)

export function candidatesOf(union: Union): UnionCandidates {
  const candidates = knownCandidates.get(union) ?? findCandidates(union)
  knownCandidates.set(union, candidates)
  return candidates
}

/** Whether a member is meant for this kind of value. One that does not say may be meant for any. */
function isMeantFor(member: Node, value: unknown, refusing?: SafeMap<Node, true>): boolean {
  const layers = layersOf(member)
  if (member.kind === 'union') {
    // Shared names can lead to one union in very many ways, and any that is met again has said no.
    const seen = refusing ?? new SafeMap()
    if (seen.has(member)) return false
    seen.set(member, true)
    return some(layers, (inner) => isMeantFor(inner, value, seen))
  }
  if (layers.length > 0) return isMeantFor(layers[0], value, refusing)
  const domain = domainOf(member)
  const kind = domain === 'sized' ? (member.kind === 'collection' ? member.base : (member as Leaf)).text : domain
  return kind === undefined || kind === kindOf(value)
}

const untaggedMeantFor = ({ untagged }: UnionCandidates, value: unknown): Node[] =>
  filter(untagged, (member) => isMeantFor(member, value))

/** Whether the author of a member has words of their own for a value that fails it. */
function hasMessage(member: Node): boolean {
  const hasOwnMessage = (node: Node): boolean =>
    node.kind === 'note'
      ? node.notes.message !== undefined
      : node.kind === 'effect' && node.action.builder === 'refine' && node.action.hasCustomMessage
  return some(
    endsOf(member, (node) => !hasOwnMessage(node), layersThroughParsers),
    hasOwnMessage,
  )
}

const soleAmong = (members: Node[]): Node | undefined => (members.length === 1 ? members[0] : undefined)

/** The member whose issues say more than the list of all members would, for a value whose tag names none. */
export function memberByKind(candidates: UnionCandidates, value: unknown): Node | undefined {
  const meant = untaggedMeantFor(candidates, value)
  if (candidates.tag && kindOf(value) === 'object') return meant.length === 0 ? candidates.loneTagged : undefined
  if (meant.length > 1) return isObject(value) ? undefined : soleAmong(filter(meant, hasMessage))
  const sole = meant[0]
  if (sole?.kind !== 'leaf' || hasMessage(sole)) return sole
  const saysLess = sole.literals || (!sole.domain && !(sole.foreign && isObject(value)))
  return saysLess ? undefined : sole
}

/** Whether only another tag could have saved the value. */
export const failsAtTag = (candidates: UnionCandidates, value: unknown): boolean =>
  !!candidates.literals && isKeyed(value) && untaggedMeantFor(candidates, value).length === 0

/** The message of the one member that has one for this kind of value. */
export function customMessageFor(candidates: UnionCandidates, value: unknown): NodeMessage | undefined {
  const member = soleAmong(filter(untaggedMeantFor(candidates, value), (meant) => customMessageOf(meant) !== undefined))
  return member && customMessageOf(member)
}
