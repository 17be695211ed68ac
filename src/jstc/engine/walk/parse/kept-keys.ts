import { each, hasOwn, keys, mapForEach, push, SafeMap, setForEach } from '../../../base/intrinsics.js'
import type { Protection } from '../../../base/protection.js'
import { isMap, isObject, isSet } from '../../../definition/builtins/brands.js'

function valuesOf(collection: object): unknown[] {
  const values: unknown[] = []
  const forEach = isMap(collection) ? mapForEach : setForEach
  forEach(collection, (value) => push(values, value))
  return values
}

const isCollection = (value: object): boolean => isMap(value) || isSet(value)

/** Whether a result has every key of its input, at every depth. `{ id: 1 }` has not all of `{ id: 1, next: {} }`. */
export function keepsEveryKey(input: unknown, result: unknown, { read }: Protection): boolean {
  const pairs = [{ given: input, kept: result }]
  const seen = new SafeMap<unknown, unknown>()
  let keepsAll = true
  for (let index = 0; keepsAll && index < pairs.length; index++) {
    const { given, kept } = pairs[index]
    if (given === kept || !isObject(given)) continue
    if (!isObject(kept)) return false
    if (seen.get(given) === kept) continue
    seen.set(given, kept)
    const from = isCollection(given) ? valuesOf(given) : given
    const to = isCollection(kept) ? valuesOf(kept) : kept
    each(keys(from), (key) => {
      if (hasOwn(to, key)) push(pairs, { given: read(from, key), kept: read(to, key) })
      else keepsAll &&= read(from, key) === undefined
    })
  }
  return keepsAll
}
