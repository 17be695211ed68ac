import type { StandardSchema } from '../../../common/standard-schema.js'
import type { Composed } from '../../../jstc/for-cli/internal.js'
import type { JSTypeOrArray, Type } from '../../../jstc/index.js'
import type { Rules } from '../../errors/misuse.js'
import type { Environment } from '../../host/process.js'

/** A member of `choices`. */
export type Choice = string | number | bigint | boolean

/** A completion candidate, with the description that zsh and fish show beside it. */
export type Candidate = string | { value: string; description?: string }

/** What a completion function may know of the line so far. Values that are invalid, or not typed yet, are left out. */
export interface TypedSoFar {
  arguments: unknown[]
  options: Record<string, unknown>
  /** The `Command` that the line has reached. */
  command: { readonly name: string; readonly aliases: string[]; readonly metadata: unknown }
}

/** Where completion finds candidates. A function gets the word typed so far; what does not start with it is dropped. */
export type Completer =
  'file' | 'directory' | ((word: string, line: TypedSoFar) => readonly Candidate[] | Promise<readonly Candidate[]>)

/** What a `defaultFrom` function gets. */
export interface DefaultContext<Options = Record<string, unknown>> {
  /** The other options and arguments by key. Of the computed ones, it has those that were defined earlier. */
  options: Options
  /** The environment variables. */
  env: Environment
  /** The absolute paths of the config files that were read, the winning one first. This package always gives it. */
  configFiles?: readonly string[]
}

/** The settings that options and arguments share. `Options` are those that a `defaultFrom` function can count on. */
export interface ValueSettings<Options = Record<string, unknown>> {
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
  /** A jstc expression, `Type` or composed definition. It gives the conversion from text, the check, the static type, help and completion. */
  type?: string | Type | Composed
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
  /** The keys or long names of what must be given too, when this is. */
  requires?: string | readonly string[]
  /** Asks at a terminal when no source gives a value. A string is the question. */
  prompt?: boolean | string
  /**
   * Computes the default, if no source gives a value and the line has no usage issue; never for help or completion.
   * What it gives is treated as a `defaultValue` is, and `undefined` means none. Under `run` and `CLI` it may be asynchronous.
   */
  defaultFrom?(context: DefaultContext<Options>): unknown
  /** What help says in place of the default. */
  defaultDescription?: string
  /** Makes the value an absolute path: from a config file's own folder, or else from the working folder. `~/` is the home folder, and `-` stays. */
  path?: boolean
  /** More variables, tried in order after its own. */
  envAliases?: readonly string[]
  /** With `false`, no config file can set it. Its key in a file gets a warning. */
  config?: boolean
}

/** The settings of an argument. */
export interface ArgumentSettings<Options = Record<string, unknown>> extends ValueSettings<Options> {
  /**
   * Makes a list take words verbatim: all from its first word on (`true`), positionals and undeclared options
   * (`'unknown'`), or those after the first `--`.
   */
  passThrough?: boolean | 'unknown' | '--'
  /** Takes the last word, and so may follow a list. */
  last?: boolean
}

/** The settings of an option. */
export interface OptionSettings<Options = Record<string, unknown>> extends ValueSettings<Options> {
  /** Makes a flag count its uses: `-vvv` is 3. */
  count?: boolean
  /** The value of an `[optional]` option that is given bare. */
  preset?: unknown
  /** Gathers one value from each use: into a list, or, if `type` is a record, `key=value` pairs into an object. */
  repeat?: boolean
  /** Not inherited: it is read only before a subcommand's name, and subcommands may reuse its names. */
  local?: boolean
  /** Takes the next word as its value whatever that is, as in `--node-args --inspect`. A list takes only its first word so. */
  allowDash?: boolean
  /** With `false`, the program's `envPrefix` gives it no variable. */
  envPrefix?: boolean
  /** It may reuse a spelling or key of a command above, and hides that option here and below. */
  override?: boolean
}

/** The name of any setting. */
export type SettingName = keyof ArgumentSettings | keyof OptionSettings

interface Setting {
  /** What its value must be. */
  rule: JSTypeOrArray
  /** Set where only one of the two has it. */
  only?: 'option' | 'argument'
  /** Set where it holds users' values, which a saved state encodes. */
  holdsValues?: true
  /** What a saved state may hold for it, where that is less than `rule` allows. */
  storedRule?: JSTypeOrArray
  /** The first format of saved state that has it. Default: 1. */
  since?: number
}

/**
 * Every setting. The checks of users' arguments, the descriptors and saved state follow from this table, and the
 * compiler holds the two interfaces above and the builder to it. A state lists settings in this order, so add at the end.
 */
export const SETTINGS: Readonly<Record<SettingName, Setting>> = {
  defaultValue: { rule: 'unknown', holdsValues: true },
  choices: { rule: '(string|number|bigint|boolean)[](1..)', holdsValues: true },
  required: { rule: 'boolean' },
  hidden: { rule: 'boolean' },
  group: { rule: 'string' },
  type: { rule: 'string|object', storedRule: 'string' },
  schema: { rule: 'object|function', storedRule: 'never' },
  parse: { rule: 'function', storedRule: 'never' },
  env: { rule: 'string' },
  conflicts: { rule: 'string|string[]' },
  implies: { rule: 'Record', holdsValues: true },
  deprecated: { rule: 'boolean|string' },
  secret: { rule: 'boolean' },
  key: { rule: 'string' },
  complete: { rule: "'file'|'directory'|function", storedRule: "'file'|'directory'" },
  count: { rule: 'boolean', only: 'option' },
  preset: { rule: 'unknown', only: 'option', holdsValues: true },
  requires: { rule: 'string|string[]', since: 2 },
  prompt: { rule: 'boolean|string', since: 2 },
  passThrough: { rule: "boolean|'unknown'|'--'", only: 'argument', since: 2 },
  last: { rule: 'boolean', only: 'argument', since: 2 },
  repeat: { rule: 'boolean', only: 'option', since: 2 },
  local: { rule: 'boolean', only: 'option', since: 2 },
  defaultFrom: { rule: 'function', storedRule: 'never', since: 3 },
  defaultDescription: { rule: 'string', since: 3 },
  allowDash: { rule: 'boolean', only: 'option', since: 3 },
  path: { rule: 'boolean', since: 3 },
  envAliases: { rule: 'string[]', since: 3 },
  envPrefix: { rule: 'boolean', only: 'option', since: 3 },
  override: { rule: 'boolean', only: 'option', since: 3 },
  config: { rule: 'boolean', since: 4 },
}

export const SETTING_NAMES = /* @__PURE__ */ Object.keys(SETTINGS) as SettingName[]

/** The rules for the settings of an option or an argument, in a definition or in a saved state. */
export function rulesFor(kind: 'option' | 'argument', isStored = false): Rules {
  const rules: Record<string, JSTypeOrArray> = {}
  for (const name of SETTING_NAMES) {
    const { rule, storedRule = rule, only } = SETTINGS[name]
    if (only === undefined || only === kind) rules[name] = isStored ? storedRule : rule
  }
  return rules
}

export const ARGUMENT_RULES: Rules = /* @__PURE__ */ rulesFor('argument')
export const OPTION_RULES: Rules = /* @__PURE__ */ rulesFor('option')
