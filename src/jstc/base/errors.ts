import { keepMessageInJson } from '../../common/error-json.js'
import { quote } from '../../common/quote.js'
import { SYMBOL_PREFIX } from '../../common/version.js'
import { exec } from './intrinsics.js'

/** Why a value failed. */
export type IssueCode =
  | 'invalid_type'
  | 'invalid_value'
  | 'invalid_union'
  | 'invalid_key'
  | 'missing_key'
  | 'unknown_key'
  | 'too_small'
  | 'too_big'
  | 'too_deep'
  | 'threw'
  | 'invalid_definition'

/** One problem with a checked value, as plain data. It never holds the value. */
export interface Issue {
  /** The kind of problem. */
  code: IssueCode
  /** Keys and indexes from the checked value down to the problem; empty for the value itself. */
  path: PropertyKey[]
  /** What the type asks for, in words: `integer >= 1`. */
  expected: string
  /** The kind of value found: `string`, `array`, `null`. */
  received: string
  /** The problem in words, without the path. */
  message: string
  /** What a handler, getter or proxy threw. */
  cause?: unknown
  /** The name that a rule of `withRules` gave its report. */
  rule?: string
  /** The data that such a rule gave with it. */
  params?: Readonly<Record<string, unknown>>
}

/** What it takes to word an issue in another language. Each is there only where it applies. */
export type IssueDetails = {
  /** The lower end of the range that the value fell outside of. */
  readonly min?: number | bigint | undefined
  /** The upper end of that range. */
  readonly max?: number | bigint | undefined
  /** Whether `min` itself lies outside the range, as in `number(0<..)`. */
  readonly excludesMin?: true | undefined
  /** Whether `max` itself lies outside the range. */
  readonly excludesMax?: true | undefined
  /** What that range measures. */
  readonly unit?: 'number' | 'characters' | 'items' | undefined
  /** The literals that would have passed, if nothing else would. */
  readonly choices?: readonly (string | number | bigint | boolean | null)[] | undefined
  /** The keyword, format, class or handler that was asked for. */
  readonly name?: string | undefined
}

/** Words an issue. `undefined` keeps the usual message. */
export type MessageFunction = (issue: Issue, details: IssueDetails) => string | undefined

/** Misuse of the library: a bad argument, a malformed type or an unknown name. */
export class DefinitionError extends Error {
  override name = 'DefinitionError'

  constructor(message?: string, options?: { cause?: unknown }) {
    super(message, options)
    keepMessageInJson(this)
  }
}

/** The faults in a definition that other code of this package tells apart. */
type DefinitionFault = 'unknown name' | 'default does not pass'

const REASON = Symbol.for(`${SYMBOL_PREFIX}reason`)

/** Gives an error a reason that only `reasonOf` shows, and returns the error. */
export function withReason(error: DefinitionError, reason: DefinitionFault | undefined): DefinitionError {
  return reason ? Object.defineProperty(error, REASON, { value: reason }) : error
}

/** Why a `DefinitionError` of either module format was thrown, if it has a reason. */
export function reasonOf(error: unknown): DefinitionFault | undefined {
  return Object(error)[REASON]
}

const SHOWN_ISSUES = 10
const SHOWN_KEYS = 16

/** A value failed its check. */
export class TypeCheckError extends TypeError {
  override name = 'TypeCheckError'
  /** Every problem found, up to 100. */
  readonly issues: Issue[]

  /** `label` names the checked value at the start of each path in the message. */
  constructor(issues: Issue[], label = '') {
    const lines = issues.slice(0, SHOWN_ISSUES).map(({ path, message }) => {
      const where = formatPath(path, label)
      return where ? `${where}: ${message}` : message
    })
    if (issues.length > SHOWN_ISSUES) lines.push(`and ${issues.length - SHOWN_ISSUES} more`)
    const thrown = issues.find(({ code }) => code === 'threw')
    super(lines.join('\n'), thrown && { cause: thrown.cause })
    this.issues = issues
    keepMessageInJson(this)
  }
}

/** A path as JavaScript spells it: `lines[2].qty`. */
export function formatPath(path: readonly PropertyKey[], label = ''): string {
  let text = label
  for (let index = 0; index < path.length && index < SHOWN_KEYS; index++) {
    const key = path[index]
    if (typeof key !== 'string') text += `[${String(key)}]`
    else if (exec(/^[A-Za-z_$][\w$]{0,59}$/, key)) text += text ? `.${key}` : key
    else text += `[${quote(key)}]`
  }
  return path.length > SHOWN_KEYS ? `${text}…` : text
}
