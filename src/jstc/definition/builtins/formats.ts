import { exec, hostnameOf, Pattern, Url } from '../../base/intrinsics.js'

// Each pattern is built on first use. Every unbounded repetition is over one character class that excludes what
// follows it, which keeps matching linear.
export function lazyPattern(source: string, flags = 'i'): (text: string) => RegExpExecArray | null {
  let pattern: RegExp | undefined
  return (text) => {
    pattern ??= new Pattern(source, flags)
    return exec(pattern, text)
  }
}

const HEX = '[\\da-f]'

// RFC 3986, section 3.2.2.
const OCTET = '(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)'
const IPV4 = `${OCTET}(?:\\.${OCTET}){3}`
export const ipv4 = lazyPattern(`^${IPV4}$`)

const ipv6Parts = lazyPattern(`^((?:${HEX}{1,4}(?::${HEX}{1,4}){0,7})?)(?:::((?:${HEX}{1,4}(?::${HEX}{1,4}){0,6})?))?$`)
const ipv4Tail = lazyPattern(`^([\\da-f:]{1,30}:)${IPV4}$`)

function countGroups(groups: string): number {
  let count = groups ? 1 : 0
  for (let index = 0; index < groups.length; index++) if (groups[index] === ':') count++
  return count
}

// RFC 4291, section 2.2: eight groups, of which `::` stands for one or more and a dotted tail for two.
export function ipv6(text: string): boolean {
  const dotted = ipv4Tail(text)
  const parts = ipv6Parts(dotted ? `${dotted[1]}0:0` : text)
  if (!parts) return false
  return parts[2] === undefined ? countGroups(parts[1]) === 8 : countGroups(parts[1]) + countGroups(parts[2]) < 8
}

// RFC 1123, section 2.1.
const LABEL = '[a-z\\d](?:[a-z\\d-]{0,61}[a-z\\d])?'
export const hostname = lazyPattern(`^(?=.{1,253}$)${LABEL}(?:\\.${LABEL})*$`)

// RFC 5321, sections 4.1.2, 4.1.3 and 4.5.3.1.
const ATOM = "[\\w!#$%&'*+/=?^`{|}~-]+"
const mailbox = lazyPattern(
  `^(${ATOM}(?:\\.${ATOM})*|"(?:[ !#-[\\]-~]|\\\\[ -~])*")@(?:\\[${IPV4}]|\\[IPv6:(.+)]|(.+))$`,
)
export function email(text: string): boolean {
  const parts = text.length < 255 && mailbox(text)
  if (!parts || parts[1].length > 64) return false
  return parts[2] ? ipv6(parts[2]) : !parts[3] || hostname(parts[3]) !== null
}

// RFC 9562, section 4.
export const uuid = lazyPattern(`^${HEX}{8}(?:-${HEX}{4}){3}-${HEX}{12}$`)

// RFC 3986, section 3. Percent signs pass as plain characters here and are checked apart.
const PLAIN = "\\w.~!$&'()*+,;="
const HOST = `(?:\\[(?:([\\da-f:.]+)|v${HEX}+\\.[${PLAIN}:-]+)]|[${PLAIN}%-]*)`
const PATH = `[${PLAIN}%:@/-]*`
const QUERY = `[${PLAIN}%:@/?-]*`
const uriParts = lazyPattern(
  `^[a-z][a-z\\d+.-]*:(?://(?:[${PLAIN}%:-]*@)?${HOST}(?::\\d*)?(?:/${PATH})?|(?!//)${PATH})(?:\\?${QUERY})?(?:#${QUERY})?$`,
)
const badEscape = lazyPattern(`%(?!${HEX}{2})`)
export function uri(text: string): boolean {
  const parts = uriParts(text)
  return parts !== null && !badEscape(text) && (!parts[1] || ipv6(parts[1]))
}

// Encoding a host takes quadratic time, so one far too long for any network is refused unread. The pattern skips the
// tabs and line breaks that the parser skips.
const MAX_HOST = 4096
const hugeHost = lazyPattern(
  `^[\\0- ]*[fhw][ehilpst\\t\\n\\r]+:[/\\\\\\t\\n\\r]*(?![/\\\\\\t\\n\\r])(?:[^/\\\\?#]*@)?[^/\\\\?#@]{${MAX_HOST + 1}}[^/\\\\?#@]*(?:[/\\\\?#]|$)`,
)

