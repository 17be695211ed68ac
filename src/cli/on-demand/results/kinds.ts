// What sort of thing a part of a result is. By tags, since it may come from another realm.

/** The deepest that a result may nest. It also ends one that holds itself. */
export const MAX_LEVELS = 500

export const builtinTagOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1)

/** A value as its `toJSON` gives it, if it has one. A date that is not valid stays as it is. */
export function afterToJSON(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value
  const { toJSON } = value as { toJSON?: unknown }
  if (typeof toJSON !== 'function' || (builtinTagOf(value) === 'Date' && Number.isNaN(Number(value)))) return value
  return toJSON.call(value)
}

/** The items of a list or a set. */
export const itemsOf = (value: unknown): readonly unknown[] | undefined =>
  Array.isArray(value) ? value : builtinTagOf(value) === 'Set' ? [...(value as Set<unknown>)] : undefined

/** The members of a map, or of an object that is its keys and no more. A key whose value is `undefined` is absent. */
export function entriesOf(value: unknown): [unknown, unknown][] | undefined {
  if (typeof value !== 'object' || value === null) return undefined
  const tag = builtinTagOf(value)
  if (tag === 'Array' || tag === 'Error' || ArrayBuffer.isView(value)) return undefined
  const entries = tag === 'Map' ? [...(value as Map<unknown, unknown>)] : Object.entries(value)
  // A promise or a pattern keeps what it holds out of sight, and is not an empty object.
  if (tag !== 'Map' && tag !== 'Object' && entries.length === 0) return undefined
  return entries.filter(([, member]) => member !== undefined)
}
