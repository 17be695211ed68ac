import type { JSONSchema, StandardSchema } from '../../common/standard-schema.js'
import type { Issue } from '../base/errors.js'
import { each, every, map, push, Table } from '../base/intrinsics.js'

/** The deepest nesting that one expression or one definition may have. */
export const MAX_LEVELS = 100

/** The sort of value a node accepts, where that is known. `sized` is a `Map`, `Set` or `Uint8Array`. */
export type Domain =
  'string' | 'number' | 'bigint' | 'boolean' | 'undefined' | 'null' | 'array' | 'object' | 'sized' | 'Date' | 'other'

export type Literal = string | number | bigint | boolean

// Nodes spell out their unset keys, so that nothing added to `Object.prototype` can stand in for one.

/** A check with no parts: a keyword, literal, format, pattern, class, handler or foreign schema. */
export interface Leaf {
  kind: 'leaf'
  text: string
  expected: string
  domain: Domain | undefined
  test: (value: unknown) => boolean
  /** The test as source, in which `$` is the value and `#` is `operand`. */
  source?: string
  operand?: unknown
  literal: Literal | undefined
  json?: JSONSchema | ((target: string) => JSONSchema | undefined)
  /** A foreign schema's own account of a failure, with paths relative to the value. */
  issues: ((value: unknown) => Issue[]) | undefined
}

/** A name still to be looked up. `expression` and `at` place it for errors. */
export interface Name {
  kind: 'name'
  text: string
  expression: string
  at: number
}

/** A Standard Schema, before linking wraps it in a leaf. */
export interface Foreign {
  kind: 'foreign'
  text: string
  schema: StandardSchema
}

/** A shared node: a definition under its name, or a nested `Type`. Only these close cycles. */
export interface Ref {
  kind: 'ref'
  name: string | undefined
  of: Node
}

export interface Union {
  kind: 'union'
  members: Node[]
  /** Once linked: the key whose literal value singles out one of `tagged`. */
  tag?: string
  tagged?: Table<unknown, Shape>
  /** Once linked: the members outside `tagged`, with nested unions flattened. */
  untagged?: Node[]
}

export interface Intersection {
  kind: 'intersection'
  members: Node[]
}

export interface Bound {
  limit: number | bigint
  open: boolean
}

export interface Range {
  kind: 'range'
  of: Node
  min: Bound | undefined
  max: Bound | undefined
}

/** An array or a tuple: fixed `items`, the first `required` of them present, then any number of `rest`. */
export interface List {
  kind: 'list'
  items: Node[]
  required: number
  rest: Node | undefined
}

export interface Field {
  key: string
  optional: boolean
  of: Node
}

export interface Shape {
  kind: 'shape'
  fields: Field[]
  exact: boolean
  /** Whether it was written as a record with literal keys. */
  isRecord?: boolean
}

/** A `Record`, `Map` or `Set`, as `base` says. A set has no `key`. */
export interface Collection {
  kind: 'collection'
  base: Leaf
  key: Node | undefined
  of: Node
}

/** A definition as a tree. A linked tree holds no `Name` or `Foreign`, and may be cyclic. */
export type Node = Leaf | Name | Foreign | Ref | Union | Intersection | Range | List | Shape | Collection

export const listOf = (rest: Node): List => ({ kind: 'list', items: [], required: 0, rest })

/** A copy of `node` with each direct part replaced. The inside of a `Ref` is not a part. */
export function mapParts(node: Node, convert: (part: Node) => Node): Node {
  switch (node.kind) {
    case 'union':
    case 'intersection':
      return { kind: node.kind, members: map(node.members, convert) }
    case 'range':
      return { ...node, of: convert(node.of) }
    case 'list':
      return { ...node, items: map(node.items, convert), rest: node.rest && convert(node.rest) }
    case 'shape':
      return { ...node, fields: map(node.fields, ({ key, optional, of }) => ({ key, optional, of: convert(of) })) }
    case 'collection':
      return { ...node, key: node.key && convert(node.key), of: convert(node.of) }
    default:
      return node
  }
}

export function unwrap(node: Node): Node {
  while (node.kind === 'ref') node = node.of
  return node
}

/** The distinct nodes that `node` offers a choice of, through any nested unions and refs. */
export function alternativesOf(node: Node): Node[] {
  const found: Node[] = []
  const seen = new Table<Node, true>()
  const add = (member: Node): void => {
    if (seen.has(member)) return
    seen.set(member, true)
    if (member.kind === 'ref') add(member.of)
    else if (member.kind === 'union') each(member.members, add)
    else push(found, member)
  }
  add(node)
  return found
}

/** The values of a node that is a literal or a union of literals. */
export function literalsOf(node: Node): Literal[] | undefined {
  const literals = map(alternativesOf(node), (member) => (member.kind === 'leaf' ? member.literal : undefined))
  return every(literals, (literal) => literal !== undefined) ? (literals as Literal[]) : undefined
}

export function domainOf(node: Node): Domain | undefined {
  switch (node.kind) {
    case 'leaf':
      return node.domain
    case 'ref':
    case 'range':
      return domainOf(node.of)
    case 'list':
      return 'array'
    case 'shape':
      return 'object'
    case 'collection':
      return node.base.domain
    default:
      return undefined
  }
}
