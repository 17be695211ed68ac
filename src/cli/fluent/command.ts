import { quote } from '../../common/quote.js'
import type { JSTypeChecker } from '../../jstc/index.js'
import { UsageError } from '../errors/cli-error.js'
import { demand, demandSettings, refuse } from '../errors/misuse.js'
import { helpRules } from '../help/render.js'
import type { HandlerContext } from '../host/context.js'
import { ambient } from '../host/process.js'
import { type CommandModel, checkerAt, pathTo } from '../model/command.js'
import { addArgument, addOption, checkName, mount, open } from '../model/tree.js'
import { restoreState } from '../state/restore.js'
import { type CommandState, saveState } from '../state/save.js'
import { checkValue, createArgument, createOption } from '../values/descriptors.js'
import { readArgumentUsage, readOptionUsage } from '../values/usage.js'
import {
  ARGUMENT_RULES,
  type ArgumentDescriptor,
  type ArgumentSettings,
  OPTION_RULES,
  type OptionDescriptor,
  type OptionSettings,
} from '../values/value.js'
import { Described, demandCommand, own } from './describe.js'
import type {
  Known,
  NoNames,
  ParsedArguments,
  ParsedOptions,
  Plain,
  Settled,
  Vetted,
  WithArgument,
  WithOption,
} from './infer.js'
import { type ExtraOption, type ParseOutcome, type ParseResult, parseNow } from './parse-now.js'

/** A command with new type arguments, and with whatever the subclass `Self` adds. */
type Next<Self, A, O, N> = keyof Self extends keyof Command
  ? Command<A, O, N>
  : Command<A, O, N> & Extras<Self extends { '~subclass': infer Subclass } ? Subclass : Self>

// It remembers the subclass, so that a long chain of calls does not nest.
type Extras<Subclass> = Pick<Subclass, Exclude<keyof Subclass, Exclude<keyof Command, 'createCommand'>>> & {
  '~subclass': Subclass
}

type Child<Self, O, N> = Next<Self extends { createCommand(name: string): infer Made } ? Made : Command, unknown, O, N>

function defineArgument(
  method: string,
  model: CommandModel,
  usage: string,
  description: string,
  settings: ArgumentSettings,
): void {
  demand(method, 'usage', usage, 'string')
  demand(method, 'description', description, 'string')
  demandSettings(method, 'settings', settings, ARGUMENT_RULES)
  const argument = createArgument(method, readArgumentUsage(method, usage), description, settings)
  if (argument.required && argument.defaultValue !== undefined) {
    refuse(method, `${argument.usage} is required, so its defaultValue would never apply; write [${argument.name}].`)
  }
  checkValue(method, argument, checkerAt(pathTo(model)))
  addArgument(method, open(method, model), argument)
}

function defineOption(
  method: string,
  model: CommandModel,
  usage: string,
  description: string,
  settings: OptionSettings,
): void {
  demand(method, 'usage', usage, 'string')
  demand(method, 'description', description, 'string')
  demandSettings(method, 'settings', settings, OPTION_RULES)
  const option = createOption(method, readOptionUsage(method, usage), description, settings)
  checkValue(method, option, checkerAt(pathTo(model)))
  addOption(method, open(method, model), option)
}

function defineSubcommand(method: string, parent: Command, name: string): Command {
  demand(method, 'name', name, 'string')
  checkName(method, name)
  const child = parent.createCommand(name)
  mount(method, own(parent), demandCommand(method, 'the result of createCommand', child))
  return child
}

function parseOrThrow(
  method: string,
  model: CommandModel,
  argv: readonly string[],
  extras?: readonly ExtraOption[],
): never {
  const outcome = parseNow(method, model, argv, extras)
  const { command } = outcome
  if (outcome.type === 'ok') return { command, arguments: outcome.arguments, options: outcome.options } as never
  throw outcome.type === 'error' ? outcome.error : new UsageError([], command, outcome.type)
}

