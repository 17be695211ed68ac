import { inputs } from '../errors/misuse.js'
import { setOwnKey } from './value.js'

/** A deep copy of plain data, so that no parse can change a default. Instances of other classes are shared. */
export function copyOf(value: unknown, copies?: Map<unknown, unknown>): unknown {
  if (typeof value !== 'object' || value === null) return value
  const seen = copies ?? new Map()
  if (seen.has(value)) return seen.get(value)
  const register = <T>(copy: T): T => seen.set(value, copy) && copy
  if (Array.isArray(value)) {
    const copy = register<unknown[]>([])
    for (const item of value) copy.push(copyOf(item, seen))
    return copy
  }
  if (value instanceof Date) return new Date(value)
  if (value instanceof Set) {
    const copy = register(new Set())
    for (const member of value) copy.add(copyOf(member, seen))
    return copy
  }
  if (value instanceof Map) {
    const copy = register(new Map())
    for (const [key, part] of value) copy.set(key, copyOf(part, seen))
    return copy
  }
  if (!inputs.is(value, 'plainObject')) return value
  const copy = register<Record<string, unknown>>({})
  for (const [key, part] of Object.entries(value)) setOwnKey(copy, key, copyOf(part, seen))
  return copy
}
