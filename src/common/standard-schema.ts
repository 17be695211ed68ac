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
  /** What becomes of a part that JSON Schema cannot express: an error, or `{}`. Default: `'throw'`. */
  readonly unrepresentable?: 'throw' | 'any' | undefined
}

type ConverterOptions = { readonly target: string; readonly libraryOptions?: Record<string, unknown> | undefined }

/** The converters of Standard JSON Schema v1. */
export type StandardConverter = {
  readonly input: (options: ConverterOptions) => JSONSchema
  readonly output: (options: ConverterOptions) => JSONSchema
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

/** The key of one step in the path of a Standard Schema's issue. In some libraries, that of a map may be any value. */
export function keyOfStep(step: NonNullable<StandardIssue['path']>[number]): unknown {
  return typeof step === 'object' && step !== null ? step.key : step
}

export function isPropertyKey(key: unknown): key is PropertyKey {
  return typeof key === 'string' || typeof key === 'number' || typeof key === 'symbol'
}

/** The keys in the path of a Standard Schema's issue, up to a step that has none, such as a member of a set. */
export function keysOfPath(path: StandardIssue['path'] = []): PropertyKey[] {
  const keys = path.map(keyOfStep)
  const end = keys.findIndex((key) => !isPropertyKey(key))
  return (end < 0 ? keys : keys.slice(0, end)) as PropertyKey[]
}

export const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as Partial<PromiseLike<unknown>> | undefined)?.then === 'function'

/** Gives up on a promise without leaving an unhandled rejection behind. */
export function abandon(promise: PromiseLike<unknown>): void {
  promise.then(undefined, () => {})
}
