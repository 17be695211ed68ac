import { readBoolean, readNumber } from '../../../common/from-text.js'
import { readJsonText } from '../../../common/json-text.js'
import { copyOf, profileOf } from '../../../jstc/for-cli/internal.js'
import type { Environment } from '../../host/process.js'
import type { Path } from '../../model/command.js'
import { takesPairs } from '../../model/params/coherence.js'
import {
  accumulates,
  changesValues,
  hasConversion,
  isOption,
  type Option,
  type Param,
  tupleSizeOf,
} from '../../model/params/param.js'
import { typeInUse } from '../../model/params/param-type.js'
import type { PathContext } from '../../model/params/paths.js'
import type { Choice } from '../../model/params/settings.js'
import { standsForNegation, variablesOf } from '../../model/variables.js'
import { invalidValue } from '../issues.js'
import type { Given } from '../scan/scanner.js'
import { convert } from './convert.js'
import { type ConversionLog, refuseValue, type Slot, spellingInUse } from './slot.js'

// Gives one slot what the command line, a variable or a config file has for it.

/** What a config file gives one option or argument. Numbers are given as their text. */
export interface ConfigEntry {
  data: unknown
  /** The same data, in which each number prints as the file spells it. */
  written?: unknown
  /** For the leaf of a shape, the data as the file has it. If that passes, it is not converted. */
  verbatim?: unknown
  sourceName: string
  /** Where files are layered, the rank of this one. The winning one is 0. */
  layer?: number
  /** Set if an agent's call gives it, which counts as the command line does. */
  isOfCall?: boolean
  /** The folder of its file, which its paths are relative to. */
  folder?: string
}

/** The sources of values after the command line. */
export interface Sources extends PathContext {
  config?: ReadonlyMap<Param, ConfigEntry> | null | undefined
  /** The files that `config` was read from, for `defaultFrom`. */
  configFiles?: readonly string[] | undefined
  /** Gets the slots before they are filled, so that a secret in one can be masked whenever the run fails. */
  progress?: { slots: readonly Slot[] | undefined }
}

/** Gives a slot `true`, `false` or a count, checked by the settings of the spelling that this stands for. */
function takeFlagValue(slot: Slot, state: boolean | number, log: ConversionLog): void {
  slot.value = state
  if (slot.negations.length === 0 && !hasConversion(slot.param)) return
  const isCheckedFlag = (param: Param): boolean => (param as Option).takes === 'none' && hasConversion(param)
  const spelling = [spellingInUse(slot), slot.param].find(isCheckedFlag)
  if (spelling === slot.param) convert(slot, [state], log)
  else if (spelling) {
    const twin = { ...slot, param: spelling }
    convert(twin, [false], log)
    Object.assign(slot, { value: twin.value, hasFailed: twin.hasFailed })
  }
}

/** The items that a list's words give. Where only objects will do, one word may be a JSON array of several. */
function itemsIn(slot: Slot, words: readonly string[]): readonly unknown[] {
  const { param, checker } = slot
  const type = param.type && accumulates(param) && !changesValues(param) && typeInUse(param, checker)
  const domains = type && !takesPairs(param, type) ? profileOf(type).domains : undefined
  if (domains?.size !== 1 || !domains.has('object')) return words
  return words.flatMap((word) => {
    const json = readJsonText(word)
    return json && Array.isArray(json.data) ? keepSpelling(slot, json.data, json.written, 1) : word
  })
}

export function takeFromArgv(slot: Slot, given: Given, log: ConversionLog): void {
  const { preset, defaultValue, variadic } = slot.param
  if (given === false && accumulates(slot.param) && slot.negations.length === 0) {
    slot.isEmptied = true
    convert(slot, [], log)
  } else if (!Array.isArray(given)) takeFlagValue(slot, given, log)
  else if (given.length > 0) convert(slot, itemsIn(slot, given), log)
  else {
    const fallback = preset === undefined ? defaultValue : preset
    slot.value = fallback !== undefined ? copyOf(fallback) : variadic ? [] : true
  }
}

const SWITCH_WORDS = 'expected true, false, 1, 0, yes, no, on or off'

