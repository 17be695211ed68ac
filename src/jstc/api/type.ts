import type { JSONSchema, JSONSchemaOptions, StandardConverter } from '../../common/standard-schema.js'
import type { Issue } from '../base/errors.js'
import type { Narrowed } from '../inference/narrowing.js'

/** The outcome of `validate`: the same value, typed, or what is wrong with it. */
export type Validation<T> =
  { ok: true; value: T; issues?: undefined } | { ok: false; issues: Issue[]; value?: undefined }

/** A reusable check for values of type `T`. `is`, `assert` and `validate` work detached. */
export interface Type<T = unknown> {
  /** Whether the value matches. */
  readonly is: <Value>(value: Value) => value is Value & Narrowed<Value, T>
  /** Returns the value, or throws a `TypeCheckError` whose paths start with `label`. */
  readonly assert: (value: unknown, label?: string) => T
  /** Gives the value, or its issues. */
  readonly validate: (value: unknown) => Validation<T>
  /** The type as text, in its usual spelling. */
  toString(): string
  /** The type as JSON Schema. Throws a `DefinitionError` naming the path of what that cannot express. */
  toJSONSchema(options?: JSONSchemaOptions): JSONSchema
  /** Standard Schema v1 and Standard JSON Schema, for libraries that accept any validator. */
  readonly '~standard': {
    readonly version: 1
    readonly vendor: string
    readonly validate: (value: unknown) => { value: T; issues?: undefined } | { issues: Issue[] }
    readonly jsonSchema: StandardConverter
    readonly types?: { readonly input: T; readonly output: T } | undefined
  }
}
