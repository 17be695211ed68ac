import type { FormatName } from '../definition/builtins/predefined.js'

// The static type of each name that an expression may use.

/** The names that no checker can redefine. */
export interface Keywords {
  string: string
  number: number
  boolean: boolean
  bigint: bigint
  symbol: symbol
  undefined: undefined
  null: null
  object: object
  function: (...args: unknown[]) => unknown
  array: unknown[]
  any: unknown
  unknown: unknown
  never: never
  Array: unknown[]
  Date: Date
  RegExp: RegExp
  Map: Map<unknown, unknown>
  Set: Set<unknown>
  Promise: Promise<unknown>
  Error: Error
  Uint8Array: Uint8Array
  Record: Record<string, unknown>
  true: true
  false: false
}

/** The names that every checker starts with, and may redefine. */
export interface Predefined extends Record<FormatName, string> {
  integer: number
  finite: number
  plainObject: Record<string, unknown>
}

/**
 * What a program tells the compiler about its names. With `strict: true`, an unknown name is a compile error. `names`
 * lists those that are registered at run time, with their static types.
 *
 * @example
 * declare module '@x/lib/jstc' {
 *   interface Register {
 *     strict: true
 *     names: { sku: string }
 *   }
 * }
 */
// biome-ignore lint/suspicious/noEmptyInterface: programs augment it
export interface Register {}

export type RegisteredNames = Register extends { names: infer Names } ? Names : NoNames

/** The names that the compiler knows without being given a checker. */
export type KnownName = keyof Keywords | keyof Predefined | (keyof RegisteredNames & string)

// Users' declaration files cannot name what this package does not export, so the types that end up in theirs are made
// to resolve to anonymous ones.

/** A registry with no names. */
export type NoNames = NonNullable<unknown>

/** In a registry, a name given by `define`. It stays unevaluated, so that it may use later names and its own. */
export type Defined<Definition> = [{ readonly '~defined': Definition }][0]

/** The registry `Names` with one name added or replaced. */
export type WithName<Names, Name extends string, Meaning> = string extends Name
  ? Names
  : (Name extends keyof Names ? Omit<Names, Name> : Names) & Record<Name, Meaning>

/** The registry as the definition of `Name` sees it: with that name, and open to those that are defined later. */
export type WhileDefining<Names, Name extends string> = Names & Record<Name | '~later', unknown>

/** Added to the names, it asks for what a parser gives rather than for what a check lets through. */
export type Results = [{ readonly '~results': true }][0]
export type WantsResults<Names> = '~results' extends keyof Names ? true : false
export type Inputs<Names> = Omit<Names, '~results'>
