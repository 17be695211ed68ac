import type { StandardSchema } from '../../common/standard-schema.js'
import type { Type } from '../../jstc/index.js'
import type { Rules } from '../errors/misuse.js'
import type { Environment } from '../host/process.js'

/** A member of `choices`. */
export type Choice = string | number | bigint | boolean

/** A completion candidate, with the description that zsh and fish show beside it. */
export type Candidate = string | { value: string; description?: string }

/** Where completion finds candidates. A function gets the word typed so far; what does not start with it is dropped. */
export type Completer = 'file' | 'directory' | ((word: string) => readonly Candidate[] | Promise<readonly Candidate[]>)

/** The settings that options and arguments share. */
export interface ArgumentSettings {
  /** The value when no source gives one. It is final: `parse` and `schema` do not see it. */
  defaultValue?: unknown
  /** The only values allowed. */
  choices?: readonly Choice[]
  /** The command line, the environment or a config file must give a value. */
  required?: boolean
  /** Leaves it out of help, completion and generated docs. */
  hidden?: boolean
  /** The heading that help lists it under. */
  group?: string
  /** A jstc expression or `Type`. It gives the conversion from text, the check, the static type, help and completion. */
  type?: string | Type
  /** A Standard Schema, applied to each value. Its output is the value. */
  schema?: StandardSchema
  /** Turns text into the value. What it throws becomes a usage issue. */
  parse?: (text: string) => unknown
  /** The environment variable to read when the command line gives no value. */
  env?: string
  /** The keys or long names of what may not be given together with this. */
  conflicts?: string | readonly string[]
  /** Values for other options, by key or long name, that apply when this is given and they are not. */
  implies?: Readonly<Record<string, unknown>>
  /** Warns on use. A string says what to do instead. */
  deprecated?: boolean | string
  /** Keeps the value and the default out of help, errors and generated docs. */
  secret?: boolean
  /** Its key in results and config files. Default: its name as written. */
  key?: string
  /** Where completion finds candidates. */
  complete?: Completer
}

/** The settings of an option. */
export interface OptionSettings extends ArgumentSettings {
  /** Makes a flag count its uses: `-vvv` is 3. */
  count?: boolean
  /** The value of an `[optional]` option that is given bare. */
  preset?: unknown
}

const SCHEMA = ['object', 'function']

export const ARGUMENT_RULES: Rules = {
  defaultValue: 'unknown',
  choices: '(string|number|bigint|boolean)[](1..)',
  required: 'boolean',
  hidden: 'boolean',
  group: 'string',
  type: 'string|object',
  schema: SCHEMA,
  parse: 'function',
  env: 'string',
  conflicts: 'string|string[]',
  implies: 'Record',
  deprecated: 'boolean|string',
  secret: 'boolean',
  key: 'string',
  complete: "'file'|'directory'|function",
}

export const OPTION_RULES: Rules = { ...ARGUMENT_RULES, count: 'boolean', preset: 'unknown' }

/** What an option and an argument both show of themselves. */
interface Descriptor extends Readonly<OptionSettings> {
  /** Its name as written, without dashes or brackets. */
  readonly name: string
  readonly key: string
  readonly description: string
  /** Whether its value is a list. */
  readonly variadic: boolean
}

/** An argument of a command, as `Command#arguments` shows it. */
export interface ArgumentDescriptor extends Descriptor {
  /** As help shows it: `<files...>`. */
  readonly usage: string
}

/** An option of a command, as `Command#options` shows it. */
export interface OptionDescriptor extends Descriptor {
  /** As help shows it: `-p, --port <n>`. */
  readonly flags: string
  /** Each way to write it, with dashes. */
  readonly spellings: readonly string[]
  /** Its one-letter spelling, with the dash. */
  readonly short: string | undefined
  /** Its main longer spelling, with the dashes. */
  readonly long: string | undefined
  /** Whether a value follows it. */
  readonly takes: 'none' | 'optional' | 'required'
  /** What help calls the value. */
  readonly valueName: string | undefined
  /** Whether it was declared as `--no-name`. */
  readonly negate: boolean
}

/** What only the library needs to know of an option or argument. */
export interface Traits {
  /** Made by a builder: a flag takes a following `true` or `false`, a list is not greedy. */
  readonly declarative?: boolean
  /** One of a program's `globals`, whose values are kept apart from the options. */
  readonly global?: boolean
  /** Settings that a saved state could not hold. */
  readonly dropped?: readonly string[]
  /** Registered names that `type` used when it was saved. */
  readonly needs?: readonly string[]
}

export type Option = OptionDescriptor & Traits
export type Argument = ArgumentDescriptor & Traits
export type Value = Option | Argument

export const isOption = (value: Value): value is Option => 'flags' in value

/** How messages refer to an option or argument. */
export const labelOf = (value: Value): string =>
  isOption(value) ? ((value.long ?? value.short) as string) : value.usage

/** The text of a value's variable. Empty counts as unset. */
export function readEnv({ env: name }: Value, env: Environment): string | undefined {
  const text = name === undefined ? undefined : env[name]
  return typeof text === 'string' && text !== '' ? text : undefined
}

export const kebabCase = (name: string): string =>
  name
    .replace(/([a-z\d])([A-Z])/g, '$1-$2')
    .replace(/([A-Z])([A-Z][a-z])/g, '$1-$2')
    .toLowerCase()

/** Sets a key that may be `__proto__`. */
export function put(target: Record<string, unknown>, key: string, value: unknown): void {
  if (key !== '__proto__') target[key] = value
  else Object.defineProperty(target, key, { value, enumerable: true, writable: true, configurable: true })
}
