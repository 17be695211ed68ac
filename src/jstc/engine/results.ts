import { isThenable } from '../../common/standard-schema.js'
import { SYMBOL_PREFIX } from '../../common/version.js'
import { DefinitionError } from '../base/errors.js'
import { type Protection, refusePromise } from '../base/protection.js'
import type { Transform } from '../definition/tree/effects.js'
import type { Effect, Node } from '../definition/tree/node.js'
import { isConverting } from '../plan/queries.js'

// Rules for results that all tiers share, so that they cannot differ.

/** What a fast tier gives in place of a result when the value fails. Parsers of both module formats know it. */
export const FAILED: symbol = /* @__PURE__ */ Symbol.for(`${SYMBOL_PREFIX}failed`)

/** A longer list grows as its items pass, since a sparse one can claim any length. */
export const MAX_PRESIZED = 1 << 16

export type UnknownKeys = 'strip' | 'keep' | 'refuse'

/** The key that a record's entry gets, given what its own key was parsed to. */
export const keyFrom = (parsed: unknown, key: string): string =>
  typeof parsed === 'string' ? parsed : typeof parsed === 'number' ? `${parsed}` : key

/** The transformed value, or `FAILED`. What the function throws is an issue at every level, so `onThrow` gets it. */
export function transformed(
  { convert }: Transform,
  value: unknown,
  protection: Protection,
  onThrow?: (error: unknown) => void,
): unknown {
  let result: unknown
  try {
    result = convert(value)
  } catch (error) {
    if (error instanceof DefinitionError) throw error
    onThrow?.(error)
    return FAILED
  }
  return result !== value && isThenable(result) ? refusePromise(result, 'transform', protection) || FAILED : result
}

/** The `output` of a transform, if that is a parser or another library's schema, which gives a result of its own. */
export const pipeOf = ({ output }: Effect): Node | undefined =>
  output?.kind === 'leaf' && isConverting(output) ? output : undefined
