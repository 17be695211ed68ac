import type { JSONSchema } from '../../../common/standard-schema.js'
import { isArray } from '../../base/intrinsics.js'
import { type Intersection, type Node, unionOf } from '../../definition/tree/node.js'
import { domainOf } from '../../definition/tree/survey.js'
import { choicesOf, layersThroughTypes } from '../../plan/queries.js'
import { combine } from '../fold.js'
import { ANYTHING, type Case, casesOf, conjunctsOf, dereferenced, withAnnotations } from '../intersection-cases.js'
import type { Exporter } from '../json-schema.js'
import { distinct } from '../keywords.js'
import { structureIdsIn } from '../structure-ids.js'
import { isContainer } from './containers.js'
import { inputSchemaOf } from './merge-inputs.js'
import { ABSENT, outputSchemaOf } from './merge-outputs.js'
import { isSchemaLeaf, replacesAnyPart, replacesValue, schemaLeafOf } from './results.js'

// An `allOf` in JSON Schema holds the whole value against each member. That is wrong where one member's unknown keys are
// another's, and for a result that is merged from those of the members. There, the intersection is split
// into its cases, each case is merged key by key into one shape or list, and the schema is a choice of those.

/** Whether a case is about a JSON value, and does not ask for one of two types at once. */
function canOccur({ ends }: Case): boolean {
  const domains = [...new Set(ends.map(domainOf))]
  return (
    ends.length > 0 &&
    !domains.includes('undefined') &&
    domains.filter((domain) => domain && domain !== 'other').length < 2
  )
}

/** Whether parsing by this node gives a value that is not the input, in a way that JSON Schema tells only as a whole. */
const isOpaqueResult = (node: Node): boolean =>
  replacesValue(node) ||
  (node.kind === 'collection' && !!node.key && replacesAnyPart(node.key)) ||
  (node.kind === 'note' && !!node.notes.jsonSchema && replacesAnyPart(node))

/**
 * The schema of an intersection whose unknown keys are refused or, if `isResult`, of the result of one that replaces some part.
 * There is none if it has too many cases.
 */
export function mergedSchemaOf(
  root: Intersection,
  path: string,
  exporter: Exporter,
  isResult: boolean,
  unknownKeys: string,
): JSONSchema | undefined {
  const convert = (node: Node): JSONSchema => exporter.convert(node, path)

  function open(node: Node): readonly Node[] {
    if (isSchemaLeaf(node)) {
      const choices = isResult && !node.json.properties && (node.json.anyOf ?? node.json.oneOf)
      return isArray(choices) ? [unionOf(choices.map(schemaLeafOf))] : []
    }
    if (isResult && isOpaqueResult(node)) return [schemaLeafOf(dereferenced(convert(node), exporter, true))]
    const hasKeysOrItems = choicesOf([node]).some((end) => isContainer(end) || end === ABSENT)
    if (node.kind === 'effect' && node.action.builder === 'withFallback')
      return hasKeysOrItems ? [unionOf([node.of, ANYTHING])] : []
    if (node.kind === 'note' || node.kind === 'effect' || node.kind === 'intersection') return conjunctsOf(node)
    // A choice of leaves, or a range on one, is described well enough as it stands.
    return hasKeysOrItems || (isResult && replacesAnyPart(node)) ? layersThroughTypes(node) : []
  }

  function describe(found: Case): JSONSchema {
    if (!isResult) return inputSchemaOf(found, path, exporter)
    const notes = found.opened.filter((node) => node.kind === 'note' && !isOpaqueResult(node))
    return withAnnotations(outputSchemaOf(found.ends, path, exporter, unknownKeys === 'keep'), notes, convert)
  }

  const cases = casesOf(root, structureIdsIn(exporter), open)
    ?.map((found) => ({ ...found, ends: found.ends.filter((end) => end !== ABSENT) }))
    .filter(canOccur)
  return cases && (cases.length > 0 ? combine('anyOf', distinct(cases.map(describe))) : { not: {} })
}
