import { notesOf, repeatsPlaceholder } from './notes.js'
import { HelpStyles } from './styles.js'
import type { IArgumentHelp, ICommandHelp, IHelp, IOptionHelp } from './types.js'

const withoutHidden = <Item extends { readonly hidden?: boolean | undefined }>(
  items: readonly (Item | undefined)[],
): Item[] => items.filter((item): item is Item => item !== undefined && !item.hidden)

/** The punctuation of names, in the order of English. All of it comes before digits and letters. */
const PUNCTUATION = '_-:.'

/** Orders names as `localeCompare` does in English, but for most without loading its collator, which takes 9 ms. */
function compareNames(a: string, b: string): number {
  if (/[^\w:.-]/.test(a + b)) return a.localeCompare(b)
  const [first, second] = [a, b].map((name) =>
    name.toLowerCase().replace(/[_:.-]/g, (mark) => '!#$%'[PUNCTUATION.indexOf(mark)]),
  )
  if (first !== second) return first < second ? -1 : 1
  // Between names that differ only in case, lower case comes first.
  return a === b ? 0 : a > b ? -1 : 1
}

const nameAndAlias = ({ name, aliases }: ICommandHelp): string => (aliases?.[0] ? `${name}|${aliases[0]}` : name)

function argumentUsage({ name, required, variadic, afterDashes }: IArgumentHelp): string {
  const inner = variadic ? `${name}...` : name
  return `${afterDashes ? '-- ' : ''}${required ? `<${inner}>` : `[${inner}]`}`
}

const argumentUsages = (command: ICommandHelp): string[] => withoutHidden(command.arguments ?? []).map(argumentUsage)

/** The command's ancestors, nearest first. */
function ancestorsOf(command: ICommandHelp): ICommandHelp[] {
  const { parent } = command
  return parent ? [parent, ...ancestorsOf(parent)] : []
}

/** A description, followed by the notes on an option or argument whose term is `term`. */
function describe(help: HelpContent, param: Omit<IOptionHelp, 'flags'>, term: string): string {
  const { description = '' } = param
  const notes = notesOf(param, isAligned(help))
  if (isAligned(help))
    return withNotes(
      help,
      description,
      notes.filter((note) => !repeatsPlaceholder(note, term)),
    )
  return notes.length > 0 ? `${description}${description && ' '}(${notes.join(', ')})` : description
}

const withNotes = (help: HelpContent, text: string, notes: readonly string[]): string =>
  [text.trimEnd(), ...notes.map((note) => help.styleNoteText(`[${note}]`))].filter(Boolean).join(' ')

export const isAligned = ({ layout }: Pick<IHelp, 'layout'>): boolean => layout === 'aligned'

/** Whether to sort. The aligned layout keeps the order of definition, unless a configuration asks for sorting. */
const shouldSort = (
  help: HelpContent,
  command: ICommandHelp,
  setting: 'sortOptions' | 'sortSubcommands',
): boolean | undefined => (isAligned(help) ? command.helpConfiguration?.[setting] : help[setting])

/** The part of `Help` that chooses what to list, and words it. */
export class HelpContent extends HelpStyles {
  /** List commands by name rather than as defined. */
  sortSubcommands = true
  /** List options by flag rather than as defined. */
  sortOptions = true
  /** List the options that a command inherits. */
  showGlobalOptions = true
  /** `'aligned'` lines up long names, keeps the order of definition, and gives notes in plain words. Default: `'classic'`. */
  declare layout?: IHelp['layout']

  /** A style hook for each note of the aligned layout, with its brackets. */
  styleNoteText(text: string): string {
    return text
  }

  /** The subcommands to list, a built-in help command included. */
  visibleCommands(command: ICommandHelp): ICommandHelp[] {
    const commands = withoutHidden([...(command.commands ?? []), command.helpCommand])
    return shouldSort(this, command, 'sortSubcommands')
      ? commands.sort((a, b) => compareNames(a.name, b.name))
      : commands
  }

  /** The order of sorted options. */
  compareOptions(a: IOptionHelp, b: IOptionHelp): number {
    const [first, second] = [a, b].map(({ short, long, flags }) =>
      (short || long || flags).replace(short ? /^-/ : /^--?/, ''),
    )
    return compareNames(first, second)
  }

  /** The command's own options to list, a built-in help option included. */
  visibleOptions(command: ICommandHelp): IOptionHelp[] {
    const options = withoutHidden([...(command.options ?? []), command.helpOption])
    return shouldSort(this, command, 'sortOptions') ? options.sort((a, b) => this.compareOptions(a, b)) : options
  }

  /** The inherited options to list. */
  visibleGlobalOptions(command: ICommandHelp): IOptionHelp[] {
    const options = this.showGlobalOptions
      ? withoutHidden(ancestorsOf(command).flatMap((above) => above.options ?? []))
      : []
    return shouldSort(this, command, 'sortOptions') ? options.sort((a, b) => this.compareOptions(a, b)) : options
  }

  /** The arguments to list: all, or none if there is nothing to say of any. */
  visibleArguments(command: ICommandHelp): IArgumentHelp[] {
    const all = withoutHidden(command.arguments ?? [])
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
    if (isAligned(this)) return [command.name, ...(command.aliases ?? [])].join(', ')
    return [nameAndAlias(command), ...(command.options?.length ? ['[options]'] : []), ...argumentUsages(command)].join(
      ' ',
    )
  }

  /** A command's description in its parent's list. */
  subcommandDescription(command: ICommandHelp): string {
    const text = command.summary || command.description || ''
    if (isAligned(this)) return withNotes(this, text, command.isDefault ? ['default'] : [])
    return command.isDefault ? `${text}${text && ' '}(default)` : text
  }

  /** An option's term. */
  optionTerm(option: IOptionHelp): string {
    const { flags } = option
    // As wide as `-x, `.
    return isAligned(this) && flags.startsWith('--') ? `    ${flags}` : flags
  }

  /** An option's description, followed by its type, choices, default, preset and variable. */
  optionDescription(option: IOptionHelp): string {
    return describe(this, option, option.flags)
  }

  /** An argument's term. */
  argumentTerm(argument: IArgumentHelp): string {
    return isAligned(this) ? argumentUsage(argument) : argument.name
  }

  /** An argument's description, followed by its type, choices, default and variable. */
  argumentDescription(argument: IArgumentHelp): string {
    return describe(this, argument, argumentUsage(argument))
  }
}
