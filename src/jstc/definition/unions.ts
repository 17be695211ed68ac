import { each, every, filter, push, Table } from '../base/intrinsics.js'
import type { Literal, Node, Union } from '../tree/node.js'
import { endsOf, isChoice, literalsOf, unwrap } from '../tree/survey.js'

/** A member of a union, with the literals that it allows at one key. */
interface Claim {
  member: Node
  tags: Literal[]
  field: Node
}

function appended<T>(items: T[] = [], item: T): T[] {
  push(items, item)
  return items
}

/** The node that a member first holds a value against, behind any refinement or transform. */
function innermost(member: Node): Node {
  const node = unwrap(member)
  return node.kind === 'effect' && node.action.form !== 'withDefault' ? innermost(node.of) : node
}

/** The claims whose tags no other member makes. */
function undisputed(claims: Claim[]): Claim[] {
  const counts = new Table<unknown, Claim | false>()
  each(claims, (claim) => each(claim.tags, (tag) => counts.set(tag, (counts.get(tag) ?? claim) === claim && claim)))
  return filter(claims, ({ tags }) => every(tags, (tag) => counts.get(tag)))
}

/** Flattens a linked union, and picks the key whose literal values tell most of its shapes apart. */
export function planUnion(union: Union): void {
  // An annotation with a message stays around its member, for when that member's issues are given.
  const members = endsOf(union, (node) => isChoice(node) && !(node.kind === 'note' && node.notes.message !== undefined))
  union.tag = union.tags = union.tagged = union.loneTagged = undefined
  union.untagged = union.flattened = members
  if (every(members, ({ kind }) => kind === 'leaf')) return
  const claimsByKey = new Table<string | symbol, Claim[]>()
  each(members, (member) => {
    const shape = innermost(member)
    if (shape.kind !== 'shape') return
    each(shape.fields, ({ key, optional, of }) => {
      const tags = !optional && literalsOf(of)
      if (tags) claimsByKey.set(key, appended(claimsByKey.get(key), { member, tags, field: of }))
    })
  })
  let best: Claim[] = []
  claimsByKey.forEach((claims, key) => {
    const candidates = undisputed(claims)
    if (candidates.length <= best.length) return
    best = candidates
    union.tag = key
  })
  const tagged = new Table<unknown, Node>()
  const isTagged = new Table<Node, true>()
  const fields: Node[] = []
  each(best, ({ member, tags, field }) => {
    each(tags, (tag) => tagged.set(tag, member))
    each(endsOf(field, isChoice), (literal) => push(fields, literal))
    isTagged.set(member, true)
  })
  union.tagged = tagged
  union.tags = best.length > 1 ? { kind: 'union', members: fields } : undefined
  union.loneTagged = best.length === 1 ? best[0].member : undefined
  union.untagged = filter(members, (member) => !isTagged.has(member))
}
