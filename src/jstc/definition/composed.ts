import type { StandardSchema } from '../../common/standard-schema.js'
import { isObject, isPlainObject } from './builtins/brands.js'
import { listOf, type Node, type Shape } from './tree/node.js'

/** A definition made by a function such as `arrayOf`. It is anonymous, so that users' declarations can spell it. */
export type Composed<Kind extends string = string, Of = unknown> = [{ readonly '~form': Kind; readonly of: Of }][0]

/** An object whose values are definitions. A key that ends in `?` is optional. */
export interface ShapeDefinition {
  readonly [key: string]: JSTypeOrArray
}

/** One definition: an expression, a literal, a constructor, a shape, a pattern, a `Type` or a Standard Schema. */
export type JSType =
  | string
  | number
  | bigint
  | boolean
  | null
  | RegExp
  | NewableFunction
  | CallableFunction
  | StandardSchema
  | Composed
  | ShapeDefinition

/** A definition, or an array of them that means any of its members. */
export type JSTypeOrArray = JSType | readonly JSTypeOrArray[]

/** What a form may ask of whoever reads it. */
export interface DefinitionReader {
  /** The node of a definition inside the form. `key` places it for errors. */
  read(definition: unknown, key?: string | symbol): Node
  /** Asks that the type be linked at once, because that may show a fault in the form. */
  linkEarly(): void
}

/**
 * A form at run time. It brings the code that reads it, so that only programs which use a form hold that code. A
 * class, so that no shape can be taken for one.
 */
export class ComposedDefinition<Kind extends string = string, Of = unknown> {
  readonly '~form': Kind

  constructor(
    kind: Kind,
    readonly of: Of,
    readonly toNode: (reader: DefinitionReader) => Node,
  ) {
    this['~form'] = kind
  }
}

/** A form. Its static type is the builder's to declare, since part of that exists only for the compiler. */
export const compose = (kind: string, of: unknown, toNode: (reader: DefinitionReader) => Node): never =>
  new ComposedDefinition(kind, of, toNode) as never

export const isComposed = (value: unknown): value is ComposedDefinition =>
  isObject(value) && !isPlainObject(value) && '~form' in value

/** As `arrayOf` without a size, for this package's own checks. */
export const plainArrayOf = (definition: JSTypeOrArray): Composed =>
  compose('array', definition, ({ read }) => listOf(read(definition)))

/** A shape that allows other keys. */
export const shapeOf = (fields: Shape['fields']): Shape => ({ kind: 'shape', fields, exact: false, rest: undefined })
