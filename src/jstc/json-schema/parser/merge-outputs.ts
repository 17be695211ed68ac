import type { JSONSchema } from '../../../common/standard-schema.js'
import { isArray } from '../../base/intrinsics.js'
import { leaf } from '../../definition/builtins/keywords.js'
import { type Field, type List, type Node, type Shape, unionOf } from '../../definition/tree/node.js'
import { combine } from '../fold.js'
import { ANYTHING } from '../intersection-cases.js'
import type { Exporter } from '../json-schema.js'
import { distinct } from '../keywords.js'
import { allOf, fieldsByKey, isContainer, isKeyed, isList, type Keyed, mergeLists, restOf } from './containers.js'
import {
  isAlwaysGiven,
  isSchemaLeaf,
  mayBecomeUndefined,
  replacesWhole,
  type SchemaLeaf,
  schemaLeafOf,
} from './results.js'

// What an intersection gives if some member replaces a part of the value: the results of all, merged key by key.

/** Stands for a member's result that lacks a key. */
export const ABSENT = /* @__PURE__ */ leaf('absent', 'undefined', () => false)
const orAbsent = (node: Node): Node => unionOf([node, ABSENT])

/** An object or array that only a JSON Schema describes, as a node whose parts are such leaves. */
function containerOf({ json }: SchemaLeaf): Node | undefined {
  const { type, properties, required, additionalProperties: others = !properties, items = true } = json
  if (type === 'array')
    return {
      kind: 'list',
      items: [],
      required: 0,
      rest: schemaLeafOf(isArray(items) || json.prefixItems ? true : items),
    }
  if (type !== 'object') return undefined
  const isOpaque = json.anyOf || json.allOf || json.oneOf || json.patternProperties
  const fields = Object.entries(properties ?? {}).map(([key, part]): Field => {
    const optional = !(required as string[] | undefined)?.includes(key)
    return { key, optional, absence: undefined, of: schemaLeafOf(part) }
  })
  return {
    kind: 'shape',
    fields,
    exact: false,
    rest: isOpaque || others ? schemaLeafOf(isOpaque ? true : others) : undefined,
  }
}

/** Makes one shape for the merged results of `members`: `{ a: A }` and `{ a: B, c: C }` give `{ a: A & B, c: C }`. */
function mergeOutputs(members: Keyed[], keepsUnknownKeys: boolean): Shape {
  const tables = members.map(fieldsByKey)
  const fields = [...new Set(tables.flatMap((table) => [...table.keys()]))].map((key): Field => {
    const parts = members.flatMap((member, index) => {
      const field = tables[index].get(key)
      const of = field?.of ?? restOf(member)
      return of ? { of, isCertain: !!field && isAlwaysGiven(field) } : []
    })
    // Unless some member replaces its value, a key is in the results of all members or of none.
    const mayDiffer = parts.some(({ of }) => replacesWhole(of))
    if (mayDiffer && keepsUnknownKeys && parts.length < members.length) parts.push({ of: ANYTHING, isCertain: false })
    const of = allOf(
      parts.map((part) => (mayDiffer && parts.length > 1 && !part.isCertain ? orAbsent(part.of) : part.of)),
    )
    // A transform that gives `undefined` takes the key from the other members too, and another schema may hold one.
    const mayBeDropped = parts.some(({ of, isCertain }) =>
      isSchemaLeaf(of) ? !isCertain && Object.keys(of.json).length > 0 : mayBecomeUndefined(of),
    )
    return { key, optional: mayBeDropped || !parts.some(({ isCertain }) => isCertain), absence: undefined, of }
  })
  const rests = members.flatMap((member) => restOf(member) ?? [])
  return {
    kind: 'shape',
    fields,
    exact: false,
    rest: rests.length === members.length ? allOf(rests.map(orAbsent)) : undefined,
  }
}

/** A list that a transform gives may be of any length, and is then taken whole. Defaults may make one longer too. */
function mergeReplacedLists(lists: List[], replacedCount: number): List {
  const hasOneSource = replacedCount === 1 && !lists.some(({ filled }) => filled)
  const members = lists.map(({ items, rest }): Node => {
    if (hasOneSource && rest && isSchemaLeaf(rest)) return rest
    return unionOf([...items, ...(rest ? [rest] : []), ABSENT])
  })
  return { kind: 'list', items: [], required: 0, rest: allOf(members) }
}

/** The schema of the result of the `ends` of one case. */
export function outputSchemaOf(ends: Node[], path: string, exporter: Exporter, keepsUnknownKeys: boolean): JSONSchema {
  const convert = (node: Node): JSONSchema =>
    isSchemaLeaf(node) ? JSON.parse(JSON.stringify(node.json)) : exporter.convert(node, path)
  const schemaLeaves = ends.filter(isSchemaLeaf)
  const containers = ends.filter(isContainer)
  // A leaf gives the input as it is, which yields to any other result.
  const producers = [...containers, ...schemaLeaves]
  if (producers.length < 2) return combine('allOf', (producers.length > 0 ? producers : ends).map(convert))
  const all = [...containers, ...schemaLeaves.flatMap((whole) => containerOf(whole) ?? [])]
  const keyed = all.filter(isKeyed)
  const lists = all.filter(isList)
  const hasKnownType = ({ json }: SchemaLeaf): boolean => !!json.type || 'const' in json || !!json.enum
  if (!schemaLeaves.every(hasKnownType)) return {}
  // Results of different types are not merged: one of them is taken.
  const schemas = keyed.length < producers.length && lists.length < producers.length ? producers.map(convert) : []
  if (keyed.length > 1) schemas.push(exporter.usual(mergeOutputs(keyed, keepsUnknownKeys), path))
  if (lists.length > 1) {
    const mayDifferInLength = schemaLeaves.length > 0 || lists.some(({ filled }) => filled)
    schemas.push(convert(mayDifferInLength ? mergeReplacedLists(lists, schemaLeaves.length) : mergeLists(lists)))
  }
  return schemas.length > 0 ? combine('anyOf', distinct(schemas)) : { not: {} }
}
