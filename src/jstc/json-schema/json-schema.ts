import type { JSONSchema, StandardConverter } from '../../common/standard-schema.js'
import { DefinitionError, formatPath } from '../base/errors.js'
import {
  type Collection,
  type Leaf,
  type List,
  type Node,
  type Note,
  type Shape,
  type Union,
  unlinked,
} from '../definition/tree/node.js'
import { print } from '../definition/tree/print.js'
import { domainOf, endsOf, isChoice } from '../definition/tree/survey.js'
import { nestedOf } from '../plan/queries.js'
import { type Document, type RootSettings, writeDocument } from './document.js'
import { combine } from './fold.js'
import { distinct, enumOf, extensible, hasId, withRange } from './keywords.js'
import { isRequired, leastLengthOf } from './required-keys.js'

// Turns a plan into JSON Schema, node by node. `usual` says what a check accepts. A parser takes and gives other values
// than a check, so it brings an `Amend` function, which is asked about every node and may fall back on `usual`. A nested
// parser brings its own. What is written once and referred to is left to `document.ts`.

/** Whether a schema is of what a parser takes, or of what it gives. */
export type Direction = 'input' | 'output'

/** What an export may be told besides its draft. */
export interface ExportSettings extends RootSettings {
  /** The schema of a node that JSON Schema cannot express. Without one, the export throws. */
  substitute?(node: Node): JSONSchema | undefined
  /** Handed to other libraries' schemas. */
  libraryOptions?: Record<string, unknown> | undefined
}

/** An export under way, as an effect or a parser sees it. */
export interface Exporter {
  target: string
  /** A copy of a schema that someone else wrote for a node. If there is none, the node cannot be expressed. */
  embed(node: Node, path: string, schemaOf: () => JSONSchema | undefined): JSONSchema
  /** The schema of a leaf that is a parser, a `Type` of another checker, or another library's schema. */
  foreign(node: Leaf, path: string, io: Direction): JSONSchema
  root: Node
  settings: ExportSettings
  document: Document
  /** Gives each distinct thing a number of its own, which holds for the whole export. */
  numberOf(thing: unknown): number
  /** What tells a part in the document: the thing that it is of, and the rules that describe it. */
  keyOf(identity: unknown): string
  /** The schema of a node, which stands at `path`. */
  convert(node: Node, path: string): JSONSchema
  /** As `convert`, without amending this very node. */
  usual(node: Node, path: string): JSONSchema
  /** What `write` gives, or a reference to that if `identity` reaches itself, or is large and used again. */
  share(identity: unknown, write: () => JSONSchema, name?: string): JSONSchema
  /** The same export, for a part that other rules describe. */
  amendedBy(amend: Amend | undefined): Exporter
}

/** Lets a parser change what is said of a node. `usual` gives what a check would say. */
export type Amend = (node: Node, path: string, exporter: Exporter, usual: () => JSONSchema) => JSONSchema

/** The schema of a leaf that is a parser, or a `Type` of another checker. It is part of the same export, so it is shared. */
export function nestedSchemaOf(
  node: Node,
  path: string,
  exporter: Exporter,
  io: 'input' | 'output',
): JSONSchema | undefined {
  const nested = nestedOf(node)
  if (!nested) return undefined
  const { share, convert } = nested.parser ? exporter.amendedBy(nested.parser.amendmentFor(io)) : exporter
  return share((node as Leaf).foreign?.schema, () => convert(nested.link().plan.root, path))
}

/** What all the exporters of one document have in common. */
type Common = Pick<Exporter, 'target' | 'root' | 'settings' | 'document' | 'numberOf' | 'amendedBy'>

