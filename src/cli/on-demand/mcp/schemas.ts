import type { JSONSchema } from '../../../common/standard-schema.js'
import type { Output, Path } from '../../model/command.js'
import type { Param } from '../../model/params/param.js'
import type { Runtime } from '../../run/runtime.js'
import { documentOf, mapSchemas, relocate } from '../documents/relocate.js'
import { inputSchemaOf, outputSchemaOf } from '../json/schemas.js'
import { type Keys, namesOf } from './keys.js'

// The schemas that a tool lists. That of its input says no more than is accepted, since an agent believes it. That of
// its result allows no less than may be sent, since a client throws for a result that fails, after the command has run.

function rewrite(document: JSONSchema, change: (schema: JSONSchema) => JSONSchema): JSONSchema {
  return mapSchemas(document, change) as JSONSchema
}

function hasType({ type }: JSONSchema, name: string): boolean {
  return [type].flat().includes(name)
}

/**
 * Gives an array `items`, without which some clients refuse the whole list of tools. Older ones read a schema as
 * draft 7, in which `items` is about a tuple's fixed items too, so it allows those.
 */
function withItems(schema: JSONSchema): JSONSchema {
  const { items = true, prefixItems: fixed = [] } = schema as { items?: JSONSchema | boolean; prefixItems?: unknown[] }
  if (fixed.length === 0 && !hasType(schema, 'array')) return schema
  if (items === true) return { ...schema, items: {} }
  const members = [
    ...new Map([...fixed, ...(items ? [items] : [])].map((each) => [JSON.stringify(each), each])).values(),
  ]
  return {
    ...(!items && { maxItems: fixed.length }),
    ...schema,
    items: members.length > 1 ? { anyOf: members } : (members[0] ?? {}),
  }
}

const NOTHING: JSONSchema = { not: {} }

function isNothing(schema: unknown): boolean {
  return JSON.stringify(Object(schema).not) === '{}'
}

/** Passes up that no value fits a part, as none does a `Set`: it leaves a union, and spoils whatever needs it. */
function withoutImpossible(schema: JSONSchema): JSONSchema {
  const { allOf = [], anyOf, prefixItems = [], required = [] } = schema as Record<string, unknown[] | undefined>
  const neededItems = [...prefixItems, schema.items].slice(0, Number(schema.minItems ?? 0))
  const needed = [...allOf, ...neededItems, ...required.map((key) => Object(schema.properties)[key as string])]
  const members = anyOf?.filter((member) => !isNothing(member))
  if (needed.some(isNothing) || members?.length === 0) return NOTHING
  return members ? { ...schema, anyOf: members } : schema
}

/** Keeps a number within what JSON carries exactly, since any other is refused. */
function withExactNumbers(schema: JSONSchema): JSONSchema {
  if (!(hasType(schema, 'number') || hasType(schema, 'integer')) || schema.enum || 'const' in schema) return schema
  const limit = Number.MAX_SAFE_INTEGER
  const isWithin = (keyword: string): boolean => Math.abs(schema[keyword] as number) <= limit
  return {
    ...schema,
    ...(!isWithin('minimum') && !isWithin('exclusiveMinimum') && { minimum: -limit }),
    ...(!isWithin('maximum') && !isWithin('exclusiveMaximum') && { maximum: limit }),
  }
}

/** Whether any JSON is a value of this param. */
export function canBeSent(runtime: Runtime, path: Path, param: Param): boolean {
  const schema = inputSchemaOf(runtime, path, param, (document) => document)
  return !isNothing(rewrite(schema, withoutImpossible))
}

/** Whether a key has to be there whenever the object that holds it is, `depth` keys down. */
function isNeeded(entry: Param | Keys, depth: number): boolean {
  if (entry instanceof Map) return [...entry.values()].some((inner) => isNeeded(inner, depth))
  const { required, leaf, defaultValue = entry.defaultFrom } = entry
  return (
    !!required || (!!leaf?.isNeeded && leaf.optionalAt > 0 && leaf.optionalAt <= depth && defaultValue === undefined)
  )
}

export function listedInputOf(runtime: Runtime, path: Path, root: Keys): JSONSchema {
  const document = documentOf((embed) => {
    function objectOf(keys: Keys, above: string[]): JSONSchema {
      const names = namesOf(keys)
      const schemaOf = (key: string, entry: Param | Keys): JSONSchema =>
        entry instanceof Map ? objectOf(entry, [...above, key]) : inputSchemaOf(runtime, path, entry, embed)
      const required = [...keys].filter(([, entry]) => isNeeded(entry, above.length)).map(([key]) => names.get(key))
      const shape = [...keys.values()].map((entry) => (entry as Param).shape).find(Boolean)
      const description = above.length > 0 && shape?.descriptionAt(above)
      return {
        ...(description && { description }),
        type: 'object',
        properties: Object.fromEntries([...keys].map(([key, entry]) => [names.get(key), schemaOf(key, entry)])),
        ...(required.length > 0 && { required }),
        additionalProperties: false,
      }
    }
    return objectOf(root, [])
  })
  return rewrite(rewrite(document, withoutImpossible), (schema) => withItems(withExactNumbers(schema)))
}

