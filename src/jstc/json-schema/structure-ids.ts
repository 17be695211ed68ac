import { mapParts, type Node } from '../definition/tree/node.js'
import type { Exporter } from './json-schema.js'

/** Gives two linked nodes the same number if they were read from the same definition, or from equal ones. */
export type StructureIdOf = (node: Node) => number

const byExport = /* @__PURE__ */ new WeakMap<object, StructureIdOf>()

/** The numbers of one export. Linking copies a definition that is used twice, so identity does not tell the same. */
export function structureIdsIn({ numberOf }: Exporter): StructureIdOf {
  if (!byExport.has(numberOf)) byExport.set(numberOf, createStructureIds(numberOf))
  return byExport.get(numberOf) as StructureIdOf
}

function createStructureIds(numberOf: Exporter['numberOf']): StructureIdOf {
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
