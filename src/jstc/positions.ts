import { isObject, kindOf } from './builtins/brands.js'
import { issue, MAX_ISSUES } from './check/issues.js'
import type { JSTypeOrArray } from './definition/forms.js'
import type { InferEach, NoNames } from './definition/infer.js'
import { type Issue, TypeCheckError } from './errors.js'
import { isArray } from './intrinsics.js'
import type { TieredType } from './tiered-type.js'
import type { TypeCache } from './type-cache.js'

/** Values waiting to be checked position by position. Extra values are ignored. */
export interface Values<Names = NoNames> {
  /** Whether each value matches the type at its position. Fewer values than types is `false`. */
  check(types: readonly (JSTypeOrArray | undefined)[]): boolean
  /** Returns the values as a typed tuple, or throws a `TypeCheckError` that names each failed position. */
  assert<const Types extends readonly (JSTypeOrArray | undefined)[]>(types: Types): InferEach<Types, Names>
}

/** The issues of each value against the type at its position, which starts their path. */
export function issuesByPosition(values: ArrayLike<unknown>, types: (TieredType | undefined)[]): Issue[] {
  const issues = types.flatMap((type, index) =>
    (type?.validate(values[index]).issues ?? []).map((found) => ({ ...found, path: [index, ...found.path] })),
  )
  return issues.slice(0, MAX_ISSUES)
}

const warned = new WeakSet<TypeCache>()

export class Positions {
  readonly #cache: TypeCache
  readonly #values: ArrayLike<unknown>

  constructor(cache: TypeCache, values: ArrayLike<unknown>) {
    this.#cache = cache
    this.#values = values
  }

  check(types: readonly unknown[]): boolean {
    const values = this.#values
    if (!isArray(types) || !(isArray(values) || isArrayLike(values))) return this.#refuse(types)
    let ok = values.length >= types.length
    // Every position is read even after a failure, so that a bad type throws whatever the values are.
    for (let index = 0; index < types.length; index++) {
      const type = types[index]
      if (type === undefined) this.#warnUnchecked(index)
      else if (ok) ok = this.#cache.passes(values[index], type)
      else this.#cache.prepare(type)
    }
    return ok
  }

  assert(types: readonly unknown[]): unknown {
    const values = this.#values
    if (this.check(types)) return isArray(values) ? values : Array.from(values)
    if (!isArray(types) || !isArrayLike(values)) {
      throw new TypeCheckError([issue('invalid_definition', [], 'arrays of values and types', kindOf(values))])
    }
    const expected = types.map((type) => (type === undefined ? undefined : this.#cache.of(type)))
    const issues = issuesByPosition(values, expected.slice(0, values.length))
    if (values.length < types.length) {
      issues.push(issue('missing_key', [values.length], `${expected[values.length] ?? 'a value'}`, 'nothing'))
    }
    throw new TypeCheckError(issues, 'values')
  }

  #refuse(types: unknown): false {
    return this.#cache.registry.misuse(
      isArray(types)
        ? `for: values must be an array, got ${kindOf(this.#values)}.`
        : `check: types must be an array, got ${kindOf(types)}.`,
    )
  }

  #warnUnchecked(index: number): void {
    if (warned.has(this.#cache)) return
    warned.add(this.#cache)
    this.#cache.registry.warn(`check: the type at position ${index} is undefined, so that value is not checked.`)
  }
}

export const isArrayLike = (values: unknown): boolean =>
  isObject(values) && typeof (values as ArrayLike<unknown>).length === 'number'
