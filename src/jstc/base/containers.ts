import { type Dictionary, mapForEach, objectPrototype, push, uncurry } from './intrinsics.js'

// Making objects, maps and sets, with built-ins as they were at import.

const defineProperty = /* @__PURE__ */ (() => Object.defineProperty)()
export const BaseMap = /* @__PURE__ */ (() => Map)()
export const BaseSet = /* @__PURE__ */ (() => Set)()
export const mapSet = /* @__PURE__ */ (() =>
  uncurry<(map: unknown, key: unknown, value: unknown) => void>(Map.prototype.set))()
export const setAdd = /* @__PURE__ */ (() => uncurry<(set: unknown, member: unknown) => void>(Set.prototype.add))()

/** The values of a map, or the members of a set that `forEach` goes through. */
export function valuesOf<Value>(collection: Map<unknown, Value> | Set<Value>, forEach = mapForEach): Value[] {
  const values: Value[] = []
  forEach(collection, (value) => push(values, value as Value))
  return values
}

/** Makes an own property, also where assigning would call a setter such as `__proto__`. */
export function setKey(result: object, key: PropertyKey, value: unknown): void {
  if (key in objectPrototype) {
    const property = { __proto__: null, value, writable: true, enumerable: true, configurable: true }
    defineProperty(result, key, property)
  } else (result as Dictionary)[key] = value
}
