import { Table } from '../base/intrinsics.js'

/** Thrown by a fast tier to hand the value over to the careful walk. */
export const GIVE_UP = {}

/** Steps between two samples. */
export const INTERVAL = 1024

/**
 * Watches one fast check for wasted work. The fast tiers remember nothing, so shared objects could cost them
 * exponential time. They count steps in `fuel` and call `sample` when it runs out; a tree never shows the same object
 * twice, so samples that mostly repeat mean that the careful walk, which remembers, will be quicker.
 */
export interface Meter {
  fuel: number
  seen: Table<unknown, true> | undefined
  samples: number
  /** The steps taken up to the last sample. */
  spent: number
}

export const newMeter = (): Meter => ({ fuel: INTERVAL, seen: undefined, samples: 0, spent: 0 })

export function sample(meter: Meter, value: unknown): void {
  meter.spent += INTERVAL - meter.fuel
  meter.fuel = INTERVAL
  meter.seen ??= new Table()
  if (++meter.samples > 2 * meter.seen.set(value, true).size + 8) throw GIVE_UP
}
