import type { JSONSchema } from '../../../common/standard-schema.js'
import type { Field, Leaf, Node } from '../../definition/tree/node.js'
import { endsOf, hasDefault, layersOf, mayTakeUndefined, nodesIn, reaches } from '../../definition/tree/survey.js'
import { defaultNodeOf } from '../../plan/link.js'
import { isConverting, layersThroughParsers, layersThroughTypes, nestedOf } from '../../plan/queries.js'
import { ANYTHING } from '../intersection-cases.js'
import { mayPassUndefined } from '../required-keys.js'

// What can be told of a parser's result without a value.

/** Stands for the result of a transform, a default or another schema, of which only the JSON Schema is known. */
export interface SchemaLeaf extends Leaf {
  json: JSONSchema
}

const SCHEMA_LEAF_TEXT = 'value of a JSON Schema'
export const schemaLeafOf = (json: unknown): SchemaLeaf => ({
  ...ANYTHING,
  text: SCHEMA_LEAF_TEXT,
  json: json === true ? {} : (json as JSONSchema),
})
export const isSchemaLeaf = (node: Node): node is SchemaLeaf => node.kind === 'leaf' && node.text === SCHEMA_LEAF_TEXT

const partsOf = (node: Node): Node[] => [...layersThroughTypes(node), ...nodesIn(node)]

/** Whether this very node may give another value than it was given, other than by dropping keys. */
export const replacesValue = (node: Node): boolean =>
  node.kind === 'effect' ? node.action.builder !== 'refine' : isSchemaLeaf(node) || isConverting(node)

/** Whether there is such a node for the value as a whole. */
export const replacesWhole = (root: Node): boolean => reaches(root, layersThroughTypes, replacesValue)

/** Whether there is such a node at or below this one. */
export const replacesAnyPart = (root: Node): boolean => reaches(root, partsOf, replacesValue)

/** Whether the result is as long, or has as many keys, as the input. */
export const keepsSize = (root: Node): boolean =>
  !reaches(
    root,
    layersThroughTypes,
    (node) => replacesValue(node) || node.kind === 'shape' || (node.kind === 'collection' && replacesAnyPart(node)),
  )

/** Whether a parser that keeps unknown keys is at or below a node. */
export const mayKeepKeys = (root: Node): boolean =>
  reaches(
    root,
    (node) => [...layersThroughParsers(node), ...partsOf(node)],
    (node) => nestedOf(node)?.parser?.settings.unknownKeys === 'keep',
  )

/** Whether a transform's `output` names `undefined`, which JSON leaves out together with its key. */
export const mayBecomeUndefined = (root: Node): boolean =>
  reaches(root, layersThroughParsers, (node) => {
    const output = node.kind === 'effect' && node.output
    return !!output && reaches(output, layersThroughParsers, (end) => end.kind === 'leaf' && end.domain === 'undefined')
  })

/** Whether a member ahead of `defaultNode` may pass `undefined` as it is, so that the default is never reached. */
function mayBePassedOver(root: Node, defaultNode: Node): boolean {
  const ends = endsOf(root, (node) => node !== defaultNode && layersOf(node).length > 0)
  return ends.slice(0, ends.indexOf(defaultNode)).some(mayTakeUndefined)
}

/** Whether a node always gives a value for one that is absent. */
function alwaysFills(node: Node): boolean {
  const defaultNode = defaultNodeOf(node, true)
  if (!defaultNode || mayBePassedOver(node, defaultNode)) return false
  if (hasDefault(defaultNode)) {
    // A fallback is not needed where its definition takes `undefined`.
    if (defaultNode.action.builder === 'withFallback' && mayPassUndefined(defaultNode.of))
      return alwaysFills(defaultNode.of)
    return !defaultNode.action.isFixed || defaultNode.action.create() !== undefined
  }
  const nested = nestedOf(defaultNode)
  if (nested && !nested.parser) return alwaysFills(nested.link().plan.root)
  const outcome = defaultNode.kind === 'leaf' && defaultNode.foreign?.validate(undefined)
  return !!outcome && !outcome.issues && outcome.value !== undefined
}

/** Whether a key is in every result. */
export const isAlwaysGiven = ({ optional, absence, of }: Field): boolean =>
  (absence === 'filled' ? alwaysFills(of) : !optional) && !mayBecomeUndefined(of)
