import type { JSTypeChecker } from '../../jstc/index.js'
import { assertArgument, refuse } from '../errors/misuse.js'
import type { Argument, Option } from '../values/value.js'

/** A sample command line for help. */
export interface Example {
  line: string
  description?: string | undefined
}

/** What one spelling means. */
export interface Binding {
  option: Option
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
}

/** What runs when a command is chosen. */
export interface Behaviour {
  /** Whether `handler` takes one flat record of options and positionals, rather than a parse result. */
  flat?: boolean
  transform?: (options: never) => unknown
  handler?: (input: never, context: never) => unknown
  /** The runner answers this command itself. */
  builtIn?: boolean
  /** Replaces the command's help. */
  help?: string | (() => unknown)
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
  /** Own options by key. Of `--cache` and `--no-cache`, the first. */
  byKey: Map<string, Option>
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
  facade,
  parent: undefined,
  commands: [],
  arguments: [],
  options: [],
  byName: new Map(),
  bySpelling: new Map(),
  byKey: new Map(),
  checker: undefined,
  behaviour: {},
  load: undefined,
  closed: false,
})

/** The key of a command's model. It is registered, so that the ESM and CommonJS builds know each other's commands. */
export const MODEL: unique symbol = Symbol.for('@x/lib/cli')

/** The model of `command`, if it is a command. */
export const findModel = (command: unknown): CommandModel | undefined =>
  (command as { [MODEL]?: CommandModel } | undefined)?.[MODEL]

export const modelOf = (command: object): CommandModel => findModel(command) as CommandModel

/** The model of an argument that must be a command. */
export function assertCommand(argument: string, command: unknown): CommandModel {
  assertArgument(argument, command, 'object')
  return findModel(command) ?? refuse(`${argument}: expected a Command, got another object.`)
}

/** The command that a path leads to. */
export const chosenOf = (path: Path): CommandModel => path[path.length - 1]

export function pathTo(model: CommandModel): CommandModel[] {
  const path = [model]
  for (let above = model.parent; above; above = above.parent) path.unshift(above)
  return path
}

export const fullNameOf = (path: Path): string => path.map(({ name }) => name).join(' ')

/** The checker that applies at `depth`: the nearest one at or above it. */
export function checkerAt(path: Path, depth = path.length - 1): JSTypeChecker | undefined {
  return depth < 0 ? undefined : (path[depth].checker ?? checkerAt(path, depth - 1))
}

export const versionOf = (path: Path): string | undefined =>
  path.findLast(({ version }) => version !== undefined)?.version

/** The help settings of the whole path. Inner commands win. */
export const helpConfigurationOf = (path: Path): About['helpConfiguration'] =>
  Object.assign({}, ...path.map(({ helpConfiguration }) => helpConfiguration))

/** A command and all below it, each once. */
export function treeOf(model: CommandModel): Set<CommandModel> {
  const tree = new Set([model])
  for (const member of tree) for (const child of member.commands) tree.add(child)
  return tree
}
