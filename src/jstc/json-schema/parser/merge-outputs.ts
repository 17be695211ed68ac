import type { JSONSchema } from '../../../common/standard-schema.js'
import { isArray } from '../../base/intrinsics.js'
import { leaf } from '../../definition/builtins/keywords.js'
import { type Field, type List, type Node, type Shape, unionOf } from '../../definition/tree/node.js'
import { ANYTHING } from '../cases.js'
import type { Exporter } from '../json-schema.js'
import { distinct } from '../keywords.js'
import { allOf, fieldsByKey, isContainer, isKeyed, isList, type Keyed, mergeLists, restOf } from './containers.js'
import { type Converted, converted, convertsWhole, isAlwaysGiven, isConvertedLeaf, mayVanish } from './conversions.js'

// What an intersection gives if some member converts: the results of all, merged key by key.

/** Stands for a member's result that lacks a key. */
export const ABSENT = /* @__PURE__ */ leaf('absent', 'undefined', () => false)
const perhaps = (node: Node): Node => unionOf([node, ABSENT])

/** An object or array that a converter gives, as a node whose parts are converted. */
function containerOf({ json }: Converted): Node | undefined {
  const { type, properties, required, additionalProperties: others = !properties, items = true } = json
  if (type === 'array')
    return { kind: 'list', items: [], required: 0, rest: converted(isArray(items) || json.prefixItems ? true : items) }
  if (type !== 'object') return undefined
  const isOpaque = json.anyOf || json.allOf || json.oneOf || json.patternProperties
  const fields = Object.entries(properties ?? {}).map(([key, part]): Field => {
    const optional = !(required as string[] | undefined)?.includes(key)
    return { key, optional, absence: undefined, of: converted(part) }
  })
  return {
    kind: 'shape',
    fields,
    exact: false,
    rest: isOpaque || others ? converted(isOpaque ? true : others) : undefined,
  }
}

/** One shape for the merged results of `members`. */
function mergeOutputs(members: Keyed[], keeps: boolean): Shape {
  const tables = members.map(fieldsByKey)
  const fields = [...new Set(tables.flatMap((table) => [...table.keys()]))].map((key): Field => {
    const parts = members.flatMap((member, index) => {
      const field = tables[index].get(key)
      const of = field?.of ?? restOf(member)
      return of ? { of, isCertain: !!field && isAlwaysGiven(field) } : []
    })
    // Unless a converter has a say in it, a key is in the results of all members or of none.
    const mayDiffer = parts.some(({ of }) => convertsWhole(of))
    if (mayDiffer && keeps && parts.length < members.length) parts.push({ of: ANYTHING, isCertain: false })
    const of = allOf(
      parts.map((part) => (mayDiffer && parts.length > 1 && !part.isCertain ? perhaps(part.of) : part.of)),
    )
    // A transform that gives `undefined` takes the key from the other members too, and another schema may hold one.
    const mayGo = parts.some(({ of, isCertain }) =>
      isConvertedLeaf(of) ? !isCertain && Object.keys(of.json).length > 0 : mayVanish(of),
    )
    return { key, optional: mayGo || !parts.some(({ isCertain }) => isCertain), absence: undefined, of }
  })
  const rests = members.flatMap((member) => restOf(member) ?? [])
  return {
    kind: 'shape',
    fields,
    exact: false,
    rest: rests.length === members.length ? allOf(rests.map(perhaps)) : undefined,
  }
}

/** A converted list may be of any length, and is then taken whole. */
function mergeConvertedLists(lists: List[], convertedCount: number): List {
  const members = lists.map(({ items, rest }): Node => {
    if (convertedCount === 1 && rest && isConvertedLeaf(rest)) return rest
    return unionOf([...items, ...(rest ? [rest] : []), ABSENT])
  })
  return { kind: 'list', items: [], required: 0, rest: allOf(members) }
}

/** The schema of the result of the `ends` of one case. `keeps` says that shapes keep their unknown keys. */
export function outputSchemaOf(ends: Node[], path: string, exporter: Exporter, keeps: boolean): JSONSchema {
  const { combine } = exporter
  const convert = (node: Node): JSONSchema =>
    isConvertedLeaf(node) ? structuredClone(node.json) : exporter.convert(node, path)
  const wholes = ends.filter(isConvertedLeaf)
  const containers = ends.filter(isContainer)
  // A leaf gives the input as it is, which yields to any other result.
  const givers = [...containers, ...wholes]
  if (givers.length < 2) return combine('allOf', (givers.length > 0 ? givers : ends).map(convert))
  const all = [...containers, ...wholes.flatMap((whole) => containerOf(whole) ?? [])]
  const keyed = all.filter(isKeyed)
  const lists = all.filter(isList)
  const isOfKnownSort = ({ json }: Converted): boolean => !!json.type || 'const' in json || !!json.enum
  if (!wholes.every(isOfKnownSort)) return {}
  // Results of different sorts are not merged: one of them is taken.
  const schemas = keyed.length < givers.length && lists.length < givers.length ? givers.map(convert) : []
  if (keyed.length > 1) schemas.push(exporter.usual(mergeOutputs(keyed, keeps), path))
  if (lists.length > 1)
    schemas.push(convert(wholes.length > 0 ? mergeConvertedLists(lists, wholes.length) : mergeLists(lists)))
  return schemas.length > 0 ? combine('anyOf', distinct(schemas)) : { not: {} }
}
