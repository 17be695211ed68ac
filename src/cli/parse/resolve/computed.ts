import { copyOf } from '../../../jstc/for-cli/internal.js'
import { paramsWith } from '../../model/command.js'
import { assertWrittenFits } from '../../model/params/coherence.js'
import { isOption, setAtPath } from '../../model/params/param.js'
import { awaitsDefault, isShadowed, placeArguments, placeLeaves, placeValue, type Values } from './complete-values.js'
import { defaultHolderOf, type Resolution, type Slot } from './slot.js'
import type { Sources } from './sources.js'

// `defaultFrom`: the step after all others, since it is only for a line that has no issue.

/** Up to this many computed defaults each get an object of their own. More share one, since copies would be quadratic. */
const MAX_COPIES = 100

type Known = Record<string, unknown>

/** Adds a slot's value by its key, where an option wins over an argument. `owned` is as for `setAtPath`. */
function addKnown(known: Known, { param, value }: Slot, owned: Set<unknown>): void {
  if (value === undefined || (!isOption(param) && Object.hasOwn(known, param.key))) return
  setAtPath(known, param.leaf?.path ?? [param.key], value, owned)
}

/** The values so far, by key. A shape that still lacks a computed leaf is nested, but not yet parsed. */
function valuesSoFar(resolution: Resolution, { globals, options }: Values): Known {
  const known = {}
  const owned = new Set()
  for (const slot of resolution.slots) if (!isShadowed(resolution, slot)) addKnown(known, slot, owned)
  return { ...known, ...globals, ...options }
}

/** The slots whose defaults are to be computed: the globals, then the rest in order of definition. */
function slotsToCompute(resolution: Resolution): Slot[] {
  const { scan, slots } = resolution
  // A builder that two commands share has its first place.
  const ranks = new Map([...new Set(paramsWith(scan.path, 'defaultFrom'))].map((param, index) => [param, index]))
  const rankOf = (slot: Slot): number => (slot.param.global ? -1 : (ranks.get(defaultHolderOf(scan, slot)) as number))
  return slots.filter((slot) => awaitsDefault(resolution, slot)).sort((a, b) => rankOf(a) - rankOf(b))
}

/** Adds the computed defaults to `values`. It yields what each function returns, and gets back what that settles to. */
export function* computeDefaults(
  resolution: Resolution,
  values: Values,
  { env, configFiles = [] }: Sources,
): Generator<unknown, void, unknown> {
  const { scan, issues } = resolution
  const slots = slotsToCompute(resolution)
  const lastLeaves = new Map(slots.map((slot) => [slot.param.shape, slot]))
  const owned = new Set()
  let known: Known | undefined
  for (const slot of slots) {
    // A shape may find one, once its last leaf has been computed.
    if (issues.length > 0) return
    const { shape, key, global } = slot.param
    const holder = defaultHolderOf(scan, slot)
    known ??= valuesSoFar(resolution, values)
    const computed = yield holder.defaultFrom?.({ options: known, env, configFiles })
    if (computed !== undefined) {
      assertWrittenFits('defaultFrom', computed, holder, slot.checker)
      slot.value = copyOf(computed)
    }
    slot.isComputed = true
    placeValue(resolution, slot, values)
    const completesShape = shape && lastLeaves.get(shape) === slot
    if (completesShape) placeLeaves(resolution, values, shape)
    if (completesShape || slots.length <= MAX_COPIES) known = undefined
    else if (!(global && Object.hasOwn(values.options, key))) addKnown(known, slot, owned)
  }
  placeArguments(resolution, values)
}
