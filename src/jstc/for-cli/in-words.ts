import type { Type } from '../api/type.js'
import type { FormatName } from '../definition/builtins/predefined.js'
import type { Leaf, Node, Range } from '../definition/tree/node.js'
import { domainOf } from '../definition/tree/survey.js'
import { insideOf } from '../plan/inside.js'
import { layersThroughTypes } from '../plan/queries.js'

// What a type asks of someone who types a value, in words that need no knowledge of the type language.
// Empty text stands for what has no such words.

/** Types may hold themselves, and nobody would read more than this. */
const MAX_LEVELS = 4

const WORDS: Readonly<Record<string, string>> = {
  string: 'text',
  finite: 'number',
  integer: 'whole number',
  bigint: 'whole number',
  boolean: 'true or false',
  webEmail: 'email',
  isoDate: 'YYYY-MM-DD',
  unknown: '',
  any: '',
  array: '',
  Record: '',
}

function leafInWords({ literals, text, expected, domain, foreign }: Leaf): string {
  if (literals) return literals.map((literal) => `${literal}` || '""').join(' or ')
  // A handler's `description`.
  if (expected !== text && !foreign && !domain) return expected
  if (Object.hasOwn(WORDS, text)) return WORDS[text]
  return /^\w+$/.test(text) && !foreign ? text.replace(/\B[A-Z](?=[a-z])/g, ' $&').toLowerCase() : ''
}

function limitsInWords({ min, max }: Range): string {
  if (min && max && !min.open && !max.open)
    return min.limit === max.limit ? `${min.limit}` : `${min.limit} to ${max.limit}`
  const lower = min && `${min.open ? 'more than' : 'at least'} ${min.limit}`
  const upper = max && `${max.open ? 'less than' : 'at most'} ${max.limit}`
  return [lower, upper].filter(Boolean).join(' and ')
}

function rangeInWords(range: Range, inner: string): string {
  const domain = domainOf(range.of)
  const isNumeric = domain === 'number' || domain === 'bigint'
  const limits = limitsInWords(range)
  // Singular after `1`, `at least 1` and `more than 1`, but not after `0 to 1`.
  const unit = ` ${domain === 'string' ? 'character' : 'value'}${/(?:^|t |n )1$/.test(limits) ? '' : 's'}`
  // The limits already show that it is a number or text.
  const subject = /^(?:(?:whole )?number|text)$/.test(inner) && (isNumeric || domain === 'string') ? '' : inner
  return `${subject}${subject && ', '}${limits}${isNumeric ? '' : unit}`
}

function nodeInWords(node: Node, level: number): string {
  const inWords = (inner: Node): string => alternativesInWords(inner, level + 1)
  if (node.kind === 'leaf') return leafInWords(node)
  if (node.kind === 'range') return rangeInWords(node, inWords(node.of))
  if (node.kind === 'intersection') return node.members.map(inWords).filter(Boolean).join(', ')
  if (node.kind === 'collection') return inWords(node.of)
  if (node.kind !== 'list') return ''
  const parts = (node.rest ? [...node.items, node.rest] : node.items).map(inWords)
  if (parts.includes('')) return ''
  return parts.every((part) => part === parts[0]) ? (parts[0] ?? '') : parts.join(', then ')
}

function alternativesInWords(root: Node, level: number): string {
  if (level > MAX_LEVELS) return ''
  const alternatives = new Set<string>()
  // A set visits what is added while it is being read, and each node once.
  const nodes = new Set([root])
  for (const node of nodes) {
    const layers = node.kind === 'range' || node.kind === 'intersection' ? [] : layersThroughTypes(node)
    for (const layer of layers) nodes.add(layer)
    const domain = domainOf(node)
    if (layers.length === 0 && domain !== 'undefined' && domain !== 'null') alternatives.add(nodeInWords(node, level))
  }
  // To name only some would say that the others are refused.
  return alternatives.has('') ? '' : [...alternatives].join(' or ')
}

/** A type in plain words, such as `1 to 100`; of a list or record, for its parts. It is empty if there is nothing to say. */
export function typeInWords(type: Type): string {
  const words = alternativesInWords(insideOf(type).link().plan.root, 0)
  return words === 'text' ? '' : words
}

const FORMAT_WORDS: Readonly<Record<FormatName, string>> = {
  email: 'an email address',
  webEmail: 'an email address',
  uuid: 'a UUID',
  uri: 'a URI',
  url: 'a URL',
  httpUrl: 'an http or https URL',
  hostname: 'a host name',
  ipv4: 'an IPv4 address',
  ipv6: 'an IPv6 address',
  isoDate: 'a date such as 2030-01-31',
  isoTime: 'a time such as 12:00:00Z',
  isoDateTime: 'a date and time such as 2030-01-31T12:00:00Z',
  isoLocalTime: 'a time such as 12:00',
  isoLocalDateTime: 'a date and time such as 2030-01-31T12:00',
  isoDuration: 'a duration such as PT1H30M',
  base64: 'Base64 text',
}

// A literal or a type in brackets, which is passed over; or else a word that is a whole member of a union or intersection.
const MEMBER = /'(?:\\.|[^'\\])*'|\[[^[\]]*\]|<\w[^<>]*>|(?<=^|\(|, | or | and )\w+(?=$|[,)]| or | and | of length)/g

/** Puts the formats in an issue's `expected` into words: `'none' or webEmail` gives `'none' or an email address`. */
export function expectedInWords(expected: string): string {
  return expected.replace(MEMBER, (name) =>
    Object.hasOwn(FORMAT_WORDS, name) ? FORMAT_WORDS[name as FormatName] : name,
  )
}
