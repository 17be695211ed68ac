import type { StandardIssue } from '../../../common/standard-schema.js'
import { textsIn } from '../../../common/texts-in.js'
import type { Issue } from '../../base/errors.js'
import type { Dictionary } from '../../base/intrinsics.js'
import { isObject, kindOf } from '../../definition/builtins/brands.js'
import { issue, MAX_ISSUES } from './issues.js'

// Other libraries quote values in their messages, and no issue of ours may.

/** A shorter text from elsewhere in the value is more likely a word or a limit of the message's own. */
const TELLING_LENGTH = 3

// No regular expression with `\p`: the engine loads Unicode's tables merely to parse one, which slows every start.
const isWordCharacter = (character = ''): boolean =>
  /\w/.test(character) || character.toLowerCase() !== character.toUpperCase()

/** `message` with `***` wherever `text` stands in it as a whole, rather than as part of a longer word. */
function mask(message: string, text: string): string {
  if (!text) return message
  const joins = (left?: string, right?: string): boolean => isWordCharacter(left) && isWordCharacter(right)
  return message.replaceAll(text, (_, at: number) =>
    joins(message[at - 1], text[0]) || joins(text.at(-1), message[at + text.length]) ? text : '***',
  )
}

/** The texts in a value that have at least this length, also as JSON escapes them; the longest first. */
const spellingsIn = (value: unknown, shortest: number): string[] =>
  textsIn(value)
    .filter(({ length }) => length >= shortest)
    .flatMap((text) => [JSON.stringify(text).slice(1, -1), text])
    .sort((a, b) => b.length - a.length)

/** Whether a user's function may have worded an issue. A library's own words quote no more than the value at fault. */
function isCustom(found: StandardIssue): boolean {
  const { code, type = code } = found as { code?: unknown; type?: unknown }
  return typeof type !== 'string' || /custom|check|predicate|transform|refine/.test(`${code} ${type}`)
}

/** The first issues of another library's schema, as ours. Their usual closing phrases are cut, and values are masked. */
export function adoptIssues(issues: readonly StandardIssue[], root: unknown, expected: string): Issue[] {
  const known = new Map<unknown, string[]>()
  const tellingTextsIn = (value: unknown): string[] => {
    if (!known.has(value)) known.set(value, spellingsIn(value, TELLING_LENGTH))
    return known.get(value) as string[]
  }
  return issues.slice(0, MAX_ISSUES).map((found) => {
    const keys: PropertyKey[] = []
    let value = root
    let isKeyPath = true
    for (const step of found.path ?? []) {
      const key: unknown = isObject(step) ? step.key : step
      // A member of a set has no key, and a map's may be anything. The path then ends at the collection.
      isKeyPath &&= typeof key === 'string' || typeof key === 'number' || typeof key === 'symbol'
      if (isKeyPath) keys.push(key as PropertyKey)
      if (isObject(step) && 'value' in step) value = step.value
      else value = value instanceof Map ? value.get(key) : (value as Dictionary | undefined)?.[key as PropertyKey]
    }
    let message = found.message.replace(/(?::| but) received .*| \(was .*/is, '')
    for (const text of tellingTextsIn(isCustom(found) ? root : value))
      if (message.includes(text)) message = mask(message, text)
    for (const text of isObject(value) ? [] : spellingsIn(value, 1)) message = mask(message, text)
    return { ...issue('invalid_value', keys, expected, kindOf(value)), message }
  })
}
