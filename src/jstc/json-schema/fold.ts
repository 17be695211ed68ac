import type { JSONSchema } from '../../common/standard-schema.js'
import { distinct, withKeywords } from './keywords.js'

// Writes an `allOf` of objects as one object that accepts the same values. Model SDKs close every object that they find,
// and then each member of an `allOf` would refuse the keys of the others.

/** The most characters that may be copied for one `allOf`. Unbounded, copies would multiply at each level of nesting. */
const MAX_COPIED = 20_000

/** The keywords whose meaning depends on where they stand, or on the keys that are listed beside them. */
const UNMOVABLE = /^\$|^(definitions|propertyNames|patternProperties|unevaluatedProperties|nullable)$/

const isMovable = (schema: JSONSchema): boolean => !Object.keys(schema).some((keyword) => UNMOVABLE.test(keyword))
const isPlainObject = (schema: JSONSchema): boolean => schema.type === 'object' && isMovable(schema)

const propertiesOf = ({ properties = {} }: JSONSchema): Map<string, JSONSchema> =>
  new Map(Object.entries(properties as Record<string, JSONSchema>))

/** Folds objects key by key. A key that one member does not list is held to that member's `additionalProperties`. */
function foldObjects(members: JSONSchema[]): JSONSchema | undefined {
  const tables = members.map(propertiesOf)
  const keys = [...new Set(tables.flatMap((table) => [...table.keys()]))]
  const rests = members.map(({ additionalProperties }) => additionalProperties as JSONSchema | false | undefined)
  const copyRests = copierOf(rests, rests.some(restricts) ? keys.length : 0)
  if (!copyRests) return undefined
  const properties = keys.flatMap((key) => {
    const parts = copyRests().map((rest, index) => tables[index].get(key) ?? rest)
    return parts.includes(false) && rests.includes(false) ? [] : [[key, allOf(parts)]]
  })
  const required = [...new Set(members.flatMap((member) => member.required ?? []))]
  const folded = {
    type: 'object',
    properties: Object.fromEntries(properties),
    ...(required.length > 0 && { required }),
    ...(rests.some((rest) => rest !== undefined) && { additionalProperties: allOf(rests) }),
  }
  return members
    .map(({ type: _type, properties: _keys, required: _required, additionalProperties: _others, ...rest }) => rest)
    .reduce(withKeywords, folded)
}

/** A function that copies JSON data, if `count` copies are within the limit. */
export function copierOf<Copied>(original: Copied, count: number): (() => Copied) | undefined {
  const text = JSON.stringify(original)
  return text.length * count <= MAX_COPIED ? () => JSON.parse(text) : undefined
}

/**
 * Folds objects, and at most one choice of objects, into one schema without `allOf`; or gives `undefined`.
 * `A & (B | C)` becomes the choice of `A & B` and `A & C`.
 */
function fold(members: JSONSchema[]): JSONSchema | undefined {
  const [choice, ...moreChoices] = members.filter((member) => !isPlainObject(member))
  if (choice === undefined) return foldObjects(members)
  const { anyOf, oneOf, ...rest } = choice
  const keyword = anyOf ? 'anyOf' : 'oneOf'
  const options = choice[keyword] as JSONSchema[] | undefined
  if (!options || moreChoices.length > 0 || (anyOf && oneOf)) return undefined
  if (!isMovable(rest)) return undefined
  const position = members.indexOf(choice)
  const others = members.filter((member) => member !== choice)
  const copy = copierOf(others, options.length - 1)
  const folded =
    copy &&
    options.map((option) => {
      const copies = copy()
      copies.splice(position, 0, option)
      return fold(copies)
    })
  return folded?.every((option) => option) ? { ...rest, [keyword]: folded } : undefined
}

/** Whether a schema may refuse a value, other than by being `false`. */
function restricts(schema: unknown): schema is JSONSchema {
  return Object.keys(schema ?? {}).length > 0
}

/** The schema of the values that pass all of `schemas`. Those that are missing allow anything. */
function allOf(schemas: unknown[]): JSONSchema | false {
  if (schemas.includes(false)) return false
  const members = distinct(schemas.filter(restricts))
  return members.length > 0 ? combine('allOf', members) : {}
}

/** An `anyOf` or `allOf` of several schemas, or one schema that means the same. */
export function combine(keyword: 'anyOf' | 'allOf', members: JSONSchema[]): JSONSchema {
  if (members.length === 1) return members[0]
  return (keyword === 'allOf' && fold(members)) || { [keyword]: members }
}
