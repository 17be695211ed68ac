import { isStandardSchema } from '../../../common/standard-schema.js'
import { isOfAnotherVersion, twoVersionsMessage } from '../../../common/version.js'
import { copyOf, isComposed, isType } from '../../../jstc/for-cli/internal.js'
import { argumentChecker, refuse } from '../../errors/misuse.js'
import type { Argument, InternalFields, Option } from './param.js'
import { type ArgumentSettings, type OptionSettings, SETTING_NAMES } from './settings.js'

/** How an option is written. The last longer spelling is the main one. */
export type OptionSyntax = Pick<
  Option,
  'spellings' | 'takes' | 'valueName' | 'valueNames' | 'attached' | 'variadic' | 'negate'
>

/** How an argument is written. */
export interface ArgumentSyntax {
  name: string
  required: boolean
  variadic: boolean
}

type Settings = OptionSettings & ArgumentSettings & InternalFields
type Writable<Fields> = { -readonly [Key in keyof Fields]: Fields[Key] }

const bracket = (name: string, required: boolean, variadic: boolean): string =>
  `${required ? '<' : '['}${name}${variadic ? '...' : ''}${required ? '>' : ']'}`

const TRAITS: (keyof InternalFields)[] = ['declarative', 'global', 'builtIn', 'dropped', 'needs', 'leaf', 'shape']
const FIELDS = ['name', 'description', 'variadic', ...SETTING_NAMES, ...TRAITS]
const OPTION_FIELDS = ['flags', 'spellings', 'short', 'long', 'takes', 'valueName', 'valueNames', 'attached', 'negate']

const blankWith = (keys: string[]): object => Object.fromEntries(keys.map((key) => [key, undefined]))

// A descriptor starts as a copy of one of these. With all its keys there in one order, reading them is fast.
const BLANK_ARGUMENT = /* @__PURE__ */ blankWith([...FIELDS, 'usage'])
const BLANK_OPTION = /* @__PURE__ */ blankWith([...FIELDS, ...OPTION_FIELDS])

/** A descriptor in the making. It starts with the settings, and `finishOption` or `finishArgument` does the rest. */
export type Draft = Writable<Settings> & Record<string, unknown>

export function draftWith(kind: 'option' | 'argument', settings: Settings): Draft {
  const blank = kind === 'option' ? BLANK_OPTION : BLANK_ARGUMENT
  const draft: Draft = kind === 'option' ? { ...BLANK_OPTION } : { ...BLANK_ARGUMENT }
  for (const setting in settings) if (setting in blank) draft[setting] = settings[setting as keyof Settings]
  return draft
}

/** Checks the settings that options and arguments share, and copies those that their author could still change. */
function finishShared(draft: Draft, name: string, description: string, variadic: boolean): void {
  const { type, schema, choices, env, envAliases, key = name, defaultValue, preset } = draft
  if (typeof type === 'object' && !isType(type)) {
    if (isComposed(type)) draft.type = argumentChecker.type(type)
    else if (isOfAnotherVersion(type)) refuse(`type: ${twoVersionsMessage('type')}`)
    else refuse('type must be a jstc expression, Type or composed definition; use schema for other validators.')
  }
  if (schema && !isStandardSchema(schema)) refuse('schema must be a Standard Schema.')
  if (key === '') refuse('key cannot be empty.')
  if (env === '') refuse('env cannot be empty.')
  if (envAliases?.includes('')) refuse('envAliases cannot hold an empty name.')
  if (draft.path && draft.leaf?.isJson) refuse('a value that is written as JSON cannot be a path.')
  if (draft.defaultFrom && defaultValue !== undefined) refuse('set defaultValue or defaultFrom, not both.')
  draft.name = name
  draft.key = key
  draft.description = description
  draft.variadic = variadic
  draft.required ??= false
  if (typeof defaultValue === 'object') draft.defaultValue = copyOf(defaultValue)
  if (typeof preset === 'object') draft.preset = copyOf(preset)
  if (choices) draft.choices = [...choices]
  if (envAliases) draft.envAliases = [...envAliases]
}

/** What follows an option's spellings in help: ` <file>`, ` <width> <height>`, `[=when]`, or nothing. */
export function valueUsage({ takes, valueName = 'value', valueNames, attached, variadic }: OptionSyntax): string {
  if (takes === 'none') return ''
  if (valueNames) return valueNames.map((name) => ` <${name}>`).join('')
  return attached ? `[=${valueName}]` : ` ${bracket(valueName, takes === 'required', variadic)}`
}

function assertSettingsApply(
  { takes, negate, variadic }: OptionSyntax,
  flags: string,
  main: string,
  settings: Settings,
): void {
  if (takes === 'none' && (settings.choices ?? settings.parse ?? settings.complete)) {
    refuse(`${main} takes no value, so it cannot have choices, parse or complete.`)
  }
  if (settings.path && takes === 'none') refuse(`${main} takes no value, so it cannot be a path.`)
  if (settings.allowDash && takes !== 'required') refuse(`allowDash needs a <required> value, which ${flags} lacks.`)
  if (settings.count && (takes !== 'none' || negate)) refuse(`count needs a plain flag, which ${flags} is not.`)
  if (settings.preset !== undefined && takes !== 'optional')
    refuse(`preset needs an [optional] value, which ${flags} lacks.`)
  if (settings.repeat && variadic) refuse(`${flags} is a list already, so it cannot have repeat.`)
  if (settings.repeat && takes !== 'required') {
    refuse(`repeat needs a <required> value, which ${flags} lacks.${takes === 'none' ? ' A flag can have count.' : ''}`)
  }
}

export function finishOption(draft: Draft, syntax: OptionSyntax, description: string): Option {
  const { spellings, negate } = syntax
  const short = spellings.find(isShort)
  const long = spellings.findLast(isLong)
  const main = long ?? (short as string)
  const flags = spellings.join(', ') + valueUsage(syntax)
  assertSettingsApply(syntax, flags, main, draft)
  const prefix = negate ? '--no-' : main[1] === '-' ? '--' : '-'
  finishShared(draft, main.slice(prefix.length), description, syntax.variadic)
  draft.flags = flags
  draft.spellings = spellings
  draft.short = short
  draft.long = long
  draft.takes = syntax.takes
  draft.valueName = syntax.valueName
  draft.valueNames = syntax.valueNames
  draft.attached = syntax.attached
  draft.negate = negate
  return draft as Draft & Option
}

export function finishArgument(
  draft: Draft,
  { name, required, variadic }: ArgumentSyntax,
  description: string,
): Argument {
  draft.required = required || !!draft.required
  const usage = bracket(name, draft.required, variadic)
  if (draft.passThrough && !variadic)
    refuse(`passThrough needs a list, as in [name...] or array(), which ${usage} is not.`)
  if (draft.last && variadic) refuse(`last takes one word, but ${usage} is a list.`)
  finishShared(draft, name, description, variadic)
  draft.usage = usage
  return draft as Draft & Argument
}

export function createOption(syntax: OptionSyntax, description: string, settings: Settings): Option {
  return finishOption(draftWith('option', settings), syntax, description)
}

export function createArgument(syntax: ArgumentSyntax, description: string, settings: Settings): Argument {
  return finishArgument(draftWith('argument', settings), syntax, description)
}

export function isLong(spelling: string): boolean {
  return !isShort(spelling)
}

/** Whether a spelling is a dash and one character. */
export const isShort = (spelling: string): boolean =>
  spelling.length === ((spelling.codePointAt(1) ?? 0) > 0xffff ? 3 : 2)