function takeFlagData(slot: Slot, data: unknown, log: ConversionLog): void {
  const { count } = slot.param
  const text = typeof data === 'object' ? '' : `${data}`
  const state = readBoolean(text)
  const times = readNumber(text, true) ?? Number(state)
  if (count && Number.isInteger(times) && times >= 0) takeFlagValue(slot, times, log)
  else if (!count && state !== undefined) takeFlagValue(slot, state, log)
  else refuseValue(log, slot, invalidValue(slot, data, count ? 'expected a count' : SWITCH_WORDS))
}

/** The words in a list, a tuple or a list of tuples. It is `undefined` if an inner list is not one tuple. */
function wordsIn(param: Param, data: unknown): unknown[] | undefined {
  const size = tupleSizeOf(param)
  if (!Array.isArray(data) || !(size || accumulates(param))) return [data]
  if (!size || !accumulates(param) || !data.some(Array.isArray)) return data
  return data.every((tuple) => Array.isArray(tuple) && tuple.length === size) ? data.flat() : undefined
}

/** Takes the data of a config file, or a text that has been split. */
function takeData(slot: Slot, data: unknown, log: ConversionLog): void {
  const { param } = slot
  const takes = isOption(param) ? param.takes : 'required'
  // An empty list does not give what is required.
  const isEmpty = param.required && !param.leaf && Array.isArray(data) && data.length === 0
  if (isEmpty && slot.source !== 'prompt') slot.source = undefined
  const refuseData = (reason: string): void => refuseValue(log, slot, invalidValue(slot, data, reason))
  const words = wordsIn(param, data)
  if (takes === 'none') takeFlagData(slot, data, log)
  else if (data === false && slot.negations.length > 0) takeFlagValue(slot, false, log)
  else if (data === true && takes === 'optional' && !param.type) takeFromArgv(slot, [], log)
  else if (!words) refuseData(`expected lists of ${tupleSizeOf(param)} values`)
  else if (hasConversion(param) || words.every((word) => typeof word === 'string')) {
    convert(
      slot,
      words.map((word) => (typeof word === 'boolean' ? `${word}` : word)),
      log,
    )
  } else if (accumulates(param) || tupleSizeOf(param)) refuseData('expected a list of texts')
  else refuseData(Array.isArray(data) ? 'expected one value, not a list' : 'expected text')
}

/** Whether a slot would take data without an issue. Only for a slot without a `parse` or `schema`, which would run twice. */
function wouldTake(slot: Slot, data: unknown): boolean {
  const log: ConversionLog = { issues: [], pending: [], rejections: [] }
  takeData({ ...slot }, data, log)
  return log.issues.length === 0
}

/**
 * Notes how the numbers in data are spelled, and turns those in its first `levels` of lists into that text: `[1.10]`
 * becomes `['1.10']`, so that a version loses no digit.
 */
function keepSpelling(slot: Slot, data: unknown, written: unknown, levels: number): unknown {
  if (typeof data !== 'object') return typeof data === 'number' ? `${written}` : data
  slot.written ??= new Map()
  slot.written.set(data, written)
  if (!Array.isArray(data) || levels === 0) return data
  return data.map((item, index) => keepSpelling(slot, item, (written as unknown[])[index], levels - 1))
}

/** How many levels of lists hold a value's words. */
const levelsOf = (param: Param): number => Number(accumulates(param)) + Number(!!tupleSizeOf(param))

/** Takes what a config file gives. The numbers in a list of tuples stay numbers if they pass so. */
function takeEntry(slot: Slot, { data, written }: ConfigEntry, log: ConversionLog): void {
  const { param } = slot
  const words = keepSpelling(slot, data, written, levelsOf(param))
  const staysAsItIs = levelsOf(param) > 1 && (param.schema || (!param.parse && wouldTake(slot, data)))
  takeData(slot, staysAsItIs ? data : words, log)
}

/** One text as several values, which commas separate. A tuple's words keep their places. */
function splitText(param: Param, text: string): string | string[] {
  if (levelsOf(param) === 0) return text
  const words = text.split(',').map((word) => word.trim())
  return tupleSizeOf(param) ? words : words.filter(Boolean)
}

