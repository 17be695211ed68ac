import { keepMessageInJson } from '../../../common/error-json.js'
import { arrayOf, type NoNames, type Plain, type WellFormed } from '../../../jstc/for-cli/internal.js'
import type { Definition, JSTypeChecker } from '../../../jstc/index.js'
import { assertArgument, assertArgumentOf, rethrowWithPrefix, withErrorPrefix } from '../../errors/misuse.js'
import { helpRules, renderHelp } from '../../help/render.js'
import type { IHelp } from '../../help/types.js'
import type { RunContext, ValueSource } from '../../host/context.js'
import { setBuiltIns } from '../../model/built-ins.js'
import {
  assertCommand,
  type BuiltIns,
  type CommandModel,
  type ConstraintKind,
  createModel,
  MODEL,
  modelOf,
  pathTo,
  type ToolEffect,
} from '../../model/command.js'
import { addConstraint } from '../../model/constraints.js'
import type { ArgumentDescriptor, OptionDescriptor } from '../../model/params/param.js'
import type { ArgumentSettings, OptionSettings } from '../../model/params/settings.js'
import { restoreState } from '../../model/state/restore.js'
import { type CommandState, saveState } from '../../model/state/save.js'
import { assertName, assertOpen, mount, setDefaultCommand } from '../../model/tree.js'
import type { UsageIssue } from '../../parse/issues.js'
import { toParseResult } from '../../parse/resolve/complete-values.js'
import type { HasPositionals, LocalKeys, OptionSet, OptionsOf, OverridingKeys } from '../builders/option-set.js'
import {
  adoptCommand,
  createChild,
  defineArgument,
  defineOption,
  defineOptions,
  defineSubcommand,
  setAction,
  setChecker,
} from './define.js'
import {
  addExample,
  addHelpText,
  configureHelp,
  setAbout,
  setAliases,
  setConfig,
  setDescription,
  setName,
} from './describe.js'
import { findOwnOption, optionsUpwards } from './find.js'
import type {
  AsParsed,
  ContextIn,
  InheritedNames,
  InheritedOptions,
  Known,
  LocalKeyOf,
  LocalsIn,
  Loosened,
  ParsedArguments,
  ParsedOptions,
  ResultIn,
  Settled,
  Unhidden,
  Vetted,
  WithArgument,
  WithCompletion,
  WithContext,
  WithLocal,
  WithNames,
  WithOption,
  Without,
  WithResult,
} from './infer.js'
import { type AddedBy, addMiddleware, type Next } from './middleware.js'
import { type Format, type KeepingLiterals, type Returned, setOutput, setTool } from './output.js'
import { type ExtraOption, parseNow, type Verdict } from './parse-now.js'

/** A command with new type arguments, and with whatever the subclass `Self` adds. */
type Retyped<Self, A, O, N> = keyof Self extends keyof Command
  ? Command<A, O, N>
  : Command<A, O, N> & Extras<Self extends { '~subclass': infer Subclass } ? Subclass : Self>

// It remembers the subclass, so that a long chain of calls does not nest.
type Extras<Subclass> = Pick<Subclass, Exclude<keyof Subclass, Exclude<keyof Command, 'createCommand'>>> & {
  '~subclass': Subclass
}

type Child<Self, O, N> = Retyped<
  Self extends { createCommand(name: string): infer Made } ? Made : Command,
  unknown,
  InheritedOptions<O, N>,
  InheritedNames<N>
>

// The signatures of the methods that have two names. They have to stay methods, so that subclasses can override them.
type Declaration<Usage, Settings, Allowed, N> = [
  usage: Usage,
  description?: string,
  settings?: Vetted<Settings, Allowed, N>,
]
type AfterArgument<Self, A, O, N, Usage extends string, Settings> = Retyped<
  Self,
  WithArgument<Known<A, []>, Usage, Settings, N>,
  Known<O, NoNames>,
  N
>
type AfterOption<Self, A, O, N, Usage extends string, Settings> = Retyped<
  Self,
  Known<A, []>,
  Settled<WithOption<Unhidden<Known<O, NoNames>, Usage, Settings>, Usage, Settings, N>>,
  WithLocal<N, LocalKeyOf<Usage, Settings>>
>
type CommandLine = [argv?: readonly string[], globalOptions?: readonly ExtraOption[]]
type ResultOf<A, O> = SourcedParseResult<ParsedArguments<A>, ParsedOptions<O>>

