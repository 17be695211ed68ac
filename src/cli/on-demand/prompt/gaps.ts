import type { Choice } from '../../model/params/settings.js'
import { gathers, isOption, type Option, tupleSizeOf, type Value } from '../../model/params/value.js'
import type { UsageIssue } from '../../parse/issues.js'
import type { Resolver } from '../../parse/resolve/resolver.js'
import type { Findings, Resolution, Slot } from '../../parse/resolve/slot.js'
import type { Question } from './question.js'

// Which values are to be asked for, and what becomes of an answer.

/** A line of text, or words that are to be taken as they are. An empty line asks for the default. */
export type Reply = string | readonly string[]

/** An option or argument that no source gave, and that may be asked for. */
export interface Gap {
  value: Value
  question: Question
  /** Converts and checks a reply, and keeps it if there are no issues. */
  fill(reply: Reply): Promise<UsageIssue[]>
}

export const isFlag = (value: Value): boolean => isOption(value) && value.takes === 'none' && !value.count

/** Whether a value is a list, a record or a tuple. */
export const takesSeveral = (value: Value): boolean => !!tupleSizeOf(value) || (gathers(value) && !isFlag(value))

/** Whether a line holds nothing but spaces, or nothing but the separators of a list. A secret may be all spaces. */
function isBlank(value: Value, line: string): boolean {
  if (gathers(value)) return /^[\s,]*$/.test(line)
  return (value.secret && !isFlag(value) ? line : line.trim()) === ''
}

function kindOf(value: Value, hasChoices: boolean): Question['kind'] {
  if (value.secret) return 'secret'
  if (isFlag(value)) return 'confirm'
  // A tuple's words have an order and may repeat, which no list of boxes to tick can express.
  if (!hasChoices || tupleSizeOf(value)) return 'text'
  return gathers(value) ? 'multiselect' : 'select'
}

/** The gaps of one command line. */
export class Gaps {
  readonly #resolution: Resolution
  readonly #resolver: Resolver
  /** In order of definition. There are none if the line has another problem. */
  readonly #slots: Slot[]

  constructor(resolution: Resolution, resolver: Resolver) {
    this.#resolution = resolution
    this.#resolver = resolver
    const slotOf = (value: Value): Slot | [] =>
      resolution.slots.find((slot) => slot.value === value || slot.negations.includes(value as Option)) ?? []
    const prompted = new Set(resolution.scan.path.flatMap((model) => model.prompted).flatMap(slotOf))
    const open = [...prompted].filter((slot) => this.#isOpen(slot))
    this.#slots = open.length > 0 && !this.#hasOtherProblem() ? open : []
  }

  get isEmpty(): boolean {
    return this.#slots.length === 0
  }

  /** Whether a question may be for a secret. */
  get hasSecret(): boolean {
    return this.#resolution.scan.path.some(({ prompted }) => prompted.some(({ secret }) => secret))
  }

  *[Symbol.iterator](): Generator<Gap> {
    for (const slot of this.#slots) {
      // An answer may imply a later value, or rule it out.
      if (!this.#isOpen(slot)) continue
      yield { value: slot.value, question: this.#questionFor(slot), fill: (reply) => this.#fill(slot, reply) }
    }
  }

  /** A copy of the resolution to try things on. */
  #trial(): Resolution {
    const { scan, issues, slots } = this.#resolution
    return {
      ...this.#resolution,
      issues: [...issues],
      slots: slots.map((slot) => ({ ...slot })),
      isExcused: (slot) => !!this.#resolver.promptOf(slot) && !this.#resolver.isPassedOver(scan, slot),
    }
  }

  #hasOtherProblem(): boolean {
    const trial = this.#trial()
    this.#resolver.concludeValues(trial)
    return trial.issues.length > 0
  }

  /** Whether a slot still has no value, is implied none, and may get one. */
  #isOpen(slot: Slot): boolean {
    const { scan, slots } = this.#resolution
    const trial = this.#trial()
    const copy = trial.slots[slots.indexOf(slot)]
    const isRuledOut = this.#resolver.applyRelations(trial)
    return !slot.origin && !copy.origin && !this.#resolver.isPassedOver(scan, slot) && !isRuledOut?.(copy)
  }

  #defaultOf(slot: Slot): unknown {
    return this.#resolver.copyOf(this.#resolver.defaultHolderOf(this.#resolution.scan, slot).defaultValue)
  }

  #choicesOf(slot: Slot): Choice[] {
    const { value } = slot
    if (value.secret || isFlag(value)) return []
    const profile = this.#resolver.profileOfSlot(slot)
    // The choices of `key=value` pairs are for only half of each word.
    if (value.repeat && profile?.record) return []
    const allowed = value.choices ?? (profile?.onlyLiterals ? profile.literals : [])
    return allowed.map((choice) => choice ?? `${choice}`)
  }

  #questionFor(slot: Slot): Question {
    const { value } = slot
    const prompt = this.#resolver.promptOf(slot)
    const choices = this.#choicesOf(slot)
    const declared = this.#defaultOf(slot)
    const isOnUnlessNegated = isFlag(value) && (value as Option).negate
    const defaultValue = declared === undefined && isOnUnlessNegated ? true : declared
    return {
      kind: kindOf(value, choices.length > 0),
      key: value.key,
      message: typeof prompt === 'string' ? prompt : value.description || value.name,
      ...(choices.length > 0 && { choices }),
      ...(defaultValue !== undefined && !value.secret && { defaultValue }),
    }
  }

  async #fill(slot: Slot, reply: Reply): Promise<UsageIssue[]> {
    const { convert, isRequired, missing, takeText } = this.#resolver
    if (typeof reply === 'string' && isBlank(slot.value, reply)) return this.#leaveToDefault(slot)
    if (reply.length === 0 && isRequired(slot)) return [missing(slot.value, undefined)]
    const attempt: Slot = { ...slot, origin: 'prompt', source: undefined }
    const findings: Findings = { issues: [], pending: [], rejections: this.#resolution.rejections }
    if (typeof reply === 'string') takeText(attempt, reply, findings)
    else convert(attempt, reply, findings)
    for (const { done } of findings.pending) await done
    if (findings.issues.length === 0) Object.assign(slot, attempt)
    return findings.issues
  }

  #leaveToDefault(slot: Slot): UsageIssue[] {
    if (!this.#resolver.isRequired(slot)) return []
    const result = this.#defaultOf(slot)
    if (result === undefined) return [this.#resolver.missing(slot.value, undefined)]
    Object.assign(slot, { origin: 'prompt', result })
    return []
  }
}
