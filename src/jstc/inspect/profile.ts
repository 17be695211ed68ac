import { compareToRange } from '../explain/access.js'
import type { Notes } from '../tree/effects.js'
import type { Domain, Literal, Node } from '../tree/node.js'
import { domainOf, layersOf } from '../tree/survey.js'
import { insideOf } from '../type/inside.js'
import type { Type } from '../type/type.js'
import { choicesOf, notesOf, wantedBy } from './choices.js'

/** What a type tells someone who has only text to offer it. */
export interface Profile extends Omit<Notes, 'message'> {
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
}

/** Whether the checker that made `type` has a handler or definition of this name. */
export const isRegisteredFor = (type: Type, name: string): boolean => insideOf(type).registry.entries.has(name)

// Keyed by the linked tree, which is replaced whenever the registry changes.
const profiles = new WeakMap<Node, Profile>()

const isLiteral = (node: Node): boolean => node.kind === 'leaf' && node.literals !== undefined

function allowsLength(root: Node, count: number): boolean {
  const known = new Map<Node, boolean>()
  function allows(node: Node): boolean {
    if (node.kind === 'list') return count >= node.required && (!!node.rest || count <= node.items.length)
    if (node.kind === 'range' && compareToRange(node, count) !== 0) return false
    if (!known.has(node))
      known.set(node, node.kind === 'union' ? node.members.some(allows) : layersOf(node).every(allows))
    return known.get(node) as boolean
  }
  return allows(root)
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
  const { link, passes } = insideOf(type)
  const { root } = link().plan
  const known = profiles.get(root)
  if (known) return known
  const wholes = choicesOf([root])
  const list = wholes.every((node) => node.kind === 'list' || (node.kind === 'leaf' && node.domain === 'array'))
  const lists = list ? wholes.filter((node) => node.kind === 'list') : []
  const parts = list ? choicesOf(lists.flatMap(({ items, rest }) => (rest ? [...items, rest] : items))) : wholes
  const profile: Profile = {
    ...notesOf(root),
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