/** Edits the model of `command` for the public method of that name, and returns the command. */
function change<Rest extends unknown[]>(
  command: object,
  method: string,
  edit: (model: CommandModel, ...rest: Rest) => void,
  ...rest: Rest
): never {
  try {
    edit(modelOf(command), ...rest)
  } catch (error) {
    rethrowWithPrefix(method, error)
  }
  return command as never
}

const commandsUpwards = (command: object): Command[] =>
  pathTo(modelOf(command))
    .map(({ facade }) => facade as Command)
    .reverse()

function resultOrThrow(verdict: Verdict): never {
  const command = verdict.command as Command
  if (verdict.type === 'ok') return toParseResult(command, verdict.values) as never
  throw verdict.type === 'error' ? new UsageError(verdict.issues, command) : new UsageError([], command, verdict.type)
}

/**
 * A command: its arguments, options and subcommands. Chained calls infer the types of what it parses.
 *
 * @example
 * const serve = new Command('serve').addOption('-p, --port <n>', 'Port', { type: 'integer(1..65535)', defaultValue: 80 })
 * serve.parseArgv(['-p', '3000']).options.port // number
 */
export class Command<Arguments = unknown, Options = unknown, Names = NoNames> {
  // Methods read these from their `this` parameter, which leaves the class covariant: `Command[]` holds any command.
  // `unknown` means that nothing has been declared by a chained call.
  /** For types only. */
  declare readonly '~types': { arguments: Arguments; options: Options; names: Names }

  /** With `parent`, the new command becomes its subcommand. */
  constructor(name: string, parent?: Command | null) {
    withErrorPrefix('new Command', () => {
      assertArgument('name', name, 'string')
      assertName(name, true)
      Object.defineProperty(this, MODEL, { value: createModel(name, this) })
      if (parent !== undefined && parent !== null) mount(assertCommand('parent', parent), modelOf(this))
    })
  }

  /** The word that chooses this command; for a root, the program's name. */
  get name(): string {
    return modelOf(this).name
  }

  /** Other words that choose this command. */
  get aliases(): string[] {
    return [...modelOf(this).aliases]
  }

  /** What `--version` prints. */
  get version(): string | undefined {
    return modelOf(this).version
  }

  /** The line for the parent's list of commands. */
  get summary(): string | undefined {
    return modelOf(this).summary
  }

  /** The text under the usage line. */
  get description(): string {
    return modelOf(this).description
  }

  /** The description, or `undefined` without one. */
  get desc(): string | undefined {
    return this.description || undefined
  }

  /** The summary. */
  get shortDesc(): string | undefined {
    return this.summary
  }

  /** Whether help, completion and generated docs leave this command out. */
  get hidden(): boolean {
    return modelOf(this).hidden
  }

  /** The heading that the parent's help lists this command under. */
  get group(): string | undefined {
    return modelOf(this).group
  }

  /** Data of your own, for generated docs and the like. */
  get metadata(): unknown {
    return modelOf(this).metadata
  }

  /** The help settings made on this command. Subcommands inherit them. */
  get helpConfiguration(): Partial<IHelp> {
    return { ...modelOf(this).helpConfiguration }
  }

  /** The command that this one is a subcommand of. */
  get parent(): Command | null {
    return (modelOf(this).parent?.facade as Command | undefined) ?? null
  }

  /** The subcommands, in order of definition. */
  get commands(): Command[] {
    return modelOf(this).commands.map(({ facade }) => facade as Command)
  }

  /** The arguments, in order. */
  get arguments(): ArgumentDescriptor[] {
    return [...modelOf(this).arguments]
  }

  /** This command's own options, in order of definition. */
  get options(): OptionDescriptor[] {
    return [...modelOf(this).options]
  }

  /** Adds an argument: `<required>`, then `[optional]`, and last a list, `<files...>` or `[files...]`. */
  addArgument<
    Self,
    A,
    O,
    N,
    const Usage extends string,
    const Settings extends WithCompletion<ArgumentSettings<ParsedOptions<O>>, N>,
  >(
    this: Self & Command<A, O, N>,
    ...declaration: Declaration<Usage, Settings, ArgumentSettings, N>
  ): AfterArgument<Self, A, O, N, Usage, Settings> {
    return change(this, 'addArgument', defineArgument, ...declaration)
  }

  /** The same as `addArgument`. */
  argument<
    Self,
    A,
    O,
    N,
    const Usage extends string,
    const Settings extends WithCompletion<ArgumentSettings<ParsedOptions<O>>, N>,
  >(
    this: Self & Command<A, O, N>,
    ...declaration: Declaration<Usage, Settings, ArgumentSettings, N>
  ): AfterArgument<Self, A, O, N, Usage, Settings> {
    return change(this, 'argument', defineArgument, ...declaration)
  }

