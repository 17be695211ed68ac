import type { NoNames } from '../../jstc/internal.js'
import type { OptionSet, TypeOf } from '../builders/option-set.js'
import type { ConfigSettings } from '../config/settings.js'
import { assertArgument, assertSettings, type Rules } from '../errors/misuse.js'
import type { Command } from '../fluent/command.js'
import type { ProcessLike } from '../host/process.js'
import type { UsageIssue } from '../parse/issues.js'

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

/** The settings that `run` and `CLI` share. */
export interface ProgramSettings<Globals extends OptionSet = NoNames> {
  /** The program's name in help. Default: the root command's, or the script's. */
  name?: string
  /** The text under the program's usage line. */
  description?: string
  /** What `--version` prints. A string that the function returns is printed. */
  version?: string | (() => unknown)
  /** Replaces the program's own help. A string that the function returns is printed. */
  help?: string | (() => unknown)
  /** Sees each event first. Return `true` to say that it has been printed. The exit code stays. */
  theme?: (event: ThemeEvent) => unknown
  /** Options of every command. Their values go to `hook` and the handler's context. */
  globals?: Globals
  /** Runs before a command's transform and handler, and after they have succeeded. */
  hook?: (event: 'before' | 'after', command: Command, globals: TypeOf<Globals>) => unknown
  /** Leaves absent options out of what declarative handlers and `hook` get, rather than `undefined`. */
  omitKeysOfUndefinedOptions?: boolean
  /** Reads values from a config file, after the command line and the environment. */
  config?: ConfigSettings
  /** Adds `completion bash|zsh|fish`, which prints a script for that shell. */
  completion?: boolean
  /** The exit code of a usage error. Default: 2. */
  usageExitCode?: number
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
  theme: 'function',
  globals: 'Record',
  hook: 'function',
  omitKeysOfUndefinedOptions: 'boolean',
  config: 'Record',
  completion: 'boolean',
  usageExitCode: 'integer(0..255)',
}

export const RUN_RULES: Rules = { argSource: 'string[]', process: 'object' }

/** Throws unless these are valid program settings, or among the front end's `own`. */
export function assertProgramSettings(argument: string, settings: unknown, own: Rules): void {
  assertSettings(argument, settings, { ...PROGRAM_RULES, ...own })
  const { config } = settings as ProgramSettings
  if (config)
    assertSettings(`${argument}.config`, config, { option: 'string(1..)', files: 'string[]', load: 'function' })
}

/** The process to use. Of the read-only namespace of `node:process`, that is its default export. */
export function assertProcess(given: unknown): ProcessLike {
  assertArgument('process', given, 'object')
  const { default: inner } = given as { default?: ProcessLike }
  const process = inner?.argv ? inner : (given as ProcessLike)
  assertArgument('process.argv', process.argv, 'string[]')
  return process
}
