import { chosenOf, type Path } from '../model/command.js'
import { loadCommand } from '../model/lazy.js'
import { type Scan, scan } from '../parse/scan.js'
import { concludeValues, type Resolution, resolve, type Sources, type Values } from '../resolve/resolve.js'
import { isOption, setOwnKey } from '../values/value.js'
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

/** Parsed values, with the two flat records that declarative code gets. */
export interface Reading extends Values {
  /** Options and positionals by key. */
  flat: Record<string, unknown>
}

/** Completes a scan. Problems are added to its issues. Unless `omitAbsent`, flat records have a key for every value. */
export function* readValues(scanned: Scan, sources: Sources, omitAbsent = false): Task<Reading> {
  const resolution: Resolution = resolve(scanned, sources)
  for (const { done } of resolution.pending) yield done
  const values = concludeValues(resolution)
  const flat = {}
  const isFlat = chosenOf(scanned.path).behaviour.flat
  for (const { value, result } of resolution.slots) {
    if (result === undefined && (omitAbsent || (value.global && !value.declarative))) continue
    if (value.global) setOwnKey(values.globals, value.key, result)
    else if (isFlat || (isOption(value) && result !== undefined)) setOwnKey(flat, value.key, result)
  }
  return { ...values, flat }
}

/** Whether the line names a group of commands, none of them, and nothing that could run. */
export const stopsAtGroup = ({ path, words, issues }: Scan, canRun: boolean): boolean =>
  !canRun && words.length === 0 && issues.length === 0 && chosenOf(path).commands.length > 0
