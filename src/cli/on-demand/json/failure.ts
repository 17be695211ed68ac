import { MASK, type Masker } from '../../../common/mask.js'
import { DETAILS } from '../../errors/cli-error.js'
import { stripAnsi } from '../../help/width.js'
import type { Runtime } from '../../run/runtime.js'
import type { ResultIssue } from '../results/parse.js'
import { toJsonData } from './data.js'

// What a script or an agent is told of an error, as data in which no secret shows.

/** The `error` of a document. */
export interface Failure {
  code: 'usage' | 'failure' | 'interrupted'
  message: string
  hint?: string | undefined
  issues?: readonly unknown[] | undefined
  details?: unknown
}

export const FAILED = 'The command failed.'

/** A number of fewer digits than this is likelier a count than the secret that it equals. */
export const TELLING_DIGITS = 4

/** Copies JSON data, with each text and number put through `changeValue`, and each key through `changeKey`. */
export function mapData(data: unknown, changeValue: (value: string | number) => unknown, changeKey: Masker): unknown {
  if (typeof data === 'string' || typeof data === 'number') return changeValue(data)
  if (typeof data !== 'object' || data === null) return data
  const map = (part: unknown): unknown => mapData(part, changeValue, changeKey)
  if (Array.isArray(data)) return data.map(map)
  return Object.fromEntries(Object.entries(data).map(([key, member]) => [changeKey(key), map(member)]))
}

/** The `details` of a `CliError`, masked. Where JSON cannot hold them, stderr says so, and the error goes without. */
function detailsOf(error: unknown, { host, failureText }: Runtime, mask: Masker): unknown {
  const details = Object(error)[DETAILS]
  if (details === undefined) return undefined
  function maskValue(value: string | number): unknown {
    if (typeof value === 'string') return mask(value)
    const digits = `${value}`
    return digits.length >= TELLING_DIGITS && mask(digits) !== digits ? MASK : value
  }
  try {
    return mapData(toJsonData(details), maskValue, mask)
  } catch (problem) {
    const [issue]: ResultIssue[] = Object(problem).issues ?? []
    const reason = issue ? issue.message : stripAnsi(failureText(problem, {}, mask))
    host.stderr.write(`warning: The error's details are left out, since they cannot be written as JSON (${reason}).\n`)
    return undefined
  }
}

/** Describes what the program threw. */
export function failureOf(error: unknown, runtime: Runtime, mask: Masker): Failure {
  const { name, message, hint, issues } = Object(error)
  const code = runtime.host.signals.exitCode ? 'interrupted' : 'failure'
  if (typeof message !== 'string') {
    const [firstLine] = stripAnsi(runtime.failureText(error, runtime.host.env, mask)).split('\n')
    return { code, message: firstLine.slice('error: '.length) }
  }
  // Both are told by name, so either may be the program's own, with other members.
  const maskText = (value: unknown): unknown => (typeof value === 'string' ? mask(value) : value)
  const maskIssue = ({ path, message }: ResultIssue): unknown => mapData({ path, message }, maskText, String)
  return {
    code,
    message: mask(message) || FAILED,
    hint: name === 'CliError' && typeof hint === 'string' ? mask(hint) : undefined,
    issues: name === 'ResultError' && Array.isArray(issues) ? issues.map(maskIssue) : undefined,
    details: detailsOf(error, runtime, mask),
  }
}
