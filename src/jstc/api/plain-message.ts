import type { Issue, IssueCode, IssueDetails } from '../base/errors.js'
import type { FormatName } from '../definition/builtins/predefined.js'

// Issues in words for people who fill in a form. Only an issue's code and details are read, never its own wording.

const NOTHING_KNOWN = 'Enter a valid value.'
const REQUIRED = 'This field is required.'
const LEAVE_EMPTY = 'Leave this field empty.'

/** A longer list of choices helps nobody. */
const MAX_LISTED = 20

/** The codes that say all there is to say. */
const FOR_CODE: Partial<Record<IssueCode, string>> = {
  missing_key: REQUIRED,
  unknown_key: 'This field is not allowed.',
  invalid_key: 'One of the names is not allowed.',
  too_deep: 'This is nested too deeply.',
  threw: NOTHING_KNOWN,
  invalid_definition: 'This field could not be checked.',
}

const FOR_FORMAT: Record<FormatName, string> = {
  email: 'a valid email address',
  webEmail: 'a valid email address',
  uuid: 'a valid UUID',
  uri: 'a valid link',
  url: 'a valid link',
  httpUrl: 'a web address that starts with http:// or https://',
  hostname: 'a valid host name',
  ipv4: 'a valid IPv4 address',
  ipv6: 'a valid IPv6 address',
  isoDate: 'a valid date, such as 2031-05-10',
  isoTime: 'a time with its time zone, such as 14:30:00Z',
  isoDateTime: 'a date and time with its time zone, such as 2031-05-10T14:30:00Z',
  isoLocalTime: 'a valid time, such as 14:30',
  isoLocalDateTime: 'a valid date and time, such as 2031-05-10T14:30',
  isoDuration: 'a duration, such as PT30M for 30 minutes',
  base64: 'text in Base64',
}

const FOR_NUMBER: Record<string, string> = {
  number: 'a number',
  finite: 'a number',
  integer: 'a whole number',
  bigint: 'a whole number',
}

/** The other keywords and classes that someone could enter. Nobody enters a function or a promise. */
const FOR_NAME: Record<string, string> = {
  string: 'Enter some text.',
  boolean: 'Choose yes or no.',
  Date: 'Enter a valid date.',
  File: 'Choose a file.',
  Blob: 'Choose a file.',
  Uint8Array: 'Choose a file.',
  array: 'Enter a list of items.',
  Array: 'Enter a list of items.',
  Set: 'Enter a list of items.',
  object: 'Fill in these fields.',
  plainObject: 'Fill in these fields.',
  Record: 'Fill in these fields.',
  Map: 'Fill in these fields.',
  undefined: LEAVE_EMPTY,
  never: LEAVE_EMPTY,
}

/** A user's handler may have any name, such as `constructor`. */
function lookUp(table: Readonly<Record<string, string>>, name = ''): string | undefined {
  return Object.hasOwn(table, name) ? table[name] : undefined
}

/** Words a range of numbers, to follow their noun: `number(0<..1)` gives ` greater than 0 and at most 1`. */
function numberRange({ min, max, excludesMin, excludesMax }: IssueDetails): string {
  const ends: string[] = []
  if (min !== undefined) ends.push(`${excludesMin ? 'greater than' : 'at least'} ${min}`)
  if (max !== undefined) ends.push(`${excludesMax ? 'less than' : 'at most'} ${max}`)
  if (ends.length === 0) return ''
  if (ends.length === 2 && !excludesMin && !excludesMax)
    return min === max ? ` equal to ${min}` : ` from ${min} to ${max}`
  const startsOpen = min === undefined ? excludesMax : excludesMin
  return `${startsOpen ? '' : ' of'} ${ends.join(' and ')}`
}

/** Words the end of a range of lengths that was missed: `string(..<10)` gives `Enter at most 9 characters.` */
function lengthMessage(
  isTooSmall: boolean,
  { min = 0, max = Infinity, excludesMin, excludesMax, unit, name }: IssueDetails,
): string {
  const fewest = excludesMin ? Math.floor(Number(min)) + 1 : Math.ceil(Number(min))
  const most = excludesMax ? Math.ceil(Number(max)) - 1 : Math.floor(Number(max))
  const count = isTooSmall ? fewest : most
  if (count <= 0) return LEAVE_EMPTY
  const comparison = fewest === most ? 'exactly' : isTooSmall ? 'at least' : 'at most'
  const amount = (noun: string): string => `${comparison} ${count} ${noun}${count === 1 ? '' : 's'}`
  if (unit === 'characters') return `Enter ${amount('character')}.`
  return name === 'Uint8Array' ? `Choose a file of ${amount('byte')}.` : `Include ${amount('item')}.`
}

function choicesMessage(choices: NonNullable<IssueDetails['choices']>): string {
  const offered = choices.filter((choice) => choice !== null && choice !== '')
  if (offered.length === 0) return LEAVE_EMPTY
  if (offered.length > MAX_LISTED) return 'Choose one of the options.'
  if (offered.every((choice) => typeof choice === 'boolean')) {
    return offered.length > 1 ? FOR_NAME.boolean : offered[0] ? 'Tick this box.' : 'Leave this box unticked.'
  }
  const words = offered.map((choice) => (typeof choice === 'boolean' ? (choice ? 'yes' : 'no') : `${choice}`))
  return words.length === 1 ? `This must be ${words[0]}.` : `Choose one of: ${words.join(', ')}.`
}

/**
 * Words an issue in plain English, for people rather than programmers. Give it to a checker as its `message`. It never
 * shows a type's syntax or the value, and messages that you wrote yourself stay as they are.
 *
 * @example
 * const checker = new JSTypeChecker('boundary', { message: plainMessage })
 * parserOf('integer(1..9)', { checker }).parse(12) // throws: Enter a whole number from 1 to 9.
 */
export function plainMessage({ code, received }: Issue, details: IssueDetails = {}): string {
  const { unit, choices, name } = details
  const forCode = lookUp(FOR_CODE, code)
  if (forCode) return forCode
  const isOutOfRange = code === 'too_small' || code === 'too_big'
  if (received === 'undefined' && code !== 'invalid_value' && name !== 'never') return REQUIRED
  if (choices) return choicesMessage(choices)
  // The value is of the right kind, so it misses a range of the union, and nothing says at which end.
  if (
    code === 'invalid_union' &&
    unit !== 'number' &&
    (received === name || (received === 'number' && name === 'integer'))
  )
    return NOTHING_KNOWN
  const number = lookUp(FOR_NUMBER, name) ?? (isOutOfRange && unit === 'number' && FOR_NUMBER.number)
  if (number) return `Enter ${number}${numberRange(details)}.`
  if (isOutOfRange && unit) return lengthMessage(code === 'too_small', details)
  // A list that is refused as a list is a tuple of another length.
  if (name === 'array' && received === 'array') return 'Include the right number of items.'
  const format = lookUp(FOR_FORMAT, name)
  return format ? `Enter ${format}.` : (lookUp(FOR_NAME, name) ?? NOTHING_KNOWN)
}
