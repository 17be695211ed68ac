import { setKey } from '../../base/containers.js'
import { type Dictionary, getPrototypeOf, getterOf, hasOwn, isArray, toStringTag } from '../../base/intrinsics.js'
import { isKeyed, isPlainObject } from '../../definition/builtins/brands.js'

// The objects of the web's forms. They are told by their tag or their methods and never by their class, since merely
// naming `FormData` makes Node load its HTTP client, and a test runner's DOM has classes of its own.

function hasMethod(value: object, name: string): boolean {
  return !getterOf(value, name) && !hasOwn(value, name) && typeof (value as Dictionary)[name] === 'function'
}

/** Whether an object is a `URLSearchParams` or a `FormData`. That of happy-dom has no tag. */
export function isEntryList(value: object): boolean {
  if (isPlainObject(value) || getterOf(value, toStringTag)) return false
  const tag = (value as Dictionary)[toStringTag]
  if (tag !== undefined) return tag === 'URLSearchParams' || tag === 'FormData'
  return ['getAll', 'append', 'forEach'].every((name) => hasMethod(value, name))
}

/** Whether a value is the nameless, empty file that a browser sends for a file input that was left alone. */
export function isUntouchedFile(value: unknown): boolean {
  if (!isKeyed(value) || isPlainObject(value) || !('lastModified' in value) || !hasMethod(value, 'slice')) {
    return false
  }
  const { name, size } = value as Dictionary
  return !name && size === 0
}

/** Reads an entry list as an object, with a list for a repeated name: `a=1&a=2` gives `{ a: ['1', '2'] }`. */
export function objectOf(entries: object): object {
  const fields: Dictionary = {}
  getPrototypeOf(entries).forEach.call(entries, (entry: unknown, key: string) => {
    if (isUntouchedFile(entry)) return
    if (!hasOwn(fields, key)) setKey(fields, key, entry)
    else if (isArray(fields[key])) fields[key].push(entry)
    else setKey(fields, key, [fields[key], entry])
  })
  return fields
}
