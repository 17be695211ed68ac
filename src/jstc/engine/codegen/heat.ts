import type { Registry } from '../../plan/registry.js'
import { INTERVAL, type Meter } from '../meter.js'

// When a type or a parser moves from closures to generated code.

/** Checks, or their worth in steps, after which compiling pays. */
export const HOT = 256
const STEPS_PER_CHECK = 32

/** Set once the runtime has refused generated code, so that it is asked only once. */
let codegenRefused = false

/** How many checks one run of the closures counts as. */
export const heatOf = ({ spent, stepsLeft }: Meter): number =>
  1 + (((spent + INTERVAL - stepsLeft) / STEPS_PER_CHECK) | 0)

/** What `compile` gives, if the checker and the runtime allow generated code. */
export function tryToCompile<Compiled>(
  { options, protection }: Registry,
  compile: () => Compiled,
): Compiled | undefined {
  const { codegen = 'auto' } = options
  const allowed = codegen === 'auto' ? !('document' in globalThis) : codegen
  if (!allowed || codegenRefused || protection.strict) return undefined
  try {
    return compile()
  } catch (error) {
    // These only mean that this one type is too large to compile.
    codegenRefused = !(error instanceof RangeError || error instanceof SyntaxError)
    return undefined
  }
}
