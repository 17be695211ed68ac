import { isStandardSchema } from '../../../common/standard-schema.js'
import { isOfAnotherVersion, twoVersionsMessage } from '../../../common/version.js'
import { copyOf, isComposed, isType } from '../../../jstc/for-cli/internal.js'
import { argumentChecker, refuse } from '../../errors/misuse.js'
import type { Argument, Descriptor, InternalFields, Option } from './param.js'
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

/** A copy of `blank` with what the descriptors of options and arguments share. */
function sharedFields(
  blank: object,
  name: string,
  description: string,
  variadic: boolean,
  settings: Settings,
): Descriptor & InternalFields {
  const { schema, choices, env, envAliases, key = name, required = false } = settings
  const type = isComposed(settings.type) ? argumentChecker.type(settings.type) : settings.type
  if (typeof type === 'object' && !isType(type)) {
    if (isOfAnotherVersion(type)) refuse(`type: ${twoVersionsMessage('type')}`)
    refuse('type must be a jstc expression, Type or composed definition; use schema for other validators.')
  }
  if (schema && !isStandardSchema(schema)) refuse('schema must be a Standard Schema.')
  if (key === '') refuse('key cannot be empty.')
  if (env === '') refuse('env cannot be empty.')
  if (envAliases?.includes('')) refuse('envAliases cannot hold an empty name.')
  if (settings.path && settings.leaf?.isJson) refuse('a value that is written as JSON cannot be a path.')
  if (settings.defaultFrom && settings.defaultValue !== undefined) refuse('set defaultValue or defaultFrom, not both.')
  const fields = { ...blank } as Writable<Descriptor & InternalFields> & Record<string, unknown>
  for (const setting in settings) if (setting in blank) fields[setting] = settings[setting as keyof Settings]
  fields.name = name
  fields.key = key
  fields.description = description
  fields.variadic = variadic
  fields.required = required
  fields.type = type
  fields.defaultValue = copyOf(settings.defaultValue)
  fields.choices = choices && [...choices]
  fields.envAliases = envAliases && [...envAliases]
  fields.preset = copyOf(settings.preset)
  return fields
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

export function createOption(syntax: OptionSyntax, description: string, settings: Settings): Option {
  const { spellings, takes, valueName, valueNames, attached, variadic, negate } = syntax
  const short = spellings.find(isShort)
  const long = spellings.findLast((spelling) => !isShort(spelling))
  const main = long ?? (short as string)
  const prefix = negate ? '--no-' : main[1] === '-' ? '--' : '-'
  const flags = spellings.join(', ') + valueUsage(syntax)
  assertSettingsApply(syntax, flags, main, settings)
  const shared = sharedFields(BLANK_OPTION, main.slice(prefix.length), description, variadic, settings)
  return Object.assign(shared, { flags, spellings, short, long, takes, valueName, valueNames, attached, negate })
}

export function createArgument(syntax: ArgumentSyntax, description: string, settings: Settings): Argument {
  const { name, variadic } = syntax
  const required = syntax.required || !!settings.required
  const usage = bracket(name, required, variadic)
  if (settings.passThrough && !variadic)
    refuse(`passThrough needs a list, as in [name...] or array(), which ${usage} is not.`)
  if (settings.last && variadic) refuse(`last takes one word, but ${usage} is a list.`)
  return Object.assign(sharedFields(BLANK_ARGUMENT, name, description, variadic, settings), { required, usage })
}

/** Whether a spelling is a dash and one character. */
export const isShort = (spelling: string): boolean =>
  spelling.length === ((spelling.codePointAt(1) ?? 0) > 0xffff ? 3 : 2)
