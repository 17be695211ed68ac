import { escapeControls } from '../../common/quote.js'
import { HelpStyles } from './styles.js'
import type { IArgumentHelp, ICommandHelp, IOptionHelp } from './types.js'

/** A default, choice or preset, as JSON where it can be. */
export function showValue(value: unknown): string {
  if (typeof value === 'bigint' || typeof value === 'number') return `${value}`
  const plain = (_: string, part: unknown): unknown =>
    typeof part === 'bigint' ? `${part}` : part instanceof Set || part instanceof Map ? [...part] : part
  try {
    return escapeControls(JSON.stringify(value, plain))
  } catch {
    return typeof value
  }
}

function describe(value: Omit<IOptionHelp, 'flags'>): string {
  const { description = '', type, choices, defaultValue, preset, env, notes = [] } = value
  const facts = [
    type && `type: ${type}`,
    choices && `choices: ${choices.map(showValue).join(', ')}`,
    defaultValue !== undefined && `default: ${value.defaultValueDescription || showValue(defaultValue)}`,
    preset !== undefined && `preset: ${showValue(preset)}`,
    env && `env: ${env}`,
    ...notes,
  ].filter(Boolean)
  return facts.length > 0 ? `${description}${description && ' '}(${facts.join(', ')})` : description
}

const shown = <Item extends { readonly hidden?: boolean | undefined }>(items: readonly (Item | undefined)[]): Item[] =>
  items.filter((item): item is Item => item !== undefined && !item.hidden)

const nameAndAlias = ({ name, aliases }: ICommandHelp): string => (aliases?.[0] ? `${name}|${aliases[0]}` : name)

function argumentUsage({ name, required, variadic, afterDashes }: IArgumentHelp): string {
  const inner = variadic ? `${name}...` : name
  return `${afterDashes ? '-- ' : ''}${required ? `<${inner}>` : `[${inner}]`}`
}

const argumentUsages = (command: ICommandHelp): string[] => shown(command.arguments ?? []).map(argumentUsage)

/** The command's ancestors, nearest first. */
function ancestorsOf(command: ICommandHelp): ICommandHelp[] {
  const { parent } = command
  return parent ? [parent, ...ancestorsOf(parent)] : []
}

/** The part of `Help` that chooses what to list, and words it. */
export class HelpContent extends HelpStyles {
  /** List commands by name rather than as defined. */
  sortSubcommands = true
  /** List options by flag rather than as defined. */
  sortOptions = true
  /** List the options that a command inherits. */
  showGlobalOptions = true

  /** The subcommands to list, a built-in help command included. */
  visibleCommands(command: ICommandHelp): ICommandHelp[] {
    const commands = shown([...(command.commands ?? []), command.helpCommand])
    return this.sortSubcommands ? commands.sort((a, b) => a.name.localeCompare(b.name)) : commands
  }

  /** The order of sorted options. */
  compareOptions(a: IOptionHelp, b: IOptionHelp): number {
    const [first, second] = [a, b].map(({ short, long, flags }) =>
      (short || long || flags).replace(short ? /^-/ : /^--?/, ''),
    )
    return first.localeCompare(second)
  }

  /** The command's own options to list, a built-in help option included. */
  visibleOptions(command: ICommandHelp): IOptionHelp[] {
    const options = shown([...(command.options ?? []), command.helpOption])
    return this.sortOptions ? options.sort((a, b) => this.compareOptions(a, b)) : options
  }

  /** The inherited options to list. */
  visibleGlobalOptions(command: ICommandHelp): IOptionHelp[] {
    const options = this.showGlobalOptions ? shown(ancestorsOf(command).flatMap((above) => above.options ?? [])) : []
    return this.sortOptions ? options.sort((a, b) => this.compareOptions(a, b)) : options
  }

  /** The arguments to list: all, or none if there is nothing to say of any. */
  visibleArguments(command: ICommandHelp): IArgumentHelp[] {
    const all = shown(command.arguments ?? [])
    return all.some(({ description, type, env, notes, group }) => description || type || env || notes || group)
      ? all
      : []
  }

  /** The usage line, without its heading. */
  commandUsage(command: ICommandHelp): string {
    const hasOptions = command.options?.length || command.helpOption
    const parts = [hasOptions && '[options]', command.commands?.length && '[command]', ...argumentUsages(command)]
    const above = ancestorsOf(command).map(({ name }) => name)
    const names = [...above.reverse(), nameAndAlias(command)].join(' ')
    return command.usage === undefined ? [names, ...parts].filter(Boolean).join(' ') : `${names} ${command.usage}`
  }

  /** The text under the usage line. */
  commandDescription(command: ICommandHelp): string {
    return command.description ?? ''
  }

  /** A command's term in its parent's list. */
  subcommandTerm(command: ICommandHelp): string {
    return [nameAndAlias(command), ...(command.options?.length ? ['[options]'] : []), ...argumentUsages(command)].join(
      ' ',
    )
  }

  /** A command's description in its parent's list. */
  subcommandDescription(command: ICommandHelp): string {
    const text = command.summary || command.description || ''
    return command.isDefault ? `${text}${text && ' '}(default)` : text
  }

  /** An option's term. */
  optionTerm(option: IOptionHelp): string {
    return option.flags
  }

  /** An option's description, followed by its type, choices, default, preset and variable. */
  optionDescription(option: IOptionHelp): string {
    return describe(option)
  }

  /** An argument's term. */
  argumentTerm(argument: IArgumentHelp): string {
    return argument.name
  }

  /** An argument's description, followed by its type, choices, default and variable. */
  argumentDescription(argument: IArgumentHelp): string {
    return describe(argument)
  }
}