  /** Adds an option, which subcommands inherit: `-v, --verbose`, `--out <file>`, `--color [when]`, `--tag <names...>`. */
  addOption<
    Self,
    A,
    O,
    N,
    const Usage extends string,
    const Settings extends WithCompletion<OptionSettings<ParsedOptions<O>>, N>,
  >(
    this: Self & Command<A, O, N>,
    ...declaration: Declaration<Usage, Settings, OptionSettings, N>
  ): AfterOption<Self, A, O, N, Usage, Settings> {
    return change(this, 'addOption', defineOption, ...declaration)
  }

  /** The same as `addOption`. */
  option<
    Self,
    A,
    O,
    N,
    const Usage extends string,
    const Settings extends WithCompletion<OptionSettings<ParsedOptions<O>>, N>,
  >(
    this: Self & Command<A, O, N>,
    ...declaration: Declaration<Usage, Settings, OptionSettings, N>
  ): AfterOption<Self, A, O, N, Usage, Settings> {
    return change(this, 'option', defineOption, ...declaration)
  }

  /** Adds a set of builders, such as `optionsOf` gives. */
  addOptions<Self, A, O, N, Set extends OptionSet>(
    this: Self & Command<A, O, N>,
    set: Set,
  ): Retyped<
    Self,
    HasPositionals<Set> extends true ? [...Extract<Known<A, []>, unknown[]>, ...unknown[]] : Known<A, []>,
    Settled<Without<Known<O, NoNames>, OverridingKeys<Set>> & AsParsed<OptionsOf<Set>>>,
    WithLocal<N, LocalKeys<Set>>
  > {
    return change(this, 'addOptions', defineOptions, set)
  }

  /** Says how many of these options and arguments, by key or long name, may be given together. */
  addConstraint(kind: ConstraintKind, names: readonly string[]): this {
    return change(this, 'addConstraint', addConstraint, kind, names)
  }

  /** Chooses this subcommand when the line names none. Without a name, there is no default. */
  setDefaultCommand(name?: string): this {
    return change(this, 'setDefaultCommand', setDefaultCommand, name)
  }

  /** Renames, describes or removes the help and version options and the help command, here and in subcommands. */
  setBuiltIns(builtIns: BuiltIns): this {
    return change(this, 'setBuiltIns', setBuiltIns, builtIns)
  }

  /** With `false`, no config file is read for this command, nor for a subcommand that does not set `true`. */
  setConfig(isRead: boolean): this {
    return change(this, 'setConfig', setConfig, isRead)
  }

  /** Adds free text before or after this command's help. Its line breaks are kept. */
  addHelpText(position: 'before' | 'after', text: string | (() => string)): this {
    return change(this, 'addHelpText', addHelpText, position, text)
  }

  /** Wraps the handlers of this command and all below it. Return what `next` gives, and later handlers' contexts are typed. */
  use<Self, A, O, N, Result>(
    this: Self & Command<A, O, N>,
    middleware: (
      input: SourcedParseResult<unknown[], Loosened<Known<O, Record<string, unknown>>, LocalsIn<N>>>,
      context: ContextIn<N>,
      next: Next,
    ) => Result,
  ): Retyped<Self, A, O, WithContext<N, AddedBy<Result>>> {
    return change(this, 'use', addMiddleware, middleware)
  }

  /** This command's own subcommand of that name or alias. */
  findCommand(nameOrAlias: string): Command | undefined {
    assertArgumentOf('findCommand', 'name', nameOrAlias, 'string')
    return modelOf(this).byName.get(nameOrAlias)?.facade as Command | undefined
  }

  /** This command's own option of that letter or name, with or without dashes. */
  findOption(letterOrName: string): OptionDescriptor | undefined {
    return withErrorPrefix('findOption', () => findOwnOption(modelOf(this), letterOrName))
  }

  /** The commands above this one, the nearest first. */
  getAncestors(): Command[] {
    return commandsUpwards(this).slice(1)
  }

  /** This command, then those above it. */
  getCommandAndAncestors(): Command[] {
    return commandsUpwards(this)
  }

  /** This command's options, then those that it inherits, the nearest first. */
  getOptionsInclAncestors(): OptionDescriptor[] {
    return optionsUpwards(modelOf(this))
  }

  /** Creates a subcommand and returns **it**, not this command. */
  addSubcommand<Self, O, N>(this: Self & Command<unknown, O, N>, name: string): Child<Self, O, N> {
    return withErrorPrefix('addSubcommand', () => defineSubcommand(modelOf(this), name)) as never
  }

