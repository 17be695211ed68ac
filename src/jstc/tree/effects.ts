import type { JSONSchema } from '../../common/standard-schema.js'
import type { Issue } from '../base/errors.js'

// What `annotate`, `withDefault`, `refine` and `transform` add to a node.

/** The message of an issue, or a function that words it. `undefined` keeps the usual message. */
export type Wording = string | ((issue: Issue) => string | undefined)

/** What `annotate` says about a definition. */
export type Notes = {
  /** For JSON Schema and a CLI's help. */
  readonly description?: string | undefined
  /** A short name, for JSON Schema. */
  readonly title?: string | undefined
  /** Sample values, for JSON Schema. */
  readonly examples?: readonly unknown[] | undefined
  /** `true`, or what to use instead. */
  readonly deprecated?: boolean | string | undefined
  /** Exported in place of the definition's own JSON Schema, so that a `Date`, say, can be described. */
  readonly jsonSchema?: JSONSchema | undefined
  /** Words the issues at this very path, a missing key's too. */
  readonly message?: Wording | undefined
}

export interface Default {
  form: 'withDefault'
  /** Gives the input that stands in for `undefined`, anew at each call. */
  create(): unknown
  isFixed: boolean
}

export interface Refinement {
  form: 'refine'
  predicate(value: unknown): unknown
  message: Wording | undefined
  path: PropertyKey[]
  jsonSchema: JSONSchema | undefined
}

export interface Transform {
  form: 'transform'
  convert(value: unknown): unknown
}

export type Action = Default | Refinement | Transform
