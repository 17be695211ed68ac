import type { JSTypeChecker } from '../../jstc/index.js'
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

export const modelOf = (command: unknown): CommandModel | undefined =>
  (command as { [MODEL]?: CommandModel } | undefined)?.[MODEL]

export const last = (path: Path): CommandModel => path[path.length - 1]

export function pathTo(model: CommandModel): CommandModel[] {
  const path = [model]
  for (let above = model.parent; above; above = above.parent) path.unshift(above)
  return path
}

export const nameOf = (path: Path): string => path.map(({ name }) => name).join(' ')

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

/** Whether an option of the command at `depth` is only a repeat of one above it, as when both use one option set. */
export const isRepeat = (path: Path, depth: number, option: Option): boolean =>
  !!option.declarative && path.some((above, index) => index < depth && above.byKey.get(option.key) === option)

/** What a declared spelling means on this path. */
export function findDeclared(path: Path, spelling: string): Binding | undefined {
  let implicit: Binding | undefined
  for (let depth = path.length - 1; depth >= 0; depth--) {
    const binding = path[depth].bySpelling.get(spelling)
    if (binding && !binding.implicit) return binding
    implicit ??= binding
  }
  return implicit
}

/** What a spelling means on this path, `--no-name` for any flag included. */
export function findOption(path: Path, spelling: string): Binding | undefined {
  const declared = findDeclared(path, spelling)
  if (declared || !spelling.startsWith('--no-')) return declared
  const name = spelling.slice(5)
  const positive = findDeclared(path, `--${name}`) ?? findDeclared(path, `-${name}`)
  return positive?.option.takes === 'none' && !positive.negates ? { ...positive, negates: true } : undefined
}

/** The spellings of a built-in option that no declared option has taken. */
export function builtInSpellings(path: Path, name: 'help' | 'version'): string[] {
  if (name === 'version' && versionOf(path) === undefined) return []
  return [`-${name[0]}`, `--${name}`].filter((spelling) => !findDeclared(path, spelling))
}

export const hasHelpCommand = (model: CommandModel): boolean => model.commands.length > 0 && !model.byName.has('help')
