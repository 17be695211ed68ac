import { looksNumeric, readNumber } from '../../common/from-text.js'
import { maskTexts } from '../../common/mask.js'
import { escapeControls, quote } from '../../common/quote.js'
import type { StandardIssue } from '../../common/standard-schema.js'
import { didYouMean, suggest } from '../../common/suggest.js'
import { textsIn } from '../../common/texts-in.js'
import { profileOf } from '../../jstc/for-cli/internal.js'
import type { Issue, JSTypeChecker, Type } from '../../jstc/index.js'
import type { ConstraintKind } from '../model/command.js'
import { describeConstraint, listLabels } from '../model/constraints.js'
import { valueUsage } from '../model/params/descriptors.js'
import { accumulates, isOption, labelOf, type Option, type Param, tupleSizeOf, valueAt } from '../model/params/param.js'
import { hasSecretType } from '../model/params/param-type.js'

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

/** Adds an issue, while there is room. */
export function report({ issues }: { issues: UsageIssue[] }, issue: UsageIssue): void {
  if (issues.length < MAX_ISSUES) issues.push(issue)
}

/** An option or argument, and where its value came from if not from the command line. */
export interface IssueSubject {
  param: Param
  sourceName: string | undefined
  checker?: JSTypeChecker | undefined
  /** How the line spelled it, where that is not as it was declared: `--dry-run` for `dryRun`. */
  spelling?: string | undefined
}

function labelWithSource({ param, sourceName, spelling }: IssueSubject): string {
  return (spelling ?? labelOf(param)) + (sourceName ? ` (from ${sourceName})` : '')
}

function about(
  code: UsageIssue['code'],
  { param, sourceName }: IssueSubject,
  message: string,
  suggestion?: string,
): UsageIssue {
  return {
    code,
    message: message + didYouMean(suggestion),
    ...(isOption(param) ? { option: labelOf(param) } : { argument: param.name }),
    ...(sourceName && { source: sourceName }),
    ...(suggestion && { suggestion }),
  }
}

export function unknownOption(option: string, suggestion: string | undefined): UsageIssue {
  return {
    code: 'unknown_option',
    message: `Unknown option ${quote(option)}.${didYouMean(suggestion)}`,
    option,
    ...(suggestion && { suggestion }),
  }
}

/** A local option that stands after the name of the subcommand `command`. */
export function misplacedOption(option: string, command: string): UsageIssue {
  return {
    code: 'unknown_option',
    message: `Option ${quote(option)} must come before ${quote(command)}.`,
    option,
  }
}

export function unexpectedWord(word: string, commands: string[] | undefined, isCommand: boolean): UsageIssue {
  const suggestion = commands && suggest(word, commands)
  return {
    code: isCommand ? 'unknown_command' : 'unexpected_argument',
    message: `${isCommand ? 'Unknown command' : 'Unexpected argument'} ${quote(word)}.${didYouMean(suggestion)}`,
    ...(suggestion && { suggestion }),
  }
}

export function unexpectedHiddenWord(): UsageIssue {
  return {
    code: 'unexpected_argument',
    message: 'Unexpected argument, not shown in case it is part of a secret. A value with spaces needs quotes.',
  }
}

/** A word that stands where a command should, and is not quoted since it may be a secret of the unknown option before it. */
export function unknownHiddenCommand(suggestion: string): UsageIssue {
  return { code: 'unknown_command', message: `Unknown command.${didYouMean(suggestion)}`, suggestion }
}

/** The warning for a `0` or `1` that a flag took, and that could have been an argument. */
export function ambiguousSwitch(spelling: string, word: string): string {
  return `${spelling} took ${word} as its value. Write '${spelling}=${word}' if you mean that, or '${spelling} -- ${word}' if ${word} is an argument.`
}

/** `next` is the token that stood where the value should be. */
export function missingValue(option: Option, spelling: string, next: string | undefined): UsageIssue {
  const size = tupleSizeOf(option)
  const needed = size ? `${size} values: ${spelling}${valueUsage(option)}` : 'a value'
  const issue = about('missing_value', { param: option, sourceName: undefined }, `Option ${spelling} needs ${needed}.`)
  if (next === undefined || next === '--' || size) return issue
  const suggestion = `${spelling}=${option.secret ? '<value>' : next}`
  return { ...issue, message: `${issue.message} If it starts with a dash, write ${quote(suggestion)}.`, suggestion }
}