const processArguments = (): string[] => ambient().argv.slice(2)

/**
 * A command: its arguments, options and subcommands. Chained calls infer the types of what it parses.
 *
 * @example
 * const serve = new Command('serve').addOption('-p, --port <n>', 'Port', { type: 'integer(1..65535)', defaultValue: 80 })
 * serve.parseArgv(['-p', '3000']).options.port // number
 */
export class Command<Arguments = unknown, Options = unknown, Names = NoNames> extends Described {
  // Methods read these from their `this` parameter, which leaves the class covariant: `Command[]` holds any command.
  // `unknown` means that nothing has been declared by a chained call.
  /** For types only. */
  declare readonly '~types': { arguments: Arguments; options: Options; names: Names }

  /** With `parent`, the new command becomes its subcommand. */
  constructor(name: string, parent?: Command | null) {
    super(name)
    if (parent !== undefined && parent !== null)
      mount('new Command', demandCommand('new Command', 'parent', parent), own(this))
  }

  /** The command that this one is a subcommand of. */
  get parent(): Command | null {
    return (own(this).parent?.facade as Command | undefined) ?? null
  }

  /** The subcommands, in order of definition. */
  get commands(): Command[] {
    return own(this).commands.map(({ facade }) => facade as Command)
  }

  /** The arguments, in order. */
  get arguments(): ArgumentDescriptor[] {
    return [...own(this).arguments]
  }

  /** This command's own options, in order of definition. */
  get options(): OptionDescriptor[] {
    return [...own(this).options]
  }

  /** Adds an argument: `<required>`, then `[optional]`, and last a list, `<files...>` or `[files...]`. */
  addArgument<Self, A, O, N, const Usage extends string, const Settings extends ArgumentSettings>(
    this: Self & Command<A, O, N>,
    usage: Usage,
    description = '',
    settings?: Vetted<Settings, ArgumentSettings, N>,
  ): Next<Self, WithArgument<Known<A, []>, Usage, Settings, N>, Known<O, NoNames>, N> {
    defineArgument('addArgument', own(this), usage, description, settings === undefined ? {} : settings)
    return this as never
  }

  /** The same as `addArgument`. */
  argument<Self, A, O, N, const Usage extends string, const Settings extends ArgumentSettings>(
    this: Self & Command<A, O, N>,
    usage: Usage,
    description = '',
    settings?: Vetted<Settings, ArgumentSettings, N>,
  ): Next<Self, WithArgument<Known<A, []>, Usage, Settings, N>, Known<O, NoNames>, N> {
    defineArgument('argument', own(this), usage, description, settings === undefined ? {} : settings)
    return this as never
  }

  /** Adds an option, which subcommands inherit: `-v, --verbose`, `--out <file>`, `--color [when]`, `--tag <names...>`. */
  addOption<Self, A, O, N, const Usage extends string, const Settings extends OptionSettings>(
    this: Self & Command<A, O, N>,
    usage: Usage,
    description = '',
    settings?: Vetted<Settings, OptionSettings, N>,
  ): Next<Self, Known<A, []>, Settled<WithOption<Known<O, NoNames>, Usage, Settings, N>>, N> {
    defineOption('addOption', own(this), usage, description, settings === undefined ? {} : settings)
    return this as never
  }

  /** The same as `addOption`. */
  option<Self, A, O, N, const Usage extends string, const Settings extends OptionSettings>(
    this: Self & Command<A, O, N>,
    usage: Usage,
    description = '',
    settings?: Vetted<Settings, OptionSettings, N>,
  ): Next<Self, Known<A, []>, Settled<WithOption<Known<O, NoNames>, Usage, Settings, N>>, N> {
    defineOption('option', own(this), usage, description, settings === undefined ? {} : settings)
    return this as never
  }

  /** Creates a subcommand and returns **it**, not this command. */
  addSubcommand<Self, O, N>(this: Self & Command<unknown, O, N>, name: string): Child<Self, O, N> {
    return defineSubcommand('addSubcommand', this as Command, name) as never
  }

