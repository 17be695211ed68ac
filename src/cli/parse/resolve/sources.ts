import { readBoolean, readNumber } from '../../../common/from-text.js'
import { readJsonText } from '../../../common/json-text.js'
import { copyOf, profileOf } from '../../../jstc/for-cli/internal.js'
import type { Environment } from '../../host/process.js'
import type { Path } from '../../model/command.js'
import { takesPairs } from '../../model/params/coherence.js'
import type { Whereabouts } from '../../model/params/paths.js'
import type { Choice } from '../../model/params/settings.js'
import {
  changesValues,
  gathers,
  isConverted,
  isOption,
  type Option,
  tupleSizeOf,
  upperSnakeCase,
  type Value,
} from '../../model/params/value.js'
import { typeInUse } from '../../model/params/value-type.js'
import { variablesOf } from '../../model/variables.js'
import { invalidValue } from '../issues.js'
import type { Given } from '../scan/scanner.js'
import { convert } from './convert.js'
import { type Findings, refuseValue, type Slot, spellingInUse } from './slot.js'

// Gives one slot what the command line, a variable or a config file has for it.

/** What a config file gives one option or argument. Numbers are given as their text. */
export interface ConfigEntry {
  data: unknown
  /** The same data, in which each number prints as the file spells it. */
  written?: unknown
  /** For the leaf of a shape, the data as the file has it. If that passes, it is not converted. */
  verbatim?: unknown
  source: string
  /** Where files are layered, the rank of this one. The winning one is 0. */
  layer?: number
  /** Set if an agent's call gives it, which counts as the command line does. */
  isOfCall?: boolean
  /** The folder of its file, which its paths are relative to. */
  folder?: string
}

/** The sources of values after the command line. */
export interface Sources extends Whereabouts {
  config?: ReadonlyMap<Value, ConfigEntry> | null | undefined
  /** Gets the slots before they are filled, so that a secret in one can be masked whenever the run fails. */
  progress?: { slots: readonly Slot[] | undefined }
}

/** Gives a slot `true`, `false` or a count, checked by the settings of the spelling that this stands for. */
function takeFlagValue(slot: Slot, state: boolean | number, findings: Findings): void {
  slot.result = state
  if (slot.negations.length === 0 && !isConverted(slot.value)) return
  const isCheckedFlag = (value: Value): boolean => (value as Option).takes === 'none' && isConverted(value)
  const spelling = [spellingInUse(slot), slot.value].find(isCheckedFlag)
  if (spelling === slot.value) convert(slot, [state], findings)
  else if (spelling) {
    const twin = { ...slot, value: spelling }
    convert(twin, [false], findings)
    Object.assign(slot, { result: twin.result, hasFailed: twin.hasFailed })
  }
}

/** The items that a list's words give. Where only objects will do, one word may be a JSON array of several. */
function itemsIn(slot: Slot, words: readonly string[]): readonly unknown[] {
  const { value, checker } = slot
  const type = gathers(value) && !changesValues(value) && typeInUse(value, checker)
  const domains = type && !takesPairs(value, type) ? profileOf(type).domains : undefined
  if (domains?.size !== 1 || !domains.has('object')) return words
  return words.flatMap((word) => {
    const json = readJsonText(word)
    return json && Array.isArray(json.data) ? spell(slot, json.data, json.written, 1) : word
  })
}

export function takeFromArgv(slot: Slot, given: Given, findings: Findings): void {
  const { preset, defaultValue, variadic } = slot.value
  if (!Array.isArray(given)) takeFlagValue(slot, given, findings)
  else if (given.length > 0) convert(slot, itemsIn(slot, given), findings)
  else {
    const fallback = preset === undefined ? defaultValue : preset
    slot.result = fallback !== undefined ? copyOf(fallback) : variadic ? [] : true
  }
}

const SWITCH_WORDS = 'expected true, false, 1, 0, yes, no, on or off'

