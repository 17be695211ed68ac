import { isObject } from '../builtins/brands.js'
import type { Plan } from '../definition/link.js'
import { enter } from './closure-parts.js'
import { giveUp, type Meter } from './meter.js'

/** What another schema's work on an object counts as, so that the meter soon sees one that keeps coming back. */
export const FOREIGN_STEPS = 128

/** How many nested plans one primitive may meet before the careful walk, which remembers, takes over. */
const MAX_MEETINGS = 64

/** Runs the closure of a nested parser or `Type`. What is thrown there follows its level, so the careful walk decides. */
export function callNested<Result>(
  run: (value: unknown, levelsLeft: number, meter: Meter) => Result,
  { maxDepth }: Plan,
  value: unknown,
  levelsLeft: number,
  meter: Meter,
): Result {
  const { meetings } = meter
  const isPrimitive = !isObject(value)
  if (meetings > MAX_MEETINGS || levelsLeft < 1) giveUp()
  if (!isPrimitive) enter(value, FOREIGN_STEPS, levelsLeft, meter)
  meter.meetings = isPrimitive ? meetings + 1 : 0
  try {
    // Each plan costs a level here, so that a name which leads to its own parser cannot get past the limit.
    return run(value, levelsLeft <= maxDepth ? levelsLeft - 1 : maxDepth, meter)
  } catch {
    return giveUp()
  } finally {
    if (!isPrimitive || meetings === 0) meter.meetings = meetings
  }
}
