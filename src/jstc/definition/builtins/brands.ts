import {
  BaseError,
  BasePromise,
  builtinTagOf,
  getOwnPropertyDescriptor,
  getPrototypeOf,
  getTime,
  hasOwn,
  isArray,
  mapSize,
  objectPrototype,
  setSize,
  sourceOf,
  sourceTextOf,
  timeOf,
  toStringTag,
  typedArrayName,
} from '../../base/intrinsics.js'

// Built-ins are told by their internal slots, which hold across realms and which no look-alike has.

export const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null

/** What a shape can match. */
export const isKeyed = (value: unknown): value is object => isObject(value) && !isArray(value)

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (!isKeyed(value)) return false
  const prototype = getPrototypeOf(value)
  return (
    prototype === objectPrototype ||
    prototype === null ||
    (getPrototypeOf(prototype) === null && hasOwn(prototype, 'isPrototypeOf'))
  )
}

/** An object that keeps its content in its keys, so neither an array nor a `Map`, `Date` or the like. */
export const isRecord = (value: unknown): boolean =>
  isPlainObject(value) || (isKeyed(value) && !(toStringTag in value) && builtinTagOf(value) === '[object Object]')

// Plain objects are turned away first, because a probe that throws is slow.
const probed =
  (probe: (value: unknown) => unknown) =>
  (value: unknown): boolean => {
    try {
      return isKeyed(value) && !isPlainObject(value) && probe(value) !== false
    } catch {
      return false
    }
  }

export const isDate = probed((value) => timeOf(value) >= -Infinity)
export const isAnyDate = probed(timeOf)
export const isRegExp = probed(sourceOf)
export const isMap = probed(mapSize)
export const isSet = probed(setSize)
export const isBytes = (value: unknown): boolean => typedArrayName(value) === 'Uint8Array'

export const isPromise = (value: unknown): boolean =>
  value instanceof BasePromise || builtinTagOf(value) === '[object Promise]'

/** Whether an object inherits from the `Error` of any realm. Under Jest, a `DOMException` is of the realm outside. */
function descendsFromError(value: object): boolean {
  for (let holder = getPrototypeOf(value); holder; holder = getPrototypeOf(holder)) {
    const Class = getOwnPropertyDescriptor(holder, 'constructor')?.value
    if (typeof Class === 'function' && Class.prototype === holder && sourceTextOf(Class) === sourceTextOf(BaseError))
      return true
  }
  return false
}

// A tag hides the slot from `toString`. Errors that inherit one, such as `DOMException`, are told by ancestry.
export function isError(value: unknown): boolean {
  if (!isObject(value)) return false
  if (!(toStringTag in value)) return builtinTagOf(value) === '[object Error]'
  return !hasOwn(value, toStringTag) && (value instanceof BaseError || descendsFromError(value))
}

/** Whether a class is `Date`: the real one, or what fake timers have put in its place, before or after this was imported. */
export function isDateClass(Class: unknown): boolean {
  const { prototype } = Class as DateConstructor
  return prototype?.getTime === getTime && (hasOwn(prototype, 'getTime') || prototype === Date.prototype)
}

/** The kind of a value, in a word that gives nothing of it away. Never throws. */
export function kindOf(value: unknown): string {
  if (value === null) return 'null'
  if (typeof value === 'number') return value >= -Infinity ? 'number' : 'NaN'
  if (typeof value === 'string') return 'string'
  if (typeof value !== 'object') return typeof value
  try {
    if (isArray(value)) return 'array'
    if (isPlainObject(value)) return 'object'
    if (isAnyDate(value)) return isDate(value) ? 'Date' : 'invalid Date'
    if (isMap(value)) return 'Map'
    if (isSet(value)) return 'Set'
    return isRegExp(value) ? 'RegExp' : (typedArrayName(value) ?? 'object')
  } catch {
    return 'object'
  }
}
