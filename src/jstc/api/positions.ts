import { type Issue, TypeCheckError } from '../base/errors.js'
import { isArray } from '../base/intrinsics.js'
import { isObject, kindOf } from '../definition/builtins/brands.js'
import { customMessageOf } from '../definition/tree/survey.js'
import type { Completing, Definition } from '../inference/completion.js'
import type { InferEach } from '../inference/infer.js'
import type { NoNames } from '../inference/names.js'
import { INSIDE } from '../plan/inside.js'
import { issue, MAX_ISSUES, reword } from '../plan/issues/issues.js'
import { movedTo } from '../plan/issues/origin.js'
import { TieredType } from './tiered-type.js'
import type { TypeCache } from './type-cache.js'
import { noteTypeList } from './type-lists.js'

/** Values waiting to be checked position by position. Extra values are ignored. */
export type Values<Names = NoNames> = [
  {
    /** Whether each value matches the type at its position. Fewer values than types is `false`. */
    check(types: readonly (Definition<Names> | undefined)[]): boolean
    /** Returns the values as a typed tuple, or throws a `TypeCheckError` that names each failed position. */
    assert<const Types extends readonly (Definition<Names> | undefined)[]>(
      types: Completing<Types, readonly (Definition<Names> | undefined)[]>,
    ): InferEach<Types, Names>
  },
][0]

/** The issues of each value against the type at its position, which starts their path. */
export function issuesByPosition(values: ArrayLike<unknown>, types: (TieredType | undefined)[]): Issue[] {
  const issues = types.flatMap((type, index) =>
    (type?.validate(values[index]).issues ?? []).map((found) => movedTo([index, ...found.path], found)),
  )
  return issues.slice(0, MAX_ISSUES)
}

const warned = new WeakSet<TypeCache>()

/** Whether one more position passes. After a failure it only reads the type, so that a bad one always throws. */
function passesAt(cache: TypeCache, index: number, value: unknown, type: unknown, ok: boolean): boolean {
  if (type === undefined) {
    if (!warned.has(cache))
      cache.registry.warn(`check: the type at position ${index} is undefined, so that value is not checked.`)
    warned.add(cache)
    return ok
  }
  if (ok) return TieredType.passes(cache.at(index, type), value)
  TieredType.prepare(cache.at(index, type))
  return false
}

export class Positions {
  readonly #cache: TypeCache
  readonly #values: ArrayLike<unknown>

  constructor(cache: TypeCache, values: ArrayLike<unknown>) {
    this.#cache = cache
    this.#values = values
  }

  // Kept short, so that the engine inlines it and does without this object.
  check(types: readonly unknown[]): boolean {
    const cache = this.#cache
    const values = this.#values
    if (!isArray(types) || values === REFUSED) return refuseTypes(cache, types)
    const verdict = cache.checkTypeList?.(values, types)
    if (verdict !== undefined) return verdict
    let ok = values.length >= types.length
    let lookedUp = false
    for (let index = 0; index < types.length; index++) {
      const type = types[index]
      const value = values[index]
      // The commonest keywords, which nothing can redefine, need no look-up.
      if (type === 'string') ok &&= typeof value === 'string'
      else if (type === 'number') ok &&= typeof value === 'number' && value >= -Infinity
      else if (type === 'boolean') ok &&= typeof value === 'boolean'
      else {
        ok = passesAt(cache, index, value, type, ok) === true
        lookedUp = true
      }
    }
    if (lookedUp) noteTypeList(cache, types)
    return ok
  }

  assert(types: readonly unknown[]): unknown {
    const values = this.#values
    if (this.check(types)) return isArray(values) ? values : Array.from(values)
    if (!isArray(types) || values === REFUSED) {
      throw new TypeCheckError([issue('invalid_definition', [], 'arrays of values and types', 'something else')])
    }
    const expected = types.map((type) => (type === undefined ? undefined : this.#cache.of(type)))
    const issues = issuesByPosition(values, expected.slice(0, values.length))
    if (values.length < types.length) {
      const type = expected[values.length]
      const absent = issue('missing_key', [values.length], `${type ?? 'a value'}`, 'nothing')
      const { plan } = (type ?? this.#cache.of('unknown'))[INSIDE].link()
      issues.push(reword(absent, plan, customMessageOf(plan.root)))
    }
    throw new TypeCheckError(issues, 'values')
  }
}

/** Stands for values that were no array, at the level that ignores misuse. */
export const REFUSED: ArrayLike<unknown> = []

const refuseTypes = (cache: TypeCache, types: unknown): false =>
  cache.registry.misuse(`check: types must be an array, got ${kindOf(types)}.`)

export const isArrayLike = (values: unknown): boolean =>
  isObject(values) && typeof (values as ArrayLike<unknown>).length === 'number'