// Not `URL.canParse`: once optimised, Node 20's misreads Latin-1 text.
export function parseUrl(text: string): URL | undefined {
  try {
    return text.length <= MAX_HOST || !hugeHost(text) ? new Url(text) : undefined
  } catch {
    return undefined
  }
}

// `URL` lets these through, and so would take `https://a.example,https://b.example` for one. A last dot is the DNS root.
const badHost = lazyPattern('[,=]|^\\.|\\.\\.')

/** Judges the host as it is parsed, since `%2C` is a comma too. */
export function hasWebHost(text: string): boolean {
  const parsed = parseUrl(text)
  return !!parsed && !badHost(hostnameOf(parsed))
}

// RFC 3339, section 5.6. The calendar is in the pattern, so that JSON Schema can have it too.
const DAY_OF_ANY_YEAR = '(?:0[1-9]|1[0-2])-(?:0[1-9]|1\\d|2[0-8])|(?:0[13-9]|1[0-2])-(?:29|30)|(?:0[13578]|1[02])-31'
const FOURTH = '(?:0[48]|[2468][048]|[13579][26])'
const DATE = `(?:\\d{4}-(?:${DAY_OF_ANY_YEAR})|(?:\\d\\d${FOURTH}|${FOURTH}00|0000)-02-29)`
export const isoDate = lazyPattern(`^${DATE}$`)

const CLOCK = '([01]\\d|2[0-3]):([0-5]\\d)'
const timeParts = lazyPattern(`^${CLOCK}:([0-5]\\d|60)(?:\\.\\d+)?(?:z|([+-])${CLOCK})$`)
export function isoTime(text: string): boolean {
  const parts = timeParts(text)
  if (parts?.[3] !== '60') return parts !== null
  // A leap second falls in the last minute of the day in UTC.
  const offset = parts[4] ? (parts[4] === '-' ? -1 : 1) * (+parts[5] * 60 + +parts[6]) : 0
  return (+parts[1] * 60 + +parts[2] - offset + 1) % 1440 === 0
}

const dateAndTime = lazyPattern('^(.{10})t(.+)$')
export function isoDateTime(text: string): boolean {
  const parts = dateAndTime(text)
  return parts !== null && isoDate(parts[1]) !== null && isoTime(parts[2])
}

/** Whether text is an ISO date, or date and time with an offset. */
export const isIsoInstant = (text: string): boolean => isoDate(text) !== null || isoDateTime(text)

// RFC 3339, appendix A: units come in order, and none is skipped between two that are given.
const units = (a: string, b: string, c: string): string =>
  `\\d+(?:${a}(?:\\d+${b}(?:\\d+${c})?)?|${b}(?:\\d+${c})?|${c})`
const TIME_UNITS = `T${units('H', 'M', 'S')}`
export const isoDuration = lazyPattern(`^P(?:${units('Y', 'M', 'D')}(?:${TIME_UNITS})?|${TIME_UNITS}|\\d+W)$`)

// The formats below have no name in JSON Schema. Their patterns are exported as they are, and so heed case.
// They have no lookaround, which some readers of JSON Schema refuse.

const LOCAL_TIME = `${CLOCK}(?::[0-5]\\d(?:\\.\\d+)?)?`
export const ISO_LOCAL_TIME = `^${LOCAL_TIME}$`
export const ISO_LOCAL_DATE_TIME = `^${DATE}[Tt]${LOCAL_TIME}$`

// `URL` forgives white space, control characters, backslashes and missing or extra slashes, which others read differently.
const UNSAFE = '\\s\\x00-\\x1f\\x7f\\\\'
const AUTHORITY = `(?:[^/?#${UNSAFE}]*@)?[^/?#@,=.${UNSAFE}][^/?#@,=${UNSAFE}]*`
export const HTTP_URL = `^[Hh][Tt][Tt][Pp][Ss]?://${AUTHORITY}(?:[/?#][^${UNSAFE}]*)?$`

// A last label that starts with a letter is no part of an IP address.
export const WEB_EMAIL = '^[^"@]{1,64}@[^.[][^[]{0,250}\\.[A-Za-z][^.]{1,62}$'

// RFC 4648, section 4, with padding.
const DIGIT_64 = '[A-Za-z\\d+/]'
export const BASE_64 = `^(?:${DIGIT_64.repeat(4)})*(?:${DIGIT_64}{2}==|${DIGIT_64}{3}=)?$`
