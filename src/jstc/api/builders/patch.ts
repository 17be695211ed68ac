import { formatPath } from '../../base/errors.js'
import { STRING } from '../../definition/builtins/keywords.js'
import { predefined } from '../../definition/builtins/predefined.js'
import { type Field, mapParts, type Name, type Node, type Ref, type Shape } from '../../definition/tree/node.js'
import { print } from '../../definition/tree/print.js'
import { layersOf } from '../../definition/tree/survey.js'
import { insideOf, isType } from '../../plan/inside.js'
import type { Registry } from '../../plan/registry.js'
import { refuserFor } from '../arguments.js'
import { bindNames, whenRead } from './outline.js'
import { withoutDefault } from './shapes.js'
import { claimOf, widestTagKeyOf } from './tag.js'

// The node of a patch, from the node of what it patches.

/** Where a node stands. */
export interface PatchPosition {
  path: string
  /** The tag of the union that it is a member of. */
  tag?: Field['key'] | undefined
  /** The form around it whose function would meet a partial value. */
  effect?: string | undefined
}

/** What a name stands for, as far as that is known. */
export type Resolve = (name: Name) => Node | undefined

export const resolverFor =
  (user: Registry | undefined): Resolve =>
  (name) =>
    name.lookUp ? name.lookUp(user) : user?.resolve(name)

function refuse(problem: string, { path }: PatchPosition): never {
  return refuserFor('deepPartial')(`${path || 'the base'} ${problem}.`)
}

const RECURSIVE = 'is recursive, so its depth has no end'

/** A node whose patch has to wait for a checker, as a name that gives it. */
function deferred(node: Node, place: PatchPosition): Name {
  const text = print(node)
  const known = new WeakMap<Registry, { epoch: number; ref: Ref }>()
  let isBusy = false

  function lookUp(user: Registry | undefined): Ref {
    // Linking closes a cycle only if it meets the same ref again.
    const earlier = user && known.get(user)
    if (earlier && earlier.epoch === user.epoch) return earlier.ref
    if (isBusy) refuse(RECURSIVE, place)
    isBusy = true
    try {
      const ref: Ref = { kind: 'ref', name: text, of: createPatcher(resolverFor(user))(node, place) }
      if (user) known.set(user, { epoch: user.epoch, ref })
      return ref
    } finally {
      isBusy = false
    }
  }

  const shown = predefined.has(text) ? text : `deepPartial(${text})`
  return { kind: 'name', text: shown, expression: text, at: 0, lookUp: lookUp as Name['lookUp'] }
}

/** Makes patches of nodes. Without `resolve`, whatever depends on a name is deferred. */
export function createPatcher(resolve?: Resolve): (node: Node, place: PatchPosition) => Node {
  /** By the tag or effect of a place. A node is in it without a patch while that is being made. */
  const memories = new Map<unknown, WeakMap<Node, { patch: Node; shapes: number } | undefined>>()
  let shapeCount = 0

  /** What a name, or a `Type` of another checker, stands for. */
  function meaningOf(node: Node): Node | undefined {
    if (node.kind === 'name') return resolve?.(node)
    if (node.kind !== 'foreign' || !isType(node.schema)) return undefined
    const { written, registry } = insideOf(node.schema)
    return 'kind' in written ? bindNames(written, registry) : undefined
  }

  function choicesOf(root: Node): Node[] {
    const nodes = new Set([root])
    for (const node of nodes) {
      const meaning = meaningOf(node)
      for (const layer of meaning ? [meaning] : layersOf(node)) nodes.add(layer)
    }
    return [...nodes]
  }

  function patchShape(shape: Shape, place: PatchPosition): Shape {
    if (place.effect) refuse(`has a ${place.effect} of a shape, which may need every key`, place)
    shapeCount++
    const fields = shape.fields.map((field): Field => {
      if (field.key === place.tag && claimOf(field)) return field
      const of = patch(whenRead(field.of, withoutDefault), { path: formatPath([field.key], place.path) })
      return { key: field.key, optional: true, absence: 'stated', of }
    })
    return { ...shape, fields, rest: shape.rest && patch(shape.rest, { path: `${place.path}[*]` }) }
  }

  function create(node: Node, place: PatchPosition): Node {
    const inside = (part: Node): Node => patch(part, place)
    const meaning = meaningOf(node)
    if (meaning) return inside(meaning)
    switch (node.kind) {
      case 'name':
        return resolve ? node : deferred(node, place)
      case 'shape':
        return patchShape(node, place)
      case 'union': {
        const choices = choicesOf(node)
        if (!resolve && choices.some(({ kind }) => kind === 'name')) return deferred(node, place)
        const tag = place.tag ?? widestTagKeyOf(choices.filter((choice) => choice.kind === 'shape'))
        return mapParts(node, (member) => patch(member, { ...place, tag }))
      }
      case 'collection': {
        if (node.base.text !== 'Record') return node
        const of = patch(node.of, { path: `${place.path}[*]`, effect: place.effect })
        return { ...node, of, isPartial: node.isPartial || (node.key !== STRING && !place.effect) }
      }
      case 'effect': {
        const effect = { refine: 'refinement', transform: 'transform' }[node.action.form as string] ?? place.effect
        return { ...node, of: patch(node.of, { ...place, effect }) }
      }
      case 'note': {
        const before = shapeCount
        const of = inside(node.of)
        // A JSON Schema that was written for a shape does not fit its patch.
        return {
          ...node,
          of,
          notes: shapeCount > before ? { ...node.notes, jsonSchema: undefined, id: undefined } : node.notes,
        }
      }
      case 'ref':
        return { ...node, of: inside(node.of) }
      case 'range':
      case 'intersection':
        return mapParts(node, inside)
      case 'leaf':
      case 'foreign':
      case 'list':
        return node
    }
  }

  function remembered(node: Node, place: PatchPosition): Node {
    const key = place.effect ? null : place.tag
    const memory = memories.get(key) ?? new WeakMap()
    memories.set(key, memory)
    if (memory.has(node)) {
      const { patch, shapes } = memory.get(node) ?? refuse(RECURSIVE, place)
      shapeCount += Math.sign(shapes)
      return patch
    }
    const before = shapeCount
    memory.set(node, undefined)
    const made = create(node, place)
    memory.set(node, { patch: made, shapes: shapeCount - before })
    return made
  }

  function patch(node: Node, place: PatchPosition): Node {
    return whenRead(node, (read) => remembered(read, place))
  }

  return patch
}
