import { copyOf } from '../../../jstc/for-cli/internal.js'
import { assertWrittenFits } from '../../model/params/coherence.js'
import { isOption, type Param, setAtPath } from '../../model/params/param.js'
import { awaitsDefault, isShadowed, placeValues, type Values } from './complete-values.js'
import { defaultHolderOf, type Resolution, type Slot } from './slot.js'
import type { Sources } from './sources.js'

// `defaultFrom`: the step after all others, since it is only for a line that has no issue.

/** The values so far, by key. A shape that still lacks a computed leaf is nested, but not yet parsed. */
function valuesSoFar(resolution: Resolution, { globals, options }: Values): Record<string, unknown> {
  const known = {}
  const slots = resolution.slots.filter((slot) => slot.value !== undefined && !isShadowed(resolution, slot))
  for (const { param, value } of slots) {
    if (isOption(param) || !Object.hasOwn(known, param.key)) setAtPath(known, param.leaf?.path ?? [param.key], value)
  }
  return { ...known, ...globals, ...options }
}

/** The slots whose defaults are to be computed: the globals, then the rest in order of definition. */
function slotsToCompute(resolution: Resolution, defined: readonly Param[]): Slot[] {
  const { scan, slots } = resolution
  const rankOf = (slot: Slot): number => (slot.param.global ? -1 : defined.indexOf(defaultHolderOf(scan, slot)))
  return slots.filter((slot) => awaitsDefault(resolution, slot)).sort((a, b) => rankOf(a) - rankOf(b))
}

/** Adds the computed defaults to `values`. It yields what each function returns, and gets back what that settles to. */
export function* computeDefaults(
  resolution: Resolution,
  values: Values,
  params: readonly Param[],
  { env, configFiles = [] }: Sources,
): Generator<unknown, void, unknown> {
  const { scan, issues } = resolution
  for (const slot of slotsToCompute(resolution, params)) {
    // A shape may find one, once its last leaf has been computed.
    if (issues.length > 0) return
    const holder = defaultHolderOf(scan, slot)
    const computed = yield holder.defaultFrom?.({ options: valuesSoFar(resolution, values), env, configFiles })
    if (computed !== undefined) {
      assertWrittenFits('defaultFrom', computed, holder, slot.checker)
      slot.value = copyOf(computed)
    }
    slot.isComputed = true
    placeValues(resolution, [slot], values)
  }
}
