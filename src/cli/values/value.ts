import type { Environment } from '../host/process.js'
import type { OptionSettings } from './settings.js'

/** What an option and an argument both show of themselves. */
export interface Descriptor extends Readonly<OptionSettings> {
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
export function setOwnKey(target: Record<string, unknown>, key: string, value: unknown): void {
  if (key !== '__proto__') target[key] = value
  else Object.defineProperty(target, key, { value, enumerable: true, writable: true, configurable: true })
}
