import type { Infer } from '../../../jstc/index.js'
import { argumentChecker } from '../../errors/misuse.js'

// How defaults, presets, choices, implied values and metadata are stored. What JSON lacks becomes `{ $type, value }`.

const MAX_NESTING = 100

const checked = <const Expression extends string>(value: unknown, type: Expression): Infer<Expression> =>
  argumentChecker.type(type).assert(value) as Infer<Expression>

const tagged = ($type: string, value?: unknown): object => ({ $type, value })

const mapValues = (source: object, convert: (value: unknown) => unknown): object =>
  Object.fromEntries(Object.entries(source).map(([key, value]) => [key, convert(value)]))

/** A value as JSON data. Throws for what cannot be stored: functions, symbols, class instances and cycles. */
export function encode(value: unknown, depth = 0): unknown {
  const inner = (part: unknown): unknown => encode(part, depth + 1)
  if (depth > MAX_NESTING) throw new RangeError('nested too deeply')
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return value
  if (value === undefined) return { $type: 'undefined' }
  if (typeof value === 'number') return Number.isFinite(value) ? value : tagged('number', `${value}`)
  if (typeof value === 'bigint') return tagged('bigint', `${value}`)
  if (Array.isArray(value)) return Array.from(value, inner)
  if (value instanceof Date) return tagged('Date', value.toISOString())
  if (value instanceof Set || value instanceof Map)
    return tagged(value instanceof Set ? 'Set' : 'Map', [...value].map(inner))
  const fields = mapValues(checked(value, 'plainObject'), inner)
  return '$type' in fields ? tagged('object', fields) : fields
}

/** The value that `encode` stored. Throws for anything else. */
export function decode(data: unknown, depth = 0): unknown {
  const inner = (part: unknown): unknown => decode(part, depth + 1)
  if (depth > MAX_NESTING) throw new RangeError('nested too deeply')
  if (Array.isArray(data)) return data.map(inner)
  if (!argumentChecker.is(data, 'plainObject')) return checked(data, 'string|finite|boolean|null|undefined')
  if (!('$type' in (data as object))) return mapValues(data as object, inner)
  const { $type, value } = data as { $type: unknown; value: unknown }
  if ($type === 'undefined') return undefined
  if ($type === 'number') return Number(checked(value, "'NaN'|'Infinity'|'-Infinity'"))
  if ($type === 'bigint') return BigInt(checked(value, 'string'))
  if ($type === 'Date') return checked(new Date(checked(value, 'string')), 'Date')
  if ($type === 'Set') return new Set(checked(value, 'array').map(inner))
  if ($type === 'Map') return new Map(checked(value, '[unknown, unknown][]').map(inner) as [unknown, unknown][])
  argumentChecker.type("'object'").assert($type, '$type')
  return mapValues(checked(value, 'plainObject'), inner)
}