export function unexpectedValue(option: Option, spelling: string): UsageIssue {
  return about('unexpected_value', { param: option, sourceName: undefined }, `Option ${spelling} takes no value.`)
}

function missingCode(param: Param): UsageIssue['code'] {
  return isOption(param) ? 'missing_option' : 'missing_argument'
}

/** `variable` could give it too. */
export function missing(param: Param, variable: string | undefined): UsageIssue {
  const what = `${isOption(param) ? 'option' : 'argument'} ${labelOf(param)}${param.passThrough === '--' ? " after '--'" : ''}`
  const otherwise = variable ? ` (or set ${variable})` : ''
  return about(missingCode(param), { param, sourceName: undefined }, `Missing required ${what}${otherwise}.`)
}

/** `absent` has to be given because `cause` is. */
export function missingBeside(absent: Param, cause: IssueSubject): UsageIssue {
  return about(
    missingCode(absent),
    { param: absent, sourceName: undefined },
    `${labelWithSource(cause)} needs ${labelOf(absent)} too.`,
  )
}

/** None of a constraint's members is given. */
export function missingMember(kind: ConstraintKind, members: readonly Param[]): UsageIssue {
  return {
    code: members.some(isOption) ? 'missing_option' : 'missing_argument',
    message: describeConstraint(kind, members),
  }
}

const invalid = (subject: IssueSubject, given: unknown, why: string): string => {
  const reason = hasSecretType(subject.param, subject.checker) ? '' : why
  const shown = typeof given === 'string' && !subject.param.secret ? ` ${quote(given)}` : ''
  return `Invalid value${shown} for ${labelWithSource(subject)}${reason && ': '}${escapeControls(reason).replace(/\.$/, '')}.`
}

export function invalidValue(subject: IssueSubject, given: unknown, reason: string): UsageIssue {
  return about('invalid_value', subject, invalid(subject, given, reason))
}

/** A failure in the words of someone else's code, which may quote the value. */
export function rejected(subject: IssueSubject, given: unknown, reason: string): UsageIssue {
  return invalidValue(subject, given, subject.param.secret ? '' : reason)
}

