import { profileOf } from '../../jstc/for-cli/internal.js'
import type { Type } from '../../jstc/index.js'
import type { ProgramSettings } from '../api/program/settings.js'
import { refuse } from '../errors/misuse.js'
import type { Host } from '../host/host.js'
import { builtInDescription, builtInSpellings, helpCommandOf } from '../model/built-ins.js'
import { type CommandModel, checkerAt, type Path } from '../model/command.js'
import { loadCommand } from '../model/lazy.js'
import type { Param } from '../model/params/param.js'
import { typeInUse } from '../model/params/param-type.js'
import { findBinding } from '../model/scope.js'
import type { LineReader } from '../on-demand/complete/typed.js'
import { applyRelations } from '../parse/resolve/constraints.js'
import { resolve } from '../parse/resolve/resolve.js'
import { passingArgument } from '../parse/scan/scan.js'
import { readConfigFiles } from './config-files.js'
import { failureText, usageOf } from './output.js'
import { scanLoading } from './reading.js'
import type { Progress, Runtime } from './reporter.js'
import { perform } from './task.js'

// What the folders that are loaded on demand need of this file.

function typeAt(path: Path, param: Param): Type | undefined {
  const depth = path.findIndex((model) => [...model.options, ...model.arguments].includes(param))
  return typeInUse(param, checkerAt(path, depth))
}

/** For `--json` and tools. */
export const runtimeOf = (root: CommandModel, settings: ProgramSettings, host: Host, progress: Progress): Runtime => ({
  root,
  settings,
  host,
  progress,
  typeAt,
  usageOf: (path) => usageOf(path, host.stdout),
  failureText,
  loadCommand,
  readConfig: (scanned) => settings.config && readConfigFiles(scanned, settings.config, host),
  resolve,
  applyRelations,
  refuse,
})

/** For completion. */
export const lineReaderFor = (root: CommandModel): LineReader => ({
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
})
