import type { Masker } from '../../common/mask.js'
import { profileOf } from '../../jstc/for-cli/internal.js'
import type { Type } from '../../jstc/index.js'
import type { ProgramSettings } from '../api/program/settings.js'
import { refuse } from '../errors/misuse.js'
import type { Host } from '../host/host.js'
import type { Environment } from '../host/process.js'
import { START_FOLDER } from '../host/respawn.js'
import { builtInDescription, builtInSpellings, helpCommandOf } from '../model/built-ins.js'
import { type CommandModel, checkerAt, type Path } from '../model/command.js'
import { loadCommand } from '../model/lazy.js'
import type { Param } from '../model/params/param.js'
import { typeInUse } from '../model/params/param-type.js'
import { findBinding } from '../model/scope.js'
import type { LineReader } from '../on-demand/complete/line-reader.js'
import type { ConfigReading } from '../on-demand/config/index.js'
import type { FileCache } from '../on-demand/config/read.js'
import { applyRelations } from '../parse/resolve/constraints.js'
import { resolve } from '../parse/resolve/resolve.js'
import type { Resolution, Slot } from '../parse/resolve/slot.js'
import type { Sources } from '../parse/resolve/sources.js'
import { passingArgument, type Scan } from '../parse/scan/scan.js'
import { readConfigFiles } from './config-files.js'
import { failureText, usageOf } from './printing.js'
import { scanLoading } from './reading.js'
import type { Progress } from './reporter.js'
import { perform } from './task.js'

// What the runner hands to the folders that are loaded on demand, since they may import nothing from the entry.

/** One run, and the functions of the main file that may not be copied, since they are large or hold state. */
export interface Runtime {
  root: CommandModel
  settings: ProgramSettings
  host: Host
  /** The working folder before the program could change it, if that is known. */
  startFolder: string | undefined
  progress: Progress & { secrets(): string[] }
  /** The `Type` of an option or argument on a path. */
  typeAt(path: Path, param: Param): Type | undefined
  /** The usage line of help, without its title. */
  usageOf(path: Path): string
  /** What a person reads of an error. */
  failureText(error: unknown, env: Environment, mask: Masker): string
  loadCommand(path: Path): Promise<void>
  /** The config files that `readConfig` has read. */
  files: FileCache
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

function typeAt(path: Path, param: Param): Type | undefined {
  const depth = path.findIndex(({ params }) => params.includes(param))
  return typeInUse(param, checkerAt(path, depth))
}

/** Gathers what `--json` and tools need. */
export function runtimeOf(
  root: CommandModel,
  settings: ProgramSettings,
  host: Host,
  progress: Runtime['progress'],
): Runtime {
  const files: FileCache = new Map()
  return {
    files,
    root,
    settings,
    host,
    startFolder: START_FOLDER,
    progress,
    typeAt,
    usageOf: (path) => usageOf(path, host.stdout),
    failureText,
    loadCommand,
    readConfig: (scanned) => settings.config && readConfigFiles(scanned, settings.config, host, files),
    resolve,
    applyRelations,
    refuse,
  }
}

/** Gathers what completion needs. */
export function lineReaderFor(root: CommandModel): LineReader {
  return {
    scan: (words) => perform(scanLoading([root], words)),
    resolve,
    findBinding,
    passingArgument,
    builtInSpellings,
    builtInDescription,
    helpCommandOf,
    profileAt(path, param) {
      const type = typeAt(path, param)
      return type && profileOf(type)
    },
  }
}
