import { quote } from '../../common/quote.js'
import { arrayOf } from '../../jstc/index.js'
import { UsageError } from '../errors/cli-error.js'
import { demand, demandSettings, refuse } from '../errors/misuse.js'
import { ambient } from '../host/process.js'
import { type CommandModel, findDeclared, last, nameOf, type Path, pathTo, versionOf } from '../model/command.js'
import { addOption, draftOf } from '../model/tree.js'
import type { UsageIssue } from '../parse/issues.js'
import { conclude, resolve } from '../parse/resolve.js'
import { scan } from '../parse/scan.js'
import { checkValue, createOption } from '../values/descriptors.js'
import { readOptionUsage } from '../values/usage.js'
import { labelOf, OPTION_RULES, type Option, type OptionDescriptor, type OptionSettings } from '../values/value.js'
import type { Command } from './command.js'

/** A parsed command line. */
export interface ParseResult<Arguments = unknown[], Options = Record<string, unknown>> {
  /** The command that was chosen. */
  command: Command
  /** One value for each argument, in order. Absent ones at the end are left out. */
  arguments: Arguments
  /** The options by key, inherited ones included. Absent ones are left out. */
  options: Options
}

/** What `tryParseArgv` makes of a command line. */
export type ParseOutcome<Arguments = unknown[], Options = Record<string, unknown>> =
  | ({ type: 'ok' } & ParseResult<Arguments, Options>)
  | { type: 'help'; command: Command }
  | { type: 'version'; command: Command; version: string }
  | { type: 'error'; command: Command; error: UsageError; issues: UsageIssue[] }

/** An option for one parse: one of another command's `options`, or a usage string with settings. */
export type ExtraOption = OptionDescriptor | ({ flags: string; description?: string } & OptionSettings)

function readExtra(method: string, extra: ExtraOption): Option {
  if ('spellings' in extra) return extra
  const { flags, description = '', ...settings } = extra
  demandSettings(method, 'globalOptions[]', { description, ...settings }, { ...OPTION_RULES, description: 'string' })
  const option = createOption(method, readOptionUsage(method, flags), description, settings)
  checkValue(method, option)
  return option
}

function pathWith(method: string, model: CommandModel, extras: readonly ExtraOption[]): Path {
  demand(method, 'globalOptions', extras, arrayOf({ flags: 'string' }))
  const path = pathTo(model)
  const draft = draftOf(model)
  for (const option of extras.map((extra) => readExtra(method, extra))) {
    if (findDeclared(path, option.spellings[0])?.option !== option) addOption(method, draft, option)
  }
  return [...path.slice(0, -1), draft]
}

/** Parses without waiting for anything, and so refuses lazy commands and asynchronous schemas. */
export function parseNow(
  method: string,
  model: CommandModel,
  argv: readonly string[],
  extras?: readonly ExtraOption[],
): ParseOutcome {
  demand(method, 'argv', argv, 'string[]')
  const scanned = scan(extras === undefined ? pathTo(model) : pathWith(method, model, extras), argv)
  const { path, request, issues, lost } = scanned
  const command = last(path).facade as Command
  if (last(path).load) refuse(method, `${quote(nameOf(path))} is loaded lazily, which needs run() or CLI.`)
  if (!lost) {
    if (request === 'help') return { type: request, command }
    if (request) return { type: request, command, version: versionOf(path) as string }
    const resolution = resolve(scanned, { env: ambient().env ?? {} })
    const [waiting] = resolution.pending
    if (waiting)
      refuse(method, `the schema of ${labelOf(waiting.slot.value)} is asynchronous, which needs run() or CLI.`)
    const values = conclude(resolution)
    if (issues.length === 0) return { type: 'ok', command, arguments: values.arguments, options: values.options }
  }
  return { type: 'error', command, error: new UsageError(issues, command), issues }
}
