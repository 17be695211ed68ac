import type { Type } from '../api/type.js'
import type { Notes } from '../definition/tree/effects.js'
import type { Domain, List, Literal, Node } from '../definition/tree/node.js'
import { domainOf, layersOf } from '../definition/tree/survey.js'
import { compareToRange } from '../engine/access.js'
import { type Inside, insideOf } from '../plan/inside.js'
import { chainOf, choicesOf, notesIn, wantedBy } from '../plan/queries.js'
import { wantsWholeNumber } from '../plan/wanted.js'

/** What a type tells someone who has only text to offer it. */
export interface Profile extends Omit<Notes, 'message'> {
  /** The sorts of value it asks for; of a list or record, for the parts. `undefined` is a check that could want anything. */
  domains: Set<Domain | undefined>
  literals: Literal[]
  /** Whether text must not be rounded to a whole number for it. */
  isWhole: boolean
  /** Whether it, or a list's item, accepts nothing but `literals`. `undefined` does not count: no text spells it. */
  onlyLiterals: boolean
  /** Whether it describes a whole list rather than each item. */
  list: boolean
  /** For a list, whether a value could be its item at `index`. */
  fitsAt(index: number, item: unknown): boolean
  /** For a list, whether its result could have this many items, so that a tuple's defaults do not shorten it. */
  fitsLength(count: number): boolean
  /** Set if the type is solely a record: what its values ask for, and whether `item` could be its value at `key`. */
  record:
    | (Pick<Profile, 'domains' | 'literals' | 'isWhole'> & { fitsAt(key: string, item: unknown): boolean })
    | undefined
}

/** Whether the checker that made `type` has a handler or definition of this name. */
export const isRegisteredFor = (type: Type, name: string): boolean => insideOf(type).registry.entries.has(name)

/** The part of a profile that annotations, ranges and effects have no say in. */
interface Demands extends Pick<Profile, 'domains' | 'literals' | 'isWhole' | 'onlyLiterals' | 'list'> {
  lists: List[]
  /** Set if all its choices are records. */
  records: Node[] | undefined
}

// Keyed by linked nodes, which are replaced whenever the registry changes.
const profiles = /* @__PURE__ */ new WeakMap<Node, Profile>()
const demands = /* @__PURE__ */ new WeakMap<Node, Demands>()

const isLiteral = (node: Node): boolean => node.kind === 'leaf' && node.literals !== undefined

const fallsBack = (chain: Node[]): boolean =>
  chain.some((layer) => layer.kind === 'effect' && layer.action.builder === 'withFallback')

function allowsLength(root: Node, count: number): boolean {
  const known = new Map<Node, boolean>()
  function allows(node: Node): boolean {
    if (node.kind === 'list')
      return count >= (node.filled ?? node.required) && (!!node.rest || count <= node.items.length)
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

function recordProfile(records: Node[], passes: Inside['passes']): Profile['record'] {
  const valuesOf = (node: Node): Node[] =>
    node.kind === 'shape' ? node.fields.map(({ of }) => of) : node.kind === 'collection' ? [node.of] : []
  function fits(node: Node, key: string, item: unknown): boolean {
    if (node.kind === 'shape') return node.fields.some((field) => field.key === key && passes(field.of, item))
    if (node.kind !== 'collection') return true
    return [key, `${+key}` === key ? +key : key].some((each) => passes(node.key as Node, each)) && passes(node.of, item)
  }
  return {
    ...wantedBy(choicesOf(records.flatMap(valuesOf))),
    isWhole: records.flatMap(valuesOf).some(wantsWholeNumber),
    fitsAt: (key, item) => records.some((node) => fits(node, key, item)),
  }
}

/** Most options come down to one of a few keywords, so this is worked out once for each. */
function demandsOf(node: Node): Demands {
  const known = demands.get(node)
  if (known) return known
  const wholes = choicesOf([node])
  const list = wholes.every((whole) => whole.kind === 'list' || (whole.kind === 'leaf' && whole.domain === 'array'))
  const lists = list ? wholes.filter((whole) => whole.kind === 'list') : []
  const roots = list ? lists.flatMap(({ items, rest }) => (rest ? [...items, rest] : items)) : [node]
  const parts = list ? choicesOf(roots) : wholes
  const isWhole = roots.some(wantsWholeNumber)
  const { domains, literals } = wantedBy(parts)
  const onlyLiterals = parts.some(isLiteral) && parts.every((part) => isLiteral(part) || domainOf(part) === 'undefined')
  const found = {
    domains,
    literals,
    isWhole,
    onlyLiterals,
    list,
    lists,
    records: wholes.every(isRecord) ? wholes : undefined,
  }
  demands.set(node, found)
  return found
}

/** The profile of a node of the plan that `passes` checks by. */
export function profileAt(root: Node, passes: Inside['passes']): Profile {
  const chain = chainOf(root)
  const { description, title, examples, deprecated } = notesIn(chain)
  const { domains, literals, isWhole, onlyLiterals, list, lists, records } = demandsOf(chain[chain.length - 1])
  return {
    description,
    title,
    examples,
    deprecated,
    domains,
    literals,
    isWhole,
    onlyLiterals: onlyLiterals && !fallsBack(chain) && !lists.some(({ rest }) => rest && fallsBack(chainOf(rest))),
    list,
    fitsLength: (count) => allowsLength(root, count),
    record: records && recordProfile(records, passes),
    fitsAt: (index, item) =>
      lists.some(({ items, rest }) => {
        const node = items[index] ?? rest
        return node && passes(node, item)
      }),
  }
}

export function profileOf(type: Type): Profile {
  const { link, passes } = insideOf(type)
  const { root } = link().plan
  if (!profiles.has(root)) profiles.set(root, profileAt(root, passes))
  return profiles.get(root) as Profile
}
