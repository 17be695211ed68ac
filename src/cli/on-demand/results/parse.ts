import { escapeControls } from '../../../common/quote.js'
import type { StandardIssue, StandardResult } from '../../../common/standard-schema.js'
import { parseOnce } from '../../../jstc/for-cli/internal.js'
import type { Output } from '../../model/command.js'

const SHOWN_ISSUES = 10

/** One thing that is wrong with a result. */
export interface ResultIssue {
  path: (string | number)[]
  message: string
}

const pathText = (path: ResultIssue['path']): string =>
  `result${path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${key}`)).join('')}`

/** A result that cannot be given out, which is the program's fault. */
export function badResult(problem: string, issues: ResultIssue[]): Error {
  const lines = issues
    .slice(0, SHOWN_ISSUES)
    .map(({ path, message }) => escapeControls(`  ${pathText(path)}: ${message}`))
  if (issues.length > SHOWN_ISSUES) lines.push(`  and ${issues.length - SHOWN_ISSUES} more`)
  return Object.assign(new Error([`The command's result ${problem}:`, ...lines].join('\n')), {
    name: 'ResultError',
    issues,
  })
}

function issueOf({ path = [], message }: StandardIssue): ResultIssue {
  const keys = path.map((step) => (typeof step === 'object' && step !== null ? step.key : step))
  return { path: keys.map((key) => (typeof key === 'number' ? key : String(key))), message }
}

/**
 * What a command's `output` makes of the value that its handler returned. The parser is imported here, and so copied into
 * this file of the build, lest every bundle hold it.
 */
export async function parseResult({ type, schema }: Output, returned: unknown): Promise<{ value: unknown }> {
  const outcome = (schema ? await schema['~standard'].validate(returned) : parseOnce(type, returned)) as StandardResult
  if (outcome.issues) throw badResult('does not fit its output', outcome.issues.slice(0, 100).map(issueOf))
  return outcome
}
