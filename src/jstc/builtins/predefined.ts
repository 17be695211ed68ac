import { isFiniteNumber, isSafeInteger, Table } from '../base/intrinsics.js'
import type { Leaf } from '../tree/node.js'
import { isPlainObject } from './brands.js'
import { email, hostname, ipv4, ipv6, isoDate, isoDateTime, isoDuration, isoTime, uri, url, uuid } from './formats.js'
import { leaf } from './keywords.js'

/** The names that every checker knows, and that a user's handler shadows. */
export const predefined = new Table<string, Leaf>()

function add(node: Leaf): Leaf {
  predefined.set(node.text, node)
  return node
}

function addFormat(name: string, matches: (text: string) => unknown, format = name): void {
  add(leaf(name, 'string', (value) => typeof value === 'string' && !!matches(value), { type: 'string', format }))
}

const SAFE = Number.MAX_SAFE_INTEGER
export const INTEGER = add(
  leaf(
    'integer',
    'number',
    isSafeInteger,
    { type: 'integer', minimum: -SAFE, maximum: SAFE },
    'typeof $=="number"&&(($|0)===$||#($))',
    isSafeInteger,
  ),
)
add(leaf('finite', 'number', isFiniteNumber, { type: 'number' }))
add(leaf('plainObject', 'object', isPlainObject, { type: 'object' }))
addFormat('email', email)
addFormat('uuid', uuid)
addFormat('uri', uri)
addFormat('url', url, 'uri')
addFormat('hostname', hostname)
addFormat('ipv4', ipv4)
addFormat('ipv6', ipv6)
addFormat('isoDate', isoDate, 'date')
addFormat('isoTime', isoTime, 'time')
addFormat('isoDateTime', isoDateTime, 'date-time')
addFormat('isoDuration', isoDuration, 'duration')
