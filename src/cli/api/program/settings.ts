import type { NoNames } from '../../../jstc/for-cli/internal.js'
import { assertArgument, assertSettings, type Rules } from '../../errors/misuse.js'
import { helpRules } from '../../help/render.js'
import type { IHelp } from '../../help/types.js'
import { commandLineOf, type ProcessLike, realProcess } from '../../host/process.js'
import type { BuiltIns } from '../../model/command.js'
import type { ConfigSettings } from '../../on-demand/config/settings.js'
import type { Ask } from '../../on-demand/prompt/question.js'
import type { UsageIssue } from '../../parse/issues.js'
import type { OptionSet, TypeOf } from '../builders/option-set.js'
import type { Command, Middleware } from '../fluent/command.js'

/** Something that the runner is about to print. */
export type ThemeEvent = {
  /** The program's name. */
  name: string
  /** The program's description. */
  description: string
} & (
  | { type: 'globalHelp'; command: Command; commands: Command[] }
  | { type: 'commandHelp'; command: Command }
  | { type: 'version'; version: string | undefined }
  | { type: 'usageError'; command: Command; issues: UsageIssue[] }
  | { type: 'unknownError'; error: unknown }
)

/** Another name for `ThemeEvent`. */
export type BroCliEvent = ThemeEvent

/** The `type` of a `ThemeEvent`, by brocli's name. */
export type BroCliEventType = ThemeEvent['type']

/** A `theme` function, by brocli's name. `Globals` are the values of the program's `globals`. */
export type EventHandler<Globals = unknown> = (event: ThemeEvent, globals?: Globals) => boolean | Promise<boolean>

/** When a `hook` is called. */
export type EventType = 'before' | 'after'

/** What a callback gets of the globals. With none, a caller may leave it out, and the callback suits any program. */
// biome-ignore lint/suspicious/noConfusingVoidType: `void` is what makes the parameter optional
type GlobalsOf<Globals extends OptionSet> = [keyof Globals] extends [never] ? object | void : TypeOf<Globals>

/** Text, or a function that prints or returns it. One that declares a parameter gets the globals, if there are any. */
type Replacement<Globals extends OptionSet> = string | (() => unknown) | ((globals: GlobalsOf<Globals>) => unknown)

/** The settings that `run` and `CLI` share. */
export interface ProgramSettings<Globals extends OptionSet = NoNames> {
  /** The program's name in help. Default: the root command's, or the script's. */
  name?: string
  /** The text under the program's usage line. */
  description?: string
  /** What `--version` prints. A string that the function returns is printed. */
  version?: Replacement<Globals>
  /** Replaces the program's own help. A string that the function returns is printed. */
  help?: Replacement<Globals>
  /** Settings and methods of `Help` for the whole program, such as `{ layout: 'aligned' }`. A subcommand's own win. */
  helpConfiguration?: Partial<IHelp> & ThisType<IHelp>
  /** Puts each question to the user, in place of the plain prompts and only when those would be shown. */
  ask?: Ask
  /** Sees each event first. Return `true` to say that it has been printed. The exit code stays. */
  theme?: (event: ThemeEvent, globals: GlobalsOf<Globals>) => unknown
  /** Options of every command. Their values go to `hook` and the handler's context. */
  globals?: Globals
  /** Runs before a command's transform and handler, and after they have succeeded. */
  hook?: (event: EventType, command: Command, globals: TypeOf<Globals>) => unknown
  /** Wraps every handler, inside `hook` and outside the commands' own middleware. The first is outermost. */
  use?: Middleware | readonly Middleware[]
  /** Leaves absent options out of what declarative handlers and `hook` get, rather than `undefined`. */
  omitKeysOfUndefinedOptions?: boolean
  /** Reads values from a config file, after the command line and the environment. */
  config?: ConfigSettings
  /** Adds `completion bash|zsh|fish|powershell`, which prints a script for that shell. */
  completion?: boolean
  /** Adds `--json` to every command. With it, stdout holds one JSON document: the result, an error, or the help. */
  json?: boolean
  /** Adds `--show-settings`, which prints each value of the chosen command and where it came from. A usage string gives it another name. */
  showSettings?: boolean | string
  /** The subcommand to choose when the line names none. */
  defaultCommand?: string
  /** Changes to the help and version options and the help command. */
  builtIns?: BuiltIns
  /** Gives each option without an `env` a variable: this, the names of the subcommands down to its own, and its key. */
  envPrefix?: string
  /** The exit code of a usage error. Default: 2. */
  usageExitCode?: number
  /** Has no effect, since a run leaves the process to exit by itself. */
  noExit?: boolean
}

/** The settings of `run`. */
export interface RunSettings<Globals extends OptionSet = NoNames> extends ProgramSettings<Globals> {
  /** Stands for `process.argv`: its first two items are skipped. */
  argSource?: readonly string[]
  /** A stand-in for the process. Only `argv` is required. */
  process?: ProcessLike
}

const PROGRAM_RULES: Rules = {
  name: 'string',
  description: 'string',
  version: 'string|function',
  help: 'string|function',
  helpConfiguration: 'Record',
  ask: 'function',
  theme: 'function',
  globals: 'Record',
  hook: 'function',
  use: 'function|function[]',
  omitKeysOfUndefinedOptions: 'boolean',
  config: 'Record',
  completion: 'boolean',
  showSettings: 'boolean|string',
  json: 'boolean',
  usageExitCode: 'integer(0..255)',
  noExit: 'boolean',
  defaultCommand: 'string',
  builtIns: 'Record',
  envPrefix: 'string',
}

export const RUN_RULES: Rules = { argSource: 'string[]', process: 'object' }

const CONFIG_RULES: Rules = {
  option: 'string(1..)',
  files: 'string[]',
  findUp: 'boolean',
  packageKey: 'string(1..)',
  user: 'string(1..)',
  merge: 'boolean',
  load: 'function',
}

/** Throws unless these are valid program settings, or among the front end's `own`. */
export function assertProgramSettings(argument: string, settings: unknown, own: Rules): void {
  assertSettings(argument, settings, { ...PROGRAM_RULES, ...own })
  const { config, helpConfiguration } = settings as ProgramSettings
  if (helpConfiguration) assertSettings(`${argument}.helpConfiguration`, helpConfiguration, helpRules())
  if (config) assertSettings(`${argument}.config`, config, CONFIG_RULES)
}

/** The process to use. Of the read-only namespace of `node:process`, that is its default export. */
export function assertProcess(given: unknown): ProcessLike {
  assertArgument('process', given, 'object')
  const { default: inner } = given as { default?: ProcessLike }
  const process = inner?.argv ? inner : (given as ProcessLike)
  assertArgument('process.argv', process.argv, 'string[]')
  return process
}

/** The process that the settings of `run` give, and its command line, with the executable and the script first. */
export function processOf({ process: given, argSource }: RunSettings): {
  process: ProcessLike
  argv: readonly string[]
} {
  const process = given ? assertProcess(given) : realProcess()
  return { process, argv: argSource ?? commandLineOf(process) }
}
