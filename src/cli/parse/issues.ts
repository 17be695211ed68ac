import { escapeControls, quote } from '../../common/quote.js'
import { didYouMean, suggest } from '../../common/suggest.js'
import { isOption, labelOf, type Option, type Value } from '../values/value.js'

// The wording of every usage issue.

/** One problem with a command line, an environment variable or a config file. */
export interface UsageIssue {
  /** The kind of problem. */
  code:
    | 'unknown_command'
    | 'unknown_option'
    | 'unexpected_argument'
    | 'unexpected_value'
    | 'missing_argument'
    | 'missing_option'
    | 'missing_value'
    | 'invalid_value'
    | 'invalid_choice'
    | 'invalid_config'
    | 'conflict'
  /** The problem as a sentence or two, with any suggestion. */
  message: string
  /** The option concerned, with its dashes. */
  option?: string
  /** The name of the argument concerned. */
  argument?: string
  /** Where the value came from, if not from the command line: a variable, or a file and key. */
  source?: string
  /** What was probably meant. */
  suggestion?: string
}

export const MAX_ISSUES = 100

/** An option or argument, and where its value came from if not from the command line. */
export interface Subject {
  value: Value
  source: string | undefined
}

const labelWithSource = ({ value, source }: Subject): string => labelOf(value) + (source ? ` (from ${source})` : '')

function about(code: UsageIssue['code'], { value, source }: Subject, message: string, suggestion?: string): UsageIssue {
  return {
    code,
    message: message + didYouMean(suggestion),
    ...(isOption(value) ? { option: labelOf(value) } : { argument: value.name }),
    ...(source && { source }),
    ...(suggestion && { suggestion }),
  }
}

export const unknownOption = (option: string, suggestion: string | undefined): UsageIssue => ({
  code: 'unknown_option',
  message: `Unknown option ${quote(option)}.${didYouMean(suggestion)}`,
  option,
  ...(suggestion && { suggestion }),
})

export function strayWord(word: string, commands: string[] | undefined, isCommand: boolean): UsageIssue {
  const suggestion = commands && suggest(word, commands)
  return {
    code: isCommand ? 'unknown_command' : 'unexpected_argument',
    message: `${isCommand ? 'Unknown command' : 'Unexpected argument'} ${quote(word)}.${didYouMean(suggestion)}`,
    ...(suggestion && { suggestion }),
  }
}

export const unshownWord = (): UsageIssue => ({
  code: 'unexpected_argument',
  message: 'Unexpected argument, not shown in case it is part of a secret. A value with spaces needs quotes.',
})

/** `next` is the token that stood where the value should be. */
export function missingValue(option: Option, spelling: string, next: string | undefined): UsageIssue {
  const issue = about('missing_value', { value: option, source: undefined }, `Option ${spelling} needs a value.`)
  if (next === undefined) return issue
  const suggestion = `${spelling}=${option.secret ? '<value>' : next}`
  return { ...issue, message: `${issue.message} If it starts with a dash, write ${quote(suggestion)}.`, suggestion }
}

export const unexpectedValue = (option: Option, spelling: string): UsageIssue =>
  about('unexpected_value', { value: option, source: undefined }, `Option ${spelling} takes no value.`)

export function missing(value: Value): UsageIssue {
  const otherwise = value.env ? ` (or set ${value.env})` : ''
  const kind = isOption(value) ? 'option' : 'argument'
  return about(
    `missing_${kind}`,
    { value, source: undefined },
    `Missing required ${kind} ${labelOf(value)}${otherwise}.`,
  )
}

const invalid = (subject: Subject, given: unknown, reason: string): string => {
  const shown = typeof given === 'string' && !subject.value.secret ? ` ${quote(given)}` : ''
  return `Invalid value${shown} for ${labelWithSource(subject)}${reason && ': '}${escapeControls(reason).replace(/\.$/, '')}.`
}

export const invalidValue = (subject: Subject, given: unknown, reason: string): UsageIssue =>
  about('invalid_value', subject, invalid(subject, given, reason))

/** A failure in the words of someone else's code, which may quote the value. */
export const rejected = (subject: Subject, given: unknown, reason: string): UsageIssue =>
  invalidValue(subject, given, subject.value.secret ? '' : reason)

/** A value that is none of `known`. `expected` says what would do, where that is more than these. */
export function invalidChoice(
  subject: Subject,
  given: unknown,
  known: readonly unknown[],
  expected?: string,
): UsageIssue {
  const { secret } = subject.value
  const texts = known.map(String)
  const suggestion = typeof given === 'string' && !secret ? suggest(given, texts) : undefined
  const reason = expected ?? `expected one of ${texts.map(quote).join(', ')}`
  return about(
    expected ? 'invalid_value' : 'invalid_choice',
    subject,
    invalid(subject, given, secret && !expected ? '' : reason),
    suggestion,
  )
}

export const conflict = (subject: Subject, other: Subject): UsageIssue =>
  about('conflict', subject, `${labelWithSource(subject)} cannot be used with ${labelWithSource(other)}.`)

export function deprecation(subject: Subject): string {
  const { deprecated } = subject.value
  return `${labelWithSource(subject)} is deprecated${typeof deprecated === 'string' ? `: ${deprecated}` : '.'}`
}
