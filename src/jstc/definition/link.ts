import { quote } from '../../common/quote.js'
import { DefinitionError } from '../base/errors.js'
import { each, every, filter, intern, map, push, Table } from '../base/intrinsics.js'
import type { Protection } from '../base/protection.js'
import { RECORD } from '../builtins/keywords.js'
import {
  alternativesOf,
  type Foreign,
  type Leaf,
  type Literal,
  literalsOf,
  mapParts,
  type Name,
  type Node,
  type Ref,
  type Shape,
  type Union,
} from '../tree/node.js'

/** A definition with its names looked up: all that a tier needs to check it. */
export interface Plan {
  root: Node
  protection: Protection
  maxDepth: number
  /** Whether some definition is used twice or recursively. */
  shares: boolean
}

/** Gives a name or a foreign schema its meaning: a leaf, or a `Ref` to a definition that is not linked yet. */
export type Resolve = (node: Name | Foreign) => Leaf | Ref

// As in TypeScript, a record whose keys are literals has every one of them.
function asShape(node: Node): Node {
  const literals = node.kind === 'collection' && node.base === RECORD && literalsOf(node.key as Node)
  if (!literals) return node
  const fields = map(literals, (key) => ({ key: intern(`${key}`), optional: false, of: node.of }))
  return { kind: 'shape', exact: true, fields, isRecord: true }
}

// Picks the key whose literal values tell most shapes apart.
function planUnion(union: Union): void {
  const members = alternativesOf(union)
  const shapes = filter(members, ({ kind }) => kind === 'shape') as Shape[]
  const owners = new Table<string, Table<unknown, Shape[]>>()
  const literals = new Table<string, { shape: Shape; values: Literal[] }[]>()
  each(shapes, (shape) =>
    each(shape.fields, ({ key, optional, of }) => {
      const values = optional ? undefined : literalsOf(of)
      if (!values) return
      const byValue = owners.get(key) ?? new Table()
      owners.set(key, byValue)
      each(values, (value) => byValue.set(value, appended(byValue.get(value), shape)))
      literals.set(key, appended(literals.get(key), { shape, values }))
    }),
  )
  union.tag = undefined
  let best: { shape: Shape; values: Literal[] }[] = []
  literals.forEach((candidates, key) => {
    const alone = filter(candidates, ({ values }) => every(values, (v) => owners.get(key)?.get(v)?.length === 1))
    if (alone.length <= best.length) return
    best = alone
    union.tag = key
  })
  const tagged = new Table<unknown, Shape>()
  const isTagged = new Table<Node, true>()
  each(best, ({ shape, values }) => each(values, (value) => tagged.set(value, shape) && isTagged.set(shape, true)))
  union.tagged = tagged
  union.untagged = filter(members, (member) => !isTagged.has(member))
}

function appended<T>(items: T[] = [], item: T): T[] {
  push(items, item)
  return items
}

// A name that reaches itself without stepping into the value would loop for ever.
function refuseBareCycles(node: Node, finished: Table<Node, boolean>): void {
  if (node.kind === 'union' || node.kind === 'intersection') each(node.members, (m) => refuseBareCycles(m, finished))
  else if (node.kind === 'range') refuseBareCycles(node.of, finished)
  else if (node.kind === 'ref' && !finished.get(node)) {
    if (finished.has(node)) {
      throw new DefinitionError(`The type ${quote(node.name ?? '')} refers to itself outside any object or collection.`)
    }
    finished.set(node, false)
    refuseBareCycles(node.of, finished)
    finished.set(node, true)
  }
}

/** Looks up every name that `root` reaches, and plans its unions. */
export function link(root: Node, resolve: Resolve, protection: Protection, maxDepth: number): Plan {
  const refs = new Table<unknown, Ref>()
  const unions: Union[] = []
  let shares = false

  function visit(written: Node): Node {
    const node = written.kind === 'name' || written.kind === 'foreign' ? resolve(written) : written
    if (node.kind !== 'ref') {
      const copy = asShape(mapParts(node, visit))
      if (copy.kind === 'union') push(unions, copy)
      return copy
    }
    let ref = refs.get(node.name ?? node.of)
    if (ref) shares ||= ref.of.kind !== 'leaf'
    else {
      ref = { ...node }
      refs.set(node.name ?? node.of, ref)
      ref.of = visit(node.of)
    }
    return ref
  }

  const linked = visit(root)
  const finished = new Table<Node, boolean>()
  refs.forEach((ref) => {
    refuseBareCycles(ref, finished)
  })
  each(unions, planUnion)
  return { root: linked, protection, maxDepth, shares }
}
