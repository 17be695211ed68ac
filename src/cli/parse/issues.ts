import { looksNumeric, MAX_BIGINT_DIGITS } from '../../common/from-text.js'
import { createMasker, type Masker } from '../../common/mask.js'
import { escapeControls, quote } from '../../common/quote.js'
import { keysOfPath, type StandardIssue } from '../../common/standard-schema.js'
import { didYouMean, suggest } from '../../common/suggest.js'
import { textsIn } from '../../common/texts-in.js'
import { expectedInWords, movedTo, originOf, profileOf } from '../../jstc/for-cli/internal.js'
import type { Issue, JSTypeChecker, Type } from '../../jstc/index.js'
import { type ConstraintKind, helpConfigurationOf, type Path } from '../model/command.js'
import { describeConstraint, listLabels } from '../model/constraints.js'
import { valueUsage } from '../model/params/descriptors.js'
import { accumulates, isOption, labelOf, type Option, type Param, tupleSizeOf, valueAt } from '../model/params/param.js'
import { hasSecretType } from '../model/params/param-type.js'
import { placeholderOf, withAlignedLabel } from '../model/shown-spelling.js'

// The wording of every usage issue. An issue that quotes the user or the program is made by a function of a masker,
// which is kept beside it. When the run's secrets are known, the issue is worded again, and only those parts are masked.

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

const wordings = new WeakMap<UsageIssue, (mask: Masker) => UsageIssue>()

function maskable(word: (mask: Masker) => UsageIssue): UsageIssue {
  const issue = word((text) => text)
  wordings.set(issue, word)
  return issue
}

/** Masks what a message of ours has in quotes. */
export function maskQuoted(message: string, mask: Masker): string {
  return message.replace(/'.*'/s, mask)
}

