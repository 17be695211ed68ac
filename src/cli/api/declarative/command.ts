import { readSwitch } from '../../../common/from-text.js'
import { quote } from '../../../common/quote.js'
import type { NoNames, WellFormed } from '../../../jstc/for-cli/internal.js'
import type { Definition } from '../../../jstc/index.js'
import { assertArgument, assertSettings, type Rules, refuse, withErrorPrefix } from '../../errors/misuse.js'
import type { HandlerContext, RunContext } from '../../host/context.js'
import { setBuiltIns } from '../../model/built-ins.js'
import {
  assertCommand,
  type BuiltIns,
  type CommandModel,
  type Constraint,
  fullNameOf,
  modelOf,
  pathTo,
  type ToolEffect,
} from '../../model/command.js'
import { addConstraints } from '../../model/constraints.js'
import { addChild, assertName, defaultCommandOf, rename, setDefaultCommand } from '../../model/tree.js'
import type { LocalKeys, OptionSet, OptionsOf, TypeOf } from '../builders/option-set.js'
import { addBuilders } from '../builders/spec.js'
import { Command, type Middleware } from '../fluent/command.js'
import { addHelpText } from '../fluent/describe.js'
import type { Loosened } from '../fluent/infer.js'
import { addMiddleware } from '../fluent/middleware.js'
import { type Format, type KeepingLiterals, type Returned, setOutput, setTool } from '../fluent/output.js'

// Taken from a method, so that its parameter may be typed as the program's globals, which a command cannot know.
type HelpFunction = { help(globals: Record<string, unknown>): unknown }['help']

type MiddlewareOf<Options extends OptionSet> = Middleware<Loosened<OptionsOf<Options>, LocalKeys<Options>>>

/**
 * The definition of a command. It needs a `handler`, `subcommands` or `load`. `Values` and `Context` are what its code
 * gets, to which `commandUnder` adds what is inherited.
 */
export interface CommandDefinition<
  Options extends OptionSet = NoNames,
  Transformed = TypeOf<Options>,
  Output = undefined,
  Values = TypeOf<Options>,
  Context = RunContext,
> {
  /** The word that chooses it. */
  name: string
  /** Other words that choose it. */
  aliases?: readonly string[]
  /** The text under its usage line. */
  desc?: string
  /** The line for its parent's list of commands. */
  shortDesc?: string
  /** Leaves it out of help, completion and generated docs. */
  hidden?: boolean
  /** The heading that its parent's help lists it under. */
  group?: string
  /** Its options and positionals, by key. */
  options?: Options
  /** Runs before the handler, which gets its result instead of the options. */
  transform?: (options: Values) => Transformed
  /** Runs when the command is chosen. */
  handler?: (
    options: NoInfer<Awaited<Transformed>>,
    context: Context,
  ) => NoInfer<[Output] extends [undefined] ? unknown : Returned<Output>> | KeepingLiterals<Output>
  /** Defines the handler's result, which is then parsed and printed: as text or a table, or as JSON. */
  output?: WellFormed<Output, NoNames>
  /** Gives the text of the parsed result, for people. */
  format?: NoInfer<Format<Output>>
  /** Lets an agent call it through `@x/lib/cli/mcp`, and says what a call does. */
  tool?: ToolEffect
  /** Replaces its help. A string that the function returns is printed. One with a parameter gets the program's globals. */
  help?: string | HelpFunction
  /** Commands below it, fluent or declarative. A command with these has no positionals. */
  subcommands?: readonly Command[]
  /** Data of your own, which `commandsInfo` passes on. */
  metadata?: unknown
  /** Loads the rest on demand: a `Command`, or a module that exports one. */
  load?: () => unknown
  /** Rules on which of its options and positionals are given together, each as `[kind, names]`. */
  constraints?: readonly Constraint[]
  /** The subcommand to choose when the line names none. */
  defaultCommand?: string
  /** Changes to the help and version options and the help command, here and below. */
  builtIns?: BuiltIns
  /** `false` reads no config file for it and those below it, so that it works when the file is absent or broken. */
  config?: boolean
  /** Free text around its help. */
  helpText?: { before?: string | (() => string); after?: string | (() => string) }
  /** Wraps its handler and those below it, the first outermost. */
  use?: MiddlewareOf<NoInfer<Options>> | readonly MiddlewareOf<NoInfer<Options>>[]
}

/** A command from `command()`, which remembers for `test` what its handler gets. */
export type DeclaredCommand<Options, Input> = Command<unknown[], Options> & { readonly '~input'?: Input }

