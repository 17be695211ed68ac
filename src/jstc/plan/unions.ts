import { every, filter, map, some } from '../base/intrinsics.js'
import { type Field, type Node, type Strategy, type Union, unionOf } from '../definition/tree/node.js'
import { endsOf, hasDefault, isChoice, mayTakeKind, unwrap } from '../definition/tree/survey.js'
import { isConverting } from './queries.js'
import { casesOf, tagAmong, untaggedAmong } from './tags.js'

// What a union means. This is the only place that decides which members are tried, in what order, and which one wins.

/** The members of a linked union, with those of nested unions in their place unless `staysWhole` says otherwise. */
export const membersOf = (union: Union, staysWhole: (inner: Union) => boolean): Node[] =>
  endsOf(union, (node) => {
    // An annotation with a message stays around its member, for when that member's issues are given.
    if (node.kind === 'note') return node.notes.message === undefined
    return isChoice(node) && !(node.kind === 'union' && staysWhole(node))
  })

/** The fields of a member that is a shape, behind any refinement or transform. */
export function fieldsOfShape(member: Node): Field[] {
  const node = unwrap(member)
  if (node.kind === 'shape') return node.fields
  return node.kind === 'effect' && !hasDefault(node) ? fieldsOfShape(node.of) : []
}

/** Whether parsing by this node could drop an unknown key. What a parser or another library drops is its own affair. */
const mayDropKeys = (node: Node): boolean =>
  some(
    endsOf(node, () => true),
    (end) => end.kind !== 'leaf' || (!!end.foreign && !isConverting(end)),
  )

function untaggedStrategyOf(members: Node[], isOrdered: boolean): Strategy {
  const isRival = isOrdered ? [] : map(members, mayDropKeys)
  const compete = filter(isRival, (rivals) => rivals).length > 1
  return compete ? { name: 'fewestDropped', members, isRival } : { name: 'first', members }
}

/** The node for a choice among members that no tag decides. */
const choiceOf = (members: Node[], isOrdered: boolean): Node =>
  members.length === 1
    ? members[0]
    : { ...unionOf(members, isOrdered), strategy: untaggedStrategyOf(members, isOrdered) }

/** Decides how a linked union picks its member. `[{ type: "'a'" }, { type: "'b'" }, 'null']` goes by `type`, else tries `null`. */
export function strategyOf(union: Union): Strategy {
  const { isOrdered } = union
  const members = membersOf(union, (inner) => inner.isOrdered !== isOrdered)
  if (every(members, (member) => member.kind === 'leaf' && !member.foreign)) return { name: 'first', members }
  const tag = tagAmong(members, fieldsOfShape)
  if (!tag) return untaggedStrategyOf(members, isOrdered)

  const untagged = untaggedAmong(members, tag)
  const rivals = filter(untagged, (member) => mayTakeKind(member, 'object'))
  const amongRivals = rivals.length > 0 && choiceOf(rivals, isOrdered)
  // A tag that tells several members apart puts its member first. A lone literal only rules its member out.
  const picksMember = tag.claims.length > 1 && !isOrdered
  const caseOf = (tagged: Node): Node => {
    if (!amongRivals) return tagged
    if (picksMember) return choiceOf([tagged, amongRivals], true)
    const isLeft = (member: Node): boolean => member === tagged || some(rivals, (rival) => rival === member)
    return choiceOf(filter(members, isLeft), isOrdered)
  }
  const otherwise = untagged.length > 0 ? choiceOf(untagged, isOrdered) : undefined
  return { name: 'byTag', key: tag.key, cases: casesOf(tag, caseOf), otherwise }
}
