import { assertArgument, withErrorPrefix } from '../errors/misuse.js'
import { renderHelp } from './render.js'
import type { IArgumentHelp, ICommandHelp, IHelp, IOptionHelp } from './types.js'

interface CommanderParam {
  readonly description: string
  readonly required: boolean
  readonly variadic: boolean
  readonly argChoices?: readonly string[] | undefined
  readonly defaultValue?: unknown
  readonly defaultValueDescription?: string | undefined
}

interface CommanderOption extends CommanderParam {
  readonly flags: string
  readonly short?: string | undefined
  readonly long?: string | undefined
  readonly optional: boolean
  readonly negate: boolean
  readonly hidden: boolean
  readonly presetArg?: unknown
  readonly envVar?: string | undefined
  readonly helpGroupHeading?: string | undefined
}

/** The part of a commander `Command` that the adapter reads. */
export interface CommanderCommand {
  name(): string
  aliases(): readonly string[]
  usage(): string
  summary(): string
  description(): string
  helpGroup?(): string
  configureHelp(): object
  createHelp(): {
    visibleCommands(command: never): CommanderCommand[]
    visibleOptions(command: never): CommanderOption[]
  }
  readonly parent: CommanderCommand | null
  readonly commands: readonly CommanderCommand[]
  readonly options: readonly CommanderOption[]
  readonly registeredArguments: readonly (CommanderParam & { name(): string })[]
}

function optionView(option: CommanderOption): IOptionHelp {
  const { flags, short, long, description, hidden, defaultValue, defaultValueDescription, required, optional } = option
  const showsDefault = required || optional || (!option.negate && typeof defaultValue === 'boolean')
  return {
    flags,
    short,
    long,
    description,
    hidden,
    defaultValueDescription,
    defaultValue: showsDefault ? defaultValue : undefined,
    choices: option.argChoices,
    preset: optional ? option.presetArg : undefined,
    env: option.envVar,
    group: option.helpGroupHeading,
  }
}

/** Presents a commander command as an `ICommandHelp`. It reads the command afresh each time, and never changes it. */
export class CommanderHelpAdapter<Wrapped extends CommanderCommand = CommanderCommand> implements ICommandHelp {
  readonly #command: Wrapped

  constructor(command: Wrapped) {
    const parts = { name: 'function', createHelp: 'function', options: 'array', registeredArguments: 'array' }
    withErrorPrefix('new CommanderHelpAdapter', () => assertArgument('command', command, parts))
    this.#command = command
  }

  /** The command's help text. */
  renderHelp(help?: IHelp): string {
    return renderHelp(this, help)
  }

  /** The commander command that this wraps. */
  get cmd(): Wrapped {
    return this.#command
  }

  get name(): string {
    return this.#command.name()
  }

  get aliases(): readonly string[] {
    return this.#command.aliases()
  }

  get usage(): string {
    return this.#command.usage()
  }

  get summary(): string {
    return this.#command.summary()
  }

  get description(): string {
    return this.#command.description()
  }

  get group(): string | undefined {
    return this.#command.helpGroup?.()
  }

  // Commander offers no way to ask one command, short of listing all its siblings.
  get hidden(): boolean {
    return '_hidden' in this.#command && this.#command._hidden === true
  }

  get parent(): ICommandHelp | null {
    return this.#command.parent && new CommanderHelpAdapter(this.#command.parent)
  }

  get commands(): ICommandHelp[] {
    return this.#command.commands.map((child) => new CommanderHelpAdapter(child))
  }

  get options(): IOptionHelp[] {
    return this.#command.options.map(optionView)
  }

  get arguments(): IArgumentHelp[] {
    return this.#command.registeredArguments.map((argument) => {
      const { description, required, variadic, defaultValue, defaultValueDescription, argChoices: choices } = argument
      return { name: argument.name(), description, required, variadic, defaultValue, defaultValueDescription, choices }
    })
  }

  get helpOption(): IOptionHelp | undefined {
    const command = this.#command
    const declared = new Set(command.options)
    const builtIn = command
      .createHelp()
      .visibleOptions(command as never)
      .find((option) => !declared.has(option))
    return builtIn && optionView(builtIn)
  }

  get helpCommand(): ICommandHelp | undefined {
    const command = this.#command
    const declared = new Set(command.commands)
    const builtIn = command
      .createHelp()
      .visibleCommands(command as never)
      .find((child) => !declared.has(child))
    return builtIn && new CommanderHelpAdapter(builtIn)
  }

  /** Commander's layout, with the settings and style hooks given to `configureHelp`. */
  get helpConfiguration(): Partial<IHelp> {
    // Its other hooks expect commander's own objects.
    const portable = Object.entries(this.#command.configureHelp()).filter(
      ([key, value]) => typeof value !== 'function' || key.startsWith('style'),
    )
    return { fitWidth: false, ...Object.fromEntries(portable) }
  }
}