function takeFlagData(slot: Slot, data: unknown, findings: Findings): void {
  const { count } = slot.value
  const text = typeof data === 'object' ? '' : `${data}`
  const state = readBoolean(text)
  const times = readNumber(text) ?? Number(state)
  if (count && Number.isInteger(times) && times >= 0) takeFlagValue(slot, times, findings)
  else if (!count && state !== undefined) takeFlagValue(slot, state, findings)
  else refuseValue(findings, slot, invalidValue(slot, data, count ? 'expected a count' : SWITCH_WORDS))
}

/** The words in a list, a tuple or a list of tuples. It is `undefined` if an inner list is not one tuple. */
function wordsIn(value: Value, data: unknown): unknown[] | undefined {
  const size = tupleSizeOf(value)
  if (!Array.isArray(data) || !(size || gathers(value))) return [data]
  if (!size || !gathers(value) || !data.some(Array.isArray)) return data
  return data.every((tuple) => Array.isArray(tuple) && tuple.length === size) ? data.flat() : undefined
}

/** Takes the data of a config file, or a text that has been split. */
function takeData(slot: Slot, data: unknown, findings: Findings): void {
  const { value } = slot
  const takes = isOption(value) ? value.takes : 'required'
  // An empty list does not give what is required.
  const isEmpty = value.required && !value.leaf && Array.isArray(data) && data.length === 0
  if (isEmpty && slot.origin !== 'prompt') slot.origin = undefined
  const refuseData = (reason: string): void => refuseValue(findings, slot, invalidValue(slot, data, reason))
  const words = wordsIn(value, data)
  if (takes === 'none') takeFlagData(slot, data, findings)
  else if (data === false && slot.negations.length > 0) takeFlagValue(slot, false, findings)
  else if (data === true && takes === 'optional' && !value.type) takeFromArgv(slot, [], findings)
  else if (!words) refuseData(`expected lists of ${tupleSizeOf(value)} values`)
  else if (isConverted(value) || words.every((word) => typeof word === 'string')) {
    convert(
      slot,
      words.map((word) => (typeof word === 'boolean' ? `${word}` : word)),
      findings,
    )
  } else if (gathers(value) || tupleSizeOf(value)) refuseData('expected a list of texts')
  else refuseData(Array.isArray(data) ? 'expected one value, not a list' : 'expected text')
}

/** Whether a slot would take data without an issue. Only for a slot without a `parse` or `schema`, which would run twice. */
function wouldTake(slot: Slot, data: unknown): boolean {
  const findings: Findings = { issues: [], pending: [], rejections: [] }
  takeData({ ...slot }, data, findings)
  return findings.issues.length === 0
}

/** Notes how the numbers in data are spelled, and gives the data with those in its first `levels` of lists as that text. */
function spell(slot: Slot, data: unknown, written: unknown, levels: number): unknown {
  if (typeof data !== 'object') return typeof data === 'number' ? `${written}` : data
  slot.written ??= new Map()
  slot.written.set(data, written)
  if (!Array.isArray(data) || levels === 0) return data
  return data.map((item, index) => spell(slot, item, (written as unknown[])[index], levels - 1))
}

/** How many levels of lists hold a value's words. */
const levelsOf = (value: Value): number => Number(gathers(value)) + Number(!!tupleSizeOf(value))

/** Takes what a config file gives. The numbers in a list of tuples stay numbers if they pass so. */
function takeEntry(slot: Slot, { data, written }: ConfigEntry, findings: Findings): void {
  const { value } = slot
  const words = spell(slot, data, written, levelsOf(value))
  const staysAsItIs = levelsOf(value) > 1 && (value.schema || (!value.parse && wouldTake(slot, data)))
  takeData(slot, staysAsItIs ? data : words, findings)
}

/** One text as several values, which commas separate. A tuple's words keep their places. */
function splitText(value: Value, text: string): string | string[] {
  if (levelsOf(value) === 0) return text
  const words = text.split(',').map((word) => word.trim())
  return tupleSizeOf(value) ? words : words.filter(Boolean)
}

