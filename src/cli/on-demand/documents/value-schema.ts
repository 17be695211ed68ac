import { asJson } from '../../../common/as-json.js'
import type { JSONSchema } from '../../../common/standard-schema.js'
import { jsonSchemaOf, profileOf } from '../../../jstc/for-cli/internal.js'
import type { Type } from '../../../jstc/index.js'
import { accumulates, isOption, type Param, tupleSizeOf } from '../../model/params/param.js'
import { DATA_KEYWORDS, type Embed, mapSchemas } from './relocate.js'

// The JSON Schema of what a config file may give one option or argument.

const TEXT_OR_NUMBER = { anyOf: [{ type: 'string' }, { type: 'number' }] }

/** What JSON has no type for, such as a date, is written as text. */
function schemaOfType(type: Type): JSONSchema {
  try {
    return jsonSchemaOf(type)
  } catch {
    const { list, record, domains } = profileOf(type)
    if (list || record) return { type: list ? 'array' : 'object' }
    if (domains.size !== 1) return {}
    return domains.has('Date') ? { type: 'string' } : domains.has('bigint') ? TEXT_OR_NUMBER : {}
  }
}

/** The input of another library's schema, if it tells. */
function schemaOfInput({ schema }: Param): JSONSchema {
  const standard = schema?.['~standard'] as { jsonSchema?: { input(options: object): JSONSchema } }
  try {
    return standard.jsonSchema?.input({ target: 'draft-2020-12' }) ?? {}
  } catch {
    return {}
  }
}

/** Gives the schema of a type as a whole document. */
type Describe = (type: Type) => JSONSchema

function schemaOfWord(param: Param, type: Type | undefined, embed: Embed, describe: Describe): JSONSchema {
  const { choices, parse, schema, secret } = param
  if (choices && !secret) {
    const members = choices.flatMap((choice) => asJson(choice, 'bigints') ?? [])
    const [kind, ...otherKinds] = new Set(members.map((member) => typeof member))
    return { ...(otherKinds.length === 0 && { type: kind }), enum: members }
  }
  if (parse || (choices && !type)) return TEXT_OR_NUMBER
  if (type) return embed(describe(type))
  return schema ? embed(schemaOfInput(param)) : { type: 'string' }
}

function schemaOfWords(param: Param, type: Type | undefined, embed: Embed, describe: Describe): JSONSchema {
  const size = tupleSizeOf(param)
  const profile = type && profileOf(type)
  const isPairs = param.repeat && !size && !!profile?.record
  const isWhole = isPairs || (!!profile?.list && (!!size || accumulates(param)))
  let schema: JSONSchema
  if (type && isWhole && !param.parse && (!param.choices || param.leaf)) schema = embed(describe(type))
  else {
    const word = schemaOfWord(param, isWhole ? undefined : type, embed, describe)
    if (isPairs) schema = { type: 'object', additionalProperties: word }
    else if (size) schema = { type: 'array', items: word, minItems: size, maxItems: size }
    else schema = accumulates(param) ? { type: 'array', items: word } : word
  }
  return size && accumulates(param) ? { type: 'array', items: schema } : schema
}

function withoutData({ oneOf, ...schema }: JSONSchema): JSONSchema {
  const kept = Object.fromEntries(Object.entries(schema).filter(([keyword]) => !DATA_KEYWORDS.includes(keyword)))
  // Without their literals, several members may match.
  return oneOf ? { ...kept, anyOf: oneOf } : kept
}

/** `canBeOff` says that `--no-name` is declared beside it. */
export function schemaOfValue(
  param: Param,
  type: Type | undefined,
  canBeOff: boolean,
  embed: Embed,
  describe: Describe = schemaOfType,
): JSONSchema {
  const { secret, deprecated, count, defaultValue = isOption(param) && param.negate ? true : undefined } = param
  const takes = isOption(param) ? param.takes : 'required'
  const embedSafely: Embed = (document) => embed(secret ? (mapSchemas(document, withoutData) as JSONSchema) : document)
  let schema: JSONSchema = count ? { type: 'integer', minimum: 0 } : { type: 'boolean' }
  if (takes !== 'none') {
    const states = [...(takes === 'optional' && !type ? [true] : []), ...(canBeOff ? [false] : [])]
    schema = schemaOfWords(param, type, embedSafely, describe)
    if (states.length > 0) schema = { anyOf: [schema, { type: 'boolean', enum: states }] }
  }
  const shownDefault = secret || param.defaultFrom ? undefined : asJson(defaultValue, 'bigints')
  return {
    ...schema,
    ...(param.description && { description: param.description }),
    ...(shownDefault !== undefined && { default: shownDefault }),
    ...(deprecated !== undefined && deprecated !== false && { deprecated: true }),
  }
}
