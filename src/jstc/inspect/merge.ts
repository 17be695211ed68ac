import type { JSONSchema } from '../../common/standard-schema.js'
import { isArray } from '../base/intrinsics.js'
import { keywords, NEVER } from '../builtins/keywords.js'
import { isRequired } from '../interop/absence.js'
import { ANYTHING, type Case, casesOf, conjunctsOf, withRemarks } from '../interop/cases.js'
import type { Exporter } from '../interop/json-schema.js'
import { distinct, narrow } from '../interop/keywords.js'
import {
  type Collection,
  type Field,
  type Intersection,
  intersectionOf,
  type Leaf,
  type List,
  type Node,
  type Shape,
  unionOf,
} from '../tree/node.js'
import { domainOf } from '../tree/survey.js'
import { choicesOf, innerLayersOf } from './choices.js'
import {
  type Converted,
  converted,
  converts,
  convertsWhole,
  isAlwaysGiven,
  isConverted,
  isConverter,
} from './conversions.js'

// An `allOf` in JSON Schema holds the whole value against each member. That is wrong where one member's unknown keys are
// another's, and for a result that is merged from those of the members. There, the members are merged key by key.

/** Stands for a member's result that lacks a key. */
const ABSENT = /* @__PURE__ */ keywords.get('undefined') as Leaf
const ANY_KEYS: Shape = { kind: 'shape', fields: [], exact: false, rest: ANYTHING }
const perhaps = (node: Node): Node => unionOf([node, ABSENT])

/** The node for a value that each of `members` describes. */
const allOf = (members: Node[]): Node =>
  members.length === 1 && members[0].kind !== 'union' && !isConverted(members[0]) ? members[0] : intersectionOf(members)

const isKeyed = (node: Node): node is Shape | Collection => node.kind === 'shape' || node.kind === 'collection'
const isList = (node: Node): node is List => node.kind === 'list'
const isContainer = (node: Node): boolean => isKeyed(node) || isList(node)

/** Whether a case gives a value, and does not ask for one of two sorts at once. */
function canOccur({ ends }: Case): boolean {
  const domains = new Set(ends.filter((end) => end !== ABSENT).map(domainOf))
  return domains.size > 0 && [...domains].filter((domain) => domain && domain !== 'other').length < 2
}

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

const restOf = (node: Shape | Collection): Node | undefined => (node.kind === 'shape' ? node.rest : node.of)
const fieldsByKey = (node: Shape | Collection): Map<Field['key'], Field> =>
  new Map(node.kind === 'shape' ? node.fields.map((field) => [field.key, field]) : [])

/** One shape for the values that pass all of `members`, with no key that none of them knows. */
function mergeInputs(members: (Shape | Collection)[]): Shape {
  const tables = members.map(fieldsByKey)
  const othersOf = (member: Shape | Collection): Node | undefined =>
    member.kind === 'shape' && member.exact ? NEVER : restOf(member)
  const fields = [...new Set(tables.flatMap((table) => [...table.keys()]))].map((key): Field => {
    const namesakes = tables.flatMap((table) => table.get(key) ?? [])
    const parts = members.flatMap((member, index) => tables[index].get(key)?.of ?? othersOf(member) ?? [])
    const absence = namesakes.every((field) => field.absence === 'stated') ? 'stated' : undefined
    return { key, optional: !namesakes.some(isRequired), absence, of: allOf(parts) }
  })
  const others = members.flatMap((member) => othersOf(member) ?? [])
  const isClosed = others.length === 0 || others.includes(NEVER)
  return { kind: 'shape', fields, exact: isClosed, rest: isClosed ? undefined : allOf(others) }
}

/** One shape for the merged results of `members`. */
function mergeOutputs(members: (Shape | Collection)[], keeps: boolean): Shape {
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
    return { key, optional: !parts.some(({ isCertain }) => isCertain), absence: undefined, of }
  })
  const rests = members.flatMap((member) => restOf(member) ?? [])
  return {
    kind: 'shape',
    fields,
    exact: false,
    rest: rests.length === members.length ? allOf(rests.map(perhaps)) : undefined,
  }
}

