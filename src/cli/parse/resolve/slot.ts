import type { JSTypeChecker } from '../../../jstc/index.js'
import type { ValueSource } from '../../host/context.js'
import type { Whereabouts } from '../../model/params/paths.js'
import { hasLostDefault, isOption, type Option, type Value } from '../../model/params/value.js'
import { report, type Subject, type UsageIssue } from '../issues.js'
import type { Scan } from '../scan/scanner.js'

// The state of a command line's values on their way from text to result.

/** An option or argument on its way to a value. */
export interface Slot extends Subject {
  /** The depth of the command that declares it. */
  depth: number
  checker: JSTypeChecker | undefined
  /** The source that gave it, validly or not. It stays unset for a default. */
  origin: Exclude<ValueSource, 'default'> | undefined
  /** Among config files, the rank of the one that gave it. The winning one is 0. */
  layer: number
  /** The `--no-name` options that share its key. */
  negations: readonly Option[]
  /** Which of those turned it off, where that is known. */
  negatedBy: Option | undefined
  /** For each list or object that its source gave, the same with numbers as they were spelled. */
  written?: Map<unknown, unknown>
  /** What its paths are relative to. `folder` is that of the config file that gave them. */
  around: Whereabouts
  folder?: string | undefined
  /** Whether the paths in its result have been made absolute. */
  isAbsolute?: boolean
  /** Whether its `defaultFrom` has been called. */
  isComputed?: boolean
  result: unknown
  /** Whether what the source gave was refused. */
  hasFailed: boolean
}

/** Where conversion leaves what it finds. */
export interface Findings {
  issues: UsageIssue[]
  /** Asynchronous schemas that are still at work. */
  pending: { slot: Slot; done: PromiseLike<unknown> }[]
  /** For what each asynchronous `parse` has rejected with, its issue. */
  rejections: { reason: unknown; issue: UsageIssue }[]
}

/** Values under way. Once `pending` has settled, `concludeValues` completes them. */
export interface Resolution extends Findings {
  scan: Scan
  /** The options in scope, outermost first, then the command's arguments. */
  slots: Slot[]
  /** Set in a trial run: the slots that questions will fill, whose absence is no problem. */
  isExcused: ((slot: Slot) => boolean) | undefined
}

/** Reports that what a source gave a slot is refused. */
export function refuseValue(findings: Findings, slot: Slot, issue: UsageIssue): void {
  slot.hasFailed = true
  report(findings, issue)
}

/** Whether a slot holds the result of turning something off. */
const isOff = ({ result, value }: Slot): boolean => result === false || (value.count === true && result === 0)

/** The spelling whose settings apply: `--no-cache` when that is declared and the value is off, else `--cache`. */
export const spellingInUse = (slot: Slot): Value =>
  slot.negations.length > 0 && isOff(slot) ? (slot.negatedBy ?? slot.negations[0]) : slot.value

/** Whether `spelling`, one of the slot's, counts as given. A flag that is off does not, unless that is what it is for. */
export const isActive = (slot: Slot, spelling: Value = slot.value): boolean =>
  slot.origin !== undefined &&
  spelling === spellingInUse(slot) &&
  isOff(slot) === (isOption(spelling) && spelling.negate)

/** Whether the slot is a local option of a command above the chosen one. */
export const isPassedOver = ({ path }: Scan, { value, depth }: Slot): boolean =>
  value.local === true && depth < path.length - 1

/** Of its spellings, that which has the default: the first to be declared with one. */
export function defaultHolderOf({ path }: Scan, { value, negations, depth }: Slot): Value {
  if (negations.length === 0) return value
  const spellings = path[depth].options.filter((option) => option === value || negations.includes(option))
  return (
    spellings.find((option) => option.defaultValue !== undefined || option.defaultFrom || hasLostDefault(option)) ??
    value
  )
}
