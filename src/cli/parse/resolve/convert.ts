import { readingsOf, readNumber } from '../../../common/from-text.js'
import { readJsonText } from '../../../common/json-text.js'
import { abandon, isThenable, type StandardResult, VENDOR } from '../../../common/standard-schema.js'
import {
  convertFailingScalars,
  isIsoInstant,
  type Profile,
  passesKeyword,
  profileOf,
} from '../../../jstc/for-cli/internal.js'
import type { Type } from '../../../jstc/index.js'
import { takesPairs } from '../../model/params/coherence.js'
import { accumulates, changesValues, hasConversion, setOwnKey, tupleSizeOf } from '../../model/params/param.js'
import { typeInUse } from '../../model/params/param-type.js'
import { toAbsolute } from '../../model/params/paths.js'
import type { Choice } from '../../model/params/settings.js'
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
import { type ConversionLog, refuseValue, type Slot } from './slot.js'

// From what a source gave to a checked value, by the same steps for every source. Each word meets `choices`, `path`
// and `parse`. Its `type` then picks the first reading that passes, so that `'8'` is 8 for `integer` and stays text for
// `string`. A `schema` comes last. A list, a tuple or a record does that for each part, and is then checked as a whole.

const FAILED = Symbol()

function fail(log: ConversionLog, slot: Slot, issue: UsageIssue): typeof FAILED {
  refuseValue(log, slot, issue)
  return FAILED
}

function pickChoice(choices: readonly Choice[], raw: unknown): Choice | undefined {
  if (typeof raw !== 'string' || choices.includes(raw)) return choices.find((choice) => choice === raw)
  return choices.find((choice) => `${choice}` === raw || choice === readNumber(raw, true))
}

function applyParse(slot: Slot, raw: unknown, parse: (text: string) => unknown, log: ConversionLog): unknown {
  if (typeof raw !== 'string') return fail(log, slot, invalidValue(slot, raw, 'expected text'))
  try {
    const parsed = parse(raw)
    // Nobody may ever await it. Other thenables are left alone, since calling `then` may start their work.
    if (passesKeyword(parsed, 'Promise')) {
      ;(parsed as Promise<unknown>).then(undefined, (reason) =>
        log.rejections.push({ reason, issue: rejected(slot, raw, messageOf(reason)) }),
      )
    }
    return parsed
  } catch (error) {
    return fail(log, slot, rejected(slot, raw, messageOf(error)))
  }
}

function applyPath(slot: Slot, raw: unknown, log: ConversionLog): unknown {
  // It is likelier a variable that was not set than a way to name the working folder.
  if (raw === '') return fail(log, slot, invalidValue(slot, raw, 'the path is empty'))
  return toAbsolute(raw, slot.pathContext, slot.source === 'config' ? slot.folder : undefined)
}

/** One word after `choices`, `path` and `parse`. */
function prepare(slot: Slot, raw: unknown, log: ConversionLog): unknown {
  // No further issue would be shown, and wording one may cost a search through every choice.
  if (log.issues.length >= MAX_ISSUES) {
    slot.hasFailed = true
    return FAILED
  }
  const { choices, path, parse } = slot.param
  const item = choices ? pickChoice(choices, raw) : raw
  if (choices && item === undefined) return fail(log, slot, invalidChoice(slot, raw, choices))
  const word = path ? applyPath(slot, raw, log) : raw
  if (parse && word !== FAILED) return applyParse(slot, word, parse, log)
  return path ? word : item
}

/**
 * What a prepared word, or a file's data, could stand for, likeliest first. With `key`, it is only that part of what
 * `type` describes.
 */
function candidatesFor({ param, written }: Slot, item: unknown, type: Type, key?: string | number): unknown[] {
  if (param.parse) return [item]
  if (typeof item === 'object') return [convertFailingScalars(type, item, written?.get(item) ?? item, key)]
  if (typeof item !== 'string') return [item]
  const profile = profileOf(type)
  const readings = readingsOf(item, (typeof key === 'string' && profile.record) || profile, isIsoInstant)
  const json = readJsonText(item)
  if (!json || (json.data === null && !param.leaf)) return readings
  const data = convertFailingScalars(type, json.data, json.written, key)
  // JSON comes first only for a shape's leaf, and even there the word `null` is likelier text.
  return param.leaf && data !== null ? [data, ...readings] : [...readings, data]
}

