import { checkerAt, chosenOf } from '../../model/command.js'
import { isOption, type Option, type Param } from '../../model/params/param.js'
import type { PathContext } from '../../model/params/paths.js'
import { isInScope } from '../../model/scope.js'
import { MAX_ISSUES, report, unexpectedHiddenWord, unexpectedWord } from '../issues.js'
import { commandNames } from '../scan/scan.js'
import type { Scan } from '../scan/scanner.js'
import { shownWord } from '../scan/secrets.js'
import type { Resolution, Slot } from './slot.js'
import { fillSlot, findInEnvOrConfig, type Sources } from './sources.js'

// Makes a slot for each option and argument of a scanned line, and fills it from the sources.

export type { ConfigEntry, Sources } from './sources.js'

const NONE: readonly Option[] = []

function createSlot({ path, negatedBy, typedAs }: Scan, param: Param, depth: number, pathContext: PathContext): Slot {
  const { negations } = path[depth]
  const hasNegations = negations.length > 0 && isOption(param) && !param.global
  return {
    param,
    sourceName: undefined,
    depth,
    checker: checkerAt(path, depth),
    source: undefined,
    configLayer: 0,
    negations: hasNegations ? negations.filter(({ key }) => key === param.key) : NONE,
    negatedBy: negatedBy?.get(param),
    spelling: typedAs?.get(param),
    pathContext,
    value: undefined,
    hasFailed: false,
  }
}

/** Whether only a word can satisfy an argument. */
function needsWord({ scan, slots }: Resolution, slot: Slot, sources: Sources): boolean {
  const { required, key, name } = slot.param
  const impliesIt = ({ source, param }: Slot): boolean =>
    source !== undefined && Object.keys(param.implies ?? {}).some((target) => target === key || target === name)
  return !!required && !findInEnvOrConfig(scan.path, slot, sources) && !slots.some(impliesIt)
}

/**
 * Sets a word aside for each argument that needs one, so that an earlier argument leaves it. With `[mode] <files...>`,
 * the list has one reserved, so a single word is a file and not the mode.
 */
function reserveWords(resolution: Resolution, slots: readonly Slot[], sources: Sources): boolean[] {
  const wordSlots = slots.filter(({ param }) => !param.passThrough)
  const final = wordSlots[wordSlots.length - 1]
  if (wordSlots.length < 2 || !(final.param.last || (final.param.variadic && final.param.required))) return []
  // Before a list, what is required keeps its place even if a variable could give it.
  const keepsPlace = (slot: Slot): boolean => !!slot.param.required && slot !== final && !final.param.last
  const reserved = wordSlots.map((slot) => keepsPlace(slot) || needsWord(resolution, slot, sources))
  if (final.param.last && resolution.scan.words.length > reserved.filter(Boolean).length)
    reserved[wordSlots.length - 1] = true
  return reserved
}

function reportExtraWords(resolution: Resolution, words: readonly string[]): void {
  const { path, namedDepth, optionsEnded, unquotable } = resolution.scan
  // An extra word may be the rest of a secret that was typed without quotes.
  const mayBeSecret = resolution.slots.some(({ param, source }) => param.secret && source === 'argv')
  const commands = optionsEnded ? undefined : commandNames(path.slice(0, namedDepth + 1))
  for (const word of words) {
    if (unquotable?.has(word)) continue
    report(resolution, mayBeSecret ? unexpectedHiddenWord() : unexpectedWord(shownWord(path, word), commands, false))
  }
}

/** How many of the words that are `left` an argument takes, when later ones have some reserved. */
function shareOf({ variadic }: Param, left: number, reservedForLater: number, isReserved: boolean): number {
  const spare = left - reservedForLater
  if (spare > 0) return variadic ? spare : 1
  // With too few words for all, those that have one reserved are served in order.
  return isReserved && left > 0 ? 1 : 0
}

/** Shares the words out among the arguments, and adds their slots. */
export function resolveArguments(resolution: Resolution, sources: Sources): void {
  const { scan } = resolution
  const { path, words, given, unquotable } = scan
  const slots = chosenOf(path).arguments.map((argument) => createSlot(scan, argument, path.length - 1, sources))
  const reserved = slots.length > 1 ? reserveWords(resolution, slots, sources) : []
  let reservedForLater = 0
  for (const isReserved of reserved) if (isReserved) reservedForLater++
  let used = 0
  for (let index = 0; index < slots.length; index++) {
    const { param } = slots[index]
    if (reserved[index]) reservedForLater--
    const left = param.passThrough ? 0 : words.length - used
    const taken = shareOf(param, left, reservedForLater, reserved[index])
    resolution.slots.push(slots[index])
    const own = taken > 0 ? words.slice(used, used + taken) : (given.get(param) as string[] | undefined)
    if (unquotable && own?.some((word) => unquotable.has(word))) {
      Object.assign(slots[index], { source: 'argv', hasFailed: true })
    } else fillSlot(path, slots[index], own, sources, resolution)
    used += taken
  }
  if (used < words.length) reportExtraWords(resolution, words.slice(used, used + MAX_ISSUES))
}

export function startResolution(scan: Scan): Resolution {
  return { scan, slots: [], issues: scan.issues, pending: [], rejections: [], willBePrompted: undefined }
}

/** Gives each option and argument its value from the first source that has one: argv, env, config. */
export function resolve(scan: Scan, sources: Sources): Resolution {
  const { path, given } = scan
  const resolution = startResolution(scan)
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
