import { looksNumeric, readingsOf, readNumber } from '../../common/from-text.js'
import { isThenable, type StandardResult } from '../../common/standard-schema.js'
import type { JSTypeChecker, Type } from '../../jstc/index.js'
import { isIsoInstant, type Profile, profileOf } from '../../jstc/internal.js'
import { invalidChoice, invalidValue, MAX_ISSUES, rejected, type Subject, type UsageIssue } from '../parse/issues.js'
import type { Choice } from '../values/settings.js'
import { typeInUse } from '../values/value-type.js'

/** An option or argument on its way to a value. */
export interface Slot extends Subject {
  checker: JSTypeChecker | undefined
  /** Whether some source gave it, validly or not. */
  given: boolean
  result: unknown
}

/** Where conversion leaves what it finds. */
export interface Findings {
  issues: UsageIssue[]
  /** Asynchronous schemas that are still at work. */
  pending: { slot: Slot; done: PromiseLike<unknown> }[]
}

const FAILED = Symbol()

export function report(findings: Findings, issue: UsageIssue): typeof FAILED {
  if (findings.issues.length < MAX_ISSUES) findings.issues.push(issue)
  return FAILED
}

const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error))

function pickChoice(choices: readonly Choice[], raw: unknown): Choice | undefined {
  if (typeof raw !== 'string' || choices.includes(raw)) return choices.find((choice) => choice === raw)
  return choices.find((choice) => `${choice}` === raw || choice === readNumber(raw))
}

function refuseType(slot: Slot, raw: unknown, reading: unknown, type: Type, profile: Profile): UsageIssue {
  const { expected = `${type}`, path = [], message = '' } = type.validate(reading).issues?.[0] ?? {}
  const { domains, literals } = profile
  if (path.length > 0) return invalidValue(slot, raw, `at ${path.map(String).join('.')}, ${message}`)
  const inexact =
    typeof reading === 'string' && domains.has('number') && looksNumeric(reading) && readNumber(reading) === undefined
  const note = inexact
    ? ', but this number is too large to hold exactly'
    : domains.has('Date')
      ? ', such as 2030-01-31 or 2030-01-31T12:00:00Z'
      : ''
  return invalidChoice(
    slot,
    raw,
    literals.filter((literal) => typeof literal === 'string'),
    `expected ${expected}${note}`,
  )
}

function convertItem(slot: Slot, raw: unknown, index: number, type: Type | undefined, findings: Findings): unknown {
  const { choices, parse } = slot.value
  let item = raw
  if (choices) {
    item = pickChoice(choices, raw)
    if (item === undefined) return report(findings, invalidChoice(slot, raw, choices))
  }
  if (parse) {
    if (typeof raw !== 'string') return report(findings, invalidValue(slot, raw, 'expected text'))
    try {
      item = parse(raw)
    } catch (error) {
      return report(findings, rejected(slot, raw, messageOf(error)))
    }
  }
  if (!type) return item
  const profile = profileOf(type)
  const readings = typeof item === 'string' && !parse ? readingsOf(item, profile, isIsoInstant) : [item]
  // A list type judges the items together, afterwards.
  if (profile.list && slot.value.variadic) return readings.find((each) => profile.fitsAt(index, each)) ?? readings[0]
  for (const reading of readings) if (type.is(reading)) return reading
  return report(findings, refuseType(slot, raw, readings[0], type, profile))
}

function applySchema(
  slot: Slot,
  raw: unknown,
  item: unknown,
  findings: Findings,
  store: (output: unknown) => void,
): void {
  const fail = (reason: string): unknown => report(findings, rejected(slot, raw, reason))
  const accept = (outcome: StandardResult): unknown =>
    outcome.issues ? fail(outcome.issues.map(({ message }) => message).join('; ')) : store(outcome.value)
  try {
    const outcome = slot.value.schema?.['~standard'].validate(item) as StandardResult | Promise<StandardResult>
    if (!isThenable(outcome)) accept(outcome)
    else findings.pending.push({ slot, done: outcome.then(accept, (error) => fail(messageOf(error))) })
  } catch (error) {
    fail(messageOf(error))
  }
}

/** Converts and checks what a source gave: texts or, from a config file, any data. Every source comes through here. */
export function convert(slot: Slot, raws: readonly unknown[], findings: Findings): void {
  const { variadic, schema, dropped } = slot.value
  const lost = dropped?.find((setting) => setting !== 'complete' && setting !== 'defaultValue')
  if (lost) {
    report(findings, invalidValue(slot, undefined, `its '${lost}' setting was lost when the command was saved`))
    return
  }
  const type = typeInUse(slot.value, slot.checker)
  const items = raws.map((raw, index) => convertItem(slot, raw, index, type, findings))
  slot.result = variadic ? items : items[0]
  if (type && variadic && profileOf(type).list && !items.includes(FAILED)) {
    for (const { path, expected, message } of type.validate(items).issues ?? []) {
      report(findings, invalidValue(slot, raws[path[0] as number], path.length > 0 ? `expected ${expected}` : message))
    }
  }
  if (!schema) return
  items.forEach((item, index) => {
    if (item === FAILED) return
    applySchema(slot, raws[index], item, findings, (output) => {
      if (variadic) items[index] = output
      else slot.result = output
    })
  })
}
