import type { JSONSchema } from '../../../common/standard-schema.js'
import { isArray } from '../../base/intrinsics.js'
import { type Intersection, type Node, unionOf } from '../../definition/tree/node.js'
import { domainOf } from '../../definition/tree/survey.js'
import { choicesOf, layersThroughTypes } from '../../plan/choices.js'
import { ANYTHING, type Case, casesOf, conjunctsOf, withRemarks } from '../cases.js'
import type { Exporter } from '../json-schema.js'
import { distinct } from '../keywords.js'
import { isContainer } from './containers.js'
import { converted, converts, isConvertedLeaf, isConverter } from './conversions.js'
import { inputSchemaOf } from './merge-inputs.js'
import { ABSENT, outputSchemaOf } from './merge-outputs.js'

// An `allOf` in JSON Schema holds the whole value against each member. That is wrong where one member's unknown keys are
// another's, and for a result that is merged from those of the members. There, the members are merged key by key.

/** Whether a case is about a JSON value, and does not ask for one of two sorts at once. */
function canOccur({ ends }: Case): boolean {
  const domains = [...new Set(ends.map(domainOf))]
  return (
    ends.length > 0 &&
    !domains.includes('undefined') &&
    domains.filter((domain) => domain && domain !== 'other').length < 2
  )
}

/** Whether parsing by this node gives a value that is not the input, in a way that JSON Schema tells only as a whole. */
const givesWhole = (node: Node): boolean =>
  isConverter(node) ||
  (node.kind === 'collection' && !!node.key && converts(node.key)) ||
  (node.kind === 'note' && !!node.notes.jsonSchema && converts(node))

/**
 * The schema of an intersection whose unknown keys are refused or, if `isResult`, of the result of one that converts.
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
    if (isConvertedLeaf(node)) {
      const choices = isResult && !node.json.properties && (node.json.anyOf ?? node.json.oneOf)
      return isArray(choices) ? [unionOf(choices.map(converted))] : []
    }
    if (isResult && givesWhole(node)) return [converted(convert(node))]
    const matters = choicesOf([node]).some((end) => isContainer(end) || end === ABSENT)
    if (node.kind === 'effect' && node.action.form === 'withFallback')
      return matters ? [unionOf([node.of, ANYTHING])] : []
    if (node.kind === 'note' || node.kind === 'effect' || node.kind === 'intersection') return conjunctsOf(node)
    // A choice of leaves, or a range on one, is described well enough as it stands.
    return matters || (isResult && converts(node)) ? layersThroughTypes(node) : []
  }

  function describe(found: Case): JSONSchema {
    if (!isResult) return inputSchemaOf(found, path, exporter)
    const notes = found.opened.filter((node) => node.kind === 'note' && !givesWhole(node))
    return withRemarks(outputSchemaOf(found.ends, path, exporter, unknownKeys === 'keep'), notes, convert)
  }

  const cases = casesOf(root, exporter.likenessOf, open)
    ?.map((found) => ({ ...found, ends: found.ends.filter((end) => end !== ABSENT) }))
    .filter(canOccur)
  return cases && (cases.length > 0 ? exporter.combine('anyOf', distinct(cases.map(describe))) : { not: {} })
}
