import { isThenable } from '../../common/standard-schema.js'
import { DefinitionError } from '../base/errors.js'
import { type Dictionary, objectPrototype, uncurry } from '../base/intrinsics.js'
import { isApproval, type Protection, refusePromise } from '../base/protection.js'
import type { Refinement, Transform } from '../tree/effects.js'
import type { Effect, Node } from '../tree/node.js'
import { isType } from '../type/inside.js'

// How results are put together, with built-ins as they were at import. All tiers share this, so they cannot differ.

/** What a fast tier gives in place of a result when the value fails. */
export const FAILED: symbol = /* @__PURE__ */ Symbol()

/** A longer list grows as its items pass, since a sparse one can claim any length. */
export const MAX_PRESIZED = 1 << 16

export type UnknownKeys = 'strip' | 'keep' | 'refuse'

const defineProperty = /* @__PURE__ */ (() => Object.defineProperty)()
export const BaseMap = /* @__PURE__ */ (() => Map)()
export const BaseSet = /* @__PURE__ */ (() => Set)()
export const mapSet = /* @__PURE__ */ (() =>
  uncurry<(map: unknown, key: unknown, value: unknown) => void>(Map.prototype.set))()
export const setAdd = /* @__PURE__ */ (() => uncurry<(set: unknown, member: unknown) => void>(Set.prototype.add))()

/** Makes an own property, also where assigning would call a setter such as `__proto__`. */
export function setKey(result: object, key: PropertyKey, value: unknown): void {
  if (key in objectPrototype) {
    const property = { __proto__: null, value, writable: true, enumerable: true, configurable: true }
    defineProperty(result, key, property)
  } else (result as Dictionary)[key] = value
}

/** Whether a parsed value passes a refinement, whose predicate is treated as a handler is. */
export const satisfies = ({ predicate }: Refinement, value: unknown, protection: Protection): boolean =>
  isApproval(predicate(value), 'refine', protection)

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
  output?.kind === 'leaf' && output.foreign && !isType(output.foreign.schema) ? output : undefined
