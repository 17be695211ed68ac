import { quote } from '../../common/quote.js'
import { isStandardSchema } from '../../common/standard-schema.js'
import type { JSTypeChecker } from '../../jstc/index.js'
import { isType, profileOf } from '../../jstc/internal.js'
import { refuse } from '../errors/misuse.js'
import { copyOf } from './copy.js'
import { type Argument, isOption, labelOf, type Option, type OptionSettings, type Traits, type Value } from './value.js'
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
function describe(method: string, name: string, description: string, variadic: boolean, settings: Settings) {
  const { type, schema, choices, env, key = name } = settings
  if (typeof type === 'object' && !isType(type))
    refuse(method, 'type must be a jstc expression or Type; use schema for other validators.')
  if (schema && !isStandardSchema(schema)) refuse(method, 'schema must be a Standard Schema.')
  if (key === '' || env === '') refuse(method, `${key ? 'env' : 'key'} cannot be empty.`)
  return {
    name,
    key,
    description,
    variadic,
    defaultValue: copyOf(settings.defaultValue),
    choices: choices && [...choices],
    required: settings.required ?? false,
    hidden: settings.hidden,
    group: settings.group,
    type,
    schema,
    parse: settings.parse,
    env,
    conflicts: settings.conflicts,
    implies: settings.implies,
    count: settings.count,
    deprecated: settings.deprecated,
    secret: settings.secret,
    preset: copyOf(settings.preset),
    complete: settings.complete,
    declarative: settings.declarative,
    global: settings.global,
    dropped: settings.dropped,
    needs: settings.needs,
  }
}

export function createOption(method: string, syntax: OptionSyntax, description: string, settings: Settings): Option {
  const { spellings, takes, valueName, variadic, negate } = syntax
  const short = spellings.find(isShort)
  const long = spellings.findLast((spelling) => !isShort(spelling))
  const main = long ?? (short as string)
  const name = main.slice(negate ? 5 : main[1] === '-' ? 2 : 1)
  const value = takes === 'none' ? '' : ` ${bracket(valueName ?? 'value', takes === 'required', variadic)}`
  const flags = spellings.join(', ') + value
  if (takes === 'none') {
    const needless = settings.choices ?? settings.parse ?? settings.complete
    if (needless) refuse(method, `${main} takes no value, so it cannot have choices, parse or complete.`)
  }
  if (settings.count && (takes !== 'none' || negate)) refuse(method, `count needs a plain flag, which ${flags} is not.`)
  if (settings.preset !== undefined && takes !== 'optional')
    refuse(method, `preset needs an [optional] value, which ${flags} lacks.`)
  const shared = describe(method, name, description, variadic, settings)
  return Object.assign(shared, { flags, spellings, short, long, takes, valueName, negate })
}

export function createArgument(
  method: string,
  syntax: ArgumentSyntax,
  description: string,
  settings: Settings,
): Argument {
  const required = syntax.required || !!settings.required
  const usage = bracket(syntax.name, required, syntax.variadic)
  return Object.assign(describe(method, syntax.name, description, syntax.variadic, settings), { required, usage })
}

/** Whether a spelling is a dash and one character. */
export const isShort = (spelling: string): boolean =>
  spelling.length === ((spelling.codePointAt(1) ?? 0) > 0xffff ? 3 : 2)

/** Throws unless a value that the author wrote, rather than the user, fits the choices and the type. */
export function checkWritten(
  method: string,
  setting: string,
  written: unknown,
  value: Value,
  checker?: JSTypeChecker,
): void {
  const fail = (problem: string): never => refuse(method, `${setting} of ${labelOf(value)}: ${problem}.`)
  const { choices, variadic } = value
  if (variadic && !Array.isArray(written)) fail('expected an array')
  // These make the value of something else than what choices and type describe.
  if (value.schema || (value.parse && !value.type)) return
  const items = variadic ? (written as unknown[]) : [written]
  if (choices && !value.parse && !items.every((item) => choices.includes(item as string))) {
    fail(`expected one of ${choices.map((choice) => quote(`${choice}`)).join(', ')}`)
  }
  const type = typeOf(value, checker, method)
  if (!type) return
  for (const item of variadic && profileOf(type).list ? [written] : items) {
    if (!type.is(item)) fail(`${type.validate(item).issues?.[0].message}`)
  }
}

/** Throws unless the type is well formed and the default and preset fit. */
export function checkValue(method: string, value: Value, checker?: JSTypeChecker): void {
  const type = typeOf(value, checker, method)
  if (type && !value.variadic && !value.parse && profileOf(type).list) {
    refuse(method, `${labelOf(value)} has a list type, so it must take several values, as in <name...> or array().`)
  }
  if (type && isOption(value) && value.takes === 'none' && !value.count && !type.is(true) && !type.is(false)) {
    refuse(
      method,
      `${labelOf(value)} is a flag, so its type can never pass; add a value, as in '${labelOf(value)} <value>'.`,
    )
  }
  if (value.defaultValue !== undefined) checkWritten(method, 'defaultValue', value.defaultValue, value, checker)
  if (isOption(value) && value.preset !== undefined) checkWritten(method, 'preset', value.preset, value, checker)
}
