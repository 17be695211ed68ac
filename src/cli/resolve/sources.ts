import { readBoolean, readNumber } from '../../common/from-text.js'
import type { Environment } from '../host/process.js'
import type { Path } from '../model/command.js'
import { variableOf } from '../model/variables.js'
import { invalidValue } from '../parse/issues.js'
import type { Given } from '../parse/scanner.js'
import { copyOf } from '../values/copy.js'
import type { Choice } from '../values/settings.js'
import {
  changesValues,
  gathers,
  isConverted,
  isOption,
  type Option,
  tupleSizeOf,
  upperSnakeCase,
  type Value,
} from '../values/value.js'
import { typeInUse } from '../values/value-type.js'
import { convert } from './convert.js'
import { type Findings, refuseValue, type Slot, spellingInUse } from './slot.js'

// Gives one slot what the command line, a variable or a config file has for it.

/** What a config file gives one option or argument. Numbers are given as their text. */
export interface ConfigEntry {
  data: unknown
  /** For the leaf of a shape, the data as the file has it. If that passes, it is not converted. */
  verbatim?: unknown
  source: string
  /** Where files are layered, the rank of this one. The winning one is 0. */
  layer?: number
}

/** The sources of values after the command line. */
export interface Sources {
  env: Environment
  config?: ReadonlyMap<Value, ConfigEntry> | null | undefined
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

export function takeFromArgv(slot: Slot, given: Given, findings: Findings): void {
  const { preset, defaultValue, variadic } = slot.value
  if (!Array.isArray(given)) takeFlagValue(slot, given, findings)
  else if (given.length > 0) convert(slot, given, findings)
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

/** One text as what it gives: several values are separated by commas. A tuple's words keep their places. */
function splitText(value: Value, text: string): string | string[] {
  if (!gathers(value) && !tupleSizeOf(value)) return text
  const words = text.split(',').map((word) => word.trim())
  return tupleSizeOf(value) ? words : words.filter(Boolean)
}

/** Takes the text of a variable, or an answer. */
export function takeText(slot: Slot, text: string, findings: Findings): void {
  takeData(slot, splitText(slot.value, text), findings)
}

/** Whether the variable of `--no-x` stands for that flag, as `NO_X` and `APP_DISABLE_X` do, rather than for `x`. */
function standsForNegation({ name }: Option, variable: string): boolean {
  const words = `_${upperSnakeCase(variable)}`
  return words.endsWith(`_NO_${upperSnakeCase(name)}`) || words.endsWith(`_DISABLE_${upperSnakeCase(name)}`)
}

/** What the variable of one of the slot's spellings gives, if anything. */
function readVariable(path: Path, slot: Slot, spelling: Value, env: Environment): ConfigEntry | undefined {
  const source = variableOf(path, spelling, slot.depth)
  const text = source === undefined ? undefined : env[source]
  if (typeof text !== 'string' || text === '') return undefined
  const entry = { data: splitText(slot.value, text), source: source as string }
  const state = isOption(spelling) && spelling.negate ? readBoolean(text) : undefined
  if (state === undefined) return entry
  const isNegation = standsForNegation(spelling as Option, entry.source)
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
  const fromOwn = readVariable(path, slot, slot.value, env)
  if (fromOwn) return { ...fromOwn, spelling: slot.value }
  for (const spelling of slot.negations) {
    const entry = readVariable(path, slot, spelling, env)
    if (entry) return { ...entry, spelling }
  }
  return config?.get(slot.value)
}

/** Whether a config file's data for a shape's leaf needs no converting. */
function passesVerbatim({ value, checker }: Slot, data: unknown): boolean {
  const { choices } = value
  if (data === null) return true
  if (data === undefined || changesValues(value)) return false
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
  const { required, leaf } = slot.value
  const isEmpty = required && !leaf && Array.isArray(data) && data.length === 0
  if (!isEmpty) slot.origin = spelling ? 'env' : 'config'
  slot.source = source
  slot.layer = layer
  const isNegation = spelling !== undefined && spelling !== slot.value
  if (isNegation) {
    slot.negatedBy = spelling as Option
    takeFlagData(slot, data, findings)
  } else if (passesVerbatim(slot, found.verbatim)) slot.result = found.verbatim
  else takeData(slot, data, findings)
}
