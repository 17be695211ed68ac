import type { Notes } from '../definition/tree/effects.js'
import type { Domain, Literal, Node } from '../definition/tree/node.js'
import { domainOf, layersOf } from '../definition/tree/survey.js'
import { nestedPlanOf } from './inside.js'

// What a linked node could be given, seen through every layer and through the `Type`s of other checkers.

/** As `layersOf`, and into a `Type` of another checker. */
export function layersThroughTypes(node: Node): readonly Node[] {
  const nested = nestedPlanOf(node)
  return nested ? [nested.root] : layersOf(node)
}

/** The leaves and containers that `roots` offer a choice of. */
export function choicesOf(roots: readonly Node[]): Node[] {
  const choices: Node[] = []
  // A set visits what is added while it is being read, and each node once.
  const nodes = new Set(roots)
  for (const node of nodes) {
    const layers = layersThroughTypes(node)
    for (const layer of layers) nodes.add(layer)
    if (layers.length === 0) choices.push(node)
  }
  return choices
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
