import { paramsWith } from '../../model/command.js'
import { accumulates, isOption, type Option, type Param, tupleSizeOf } from '../../model/params/param.js'
import type { Choice } from '../../model/params/settings.js'
import type { UsageIssue } from '../../parse/issues.js'
import type { Resolver } from '../../parse/resolve/resolver.js'
import type { ConversionLog, Resolution, Slot } from '../../parse/resolve/slot.js'
import type { Prompting } from '../../run/prompts.js'
import type { Question } from './question.js'

// Which params are to be asked for, and what becomes of an answer.

/** A line of text, or words that are to be taken as they are. An empty line asks for the default. */
export type Reply = string | readonly string[]

/** An option or argument that no source gave, and that may be asked for. */
export interface OpenQuestion {
  param: Param
  question: Question
  /** The author's words for the default. */
  defaultDescription: string | undefined
  /** Whether an empty answer takes a default that a function is yet to give. */
  hasComputedDefault: boolean
  /** Converts and checks a reply, and keeps it if there are no issues. */
  fill(reply: Reply): Promise<UsageIssue[]>
}

export const isFlag = (param: Param): boolean => isOption(param) && param.takes === 'none' && !param.count

/** Whether a param is a list, a record or a tuple. */
export const takesSeveral = (param: Param): boolean => !!tupleSizeOf(param) || (accumulates(param) && !isFlag(param))

/** Whether a line holds nothing but spaces, or nothing but the separators of a list. A secret may be all spaces. */
function isBlank(param: Param, line: string): boolean {
  if (accumulates(param)) return /^[\s,]*$/.test(line)
  return (param.secret && !isFlag(param) ? line : line.trim()) === ''
}

function kindOf(param: Param, hasChoices: boolean): Question['kind'] {
  if (param.secret) return 'secret'
  if (isFlag(param)) return 'confirm'
  // A tuple's words have an order and may repeat, which no list of boxes to tick can express.
  if (!hasChoices || tupleSizeOf(param)) return 'text'
  return accumulates(param) ? 'multiselect' : 'select'
}

/** The open questions of one command line. */
export class OpenQuestions {
  readonly #resolution: Resolution
  readonly #resolver: Resolver
  readonly #masked: Prompting['masked']
  /** In order of definition. There are none if the line has another problem. */
  readonly #slots: Slot[]

  constructor(resolution: Resolution, resolver: Resolver, masked: Prompting['masked']) {
    this.#masked = masked
    this.#resolution = resolution
    this.#resolver = resolver
    const slotOf = (param: Param): Slot | [] =>
      resolution.slots.find((slot) => slot.param === param || slot.negations.includes(param as Option)) ?? []
    const prompted = new Set(paramsWith(resolution.scan.path, 'prompt').flatMap(slotOf))
    const open = [...prompted].filter((slot) => this.#isOpen(slot))
    this.#slots = open.length > 0 && !this.#hasOtherProblem() ? open : []
  }

  get isEmpty(): boolean {
    return this.#slots.length === 0
  }

  /** Whether a question may be for a secret. */
  get hasSecret(): boolean {
    return paramsWith(this.#resolution.scan.path, 'prompt').some(({ secret }) => secret)
  }

  *[Symbol.iterator](): Generator<OpenQuestion> {
    for (const slot of this.#slots) {
      // An answer may imply a later value, or rule it out.
      if (!this.#isOpen(slot)) continue
      const { param } = slot
      const holder = this.#resolver.defaultHolderOf(this.#resolution.scan, slot)
      // What a saved state would lose of a shape's default is what a function gives.
      const isComputed = !!holder.defaultFrom || !!param.shape?.lossesOf(param as Option).includes('defaultValue')
      yield {
        param,
        question: this.#questionFor(slot),
        defaultDescription: holder.defaultDescription ?? param.defaultDescription,
        hasComputedDefault: isComputed && !this.#resolver.isRequired(slot),
        fill: (reply) => this.#fill(slot, reply),
      }
    }
  }

  /** A copy of the resolution to try things on. */
  #trial(): Resolution {
    const { scan, issues, slots } = this.#resolution
    return {
      ...this.#resolution,
      issues: [...issues],
      slots: slots.map((slot) => ({ ...slot })),
      willBePrompted: (slot) => !!this.#resolver.promptOf(slot) && !this.#resolver.isLocalToAncestor(scan, slot),
    }
  }

  #hasOtherProblem(): boolean {
    const trial = this.#trial()
    this.#resolver.completeValues(trial)
    return trial.issues.length > 0
  }

  /** Whether a slot still has no value, is implied none, and may get one. */
  #isOpen(slot: Slot): boolean {
    const { scan, slots } = this.#resolution
    const trial = this.#trial()
    const copy = trial.slots[slots.indexOf(slot)]
    const isRuledOut = this.#resolver.applyRelations(trial)
    return !slot.source && !copy.source && !this.#resolver.isLocalToAncestor(scan, slot) && !isRuledOut?.(copy)
  }

  #defaultOf(slot: Slot): unknown {
    return this.#resolver.copyOf(this.#resolver.defaultHolderOf(this.#resolution.scan, slot).defaultValue)
  }

  #choicesOf(slot: Slot): Choice[] {
    const { param } = slot
    if (param.secret || isFlag(param)) return []
    const profile = this.#resolver.profileOfSlot(slot)
    // The choices of `key=value` pairs are for only half of each word.
    if (param.repeat && profile?.record) return []
    const allowed = param.choices ?? (profile?.onlyLiterals ? profile.literals : [])
    return allowed.map((choice) => choice ?? `${choice}`)
  }

  #questionFor(slot: Slot): Question {
    const { param } = slot
    const prompt = this.#resolver.promptOf(slot)
    const choices = this.#choicesOf(slot)
    const declared = this.#defaultOf(slot)
    const isOnUnlessNegated = isFlag(param) && (param as Option).negate && !param.defaultFrom
    const defaultValue = declared === undefined && isOnUnlessNegated ? true : declared
    return {
      kind: kindOf(param, choices.length > 0),
      key: param.key,
      message: typeof prompt === 'string' ? prompt : param.description || param.name,
      ...(choices.length > 0 && { choices }),
      ...(defaultValue !== undefined && !param.secret && { defaultValue }),
    }
  }

  async #fill(slot: Slot, reply: Reply): Promise<UsageIssue[]> {
    const { convert, isRequired, missing, takeText } = this.#resolver
    if (typeof reply === 'string' && isBlank(slot.param, reply)) return this.#leaveToDefault(slot)
    if (reply.length === 0 && isRequired(slot)) return [missing(slot.param, undefined)]
    const attempt: Slot = { ...slot, source: 'prompt', sourceName: undefined }
    const log: ConversionLog = { issues: [], pending: [], rejections: this.#resolution.rejections }
    if (typeof reply === 'string') takeText(attempt, reply, log)
    else convert(attempt, reply, log)
    for (const { done } of log.pending) await done
    if (log.issues.length === 0) Object.assign(slot, attempt)
    return this.#masked(log.issues)
  }

  #leaveToDefault(slot: Slot): UsageIssue[] {
    if (!this.#resolver.isRequired(slot)) return []
    const value = this.#defaultOf(slot)
    if (value === undefined) return [this.#resolver.missing(slot.param, undefined)]
    Object.assign(slot, { source: 'prompt', value })
    return []
  }
}
