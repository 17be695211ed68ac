import type { JSONSchema } from '../../../common/standard-schema.js'
import { isArray } from '../../base/intrinsics.js'
import { NEVER } from '../../definition/builtins/keywords.js'
import { type Field, listOf, type Node, type Shape } from '../../definition/tree/node.js'
import { choicesOf } from '../../plan/queries.js'
import { combine } from '../fold.js'
import { ANYTHING, type Case, dereferenced, withAnnotations } from '../intersection-cases.js'
import type { Exporter } from '../json-schema.js'
import { withRange } from '../keywords.js'
import { isRequired } from '../required-keys.js'
import { allOf, fieldsByKey, isContainer, isKeyed, isList, type Keyed, mergeLists, restOf } from './containers.js'
import { isSchemaLeaf, mayKeepKeys, schemaLeafOf } from './results.js'

// What an intersection takes if unknown keys are refused. A key is known if any member knows it.

/**
 * Makes containers that ask for nothing, and know the keys that a parser or another library's schema lists. For
 * `{ type: 'object', properties: { a } }` that is a shape with the optional key `a`.
 */
function keyListingNodesOf(schema: JSONSchema): Node[] {
  const { type, properties = {}, additionalProperties: others, items = true, prefixItems } = schema
  const members = schema.anyOf ?? schema.oneOf ?? schema.allOf
  const ofMembers = isArray(members) ? (members as JSONSchema[]).flatMap(keyListingNodesOf) : []
  const saysNothing = !type && !members && !schema.enum && !('const' in schema)
  const fields = Object.entries(properties as object).map(
    ([key, part]): Field => ({ key, optional: true, absence: undefined, of: schemaLeafOf(part) }),
  )
  const isOpen = others ?? (!members && !schema.properties)
  return [
    ...ofMembers,
    ...(saysNothing || type === 'object'
      ? [{ kind: 'shape', fields, exact: false, rest: isOpen ? schemaLeafOf(isOpen) : undefined } as const]
      : []),
    ...(saysNothing || type === 'array' ? [listOf(schemaLeafOf(isArray(items) || prefixItems ? true : items))] : []),
  ]
}

/** Makes one shape for the values that pass all of `members`, with no key that none of them knows. */
function mergeInputs(members: Keyed[]): Shape {
  const tables = members.map(fieldsByKey)
  const othersOf = (member: Keyed): Node | undefined =>
    member.kind === 'shape' && member.exact ? NEVER : restOf(member)
  const fields = [...new Set(tables.flatMap((table) => [...table.keys()]))].map((key): Field => {
    const sameKeyFields = tables.flatMap((table) => table.get(key) ?? [])
    const parts = members.flatMap((member, index) => tables[index].get(key)?.of ?? othersOf(member) ?? [])
    const absence = sameKeyFields.every((field) => field.absence === 'stated') ? 'stated' : undefined
    return { key, optional: !sameKeyFields.some(isRequired), absence, of: allOf(parts) }
  })
  const others = members.flatMap((member) => othersOf(member) ?? [])
  const isClosed = others.length === 0 || others.includes(NEVER)
  return { kind: 'shape', fields, exact: isClosed, rest: isClosed ? undefined : allOf(others) }
}

/** The schema of one case. */
export function inputSchemaOf({ ends, opened }: Case, path: string, exporter: Exporter): JSONSchema {
  const convert = (node: Node): JSONSchema => exporter.convert(node, path)
  const schemas: JSONSchema[] = []
  const keyListingNodes: Node[] = []
  for (const end of ends.filter((each) => !isContainer(each))) {
    // A part of another schema is held to that by the whole.
    const schema = isSchemaLeaf(end) ? end.json : convert(end)
    if (!isSchemaLeaf(end)) schemas.push(schema)
    const choices = choicesOf([end])
    if (choices.some(isContainer) || mayKeepKeys(end)) keyListingNodes.push(...keyListingNodesOf({}))
    else if (choices.some((choice) => choice.kind === 'leaf' && (choice.foreign || isSchemaLeaf(choice))))
      keyListingNodes.push(...keyListingNodesOf(dereferenced(schema, exporter, true)))
  }
  const all = [...ends, ...keyListingNodes]
  if (ends.some(isList)) schemas.unshift(convert(mergeLists(all.filter(isList))))
  if (ends.some(isKeyed)) {
    const keyed = all.filter(isKeyed)
    const records = keyed.length > 1 ? keyed.filter((node) => node.kind === 'collection') : []
    const ofKeys = records
      .map((record) => convert({ ...record, of: ANYTHING }))
      .filter(({ propertyNames }) => propertyNames)
    schemas.unshift(convert(keyed.length > 1 ? mergeInputs(keyed) : keyed[0]), ...ofKeys)
  }
  const ranges = opened.filter((node) => node.kind === 'range')
  const annotating = opened.filter((node) => node.kind !== 'effect' || node.action.builder !== 'withFallback')
  return withAnnotations(
    ranges.reduce(withRange, schemas.length > 0 ? combine('allOf', schemas) : {}),
    annotating,
    convert,
  )
}
