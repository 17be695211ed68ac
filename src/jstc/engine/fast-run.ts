import { SYMBOL_PREFIX } from '../../common/version.js'
import { DefinitionError } from '../base/errors.js'
import { SafeMap } from '../base/intrinsics.js'
import type { Protection } from '../base/protection.js'
import type { Trace } from './merge/trace.js'

// The fast tiers remember nothing and use the call stack, so they cannot decide every value. Where they repeat work, run
// out of depth or meet an exception, they give up, and the careful walk decides.

/** Thrown by a fast tier to hand the value over to the careful walk. */
export const GIVE_UP: symbol = Symbol.for(`${SYMBOL_PREFIX}giveUp`)

export function giveUp(): never {
  throw GIVE_UP
}

/** Call with what a fast tier threw. If this returns, the careful walk is to decide. */
export function rethrowUnlessRecoverable(error: unknown, { trusting }: Protection): void {
  const handedOver = error === GIVE_UP || error instanceof RangeError
  if (!handedOver && (trusting || error instanceof DefinitionError)) throw error
}

/** Steps between two samples. */
const INTERVAL = 1024

/**
 * Watches a fast tier for wasted work, since shared objects could cost it exponential time. The tier counts its steps in
 * `stepsLeft` and calls `sample` when that runs out. A tree never shows the same object twice, so samples that mostly
 * repeat mean that the careful walk, which remembers, will be quicker.
 */
export interface Meter {
  stepsLeft: number
  seen: SafeMap<unknown, true> | undefined
  samples: number
  /** The steps taken up to the last sample. */
  spent: number
}

/** Watches for nested plans that are given one value over and over. */
interface Retries {
  /** The value that a nested plan has just finished with. */
  justNested: unknown
  /** How many of the plans around here were given such a value again. */
  retries: number
}

/** What a parser's closures tell the union or the intersection around them. */
interface ParseNotes {
  /** The unknown keys that were dropped. Only closures in a mode that counts them add to it. */
  dropped: number
  trace: Trace | undefined
}

/** The state of one run of a fast tier over one value. It is one object, since a small check pays for each that it makes. */
export interface FastRun extends Meter, Retries, ParseNotes {}

/** Equal to nothing, not even to itself. */
export const NO_VALUE: unknown = Number.NaN

export function newFastRun(): FastRun {
  return {
    stepsLeft: INTERVAL,
    seen: undefined,
    samples: 0,
    spent: 0,
    justNested: NO_VALUE,
    retries: 0,
    dropped: 0,
    trace: undefined,
  }
}

export function stepsTaken({ spent, stepsLeft }: Meter): number {
  return spent + INTERVAL - stepsLeft
}

/** Notes the value at hand, and gives up if most of those noted so far were repeats. */
export function sample(meter: Meter, value: unknown): void {
  meter.spent = stepsTaken(meter)
  meter.stepsLeft = INTERVAL
  meter.seen ??= new SafeMap()
  const distinct = meter.seen.set(value, true).size
  if (++meter.samples > 2 * distinct + 8) throw GIVE_UP
}

/** Accounts for stepping into a value with this many parts. */
export function enter(value: unknown, parts: number, levelsLeft: number, meter: Meter): void {
  if (levelsLeft < 1) throw GIVE_UP
  meter.stepsLeft -= parts + 1
  if (meter.stepsLeft < 0) sample(meter, value)
}
