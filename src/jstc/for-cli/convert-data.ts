import { readingsOf } from '../../common/from-text.js'
import type { Type } from '../api/type.js'
import type { Dictionary } from '../base/intrinsics.js'
import { isObject, isPlainObject } from '../definition/builtins/brands.js'
import { isIsoInstant } from '../definition/builtins/formats.js'
import { MAX_LEVELS, type Node } from '../definition/tree/node.js'
import { insideOf } from '../plan/inside.js'
import { choicesOf, layersThroughTypes, nodeAt } from '../plan/queries.js'
import { wantedOf } from '../plan/wanted.js'

// For data from a config file or from JSON on a command line. Unlike a parser's `coerce`, this converts only a scalar that
// fails as it is, and never changes the structure around it.

const SCALARS = ['string', 'number', 'bigint', 'boolean']

/** As `nodeAt`, for a key that may be an index written as text. */
const partAt = (node: Node, key: string | number): Node | undefined => nodeAt(node, node.kind === 'list' ? +key : key)

/**
 * Data in which each scalar that does not pass where it stands is converted from its text. What passes stays as it is,
 * and `data` is not changed. `written` is the same data with numbers as they were spelled. With `key`, the data is only
 * that part of what the type describes.
 */
export function convertFailingScalars(type: Type, data: unknown, written: unknown, key?: string | number): unknown {
  const { link, passes } = insideOf(type)
  // Members of a union may share parts, which would otherwise be converted once for each way down to them.
  const known = new Map<Node, Map<unknown, unknown>>()

  function convertScalar(node: Node, scalar: unknown, spelled: unknown): unknown {
    if (!SCALARS.includes(typeof scalar) || passes(node, scalar)) return scalar
    const readings = readingsOf(`${spelled}`, wantedOf(node), isIsoInstant)
    return readings.find((reading) => passes(node, reading)) ?? (readings.length > 1 ? readings[0] : scalar)
  }

  function convertParts(node: Node, holder: Dictionary, spelled: Dictionary, depth: number): unknown {
    if (!(node.kind === 'list' ? Array.isArray(holder) : isPlainObject(holder))) return holder
    const entries = Object.entries(holder).map(([name, part]) => {
      const wanted = partAt(node, name)
      return [name, wanted ? convert(wanted, part, spelled[name], depth + 1) : part] as const
    })
    if (entries.every(([name, part]) => Object.is(part, holder[name]))) return holder
    return node.kind === 'list' ? entries.map(([, part]) => part) : Object.fromEntries(entries)
  }

  function convertLayers(node: Node, whole: object, spelled: unknown, depth: number): unknown {
    const layers = layersThroughTypes(node)
    if (layers.length === 0) return convertParts(node, whole as Dictionary, spelled as Dictionary, depth)
    if (node.kind !== 'union') return layers.reduce<unknown>((far, layer) => convert(layer, far, spelled, depth), whole)
    if (passes(node, whole)) return whole
    // If none passes, one that got somewhere has the more telling issues.
    const attempts = layers.map((member) => convert(member, whole, spelled, depth)).filter((each) => each !== whole)
    return attempts.find((attempt) => passes(node, attempt)) ?? attempts[0] ?? whole
  }

  function convert(node: Node, part: unknown, spelled: unknown, depth: number): unknown {
    if (!isObject(part)) return convertScalar(node, part, spelled)
    if (depth > MAX_LEVELS) return part
    const results = known.get(node) ?? new Map()
    known.set(node, results)
    if (!results.has(part)) results.set(part, convertLayers(node, part, spelled, depth))
    return results.get(part)
  }

  const { root } = link().plan
  const nodes = key === undefined ? [root] : choicesOf([root]).flatMap((node) => partAt(node, key) ?? [])
  if (nodes.some((node) => passes(node, data))) return data
  const attempts = nodes.map((node) => convert(node, data, written, 0))
  return attempts.find((attempt, index) => passes(nodes[index], attempt)) ?? attempts[0] ?? data
}
