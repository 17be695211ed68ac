import type { StandardSchema } from '../../common/standard-schema.js'
import { SYMBOL_PREFIX } from '../../common/version.js'
import type { JSTypeChecker, Type } from '../../jstc/index.js'
import { assertArgument, refuseObject } from '../errors/misuse.js'
import type { Argument, Option, Param } from './params/param.js'

/** A sample command line for help. */
export interface Example {
  line: string
  description?: string | undefined
}

/** What one spelling means. */
export interface Binding {
  /** The option whose value it gives. Of `--cache` and `--no-cache`, that is `--cache`. */
  option: Option
  /** The option that declares it. */
  declared: Option
  /** It sets the option to `false`. */
  negates: boolean
  /** It was not declared, and yields to any spelling that is. */
  implicit: boolean
}

/** What a command says about itself: all that is neither structure nor behaviour. */
export interface About {
  name: string
  aliases: readonly string[]
  version: string | undefined
  summary: string | undefined
  description: string
  hidden: boolean
  group: string | undefined
  metadata: unknown
  examples: readonly Example[]
  helpConfiguration: Readonly<Record<string, unknown>>
  helpTexts: readonly HelpText[]
}

/** Free text beside a command's help. */
export interface HelpText {
  position: 'before' | 'after'
  text: string | (() => string)
}

/** How many of a constraint's members may be given. */
export type ConstraintKind = 'exactlyOne' | 'atMostOne' | 'atLeastOne' | 'allOrNone'

/** A rule on which options and arguments are given together. `names` are keys or long names. */
export type Constraint = readonly [kind: ConstraintKind, names: readonly string[]]

/** A built-in option: its usage string, that and its description, or `false` for none. */
export type BuiltInOption = string | false | { flags?: string; description?: string }

/** Changes to what is built in. What is left out stays as inherited. */
export interface BuiltIns {
  /** Default: `'-h, --help'`. */
  help?: BuiltInOption
  /** Default: `'-v, --version'`, once a version is set. */
  version?: BuiltInOption
  /** The name of the command that prints help, or `false` for none. Default: `'help'`. */
  helpCommand?: string | false
}

/** What a command's handler gives. */
export interface Output {
  type: Type
  /** Set if the definition is a parser or another library's schema, which then parses the result itself. */
  schema: StandardSchema | undefined
  format: ((result: never) => unknown) | undefined
}

/** What a tool does to the world: nothing, only what adds to it, or also what overwrites or deletes. */
export type ToolEffect = 'read' | 'write' | 'destroy'

/** What runs when a command is chosen. */
export interface Behaviour {
  /** Whether `handler` takes one flat record of options and positionals, rather than a parse result. */
  takesFlatRecord?: boolean
  transform?: (options: never) => unknown
  handler?: (input: never, context: never) => unknown
  output?: Output | undefined
  /** Set if an agent may call it. */
  tool?: ToolEffect | undefined
  /** Gets the run as soon as the line is scanned. It may resolve to another command to run, with its values. */
  takeOver?: (runtime: never) => Promise<unknown>
  /** The runner answers this command itself. */
  builtIn?: boolean
  /** Set by `commandUnder`. Throws unless the commands on this path have the options and globals that its types promise. */
  assertInherited?: ((path: Path, knowsGlobals: boolean) => void) | undefined
  /** Replaces the command's help. */
  help?: string | ((globals: Record<string, unknown>) => unknown)
}

