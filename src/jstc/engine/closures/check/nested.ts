import { isObject } from '../../../definition/builtins/brands.js'
import type { Plan } from '../../../plan/link.js'
import { giveUp, type Meter, NO_VALUE } from '../../meter.js'
import { enter } from './test.js'

/** What another schema's work on an object counts as, so that the meter soon sees one that keeps coming back. */
export const FOREIGN_STEPS = 128

/** How many second passes over a value may lie around each other. Each one doubles the work. */
const MAX_RETRIES = 2

/** Runs the closure of a nested parser or `Type`. What is thrown there follows its level, so the careful walk decides. */
export function callNested<Result>(
  run: (value: unknown, levelsLeft: number, meter: Meter) => Result,
  { maxDepth }: Plan,
  value: unknown,
  levelsLeft: number,
  meter: Meter,
): Result {
  const { retries } = meter
  if (value === meter.justNested) meter.retries++
  if (meter.retries > MAX_RETRIES || levelsLeft < 1) giveUp()
  if (isObject(value)) enter(value, FOREIGN_STEPS, levelsLeft, meter)
  meter.justNested = NO_VALUE
  try {
    // Each plan costs a level here, so that a name which leads to its own parser cannot get past the limit.
    return run(value, levelsLeft <= maxDepth ? levelsLeft - 1 : maxDepth, meter)
  } catch {
    return giveUp()
  } finally {
    meter.retries = retries
    meter.justNested = value
  }
}
