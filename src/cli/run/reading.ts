import { type CommandModel, chosenOf, type Path } from '../model/command.js'
import { loadCommand } from '../model/lazy.js'
import { isOption, setOwnKey } from '../model/params/param.js'
import type { UsageIssue } from '../parse/issues.js'
import { isShadowed, type Values } from '../parse/resolve/complete-values.js'
import { resolveValues, type SequenceSettings } from '../parse/resolve/sequence.js'
import type { Resolution } from '../parse/resolve/slot.js'
import type { Sources } from '../parse/resolve/sources.js'
import { isRejected, scan } from '../parse/scan/scan.js'
import type { Scan } from '../parse/scan/scanner.js'
import type { Task } from './task.js'

// Parsing where waiting is possible: for lazy commands and asynchronous schemas.

/**
 * Loads the lazy commands below the end of `path` that some of `words` name, or that are a default, and so on down.
 * Returns whether any was loaded.
 */
function* loadNamed(path: Path, words: readonly string[]): Task<boolean> {
  const { byName, defaultCommand } = chosenOf(path)
  const seen = new Set<CommandModel>()
  let hasLoaded = false
  for (const [index, name] of [defaultCommand, ...words].entries()) {
    const child = byName.get(name as string)
    if (!child || seen.has(child)) continue
    seen.add(child)
    try {
      if (child.load) {
        yield loadCommand([...path, child])
        hasLoaded = true
      }
    } catch {
      // The line may not be for it at all, so its usage issue says more than this failure would.
      continue
    }
    // Each word names one command at most, so that a tree which loads itself again comes to an end.
    const others = words.filter((_, at) => at !== index - 1)
    if (yield* loadNamed([...path, child], others)) hasLoaded = true
  }
  return hasLoaded
}

/**
 * Scans a command line, loading each lazy command that it reaches. Before it gives up, it also loads those that are
 * named after an option: `--out test build` leads to `test` only until `build` has shown that `--out` takes a value.
 */
export function* scanLoading(path: Path, argv: readonly string[]): Task<Scan> {
  for (;;) {
    const scanned = scan(path, argv)
    if (chosenOf(scanned.path).load) {
      yield loadCommand(scanned.path)
      continue
    }
    if (!isRejected(scanned)) return scanned
    // An earlier `--` may be the value of an option with `allowDash`.
    const words = scanned.optionsEnded && argv.includes('--') ? argv.slice(0, argv.lastIndexOf('--')) : argv
    const firstOption = words.findIndex((word) => word[0] === '-')
    // What was named before any option is certain.
    const certain = scanned.path.slice(0, path.length + firstOption)
    if (firstOption < 0 || !(yield* loadNamed(certain, words.slice(firstOption)))) return scanned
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