/** Takes the text of a variable, or an answer. Several values may also be written as JSON. */
export function takeText(slot: Slot, text: string, log: ConversionLog): void {
  const { param, checker } = slot
  const words = splitText(param, text)
  const json = levelsOf(param) > 0 && !changesValues(param) ? readJsonText(text) : undefined
  const isJson =
    json?.data &&
    (Array.isArray(json.data)
      ? json.data.every((item) => typeof item === 'string') || !wouldTake(slot, words)
      : takesPairs(param, typeInUse(param, checker)))
  takeData(slot, isJson ? keepSpelling(slot, json.data, json.written, levelsOf(param)) : words, log)
}

/** Whether it is a flag such as `--no-color` or `--plain`, rather than `--color`. */
function turnsColorOff(param: Param): param is Option {
  return isOption(param) && param.takes === 'none' && (param.negate || !/^colou?r/.test(param.name))
}

/** What a variable of one of the slot's spellings gives, if anything. */
function readVariable(
  slot: Pick<Slot, 'param'>,
  spelling: Param,
  variable: string,
  env: Environment,
): ConfigEntry | undefined {
  const text = env[variable]
  if (typeof text !== 'string' || text === '') return undefined
  const entry = { data: text, sourceName: variable }
  // By its convention, this one variable counts whatever it holds.
  if (variable === 'NO_COLOR' && turnsColorOff(spelling)) return { ...entry, data: !spelling.negate }
  const state = isOption(spelling) && spelling.negate ? readBoolean(text) : undefined
  if (state === undefined) return entry
  const isNegation = standsForNegation(spelling as Option, variable)
  const turnsItOff = isNegation ? state : !state
  if (turnsItOff) return { ...entry, data: false }
  // Not turning it off gives no value, unless the variable holds the state of a flag.
  return !isNegation && (slot.param as Option).takes === 'none' ? entry : undefined
}

/** What the first source after the command line has for a slot. */
export function findInEnvOrConfig(
  path: Path,
  slot: Pick<Slot, 'param' | 'negations' | 'depth'>,
  { env, config }: Sources,
): (ConfigEntry & { spelling?: Param }) | undefined {
  // By index, since most slots have one spelling and no variable, and a list of the spellings would be made for nothing.
  for (let at = -1; at < slot.negations.length; at++) {
    const spelling = at < 0 ? slot.param : slot.negations[at]
    for (const variable of variablesOf(path, spelling, slot.depth)) {
      const entry = readVariable(slot, spelling, variable, env)
      if (entry) return { ...entry, spelling }
    }
  }
  return config?.get(slot.param)
}

/** Whether a config file's data for a shape's leaf needs no converting. */
function passesVerbatim({ param, checker }: Slot, data: unknown): boolean {
  const { choices } = param
  if (data === null) return true
  if (data === undefined || param.path || changesValues(param)) return false
  if (choices && ![data].flat().every((item) => choices.includes(item as Choice))) return false
  return typeInUse(param, checker)?.is(data) === true
}

/** Gives a slot its value from the first source that has one. */
export function fillSlot(path: Path, slot: Slot, given: Given | undefined, sources: Sources, log: ConversionLog): void {
  if (given !== undefined) {
    slot.source = 'argv'
    takeFromArgv(slot, given, log)
    return
  }
  const found = findInEnvOrConfig(path, slot, sources)
  if (!found) return
  const { data, sourceName, spelling, layer = 0 } = found
  slot.source = spelling ? 'env' : found.isOfCall ? 'argv' : 'config'
  slot.sourceName = sourceName
  slot.configLayer = layer
  slot.folder = found.folder
  const isNegation = spelling !== undefined && spelling !== slot.param
  if (isNegation) {
    slot.negatedBy = spelling as Option
    takeFlagData(slot, data, log)
  } else if (passesVerbatim(slot, found.verbatim)) slot.value = found.verbatim
  else if (!spelling) takeEntry(slot, found, log)
  else if (typeof data === 'string') takeText(slot, data, log)
  else takeData(slot, data, log)
}
