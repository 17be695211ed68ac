import { readingsOf, readNumber } from '../../../common/from-text.js'
import { readJsonText } from '../../../common/json-text.js'
import { abandon, isThenable, type StandardResult, VENDOR } from '../../../common/standard-schema.js'
import { convertData, isIsoInstant, passesKeyword, profileOf } from '../../../jstc/for-cli/internal.js'
import type { Type } from '../../../jstc/index.js'
import { takesPairs } from '../../model/params/coherence.js'
import { toAbsolute } from '../../model/params/paths.js'
import type { Choice } from '../../model/params/settings.js'
import { changesValues, gathers, isConverted, setOwnKey, tupleSizeOf } from '../../model/params/value.js'
import { typeInUse } from '../../model/params/value-type.js'
import {
  invalidChoice,
  invalidValue,
  MAX_ISSUES,
  messageOf,
  reasonFor,
  reasonOfSchema,
  rejected,
  type UsageIssue,
  wrongCount,
  wrongType,
} from '../issues.js'
import { type Findings, refuseValue, type Slot } from './slot.js'

// From what a source gave to a checked value, by the same steps for every source.

const FAILED = Symbol()

function fail(findings: Findings, slot: Slot, issue: UsageIssue): typeof FAILED {
  refuseValue(findings, slot, issue)
  return FAILED
}

function pickChoice(choices: readonly Choice[], raw: unknown): Choice | undefined {
  if (typeof raw !== 'string' || choices.includes(raw)) return choices.find((choice) => choice === raw)
  return choices.find((choice) => `${choice}` === raw || choice === readNumber(raw))
}

function applyParse(slot: Slot, raw: unknown, parse: (text: string) => unknown, findings: Findings): unknown {
  if (typeof raw !== 'string') return fail(findings, slot, invalidValue(slot, raw, 'expected text'))
  try {
    const parsed = parse(raw)
    // Nobody may ever await it. Other thenables are left alone, since calling `then` may start their work.
    if (passesKeyword(parsed, 'Promise')) {
      ;(parsed as Promise<unknown>).then(undefined, (reason) =>
        findings.rejections.push({ reason, issue: rejected(slot, raw, messageOf(reason)) }),
      )
    }
    return parsed
  } catch (error) {
    return fail(findings, slot, rejected(slot, raw, messageOf(error)))
  }
}

function applyPath(slot: Slot, raw: unknown, findings: Findings): unknown {
  // It is likelier a variable that was not set than a way to name the working folder.
  if (raw === '') return fail(findings, slot, invalidValue(slot, raw, 'the path is empty'))
  return toAbsolute(raw, slot.around, slot.origin === 'config' ? slot.folder : undefined)
}

/** One word after `choices`, `path` and `parse`. */
function prepare(slot: Slot, raw: unknown, findings: Findings): unknown {
  // No further issue would be shown, and wording one may cost a search through every choice.
  if (findings.issues.length >= MAX_ISSUES) {
    slot.hasFailed = true
    return FAILED
  }
  const { choices, path, parse } = slot.value
  const item = choices ? pickChoice(choices, raw) : raw
  if (choices && item === undefined) return fail(findings, slot, invalidChoice(slot, raw, choices))
  const word = path ? applyPath(slot, raw, findings) : raw
  if (parse && word !== FAILED) return applyParse(slot, word, parse, findings)
  return path ? word : item
}

/**
 * What a prepared word, or a file's data, could stand for, likeliest first. With `key`, it is only that part of what
 * `type` describes.
 */
function candidatesFor({ value, written }: Slot, item: unknown, type: Type, key?: string | number): unknown[] {
  if (value.parse) return [item]
  if (typeof item === 'object') return [convertData(type, item, written?.get(item) ?? item, key)]
  if (typeof item !== 'string') return [item]
  const profile = profileOf(type)
  const readings = readingsOf(item, (typeof key === 'string' && profile.record) || profile, isIsoInstant)
  const json = readJsonText(item)
  if (!json || (json.data === null && !value.leaf)) return readings
  const data = convertData(type, json.data, json.written, key)
  // JSON comes first only for a shape's leaf, and even there the word `null` is likelier text.
  return value.leaf && data !== null ? [data, ...readings] : [...readings, data]
}

function convertAlone(slot: Slot, raw: unknown, type: Type | undefined, findings: Findings): unknown {
  const item = prepare(slot, raw, findings)
  if (!type || item === FAILED) return item
  const candidates = candidatesFor(slot, item, type)
  for (const candidate of candidates) if (type.is(candidate)) return candidate
  return fail(findings, slot, wrongType(slot, raw, candidates[0], type))
}

/** A list's item at an index, or a record's value at a key. The type judges the parts together, afterwards. */
function convertPart(slot: Slot, raw: unknown, type: Type, key: string | number, findings: Findings): unknown {
  const { fitsAt, record } = profileOf(type)
  const candidates = candidatesFor(slot, prepare(slot, raw, findings), type, key)
  for (const candidate of candidates) {
    if (typeof key === 'string' ? record?.fitsAt(key, candidate) : fitsAt(key, candidate)) return candidate
  }
  return candidates[0]
}

function checkWhole(
  slot: Slot,
  whole: object,
  rawAt: (key: PropertyKey) => unknown,
  type: Type,
  findings: Findings,
): void {
  if (Object.values(whole).includes(FAILED)) return
  for (const issue of type.validate(whole).issues ?? []) {
    const raw = issue.path.length > 0 ? rawAt(issue.path[0]) : undefined
    refuseValue(findings, slot, invalidValue(slot, raw, reasonFor(slot, issue, raw === undefined ? 0 : 1, whole)))
  }
}

