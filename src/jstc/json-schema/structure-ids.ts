import { mapParts, type Node } from '../definition/tree/node.js'

/** Gives two linked nodes the same number if they were read from the same definition, or from equal ones. */
export type StructureIdOf = (node: Node) => number

/** A function that gives each distinct thing a number of its own. */
export function createNumbering(): (thing: unknown) => number {
  const numbers = new Map<unknown, number>()
  return (thing) => numbers.get(thing) ?? numbers.set(thing, numbers.size).size - 1
}

/** Linking copies a definition that is used twice, so identity does not tell that two nodes mean the same. */
export function createStructureIds(): StructureIdOf {
  const numberOf = createNumbering()
  const known = new Map<Node, number>()

  function numberOpaque(key: string, value: unknown): unknown {
    const isOpaque = key === 'action' || typeof value === 'bigint' || typeof value === 'symbol'
    return isOpaque ? [numberOf(value)] : value
  }

  function create(node: Node): number {
    if (node.kind === 'ref') return node.name === undefined ? structureIdOf(node.of) : numberOf(node)
    if (node.kind === 'leaf')
      return numberOf(node.foreign?.schema ?? JSON.stringify([node.text, node.json], numberOpaque))
    if (node.kind === 'note') return numberOf(`${numberOf(node.notes)} ${structureIdOf(node.of)}`)
    const withNumberedParts = mapParts(node, (part) => structureIdOf(part) as never)
    return numberOf(JSON.stringify(withNumberedParts, numberOpaque))
  }

  function structureIdOf(node: Node): number {
    if (!known.has(node)) known.set(node, create(node))
    return known.get(node) as number
  }

  return structureIdOf
}
