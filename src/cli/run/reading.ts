import { chosenOf, type Path } from '../model/command.js'
import { loadCommand } from '../model/lazy.js'
import { isOption, setOwnKey } from '../model/params/param.js'
import type { UsageIssue } from '../parse/issues.js'
import { isShadowed, type Values } from '../parse/resolve/complete-values.js'
import { resolveValues, type SequenceSettings } from '../parse/resolve/sequence.js'
import type { Resolution } from '../parse/resolve/slot.js'
import type { Sources } from '../parse/resolve/sources.js'
import { scan } from '../parse/scan/scan.js'
import type { Scan } from '../parse/scan/scanner.js'
import type { Task } from './task.js'

// Parsing where waiting is possible: for lazy commands and asynchronous schemas.

/** Scans a command line, loading each lazy command that it reaches. */
export function* scanLoading(path: Path, argv: readonly string[]): Task<Scan> {
  for (;;) {
    const scanned = scan(path, argv)
    if (!chosenOf(scanned.path).load) return scanned
    yield loadCommand(scanned.path)
  }
}

/** Parsed values, with the flat record that declarative code gets. */
export interface Reading extends Values {
  resolution: Resolution
  /** Options and positionals by key. */
  flat: Record<string, unknown>
  /** The usage issue for `error`, if an asynchronous `parse` rejected with it. */
  usageIssueOf(error: unknown): UsageIssue | undefined
}

/** Adds the positionals, and unless `omitAbsent` a key for each absent value, as declarative code expects. */
function flatten(resolution: Resolution, values: Values, omitAbsent = false): Record<string, unknown> {
  const isFlat = chosenOf(resolution.scan.path).behaviour.takesFlatRecord
  const flat = {}
  for (const slot of resolution.slots) {
    const { param, value } = slot
    if (param.leaf || isShadowed(resolution, slot)) continue
    if (value === undefined && (omitAbsent || (param.global && !param.declarative))) continue
    if (param.global) setOwnKey(values.globals, param.key, value)
    else if (isFlat || (isOption(param) && value !== undefined)) setOwnKey(flat, param.key, value)
  }
  for (const [key, value] of Object.entries(values.options)) if (!Object.hasOwn(flat, key)) setOwnKey(flat, key, value)
  return flat
}

/** Completes a scan. Problems are added to its issues. */
export function* readValues(
  scanned: Scan,
  sources: Sources,
  settings: SequenceSettings & { omitAbsent?: boolean | undefined },
): Task<Reading> {
  const { resolution, values } = yield* resolveValues(scanned, sources, settings)
  return {
    ...values,
    resolution,
    flat: flatten(resolution, values, settings.omitAbsent),
    usageIssueOf: (error) => resolution.rejections.find(({ reason }) => Object.is(reason, error))?.issue,
  }
}

/** Whether the line names a group of commands, none of them, and nothing that could run. */
export const stopsAtGroup = ({ path, words, issues, given }: Scan, canRun: boolean): boolean =>
  !canRun &&
  words.length === 0 &&
  issues.length === 0 &&
  !chosenOf(path).arguments.some((argument) => given.has(argument)) &&
  chosenOf(path).commands.length > 0
