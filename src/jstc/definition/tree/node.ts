import type { JSONSchema, StandardResult, StandardSchema } from '../../../common/standard-schema.js'
import type { Issue } from '../../base/errors.js'
import { map, type SafeMap } from '../../base/intrinsics.js'
import type { allOfSchemaOf } from '../../json-schema/intersection-cases.js'
import type { namedSchemaOf } from '../../json-schema/named.js'
import type { Inside } from '../../plan/inside.js'
import type { Action, Behaviour, NodeNotes } from './effects.js'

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
  /** The literal, pattern or class that it tests by. */
  operand?: unknown
  /** All that it accepts, if that is a literal or a list of them. */
  literals: readonly Literal[] | undefined
  json?: JSONSchema | ((target: string) => JSONSchema | undefined)
  foreign: ForeignCheck | undefined
}

/** What a leaf knows of the Standard Schema that it stands for. */
export interface ForeignCheck {
  schema: StandardSchema
  validate(value: unknown): StandardResult
  /** The schema's own account of a failure, with paths relative to the value. */
  issuesIn(outcome: StandardResult, value: unknown): Issue[]
  /** Whether its key may be absent. Unless `mayTry`, only a `Type` with a default says so. */
  acceptsUndefined(mayTry?: boolean): boolean
  /** Whether it is a `Type` or a parser with a default or a fallback for its whole value. */
  hasOwnDefault(): boolean
  /** Set for a parser, or a `Type` of another checker, whose own plan the tiers go into. */
  nested: Inside | undefined
}

/** A name still to be looked up. `expression` and `at` place it for errors. */
export interface Name {
  kind: 'name'
  text: string
  expression: string
  at: number
  /** For a name that was taken out of a `Type`: its meaning there, given the registry that now uses it. */
  lookUp: ((user: unknown) => Leaf | Ref) | undefined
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

/** An annotated node. */
export interface Note {
  kind: 'note'
  of: Node
  notes: NodeNotes
  /** The notes as keywords of JSON Schema. */
  jsonSchema(): JSONSchema
  /** The code that exports it under its `id`. It comes with `annotate`, so that a bundler can drop it. */
  namedSchemaOf?: typeof namedSchemaOf | undefined
}

/** A node with a default, a refinement or a transform. */
export interface Effect {
  kind: 'effect'
  of: Node
  action: Action
  /** What the result of a transform must match. */
  output: Node | undefined
  /** The code that carries the action out. It comes with the builder, so that a bundler can drop it. */
  behaviour: Behaviour
}

/** How a union picks the member that gives its result. `plan/unions.ts` decides it, and the tiers carry it out. */
export type Strategy = FirstThatPasses | FewestDropped | ByTag

export interface FirstThatPasses {
  name: 'first'
  members: Node[]
}

/** The first member that passes, unless a later rival drops fewer unknown keys. */
export interface FewestDropped {
  name: 'fewestDropped'
  members: Node[]
  /** For each member, whether it is still tried once an earlier one has passed. */
  isRival: boolean[]
}

/** The literal at one key says which node is tried. No case is decided by a tag again. */
export interface ByTag {
  name: 'byTag'
  key: string | symbol
  cases: SafeMap<unknown, Node>
  /** For a value that has none of those literals. */
  otherwise: Node | undefined
}

export interface Union {
  kind: 'union'
  members: Node[]
  /** Whether the first member that passes always wins, as in `firstOf`. */
  isOrdered: boolean
  /** Set by linking. */
  strategy: Strategy | undefined
}

/**
 * How the results of an intersection's members become one. `plan/intersections.ts` decides it.
 * - `none`: they only test, so there is nothing to merge.
 * - `byPosition`: they drop keys and fill defaults, but every part stays where it was.
 * - `traced`: some member runs users' code, which may move a part, so parsing notes where each part came from.
 */
export type Merging = 'none' | 'byPosition' | 'traced'

export interface Intersection {
  kind: 'intersection'
  members: Node[]
  /** Set by the first call of `mergingOf`. */
  merging: Merging | undefined
  /** The code that exports a repeated member once. It comes with `allOf`, so that a bundler can drop it. */
  jsonSchemaOf: typeof allOfSchemaOf | undefined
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
  /** Set by linking where defaults make up for absent items: how many items a result always has. */
  filled?: number | undefined
  rest: Node | undefined
}

export interface Field {
  key: string | symbol
  optional: boolean
  /**
   * `'stated'`: `partial` or `required` set `optional`. Then an optional key gets no default, and a required one may
   * not be `undefined`. `'filled'`, once linked: an absent key is handed to `of` as `undefined`.
   */
  absence: 'stated' | 'filled' | undefined
  /** Set by linking, for an optional key of a coercing parser: whether that parser takes a value for absent. */
  isBlank?: ((value: unknown) => boolean) | undefined
  of: Node
}

export interface Shape {
  kind: 'shape'
  fields: Field[]
  exact: boolean
  /** What the values of all other keys must match. */
  rest: Node | undefined
  /** Whether it was written as a record with literal keys. */
  isRecord?: boolean
}

/** A `Record`, `Map` or `Set`, as `base` says. A set has no `key`. */
export interface Collection {
  kind: 'collection'
  base: Leaf
  key: Node | undefined
  of: Node
  /** Whether no key is required, even if the keys are literals. */
  isPartial: boolean
}

/** A definition as a tree. A linked tree holds no `Name` or `Foreign`, and may be cyclic. */
export type Node =
  Leaf | Name | Foreign | Ref | Note | Effect | Union | Intersection | Range | List | Shape | Collection

/** For a switch over the kinds of a linked tree, where these cannot occur. */
export function unlinked(node: Name | Foreign): never {
  throw new Error(`${node.text} is not linked.`)
}

export const listOf = (rest: Node): List => ({ kind: 'list', items: [], required: 0, filled: undefined, rest })

export const unionOf = (members: Node[], isOrdered = false): Union => ({
  kind: 'union',
  members,
  isOrdered,
  strategy: undefined,
})

export const intersectionOf = (members: Node[], jsonSchemaOf?: Intersection['jsonSchemaOf']): Intersection => ({
  kind: 'intersection',
  members,
  merging: undefined,
  jsonSchemaOf,
})

export const collectionOf = (base: Leaf, key: Node | undefined, of: Node, isPartial = false): Collection => ({
  kind: 'collection',
  base,
  key,
  of,
  isPartial,
})

/** A copy of `node` with each direct part replaced. The inside of a `Ref` is not a part. */
export function mapParts(node: Node, convert: (part: Node) => Node): Node {
  switch (node.kind) {
    case 'union':
      return unionOf(map(node.members, convert), node.isOrdered)
    case 'intersection':
      return intersectionOf(map(node.members, convert), node.jsonSchemaOf)
    case 'note':
    case 'range':
      return { ...node, of: convert(node.of) }
    case 'effect':
      return { ...node, of: convert(node.of), output: node.output && convert(node.output) }
    case 'list':
      return { ...node, items: map(node.items, convert), rest: node.rest && convert(node.rest) }
    case 'shape': {
      const fields = map(node.fields, ({ key, optional, absence, of }) => ({
        key,
        optional,
        absence,
        isBlank: undefined,
        of: convert(of),
      }))
      return { ...node, fields, rest: node.rest && convert(node.rest) }
    }
    case 'collection':
      return { ...node, key: node.key && convert(node.key), of: convert(node.of) }
    case 'leaf':
    case 'name':
    case 'foreign':
    case 'ref':
      return node
  }
}
