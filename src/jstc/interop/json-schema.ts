import { quote } from '../../common/quote.js'
import type { JSONSchema } from '../../common/standard-schema.js'
import { DefinitionError, formatPath } from '../base/errors.js'
import {
  type Collection,
  type Effect,
  type Leaf,
  type List,
  mapParts,
  type Node,
  type Range,
  type Ref,
  type Shape,
  type Union,
  unlinked,
} from '../tree/node.js'
import { print } from '../tree/print.js'
import { domainOf, endsOf, isChoice } from '../tree/survey.js'

/** An export under way, as an effect or a parser sees it. */
export interface Exporter {
  target: string
  /** The schema of a node, which stands at `path`. */
  convert(node: Node, path: string): JSONSchema
  /** A copy of a schema that someone else wrote, made safe to stand inside ours. */
  embed(node: Node, path: string, schemaOf: () => JSONSchema | undefined): JSONSchema
}

/** The part of an effect's behaviour that describes its input. */
export interface ExportingBehaviour {
  jsonSchemaOf(node: Effect, path: string, exporter: Exporter): JSONSchema
}

/** Lets a parser change what is said of a node. `usual` gives what a check would say. */
export type Amend = (node: Node, path: string, exporter: Exporter, usual: () => JSONSchema) => JSONSchema

/** A definition of more nodes than this is written once, however often it is used. */
const MAX_REPEATED = 40

const SIZE_KEYWORDS: Record<string, string> = { string: 'Length', array: 'Items', object: 'Properties' }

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

function narrow(base: JSONSchema, range: Range): JSONSchema {
  const type = base.type === 'integer' ? 'number' : `${base.type}`
  if (type !== 'number' && !SIZE_KEYWORDS[type]) {
    const anyOf = ['number', ...Object.keys(SIZE_KEYWORDS)].map((each) => ({ type: each, ...limitsOf(range, each) }))
    return { allOf: [base, { anyOf }] }
  }
  const narrowed = { ...base }
  for (const [keyword, limit] of Object.entries(limitsOf(range, type))) {
    const tighter = keyword.includes('in') ? Math.max : Math.min
    narrowed[keyword] = typeof base[keyword] === 'number' ? tighter(base[keyword], limit as number) : limit
  }
  return narrowed
}

/** Draft-07 ignores whatever stands beside a `$ref`, so this makes room there. */
export const extensible = ({ $ref, ...rest }: JSONSchema): JSONSchema => ($ref ? { allOf: [{ $ref }], ...rest } : rest)

/** The refs that get a `$ref`: those that reach themselves, and large ones that are used again. */
function refsToHoist(root: Node): Set<Node> {
  const hoisted = new Set<Node>()
  const sizes = new Map<Node, number>()
  function sizeOf(node: Node): number {
    const known = node.kind === 'ref' && sizes.get(node)
    if (known) return known > MAX_REPEATED ? +!!hoisted.add(node) : known
    let size = 1
    sizes.set(node, Infinity)
    if (node.kind === 'ref') size = sizeOf(node.of)
    mapParts(node, (part) => {
      size += sizeOf(part)
      return part
    })
    sizes.set(node, size)
    return size
  }
  sizeOf(root)
  return hoisted
}

/** The values as an `enum`, with their `type` if they share one. */
export function enumOf(values: readonly unknown[]): JSONSchema {
  const type = typeof values[0]
  const isUniform = type !== 'object' && values.every((value) => typeof value === type)
  return { ...(isUniform && { type }), enum: [...new Set(values)] }
}

