import { quote } from '../../../common/quote.js'
import { arrayOf } from '../../../jstc/for-cli/internal.js'
import { assertArgument, assertSettings, refuse } from '../../errors/misuse.js'
import { defaultArguments, environmentOf } from '../../host/process.js'
import { type CommandModel, chosenOf, fullNameOf, type Path, pathTo, versionOf } from '../../model/command.js'
import { addOption } from '../../model/options.js'
import { assertCoherent } from '../../model/params/coherence.js'
import { createOption } from '../../model/params/descriptors.js'
import type { Option, OptionDescriptor } from '../../model/params/param.js'
import { OPTION_RULES, type OptionSettings } from '../../model/params/settings.js'
import { readOptionUsage } from '../../model/params/usage.js'
import { findDeclared } from '../../model/scope.js'
import { draftOf } from '../../model/tree.js'
import type { UsageIssue } from '../../parse/issues.js'
import type { Values } from '../../parse/resolve/complete-values.js'
import { resolveValuesNow } from '../../parse/resolve/sequence.js'
import { scan } from '../../parse/scan/scan.js'
import { maskedIssues } from '../../parse/secrets.js'

/** An option for one parse: one of another command's `options`, or a usage string with settings. */
export type ExtraOption = OptionDescriptor | ({ flags: string; description?: string } & OptionSettings)

function readExtra(extra: ExtraOption): Option {
  if ('spellings' in extra) return extra
  const { flags, description = '', ...settings } = extra
  assertSettings('globalOptions[]', { description, ...settings }, { ...OPTION_RULES, description: 'string' })
  const option = createOption(readOptionUsage(flags), description, settings)
  assertCoherent(option)
  return option
}

function pathWith(model: CommandModel, extras: readonly ExtraOption[]): Path {
  assertArgument('globalOptions', extras, arrayOf({ flags: 'string' }))
  const path = pathTo(model)
  const draft = draftOf(model)
  for (const option of extras.map((extra) => readExtra(extra))) {
    if (findDeclared(path, option.spellings[0])?.option !== option) addOption(draft, option)
  }
  return [...path.slice(0, -1), draft]
}

/** What a command line comes to. `command` is the public object of the command that it reached. */
export type Verdict = { command: object } & (
  | { type: 'ok'; values: Values }
  | { type: 'help' }
  | { type: 'version'; version: string }
  | { type: 'error'; issues: UsageIssue[] }
)

/** Parses without waiting for anything, and so refuses lazy commands and asynchronous schemas. */
export function parseNow(
  model: CommandModel,
  argv: readonly string[] = defaultArguments(),
  extras?: readonly ExtraOption[],
): Verdict {
  assertArgument('argv', argv, 'string[]')
  const scanned = scan(extras === undefined ? pathTo(model) : pathWith(model, extras), argv)
  const { path, request, issues, hasUnknownCommand } = scanned
  const { facade: command, load } = chosenOf(path)
  if (load) refuse(`${quote(fullNameOf(path))} is loaded lazily, which needs run() or CLI.`)
  const env = environmentOf()
  if (hasUnknownCommand) return { type: 'error', command, issues: maskedIssues(scanned, env) }
  if (request === 'help') return { type: request, command }
  if (request) return { type: request, command, version: versionOf(path) as string }
  const progress = { slots: undefined }
  const values = resolveValuesNow(scanned, { env, progress })
  if (issues.length > 0) return { type: 'error', command, issues: maskedIssues(scanned, env, progress.slots) }
  return { type: 'ok', command, values }
}
