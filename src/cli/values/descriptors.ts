import { quote } from '../../common/quote.js'
import { isStandardSchema } from '../../common/standard-schema.js'
import type { JSTypeChecker } from '../../jstc/index.js'
import { isType, profileOf } from '../../jstc/internal.js'
import { refuse } from '../errors/misuse.js'
import { copyOf } from './copy.js'
import { type OptionSettings, SETTING_NAMES } from './settings.js'
import { type Argument, type Descriptor, isOption, labelOf, type Option, type Traits, type Value } from './value.js'
import { typeOf } from './value-type.js'

/** How an option is written. The last longer spelling is the main one. */
export type OptionSyntax = Pick<Option, 'spellings' | 'takes' | 'valueName' | 'variadic' | 'negate'>

/** How an argument is written. */
export interface ArgumentSyntax {
  name: string
  required: boolean
  variadic: boolean
}

type Settings = OptionSettings & Traits

const bracket = (name: string, required: boolean, variadic: boolean): string =>
  `${required ? '<' : '['}${name}${variadic ? '...' : ''}${required ? '>' : ']'}`

// Every descriptor lists all its keys in one order, which keeps the parser's property reads fast.
const UNSET = /* @__PURE__ */ (() => {
  const keys = ['name', 'description', 'variadic', ...SETTING_NAMES, 'declarative', 'global', 'dropped', 'needs']
  return Object.fromEntries(keys.map((key) => [key, undefined]))
})()

/** What the descriptors of options and arguments share. */
function sharedFields(name: string, description: string, variadic: boolean, settings: Settings): Descriptor & Traits {
  const { type, schema, choices, env, key = name, required = false } = settings
  if (typeof type === 'object' && !isType(type)) {
    refuse('type must be a jstc expression or Type; use schema for other validators.')
  }
  if (schema && !isStandardSchema(schema)) refuse('schema must be a Standard Schema.')
  if (key === '' || env === '') refuse(`${key ? 'env' : 'key'} cannot be empty.`)
  const fields = { ...UNSET, name, key, description, variadic, required }
  const given = settings as Record<string, unknown>
  for (const setting in given) if (setting in UNSET) (fields as typeof given)[setting] ??= given[setting]
  return Object.assign(fields, {
    defaultValue: copyOf(settings.defaultValue),
    choices: choices && [...choices],
    preset: copyOf(settings.preset),
  })
}

export function createOption(syntax: OptionSyntax, description: string, settings: Settings): Option {
  const { spellings, takes, valueName, variadic, negate } = syntax
  const short = spellings.find(isShort)
  const long = spellings.findLast((spelling) => !isShort(spelling))
  const main = long ?? (short as string)
  const name = main.slice(negate ? 5 : main[1] === '-' ? 2 : 1)
  const value = takes === 'none' ? '' : ` ${bracket(valueName ?? 'value', takes === 'required', variadic)}`
  const flags = spellings.join(', ') + value
  if (takes === 'none') {
    const needless = settings.choices ?? settings.parse ?? settings.complete
    if (needless) refuse(`${main} takes no value, so it cannot have choices, parse or complete.`)
  }
  if (settings.count && (takes !== 'none' || negate)) refuse(`count needs a plain flag, which ${flags} is not.`)
  if (settings.preset !== undefined && takes !== 'optional')
    refuse(`preset needs an [optional] value, which ${flags} lacks.`)
  const shared = sharedFields(name, description, variadic, settings)
  return Object.assign(shared, { flags, spellings, short, long, takes, valueName, negate })
}

export function createArgument(syntax: ArgumentSyntax, description: string, settings: Settings): Argument {
  const required = syntax.required || !!settings.required
  const usage = bracket(syntax.name, required, syntax.variadic)
  return Object.assign(sharedFields(syntax.name, description, syntax.variadic, settings), { required, usage })
}

/** Whether a spelling is a dash and one character. */
export const isShort = (spelling: string): boolean =>
  spelling.length === ((spelling.codePointAt(1) ?? 0) > 0xffff ? 3 : 2)

/** Throws unless a value that the author wrote, rather than the user, fits the choices and the type. */
export function assertWrittenFits(setting: string, written: unknown, value: Value, checker?: JSTypeChecker): void {
  const fail = (problem: string): never => refuse(`${setting} of ${labelOf(value)}: ${problem}.`)
  const { choices, variadic } = value
  if (variadic && !Array.isArray(written)) fail('expected an array')
  // These make the value of something else than what choices and type describe.
  if (value.schema || (value.parse && !value.type)) return
  const items = variadic ? (written as unknown[]) : [written]
  if (choices && !value.parse && !items.every((item) => choices.includes(item as string))) {
    fail(`expected one of ${choices.map((choice) => quote(`${choice}`)).join(', ')}`)
  }
  const type = typeOf(value, checker)
  if (!type) return
  for (const item of variadic && profileOf(type).list ? [written] : items) {
    if (!type.is(item)) fail(`${type.validate(item).issues?.[0].message}`)
  }
}

/** Throws unless the type is well formed and the default and preset fit. */
export function assertCoherent(value: Value, checker?: JSTypeChecker): void {
  const type = typeOf(value, checker)
  if (type && !value.variadic && !value.parse && profileOf(type).list) {
    refuse(`${labelOf(value)} has a list type, so it must take several values, as in <name...> or array().`)
  }
  if (type && isOption(value) && value.takes === 'none' && !value.count && !type.is(true) && !type.is(false)) {
    refuse(`${labelOf(value)} is a flag, so its type can never pass; add a value, as in '${labelOf(value)} <value>'.`)
  }
  if (value.defaultValue !== undefined) assertWrittenFits('defaultValue', value.defaultValue, value, checker)
  if (isOption(value) && value.preset !== undefined) assertWrittenFits('preset', value.preset, value, checker)
}
