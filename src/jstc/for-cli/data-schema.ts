import type { JSONSchema } from '../../common/standard-schema.js'
import type { Type } from '../api/type.js'
import type { Collection, Leaf, Node, Shape } from '../definition/tree/node.js'
import { domainOf, endsOf, layersOf } from '../definition/tree/survey.js'
import { type Amend, type Exporter, nestedSchemaOf, toJSONSchema } from '../json-schema/json-schema.js'
import { amendmentFor } from '../json-schema/parser/parser-schema.js'
import { insideOf } from '../plan/inside.js'

// The JSON Schema of a definition's values once they are written as JSON. Where the usual export throws, this says less.

type Direction = 'input' | 'output'

/** Whether a node names `undefined` among what it takes. */
function namesUndefined(node: Node): boolean {
  return endsOf(node, (each) => layersOf(each).length > 0).some((end) => domainOf(end) === 'undefined')
}

function isAnything(schema: JSONSchema): boolean {
  return !['type', 'enum', 'const', '$ref', 'anyOf', 'allOf', 'oneOf', 'not'].some((keyword) => keyword in schema)
}

/** Whether no JSON is read as a value of this node: a `Set`, a `Map`, bytes, a function or an instance of a class. */
function isBeyondJson(node: Node): boolean {
  const base = node.kind === 'collection' ? node.base : node
  return base.kind === 'leaf' && (base.domain === 'sized' || base.domain === 'other')
}

function foreignSchemaOf(node: Leaf, path: string, exporter: Exporter, io: Direction): JSONSchema {
  const standard = node.foreign?.schema['~standard'] as {
    jsonSchema?: Record<Direction, (options: object) => JSONSchema>
  }
  // The first asks zod, and the second valibot, to leave open what it cannot express.
  const options = { target: exporter.target, libraryOptions: { unrepresentable: 'any', errorMode: 'ignore' } }
  return (
    nestedSchemaOf(node, path, exporter, io) ?? exporter.embed(node, path, () => standard.jsonSchema?.[io](options))
  )
}

function leafSchemaOf({ domain, literals, text }: Leaf, io: Direction): JSONSchema | undefined {
  if (domain === 'Date') return { type: 'string', format: 'date-time' }
  if (domain === 'bigint')
    return { type: 'string', ...(literals ? { enum: literals.map(String) } : { pattern: '^-?\\d+$' }) }
  if (domain === 'sized' && text !== 'Uint8Array') return { type: text === 'Set' ? 'array' : 'object' }
  // A date is an object too.
  return text === 'object' && io === 'output' ? {} : undefined
}

function collectionSchemaOf({ key, of }: Collection, path: string, { convert }: Exporter): JSONSchema {
  const member = convert(of, path)
  return key ? { type: 'object', additionalProperties: member } : { type: 'array', items: member }
}

/** JSON leaves out a key whose value is `undefined`. */
function withUndefinedKeysOptional(schema: JSONSchema, { fields }: Shape): JSONSchema {
  const { required = [], ...rest } = schema as { required?: string[]; properties: Record<string, JSONSchema> }
  const omissible = fields.filter(({ key, of, absence }) => {
    return typeof key === 'string' && ((absence !== 'filled' && namesUndefined(of)) || isAnything(rest.properties[key]))
  })
  const kept = required.filter((name) => !omissible.some(({ key }) => key === name))
  return kept.length > 0 ? { ...schema, required: kept } : rest
}

/** A whole result that is `undefined` is written as `null`. */
function orNull(node: Node, write: () => JSONSchema): JSONSchema {
  const isUndefined = (each: Node): boolean => domainOf(each) === 'undefined'
  if (isUndefined(node)) return { type: 'null' }
  const mayBeUndefined =
    node.kind === 'union'
      ? node.members.some(isUndefined)
      : node.kind === 'leaf' && node.foreign?.acceptsUndefined(true)
  return mayBeUndefined ? { anyOf: [write(), { type: 'null' }] } : write()
}

/** The schema of the JSON that stands for what a type takes or, as parsed, gives. It never throws. */
export function dataSchemaOf(type: Type, io: Direction): JSONSchema {
  const amendments = new Map<Amend | undefined, Amend>()

  function describe(node: Node, path: string, exporter: Exporter, usual: () => JSONSchema): JSONSchema {
    if (io === 'input' && isBeyondJson(node)) return { not: {} }
    if (node.kind === 'leaf')
      return node.foreign ? foreignSchemaOf(node, path, exporter, io) : (leafSchemaOf(node, io) ?? usual())
    if (node.kind === 'shape') return io === 'output' ? withUndefinedKeysOptional(usual(), node) : usual()
    // The limits of a bigint are not those of its digits.
    if (node.kind === 'range' && ['bigint', 'Date', undefined].includes(domainOf(node.of)))
      return exporter.convert(node.of, path)
    if (node.kind !== 'collection') return usual()
    const isOfText = node.base.json && node.key && domainOf(node.key) === 'string'
    return isOfText ? usual() : collectionSchemaOf(node, path, exporter)
  }

  /** The rules of `amend` under ours, also in the parsers that are nested in it. */
  function leniently(amend: Amend | undefined): Amend {
    const lenient: Amend =
      amendments.get(amend) ??
      ((node, path, strict, usual) => {
        const exporter: Exporter = { ...strict, amendedBy: (rules) => strict.amendedBy(leniently(rules)) }
        try {
          const write = (): JSONSchema =>
            describe(node, path, exporter, () => (amend ? amend(node, path, exporter, usual) : usual()))
          return path === '' && io === 'output' ? orNull(node, write) : write()
        } catch {
          return {}
        }
      })
    amendments.set(amend, lenient).set(lenient, lenient)
    return lenient
  }

  try {
    return toJSONSchema(
      insideOf(type).link().plan.root,
      undefined,
      leniently(amendmentFor(io, { unknownKeys: 'strip' })),
    )
  } catch {
    return {}
  }
}