function exporterFor(common: Common, amend: Amend | undefined): Exporter {
  const { target, settings, document, numberOf } = common
  const isDraft2020 = target !== 'draft-07'
  const keyOf = (identity: unknown): string => `${numberOf(amend)} ${numberOf(identity)}`
  const share: Exporter['share'] = (identity, write, name) => document.share(keyOf(identity), write, name)
  const exporter: Exporter = { ...common, convert, usual, embed, foreign, keyOf, share }

  function substituteFor(node: Node, path: string, cause?: unknown): JSONSchema {
    const schema = settings.substitute?.(node)
    if (schema) return schema
    const mend =
      domainOf(node) === 'Date'
        ? "Use coerce for an input and io: 'output' for a result"
        : 'Give it a jsonSchema with annotate()'
    const advice = `${mend}, or allow any value there with unrepresentable: 'any'.`
    const message = `JSON Schema cannot express ${print(node)} at ${path || 'the root'}. ${advice}`
    throw new DefinitionError(message, cause ? { cause } : {})
  }

  function embed(node: Node, path: string, schemaOf: () => JSONSchema | undefined): JSONSchema {
    let text: string | undefined
    try {
      text = JSON.stringify(schemaOf())
    } catch (cause) {
      return substituteFor(node, path, cause)
    }
    return text === undefined ? substituteFor(node, path) : document.adopt(text)
  }

  function foreign(node: Leaf, path: string, io: Direction): JSONSchema {
    const { libraryOptions } = settings
    const standard = node.foreign?.schema['~standard'] as { jsonSchema?: StandardConverter }
    return (
      nestedSchemaOf(node, path, exporter, io) ??
      embed(node, path, () => standard.jsonSchema?.[io]({ target, ...(libraryOptions && { libraryOptions }) }))
    )
  }

  function list(node: List, path: string): JSONSchema {
    const { items, rest } = node
    const others = rest ? convert(rest, `${path}[]`) : false
    if (items.length === 0) return { type: 'array', items: others }
    const fixed = items.map((item, index) => convert(item, `${path}[${index}]`))
    const parts = isDraft2020 ? { prefixItems: fixed, items: others } : { items: fixed, additionalItems: others }
    return { type: 'array', ...parts, minItems: leastLengthOf(node) }
  }

  function shape(node: Shape, path: string): JSONSchema {
    const properties: [string, JSONSchema][] = []
    const required = new Set<string>()
    for (const field of node.fields) {
      const { key, absence, of } = field
      if (typeof key === 'symbol') {
        if (isRequired(field)) return substituteFor(node, path)
        continue
      }
      const schema = convert(of, formatPath([key], path))
      if (absence === 'stated') delete schema.default
      properties.push([key, schema])
      if (isRequired(field)) required.add(key)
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
    if (!node.base.json || endsOf(key, isChoice).some((member) => domainOf(member) === 'number'))
      return substituteFor(node, path)
    const keys = (key as Leaf).text !== 'string' && { propertyNames: convert(key, path) }
    return { type: 'object', ...keys, additionalProperties: convert(node.of, `${path}[*]`) }
  }

  function union(node: Union, path: string): JSONSchema {
    // JSON has no `undefined`, so leaving that member out changes no verdict.
    const anyOf = node.members
      .filter((member) => domainOf(member) !== 'undefined')
      .map((member) => convert(member, path))
    if (anyOf.length < 2) return anyOf[0] ?? substituteFor(node, path)
    const areConstants = anyOf.every(
      (member) => member.type === anyOf[0].type && /^(type,)?(const|enum)$/.test(`${Object.keys(member)}`),
    )
    return areConstants ? enumOf(anyOf.flatMap((member) => member.enum ?? [member.const])) : combine('anyOf', anyOf)
  }

  function note(node: Note, path: string): JSONSchema {
    const { id, jsonSchema } = node.notes
    function write(): JSONSchema {
      const schema = jsonSchema ? embed(node, path, () => jsonSchema) : convert(node.of, path)
      const noted = node.jsonSchema()
      return Object.keys(noted).length > 0 ? { ...extensible(schema), ...noted } : schema
    }
    return id !== undefined && node.namedSchemaOf ? node.namedSchemaOf(node, write, exporter) : write()
  }

  function usual(node: Node, path: string): JSONSchema {
    switch (node.kind) {
      case 'leaf':
        return node.foreign
          ? foreign(node, path, 'input')
          : embed(node, path, () => (typeof node.json === 'function' ? node.json(target) : node.json))
      case 'ref':
        return hasId(node) ? convert(node.of, path) : share(node, () => convert(node.of, path), node.name)
      case 'note':
        return note(node, path)
      case 'effect':
        return node.behaviour.jsonSchemaOf(node, path, exporter)
      case 'range':
        return withRange(convert(node.of, path), node)
      case 'list':
        return list(node, path)
      case 'shape':
        return shape(node, path)
      case 'collection':
        return record(node, path)
      case 'intersection':
        return (
          node.jsonSchemaOf?.(node, path, exporter) ??
          combine('allOf', distinct(node.members.map((member) => convert(member, path))))
        )
      case 'union':
        return union(node, path)
      case 'name':
      case 'foreign':
        return unlinked(node)
    }
  }

  function convert(node: Node, path: string): JSONSchema {
    document.size++
    return amend ? amend(node, path, exporter, () => usual(node, path)) : usual(node, path)
  }

  return exporter
}

/** Exports a linked node as one of the drafts. What that cannot express throws a `DefinitionError` that names its path. */
export function toJSONSchema(
  root: Node,
  target = 'draft-2020-12',
  amend?: Amend,
  settings: ExportSettings = {},
): JSONSchema {
  const numbers = new Map<unknown, number>()
  const numberOf = (thing: unknown): number => numbers.get(thing) ?? numbers.set(thing, numbers.size).size - 1
  return writeDocument(target !== 'draft-07', settings, (document) => {
    const amendedBy = (rules: Amend | undefined): Exporter =>
      exporterFor({ target, root, document, numberOf, settings, amendedBy }, rules)
    return amendedBy(amend).convert(root, '')
  })
}
