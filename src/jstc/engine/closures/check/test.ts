import { isObject } from '../../../definition/builtins/brands.js'
import { BOOLEAN, NUMBER, STRING } from '../../../definition/builtins/keywords.js'
import type { Node } from '../../../definition/tree/node.js'
import type { Plan } from '../../../plan/link.js'
import type { FastRun } from '../../fast-run.js'
import { enter, giveUp, NO_VALUE } from '../../fast-run.js'

/** A fast check. `levelsLeft` is how many more levels of nesting may be entered. It throws when it cannot decide. */
export type Test = (value: unknown, levelsLeft: number, run: FastRun) => boolean

// The commonest parts are tested in place, which saves a call. A *shortcut* says which of them a node is.
export const NO_SHORTCUT = 0
const IS_STRING = 1
const IS_NUMBER = 2
const IS_BOOLEAN = 3

export function shortcutOf(node: Node): number {
  return node === STRING ? IS_STRING : node === NUMBER ? IS_NUMBER : node === BOOLEAN ? IS_BOOLEAN : NO_SHORTCUT
}

export function passes(shortcut: number, test: Test, value: unknown, levelsLeft: number, run: FastRun): boolean {
  if (shortcut === NO_SHORTCUT) return test(value, levelsLeft, run)
  if (shortcut === IS_STRING) return typeof value === 'string'
  return shortcut === IS_NUMBER ? typeof value === 'number' && value >= -Infinity : typeof value === 'boolean'
}

/** What another schema's work on an object counts as, so that the meter soon sees one that keeps coming back. */
export const FOREIGN_STEPS = 128

/** How many second passes over a value may lie around each other. Each one doubles the work. */
const MAX_RETRIES = 2

/** Runs the closure of a nested parser or `Type`. What is thrown there follows its level, so the careful walk decides. */
export function callNested<Result>(
  closure: (value: unknown, levelsLeft: number, run: FastRun) => Result,
  { maxDepth }: Plan,
  value: unknown,
  levelsLeft: number,
  run: FastRun,
): Result {
  const { retries } = run
  if (value === run.justNested) run.retries++
  if (run.retries > MAX_RETRIES || levelsLeft < 1) giveUp()
  if (isObject(value)) enter(value, FOREIGN_STEPS, levelsLeft, run)
  run.justNested = NO_VALUE
  try {
    // Each plan costs a level here, so that a name which leads to its own parser cannot get past the limit.
    return closure(value, levelsLeft <= maxDepth ? levelsLeft - 1 : maxDepth, run)
  } catch {
    return giveUp()
  } finally {
    run.retries = retries
    run.justNested = value
  }
}
