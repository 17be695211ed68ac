import type { JSONSchema } from '../../../common/standard-schema.js'
import type { Field, Leaf, Node } from '../../definition/tree/node.js'
import { endsOf, hasDefault, layersOf, mayTakeUndefined, nodesIn, reaches } from '../../definition/tree/survey.js'
import { layersThroughTypes } from '../../plan/choices.js'
import { nestedPlanOf } from '../../plan/inside.js'
import { defaultNodeOf } from '../../plan/link.js'
import { mayPassUndefined } from '../absence.js'
import { ANYTHING } from '../cases.js'
import { DESCRIBE, type Describable } from '../json-schema.js'

// What can be told of a parser's result without a value.

/** Stands for the result of a transform, a default or another schema, of which only the JSON Schema is known. */
export interface Converted extends Leaf {
  json: JSONSchema
}

const CONVERTED = 'converted value'
export const converted = (json: unknown): Converted => ({
  ...ANYTHING,
  text: CONVERTED,
  json: json === true ? {} : (json as JSONSchema),
})
export const isConvertedLeaf = (node: Node): node is Converted => node.kind === 'leaf' && node.text === CONVERTED

const partsOf = (node: Node): Node[] => [...layersThroughTypes(node), ...nodesIn(node)]

/** Whether this very node may give another value than it was given, other than by dropping keys. */
export const isConverter = (node: Node): boolean =>
  node.kind === 'effect'
    ? node.action.form !== 'refine'
    : isConvertedLeaf(node) || (node.kind === 'leaf' && !!node.foreign && !nestedPlanOf(node))

/** Whether there is such a node for the value as a whole. */
export const convertsWhole = (root: Node): boolean => reaches(root, layersThroughTypes, isConverter)

/** Whether there is such a node at or below this one. */
export const converts = (root: Node): boolean => reaches(root, partsOf, isConverter)

/** Whether the result is as long, or has as many keys, as the input. */
export const keepsSize = (root: Node): boolean =>
  !reaches(
    root,
    layersThroughTypes,
    (node) => isConverter(node) || node.kind === 'shape' || (node.kind === 'collection' && converts(node)),
  )

const parserAt = (node: Node): ReturnType<Describable[typeof DESCRIBE]> | undefined =>
  node.kind === 'leaf' ? (node.foreign?.schema as Partial<Describable> | undefined)?.[DESCRIBE]?.('output') : undefined

/** Whether a parser that keeps unknown keys is at or below a node. */
export const mayKeepKeys = (root: Node): boolean =>
  reaches(
    root,
    (node) => [...deepLayersOf(node), ...partsOf(node)],
    (node) => parserAt(node)?.unknownKeys === 'keep',
  )

/** The layers of a node, also inside a nested parser. */
function deepLayersOf(node: Node): readonly Node[] {
  const parser = parserAt(node)
  return parser ? [parser.root] : layersThroughTypes(node)
}

/** Whether a transform's `output` names `undefined`, which JSON leaves out together with its key. */
export const mayVanish = (root: Node): boolean =>
  reaches(root, deepLayersOf, (node) => {
    const output = node.kind === 'effect' && node.output
    return !!output && reaches(output, deepLayersOf, (end) => end.kind === 'leaf' && end.domain === 'undefined')
  })

/** Whether a member ahead of `standIn` may pass `undefined` as it is, so that the stand-in is never reached. */
function mayBePassedOver(root: Node, standIn: Node): boolean {
  const ends = endsOf(root, (node) => node !== standIn && layersOf(node).length > 0)
  return ends.slice(0, ends.indexOf(standIn)).some(mayTakeUndefined)
}

/** Whether a node always gives a value for one that is absent. */
function alwaysFills(node: Node): boolean {
  const standIn = defaultNodeOf(node, true)
  if (!standIn || mayBePassedOver(node, standIn)) return false
  if (hasDefault(standIn)) {
    // A fallback is not needed where its definition takes `undefined`.
    if (standIn.action.form === 'withFallback' && mayPassUndefined(standIn.of)) return alwaysFills(standIn.of)
    return !standIn.action.isFixed || standIn.action.create() !== undefined
  }
  const nested = nestedPlanOf(standIn)
  if (nested) return alwaysFills(nested.root)
  const outcome = standIn.kind === 'leaf' && standIn.foreign?.validate(undefined)
  return !!outcome && !outcome.issues && outcome.value !== undefined
}

/** Whether a key is in every result. */
export const isAlwaysGiven = ({ optional, absence, of }: Field): boolean =>
  (absence === 'filled' ? alwaysFills(of) : !optional) && !mayVanish(of)
