import { copyOf } from '../../../jstc/for-cli/internal.js'
import type { ValueSource } from '../../host/context.js'
import {
  hasLostDefault,
  isOption,
  labelOf,
  type Option,
  type Param,
  type SettingsShape,
  setOwnKey,
} from '../../model/params/param.js'
import { toAbsolute } from '../../model/params/paths.js'
import { variablesOf } from '../../model/variables.js'
import { deprecation, invalidValue, missing, report } from '../issues.js'
import { applyRelations } from './constraints.js'
import { nestLeaves } from './nesting.js'
import { defaultHolderOf, isLocalToAncestor, type Resolution, type Slot, spellingInUse } from './slot.js'

// Defaults, what is required, and the records that callers get.

/** The values of a command line. Absent ones are left out. */
export interface Values {
  arguments: unknown[]
  options: Record<string, unknown>
  globals: Record<string, unknown>
  warnings: string[]
  /** Where the value of an option or argument came from. */
  sourceOf(key: string): ValueSource | undefined
}

function defaultOf(param: Param): unknown {
  if (param.defaultValue !== undefined) return copyOf(param.defaultValue)
  if (!isOption(param)) return param.variadic ? [] : undefined
  if (param.negate) return true
  return param.variadic && param.takes === 'optional' && !param.declarative ? [] : undefined
}

/** Reports that a slot needs a value, unless that is known already or about to be asked for. */
export function reportMissing(resolution: Resolution, slot: Slot): void {
  const { scan, willBePrompted } = resolution
  slot.hasFailed = true
  if (scan.reportedOptions.includes(slot.param as Option) || willBePrompted?.(slot)) return
  report(resolution, missing(slot.param, variablesOf(scan.path, slot.param, slot.depth)[0], scan.path))
}

export const isRequired = ({ param, negations }: Slot): boolean =>
  !!param.required || negations.some(({ required }) => required)

/** Whether a subcommand's positional has the key of this builder's option, and so takes its place in the handler's record. */
const isOverridden = ({ slots }: Resolution, { param, depth }: Slot): boolean =>
  !!param.declarative &&
  !param.global &&
  slots.some(
    (other) =>
      other.depth > depth && other.param.key === param.key && other.param.declarative && !isOption(other.param),
  )

function applyDefault(resolution: Resolution, slot: Slot): void {
  const holder = defaultHolderOf(resolution.scan, slot)
  slot.value = defaultOf(holder)
  const isNeeded = isRequired(slot) && !isLocalToAncestor(resolution.scan, slot) && !isOverridden(resolution, slot)
  if (isNeeded) reportMissing(resolution, slot)
  else if (hasLostDefault(holder)) {
    report(resolution, invalidValue(slot, undefined, 'its default was lost when the command was saved'))
  }
}

/** Whether a slot is a local option whose key a command below has taken. */
export const isShadowed = (resolution: Resolution, slot: Slot): boolean =>
  isLocalToAncestor(resolution.scan, slot) && isKeyTakenBelow(resolution, slot)

const isKeyTakenBelow = ({ slots }: Resolution, { param, depth }: Slot): boolean =>
  slots.some(
    ({ param: other, depth: below }) =>
      below > depth && other.key === param.key && !param.global && (isOption(other) || other.declarative),
  )

function sourceIn(resolution: Resolution, key: string): ValueSource | undefined {
  const namesakes = resolution.slots.filter((slot) => slot.param.key === key && !isShadowed(resolution, slot))
  const slot = namesakes.find(({ param }) => !param.global) ?? namesakes[0]
  return slot && (slot.source ?? (slot.value === undefined ? undefined : 'default'))
}

/** Whether a slot's default is still to be computed. */
export const awaitsDefault = (resolution: Resolution, slot: Slot): boolean =>
  !slot.source &&
  !slot.isComputed &&
  !!defaultHolderOf(resolution.scan, slot).defaultFrom &&
  !isShadowed(resolution, slot)

/** Adds the shapes that slots are leaves of, or `only` that one. One that awaits a computed default is left for later. */
export function placeLeaves(resolution: Resolution, { options, globals }: Values, only?: SettingsShape): void {
  const all = resolution.slots.filter(
    (slot) => slot.param.leaf && (!only || slot.param.shape === only) && !isShadowed(resolution, slot),
  )
  const waiting = new Set(all.filter((slot) => awaitsDefault(resolution, slot)).map(({ param }) => param.shape))
  for (const target of [options, globals]) {
    const leaves = all.filter(({ param }) => !waiting.has(param.shape) && (param.global ? globals : options) === target)
    nestLeaves(resolution, leaves, target, (slot) => reportMissing(resolution, slot))
  }
}

/** Finishes the value of a slot, and puts it into `values` if it is a whole option's. */
export function placeValue(resolution: Resolution, slot: Slot, values: Values): void {
  const { param } = slot
  // What the author wrote, as a default, a preset or an implied value, has not been converted.
  if (param.path && !slot.isAbsolute) slot.value = toAbsolute(slot.value, slot.pathContext)
  if (!param.leaf && isOption(param) && slot.value !== undefined && !isShadowed(resolution, slot)) {
    setOwnKey(param.global ? values.globals : values.options, param.key, slot.value)
  }
}

export function placeArguments({ slots }: Resolution, values: Values): void {
  values.arguments = []
  for (const { param, value } of slots) if (!isOption(param)) values.arguments.push(value)
  while (values.arguments.length > 0 && values.arguments.at(-1) === undefined) values.arguments.pop()
}

function warnIfDeprecated(slot: Slot, warnings: string[]): void {
  const param = spellingInUse(slot)
  if (param.deprecated === undefined || param.deprecated === false) return
  warnings.push(deprecation(param === slot.param ? slot : { param, sourceName: slot.sourceName }))
}

/** Applies relations and defaults, and adds to the issues what is required but absent. */
export function completeValues(resolution: Resolution): Values {
  const { slots } = resolution
  const values: Values = {
    arguments: [],
    options: {},
    globals: {},
    warnings: [],
    sourceOf: (key) => sourceIn(resolution, key),
  }
  applyRelations(resolution)
  let hasLeaves = false
  for (const slot of slots) {
    if (slot.source === undefined) applyDefault(resolution, slot)
    else if (slot.source !== 'implied') warnIfDeprecated(slot, values.warnings)
    if (slot.ignoredCause && !slot.source) {
      values.warnings.push(
        `Ignored what ${slot.ignoredCause} implies for ${labelOf(slot.param)}: no config file can set it.`,
      )
    }
    placeValue(resolution, slot, values)
    if (slot.param.leaf) hasLeaves = true
  }
  if (hasLeaves) placeLeaves(resolution, values)
  placeArguments(resolution, values)
  return values
}

/** Values as users get them. `sourceOf` is not enumerable, so that a result still compares equal to plain data. */
export function toParseResult<Facade>(
  command: Facade,
  values: Pick<Values, 'arguments' | 'options' | 'sourceOf'>,
): { command: Facade } & Pick<Values, 'arguments' | 'options' | 'sourceOf'> {
  const result = { command, arguments: values.arguments, options: values.options }
  return Object.defineProperty(result, 'sourceOf', {
    value: values.sourceOf,
    writable: true,
    configurable: true,
  }) as never
}
