import { setOwnKey } from '../../model/params/param.js'
import { afterToJSON, builtinTagOf, entriesOf, itemsOf, MAX_LEVELS } from '../results/kinds.js'
import { badResult, type ResultIssue } from '../results/parse.js'

function describe(value: unknown): string {
  if (typeof value === 'number' || value === undefined) return `${value}`
  if (typeof value !== 'object') return `a ${typeof value}`
  return builtinTagOf(value) === 'Date' ? 'an invalid Date' : `an instance of ${builtinTagOf(value)}`
}

/** A result as JSON data. Unlike `JSON.stringify`, it refuses what it would have to drop or make `null` of. */
export function toJsonData(result: unknown): unknown {
  const path: ResultIssue['path'] = []
  const around = new Set<unknown>()

  function refuse(message: string, at = path): never {
    throw badResult('cannot be written as JSON', [{ path: at, message }])
  }

  function convertAt(key: string | number, part: unknown): unknown {
    path.push(key)
    const data = convert(part)
    path.pop()
    return data
  }

  function convertMembers(value: unknown): unknown {
    const items = itemsOf(value)
    if (items) return Array.from(items, (item, index) => convertAt(index, item))
    const data = {}
    for (const [key, member] of entriesOf(value) ?? refuse(`it is ${describe(value)}`)) {
      if (typeof key !== 'string') refuse('it is a Map with a key that is not text')
      setOwnKey(data, key, convertAt(key, member))
    }
    return data
  }

  function convert(written: unknown): unknown {
    const value = afterToJSON(written)
    if (typeof value === 'string' || typeof value === 'bigint') return `${value}`
    if (value === null || typeof value === 'boolean' || Number.isFinite(value)) return value
    if (around.has(written)) refuse('it holds itself')
    if (around.size >= MAX_LEVELS) refuse(`it is nested deeper than ${MAX_LEVELS} levels`, [])
    around.add(written)
    const data = convertMembers(value)
    around.delete(written)
    return data
  }

  return result === undefined ? null : convert(result)
}
