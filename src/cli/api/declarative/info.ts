import { asJson } from '../../../common/as-json.js'
import { withErrorPrefix } from '../../errors/misuse.js'
import { type CommandModel, createModel } from '../../model/command.js'
import { accumulates, isOption, type Param, tupleSizeOf } from '../../model/params/param.js'
import { hasSecretType } from '../../model/params/param-type.js'
import { addChildren } from '../../model/tree.js'
import type { Command } from '../fluent/command.js'

/** An option or positional, as `commandsInfo` describes it. What is not set is left out. */
export interface OptionInfo {
  /** An option's main spelling, with dashes; a positional's name. */
  name: string
  aliases: string[]
  type: 'string' | 'number' | 'boolean' | 'positional'
  /** Its jstc type, as text. */
  valueType?: string
  description?: string
  /** Never given for a secret. */
  default?: unknown
  enumVals?: unknown[]
  env?: string
  isArray?: boolean
  isRequired?: boolean
  isHidden?: boolean
  deprecated?: boolean | string
}

/** A command, as `commandsInfo` describes it. What is not set is left out. */
export interface CommandInfo {
  name: string
  aliases?: string[]
  desc?: string
  shortDesc?: string
  isHidden?: boolean
  /** Set for a lazy command that has not been loaded, whose options and subcommands are not known. */
  isLazy?: boolean
  /** By key. An argument whose key an option has too is listed under its usage. */
  options?: Record<string, OptionInfo>
  metadata?: unknown
  subcommands?: Record<string, CommandInfo>
}

const withoutUnset = <T extends object>(fields: T): T =>
  Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as T

function kindOf(param: Param): OptionInfo['type'] {
  if (!isOption(param)) return 'positional'
  if (param.takes === 'none') return 'boolean'
  return /^(?:number|integer|finite)(?:\(|$)/.test(`${param.type}`) ? 'number' : 'string'
}

function describeParam(param: Param): OptionInfo {
  const name = isOption(param) ? ((param.long ?? param.short) as string) : param.name
  const valueType = param.type && `${param.type}`
  return withoutUnset({
    name,
    aliases: isOption(param) ? param.spellings.filter((spelling) => spelling !== name) : [],
    type: kindOf(param),
    valueType: hasSecretType(param, undefined) ? undefined : valueType,
    description: param.description || undefined,
    default: param.secret ? undefined : asJson(param.defaultValue, 'any'),
    enumVals: param.secret ? undefined : (asJson(param.choices, 'any') as unknown[] | undefined),
    env: param.env,
    isArray: accumulates(param) || tupleSizeOf(param) !== undefined || undefined,
    isRequired: param.required || undefined,
    isHidden: param.hidden,
    deprecated: param.deprecated,
  })
}

function describeCommand(model: CommandModel): CommandInfo {
  const params = [
    ...model.arguments.map((argument) => [
      model.byKey.has(argument.key) ? argument.usage : argument.key,
      describeParam(argument),
    ]),
    ...[...model.byKey].map(([key, option]) => [key, describeParam(option)]),
  ]
  return withoutUnset({
    name: model.name,
    aliases: model.aliases.length > 0 ? [...model.aliases] : undefined,
    desc: model.description || undefined,
    shortDesc: model.summary,
    isHidden: model.hidden || undefined,
    isLazy: model.load && true,
    options: params.length > 0 ? Object.fromEntries(params) : undefined,
    metadata: asJson(model.metadata, 'any'),
    subcommands: model.commands.length > 0 ? describeAll(model) : undefined,
  })
}

const describeAll = ({ commands }: CommandModel): Record<string, CommandInfo> =>
  Object.fromEntries(commands.map((model) => [model.name, describeCommand(model)]))

/** JSON-safe descriptions of commands and all below them, by name. It loads no lazy command. */
export function commandsInfo(commands: readonly Command[]): Record<string, CommandInfo> {
  const root = createModel('commandsInfo', commands)
  withErrorPrefix('commandsInfo', () => addChildren(root, commands))
  return describeAll(root)
}