  /** The same as `addSubcommand`. */
  subcommand<Self, O, N>(this: Self & Command<unknown, O, N>, name: string): Child<Self, O, N> {
    return withErrorPrefix('subcommand', () => defineSubcommand(modelOf(this), name)) as never
  }

  /** Makes each new subcommand. Override it to make them of your subclass. */
  createCommand(name: string): Command {
    return new Command(name)
  }

  /** Renames the command. */
  setName(name: string): this {
    return change(this, 'setName', setName, name)
  }

  /** Replaces the aliases. */
  setAliases(...aliases: (string | readonly string[])[]): this {
    return change(this, 'setAliases', setAliases, [], aliases)
  }

  /** Adds aliases. */
  addAliases(...aliases: (string | readonly string[])[]): this {
    return change(this, 'addAliases', (model) => setAliases(model, model.aliases, aliases))
  }

  /** Sets the version, which turns on `-v` and `--version`. */
  setVersion(version?: string): this {
    return change(this, 'setVersion', setAbout, 'version', version, 'string')
  }

  /** Sets the description, one line for each argument. */
  setDescription(...lines: string[]): this {
    return change(this, 'setDescription', setDescription, lines)
  }

  /** Sets the line for the parent's list of commands. */
  setSummary(summary?: string): this {
    return change(this, 'setSummary', setAbout, 'summary', summary, 'string')
  }

  /** Hides the command, which still runs. */
  setHidden(hidden = true): this {
    return change(this, 'setHidden', setAbout, 'hidden', hidden, 'boolean')
  }

  /** Sets the heading that the parent's help lists this command under. */
  setGroup(group?: string): this {
    return change(this, 'setGroup', setAbout, 'group', group, 'string')
  }

  /** Attaches data of your own. */
  setMetadata(metadata: unknown): this {
    return change(this, 'setMetadata', setAbout, 'metadata', metadata, 'unknown')
  }

  /** Adds a whole command line, program name included, to help and generated docs. */
  addExample(line: string, description?: string): this {
    return change(this, 'addExample', addExample, line, description)
  }

  /** Replaces the help settings and methods of this command. They win over those of a `Help` passed in. */
  setHelpConfiguration(configuration: Partial<IHelp> & ThisType<IHelp> = {}): this {
    return change(this, 'setHelpConfiguration', configureHelp, {}, configuration)
  }

  /** Adds to the help settings and methods of this command. */
  extendHelpConfiguration(configuration: Partial<IHelp> & ThisType<IHelp>): this {
    return change(this, 'extendHelpConfiguration', (model) =>
      configureHelp(model, model.helpConfiguration, configuration),
    )
  }

  /** Mounts an existing command, fluent or declarative, and returns this command. */
  addCommand(command: Command): this {
    return change(this, 'addCommand', adoptCommand, command)
  }

  /** Moves this command under another, or with `null` out of its tree. */
  setParent(parent: Command | null): this {
    return change(this, 'setParent', (model) =>
      mount(parent === null ? undefined : assertCommand('parent', parent), assertOpen(model)),
    )
  }

  /** Lets `type` settings, here and in subcommands, use the checker's names. Call it before adding them. */
  setChecker<Self, A, O, N, Before = NoNames>(
    this: Self & Command<A, O, Before>,
    checker: JSTypeChecker<N>,
  ): Retyped<Self, A, O, WithNames<Before, N>> {
    return change(this, 'setChecker', setChecker, checker)
  }

  /**
   * Defines the handler's result, which is then parsed and printed: by `format` or as a table, or as JSON. Call it
   * before `action`, so that the handler is typed.
   */
  setOutput<Self, A, O, N, const D extends Definition<N>>(
    this: Self & Command<A, O, N>,
    definition: WellFormed<D, N>,
    format?: Format<NoInfer<D>, N>,
  ): Retyped<Self, A, O, WithResult<N, Returned<D, N>>> {
    return change(this, 'setOutput', setOutput, definition, format)
  }

  /** Lets an agent call this command through `@x/lib/cli/mcp`, and says what a call does. */
  setTool(effect: ToolEffect): this {
    return change(this, 'setTool', setTool, effect)
  }

  /** Sets what `run` and `CLI` call when this command is chosen. */
  action<Self, A, O, N = NoNames>(
    this: Self & Command<A, O, N>,
    handler: (
      input: SourcedParseResult<Known<A, unknown[]>, Plain<Known<O, Record<string, unknown>>>>,
      context: ContextIn<N>,
    ) => ResultIn<N> | KeepingLiterals<N>,
  ): Self {
    return change(this, 'action', setAction, handler)
  }