const RULES: Rules = {
  name: 'string',
  aliases: 'string[]',
  desc: 'string',
  shortDesc: 'string',
  hidden: 'boolean',
  group: 'string',
  options: 'Record',
  transform: 'function',
  handler: 'function',
  output: 'unknown',
  format: 'function',
  tool: 'unknown',
  help: 'string|function',
  subcommands: 'array',
  metadata: 'unknown',
  load: 'function',
  constraints: 'array',
  defaultCommand: 'string',
  builtIns: 'Record',
  config: 'boolean',
  helpText: 'Record',
  use: 'function|function[]',
}

/**
 * Defines a command from option builders and a typed handler.
 *
 * @example
 * command({ name: 'greet', options: { who: positional().required() }, handler: ({ who }) => console.log(who) })
 */
export function command<
  Options extends OptionSet = NoNames,
  Transformed = TypeOf<Options>,
  const Output extends Definition | undefined = Definition | undefined,
>(
  definition: CommandDefinition<Options, Transformed, Output>,
): DeclaredCommand<OptionsOf<Options>, Awaited<Transformed>>
export function command(definition: CommandDefinition): Command {
  withErrorPrefix('command', () => {
    assertSettings('definition', definition, RULES)
    assertArgument('definition.name', definition.name, 'string')
    assertName(definition.name)
  })
  const created = new Command(definition.name)
  withErrorPrefix(
    () => `command ${quote(definition.name)}`,
    () => applyDefinition(modelOf(created), definition),
  )
  return created
}

/** Applies the optional settings, some of which refer to options and subcommands that have to be there first. */
function applySettings(model: CommandModel, definition: CommandDefinition): void {
  const { constraints, defaultCommand, builtIns, helpText, use } = definition
  if (constraints) addConstraints(model, constraints)
  if (defaultCommand !== undefined) setDefaultCommand(model, defaultCommand)
  // Unlike a fluent command, this one is complete, unless it is still to be loaded.
  if (!model.load) defaultCommandOf(model)
  if (builtIns) setBuiltIns(model, builtIns)
  if (helpText) {
    assertSettings('helpText', helpText, { before: 'string|function', after: 'string|function' })
    if (helpText.before !== undefined) addHelpText(model, 'before', helpText.before)
    if (helpText.after !== undefined) addHelpText(model, 'after', helpText.after)
  }
  if (use) for (const middleware of [use].flat()) addMiddleware(model, middleware)
}

function applyOutput(model: CommandModel, { output, format, tool, handler, load }: CommandDefinition): void {
  if (format && output === undefined) refuse('format needs an output.')
  if ((output !== undefined || tool) && !handler && !load) refuse('output and tool need a handler.')
  if (output !== undefined) withErrorPrefix('output', () => setOutput(model, output, format))
  if (tool !== undefined) withErrorPrefix('tool', () => setTool(model, tool))
}

function applyDefinition(model: CommandModel, definition: CommandDefinition): void {
  const { name, aliases = [], options, transform, handler, help, subcommands, load } = definition
  const ambiguous = [name, ...aliases].find((word) => readSwitch(word) !== undefined)
  if (ambiguous) refuse(`the name ${quote(ambiguous)} would be read as the value of a flag.`)
  if (load && (options || transform || handler || subcommands)) {
    refuse('with load, the options, transform, handler and subcommands belong in the loaded command.')
  }
  if (!handler && !subcommands && !load) refuse('it needs a handler, subcommands or load.')

  if (aliases.length > 0) rename(model, name, [...aliases])
  model.description = definition.desc ?? ''
  model.summary = definition.shortDesc
  model.hidden = definition.hidden ?? false
  model.group = definition.group
  model.metadata = definition.metadata
  model.config = definition.config
  model.behaviour = { takesFlatRecord: true, transform, handler, help }
  model.load = load
  applyOutput(model, definition)
  if (options) addBuilders('options', model, options)
  if (subcommands && model.arguments.length > 0) refuse('it cannot have both subcommands and positionals.')
  const children = Array.from(subcommands ?? [], (child, index) => assertCommand(`subcommands[${index}]`, child))
  for (const child of children) addChild(model, child)
  applySettings(model, definition)
  for (const child of children) child.parent ??= model
}

/** Returns `fn`, with its parameter typed from `options`: for a handler written apart from its command. */
export function handler<Options extends OptionSet, Result>(
  options: Options,
  fn: (options: TypeOf<Options>, context: RunContext) => Result,
): (options: TypeOf<Options>, context?: HandlerContext) => Result {
  withErrorPrefix('handler', () => {
    assertArgument('options', options, 'Record')
    assertArgument('fn', fn, 'function')
  })
  return fn as never
}

/** The command's name after those of its parents: `remote add`. */
export const getCommandNameWithParents = (command: Command): string =>
  fullNameOf(pathTo(withErrorPrefix('getCommandNameWithParents', () => assertCommand('command', command))))
