import {
  type LeafPlace,
  type Option,
  type SettingsShape,
  setAtPath,
  setOwnKey,
  valueAt,
} from '../../model/params/param.js'
import { toAbsolute } from '../../model/params/paths.js'
import { invalidSettings, invalidValue, outOfPlace, reasonFor, report, withoutSecrets } from '../issues.js'
import type { ConversionLog, Slot } from './slot.js'

// Puts the values of a shape's leaves back into that shape.

/** The slots of one shape's leaves, and where their values and issues go. */
export interface Nesting {
  log: ConversionLog
  slots: readonly Slot[]
  target: Record<string, unknown>
  reportLack(slot: Slot): void
}

const leafOf = ({ param }: Slot): LeafPlace => param.leaf as LeafPlace

/** Whether a source, or a default of the option's own, gave it. A default of the shape is the shape's to fill in. */
const isSupplied = (slot: Slot): boolean =>
  slot.source !== undefined || (leafOf(slot).hasOwnDefault === true && slot.value !== undefined)

/** Leaves an optional shape absent unless one of its leaves is given; if one is, the others may be needed. */
function settlePresence(slots: readonly Slot[], reportLack: (slot: Slot) => void): void {
  const prefixOf = (slot: Slot, length: number): string => JSON.stringify(leafOf(slot).path.slice(0, length))
  const present = new Set(
    slots.filter(isSupplied).flatMap((slot) => leafOf(slot).path.map((_, length) => prefixOf(slot, length))),
  )
  for (const slot of slots) {
    const { optionalAt, isNeeded } = leafOf(slot)
    if (optionalAt === 0 || isSupplied(slot)) continue
    if (!present.has(prefixOf(slot, optionalAt))) slot.value = undefined
    else if (isNeeded && !slot.hasFailed) reportLack(slot)
  }
}

/** Parses what the leaves of a shape got, and adds that to the target, or reports what is wrong at each leaf. */
export function parseShape(shape: SettingsShape, { log, slots, target, reportLack }: Nesting): void {
  // A refinement must not meet a default in the place of a value that was refused.
  if (slots.some(({ hasFailed }) => hasFailed)) return
  // The shape would fill in a default path as it is written.
  const isGiven = (slot: Slot): boolean => isSupplied(slot) || (!!slot.param.path && slot.value !== undefined)
  const leaves = slots.map((slot) => ({ option: slot.param as Option, value: slot.value, isGiven: isGiven(slot) }))
  const { value = {}, issues = [] } = shape.parse(leaves, target)
  // A rule on the whole sees every leaf, and may quote one in its issue about another.
  const secrets = slots.map((slot) => slot.param.secret && slot.value)
  for (const found of issues) {
    const slot = slots.find((each) => leafOf(each).path.every((key, index) => found.path[index] === key))
    const issue = withoutSecrets(found, secrets)
    if (!slot) report(log, invalidSettings(issue))
    else if (issue.code === 'missing_key' && !isSupplied(slot)) reportLack(slot)
    else report(log, invalidValue(slot, undefined, reasonFor(slot, issue, leafOf(slot).path.length)))
  }
  // Of a union of shapes, the one that passed may have no place for it.
  for (const slot of issues.length === 0 ? slots : []) {
    if (slot.source === 'argv' && slot.value !== undefined && !Object.hasOwn(value, leafOf(slot).path[0]))
      report(log, outOfPlace(slot))
  }
  for (const [key, part] of Object.entries(value)) setOwnKey(target, key, part)
  // The masker has to know what the shape has made of a secret too.
  for (const slot of slots) if (slot.param.secret) slot.raws = [slot.raws, valueAt(value, leafOf(slot).path)]
  // Only the shape knows what its defaults came to.
  for (const slot of slots.filter(({ source }) => !source)) {
    const isRelative = slot.param.path && !isGiven(slot)
    slot.value = valueAt(value, leafOf(slot).path)
    if (!isRelative || slot.value === undefined) continue
    slot.value = toAbsolute(slot.value, slot.pathContext)
    setAtPath(target, leafOf(slot).path, slot.value)
  }
}

/** Adds to `target` what these leaves come to. Those restored from a saved state have lost their shape, and only nest. */
export function nestLeaves(
  log: ConversionLog,
  slots: readonly Slot[],
  target: Record<string, unknown>,
  reportLack: (slot: Slot) => void,
): void {
  const owned = new Set()
  for (const shape of new Set(slots.map(({ param }) => param.shape))) {
    const leaves = slots.filter(({ param }) => param.shape === shape)
    settlePresence(leaves, reportLack)
    if (shape) shape.nest({ log, slots: leaves, target, reportLack })
    else
      for (const slot of leaves) if (slot.value !== undefined) setAtPath(target, leafOf(slot).path, slot.value, owned)
  }
}
