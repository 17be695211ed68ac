import { each, every, find, map, push, SafeMap } from '../../base/intrinsics.js'
import type { Default, NodeMessage } from './effects.js'
import { type Domain, type Effect, type Leaf, type Literal, mapParts, type Node, type Note, type Ref } from './node.js'

// Questions about a node that need no value.

/** The node behind any names and annotations. */
export function unwrap(node: Node): Exclude<Node, Ref | Note> {
  while (node.kind === 'ref' || node.kind === 'note') node = node.of
  return node
}

/** The nodes that `node` holds the same value against, as opposed to a part of it. */
export function layersOf(node: Node): readonly Node[] {
  switch (node.kind) {
    case 'union':
    case 'intersection':
      return node.members
    case 'ref':
    case 'note':
    case 'range':
    case 'effect':
      return [node.of]
    case 'leaf':
    case 'name':
    case 'foreign':
    case 'list':
    case 'shape':
    case 'collection':
      return []
  }
}

/** The distinct nodes that are reached from `root` by going into the layers of those that `opens` accepts. */
export function endsOf(root: Node, opens: (node: Node) => boolean, layersIn = layersOf): Node[] {
  const found: Node[] = []
  const seen = new SafeMap<Node, true>()
  const add = (node: Node): void => {
    if (seen.has(node)) return
    seen.set(node, true)
    const layers = opens(node) ? layersIn(node) : []
    if (layers.length > 0) each(layers, add)
    else push(found, node)
  }
  add(root)
  return found
}

/** The nodes directly inside a node, including the one behind a name. */
export function nodesIn(node: Node): Node[] {
  const inner = node.kind === 'ref' ? [node.of] : []
  mapParts(node, (part) => {
    push(inner, part)
    return part
  })
  return inner
}

/** Whether `test` holds for `root`, or for any node that `next` leads to. */
export function reaches(root: Node, next: (node: Node) => readonly Node[], test: (node: Node) => boolean): boolean {
  const seen = new SafeMap<Node, true>().set(root, true)
  const reached = [root]
  for (let index = 0; index < reached.length; index++) {
    if (test(reached[index])) return true
    each(next(reached[index]), (node) => {
      if (!seen.has(node)) push(reached, node)
      seen.set(node, true)
    })
  }
  return false
}

/** Whether a node has a value of its own for one that is absent. */
export const hasDefault = (node: Node): node is Effect & { action: Default } =>
  node.kind === 'effect' && (node.action.builder === 'withDefault' || node.action.builder === 'withFallback')

/** Whether a node only passes a value on, to one node or to a choice of them. */
export const isChoice = ({ kind }: Node): boolean => kind === 'union' || kind === 'ref' || kind === 'note'

/** Whether a node is only leaves that `accepts` takes, under any ranges, unions and intersections. */
export const isMadeOfLeaves = (node: Node, accepts: (leaf: Leaf) => unknown): boolean =>
  every(
    endsOf(node, (layer) => layer.kind !== 'effect'),
    (end) => end.kind === 'leaf' && accepts(end),
  )

/** Whether a node only tests, so that its result is the value itself. */
export const isTestOnly = (node: Node): boolean => isMadeOfLeaves(node, (leaf) => !leaf.foreign)

/** The values of a node that is a literal or a union of literals. */
export function literalsOf(node: Node): Literal[] | undefined {
  const literals: Literal[] = []
  const lists = map(endsOf(node, isChoice), (member) => member.kind === 'leaf' && member.literals)
  if (!every(lists, (list) => list)) return undefined
  each(lists as Literal[][], (list) => each(list, (literal) => push(literals, literal)))
  return literals
}

/** The message of the outermost annotation that has one. */
export function customMessageOf(node: Node): NodeMessage | undefined {
  const layers = layersOf(node)
  return (
    (node.kind === 'note' ? node.notes.message : undefined) ??
    (layers.length === 1 ? customMessageOf(layers[0]) : undefined)
  )
}

/** The message for a value that is missing: the node's own, else the first that an `allOf` or a transform's output has. */
export function customMessageWhenMissing(node: Node): NodeMessage | undefined {
  const isTransparent = (layer: Node): boolean => layer.kind !== 'union' && customMessageOf(layer) === undefined
  const layersIn = (layer: Node): readonly Node[] =>
    layer.kind === 'effect' && layer.output ? [layer.of, layer.output] : layersOf(layer)
  const annotated = find(endsOf(node, isTransparent, layersIn), (end) => customMessageOf(end) !== undefined)
  return annotated && customMessageOf(annotated)
}

export function domainOf(node: Node): Domain | undefined {
  switch (node.kind) {
    case 'leaf':
      return node.domain
    case 'ref':
    case 'note':
    case 'range':
      return domainOf(node.of)
    case 'effect':
      return hasDefault(node) ? undefined : domainOf(node.of)
    case 'list':
      return 'array'
    case 'shape':
      return 'object'
    case 'collection':
      return node.base.domain
    default:
      node.kind satisfies 'name' | 'foreign' | 'union' | 'intersection'
      return undefined
  }
}

/** Whether a node's domain leaves room for `undefined`, as an unknown one does. */
export const mayTakeUndefined = (node: Node): boolean => (domainOf(node) ?? 'undefined') === 'undefined'

/** Whether a node's domain leaves room for a value of this kind: `'null'`, `'array'`, or else its `typeof`. */
export function mayTakeKind(node: Node, kind: string): boolean {
  const domain = domainOf(node)
  return !domain || domain === kind || domain === 'other' || domain === 'sized' || domain === 'Date'
}
