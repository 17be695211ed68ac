import { quote } from '../../common/quote.js'
import type { JSONSchema } from '../../common/standard-schema.js'
import { DefinitionError } from '../base/errors.js'
import { isArray } from '../base/intrinsics.js'
import { distinct, enumOf, extensible, withKeywords } from './keywords.js'

// OpenAPI 3.0's Schema Object is an older and smaller JSON Schema. A whole document is rewritten, rather than each node,
// since handlers, annotations and other libraries bring keywords of their own.

/** The keywords that hold no schema, and mean the same there. */
const KEPT =
  /^(x-.*|type|enum|format|pattern|required|multipleOf|uniqueItems|m(in|ax)(imum|Length|Items|Properties)|title|description|default|deprecated|nullable|example|(read|write)Only|discriminator|externalDocs|xml)$/

/** `nullable` needs a `type` beside it. */
const onlyNull = (): JSONSchema => ({ type: 'string', nullable: true, enum: [null] })
const isOnlyNull = (schema: JSONSchema): boolean => JSON.stringify(schema) === JSON.stringify(onlyNull())

/** A choice of schemas. One of them and `null` is that one with `nullable`, which is what code generators look for. */
function choiceOf(members: JSONSchema[]): JSONSchema {
  const notNull = members.filter((member) => !isOnlyNull(member))
  if (members.length === 1 || notNull.length === 0) return members[0]
  const areLiterals =
    notNull.length < members.length && notNull.every((member) => `${Object.keys(member)}` === 'type,enum')
  const [only, ...others] = areLiterals ? [enumOf(notNull.flatMap((member) => member.enum))] : notNull
  if (others.length > 0 || !only?.type || only.anyOf || only.allOf || only.oneOf || only.not) return { anyOf: members }
  return { ...only, nullable: true, ...(isArray(only.enum) && { enum: [...new Set([...only.enum, null])] }) }
}

/** Turns an exclusive bound into a flag beside the inclusive one, unless that is tighter. */
function addOpenBound(schema: JSONSchema, keyword: string, limit: unknown): void {
  const inclusive = keyword === 'exclusiveMinimum' ? 'minimum' : 'maximum'
  const closedLimit = schema[inclusive] as number
  const isClosedTighter = inclusive === 'minimum' ? closedLimit > (limit as number) : closedLimit < (limit as number)
  if (typeof limit !== 'number') schema[keyword] = limit
  else if (!isClosedTighter) Object.assign(schema, { [inclusive]: limit, [keyword]: true })
}

/**
 * Rewrites one draft-07 schema and all inside it: `{ const: 1 }` becomes `{ type: 'number', enum: [1] }`. `base` is the
 * pointer that local references start from, and `here` that of a definition.
 */
function rewrite(given: unknown, section: string, base: string, here = base): JSONSchema {
  if (typeof given === 'boolean') return given ? {} : { not: {} }
  const from = given as JSONSchema
  const root = from.$id && !/^#/.test(`${from.$id}`) ? here : base
  const inner = (part: unknown): JSONSchema => rewrite(part, section, root)
  const mapValues = (holder: unknown, map: (part: unknown, key: string) => JSONSchema): JSONSchema =>
    Object.fromEntries(Object.entries(holder as object).map(([key, part]) => [key, map(part, key)]))

  if (isArray(from.type)) {
    const anyOf = from.type.map((type) => ({ type }))
    return rewrite(withKeywords({ ...from, type: undefined }, { anyOf }), section, base, here)
  }
  let schema = Object.fromEntries(Object.entries(from).filter(([key, value]) => KEPT.test(key) && value !== undefined))
  if ('const' in from) Object.assign(schema, enumOf([from.const]))
  if (from.type === 'null') Object.assign(schema, onlyNull())
  if (isArray(from.required) && from.required.length === 0) delete schema.required
  if (isArray(from.examples) && from.examples.length > 0) schema.example = from.examples[0]
  for (const keyword of ['exclusiveMinimum', 'exclusiveMaximum']) {
    if (keyword in from) addOpenBound(schema, keyword, from[keyword])
  }

  // It has no tuples. Each item may be any of a tuple's.
  const fixed = (from.prefixItems ?? (isArray(from.items) ? from.items : [])) as unknown[]
  const rest = isArray(from.items) ? from.additionalItems : from.items
  if (from.type === 'array' || fixed.length > 0 || rest !== undefined) {
    const items = rest === false ? fixed : [...fixed, rest ?? true]
    schema.items = items.length > 0 ? choiceOf(distinct(items.map(inner))) : {}
    if (rest === false) schema.maxItems = Math.min(fixed.length, (from.maxItems as number) ?? Infinity)
  }

  // Nor can it describe keys, except by listing them.
  const others = from.patternProperties ? undefined : from.additionalProperties
  const names = from.propertyNames as JSONSchema | undefined
  const listed = names?.enum ?? (names?.const === undefined ? undefined : [names.const])
  if (from.properties) schema.properties = mapValues(from.properties, inner)
  if (others !== undefined) schema.additionalProperties = others && inner(others)
  if (isArray(listed) && !from.properties) {
    schema.properties = Object.fromEntries(listed.map((key) => [key, inner(others ?? true)]))
    schema.additionalProperties = false
  }

  if ('not' in from) schema.not = inner(from.not)
  for (const keyword of ['allOf', 'oneOf']) {
    if (from[keyword]) schema[keyword] = (from[keyword] as unknown[]).map(inner)
  }
  if (isArray(from.anyOf)) schema = withKeywords(schema, choiceOf(from.anyOf.map(inner)))

  const definitions = from.definitions ?? from.$defs
  if (definitions) {
    schema[section] = mapValues(definitions, (part, name) => rewrite(part, section, root, `${here}/${section}/${name}`))
  }
  if (typeof from.$ref !== 'string') return schema
  if (/^#[^/]/.test(from.$ref)) throw new DefinitionError(`OpenAPI 3.0 cannot express the anchor ${quote(from.$ref)}.`)
  // A reference to the components of the user's own document stays as it is.
  const $ref = from.$ref.replace(/^#(?!\/components\/)(\/(definitions|\$defs)(?=\/))?/, (_, isInSection) =>
    isInSection ? `${root}/${section}` : root,
  )
  // What stands beside a reference is ignored, but a generator takes `definitions` away first.
  const isAlone = Object.keys(schema).every((keyword) => keyword === 'definitions')
  return isAlone ? { $ref, ...schema } : withKeywords(schema, extensible({ $ref }))
}

/**
 * Rewrites a draft-07 document as an OpenAPI 3.0 Schema Object. What that cannot say is left out, so it may accept more.
 * It has no `definitions`, so those go under the keyword `section`: any that starts with `x-` is allowed.
 */
export const toOpenAPI = (document: JSONSchema, section: string): JSONSchema => rewrite(document, section, '#')
