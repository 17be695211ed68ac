import { copyOf } from '../../../jstc/for-cli/internal.js'
import type { ValueSource } from '../../host/context.js'
import { toAbsolute } from '../../model/params/paths.js'
import { hasLostDefault, isOption, type Option, setOwnKey, type Value } from '../../model/params/value.js'
import { variablesOf } from '../../model/variables.js'
import { deprecation, invalidValue, missing, report } from '../issues.js'
import { applyRelations } from './constraints.js'
import { nestLeaves } from './nesting.js'
import { defaultHolderOf, isPassedOver, type Resolution, type Slot, spellingInUse } from './slot.js'

// The last step: defaults, what is required, and the records that callers get.

/** The values of a command line. Absent ones are left out. */
export interface Values {
  arguments: unknown[]
  options: Record<string, unknown>
  globals: Record<string, unknown>
  warnings: string[]
  /** Where the value of an option or argument came from. */
  sourceOf(key: string): ValueSource | undefined
}

function defaultOf(value: Value): unknown {
  if (value.defaultValue !== undefined) return copyOf(value.defaultValue)
  if (!isOption(value)) return value.variadic ? [] : undefined
  if (value.negate) return true
  return value.variadic && value.takes === 'optional' && !value.declarative ? [] : undefined
}

/** Reports that a slot needs a value, unless that is known already or about to be asked for. */
export function reportMissing(resolution: Resolution, slot: Slot): void {
  const { scan, isExcused } = resolution
  slot.hasFailed = true
  if (scan.faulty.includes(slot.value as Option) || isExcused?.(slot)) return
  report(resolution, missing(slot.value, variablesOf(scan.path, slot.value, slot.depth)[0]))
}

export const isRequired = ({ value, negations }: Slot): boolean =>
  !!value.required || negations.some(({ required }) => required)

/** Whether a subcommand's positional has the key of this builder's option, and so takes its place in the handler's record. */
const isOverridden = ({ slots }: Resolution, { value, depth }: Slot): boolean =>
  !!value.declarative &&
  !value.global &&
  slots.some(
    (other) =>
      other.depth > depth && other.value.key === value.key && other.value.declarative && !isOption(other.value),
  )

function applyDefault(resolution: Resolution, slot: Slot): void {
  const holder = defaultHolderOf(resolution.scan, slot)
  slot.result = defaultOf(holder)
  const isNeeded = isRequired(slot) && !isPassedOver(resolution.scan, slot) && !isOverridden(resolution, slot)
  if (isNeeded) reportMissing(resolution, slot)
  else if (hasLostDefault(holder)) {
    report(resolution, invalidValue(slot, undefined, 'its default was lost when the command was saved'))
  }
}

/** Whether a slot is a local option whose key a command below has taken. */
export const isShadowed = (resolution: Resolution, slot: Slot): boolean =>
  slot.value.local === true && isKeyTakenBelow(resolution, slot)

const isKeyTakenBelow = ({ slots }: Resolution, { value, depth }: Slot): boolean =>
  slots.some(
    ({ value: other, depth: below }) =>
      below > depth && other.key === value.key && !value.global && (isOption(other) || other.declarative),
  )

function sourceIn(resolution: Resolution, key: string): ValueSource | undefined {
  const namesakes = resolution.slots.filter((slot) => slot.value.key === key && !isShadowed(resolution, slot))
  const slot = namesakes.find(({ value }) => !value.global) ?? namesakes[0]
  return slot && (slot.origin ?? (slot.result === undefined ? undefined : 'default'))
}

/** Whether a slot's default is still to be computed. */
export const awaitsDefault = (resolution: Resolution, slot: Slot): boolean =>
  !slot.origin &&
  !slot.isComputed &&
  !!defaultHolderOf(resolution.scan, slot).defaultFrom &&
  !isShadowed(resolution, slot)

/** Adds the shapes that these slots are leaves of. One that awaits a computed default is left for later. */
function addLeaves(resolution: Resolution, slots: readonly Slot[], { options, globals }: Values): void {
  const shapesOf = (some: readonly Slot[]): Set<unknown> => new Set(some.map(({ value }) => value.shape))
  const all = resolution.slots.filter((slot) => slot.value.leaf && !isShadowed(resolution, slot))
  const [wanted, waiting] = [shapesOf(slots), shapesOf(all.filter((slot) => awaitsDefault(resolution, slot)))]
  const leaves = all.filter(({ value: { shape } }) => wanted.has(shape) && !waiting.has(shape))
  for (const target of [options, globals]) {
    const own = leaves.filter(({ value }) => (value.global ? globals : options) === target)
    nestLeaves(resolution, own, target, (slot) => reportMissing(resolution, slot))
  }
}

/** Puts the results of slots into `values`. */
export function placeValues(resolution: Resolution, slots: readonly Slot[], values: Values): void {
  let hasLeaves = false
  for (const slot of slots) {
    const { value } = slot
    // What the author wrote, as a default, a preset or an implied value, has not been converted.
    if (value.path && !slot.isAbsolute) slot.result = toAbsolute(slot.result, slot.around)
    if (value.leaf) hasLeaves = true
    else if (isOption(value) && slot.result !== undefined && !isShadowed(resolution, slot)) {
      setOwnKey(value.global ? values.globals : values.options, value.key, slot.result)
    }
  }
  if (hasLeaves) addLeaves(resolution, slots, values)
  values.arguments = []
  for (const { value, result } of resolution.slots) if (!isOption(value)) values.arguments.push(result)
  while (values.arguments.length > 0 && values.arguments.at(-1) === undefined) values.arguments.pop()
}

/** Applies relations and defaults, and adds to the issues what is required but absent. */
export function concludeValues(resolution: Resolution): Values {
  const { slots } = resolution
  const values: Values = {
    arguments: [],
    options: {},
    globals: {},
    warnings: [],
    sourceOf: (key) => sourceIn(resolution, key),
  }
  applyRelations(resolution)
  for (const slot of slots) {
    const { origin, source } = slot
    const spelling = spellingInUse(slot)
    const isDeprecated = spelling.deprecated !== undefined && spelling.deprecated !== false
    if (origin === undefined) applyDefault(resolution, slot)
    else if (isDeprecated && origin !== 'implied') values.warnings.push(deprecation({ value: spelling, source }))
  }
  placeValues(resolution, slots, values)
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