/** One list for the values that pass all of `lists`, or for their merged results. */
function mergeLists(lists: List[]): List {
  const lengthOf = ({ items }: List): number => items.length
  const rests = lists.flatMap(({ rest }) => rest ?? [])
  const length = Math.min(Math.max(...lists.map(lengthOf)), ...lists.filter(({ rest }) => !rest).map(lengthOf))
  const items = Array.from({ length }, (_, index) => allOf(lists.map((list) => list.items[index] ?? list.rest)))
  const required = Math.max(...lists.map((list) => list.required))
  return { kind: 'list', items, required, rest: rests.length === lists.length ? allOf(rests) : undefined }
}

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
  const { likenessOf, combine } = exporter
  const convert = (node: Node): JSONSchema =>
    isConverted(node) ? structuredClone(node.json) : exporter.convert(node, path)
  const anyOf = (schemas: JSONSchema[]): JSONSchema => combine('anyOf', distinct(schemas))

  /** Whether parsing by this node gives a value that is not the input, in a way that JSON Schema tells only as a whole. */
  const givesWhole = (node: Node): boolean =>
    isResult &&
    (isConverter(node) ||
      (node.kind === 'collection' && !!node.key && converts(node.key)) ||
      (node.kind === 'note' && !!node.notes.jsonSchema && converts(node)))

  function open(node: Node): readonly Node[] {
    if (isConverted(node)) {
      const choices = node.json.anyOf ?? node.json.oneOf
      return isArray(choices) && !node.json.properties ? [unionOf(choices.map(converted))] : []
    }
    if (givesWhole(node)) return [converted(convert(node))]
    if (node.kind === 'note' || node.kind === 'effect') return conjunctsOf(node)
    // A choice of leaves, or a range on one, is described well enough as it stands.
    const matters = (end: Node): boolean => isContainer(end) || isConverted(end) || (isResult && end === ABSENT)
    const isPlain = node.kind !== 'intersection' && !choicesOf([node]).some(matters) && !(isResult && converts(node))
    return isPlain ? [] : innerLayersOf(node)
  }

  function describeInput({ ends, opened }: Case): JSONSchema {
    const keyed = ends.filter(isKeyed)
    // The keys behind an annotation's own schema are known to the parser, but not here.
    if (keyed.length > 0 && ends.some((end) => end.kind === 'note' && choicesOf([end]).some(isKeyed)))
      keyed.push(ANY_KEYS)
    const lists = ends.filter(isList)
    const schemas = ends.filter((end) => !isContainer(end)).map(convert)
    if (lists.length > 0) schemas.unshift(convert(mergeLists(lists)))
    if (keyed.length > 0) {
      const merged = convert(keyed.length > 1 ? mergeInputs(keyed) : keyed[0])
      const records = keyed.length > 1 ? keyed.filter((node) => node.kind === 'collection') : []
      const ofKeys = records
        .map((record) => convert({ ...record, of: ANYTHING }))
        .filter(({ propertyNames }) => propertyNames)
      schemas.unshift(merged, ...ofKeys)
    }
    const ranges = opened.filter((node) => node.kind === 'range')
    return withRemarks(ranges.reduce(narrow, combine('allOf', schemas)), opened, convert)
  }

  function describeResult({ ends, opened }: Case): JSONSchema {
    const notes = opened.filter((node) => node.kind === 'note' && !givesWhole(node))
    return withRemarks(mergeResults(ends.filter((end) => end !== ABSENT)), notes, convert)
  }

  function mergeResults(ends: Node[]): JSONSchema {
    const wholes = ends.filter(isConverted)
    const containers = ends.filter(isContainer)
    // A leaf gives the input as it is, which yields to any other result.
    const givers = [...containers, ...wholes]
    if (givers.length < 2) return combine('allOf', (givers.length > 0 ? givers : ends).map(convert))
    const all = [...containers, ...wholes.flatMap((whole) => containerOf(whole) ?? [])]
    const keyed = all.filter(isKeyed)
    const lists = all.filter(isList)
    const isPrimitive = ({ json }: Converted): boolean => !!json.type || 'const' in json || !!json.enum
    if (!wholes.every(isPrimitive)) return {}
    // Results of different sorts are not merged: one of them is taken.
    const schemas = keyed.length < givers.length && lists.length < givers.length ? givers.map(convert) : []
    if (keyed.length > 1) schemas.push(exporter.usual(mergeOutputs(keyed, unknownKeys === 'keep'), path))
    if (lists.length > 1)
      schemas.push(convert(wholes.length > 0 ? mergeConvertedLists(lists, wholes.length) : mergeLists(lists)))
    return schemas.length > 0 ? anyOf(schemas) : { not: {} }
  }

  const cases = casesOf(root, likenessOf, open)?.filter(canOccur)
  return cases && (cases.length > 0 ? anyOf(cases.map(isResult ? describeResult : describeInput)) : { not: {} })
}

/** A converted list may be of any length, and is then taken whole. */
function mergeConvertedLists(lists: List[], convertedCount: number): List {
  const members = lists.map(({ items, rest }): Node => {
    if (convertedCount === 1 && rest && isConverted(rest)) return rest
    return unionOf([...items, ...(rest ? [rest] : []), ABSENT])
  })
  return { kind: 'list', items: [], required: 0, rest: allOf(members) }
}
