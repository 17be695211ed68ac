import { readBoolean, readNumber } from '../../common/from-text.js'
import type { Environment } from '../host/process.js'
import { checkerAt, chosenOf } from '../model/command.js'
import { repeatsAncestor } from '../model/spellings.js'
import { deprecation, invalidValue, MAX_ISSUES, missing, strayWord, unshownWord } from '../parse/issues.js'
import { commandNames, type Given, type Scan } from '../parse/scan.js'
import { copyOf } from '../values/copy.js'
import { isOption, type Option, readEnv, setOwnKey, type Value } from '../values/value.js'
import { convert, type Findings, report, type Slot } from './convert.js'
import { applyRelations } from './relations.js'

/** What a config file gives one option or argument. Numbers are given as their text. */
export interface ConfigEntry {
  data: unknown
  source: string
}

/** The sources of values after the command line. */
export interface Sources {
  env: Environment
  config?: ReadonlyMap<Value, ConfigEntry> | null | undefined
}

/** Values under way. Once `pending` has settled, `conclude` completes them. */
export interface Resolution extends Findings {
  scan: Scan
  /** The options in scope, outermost first, then the command's arguments. */
  slots: Slot[]
}

function fromFlag(slot: Slot, state: boolean | number, findings: Findings): void {
  const { type, schema, dropped, takes } = slot.value as Option
  if (takes === 'none' && (type || schema || dropped)) convert(slot, [state], findings)
  else slot.result = state
}

function fromArgv(slot: Slot, given: Given, findings: Findings): void {
  const { preset, defaultValue, variadic } = slot.value
  if (!Array.isArray(given)) fromFlag(slot, given, findings)
  else if (given.length > 0) convert(slot, given, findings)
  else {
    const fallback = preset === undefined ? defaultValue : preset
    slot.result = fallback === undefined ? !variadic || [] : copyOf(fallback)
  }
}

/** Takes the text of a variable, or the data of a config file. */
function fromOutside(slot: Slot, data: unknown, findings: Findings): void {
  const { value } = slot
  const takes = isOption(value) ? value.takes : 'required'
  const refuse = (reason: string): unknown => report(findings, invalidValue(slot, data, reason))
  if (takes === 'none') {
    const text = typeof data === 'object' ? '' : `${data}`
    const state = readBoolean(text)
    const times = readNumber(text) ?? Number(state)
    if (value.count && Number.isInteger(times) && times >= 0) fromFlag(slot, times, findings)
    else if (!value.count && state !== undefined) fromFlag(slot, state, findings)
    else refuse(value.count ? 'expected a count' : 'expected true, false, 1, 0, yes, no, on or off')
    return
  }
  const isTyped = value.type ?? value.schema ?? value.parse ?? value.choices
  const items = value.variadic && Array.isArray(data) ? data : [data]
  if (data === true && takes === 'optional' && !value.type) fromArgv(slot, [], findings)
  else if (!isTyped && items.some((item) => typeof item !== 'string')) {
    refuse(
      value.variadic
        ? 'expected a list of texts'
        : Array.isArray(data)
          ? 'expected one value, not a list'
          : 'expected text',
    )
  } else
    convert(
      slot,
      items.map((item) => (typeof item === 'boolean' ? `${item}` : item)),
      findings,
    )
}

function fill(slot: Slot, given: Given | undefined, { env, config }: Sources, findings: Findings): void {
  const { value } = slot
  if (given !== undefined) {
    slot.given = true
    fromArgv(slot, given, findings)
    return
  }
  const text = readEnv(value, env)
  const entry =
    text === undefined ? config?.get(value) : { data: value.variadic ? splitList(text) : text, source: value.env }
  if (!entry) return
  slot.source = entry.source
  slot.given = !(value.required && Array.isArray(entry.data) && entry.data.length === 0)
  fromOutside(slot, entry.data, findings)
}

const splitList = (text: string): string[] =>
  text
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean)

/** Gives each option and argument its value from the first source that has one: argv, env, config. */
export function resolve(scan: Scan, sources: Sources): Resolution {
  const { path, given, words } = scan
  const resolution: Resolution = { scan, slots: [], issues: scan.issues, pending: [] }
  const add = (value: Value, depth: number, found: Given | undefined): void => {
    const slot: Slot = { value, source: undefined, checker: checkerAt(path, depth), given: false, result: undefined }
    resolution.slots.push(slot)
    fill(slot, found, sources, resolution)
  }
  path.forEach(({ options, byKey }, depth) => {
    for (const option of options) {
      const isOpposite = option.negate && byKey.get(option.key) !== option
      if (!isOpposite && !repeatsAncestor(path, depth, option)) add(option, depth, given.get(option))
    }
  })
  const model = chosenOf(path)
  let used = 0
  for (const argument of model.arguments) {
    const texts = words.slice(used, argument.variadic ? undefined : used + 1)
    used += texts.length
    add(argument, path.length - 1, texts.length > 0 ? texts : undefined)
  }
  // A stray word may be the rest of a secret that was typed without quotes.
  const mayBeSecret =
    used < words.length && resolution.slots.some((slot) => slot.value.secret && slot.given && !slot.source)
  for (const word of words.slice(used, used + MAX_ISSUES)) {
    report(
      resolution,
      mayBeSecret ? unshownWord() : strayWord(word, scan.ended ? undefined : commandNames(model), false),
    )
  }
  return resolution
}

function defaultOf(value: Value): unknown {
  if (value.defaultValue !== undefined) return copyOf(value.defaultValue)
  if (!isOption(value)) return value.variadic ? [] : undefined
  return value.negate ? true : value.variadic && value.takes === 'optional' && !value.declarative ? [] : undefined
}

/** The values of a command line. Absent ones are left out. */
export interface Values {
  arguments: unknown[]
  options: Record<string, unknown>
  globals: Record<string, unknown>
  warnings: string[]
}

/** Applies relations and defaults, and adds to the issues what is required but absent. */
export function concludeValues(resolution: Resolution): Values {
  const { scan, slots } = resolution
  const values: Values = { arguments: [], options: {}, globals: {}, warnings: [] }
  let related = false
  for (const slot of slots) {
    if (slot.given && slot.value.deprecated) values.warnings.push(deprecation(slot))
    related ||= slot.value.conflicts !== undefined || slot.value.implies !== undefined
  }
  if (related) applyRelations(scan.path, slots, resolution)
  for (const slot of slots) {
    const { value } = slot
    if (!slot.given) {
      slot.result = defaultOf(value)
      if (value.required && !scan.faulty.includes(value as Option)) report(resolution, missing(value))
      else if (value.dropped?.includes('defaultValue')) {
        report(resolution, invalidValue(slot, undefined, 'its default was lost when the command was saved'))
      }
    }
    if (!isOption(value)) values.arguments.push(slot.result)
    else if (slot.result !== undefined)
      setOwnKey(value.global ? values.globals : values.options, value.key, slot.result)
  }
  while (values.arguments.length > 0 && values.arguments.at(-1) === undefined) values.arguments.pop()
  return values
}
