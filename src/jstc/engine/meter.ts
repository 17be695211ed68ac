import { SYMBOL_PREFIX } from '../../common/version.js'
import { DefinitionError } from '../base/errors.js'
import { SafeMap } from '../base/intrinsics.js'
import type { Protection } from '../base/protection.js'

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
export const INTERVAL = 1024

/**
 * Watches one fast check for wasted work. The fast tiers remember nothing, so shared objects could cost them
 * exponential time. They count steps in `stepsLeft` and call `sample` when it runs out; a tree never shows the same object
 * twice, so samples that mostly repeat mean that the careful walk, which remembers, will be quicker.
 */
export interface Meter {
  stepsLeft: number
  seen: SafeMap<unknown, true> | undefined
  samples: number
  /** The steps taken up to the last sample. */
  spent: number
  /** The unknown keys that a parser has dropped. Only closures in a mode that counts them add to it. */
  dropped: number
  /** The value that a nested plan has just finished with, and how many plans around here were given that again. */
  justNested: unknown
  retries: number
  /** The `Trace` of the intersection that a parser is in. */
  trace: unknown
}

/** Equal to nothing, not even to itself. */
export const NO_VALUE: unknown = Number.NaN

export const newMeter = (): Meter => ({
  stepsLeft: INTERVAL,
  seen: undefined,
  samples: 0,
  spent: 0,
  dropped: 0,
  justNested: NO_VALUE,
  retries: 0,
  trace: undefined,
})

export function sample(meter: Meter, value: unknown): void {
  meter.spent += INTERVAL - meter.stepsLeft
  meter.stepsLeft = INTERVAL
  meter.seen ??= new SafeMap()
  if (++meter.samples > 2 * meter.seen.set(value, true).size + 8) throw GIVE_UP
}