/** A value that is none of `known`. `expected` says what would do, where that is more than these. */
export function invalidChoice(
  subject: IssueSubject,
  given: unknown,
  known: readonly unknown[],
  expected?: string,
): UsageIssue {
  const { secret } = subject.param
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

/** The message of what was thrown. Not by `instanceof`, since an error may come from another realm. */
export function messageOf(error: unknown): string {
  const { message } = Object(error) as Partial<Error>
  return typeof message === 'string' ? message : String(error)
}

/** Whether an issue has the checker's words, rather than an author's. */
function isUnworded({ message, expected }: Issue): boolean {
  return message.startsWith(`expected ${expected}`)
}

function isOfRefinement(issue: Issue): boolean {
  return isUnworded(issue) && issue.message.endsWith('(failed a refinement)')
}

/** Why a refinement or transform refused a value. To say what it expects would mislead, since the value is that. */
function refusalOf({ param }: IssueSubject, issue: Issue): string | undefined {
  // Another library's words may list the literals that it allows.
  const mayTellSecret = param.secret && !isUnworded(issue) && /"|expected (?:one of )?\(?-?\d/.test(issue.message)
  if (isOfRefinement(issue) || mayTellSecret) return 'it is not allowed'
  if (!param.leaf || issue.code !== 'threw' || !isUnworded(issue)) return undefined
  return param.secret ? 'it cannot be used' : messageOf(issue.cause)
}

/** An issue in whose words and path no text or number of `secrets` shows. The checker's own words quote no value. */
export function withoutSecrets(issue: Issue, secrets: unknown): Issue {
  const texts = textsIn(secrets)
  const mask = (text: string): string => maskTexts(text, texts)
  return {
    ...issue,
    path: issue.path.map((key) => (typeof key === 'string' ? mask(key) : key)),
    message: isUnworded(issue) ? issue.message : mask(issue.message),
    cause: mask(messageOf(issue.cause)),
  }
}

const TOO_LARGE = ', but this number is too large to hold exactly'

function isTooLarge(reading: unknown): boolean {
  return typeof reading === 'string' && looksNumeric(reading) && readNumber(reading) === undefined
}

/** What an issue of `checked` says to someone who typed it. The first `shownKeys` of its path are known to them. */
export function reasonFor(subject: IssueSubject, issue: Issue, shownKeys: number, checked?: unknown): string {
  const { code, path, expected, message } = subject.param.secret ? withoutSecrets(issue, checked) : issue
  const isRounded = /number|integer/.test(expected) && isTooLarge(valueAt(checked, issue.path))
  const refusal = refusalOf(subject, issue) ?? (isRounded ? `expected ${expected}${TOO_LARGE}` : undefined)
  if (path.length > shownKeys) return `at ${path.slice(shownKeys).map(String).join('.')}, ${refusal ?? message}`
  // All that is typed is text, so what was received tells nothing.
  const isAboutWord = shownKeys > 0 && code !== 'unknown_key'
  return refusal ?? (isUnworded(issue) && isAboutWord ? `expected ${expected}` : message)
}

/** What a Standard Schema's issue says, and where in the value. */
export function reasonOfSchema({ path = [], message }: StandardIssue): string {
  const keys = path.map((step) => String(typeof step === 'object' && step !== null ? step.key : step))
  return keys.length > 0 ? `at ${keys.join('.')}, ${message}` : message
}

/** A word whose likeliest reading, like all its others, does not pass `type`. */
export function wrongType(subject: IssueSubject, given: unknown, reading: unknown, type: Type): UsageIssue {
  const [issue] = type.validate(reading).issues ?? []
  if (issue && (issue.path.length > 0 || !isUnworded(issue) || refusalOf(subject, issue))) {
    return invalidValue(subject, given, reasonFor(subject, issue, 0, reading))
  }
  const expected = issue?.expected ?? `${type}`
  const { domains, literals } = profileOf(type)
  const isText = typeof reading === 'string'
  let note = ''
  if (isText && subject.param.leaf?.isJson) note = ', written as JSON'
  else if (domains.has('number') && isTooLarge(reading)) note = TOO_LARGE
  else if (domains.has('Date')) note = ', such as 2030-01-31 or 2030-01-31T12:00:00Z'
  const words = literals.filter((literal) => typeof literal === 'string')
  return invalidChoice(subject, given, words, `expected ${expected}${note}`)
}

/** A variable or file that gives a tuple, or a list of them, `count` words. */
export function wrongCount(subject: IssueSubject, count: number): UsageIssue {
  const { valueNames = [] } = subject.param as Option
  const expected = `${accumulates(subject.param) ? 'groups of ' : ''}${valueNames.length} values (${valueNames.join(', ')})`
  return invalidValue(subject, undefined, `expected ${expected}, got ${count}`)
}

export function conflict(subject: IssueSubject, other: IssueSubject): UsageIssue {
  return about('conflict', subject, `${labelWithSource(subject)} cannot be used with ${labelWithSource(other)}.`)
}

/** An option of a union of shapes, which the shape that the other values chose does not have. */
export function outOfPlace(subject: IssueSubject): UsageIssue {
  return about('conflict', subject, `${labelWithSource(subject)} does not apply with the other settings.`)
}

/** More than one of a constraint's `members` is given. */
export function rivalMembers(
  given: readonly IssueSubject[],
  kind: ConstraintKind,
  members: readonly Param[],
): UsageIssue {
  const problem = `${listLabels(given.map(labelWithSource), 'and')} cannot be used together.`
  const saysMore = members.length > 2
  return about('conflict', given[0], saysMore ? `${problem} ${describeConstraint(kind, members)}` : problem)
}

export function deprecation(subject: IssueSubject): string {
  const { deprecated } = subject.param
  return `${labelWithSource(subject)} is deprecated${typeof deprecated === 'string' && deprecated ? `: ${deprecated}` : '.'}`
}

/** An issue of a shape of settings that lies at none of its options. */
export function invalidSettings(issue: Issue): UsageIssue {
  const { path } = issue
  const message = isOfRefinement(issue) ? 'these values do not go together' : issue.message
  const where = path.length > 0 ? ` for ${path.map(String).join('.')}` : ''
  return {
    code: 'invalid_value',
    message: `${escapeControls(`Invalid settings${where}: ${message}`).replace(/\.$/, '')}.`,
  }
}
