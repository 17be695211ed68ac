import type { Node } from '../../../definition/tree/node.js'
import type { Plan } from '../../../plan/link.js'
import type { FastRun } from '../../fast-run.js'
import type { Trace } from '../../merge/trace.js'
import type { Mode } from '../../mode.js'
import { FAILED } from '../../results.js'
import type { Test } from '../check/test.js'

/** A fast parse: the result, or `FAILED`. As a `Test`, it throws when it cannot decide. */
export type Convert = (value: unknown, levelsLeft: number, run: FastRun) => unknown

/** The closures of one plan in one mode, each made when it is first asked for. */
export interface Converters {
  plan: Plan
  mode: Mode
  /** For a value as it is. */
  of(node: Node): Convert
  /** For a value that is met at a new place, and so may need coercing. */
  ofPart(node: Node): Convert
  /** The check of a node. */
  testOf(node: Node): Test
  /** Whether a value that is there counts as absent. */
  isBlank(node: Node, value: unknown): boolean
  /** The closures for another mode, or for another plan. */
  in(mode: Mode, plan?: Plan): Converters
}

/** The notes that closures in a traced mode take. The intersection around them has put these on the run. */
export const traceOn = (run: FastRun): Trace => run.trace as Trace

/** Converts as a member of a union, or as one of several readings: a failure leaves no dropped key counted. */
export function attempt(convert: Convert, value: unknown, levelsLeft: number, run: FastRun): unknown {
  const { dropped } = run
  const result = convert(value, levelsLeft, run)
  if (result === FAILED) run.dropped = dropped
  return result
}
