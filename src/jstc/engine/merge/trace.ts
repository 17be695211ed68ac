import { each, hasOwn, mapGet, push, SafeMap } from '../../base/intrinsics.js'
import type { Protection } from '../../base/protection.js'
import { isMap, isObject } from '../../definition/builtins/brands.js'
import type { Collection, Field, Leaf, List, Node, Shape } from '../../definition/tree/node.js'
import { unwrap } from '../../definition/tree/survey.js'
import { isConverting, layersThroughParsers, nodeAt } from '../../plan/queries.js'

// What the members of an intersection did with a value. The tiers only take notes, and all draw the same conclusions.
//
// A *view* is made from those notes when it is needed. It follows the members that won down to the *containers*: the shapes,
// lists and collections that took the value apart. The view of a part comes from what each of them asks at its key.

/** For each node and value, one fact. */
type Facts<Fact> = SafeMap<Node, SafeMap<unknown, Fact>>

export class Trace {
  /** The member of a union that gave the result; `null` where a fallback did. */
  members: Facts<Node | null> | undefined
  /** What coercion read a value as. */
  readings: Facts<unknown> | undefined
  /** What a parser or another library's schema gave; for a record or a map, what a key became. */
  outputs: Facts<unknown> | undefined
  /** For each object in a result, the part of the input that it was made from. */
  origins: SafeMap<unknown, unknown> | undefined
  /** The unknown keys in objects that were costly to go through. */
  counts: SafeMap<unknown, { view: View; count: number }> | undefined
  #fields: SafeMap<Shape, SafeMap<unknown, Field>> | undefined

  note(topic: 'members' | 'readings' | 'outputs', node: Node, value: unknown, fact: unknown): void {
    this[topic] ??= new SafeMap<never, never>()
    const notes = this[topic] as Facts<unknown>
    notes.set(unwrap(node), (notes.get(unwrap(node)) ?? new SafeMap()).set(value, fact))
  }

  noteKey(node: Collection, key: unknown, converted: unknown): void {
    if (converted !== key) this.note('outputs', node, key, converted)
  }

  noteOrigin(result: unknown, part: unknown): void {
    if (!isObject(result)) return
    this.origins ??= new SafeMap()
    this.origins.set(result, part)
  }

  fieldAt(shape: Shape, key: unknown): Field | undefined {
    const { fields } = shape
    if (fields.length <= FEW_FIELDS) {
      for (let index = 0; index < fields.length; index++) if (fields[index].key === key) return fields[index]
      return undefined
    }
    this.#fields ??= new SafeMap()
    if (!this.#fields.has(shape)) {
      const byKey = new SafeMap<unknown, Field>()
      each(fields, (field) => byKey.set(field.key, field))
      this.#fields.set(shape, byKey)
    }
    return this.#fields.get(shape)?.get(key)
  }
}

/** Up to this many, comparing each key in turn beats a table. */
const FEW_FIELDS = 16

/** A node that took a value apart. For a foreign leaf, whose inside is unknown, `value` is what it gave. */
export interface ContainerMatch {
  node: Shape | List | Collection | Leaf
  value: object
}

/** How some members saw one place in the input. */
export interface View {
  containers: ContainerMatch[]
  /** Whether users' code gave the result at this place, or at one that holds it. */
  isFromUserCode: boolean
}

/** The result of those members at one place. Without a view, no member converts anything. */
export interface MemberResult {
  value: unknown
  view: View | undefined
}

/** All that merging needs besides the values. */
export interface MergeContext {
  trace: Trace
  protection: Protection
}

function addContainers(view: View, written: Node, value: unknown, trace: Trace, seen: Node[]): void {
  const node = unwrap(written)
  for (let index = 0; index < seen.length; index++) if (seen[index] === node) return
  seen[seen.length] = node
  if (node.kind === 'shape' || node.kind === 'list' || node.kind === 'collection') {
    if (isObject(value)) push(view.containers, { node, value })
    return
  }
  const member = trace.members?.get(node)?.get(value)
  if (member === null || isConverting(node)) view.isFromUserCode = true
  if (member === null) return
  if (node.kind === 'leaf' && isConverting(node)) {
    const output = trace.outputs?.get(node)?.get(value)
    if (isObject(output) && output !== value) push(view.containers, { node, value: output })
  } else each(member ? [member] : layersThroughParsers(node), (layer) => addContainers(view, layer, value, trace, seen))
}

/** How these nodes saw a value. */
export function viewOf(nodes: Node[], value: unknown, trace: Trace): View {
  const view: View = { containers: [], isFromUserCode: false }
  const seen: Node[] = []
  each(nodes, (node) => addContainers(view, node, value, trace, seen))
  return view
}

/** The node that a container has for the part at `key`. A foreign leaf has itself, for each key that it kept. */
export function nodeOfPart({ node, value }: ContainerMatch, key: unknown, trace: Trace): Node | undefined {
  if (node.kind === 'shape') return trace.fieldAt(node, key)?.of ?? node.rest
  if (node.kind !== 'leaf') return nodeAt(node, key)
  return hasOwn(value, key as string) ? node : undefined
}

/** The part of a container's value at `key`. A member of a set is its own key. */
export function valueAt({ node, value }: ContainerMatch, key: unknown, { read }: Protection): unknown {
  if (node.kind !== 'collection' || node.base.text === 'Record') return read(value, key as PropertyKey)
  return isMap(value) ? mapGet(value, key) : key
}

/** How the same members saw the part at `key`; or, with `ofKey`, that key of a map itself. */
export function partView(
  { containers, isFromUserCode }: View,
  key: unknown,
  context: MergeContext,
  ofKey = false,
): View {
  const { trace, protection } = context
  const view: View = { containers: [], isFromUserCode }
  const seen: Node[] = []
  each(containers, (container) => {
    const node = ofKey ? container.node.kind === 'collection' && container.node.key : nodeOfPart(container, key, trace)
    if (!node) return
    const part = ofKey ? key : valueAt(container, key, protection)
    if (container.node.kind !== 'leaf')
      addContainers(view, node, trace.readings?.get(unwrap(node))?.get(part) ?? part, trace, seen)
    else if (isObject(part)) push(view.containers, { node: container.node, value: part })
  })
  return view
}

/** Whether one of the members took in the part at `key`. */
export function knowsKey({ containers }: View, key: unknown, trace: Trace): boolean {
  for (let index = 0; index < containers.length; index++) if (nodeOfPart(containers[index], key, trace)) return true
  return false
}
