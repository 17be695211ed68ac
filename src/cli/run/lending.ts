import { profileOf } from '../../jstc/for-cli/internal.js'
import type { Type } from '../../jstc/index.js'
import type { ProgramSettings } from '../api/program/settings.js'
import { refuse } from '../errors/misuse.js'
import type { Host } from '../host/host.js'
import { builtInDescription, builtInSpellings, helpCommandOf } from '../model/built-ins.js'
import { type CommandModel, checkerAt, type Path } from '../model/command.js'
import { loadCommand } from '../model/lazy.js'
import type { Value } from '../model/params/value.js'
import { typeInUse } from '../model/params/value-type.js'
import { findBinding } from '../model/scope.js'
import type { LineReader } from '../on-demand/complete/typed.js'
import type { Progress, Session } from '../on-demand/results/reporter.js'
import { applyRelations } from '../parse/resolve/constraints.js'
import { resolve } from '../parse/resolve/resolve.js'
import { passingArgument } from '../parse/scan/scan.js'
import { failureText, usageOf } from './output.js'
import { readConfigFiles } from './outside.js'
import { scanLoading } from './reading.js'
import { perform } from './task.js'

// What the folders that are loaded on demand need of this file.

function typeAt(path: Path, value: Value): Type | undefined {
  const depth = path.findIndex((model) => [...model.options, ...model.arguments].includes(value))
  return typeInUse(value, checkerAt(path, depth))
}

/** For `--json` and tools. */
export const sessionOf = (root: CommandModel, settings: ProgramSettings, host: Host, progress: Progress): Session => ({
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
  profileAt(path, value) {
    const type = typeAt(path, value)
    return type && profileOf(type)
  },
})
