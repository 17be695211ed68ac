import type { JSONSchema } from '../../common/standard-schema.js'
import type { Node, Range } from '../definition/tree/node.js'
import { domainOf } from '../definition/tree/survey.js'
import { choicesOf } from '../plan/queries.js'

// Putting the keywords of JSON Schema together.

const SIZE_KEYWORDS: Record<string, string> = { string: 'Length', array: 'Items', object: 'Properties' }

const NOT_IN_JSON: unknown[] = ['bigint', 'Date', 'sized']

const LOWER_BOUNDS = ['minimum', 'exclusiveMinimum', 'minLength', 'minItems', 'minProperties']

/** Writes a range as the keywords of one type: `(1..<4)` on a string gives `{ minLength: 1, maxLength: 3 }`. */
function limitsOf({ min, max }: Range, type: string): JSONSchema {
  const limits: JSONSchema = {}
  const unit = SIZE_KEYWORDS[type]
  const from = Number(min?.limit)
  const to = Number(max?.limit)
  if (!unit) {
    if (min) limits[min.open ? 'exclusiveMinimum' : 'minimum'] = from
    if (max) limits[max.open ? 'exclusiveMaximum' : 'maximum'] = to
    return limits
  }
  const most = max?.open ? Math.ceil(to) - 1 : Math.floor(to)
  if (min) limits[`min${unit}`] = Math.max(0, min.open ? Math.floor(from) + 1 : Math.ceil(from))
  if (max) limits[`max${unit}`] = most
  return most < 0 ? { not: {} } : limits
}

/** Whether a node is an annotation with an `id`, or a name for one. */
export function hasId(node: Node): boolean {
  return node.kind === 'ref' ? hasId(node.of) : node.kind === 'note' && node.notes.id !== undefined
}

/** Adds a range on the value, length or size. Where `base` has no one type, the range is spelled out for each. */
export function withRange(base: JSONSchema, range: Range): JSONSchema {
  const type = base.type === 'integer' ? 'number' : `${base.type}`
  // The limits of a bigint or a date are not those of its text, and those of a set are not those of just any value.
  const isOfNoJSON = choicesOf([range.of]).some((choice) => NOT_IN_JSON.includes(domainOf(choice)))
  if (isOfNoJSON && (type === 'string' || !base.type)) return base
  if (type !== 'number' && !SIZE_KEYWORDS[type]) {
    const anyOf = ['number', ...Object.keys(SIZE_KEYWORDS)].map((each) => ({
      type: each,
      // Model SDKs close an object that says nothing of its keys.
      ...(each === 'object' && { additionalProperties: {} }),
      ...limitsOf(range, each),
    }))
    return { allOf: [base, { anyOf }] }
  }
  const narrowed = { ...base }
  for (const [keyword, limit] of Object.entries(limitsOf(range, type))) {
    const tighter = LOWER_BOUNDS.includes(keyword) ? Math.max : Math.min
    narrowed[keyword] = typeof base[keyword] === 'number' ? tighter(base[keyword], limit as number) : limit
  }
  return narrowed
}

/** Draft-07 ignores whatever stands beside a `$ref`, so this makes room there. */
export const extensible = ({ $ref, ...rest }: JSONSchema): JSONSchema => ($ref ? { allOf: [{ $ref }], ...rest } : rest)

/** The values as an `enum`, with their `type` if they share one. */
export function enumOf(values: readonly unknown[]): JSONSchema {
  const type = typeof values[0]
  const isUniform = type !== 'object' && values.every((value) => typeof value === type)
  return { ...(isUniform && { type }), enum: [...new Set(values)] }
}

/** The schemas without those that repeat an earlier one. */
export const distinct = (schemas: JSONSchema[]): JSONSchema[] => [
  ...new Map(schemas.map((schema) => [JSON.stringify(schema), schema])).values(),
]

/** A schema that also has the keywords of `more`, which go under `allOf` if it has any of them already. */
export function withKeywords(schema: JSONSchema, more: JSONSchema): JSONSchema {
  const added = Object.keys(more)
  if (added.length === 0) return schema
  const base = extensible(schema)
  if (!added.some((keyword) => keyword in base)) return { ...base, ...more }
  return { ...base, allOf: [...((base.allOf as JSONSchema[]) ?? []), more] }
}
