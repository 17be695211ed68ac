import { keyOfStep, keysOfPath, type StandardIssue } from '../../../common/standard-schema.js'
import { textsIn } from '../../../common/texts-in.js'
import type { Issue } from '../../base/errors.js'
import type { Dictionary } from '../../base/intrinsics.js'
import { isObject, kindOf } from '../../definition/builtins/brands.js'
import { issue, MAX_ISSUES } from './issues.js'

// Other libraries quote values in their messages, and no issue of ours may. A closing phrase that only quotes the value
// is cut, since it may show the value as the library has changed it. Elsewhere, the value's texts are masked.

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

/** What leads to the value in the messages of valibot and arktype. */
const LEAD = /(?::| but) received | \(was /gi

/** The rest of a message, if that is a value as a program prints it, or one that has been masked. */
const PRINTED_VALUE = /^(?:["'`[{].*["'`\]}](?:\).*)?|(?:-?\d[\d.e+-]*n?|true|false|null|undefined|NaN|\*\*\*)\)?\.?)$/s

/** Cuts a closing phrase that quotes the value: `Invalid email: Received "kim"` becomes `Invalid email`. */
function withoutQuotedValue(message: string, found: StandardIssue): string {
  const { received, actual } = found as { received?: unknown; actual?: unknown }
  // Two are enough for an author's phrase and the library's. The value may hold any number, and each costs a pass.
  for (const { 0: lead, index } of [...message.matchAll(LEAD)].slice(0, 2)) {
    const rest = message.slice(index + lead.length)
    if (rest === received || (typeof actual === 'string' && rest.startsWith(`${actual})`)) || PRINTED_VALUE.test(rest))
      return message.slice(0, index)
  }
  return message
}

/** Follows one step of an issue's path. Some libraries put the value on the step. */
function valueAtStep(holder: unknown, step: NonNullable<StandardIssue['path']>[number]): unknown {
  if (isObject(step) && 'value' in step) return step.value
  const key = keyOfStep(step)
  return holder instanceof Map ? holder.get(key) : (holder as Dictionary | undefined)?.[key as PropertyKey]
}

/** Makes issues of ours from the first of another library's schema, with no value in their messages. */
export function adoptIssues(issues: readonly StandardIssue[], root: unknown, expected: string): Issue[] {
  const known = new Map<unknown, string[]>()
  const tellingTextsIn = (value: unknown): string[] => {
    if (!known.has(value)) known.set(value, spellingsIn(value, TELLING_LENGTH))
    return known.get(value) as string[]
  }
  return issues.slice(0, MAX_ISSUES).map((found) => {
    const value = (found.path ?? []).reduce(valueAtStep, root)
    let message = withoutQuotedValue(found.message, found)
    for (const text of tellingTextsIn(isCustom(found) ? root : value))
      if (message.includes(text)) message = mask(message, text)
    for (const text of isObject(value) ? [] : spellingsIn(value, 1)) message = mask(message, text)
    return {
      ...issue('invalid_value', keysOfPath(found.path), expected, kindOf(value)),
      message: withoutQuotedValue(message, found),
    }
  })
}
