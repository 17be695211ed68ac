import type { Domain, Literal, Node } from '../definition/node.js'
import { INSPECT, type Inspectable, type Type } from '../type.js'

/** What a type tells someone who has only text to offer it. */
export interface Profile {
  /** The sorts of value it asks for; of a list or record, for the parts. `undefined` is a check that could want anything. */
  domains: Set<Domain | undefined>
  literals: Literal[]
  /** Whether it describes a whole list rather than each item. */
  list: boolean
  /** For a list, whether a value could be its item at `index`. */
  fitsAt(index: number, item: unknown): boolean
}

const inspect = (type: Type): ReturnType<Inspectable[typeof INSPECT]> => (type as unknown as Inspectable)[INSPECT]()

/** Whether this is a `Type` of either module format. */
export const isType = (candidate: unknown): candidate is Type => INSPECT in Object(candidate)

/** Whether the checker that made `type` has a handler or definition of this name. */
export const isRegisteredFor = (type: Type, name: string): boolean => inspect(type).isRegistered(name)

// Keyed by the linked tree, which is replaced whenever the registry changes.
const profiles = new WeakMap<Node, Profile>()

/** The nodes that `roots` offer a choice of. A set visits what is added while it is being read, and each node once. */
function choicesOf(roots: Node[]): Node[] {
  const nodes = new Set(roots)
  for (const node of nodes) {
    if (node.kind === 'ref' || node.kind === 'range') nodes.add(node.of)
    else if ('members' in node) for (const member of node.members) nodes.add(member)
  }
  return [...nodes].filter((node) => node.kind !== 'ref' && node.kind !== 'range' && !('members' in node))
}

export function profileOf(type: Type): Profile {
  const { root, passes } = inspect(type)
  const known = profiles.get(root)
  if (known) return known
  const wholes = choicesOf([root])
  const list = wholes.every((node) => node.kind === 'list' || (node.kind === 'leaf' && node.domain === 'array'))
  const lists = list ? wholes.filter((node) => node.kind === 'list') : []
  const parts = list ? choicesOf(lists.flatMap(({ items, rest }) => (rest ? [...items, rest] : items))) : wholes
  const leaves = parts.filter((node) => node.kind === 'leaf')
  const profile: Profile = {
    domains: new Set(leaves.map(({ domain }) => domain)),
    literals: leaves.flatMap(({ literal }) => literal ?? []),
    list,
    fitsAt: (index, item) =>
      lists.some(({ items, rest }) => [items[index] ?? rest].some((node) => node && passes(node, item))),
  }
  profiles.set(root, profile)
  return profile
}
