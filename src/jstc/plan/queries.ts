import { each, filter, find, push, SafeMap } from '../base/intrinsics.js'
import type { Notes } from '../definition/tree/effects.js'
import type { Domain, Literal, Node } from '../definition/tree/node.js'
import { domainOf, layersOf } from '../definition/tree/survey.js'
import type { Inside } from './inside.js'

// Questions about a plan that need no value. Unlike those of `definition/tree/survey.ts`, they may look into a nested
// parser or `Type`. A *layer* of a node is a node that looks at the same value, such as a member of a union.

/** The way into the parser, or the `Type` of another checker, that a leaf stands for. */
export function nestedOf(node: Node): Inside | undefined {
  return node.kind === 'leaf' ? node.foreign?.nested : undefined
}

/** As `layersOf`, and into a nested parser or `Type`. */
export function layersThroughParsers(node: Node): readonly Node[] {
  const nested = nestedOf(node)
  return nested ? [nested.link().plan.root] : layersOf(node)
}

/** As `layersOf`, and into a nested `Type`. A parser stays closed, since it has options of its own. */
export function layersThroughTypes(node: Node): readonly Node[] {
  return nestedOf(node)?.parser ? [] : layersThroughParsers(node)
}

/** Whether the result of a node is what users' code gave: that of a transform, a parser or another library's schema. */
export function isConverting(node: Node): boolean {
  if (node.kind !== 'leaf') return node.kind === 'effect' && node.action.builder === 'transform'
  return !!node.foreign && (!node.foreign.nested || !!node.foreign.nested.parser)
}

/** What a shape, list or collection asks of its part at `key`. */
export function nodeAt(node: Node, key: unknown): Node | undefined {
  if (node.kind === 'shape') return find(node.fields, (field) => field.key === key)?.of ?? node.rest
  if (node.kind === 'list' && typeof key === 'number') return key < node.items.length ? node.items[key] : node.rest
  return node.kind === 'collection' ? node.of : undefined
}

/** Lists `roots` and every node that `next` leads to, each once and the nearest first. */
export function nodesFrom(roots: readonly Node[], next: (node: Node) => readonly Node[]): Node[] {
  const nodes: Node[] = []
  const seen = new SafeMap<Node, true>()
  function add(node: Node): void {
    if (!seen.has(node)) push(nodes, node)
    seen.set(node, true)
  }
  each(roots, add)
  for (let index = 0; index < nodes.length; index++) each(next(nodes[index]), add)
  return nodes
}

/** The leaves and containers that `roots` offer a choice of. */
export function choicesOf(roots: readonly Node[]): Node[] {
  return filter(nodesFrom(roots, layersThroughTypes), (node) => layersThroughTypes(node).length === 0)
}

/** The sorts of value and the literals that some choices ask for. */
export function wantedBy(choices: Node[]): { domains: Set<Domain | undefined>; literals: Literal[] } {
  const leaves = choices.filter((node) => node.kind === 'leaf')
  return {
    domains: new Set(choices.map(domainOf)),
    literals: leaves.flatMap(({ literals }) => literals ?? []),
  }
}

/** A node and the layers within it, as far as each has only one. */
export function chainOf(node: Node): Node[] {
  const chain = [node]
  for (let layers = layersThroughTypes(node); layers.length === 1; layers = layersThroughTypes(layers[0]))
    chain.push(layers[0])
  return chain
}

/** What the annotations in a chain say, each thing from the outermost that has it. */
export function notesIn(chain: readonly Node[]): Omit<Notes, 'message'> {
  let description: Notes['description']
  let title: Notes['title']
  let examples: Notes['examples']
  let deprecated: Notes['deprecated']
  for (const layer of chain) {
    if (layer.kind !== 'note') continue
    description ??= layer.notes.description
    title ??= layer.notes.title
    examples ??= layer.notes.examples
    deprecated ??= layer.notes.deprecated
  }
  return { description, title, examples, deprecated }
}
