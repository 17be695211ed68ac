import type { Type } from '../../jstc/index.js'
import type { ProgramSettings } from '../api/program/settings.js'
import type { Host } from '../host/host.js'
import type { Environment } from '../host/process.js'
import type { CommandModel, Path } from '../model/command.js'
import type { Param } from '../model/params/param.js'
import type { ConfigReading } from '../on-demand/config/index.js'
import type { UsageIssue } from '../parse/issues.js'
import type { Resolution, Slot } from '../parse/resolve/slot.js'
import type { Sources } from '../parse/resolve/sources.js'
import type { Scan } from '../parse/scan/scan.js'

// What the runner and the code for scripts and agents, which is loaded on demand, know of each other.

/** Something that the runner has to say. */
export type Report =
  | { type: 'globalHelp' | 'commandHelp' }
  | { type: 'version'; version: string | undefined }
  | { type: 'usageError'; issues: UsageIssue[] }
  | { type: 'unknownError'; error: unknown }

/** Answers a script or an agent, in place of all that the runner would print for a person. */
export interface Reporter {
  show(report: Report): void
  /** The values have been read, and the program's own code is next. It may return a promise, or throw. */
  begin?(options: Readonly<Record<string, unknown>>): unknown
  /** Takes the parsed result. What it throws is the run's failure. */
  result(value: unknown): void
  /** The run has come to `code`, and is about to let go of the process. It may return a promise. */
  end(code: number): unknown
}

/** How far a run has got. */
export interface Progress {
  /** The command line, as far as it has been read. */
  scanned?: Scan | undefined
  /** What the config files give. */
  config?: ConfigReading | undefined
  /** The values in scope, once they are being read. */
  slots?: readonly Slot[] | undefined
  reporter?: Reporter | undefined
}

/** One run, and the functions of the main file that may not be copied, since they are large or hold state. */
export interface Runtime {
  root: CommandModel
  settings: ProgramSettings
  host: Host
  progress: Progress
  /** The `Type` of a value on a path. */
  typeAt(path: Path, param: Param): Type | undefined
  /** The usage line of help, without its title. */
  usageOf(path: Path): string
  /** What a person reads of an error. */
  failureText(error: unknown, env: Environment): string
  loadCommand(path: Path): Promise<void>
  readConfig(scanned: Scan): Promise<ConfigReading> | undefined
  resolve(scanned: Scan, sources: Sources): Resolution
  applyRelations(resolution: Resolution): ((slot: Slot) => boolean) | undefined
  /** Throws a `DefinitionError`. */
  refuse(problem: string): never
}

/** A command to run in place of the one on the line, with its values. */
export interface Call {
  scanned: Scan
  config: ConfigReading
}
