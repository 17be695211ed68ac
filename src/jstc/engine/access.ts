import {
  codePointAt,
  each,
  filter,
  isArray,
  keys,
  mapForEach,
  mapGet,
  mapSize,
  push,
  SafeMap,
  setForEach,
  setSize,
  typedArrayLength,
} from '../base/intrinsics.js'
import type { Protection } from '../base/protection.js'
import { isBytes, isMap, isObject, isSet } from '../definition/builtins/brands.js'
import type { Collection, Field, Range, Shape } from '../definition/tree/node.js'

// How values are measured and taken apart. The fast tiers and the careful walk share these, so they cannot differ.

function measure(value: unknown): number | bigint {
  if (typeof value === 'number' || typeof value === 'bigint') return value
  if (typeof value === 'string') {
    let count = 0
    for (let index = 0; index < value.length; count++) index += codePointAt(value, index) > 0xffff ? 2 : 1
    return count
  }
  if (!isObject(value)) return NaN
  if (isArray(value)) return value.length
  if (isBytes(value)) return typedArrayLength(value)
  return isMap(value) ? mapSize(value) : isSet(value) ? setSize(value) : keys(value).length
}

/** Negative below the range (or for what has no measure), positive above it, zero within. */
export function compareToRange({ min, max }: Range, value: unknown): number {
  // A string has between half and all of its length in code points, which mostly settles it without counting.
  if (typeof value === 'string' && (!min || value.length / 2 > min.limit) && (!max || value.length < max.limit))
    return 0
  const size = measure(value)
  if (min && !(min.open ? size > min.limit : size >= min.limit)) return -1
  return max && !(max.open ? size < max.limit : size <= max.limit) ? 1 : 0
}

/** A record's own keys, a map's keys or a set's members. */
export function keysOf({ base }: Collection, value: object): unknown[] {
  if (base.text === 'Record') return keys(value)
  const found: unknown[] = []
  const forEach = base.text === 'Map' ? mapForEach : setForEach
  forEach(value, (_, key) => push(found, key))
  return found
}

/** The value that a collection holds for one of its `keysOf`. */
export const entryOf = ({ base }: Collection, value: object, key: unknown, { read }: Protection): unknown =>
  base.text === 'Record' ? read(value, key as string) : base.text === 'Map' ? mapGet(value, key) : key

/** A record key as the number it spells, so that `Record<integer, T>` can match. Any other key is unchanged. */
export const numericKey = ({ base }: Collection, key: unknown): unknown =>
  base.text === 'Record' && `${+(key as string)}` === key ? +(key as string) : key

/** A function that lists the own keys of a value that the shape does not name. */
export function extraKeysFinder({ fields }: Shape): (value: object) => string[] {
  const known = new SafeMap<PropertyKey, true>()
  each(fields, ({ key }) => known.set(key, true))
  return (value) => filter(keys(value), (key) => !known.has(key))
}

/** Whether a required field that was read as `undefined` counts as missing, rather than as having that value. */
export const isMissing = (
  { key, absence }: Pick<Field, 'key' | 'absence'>,
  holder: object,
  { has }: Protection,
): boolean => (absence ? absence === 'stated' : !has(holder, key))
