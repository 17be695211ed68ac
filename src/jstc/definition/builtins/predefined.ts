import { isFiniteNumber, isSafeInteger, SafeMap } from '../../base/intrinsics.js'
import type { Leaf } from '../tree/node.js'
import { isPlainObject } from './brands.js'
import {
  BASE_64,
  email,
  HTTP_URL,
  hasWebHost,
  hostname,
  ISO_LOCAL_DATE_TIME,
  ISO_LOCAL_TIME,
  ipv4,
  ipv6,
  isoDate,
  isoDateTime,
  isoDuration,
  isoTime,
  lazyPattern,
  parseUrl,
  uri,
  uuid,
  WEB_EMAIL,
} from './formats.js'
import { ANY_OBJECT, leaf } from './keywords.js'

/** A kind of string, which has to pass both `test` and `pattern`. `format` and `pattern` go to JSON Schema. */
interface Format {
  test?: (text: string) => unknown
  format?: string
  pattern?: string
  /** For JSON Schema, where `test` has a limit that `pattern` cannot state. */
  maxLength?: number
}

/**
 * The check, static type and JSON Schema of a format follow from its row here. It must take linear time.
 * docs/architecture.md lists what else a new one needs.
 */
const FORMATS = {
  email: { test: email, format: 'email' },
  webEmail: { test: email, format: 'email', pattern: WEB_EMAIL, maxLength: 254 },
  uuid: { test: uuid, format: 'uuid' },
  uri: { test: uri, format: 'uri' },
  // Widened, or the published declarations would need the global type `URL`.
  url: { test: parseUrl as (text: string) => unknown, format: 'uri' },
  httpUrl: { test: hasWebHost, format: 'uri', pattern: HTTP_URL },
  hostname: { test: hostname, format: 'hostname' },
  ipv4: { test: ipv4, format: 'ipv4' },
  ipv6: { test: ipv6, format: 'ipv6' },
  isoDate: { test: isoDate, format: 'date' },
  isoTime: { test: isoTime, format: 'time' },
  isoDateTime: { test: isoDateTime, format: 'date-time' },
  isoLocalTime: { pattern: ISO_LOCAL_TIME },
  isoLocalDateTime: { pattern: ISO_LOCAL_DATE_TIME },
  isoDuration: { test: isoDuration, format: 'duration' },
  base64: { pattern: BASE_64 },
} satisfies Record<string, Format>

export type FormatName = keyof typeof FORMATS

/** The names that every checker knows, and that a user's handler shadows. */
export const predefined = new SafeMap<string, Leaf>()

const add = (node: Leaf): unknown => predefined.set(node.text, node)

const SAFE = Number.MAX_SAFE_INTEGER
add(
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
add(leaf('plainObject', 'object', isPlainObject, ANY_OBJECT))
for (const [name, { test, ...keywords }] of Object.entries<Format>(FORMATS)) {
  const matches = keywords.pattern && lazyPattern(keywords.pattern, '')
  const passes = (value: unknown): boolean =>
    typeof value === 'string' && (!matches || !!matches(value)) && (!test || !!test(value))
  add(leaf(name, 'string', passes, { type: 'string', ...keywords }))
}
