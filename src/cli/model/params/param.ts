import type { Issue, Type } from '../../../jstc/index.js'
import type { Nesting } from '../../parse/resolve/nesting.js'
import type { ArgumentSettings, OptionSettings } from './settings.js'

/** What an option and an argument both show of themselves. */
export interface Descriptor extends Readonly<OptionSettings & ArgumentSettings> {
  /** Its name as written, without dashes or brackets. */
  readonly name: string
  readonly key: string
  readonly type?: string | Type
  readonly description: string
  /** Whether it was declared as a list, with `...` or `array()`. */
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
  /** What help calls each word of a tuple, if it takes one. */
  readonly valueNames?: readonly string[] | undefined
  /** Whether its value counts only when attached, as in `--color=auto`. */
  readonly attached?: boolean | undefined
}

/** What only the library needs to know of an option or argument. */
export interface InternalFields {
  /** Made by a builder: a flag takes a following `true` or `false`, a list is not greedy. */
  readonly declarative?: boolean
  /** One of a program's `globals`, whose values are kept apart from the options. */
  readonly global?: boolean
  /** A flag that the runner reads off the line itself. It has no value, variable or config key. */
  readonly builtIn?: boolean
  /** Settings that a saved state could not hold. */
  readonly dropped?: readonly string[]
  /** Registered names that `type` used when it was saved. */
  readonly needs?: readonly string[]
  /** Set if it stands for a leaf of a shape. */
  readonly leaf?: LeafPlace
  /** The shape that it is a leaf of. A saved state cannot hold this. */
  readonly shape?: SettingsShape
}

/** Where an option's value goes in the shape that the option was made from. */
export interface LeafPlace {
  /** The keys down to it. Its own key is these, joined by dots. */
  readonly path: readonly string[]
  /** How many of those keys name the innermost shape around it that may be absent; 0 if none may. */
  readonly optionalAt: number
  /** Whether it must be given whenever that shape is. */
  readonly isNeeded: boolean
  /** Whether its whole value is one piece of JSON. */
  readonly isJson: boolean
  /** Whether `null` is a value of it. Otherwise, in a config file, that stands for none. */
  readonly isNullable: boolean
  /** Whether its default was set on the builder, rather than taken from the shape. */
  readonly hasOwnDefault?: boolean
}

/** What a source gave one leaf of a shape. */
export interface LeafInput {
  readonly option: Option
  readonly value: unknown
  /** Unset if `value` is only the shape's own default, or nothing. */
  readonly isGiven: boolean
}

/** The definition behind a set of options, which has the last word on their values. */
export interface SettingsShape {
  /** Parses what its leaves got. `others` are the command's remaining values, one of which may stand in for a leaf. */
  parse(
    leaves: readonly LeafInput[],
    others: Readonly<Record<string, unknown>>,
  ): { value?: Record<string, unknown>; issues?: Issue[] }
  /**
   * Calls `parseShape` for itself. Through this method, a program without `optionsOf` can drop that code.
   * @internal
   */
  nest(nesting: Nesting): void
  /** The description of the shape at these keys. */
  descriptionAt(path: readonly string[]): string | undefined
  /** Whether a function gives the default of a leaf, or of a shape around it. */
  computesDefaultOf(option: Option): boolean
  /** What a saved state loses of one leaf, by the names under which it is listed as dropped. */
  lossesOf(option: Option): string[]
}

export type Option = OptionDescriptor & InternalFields
export type Argument = ArgumentDescriptor & InternalFields
export type Param = Option | Argument

export const isOption = (param: Param): param is Option => 'flags' in param

/** Whether each use adds to its value, rather than replacing it. */
export const accumulates = ({ variadic, repeat }: Param): boolean => variadic || repeat === true

/** The number of words in each of its tuples, if it takes tuples. */
export const tupleSizeOf = (param: Param): number | undefined => (param as Option).valueNames?.length

/** Whether a setting makes something else of what is given, or did before it was lost in a saved state. */
export const changesValues = ({ parse, schema, dropped }: Param): boolean => !!(parse || schema || dropped)

/** Whether any setting changes or checks what is given. If none does, text is taken as it is. */
export const hasConversion = (param: Param): boolean =>
  param.type !== undefined || param.choices !== undefined || param.path === true || changesValues(param)

/** Whether a saved state could not hold its default. */
export const hasLostDefault = ({ dropped }: Param): boolean =>
  !!dropped?.some((setting) => setting === 'defaultValue' || setting === 'defaultFrom')

/** How messages refer to an option or argument. */
export const labelOf = (param: Param): string =>
  isOption(param) ? ((param.long ?? param.short) as string) : param.usage

export function kebabCase(name: string): string {
  if (name === name.toLowerCase()) return name
  return name.replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/g, '-').toLowerCase()
}

/** Sets a key that may be `__proto__`. */
export function setOwnKey(target: Record<string, unknown>, key: string, value: unknown): void {
  if (key !== '__proto__') target[key] = value
  else Object.defineProperty(target, key, { value, enumerable: true, writable: true, configurable: true })
}

/**
 * Sets `value` under a path of keys. The objects on the way may be shared, so they are copied, unless `owned` holds
 * them: that set gathers the copies, for a caller who sets many keys.
 */
export function setAtPath(
  target: Record<string, unknown>,
  path: readonly string[],
  value: unknown,
  owned = new Set<unknown>(),
): void {
  let holder = target
  for (const key of path.slice(0, -1)) {
    const inner = valueAt(holder, [key]) as Record<string, unknown>
    const own = owned.has(inner) ? inner : { ...inner }
    owned.add(own)
    setOwnKey(holder, key, own)
    holder = own
  }
  setOwnKey(holder, path[path.length - 1], value)
}

/** What is under a path of own keys. */
export const valueAt = (root: unknown, path: readonly PropertyKey[]): unknown =>
  path.reduce(
    (holder, key) => (Object.hasOwn(Object(holder), key) ? (holder as Record<PropertyKey, unknown>)[key] : undefined),
    root,
  )

/** A name as the words of a variable: `db.poolSize` is `DB_POOL_SIZE`. */
export const upperSnakeCase = (name: string): string =>
  kebabCase(name)
    .toUpperCase()
    .replace(/[\0-/:-@[-`{-\x7f]+/g, '_')
