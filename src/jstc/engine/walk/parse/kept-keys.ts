import { valuesOf } from '../../../base/containers.js'
import { each, hasOwn, keys, push, SafeMap, setForEach } from '../../../base/intrinsics.js'
import type { Protection } from '../../../base/protection.js'
import { isMap, isObject, isSet } from '../../../definition/builtins/brands.js'

/** What an object holds, under keys: for a map or a set, under its positions. */
function partsOf(value: object): object {
  if (isSet(value)) return valuesOf(value as Set<unknown>, setForEach)
  return isMap(value) ? valuesOf(value as Map<unknown, unknown>) : value
}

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
    const from = partsOf(given)
    const to = partsOf(kept)
    each(keys(from), (key) => {
      if (hasOwn(to, key)) push(pairs, { given: read(from, key), kept: read(to, key) })
      else keepsAll &&= read(from, key) === undefined
    })
  }
  return keepsAll
}
