import { isObject } from '../../../definition/builtins/brands.js'
import type { Plan } from '../../../plan/link.js'
import { enter, type FastRun, giveUp, NO_VALUE } from '../../fast-run.js'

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
