import { checkerAt, chosenOf } from '../../model/command.js'
import { isOption, type Option, type Value } from '../../model/params/value.js'
import { isInScope } from '../../model/scope.js'
import { MAX_ISSUES, report, strayWord, unshownWord } from '../issues.js'
import { commandNames } from '../scan/scan.js'
import type { Scan } from '../scan/scanner.js'
import { shownWord } from '../scan/secrets.js'
import type { Resolution, Slot } from './slot.js'
import { fillSlot, findOutside, type Sources } from './sources.js'

// Makes a slot for each option and argument of a scanned line, and fills it from the sources.

export type { ConfigEntry, Sources } from './sources.js'

const NONE: readonly Option[] = []

function createSlot({ path, negatedBy }: Scan, value: Value, depth: number, around: Sources): Slot {
  const { negations } = path[depth]
  const hasNegations = negations.length > 0 && isOption(value) && !value.global
  return {
    value,
    source: undefined,
    depth,
    checker: checkerAt(path, depth),
    origin: undefined,
    layer: 0,
    negations: hasNegations ? negations.filter(({ key }) => key === value.key) : NONE,
    negatedBy: negatedBy?.get(value),
    around,
    result: undefined,
    hasFailed: false,
  }
}

/** Whether only a word can satisfy an argument. */
function needsWord({ scan, slots }: Resolution, slot: Slot, sources: Sources): boolean {
  const { required, key, name } = slot.value
  const impliesIt = ({ origin, value }: Slot): boolean =>
    origin !== undefined && Object.keys(value.implies ?? {}).some((target) => target === key || target === name)
  return !!required && !findOutside(scan.path, slot, sources) && !slots.some(impliesIt)
}

/** For each argument, whether a word is set aside for it, so that an earlier one leaves it to a list or a last argument. */
function reserveWords(resolution: Resolution, slots: readonly Slot[], sources: Sources): boolean[] {
  const takers = slots.filter(({ value }) => !value.passThrough)
  const final = takers[takers.length - 1]
  if (takers.length < 2 || !(final.value.last || (final.value.variadic && final.value.required))) return []
  // Before a list, what is required keeps its place even if a variable could give it.
  const keepsPlace = (slot: Slot): boolean => !!slot.value.required && slot !== final && !final.value.last
  const reserved = takers.map((slot) => keepsPlace(slot) || needsWord(resolution, slot, sources))
  if (final.value.last && resolution.scan.words.length > reserved.filter(Boolean).length)
    reserved[takers.length - 1] = true
  return reserved
}

function reportStrays(resolution: Resolution, words: readonly string[]): void {
  const { path, namedDepth, ended } = resolution.scan
  // A stray word may be the rest of a secret that was typed without quotes.
  const mayBeSecret = resolution.slots.some(({ value, origin }) => value.secret && origin === 'argv')
  const commands = ended ? undefined : commandNames(path.slice(0, namedDepth + 1))
  for (const word of words)
    report(resolution, mayBeSecret ? unshownWord() : strayWord(shownWord(path, word), commands, false))
}

/** How many of the words that are `left` an argument takes, when later ones have some reserved. */
function shareOf({ variadic }: Value, left: number, reservedForLater: number, isReserved: boolean): number {
  const spare = left - reservedForLater
  if (spare > 0) return variadic ? spare : 1
  // With too few words for all, those that have one reserved are served in order.
  return isReserved && left > 0 ? 1 : 0
}

function resolveArguments(resolution: Resolution, sources: Sources): void {
  const { scan } = resolution
  const { path, words, given } = scan
  const slots = chosenOf(path).arguments.map((argument) => createSlot(scan, argument, path.length - 1, sources))
  const reserved = slots.length > 1 ? reserveWords(resolution, slots, sources) : []
  let reservedForLater = 0
  for (const isReserved of reserved) if (isReserved) reservedForLater++
  let used = 0
  for (let index = 0; index < slots.length; index++) {
    const { value } = slots[index]
    if (reserved[index]) reservedForLater--
    const left = value.passThrough ? 0 : words.length - used
    const taken = shareOf(value, left, reservedForLater, reserved[index])
    resolution.slots.push(slots[index])
    fillSlot(path, slots[index], taken > 0 ? words.slice(used, used + taken) : given.get(value), sources, resolution)
    used += taken
  }
  if (used < words.length) reportStrays(resolution, words.slice(used, used + MAX_ISSUES))
}

/** Gives each option and argument its value from the first source that has one: argv, env, config. */
export function resolve(scan: Scan, sources: Sources): Resolution {
  const { path, given, issues } = scan
  const resolution: Resolution = { scan, slots: [], issues, pending: [], rejections: [], isExcused: undefined }
  if (sources.progress) sources.progress.slots = resolution.slots
  for (let depth = 0; depth < path.length; depth++) {
    const { options, negations } = path[depth]
    for (const option of options) {
      if (option.builtIn || (option.negate && negations.includes(option)) || !isInScope(path, depth, option)) continue
      const slot = createSlot(scan, option, depth, sources)
      resolution.slots.push(slot)
      fillSlot(path, slot, given.get(option), sources, resolution)
    }
  }
  resolveArguments(resolution, sources)
  return resolution
}