  /** The same as `addSubcommand`. */
  subcommand<Self, O, N>(this: Self & Command<unknown, O, N>, name: string): Child<Self, O, N> {
    return defineSubcommand('subcommand', this as Command, name) as never
  }

  /** Mounts an existing command, fluent or declarative, and returns this command. */
  addCommand(command: Command): this {
    const child = demandCommand('addCommand', 'command', command)
    if (child.parent) {
      refuse(
        'addCommand',
        `${quote(child.name)} already belongs to ${quote(child.parent.name)}; setParent() moves a command.`,
      )
    }
    mount('addCommand', own(this), child)
    return this
  }

  /** Makes each new subcommand. Override it to make them of your subclass. */
  createCommand(name: string): Command {
    return new Command(name)
  }

  /** Moves this command under another, or with `null` out of its tree. */
  setParent(parent: Command | null): this {
    mount(
      'setParent',
      parent === null ? undefined : demandCommand('setParent', 'parent', parent),
      open('setParent', own(this)),
    )
    return this
  }

  /** Lets `type` settings, here and in subcommands, use the checker's names. Call it before adding them. */
  setChecker<Self, A, O, N>(this: Self & Command<A, O>, checker: JSTypeChecker<N>): Next<Self, A, O, N> {
    demand('setChecker', 'checker', checker, { type: 'function', hasCustomHandler: 'function' })
    open('setChecker', own(this)).checker = checker as JSTypeChecker
    return this as never
  }

  /** Sets what `run` and `CLI` call when this command is chosen. */
  action<Self, A, O>(
    this: Self & Command<A, O>,
    handler: (
      input: ParseResult<Known<A, unknown[]>, Plain<Known<O, Record<string, unknown>>>>,
      context: HandlerContext,
    ) => unknown,
  ): Self {
    demand('action', 'handler', handler, 'function')
    const model = open('action', own(this))
    model.behaviour = { help: model.behaviour.help, handler }
    return this
  }

  /**
   * Parses a command line, by default the process's. It never prints, exits or keeps state.
   * @throws UsageError with every problem; or with `code` `'help'` or `'version'` when the line asks for those.
   */
  parseArgv<A, O>(
    this: Command<A, O>,
    argv: readonly string[] = processArguments(),
    globalOptions?: readonly ExtraOption[],
  ): ParseResult<ParsedArguments<A>, ParsedOptions<O>> {
    return parseOrThrow('parseArgv', own(this), argv, globalOptions)
  }

  /** The same as `parseArgv`. */
  parse<A, O>(
    this: Command<A, O>,
    argv: readonly string[] = processArguments(),
    globalOptions?: readonly ExtraOption[],
  ): ParseResult<ParsedArguments<A>, ParsedOptions<O>> {
    return parseOrThrow('parse', own(this), argv, globalOptions)
  }

  /** As `parseArgv`, but help, the version and usage errors are returned rather than thrown. */
  tryParseArgv<A, O>(
    this: Command<A, O>,
    argv: readonly string[] = processArguments(),
    globalOptions?: readonly ExtraOption[],
  ): ParseOutcome<ParsedArguments<A>, ParsedOptions<O>> {
    return parseNow('tryParseArgv', own(this), argv, globalOptions) as never
  }

  /** This command and all below it as JSON data, for `setState`. Functions and schemas are listed as `dropped`. */
  toJSON(): CommandState {
    return saveState(pathTo(own(this)))
  }

  /** Replaces this command's definition, subcommands included, with a saved one. A bad state changes nothing. */
  setState(state: CommandState): this {
    const create = ({ facade }: CommandModel, name: string): CommandModel =>
      demandCommand('setState', 'the result of createCommand', (facade as Command).createCommand(name))
    restoreState(open('setState', own(this)), state, { create, helpRules: helpRules() })
    return this
  }
}