/** Exports a linked node. What JSON Schema cannot express throws a `DefinitionError` that names its path. */
export function toJSONSchema(root: Node, target = 'draft-2020-12', amend?: Amend): JSONSchema {
  const modern = target === 'draft-2020-12'
  if (!modern && target !== 'draft-07') {
    throw new DefinitionError(`toJSONSchema: the target ${quote(`${target}`)} is not 'draft-2020-12' or 'draft-07'.`)
  }
  const section = modern ? '$defs' : 'definitions'
  const definitions = new Map<string, JSONSchema>()
  const hoisted = refsToHoist(root)
  /** The name in `definitions` of each ref, and of the text of each embedded schema. */
  const names = new Map<unknown, string>()
  const ids = new Set<unknown>()
  const exporter: Exporter = { target, convert, embed }

  function refuse(node: Node, path: string, cause?: unknown): never {
    throw new DefinitionError(
      `JSON Schema cannot express ${print(node)} at ${path || 'the root'}.`,
      cause ? { cause } : {},
    )
  }

  /** A reference to the definition of `identity`, which `write` gives the first time. */
  function define(identity: unknown, wanted: string, write: () => JSONSchema): JSONSchema {
    let name = names.get(identity)
    if (name === undefined) {
      name = wanted
      while (definitions.has(name)) name += definitions.size
      names.set(identity, name)
      definitions.set(name, {}).set(name, write())
    }
    return { $ref: `#/${section}/${encodeURIComponent(name.replaceAll('~', '~0').replaceAll('/', '~1'))}` }
  }

  function embed(node: Node, path: string, schemaOf: () => JSONSchema | undefined): JSONSchema {
    let text: string | undefined
    try {
      text = JSON.stringify(schemaOf())
    } catch (cause) {
      refuse(node, path, cause)
    }
    const { $schema: _, ...schema } = JSON.parse(text ?? refuse(node, path))
    if (!/"\$(id|anchor|dynamicAnchor)":|"\$ref":"#/.test(text as string)) return schema
    // Its identifiers may occur only once. With an `$id` of its own, its references still point into it.
    return define(text, 'embedded', () => {
      const isAnchor = schema.$id?.[0] === '#'
      const $id = !schema.$id || isAnchor || ids.has(schema.$id) ? `urn:jstc:embedded:${ids.size}` : schema.$id
      ids.add($id)
      return { ...(isAnchor ? { allOf: [schema] } : extensible(schema)), $id }
    })
  }

  function ref(node: Ref, path: string): JSONSchema {
    const write = (): JSONSchema => convert(node.of, path)
    return hoisted.has(node) ? define(node, node.name ?? 'shared', write) : write()
  }

  function list({ items, required, rest }: List, path: string): JSONSchema {
    const others = rest ? convert(rest, `${path}[]`) : false
    if (items.length === 0) return { type: 'array', items: others }
    const fixed = items.map((item, index) => convert(item, `${path}[${index}]`))
    const parts = modern ? { prefixItems: fixed, items: others } : { items: fixed, additionalItems: others }
    return { type: 'array', ...parts, minItems: required }
  }

  function shape(node: Shape, path: string): JSONSchema {
    const properties: [string, JSONSchema][] = []
    const required = new Set<string>()
    for (const { key, optional, absence, of } of node.fields) {
      const isRequired = !optional && absence !== 'filled'
      if (typeof key === 'symbol') {
        if (isRequired) refuse(node, path)
        continue
      }
      const schema = convert(of, formatPath([key], path))
      if (absence === 'stated') delete schema.default
      properties.push([key, schema])
      if (isRequired) required.add(key)
    }
    const others = node.rest ? convert(node.rest, `${path}[*]`) : !node.exact
    return {
      type: 'object',
      properties: Object.fromEntries(properties),
      ...(required.size > 0 && { required: [...required] }),
      ...(others !== true && { additionalProperties: others }),
    }
  }

  function record(node: Collection, path: string): JSONSchema {
    const key = node.key as Node
    if (!node.base.json || endsOf(key, isChoice).some((member) => domainOf(member) === 'number')) refuse(node, path)
    const keys = (key as Leaf).text !== 'string' && { propertyNames: convert(key, path) }
    return { type: 'object', ...keys, additionalProperties: convert(node.of, `${path}[*]`) }
  }

  function union(node: Union, path: string): JSONSchema {
    // JSON has no `undefined`, so leaving that member out changes no verdict.
    const anyOf = node.members
      .filter((member) => domainOf(member) !== 'undefined')
      .map((member) => convert(member, path))
    if (anyOf.length < 2) return anyOf[0] ?? refuse(node, path)
    const areConstants = anyOf.every((member) => /^(const|(type,)?enum)$/.test(`${Object.keys(member)}`))
    return areConstants ? enumOf(anyOf.flatMap((member) => member.enum ?? [member.const])) : { anyOf }
  }

  function usual(node: Node, path: string): JSONSchema {
    switch (node.kind) {
      case 'leaf':
        return embed(node, path, () => (typeof node.json === 'function' ? node.json(target) : node.json))
      case 'ref':
        return ref(node, path)
      case 'note':
        return { ...extensible(convert(node.of, path)), ...node.jsonSchema() }
      case 'effect':
        return (node.behaviour as unknown as ExportingBehaviour).jsonSchemaOf(node, path, exporter)
      case 'range':
        return narrow(convert(node.of, path), node)
      case 'list':
        return list(node, path)
      case 'shape':
        return shape(node, path)
      case 'collection':
        return record(node, path)
      case 'intersection':
        return { allOf: node.members.map((member) => convert(member, path)) }
      case 'union':
        return union(node, path)
      case 'name':
      case 'foreign':
        return unlinked(node)
    }
  }

  function convert(node: Node, path: string): JSONSchema {
    return amend ? amend(node, path, exporter, () => usual(node, path)) : usual(node, path)
  }

  const schema = convert(root, '')
  return {
    $schema: modern ? 'https://json-schema.org/draft/2020-12/schema' : 'http://json-schema.org/draft-07/schema#',
    ...(modern ? schema : extensible(schema)),
    ...(definitions.size > 0 && { [section]: Object.fromEntries(definitions) }),
  }
}
