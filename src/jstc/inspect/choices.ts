import type { Notes } from '../tree/effects.js'
import type { Domain, Literal, Node } from '../tree/node.js'
import { domainOf, layersOf } from '../tree/survey.js'
import { nestedPlanOf } from '../type/inside.js'

// What a linked node could be given, seen through every layer and through the `Type`s of other checkers.

/** As `layersOf`, and into a `Type` of another checker. */
export function innerLayersOf(node: Node): readonly Node[] {
  const nested = nestedPlanOf(node)
  return nested ? [nested.root] : layersOf(node)
}

/** The leaves and containers that `roots` offer a choice of. */
export function choicesOf(roots: readonly Node[]): Node[] {
  const choices: Node[] = []
  // A set visits what is added while it is being read, and each node once.
  const nodes = new Set(roots)
  for (const node of nodes) {
    const layers = innerLayersOf(node)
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
  for (let layers = innerLayersOf(node); layers.length === 1; layers = innerLayersOf(layers[0])) chain.push(layers[0])
  return chain
}

/** What a node's annotations say, each thing from the outermost that has it. */
export function notesOf(node: Node): Omit<Notes, 'message'> {
  const all = chainOf(node).flatMap((layer) => (layer.kind === 'note' ? [layer.notes] : []))
  const outermost = <Key extends keyof Notes>(key: Key): Notes[Key] =>
    all.find((notes) => notes[key] !== undefined)?.[key]
  return {
    description: outermost('description'),
    title: outermost('title'),
    examples: outermost('examples'),
    deprecated: outermost('deprecated'),
  }
}
