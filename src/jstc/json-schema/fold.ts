import type { JSONSchema } from '../../common/standard-schema.js'
import { distinct, withKeywords } from './keywords.js'

// Writes an `allOf` of objects as one object that accepts the same values. Model SDKs close every object that they find,
// and then each member of an `allOf` would refuse the keys of the others.

/** The most characters that may be copied for one `allOf`. Unbounded, copies would multiply at each level of nesting. */
const MAX_COPIED = 20_000

/** The keywords whose meaning depends on where they stand, or on the keys that are listed beside them. */
const UNMOVABLE = /^\$|^(definitions|propertyNames|patternProperties|unevaluatedProperties|nullable)$/

/** Whether a schema is of an object, and its unlisted keys are either all allowed or all refused. */
function isPlainObject(schema: JSONSchema): boolean {
  const restricts = Object.keys(schema.additionalProperties ?? {}).length > 0
  return schema.type === 'object' && !restricts && !Object.keys(schema).some((keyword) => UNMOVABLE.test(keyword))
}

const propertiesOf = ({ properties = {} }: JSONSchema): Map<string, JSONSchema> =>
  new Map(Object.entries(properties as Record<string, JSONSchema>))

function foldObjects(members: JSONSchema[]): JSONSchema {
  const tables = members.map(propertiesOf)
  const closed = tables.filter((_, index) => members[index].additionalProperties === false)
  const properties = [...new Set(tables.flatMap((table) => [...table.keys()]))]
    .filter((key) => closed.every((table) => table.has(key)))
    .map((key) => [key, allOf(tables.map((table) => table.get(key)).filter((part) => part !== undefined))])
  const required = [...new Set(members.flatMap((member) => member.required ?? []))]
  const others = closed.length > 0 ? false : members.find((member) => member.additionalProperties)?.additionalProperties
  const folded = {
    type: 'object',
    properties: Object.fromEntries(properties),
    ...(required.length > 0 && { required }),
    ...(others !== undefined && { additionalProperties: others }),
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
export function fold(members: JSONSchema[]): JSONSchema | undefined {
  const [choice, ...moreChoices] = members.filter((member) => !isPlainObject(member))
  if (choice === undefined) return foldObjects(members)
  const { anyOf, oneOf, ...rest } = choice
  const keyword = anyOf ? 'anyOf' : 'oneOf'
  const options = choice[keyword] as JSONSchema[] | undefined
  if (!options || moreChoices.length > 0 || (anyOf && oneOf)) return undefined
  if (Object.keys(rest).some((each) => UNMOVABLE.test(each))) return undefined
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

/** The schema of the values that pass all of `schemas`. */
function allOf(schemas: JSONSchema[]): JSONSchema {
  const members = distinct(schemas)
  return members.length === 1 ? members[0] : (fold(members) ?? { allOf: members })
}