  /**
   * Parses a command line, by default the process's. It never prints, exits or keeps state.
   * @throws UsageError with every problem; or with `code` `'help'` or `'version'` when the line asks for those.
   */
  parseArgv<A, O>(this: Command<A, O>, ...line: CommandLine): ResultOf<A, O> {
    return resultOrThrow(withErrorPrefix('parseArgv', () => parseNow(modelOf(this), ...line)))
  }

  /** The same as `parseArgv`. */
  parse<A, O>(this: Command<A, O>, ...line: CommandLine): ResultOf<A, O> {
    return resultOrThrow(withErrorPrefix('parse', () => parseNow(modelOf(this), ...line)))
  }

  /** As `parseArgv`, but help, the version and usage errors are returned rather than thrown. */
  tryParseArgv<A, O>(
    this: Command<A, O>,
    ...line: CommandLine
  ): ParseOutcome<ParsedArguments<A>, ParsedOptions<O>, ResultOf<A, O>> {
    const verdict = withErrorPrefix('tryParseArgv', () => parseNow(modelOf(this), ...line))
    if (verdict.type === 'ok')
      return Object.assign(toParseResult(verdict.command, verdict.values), { type: 'ok' }) as never
    if (verdict.type !== 'error') return verdict as never
    return { ...verdict, error: new UsageError(verdict.issues, verdict.command as Command) } as never
  }

  /** The help text. `help` is left as it was. */
  renderHelp(help?: IHelp): string {
    return renderHelp(this, help)
  }

  /** This command and all below it as JSON data, for `setState`. Functions and schemas are listed as `dropped`. */
  toJSON(): CommandState {
    return saveState(pathTo(modelOf(this)))
  }

  /** Replaces this command's definition, subcommands included, with a saved one. A bad state changes nothing. */
  setState(state: CommandState): this {
    return change(this, 'setState', (model) =>
      restoreState(assertOpen(model), state, { create: createChild, helpRules: helpRules() }),
    )
  }
}

// A command gives these, and they hold a command, so they share its file.

/** A parsed command line. */
export interface ParseResult<Arguments = unknown[], Options = Record<string, unknown>> {
  /** The command that was chosen. */
  command: Command
  /** One value for each argument, in order. Absent ones at the end are left out. */
  arguments: Arguments
  /** The options by key, inherited ones included. Absent ones are left out. */
  options: Options
  /** Set on every result that this package makes. */
  sourceOf?(key: string): ValueSource | undefined
}

/** A `ParseResult` that this package has made, rather than a test by hand. */
export interface SourcedParseResult<Arguments = unknown[], Options = Record<string, unknown>>
  extends ParseResult<Arguments, Options> {
  /** Where the value of an option or argument came from, by its key. It is not enumerable. */
  sourceOf(key: string): ValueSource | undefined
}

/** Wraps handlers. It gets the parsed line, and calls `next` at most once to run the rest. */
export type Middleware<Options = Record<string, unknown>> = (
  input: SourcedParseResult<unknown[], Options>,
  context: RunContext,
  next: Next,
) => unknown

/** What `tryParseArgv` makes of a command line. */
export type ParseOutcome<
  Arguments = unknown[],
  Options = Record<string, unknown>,
  Result = ParseResult<Arguments, Options>,
> =
  | ({ type: 'ok'; command: Command } & Result)
  | { type: 'help'; command: Command }
  | { type: 'version'; command: Command; version: string }
  | { type: 'error'; command: Command; error: UsageError; issues: UsageIssue[] }

/** A command line that cannot be run, or that asks for help or the version. */
export class UsageError extends Error {
  override name = 'UsageError'
  /** Every problem found, up to 100. Empty for `'help'` and `'version'`. */
  readonly issues: UsageIssue[]
  /** `'usage'` for a bad command line; otherwise what it asked for. */
  readonly code: 'usage' | 'help' | 'version'
  /** The command that the line had reached. */
  readonly command: Command | undefined

  /** Throw one from a handler, with a message, to have it treated as any other usage error. */
  constructor(problem: string | UsageIssue[], command?: Command, code: 'usage' | 'help' | 'version' = 'usage') {
    assertArgumentOf('new UsageError', 'problem', problem, ['string', arrayOf({ code: 'string', message: 'string' })])
    const issues: UsageIssue[] = typeof problem === 'string' ? [{ code: 'invalid_value', message: problem }] : problem
    super(code === 'usage' ? issues.map(({ message }) => message).join('\n') : `The command line asks for --${code}.`)
    this.issues = issues
    this.code = code
    this.command = command
    keepMessageInJson(this, 'command')
  }
}