/** Of readings that all fail, the one to explain: a JSON object or list where the type wants one, else the likeliest. */
function readingToExplain(candidates: readonly unknown[], { domains }: Pick<Profile, 'domains'>): unknown {
  const isWanted = (candidate: unknown): boolean =>
    Array.isArray(candidate) ? domains.has('array') : domains.has('object') && passesKeyword(candidate, 'Record')
  return candidates.find(isWanted) ?? candidates[0]
}

function convertAlone(slot: Slot, raw: unknown, type: Type | undefined, log: ConversionLog): unknown {
  const item = prepare(slot, raw, log)
  if (!type || item === FAILED) return item
  const candidates = candidatesFor(slot, item, type)
  for (const candidate of candidates) if (type.is(candidate)) return candidate
  return fail(log, slot, wrongType(slot, raw, readingToExplain(candidates, profileOf(type)), type))
}

/** A list's item at an index, or a record's value at a key. The type judges the parts together, afterwards. */
function convertPart(slot: Slot, raw: unknown, type: Type, key: string | number, log: ConversionLog): unknown {
  const profile = profileOf(type)
  const { fitsAt, record } = profile
  const candidates = candidatesFor(slot, prepare(slot, raw, log), type, key)
  for (const candidate of candidates) {
    if (typeof key === 'string' ? record?.fitsAt(key, candidate) : fitsAt(key, candidate)) return candidate
  }
  return readingToExplain(candidates, (typeof key === 'string' && record) || profile)
}

function checkWhole(
  slot: Slot,
  whole: object,
  rawAt: (key: PropertyKey) => unknown,
  type: Type,
  log: ConversionLog,
): void {
  if (Object.values(whole).includes(FAILED)) return
  for (const issue of type.validate(whole).issues ?? []) {
    const raw = issue.path.length > 0 ? rawAt(issue.path[0]) : undefined
    refuseValue(log, slot, invalidValue(slot, raw, reasonFor(slot, issue, raw === undefined ? 0 : 1, whole)))
  }
}

/** Replaces `holder[key]` with what the schema makes of it, now or once that has settled. */
function applySchema(slot: Slot, raw: unknown, holder: object, key: string | number, log: ConversionLog): void {
  const item = (holder as Record<string, unknown>)[key]
  if (item === FAILED) return
  const reject = (reason: string): void => refuseValue(log, slot, rejected(slot, raw, reason))
  const accept = (outcome: StandardResult): void =>
    outcome.issues
      ? reject(outcome.issues.map(reasonOfSchema).join('; '))
      : setOwnKey(holder as Record<string, unknown>, `${key}`, outcome.value)
  try {
    const standard = slot.param.schema?.['~standard']
    const outcome = standard?.validate(item) as StandardResult | Promise<StandardResult>
    if (isThenable(outcome)) {
      // Our asynchronous rules report what is the user's mistake, so a rejection is the program's failure.
      const done = outcome.then(accept, standard?.vendor === VENDOR ? undefined : (error) => reject(messageOf(error)))
      abandon(done)
      log.pending.push({ slot, done })
    } else accept(outcome)
  } catch (error) {
    reject(messageOf(error))
  }
}

/** A list or a tuple. Its type describes either the whole or each item. */
function convertItems(slot: Slot, raws: readonly unknown[], type: Type | undefined, log: ConversionLog): unknown[] {
  const profile = type && profileOf(type)
  const items = raws.map((raw, index) =>
    type && profile?.list ? convertPart(slot, raw, type, index, log) : convertAlone(slot, raw, type, log),
  )
  if (type && profile?.list) checkWhole(slot, items, (index) => raws[index as number], type, log)
  if (slot.param.schema) for (const [index, raw] of raws.entries()) applySchema(slot, raw, items, index, log)
  return items
}

