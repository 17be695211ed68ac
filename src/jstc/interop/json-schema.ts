import { quote } from '../../common/quote.js'
import type { JSONSchema } from '../../common/standard-schema.js'
import { DefinitionError, formatPath } from '../base/errors.js'
import { STRING, UNDEFINED } from '../builtins/keywords.js'
import {
  alternativesOf,
  type Collection,
  domainOf,
  type Leaf,
  type List,
  type Node,
  type Range,
  type Ref,
  type Shape,
} from '../tree/node.js'
import { print } from '../tree/print.js'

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

/** Exports a linked node. What JSON Schema cannot express throws a `DefinitionError` that names its path. */
export function toJSONSchema(root: Node, target = 'draft-2020-12'): JSONSchema {
  const modern = target === 'draft-2020-12'
  if (!modern && target !== 'draft-07') {
    throw new DefinitionError(`toJSONSchema: the target ${quote(`${target}`)} is not 'draft-2020-12' or 'draft-07'.`)
  }
  const section = modern ? '$defs' : 'definitions'
  const definitions = new Map<string, JSONSchema>()
  const open = new Set<Ref>()
  let embedded = 0

  function refuse(node: Node, path: string, cause?: unknown): never {
    throw new DefinitionError(
      `JSON Schema cannot express ${print(node)} at ${path || 'the root'}.`,
      cause ? { cause } : {},
    )
  }

  function leaf(node: Leaf, path: string): JSONSchema {
    let text: string | undefined
    try {
      text = JSON.stringify(typeof node.json === 'function' ? node.json(target) : node.json)
    } catch (cause) {
      refuse(node, path, cause)
    }
    const { $schema: _, ...schema } = JSON.parse(text ?? refuse(node, path))
    // With an `$id` of its own, an embedded schema's references still point into it.
    return text?.includes('"$ref":"#') ? { $id: `urn:jstc:embedded:${embedded++}`, ...standalone(schema) } : schema
  }

  // Draft-07 ignores whatever stands beside a `$ref`.
  const standalone = ({ $ref, ...rest }: JSONSchema): JSONSchema => ($ref ? { allOf: [{ $ref }], ...rest } : rest)

  function ref(node: Ref, path: string): JSONSchema {
    const { name } = node
    if (name === undefined) return convert(node.of, path)
    if (open.has(node)) definitions.set(name, {})
    else if (!definitions.has(name)) {
      open.add(node)
      const schema = convert(node.of, path)
      open.delete(node)
      if (!definitions.has(name)) return schema
      definitions.set(name, schema)
    }
    return { $ref: `#/${section}/${encodeURIComponent(name.replaceAll('~', '~0').replaceAll('/', '~1'))}` }
  }

  function list({ items, required, rest }: List, path: string): JSONSchema {
    const others = rest ? convert(rest, `${path}[]`) : false
    if (items.length === 0) return { type: 'array', items: others }
    const fixed = items.map((item, index) => convert(item, `${path}[${index}]`))
    const parts = modern ? { prefixItems: fixed, items: others } : { items: fixed, additionalItems: others }
    return { type: 'array', ...parts, minItems: required }
  }

  function shape({ fields, exact }: Shape, path: string): JSONSchema {
    const properties = Object.fromEntries(fields.map(({ key, of }) => [key, convert(of, formatPath([key], path))]))
    const required = [...new Set(fields.filter(({ optional }) => !optional).map(({ key }) => key))]
    return {
      type: 'object',
      properties,
      ...(required.length > 0 && { required }),
      ...(exact && { additionalProperties: false }),
    }
  }

  function record(node: Collection, path: string): JSONSchema {
    const key = node.key as Node
    if (!node.base.json || alternativesOf(key).some((member) => domainOf(member) === 'number')) refuse(node, path)
    const names = key !== STRING && { propertyNames: convert(key, path) }
    return { type: 'object', ...names, additionalProperties: convert(node.of, `${path}[*]`) }
  }

  function convert(node: Node, path: string): JSONSchema {
    switch (node.kind) {
      case 'ref':
        return ref(node, path)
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
      case 'union': {
        // JSON has no `undefined`, so leaving that member out changes no verdict.
        const anyOf = node.members.filter((member) => member !== UNDEFINED).map((member) => convert(member, path))
        if (anyOf.length < 2) return anyOf[0] ?? refuse(node, path)
        const constants = anyOf.every((member) => `${Object.keys(member)}` === 'const')
        return constants ? { enum: [...new Set(anyOf.map((member) => member.const))] } : { anyOf }
      }
      default:
        return leaf(node as Leaf, path)
    }
  }

  const schema = convert(root, '')
  return {
    $schema: modern ? 'https://json-schema.org/draft/2020-12/schema' : 'http://json-schema.org/draft-07/schema#',
    ...(modern ? schema : standalone(schema)),
    ...(definitions.size > 0 && { [section]: Object.fromEntries(definitions) }),
  }
}
