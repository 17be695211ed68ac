import type { StandardSchema } from '../../common/standard-schema.js'
import { SYMBOL_PREFIX, twoVersionsMessage } from '../../common/version.js'
import { DefinitionError } from '../base/errors.js'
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

/** What a composed definition may ask of whoever reads it. */
export interface DefinitionReader {
  /** The node of a definition inside it. `key` places that for errors. */
  read(definition: unknown, key?: string | symbol): Node
  /** Asks that the type be linked at once, because that may show a fault. */
  linkEarly(): void
}

type ToNode = (reader: DefinitionReader) => Node

/** The key of the function that makes the node of a composed definition. */
export const TO_NODE: unique symbol = Symbol.for(`${SYMBOL_PREFIX}toNode`)

function refuseOtherVersion(): never {
  throw new DefinitionError(`Invalid definition: ${twoVersionsMessage('definition')}`)
}

/**
 * What a builder such as `arrayOf` returns. It brings the code that reads it, so that only programs which use the
 * builder hold that code. It is a class, so that no shape can be taken for one.
 */
export class ComposedDefinition<Kind extends string = string, Of = unknown> {
  readonly '~form': Kind
  declare readonly [TO_NODE]?: ToNode

  constructor(
    kind: Kind,
    readonly of: Of,
    toNode: ToNode,
  ) {
    this['~form'] = kind
    this[TO_NODE] = toNode
  }

  /** The versions whose symbols have no number call this in order to read it. */
  toNode(): never {
    return refuseOtherVersion()
  }
}

/** A composed definition. Its static type is the builder's to declare, since part of that exists only for the compiler. */
export function compose(kind: string, of: unknown, toNode: ToNode): never {
  return new ComposedDefinition(kind, of, toNode) as never
}

/** Whether a builder of any version of this package made the value. */
export function isComposed(value: unknown): value is ComposedDefinition {
  return isObject(value) && !isPlainObject(value) && '~form' in value
}

/** Makes the node of a composed definition. Throws for one of another version. */
export function readComposed(definition: ComposedDefinition, reader: DefinitionReader): Node {
  return (definition[TO_NODE] ?? refuseOtherVersion)(reader)
}

/** As `arrayOf` without a size, for this package's own checks. */
export const plainArrayOf = (definition: JSTypeOrArray): Composed =>
  compose('array', definition, ({ read }) => listOf(read(definition)))

/** A shape that allows other keys. */
export const shapeOf = (fields: Shape['fields']): Shape => ({ kind: 'shape', fields, exact: false, rest: undefined })

/** The key that marks an `AsyncParser`, which is no definition. */
export const IS_ASYNC: unique symbol = Symbol.for(`${SYMBOL_PREFIX}async`)
