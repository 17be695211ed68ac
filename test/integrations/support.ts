import Ajv from 'ajv'
import addFormats from 'ajv-formats'

/** Ajv's check for a draft-07 schema, with its formats. */
export const compile = (schema) =>
  addFormats(new Ajv({ strict: false, validateSchema: false, meta: false, code: { optimize: false } })).compile(schema)

/** A schema and all that are inside it. */
export function schemasIn(schema) {
  if (typeof schema !== 'object' || schema === null) return []
  const { properties, definitions, $defs, items, additionalProperties, anyOf, oneOf, allOf } = schema
  const named = [properties, definitions, $defs].flatMap((holder) => Object.values(holder ?? {}))
  return [schema, ...[named, items, additionalProperties, anyOf, oneOf, allOf].flat().flatMap(schemasIn)]
}
