import { each, every, filter, push, SafeMap } from '../base/intrinsics.js'
import type { Field, Literal, Node } from '../definition/tree/node.js'
import { literalsOf } from '../definition/tree/survey.js'

// A tag is a key whose literal value tells members of a union apart. Each member *claims* the literals that it allows at
// each of its required keys. A claim that shares a literal with another is void, and the key with most claims left wins.

/** A member of a union, with what it allows at one key. */
export interface Claim {
  member: Node
  literals: Literal[]
  /** The node of the value at that key. */
  of: Node
}

export interface Tag {
  key: string | symbol
  claims: Claim[]
}

/** The claims whose literals no other member allows. */
function undisputed(claims: Claim[]): Claim[] {
  const owners = new SafeMap<unknown, Claim | undefined>()
  each(claims, (claim) =>
    each(claim.literals, (literal) => {
      const isDisputed = owners.has(literal) && owners.get(literal) !== claim
      owners.set(literal, isDisputed ? undefined : claim)
    }),
  )
  return filter(claims, ({ literals }) => every(literals, (literal) => owners.get(literal)))
}

/** The key that tells most members apart. `fieldsOf` gives the keys that a member is known to ask for. */
export function tagAmong(members: Node[], fieldsOf: (member: Node) => Field[]): Tag | undefined {
  const claimsByKey = new SafeMap<string | symbol, Claim[]>()
  each(members, (member) =>
    each(fieldsOf(member), ({ key, optional, of }) => {
      const literals = !optional && literalsOf(of)
      if (!literals) return
      if (!claimsByKey.has(key)) claimsByKey.set(key, [])
      push(claimsByKey.get(key) as Claim[], { member, literals, of })
    }),
  )
  let best: Tag | undefined
  claimsByKey.forEach((all, key) => {
    const claims = undisputed(all)
    if (claims.length > (best?.claims.length ?? 0)) best = { key, claims }
  })
  return best
}

/** What each literal of a tag leads to. */
export function casesOf({ claims }: Tag, nodeOf: (member: Node) => Node): SafeMap<unknown, Node> {
  const cases = new SafeMap<unknown, Node>()
  each(claims, ({ member, literals }) => {
    const node = nodeOf(member)
    each(literals, (literal) => cases.set(literal, node))
  })
  return cases
}

/** The members that have no claim on a tag. */
export function untaggedAmong(members: Node[], tag: Tag | undefined): Node[] {
  const tagged = new SafeMap<Node, true>()
  each(tag?.claims ?? [], ({ member }) => tagged.set(member, true))
  return filter(members, (member) => !tagged.has(member))
}
