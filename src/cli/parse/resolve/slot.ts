import type { JSTypeChecker } from '../../../jstc/index.js'
import type { ValueSource } from '../../host/context.js'
import { hasLostDefault, isOption, type Option, type Param } from '../../model/params/param.js'
import type { PathContext } from '../../model/params/paths.js'
import { type IssueSubject, report, type UsageIssue } from '../issues.js'
import type { Scan } from '../scan/scanner.js'

// The state of a command line's values on their way from text to what a handler gets.

/** An option or argument on its way to a value. */
export interface Slot extends IssueSubject {
  /** The depth of the command that declares it. */
  depth: number
  checker: JSTypeChecker | undefined
  /** The source that gave it, validly or not. It stays unset for a default. */
  source: Exclude<ValueSource, 'default'> | undefined
  /** Among config files, the rank of the one that gave it. The winning one is 0. */
  configLayer: number
  /** The `--no-name` options that share its key. */
  negations: readonly Option[]
  /** Which of those turned it off, where that is known. */
  negatedBy: Option | undefined
  /** For each list or object that its source gave, the same with numbers as they were spelled. */
  written?: Map<unknown, unknown>
  /** For a secret, what its source gave, so that the masker knows it as it was typed. */
  raws?: readonly unknown[]
  /** What its paths are relative to. `folder` is that of the config file that gave them. */
  pathContext: PathContext
  folder?: string | undefined
  /** Whether the paths in its value have been made absolute. */
  isAbsolute?: boolean
  /** Whether it is a list that `--no-name` has emptied. */
  isEmptied?: boolean
  /** The key of a config file that would have implied it, had it not `config: false`. */
  ignoredCause?: string
  /** Whether its `defaultFrom` has been called. */
  isComputed?: boolean
  value: unknown
  /** Whether what the source gave was refused. */
  hasFailed: boolean
}

/** Where conversion leaves what it finds. */
export interface ConversionLog {
  issues: UsageIssue[]
  /** Asynchronous schemas that are still at work. */
  pending: { slot: Slot; done: PromiseLike<unknown> }[]
  /** For what each asynchronous `parse` has rejected with, its issue. */
  rejections: { reason: unknown; issue: UsageIssue }[]
}

/** Values under way. Once `pending` has settled, `completeValues` completes them. */
export interface Resolution extends ConversionLog {
  scan: Scan
  /** The options in scope, outermost first, then the command's arguments. */
  slots: Slot[]
  /** Set in a trial run: the slots that questions will fill, whose absence is no problem. */
  willBePrompted: ((slot: Slot) => boolean) | undefined
}

/** Reports that what a source gave a slot is refused. */
export function refuseValue(log: ConversionLog, slot: Slot, issue: UsageIssue): void {
  slot.hasFailed = true
  report(log, issue)
}

/** Whether a slot has been turned off. */
const isOff = ({ value, param, isEmptied = false }: Slot): boolean =>
  value === false || isEmptied || (param.count === true && value === 0)

/** The spelling whose settings apply: `--no-cache` when that is declared and the value is off, else `--cache`. */
export const spellingInUse = (slot: Slot): Param =>
  slot.negations.length > 0 && isOff(slot) ? (slot.negatedBy ?? slot.negations[0]) : slot.param

/** Whether `spelling`, one of the slot's, counts as given. A flag that is off does not, unless that is what it is for. */
export const isActive = (slot: Slot, spelling: Param = slot.param): boolean =>
  slot.source !== undefined &&
  spelling === spellingInUse(slot) &&
  isOff(slot) === (isOption(spelling) && spelling.negate)

/** Whether the slot is a local option of a command above the chosen one. */
export const isLocalToAncestor = ({ path }: Scan, { param, depth }: Slot): boolean =>
  param.local === true && depth < path.length - 1

/** Of its spellings, that which has the default: the first to be declared with one. */
export function defaultHolderOf({ path }: Scan, { param, negations, depth }: Slot): Param {
  if (negations.length === 0) return param
  const spellings = path[depth].options.filter((option) => option === param || negations.includes(option))
  return (
    spellings.find((option) => option.defaultValue !== undefined || option.defaultFrom || hasLostDefault(option)) ??
    param
  )
}
