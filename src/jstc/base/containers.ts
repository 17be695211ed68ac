import { type Dictionary, objectPrototype, uncurry } from './intrinsics.js'

// Making objects, maps and sets, with built-ins as they were at import.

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
