import { INSPECT, type Inspectable, type Type } from '../checker/type.js'
import { compareTo } from '../explain/access.js'
import { type Domain, domainOf, type Literal, type Node } from '../tree/node.js'

/** What a type tells someone who has only text to offer it. */
export interface Profile {
  /** The sorts of value it asks for; of a list or record, for the parts. `undefined` is a check that could want anything. */
  domains: Set<Domain | undefined>
  literals: Literal[]
  /** Whether it, or a list's item, accepts nothing but `literals`. `undefined` does not count: no text spells it. */
  onlyLiterals: boolean
  /** Whether it describes a whole list rather than each item. */
  list: boolean
  /** For a list, whether a value could be its item at `index`. */
  fitsAt(index: number, item: unknown): boolean
  /** For a list, whether it could have this many items. */
  fitsLength(count: number): boolean
  /** Set if the type is solely a record: what its values ask for, and whether `item` could be its value at `key`. */
  record: (Pick<Profile, 'domains' | 'literals'> & { fitsAt(key: string, item: unknown): boolean }) | undefined
  /** From the outermost annotation that has it. */
  description?: string
  deprecated?: boolean | string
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

const isLiteral = (node: Node): boolean => node.kind === 'leaf' && node.literal !== undefined

function wantedBy(parts: Node[]): Pick<Profile, 'domains' | 'literals'> {
  const leaves = parts.filter((node) => node.kind === 'leaf')
  return {
    domains: new Set(leaves.map(({ domain }) => domain)),
    literals: leaves.flatMap(({ literal }) => literal ?? []),
  }
}

function allowsLength(node: Node, count: number): boolean {
  if (node.kind === 'ref') return allowsLength(node.of, count)
  if (node.kind === 'range') return compareTo(node, count) === 0 && allowsLength(node.of, count)
  if (node.kind === 'union') return node.members.some((member) => allowsLength(member, count))
  if (node.kind === 'intersection') return node.members.every((member) => allowsLength(member, count))
  return node.kind !== 'list' || (count >= node.required && (!!node.rest || count <= node.items.length))
}

function isRecord(node: Node): boolean {
  if (node.kind === 'shape') return node.isRecord === true
  const base = node.kind === 'collection' ? node.base : node
  return base.kind === 'leaf' && base.text === 'Record'
}

function recordProfile(records: Node[], passes: (node: Node, value: unknown) => boolean): Profile['record'] {
  const valuesOf = (node: Node): Node[] =>
    node.kind === 'shape' ? node.fields.map(({ of }) => of) : node.kind === 'collection' ? [node.of] : []
  function fits(node: Node, key: string, item: unknown): boolean {
    if (node.kind === 'shape') return node.fields.some((field) => field.key === key && passes(field.of, item))
    if (node.kind !== 'collection') return true
    return [key, `${+key}` === key ? +key : key].some((each) => passes(node.key as Node, each)) && passes(node.of, item)
  }
  return {
    ...wantedBy(choicesOf(records.flatMap(valuesOf))),
    fitsAt: (key, item) => records.some((node) => fits(node, key, item)),
  }
}

export function profileOf(type: Type): Profile {
  const { root, passes } = inspect(type)
  const known = profiles.get(root)
  if (known) return known
  const wholes = choicesOf([root])
  const list = wholes.every((node) => node.kind === 'list' || (node.kind === 'leaf' && node.domain === 'array'))
  const lists = list ? wholes.filter((node) => node.kind === 'list') : []
  const parts = list ? choicesOf(lists.flatMap(({ items, rest }) => (rest ? [...items, rest] : items))) : wholes
  const profile: Profile = {
    ...wantedBy(parts),
    onlyLiterals: parts.some(isLiteral) && parts.every((node) => isLiteral(node) || domainOf(node) === 'undefined'),
    list,
    fitsLength: (count) => allowsLength(root, count),
    record: wholes.every(isRecord) ? recordProfile(wholes, passes) : undefined,
    fitsAt: (index, item) =>
      lists.some(({ items, rest }) => [items[index] ?? rest].some((node) => node && passes(node, item))),
  }
  profiles.set(root, profile)
  return profile
}
