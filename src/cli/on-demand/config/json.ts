import { quote } from '../../../common/quote.js'
import { setOwnKey } from '../../model/params/param.js'
import { Numeral } from './data.js'
import { ConfigProblem } from './decode.js'

const MAX_LEVELS = 100
// Each takes some thirty times the memory that it takes in the file.
const MAX_CONTAINERS = 500_000
const SPACE = /\s*/y
const REST_OF_LINE = /[^\r\n]*/y
const SCALAR = /(-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null)(?![\w.+-])/y
const WORDS: Record<string, unknown> = { true: true, false: false, null: null }

/**
 * Reads JSON that may have comments and trailing commas. An empty file gives `undefined`. A number that would not print
 * as it is written gives a `Numeral`. No message quotes a value, since it may be a secret. With `onlyKey`, the rest of
 * the file is another tool's business, and may repeat keys.
 */
export function readJson(text: string, onlyKey?: string): unknown {
  let at = 0
  let containers = 0
  let isOurs = true
  /** Settings in JSON start with a brace, and those in YAML, TOML and INI files do not. */
  let opensAsJson = true
  const shortNumerals = new Map<string, Numeral>()

  function fail(problem: string, offset = at): never {
    throw new ConfigProblem(problem, { text, offset })
  }
  function expected(what: string): never {
    const advice = /['‘’“”]/.test(text[at] ?? '') ? '; JSON needs straight double quotes' : ''
    const problem = at < text.length ? `expected ${what}${advice}` : `expected ${what}, but the file ends`
    fail(opensAsJson ? problem : `${problem}; the file must be JSON`)
  }
  function match(pattern: RegExp): string {
    pattern.lastIndex = at
    const found = pattern.exec(text)?.[0] ?? ''
    at += found.length
    return found
  }
  function skipSpace(): void {
    for (match(SPACE); text[at] === '/'; match(SPACE)) {
      if (text[at + 1] === '/') match(REST_OF_LINE)
      else if (text[at + 1] === '*') at = (text.indexOf('*/', at + 2) + 1 || fail('this comment is not closed')) + 1
      else return
    }
  }
  function accept(symbol: string): boolean {
    skipSpace()
    if (text[at] !== symbol) return false
    at++
    return true
  }

  function string(): string {
    const start = at
    for (at++; text[at] !== '"'; at += text[at] === '\\' ? 2 : 1) {
      if (at >= text.length || text[at] === '\n' || text[at] === '\r') fail('this string is not closed', start)
    }
    try {
      return JSON.parse(text.slice(start, ++at))
    } catch {
      return fail('this string has a control character or a bad escape; write a backslash as \\\\', start)
    }
  }

  function number(digits: string): number | Numeral {
    if (`${Number(digits)}` === digits) return Number(digits)
    // A file has room for millions of the short ones, but there are few that differ.
    const numeral = shortNumerals.get(digits) ?? new Numeral(digits)
    if (digits.length <= 5) shortNumerals.set(digits, numeral)
    return numeral
  }

  function members(closer: string, readMember: () => void): void {
    while (!accept(closer)) {
      readMember()
      if (accept(closer)) return
      if (!accept(',')) expected(`',' or '${closer}'`)
    }
  }

  function value(depth: number): unknown {
    skipSpace()
    const opener = text[at]
    if (opener === '"') return string()
    if (opener !== '{' && opener !== '[') {
      const word = match(SCALAR) || expected('a value')
      return word in WORDS ? WORDS[word] : number(word)
    }
    if (depth >= MAX_LEVELS) fail(`it is nested deeper than ${MAX_LEVELS} levels`)
    if (++containers > MAX_CONTAINERS) fail('it has more than 500,000 objects and lists')
    at++
    if (opener === '[') {
      const items: unknown[] = []
      members(']', () => items.push(value(depth + 1)))
      // A copy has no spare room.
      return items.slice()
    }
    const fields: Record<string, unknown> = {}
    members('}', () => {
      const start = at
      const key = text[at] === '"' ? string() : expected('a key in double quotes')
      if (depth === 0 && onlyKey !== undefined) isOurs = key === onlyKey
      if (isOurs && Object.hasOwn(fields, key)) fail(`the key ${quote(key)} is given twice`, start)
      if (!accept(':')) expected("':'")
      setOwnKey(fields, key, value(depth + 1))
    })
    return fields
  }

  skipSpace()
  opensAsJson = text[at] === '{'
  const root = at < text.length ? value(0) : undefined
  skipSpace()
  return at < text.length ? expected('the end of the file') : root
}