/** Replaces `holder[key]` with what the schema makes of it, now or once that has settled. */
function applySchema(slot: Slot, raw: unknown, holder: object, key: string | number, findings: Findings): void {
  const item = (holder as Record<string, unknown>)[key]
  if (item === FAILED) return
  const reject = (reason: string): void => refuseValue(findings, slot, rejected(slot, raw, reason))
  const accept = (outcome: StandardResult): void =>
    outcome.issues
      ? reject(outcome.issues.map(reasonOfSchema).join('; '))
      : setOwnKey(holder as Record<string, unknown>, `${key}`, outcome.value)
  try {
    const standard = slot.value.schema?.['~standard']
    const outcome = standard?.validate(item) as StandardResult | Promise<StandardResult>
    if (isThenable(outcome)) {
      // Our asynchronous rules report what is the user's mistake, so a rejection is the program's failure.
      const done = outcome.then(accept, standard?.vendor === VENDOR ? undefined : (error) => reject(messageOf(error)))
      abandon(done)
      findings.pending.push({ slot, done })
    } else accept(outcome)
  } catch (error) {
    reject(messageOf(error))
  }
}

/** A list or a tuple. Its type describes either the whole or each item. */
function convertItems(slot: Slot, raws: readonly unknown[], type: Type | undefined, findings: Findings): unknown[] {
  const profile = type && profileOf(type)
  const items = raws.map((raw, index) =>
    type && profile?.list ? convertPart(slot, raw, type, index, findings) : convertAlone(slot, raw, type, findings),
  )
  if (type && profile?.list) checkWhole(slot, items, (index) => raws[index as number], type, findings)
  if (slot.value.schema) for (const [index, raw] of raws.entries()) applySchema(slot, raw, items, index, findings)
  return items
}

/** The values of an object of pairs. One that passes as it is stays as it is, and any other is converted from its text. */
function convertEntries(
  slot: Slot,
  data: object,
  written: unknown,
  type: Type,
  findings: Findings,
): [string, unknown][] {
  const { choices, parse, path } = slot.value
  return Object.entries(data).map(([key, part]) => {
    const spelled = (written as Record<string, unknown>)[key]
    const isChoice = !choices || parse || choices.includes(part)
    if (isChoice && !path && profileOf(type).record?.fitsAt(key, part)) return [key, part]
    if (typeof part === 'object' || part === undefined) {
      return [key, convertData(type, path ? applyPath(slot, part, findings) : part, spelled, key)]
    }
    return [key, convertPart(slot, `${spelled}`, type, key, findings)]
  })
}

/** A record from `key=value` texts, and from objects, as a config file or JSON in a word gives them. */
function convertPairs(slot: Slot, raws: readonly unknown[], type: Type, findings: Findings): object {
  const record: Record<string, unknown> = {}
  const pairs = new Map<string, string>()
  for (const raw of raws) {
    const json = typeof raw === 'string' && !changesValues(slot.value) ? readJsonText(raw) : undefined
    const { data, written } = json ?? { data: raw, written: slot.written?.get(raw) ?? raw }
    const equals = typeof raw === 'string' ? raw.indexOf('=') : -1
    if (passesKeyword(data, 'Record')) {
      for (const [key, part] of convertEntries(slot, data as object, written, type, findings)) {
        setOwnKey(record, key, part)
        pairs.delete(key)
      }
    } else if (equals > 0) pairs.set((raw as string).slice(0, equals), raw as string)
    else refuseValue(findings, slot, invalidValue(slot, raw, 'expected key=value'))
  }
  for (const [key, pair] of pairs) {
    setOwnKey(record, key, convertPart(slot, pair.slice(key.length + 1), type, key, findings))
  }
  checkWhole(slot, record, (key) => pairs.get(key as string), type, findings)
  if (slot.value.schema) for (const key of Object.keys(record)) applySchema(slot, pairs.get(key), record, key, findings)
  return record
}

function convertTuples(
  slot: Slot,
  raws: readonly unknown[],
  size: number,
  type: Type | undefined,
  findings: Findings,
): unknown {
  const isList = gathers(slot.value)
  if (isList ? raws.length % size !== 0 : raws.length !== size) {
    return fail(findings, slot, wrongCount(slot, raws.length))
  }
  const tuples: unknown[] = []
  for (let at = 0; at < raws.length; at += size)
    tuples.push(convertItems(slot, raws.slice(at, at + size), type, findings))
  return isList ? tuples : tuples[0]
}

/** The settings whose loss in a saved state does not matter to a value that is given. */
const HARMLESS_LOSSES = ['complete', 'defaultValue', 'defaultFrom']

/** Converts and checks what a source gave, into the slot's result: texts or, from a config file, any data. */
export function convert(slot: Slot, raws: readonly unknown[], findings: Findings): void {
  const { value } = slot
  if (!isConverted(value) && !tupleSizeOf(value)) {
    slot.result = gathers(value) ? raws.slice() : raws[0]
    return
  }
  const lost = value.dropped?.find((setting) => !HARMLESS_LOSSES.includes(setting))
  if (lost) {
    refuseValue(
      findings,
      slot,
      invalidValue(slot, undefined, `its '${lost}' setting was lost when the command was saved`),
    )
    return
  }
  if (value.path) slot.isAbsolute = true
  const type = typeInUse(value, slot.checker)
  const size = tupleSizeOf(value)
  if (size) slot.result = convertTuples(slot, raws, size, type, findings)
  else if (takesPairs(value, type)) slot.result = convertPairs(slot, raws, type as Type, findings)
  else if (gathers(value)) slot.result = convertItems(slot, raws, type, findings)
  else {
    slot.result = convertAlone(slot, raws[0], type, findings)
    if (value.schema) applySchema(slot, raws[0], slot, 'result', findings)
  }
}
