import { BaseMap, BaseSet, mapSet, setAdd, setKey } from '../../base/containers.js'
import {
  each,
  getOwnPropertySymbols,
  getPrototypeOf,
  isArray,
  keys,
  mapForEach,
  push,
  SafeMap,
  setForEach,
  timeOf,
  uncurry,
} from '../../base/intrinsics.js'
import { isAnyDate, isBytes, isMap, isObject, isPlainObject, isSet } from '../../definition/builtins/brands.js'

// Data that an author writes into a definition: defaults and examples.

const copyBytes = /* @__PURE__ */ (() => uncurry<(bytes: unknown) => Uint8Array>(Uint8Array.prototype.slice))()

/** A deep copy of arrays, plain objects, maps, sets, dates and bytes. Instances of other classes stay as they are. */
export const copyOf = <T>(value: T): T => (isObject(value) ? copyObject(value) : value)

function copyObject<T>(root: T): T {
  const copies = new SafeMap<unknown, object>()
  const queue: (() => void)[] = []

  function copy(value: unknown): unknown {
    if (!isObject(value)) return value
    const later = (empty: object, fill: (result: never) => void): object => {
      copies.set(value, empty)
      push(queue, () => fill(empty as never))
      return empty
    }
    const copyKeys = (result: object): void => {
      const copyKey = (key: PropertyKey): void =>
        setKey(result, key, copy((value as Record<PropertyKey, unknown>)[key]))
      each(keys(value), copyKey)
      each(getOwnPropertySymbols(value), copyKey)
    }
    if (copies.has(value)) return copies.get(value)
    if (isArray(value)) return later([], copyKeys)
    if (isPlainObject(value)) return later({}, copyKeys)
    if (isBytes(value)) return copyBytes(value)
    // A subclass may hold more than a copy of its base would. Under fake timers, `Date` itself is one.
    const prototype = getPrototypeOf(value)
    if (!isPlainObject(prototype) && prototype !== Date.prototype) return value
    if (isAnyDate(value)) return new Date(timeOf(value))
    if (isSet(value)) return later(new BaseSet(), (set) => setForEach(value, (member) => setAdd(set, copy(member))))
    return isMap(value)
      ? later(new BaseMap(), (map) => mapForEach(value, (part, key) => mapSet(map, copy(key), copy(part))))
      : value
  }

  const result = copy(root)
  for (let index = 0; index < queue.length; index++) queue[index]()
  return result as T
}