/** The formats on which validators agree. Ajv's `uri` refuses `/Köln`, for one, and its `date-time` the year 10000. */
const SURE_FORMATS: unknown[] = ['uuid', 'ipv4', 'date']

/**
 * What a valid result may fail once it is JSON: a validator counts characters and divides in its own way, and two dates
 * may give one text. A loosened part of the others would make the whole stricter.
 */
const UNSURE_KEYWORDS = ['minLength', 'multipleOf', 'uniqueItems', 'not', 'if', 'then', 'else']

function isUnicodePattern(pattern: unknown): boolean {
  try {
    return !!new RegExp(`${pattern}`, 'u')
  } catch {
    return false
  }
}

/** Adds a union to a schema, which may have one already. */
function withUnion(schema: JSONSchema, anyOf: unknown): JSONSchema {
  return schema.anyOf ? { ...schema, allOf: [schema.allOf ?? [], { anyOf }].flat() } : { ...schema, anyOf }
}

/** Leaves out what a client might judge otherwise than the command's `output` did. */
function withoutDoubts({ oneOf, ...written }: JSONSchema): JSONSchema {
  const schema = oneOf ? withUnion(written, oneOf) : written
  for (const keyword of UNSURE_KEYWORDS) delete schema[keyword]
  if (!isUnicodePattern(schema.pattern)) delete schema.pattern
  if (schema.format && !SURE_FORMATS.includes(schema.format)) {
    schema.description ??= `Format: ${schema.format}`
    delete schema.format
  }
  // Ajv finds an absent `constructor` on the prototype.
  const properties = Object.entries(schema.properties ?? {}).map(([key, part]) => [key, key in {} ? {} : part])
  return schema.properties ? { ...schema, properties: Object.fromEntries(properties) } : schema
}

const TEXT_KEYWORDS = ['const', 'enum', 'pattern', 'format', 'maxLength']
const MASKED_TEXT = { type: 'string', pattern: '\\*\\*\\*' }

/** Allows a text with `***` in it wherever only some texts were allowed. Two keys may also be masked alike. */
function withMaskedTexts({ minProperties: _, ...schema }: JSONSchema): JSONSchema {
  const literals = 'const' in schema ? [schema.const] : (schema.enum as unknown[] | undefined)
  const limits = Object.entries(schema).filter(([keyword]) => TEXT_KEYWORDS.includes(keyword))
  if (limits.length === 0 || literals?.every((literal) => typeof literal !== 'string')) return schema
  for (const [keyword] of limits) delete schema[keyword]
  return withUnion(schema, [
    { ...(schema.type === 'string' && { type: 'string' }), ...Object.fromEntries(limits) },
    MASKED_TEXT,
  ])
}

/** Whether a schema, whose references are pointers, lets only objects pass. */
function isOfObjects(document: JSONSchema, schema = document, followed: readonly unknown[] = []): boolean {
  const { type, $ref, allOf = [], anyOf } = schema
  const holds = (member: JSONSchema): boolean => isOfObjects(document, member, [...followed, $ref])
  const step = (holder: unknown, key: string): unknown =>
    Object(holder)[decodeURIComponent(key).replaceAll('~1', '/').replaceAll('~0', '~')]
  const target = typeof $ref === 'string' && !followed.includes($ref) && $ref.split('/').slice(1).reduce(step, document)
  return (
    type === 'object' ||
    (!!target && holds(target as JSONSchema)) ||
    (allOf as JSONSchema[]).some(holds) ||
    !!(anyOf as JSONSchema[] | undefined)?.every(holds)
  )
}

/** The schema of a tool's structured content, and whether that wraps the result as `{ result }`. */
export function listedOutputOf(output: Output, hasSecrets: boolean): { schema: JSONSchema; isWrapped: boolean } {
  const own = rewrite(outputSchemaOf(output), (schema) => {
    const sure = withItems(withoutDoubts(schema))
    return hasSecrets ? withMaskedTexts(sure) : sure
  })
  if (isOfObjects(own)) return { schema: { ...own, type: 'object' }, isWrapped: false }
  const { moved } = relocate(own, '#/properties/result')
  return { schema: { type: 'object', properties: { result: moved }, required: ['result'] }, isWrapped: true }
}