/** A command as data. Every front end builds one of these, and the parser, help and the runner read nothing else. */
export interface CommandModel extends About {
  /** The public object that stands for this command. */
  facade: object
  parent: CommandModel | undefined
  commands: CommandModel[]
  arguments: Argument[]
  options: Option[]
  /** Subcommands by name and alias. */
  byName: Map<string, CommandModel>
  /** Own options by spelling. */
  bySpelling: Map<string, Binding>
  /** Own options by key. Of `--cache` and `--no-cache`, that is `--cache`. */
  byKey: Map<string, Option>
  /** Own `--no-name` options that share their key with another option. */
  negations: readonly Option[]
  /** Own options and arguments together, in order of definition. */
  params: Param[]
  constraints: readonly Constraint[]
  /** The name of the subcommand to choose when none is named. */
  defaultCommand: string | undefined
  builtIns: BuiltIns | undefined
  /** Set on the root of a program whose options all get a variable. */
  envPrefix: string | undefined
  /** Whether config files are read for it and for those below it. Unset, it is as for the command above. */
  config: boolean | undefined
  /** On the root of a program that answers `completion` without having it as a subcommand: that command, for help. */
  completion?: CommandModel
  /** What wraps the handlers of this command and all below it, the outermost first. */
  middleware: readonly ((input: never, context: never, next: never) => unknown)[]
  checker: JSTypeChecker | undefined
  behaviour: Behaviour
  /** Set until a lazy command has been loaded. */
  load: (() => unknown) | undefined
  /** Set once a protected CLI has started. */
  closed: boolean
}

/** The commands from the root down to one. Readers follow this, not `parent`, so one command can serve many programs. */
export type Path = readonly CommandModel[]

export const createModel = (name: string, facade: object): CommandModel => ({
  name,
  aliases: [],
  version: undefined,
  summary: undefined,
  description: '',
  hidden: false,
  group: undefined,
  metadata: undefined,
  examples: [],
  helpConfiguration: {},
  helpTexts: [],
  facade,
  parent: undefined,
  commands: [],
  arguments: [],
  options: [],
  byName: new Map(),
  bySpelling: new Map(),
  byKey: new Map(),
  negations: [],
  params: [],
  constraints: [],
  defaultCommand: undefined,
  builtIns: undefined,
  envPrefix: undefined,
  config: undefined,
  middleware: [],
  checker: undefined,
  behaviour: {},
  load: undefined,
  closed: false,
})

/** The key of a command's model. It is registered, so that the ESM and CommonJS builds know each other's commands. */
export const MODEL: unique symbol = Symbol.for(`${SYMBOL_PREFIX}command`)

/** The model of `command`, if it is a command. */
export const findModel = (command: unknown): CommandModel | undefined =>
  (command as { [MODEL]?: CommandModel } | undefined)?.[MODEL]

export const modelOf = (command: object): CommandModel => findModel(command) as CommandModel

/** The model of an argument that must be a command. */
export function assertCommand(argument: string, command: unknown): CommandModel {
  assertArgument(argument, command, 'object')
  return findModel(command) ?? refuseObject(argument, command, 'command', 'expected a Command, got another object.')
}

/** The command that a path leads to. */
export const chosenOf = (path: Path): CommandModel => path[path.length - 1]

/** The params on a path that have a prompt or a computed default, in the order in which they get their values. */
export function paramsWith(path: Path, setting: 'prompt' | 'defaultFrom'): Param[] {
  const found: Param[] = []
  for (const { params } of path) for (const param of params) if (param[setting]) found.push(param)
  return found
}

export function pathTo(model: CommandModel): CommandModel[] {
  const path = [model]
  for (let above = model.parent; above; above = above.parent) path.unshift(above)
  return path
}

export const fullNameOf = (path: Path): string => path.map(({ name }) => name).join(' ')

/** The checker that applies at `depth`: the nearest one at or above it. */
export function checkerAt(path: Path, depth = path.length - 1): JSTypeChecker | undefined {
  for (let at = depth; at >= 0; at--) if (path[at].checker) return path[at].checker
  return undefined
}

export const versionOf = (path: Path): string | undefined =>
  path.findLast(({ version }) => version !== undefined)?.version

/** Whether config files are read for the last command of `path`. The nearest command that says so decides. */
export function readsConfig(path: Path): boolean {
  return path.findLast(({ config }) => config !== undefined)?.config ?? true
}

/** The help settings of the whole path. Inner commands win. */
export const helpConfigurationOf = (path: Path): About['helpConfiguration'] =>
  Object.assign({}, ...path.map(({ helpConfiguration }) => helpConfiguration))

/** A command and all below it, each once. */
export function treeOf(model: CommandModel): Set<CommandModel> {
  const tree = new Set([model])
  for (const member of tree) for (const child of member.commands) tree.add(child)
  return tree
}