/** The values of an object of pairs. One that passes as it is stays as it is, and any other is converted from its text. */
function convertEntries(
  slot: Slot,
  data: object,
  written: unknown,
  type: Type,
  log: ConversionLog,
): [string, unknown][] {
  const { choices, parse, path } = slot.param
  return Object.entries(data).map(([key, part]) => {
    const spelled = (written as Record<string, unknown>)[key]
    const isChoice = !choices || parse || choices.includes(part)
    if (isChoice && !path && profileOf(type).record?.fitsAt(key, part)) return [key, part]
    if (typeof part === 'object' || part === undefined) {
      return [key, convertFailingScalars(type, path ? applyPath(slot, part, log) : part, spelled, key)]
    }
    return [key, convertPart(slot, `${spelled}`, type, key, log)]
  })
}

/** A record from `key=value` texts, and from objects, as a config file or JSON in a word gives them. */
function convertPairs(slot: Slot, raws: readonly unknown[], type: Type, log: ConversionLog): object {
  const record: Record<string, unknown> = {}
  const pairs = new Map<string, string>()
  for (const raw of raws) {
    const json = typeof raw === 'string' && !changesValues(slot.param) ? readJsonText(raw) : undefined
    const { data, written } = json ?? { data: raw, written: slot.written?.get(raw) ?? raw }
    const equals = typeof raw === 'string' ? raw.indexOf('=') : -1
    if (passesKeyword(data, 'Record')) {
      for (const [key, part] of convertEntries(slot, data as object, written, type, log)) {
        setOwnKey(record, key, part)
        pairs.delete(key)
      }
    } else if (equals > 0) pairs.set((raw as string).slice(0, equals), raw as string)
    else refuseValue(log, slot, invalidValue(slot, raw, 'expected key=value'))
  }
  for (const [key, pair] of pairs) {
    setOwnKey(record, key, convertPart(slot, pair.slice(key.length + 1), type, key, log))
  }
  checkWhole(slot, record, (key) => pairs.get(key as string), type, log)
  if (slot.param.schema) for (const key of Object.keys(record)) applySchema(slot, pairs.get(key), record, key, log)
  return record
}

function convertTuples(
  slot: Slot,
  raws: readonly unknown[],
  size: number,
  type: Type | undefined,
  log: ConversionLog,
): unknown {
  const isList = accumulates(slot.param)
  if (isList ? raws.length % size !== 0 : raws.length !== size) {
    return fail(log, slot, wrongCount(slot, raws.length))
  }
  const tuples: unknown[] = []
  for (let at = 0; at < raws.length; at += size) tuples.push(convertItems(slot, raws.slice(at, at + size), type, log))
  return isList ? tuples : tuples[0]
}

/** The settings whose loss in a saved state does not matter to a value that is given. */
const HARMLESS_LOSSES = ['complete', 'defaultValue', 'defaultFrom']

/** Converts and checks what a source gave, into the slot's value: texts or, from a config file, any data. */
export function convert(slot: Slot, raws: readonly unknown[], log: ConversionLog): void {
  const { param } = slot
  if (param.secret) slot.raws = raws
  if (!hasConversion(param) && !tupleSizeOf(param)) {
    slot.value = accumulates(param) ? raws.slice() : raws[0]
    return
  }
  const lost = param.dropped?.find((setting) => !HARMLESS_LOSSES.includes(setting))
  if (lost) {
    refuseValue(log, slot, invalidValue(slot, undefined, `its '${lost}' setting was lost when the command was saved`))
    return
  }
  if (param.path) slot.isAbsolute = true
  const type = typeInUse(param, slot.checker)
  const size = tupleSizeOf(param)
  if (size) slot.value = convertTuples(slot, raws, size, type, log)
  else if (takesPairs(param, type)) slot.value = convertPairs(slot, raws, type as Type, log)
  else if (accumulates(param)) slot.value = convertItems(slot, raws, type, log)
  else {
    slot.value = convertAlone(slot, raws[0], type, log)
    if (param.schema) applySchema(slot, raws[0], slot, 'value', log)
  }
}