/** An issue that the parser found, with secrets masked in what it quotes, and not in its own words and names. */
export function maskOwnIssue(found: UsageIssue, mask: Masker): UsageIssue {
  const issue = wordings.get(found)?.(mask) ?? found
  const isOfFile = issue.code === 'invalid_config'
  const message = isOfFile ? maskQuoted(issue.message, mask) : issue.message
  // Of a source, only the path of a file is the user's.
  const source = issue.source?.replace(isOfFile ? /.*/s : /(?<=' in ).*/s, mask)
  return source
    ? { ...issue, source, message: message.split(issue.source as string).join(source) }
    : { ...issue, message }
}

/** An issue that the program made, all of whose words may hold a secret. */
export function maskThrownIssue(thrown: UsageIssue, mask: Masker): UsageIssue {
  const issue = { ...thrown }
  for (const key of ['message', 'suggestion', 'source'] as const) {
    if (typeof issue[key] === 'string') issue[key] = mask(issue[key])
  }
  return issue
}

/** Why a value is refused: our own words, or a function that masks the parts that are not. */
export type Reason = string | ((mask: Masker) => string)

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

export function unknownOption(word: string, suggestion: string | undefined): UsageIssue {
  return maskable((mask) => {
    const option = mask(word)
    const message = `Unknown option ${quote(option)}.${didYouMean(suggestion)}`
    return { code: 'unknown_option', message, option, ...(suggestion && { suggestion }) }
  })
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
  return maskable((mask) => ({
    code: isCommand ? 'unknown_command' : 'unexpected_argument',
    message: `${isCommand ? 'Unknown command' : 'Unexpected argument'} ${quote(mask(word))}.${didYouMean(suggestion)}`,
    ...(suggestion && { suggestion }),
  }))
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
  const placeholder = size ? valueUsage(option) : placeholderOf(option)
  const needed = `${size ? `${size} values` : 'a value'}${placeholder && `: ${spelling}${placeholder}`}`
  const issue = about('missing_value', { param: option, sourceName: undefined }, `Option ${spelling} needs ${needed}.`)
  if (next === undefined || next === '--' || size) return issue
  return maskable((mask) => {
    const suggestion = `${spelling}=${option.secret ? '<value>' : mask(next)}`
    return { ...issue, message: `${issue.message} If it starts with a dash, write ${quote(suggestion)}.`, suggestion }
  })
}

export function unexpectedValue(option: Option, spelling: string): UsageIssue {
  return about('unexpected_value', { param: option, sourceName: undefined }, `Option ${spelling} takes no value.`)
}

function missingCode(param: Param): UsageIssue['code'] {
  return isOption(param) ? 'missing_option' : 'missing_argument'
}

/** `variable` could give it too. It is named as the help of `path` shows it. */
export function missing(param: Param, variable: string | undefined, path: Path = []): UsageIssue {
  const label = labelOf(helpConfigurationOf(path).layout === 'aligned' ? withAlignedLabel(path, param) : param)
  const what = `${isOption(param) ? 'option' : 'argument'} ${label}${placeholderOf(param)}${param.passThrough === '--' ? " after '--'" : ''}`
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

function refusedValue(
  code: UsageIssue['code'],
  subject: IssueSubject,
  given: unknown,
  why: Reason,
  suggestion?: string,
): UsageIssue {
  const { param, checker } = subject
  return maskable((mask) => {
    const reason = hasSecretType(param, checker) ? '' : typeof why === 'string' ? why : why(mask)
    const shown = typeof given === 'string' && !param.secret ? ` ${quote(mask(given))}` : ''
    const problem = `Invalid value${shown} for ${labelWithSource(subject)}${reason && ': '}`
    return about(code, subject, problem + asSentence(reason), suggestion)
  })
}

function asSentence(text: string): string {
  return `${escapeControls(text).replace(/\.$/, '')}.`
}

export function invalidValue(subject: IssueSubject, given: unknown, reason: Reason): UsageIssue {
  return refusedValue('invalid_value', subject, given, reason)
}

/** A failure in the words of someone else's code, which may quote the value. */
export function rejected(subject: IssueSubject, given: unknown, reason: string): UsageIssue {
  return invalidValue(subject, given, subject.param.secret ? '' : (mask) => mask(reason))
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
  const code = expected ? 'invalid_value' : 'invalid_choice'
  return refusedValue(code, subject, given, secret && !expected ? '' : reason, suggestion)
}

/** The message of what was thrown. Not by `instanceof`, since an error may come from another realm. */
export function messageOf(error: unknown): string {
  const { message } = Object(error) as Partial<Error>
  return typeof message === 'string' ? message : String(error)
}

/** Whether an issue's message is the checker's, which quotes no value, rather than the program's or a library's. */
function hasCheckersWords(issue: Issue): boolean {
  return originOf(issue).author === 'checker'
}

/** Whether the checker says no more than that a refinement failed. */
function isBareRefinement(issue: Issue): boolean {
  return hasCheckersWords(issue) && originOf(issue).isRefinement
}

/** Why a refinement or transform refused a value. To say what it expects would mislead, since the value is that. */
function refusalOf({ param }: IssueSubject, issue: Issue): Reason | undefined {
  if (isBareRefinement(issue) || (param.secret && originOf(issue).mayListChoices)) return 'it is not allowed'
  if (!param.leaf || issue.code !== 'threw' || !hasCheckersWords(issue)) return undefined
  return param.secret ? 'it cannot be used' : (mask) => mask(messageOf(issue.cause))
}

function maskKeys(path: readonly PropertyKey[], mask: Masker): PropertyKey[] {
  return path.map((key) => (typeof key === 'string' ? mask(key) : key))
}

/** An issue in whose words and path no text or number of `secrets` shows, however short. */
export function withoutSecrets(issue: Issue, secrets: unknown): Issue {
  const mask = createMasker(textsIn(secrets), 'strict')
  return Object.assign(movedTo(maskKeys(issue.path, mask), issue), {
    message: hasCheckersWords(issue) ? issue.message : mask(issue.message),
    cause: mask(messageOf(issue.cause)),
  })
}

/** An issue's message for people. To say that it got a string would only confuse someone who is asked for a format. */
function messageInWords(issue: Issue, mask: Masker): string {
  if (!hasCheckersWords(issue)) return mask(issue.message)
  const words = expectedInWords(issue.expected)
  return words === issue.expected ? issue.message : `expected ${words}`
}

function pathInWords(path: readonly PropertyKey[], mask: Masker): string {
  return maskKeys(path, mask).map(String).join('.')
}

/** What to add to `expected` for digits that are refused only for how many they are. It is empty for any other reading. */
function limitNote(reading: unknown, wantsNumber: boolean, wantsBigint: boolean): string {
  if (typeof reading !== 'string') return ''
  const digits = /^[+-]?(\d+)$/.exec(reading)?.[1] ?? ''
  if (wantsBigint && digits.length > MAX_BIGINT_DIGITS) return ', of at most 10,000 digits'
  const isTooLarge = wantsNumber && looksNumeric(reading) && Math.abs(Number(reading)) > Number.MAX_SAFE_INTEGER
  return isTooLarge ? ', but this number is too large to hold exactly' : ''
}

/** What an issue of `checked` says to someone who typed it. The first `shownKeys` of its path are known to them. */
export function reasonFor(subject: IssueSubject, found: Issue, shownKeys: number, checked?: unknown): Reason {
  const issue = subject.param.secret ? withoutSecrets(found, checked) : found
  const { code, path } = issue
  const expected = `expected ${expectedInWords(issue.expected)}`
  const note = limitNote(valueAt(checked, found.path), /number|integer/.test(expected), /bigint/.test(expected))
  const isBelow = path.length > shownKeys
  // All that is typed is text, so what was received tells nothing.
  const isAboutWord = !isBelow && shownKeys > 0 && code !== 'unknown_key' && hasCheckersWords(issue)
  const refusal = refusalOf(subject, issue) ?? (note || isAboutWord ? expected + note : undefined)
  return (mask) => {
    const reason = typeof refusal === 'function' ? refusal(mask) : (refusal ?? messageInWords(issue, mask))
    return isBelow ? `at ${pathInWords(path.slice(shownKeys), mask)}, ${reason}` : reason
  }
}

/** What a Standard Schema's issue says, and where in the value. */
export function reasonOfSchema({ path = [], message }: StandardIssue): string {
  return path.length > 0 ? `at ${keysOfPath(path).map(String).join('.')}, ${message}` : message
}

/** A word whose likeliest reading, like all its others, does not pass `type`. */
export function wrongType(subject: IssueSubject, given: unknown, reading: unknown, type: Type): UsageIssue {
  const [issue] = type.validate(reading).issues ?? []
  if (issue && (issue.path.length > 0 || !hasCheckersWords(issue) || refusalOf(subject, issue))) {
    return invalidValue(subject, given, reasonFor(subject, issue, 0, reading))
  }
  const { domains, literals } = profileOf(type)
  const isJson = typeof reading === 'string' && subject.param.leaf?.isJson
  let note = isJson ? ', written as JSON' : limitNote(reading, domains.has('number'), domains.has('bigint'))
  if (!note && domains.has('Date')) note = ', such as 2030-01-31 or 2030-01-31T12:00:00Z'
  const words = literals.filter((literal) => typeof literal === 'string')
  return invalidChoice(subject, given, words, `expected ${expectedInWords(issue?.expected ?? `${type}`)}${note}`)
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
  return maskable((mask) => {
    const message = isBareRefinement(issue) ? 'these values do not go together' : messageInWords(issue, mask)
    const where = issue.path.length > 0 ? ` for ${pathInWords(issue.path, mask)}` : ''
    return { code: 'invalid_value', message: asSentence(`Invalid settings${where}: ${message}`) }
  })
}
