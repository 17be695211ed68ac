import { abandon, isThenable } from '../../../common/standard-schema.js'
import { refuse } from '../../errors/misuse.js'
import { labelOf } from '../../model/params/param.js'
import type { Scan } from '../scan/scanner.js'
import { awaitsDefault, completeValues, type Values } from './complete-values.js'
import { computeDefaults } from './computed.js'
import { resolve } from './resolve.js'
import { promptOf } from './resolver.js'
import type { Resolution } from './slot.js'
import type { Sources } from './sources.js'
import { warnOfSwitches } from './switches.js'

// The steps from a scanned line to its values, for every front end:
//
// 1. `resolve` gives each param a slot, and fills it from the line, a variable or a config file.
// 2. Asynchronous schemas settle, and questions are asked for what is still missing.
// 3. `completeValues` applies relations and fixed defaults.
// 4. `computeDefaults` calls each `defaultFrom`.
//
// It is a generator that yields whatever may be a promise, so that `run` can wait where `parseArgv` must refuse.

export interface SequenceSettings {
  /** Called if no source gave a value that has a prompt. */
  ask?: ((resolution: Resolution) => unknown) | undefined
  /** Whether to call `defaultFrom`, which help must not. */
  computes?: boolean
}

export interface Resolved {
  resolution: Resolution
  values: Values
}

/** Takes a scan through all the steps. Problems are added to its issues. `onPending` is called before waiting for a schema. */
export function* resolveValues(
  scan: Scan,
  sources: Sources,
  { ask, computes }: SequenceSettings,
  onPending?: (resolution: Resolution) => void,
): Generator<unknown, Resolved, unknown> {
  const resolution = resolve(scan, sources)
  const { slots, pending } = resolution
  if (pending.length > 0) {
    onPending?.(resolution)
    for (const { done } of pending) yield done
  }
  if (ask && slots.some((slot) => !slot.source && promptOf(slot))) yield ask(resolution)
  const values = completeValues(resolution)
  if (scan.digitSwitches) values.warnings.push(...warnOfSwitches(scan, sources))
  if (computes && slots.some((slot) => awaitsDefault(resolution, slot)))
    yield* computeDefaults(resolution, values, sources)
  return { resolution, values }
}

function refuseToWait(what: string): never {
  refuse(`${what} is asynchronous, which needs run() or CLI.`)
}

function refuseSchema({ pending }: Resolution): never {
  refuseToWait(`the schema of ${labelOf(pending[0].slot.param)}`)
}

/** As `resolveValues`, without questions and without waiting. Throws for whatever is asynchronous. */
export function resolveValuesNow(scan: Scan, sources: Sources): Values {
  const steps = resolveValues(scan, sources, { computes: true }, refuseSchema)
  let step = steps.next()
  for (; !step.done; step = steps.next(step.value)) {
    if (!isThenable(step.value)) continue
    abandon(step.value)
    refuseToWait('a defaultFrom')
  }
  return step.value.values
}
