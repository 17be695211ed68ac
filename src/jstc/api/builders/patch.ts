import { formatPath } from '../../base/errors.js'
import { each, filter, map, SafeMap, SafeWeakMap, some } from '../../base/intrinsics.js'
import { STRING } from '../../definition/builtins/keywords.js'
import { predefined } from '../../definition/builtins/predefined.js'
import type { Literal } from '../../definition/tree/node.js'
import { type Field, mapParts, type Name, type Node, type Ref, type Shape } from '../../definition/tree/node.js'
import { print } from '../../definition/tree/print.js'
import { layersOf, literalsOf } from '../../definition/tree/survey.js'
import { insideOf, isType } from '../../plan/inside.js'
import { nodesFrom } from '../../plan/queries.js'
import type { Registry } from '../../plan/registry.js'
import { refuserFor } from '../arguments.js'
import { bindNames, fieldsOfAll, whenRead } from './outline.js'
import { withoutDefault } from './shapes.js'

// The node of a patch, from the node of what it patches. Each shape is copied with its keys optional, through names,
// records and unions, whose tag stays required. What a name means is known only once a checker links the result, so such
// a part becomes a name of its own, whose look-up makes the patch.

/** Where a node stands. */
export interface PatchPosition {
  path: string
  /** The tag of the union that it is a member of. */
  tag: Field['key'] | undefined
  /** The kind of effect around it whose function would meet a partial value. */
  effect: string | undefined
}

export function positionAt(path: string, effect?: string): PatchPosition {
  return { path, tag: undefined, effect }
}

/** The literals that a field demands, if it must be there and allows nothing else. */
export function tagLiteralsOf({ optional, of }: Field): Literal[] | undefined {
  return optional ? undefined : literalsOf(of)
}

/**
 * Finds the key whose literals tell the most of these shapes apart, if any tells two apart. A literal that two shapes
 * share counts for the first, whereas `tagAmong`, which has to pick a member, counts it for neither.
 */
export function widestTagKeyOf(shapes: Shape[]): Field['key'] | undefined {
  const tallies = new SafeMap<Field['key'], { taken: SafeMap<Literal, true>; count: number }>()
  each(fieldsOfAll(shapes), (field) => {
    const literals = tagLiteralsOf(field)
    const tally = tallies.get(field.key) ?? { taken: new SafeMap(), count: 0 }
    tallies.set(field.key, tally)
    if (!literals || some(literals, (literal) => tally.taken.has(literal))) return
    each(literals, (literal) => tally.taken.set(literal, true))
    tally.count++
  })
  let widest: Field['key'] | undefined
  let most = 1
  tallies.forEach(({ count }, key) => {
    if (count <= most) return
    widest = key
    most = count
  })
  return widest
}

/** What a name stands for, as far as that is known. */
export type ResolveName = (name: Name) => Node | undefined

export const resolverFor =
  (user: Registry | undefined): ResolveName =>
  (name) =>
    name.lookUp ? name.lookUp(user) : user?.resolve(name)

function refuse(problem: string, { path }: PatchPosition): never {
  return refuserFor('deepPartial')(`${path || 'the base'} ${problem}.`)
}

const RECURSIVE = 'is recursive, so its depth has no end'

/** A node whose patch has to wait for a checker, as a name that gives it. */
function deferred(node: Node, position: PatchPosition): Name {
  const text = print(node)
  const known = new SafeWeakMap<Registry, { epoch: number; ref: Ref }>()
  let isBusy = false

  function lookUp(user: Registry | undefined): Ref {
    // Linking closes a cycle only if it meets the same ref again.
    const earlier = user && known.get(user)
    if (earlier && earlier.epoch === user.epoch) return earlier.ref
    if (isBusy) refuse(RECURSIVE, position)
    isBusy = true
    try {
      const ref: Ref = { kind: 'ref', name: text, of: createPatcher(resolverFor(user))(node, position) }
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
export function createPatcher(resolve?: ResolveName): (node: Node, position: PatchPosition) => Node {
  /** By the tag or effect of a position. A node is in it without a patch while that is being made. */
  const memories = new SafeMap<unknown, SafeWeakMap<Node, { patch: Node; hasShape: boolean } | undefined>>()
  let shapeCount = 0

  /** What a name, or a `Type` of another checker, stands for. */
  function meaningOf(node: Node): Node | undefined {
    if (node.kind === 'name') return resolve?.(node)
    if (node.kind !== 'foreign' || !isType(node.schema)) return undefined
    const { written, registry } = insideOf(node.schema)
    return 'kind' in written ? bindNames(written, registry) : undefined
  }

  function layersThroughNames(node: Node): readonly Node[] {
    const meaning = meaningOf(node)
    return meaning ? [meaning] : layersOf(node)
  }

  function patchShape(shape: Shape, position: PatchPosition): Shape {
    if (position.effect) refuse(`has a ${position.effect} of a shape, which may need every key`, position)
    shapeCount++
    const fields = map(shape.fields, (field): Field => {
      if (field.key === position.tag && tagLiteralsOf(field)) return field
      const of = patch(whenRead(field.of, withoutDefault), positionAt(formatPath([field.key], position.path)))
      return { key: field.key, optional: true, absence: 'stated', of }
    })
    return { ...shape, fields, rest: shape.rest && patch(shape.rest, positionAt(`${position.path}[*]`)) }
  }

  function create(node: Node, position: PatchPosition): Node {
    const inside = (part: Node): Node => patch(part, position)
    const meaning = meaningOf(node)
    if (meaning) return inside(meaning)
    switch (node.kind) {
      case 'name':
        return resolve ? node : deferred(node, position)
      case 'shape':
        return patchShape(node, position)
      case 'union': {
        const choices = nodesFrom([node], layersThroughNames)
        if (!resolve && some(choices, ({ kind }) => kind === 'name')) return deferred(node, position)
        const tag = position.tag ?? widestTagKeyOf(filter(choices, (choice) => choice.kind === 'shape') as Shape[])
        return mapParts(node, (member) => patch(member, { ...position, tag }))
      }
      case 'collection': {
        if (node.base.text !== 'Record') return node
        const of = patch(node.of, positionAt(`${position.path}[*]`, position.effect))
        return { ...node, of, isPartial: node.isPartial || (node.key !== STRING && !position.effect) }
      }
      case 'effect': {
        const { builder } = node.action
        const effect = builder === 'refine' ? 'refinement' : builder === 'transform' ? builder : position.effect
        return { ...node, of: patch(node.of, { ...position, effect }) }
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

  function remembered(node: Node, position: PatchPosition): Node {
    const key = position.effect ? null : position.tag
    const memory = memories.get(key) ?? new SafeWeakMap()
    memories.set(key, memory)
    if (memory.has(node)) {
      const { patch, hasShape } = memory.get(node) ?? refuse(RECURSIVE, position)
      if (hasShape) shapeCount++
      return patch
    }
    const before = shapeCount
    memory.set(node, undefined)
    const made = create(node, position)
    memory.set(node, { patch: made, hasShape: shapeCount > before })
    return made
  }

  function patch(node: Node, position: PatchPosition): Node {
    return whenRead(node, (read) => remembered(read, position))
  }

  return patch
}