/** Takes the text of a variable, or an answer. Several values may also be written as JSON. */
export function takeText(slot: Slot, text: string, findings: Findings): void {
  const { value, checker } = slot
  const words = splitText(value, text)
  const json = levelsOf(value) > 0 && !changesValues(value) ? readJsonText(text) : undefined
  const isJson =
    json?.data &&
    (Array.isArray(json.data)
      ? json.data.every((item) => typeof item === 'string') || !wouldTake(slot, words)
      : takesPairs(value, typeInUse(value, checker)))
  takeData(slot, isJson ? spell(slot, json.data, json.written, levelsOf(value)) : words, findings)
}

/** Whether the variable of `--no-x` stands for that flag, as `NO_X` and `APP_DISABLE_X` do, rather than for `x`. */
function standsForNegation({ name }: Option, variable: string): boolean {
  const words = `_${upperSnakeCase(variable)}`
  return words.endsWith(`_NO_${upperSnakeCase(name)}`) || words.endsWith(`_DISABLE_${upperSnakeCase(name)}`)
}

/** What a variable of one of the slot's spellings gives, if anything. */
function readVariable(slot: Slot, spelling: Value, source: string, env: Environment): ConfigEntry | undefined {
  const text = env[source]
  if (typeof text !== 'string' || text === '') return undefined
  const entry = { data: text, source }
  const state = isOption(spelling) && spelling.negate ? readBoolean(text) : undefined
  if (state === undefined) return entry
  const isNegation = standsForNegation(spelling as Option, source)
  const turnsItOff = isNegation ? state : !state
  if (turnsItOff) return { ...entry, data: false }
  // Not turning it off gives no value, unless the variable holds the state of a flag.
  return !isNegation && (slot.value as Option).takes === 'none' ? entry : undefined
}

/** What the first source after the command line has for a slot. */
export function findOutside(
  path: Path,
  slot: Slot,
  { env, config }: Sources,
): (ConfigEntry & { spelling?: Value }) | undefined {
  // By index, since most slots have one spelling and no variable, and a list of the spellings would be made for nothing.
  for (let at = -1; at < slot.negations.length; at++) {
    const spelling = at < 0 ? slot.value : slot.negations[at]
    for (const variable of variablesOf(path, spelling, slot.depth)) {
      const entry = readVariable(slot, spelling, variable, env)
      if (entry) return { ...entry, spelling }
    }
  }
  return config?.get(slot.value)
}

/** Whether a config file's data for a shape's leaf needs no converting. */
function passesVerbatim({ value, checker }: Slot, data: unknown): boolean {
  const { choices } = value
  if (data === null) return true
  if (data === undefined || value.path || changesValues(value)) return false
  if (choices && ![data].flat().every((item) => choices.includes(item as Choice))) return false
  return typeInUse(value, checker)?.is(data) === true
}

/** Gives a slot its value from the first source that has one. */
export function fillSlot(path: Path, slot: Slot, given: Given | undefined, sources: Sources, findings: Findings): void {
  if (given !== undefined) {
    slot.origin = 'argv'
    takeFromArgv(slot, given, findings)
    return
  }
  const found = findOutside(path, slot, sources)
  if (!found) return
  const { data, source, spelling, layer = 0 } = found
  slot.origin = spelling ? 'env' : found.isOfCall ? 'argv' : 'config'
  slot.source = source
  slot.layer = layer
  slot.folder = found.folder
  const isNegation = spelling !== undefined && spelling !== slot.value
  if (isNegation) {
    slot.negatedBy = spelling as Option
    takeFlagData(slot, data, findings)
  } else if (passesVerbatim(slot, found.verbatim)) slot.result = found.verbatim
  else if (!spelling) takeEntry(slot, found, findings)
  else if (typeof data === 'string') takeText(slot, data, findings)
  else takeData(slot, data, findings)
}
