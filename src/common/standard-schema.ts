/** A problem as Standard Schema v1 reports it. */
export interface StandardIssue {
  readonly message: string
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined
}

/** The outcome of a Standard Schema's `validate`. */
export type StandardResult<Output = unknown> =
  { readonly value: Output; readonly issues?: undefined } | { readonly issues: readonly StandardIssue[] }

/** A JSON Schema document. */
export type JSONSchema = Record<string, unknown>

/** Settings for a JSON Schema export. */
export type JSONSchemaOptions = {
  /** The dialect. Default: `'draft-2020-12'`. */
  readonly target?: 'draft-2020-12' | 'draft-07' | 'openapi-3.0' | (string & {})
}

/** The converters of Standard JSON Schema v1. */
export type StandardConverter = {
  readonly input: (options: { readonly target: string }) => JSONSchema
  readonly output: (options: { readonly target: string }) => JSONSchema
}

/** A schema from any library that implements Standard Schema v1. */
export interface StandardSchema<Input = unknown, Output = Input> {
  readonly '~standard': {
    readonly version: 1
    readonly vendor: string
    readonly validate: (value: unknown) => StandardResult<Output> | Promise<StandardResult<Output>>
    readonly types?: { readonly input: Input; readonly output: Output } | undefined
  }
}

export const VENDOR = '@x/lib'

export const isStandardSchema = (value: unknown): value is StandardSchema =>
  typeof (value as Partial<StandardSchema> | undefined)?.['~standard']?.validate === 'function'

export const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as Partial<PromiseLike<unknown>> | undefined)?.then === 'function'

/** Gives up on a promise without leaving an unhandled rejection behind. */
export function abandon(promise: PromiseLike<unknown>): void {
  promise.then(undefined, () => {})
}
