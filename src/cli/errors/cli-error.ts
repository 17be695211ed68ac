import { arrayOf } from '../../jstc/index.js'
import type { Command } from '../fluent/command.js'
import type { UsageIssue } from '../parse/issues.js'
import { demand, demandSettings } from './misuse.js'

/** A command line that cannot be run, or that asks for help or the version. */
export class UsageError extends Error {
  override name = 'UsageError'
  /** Every problem found, up to 100. Empty for `'help'` and `'version'`. */
  readonly issues: UsageIssue[]
  /** `'usage'` for a bad command line; otherwise what it asked for. */
  readonly code: 'usage' | 'help' | 'version'
  /** The command that the line had reached. */
  readonly command: Command | undefined

  /** Throw one from a handler, with a message, to have it treated as any other usage error. */
  constructor(problem: string | UsageIssue[], command?: Command, code: 'usage' | 'help' | 'version' = 'usage') {
    demand('new UsageError', 'problem', problem, ['string', arrayOf({ code: 'string', message: 'string' })])
    const issues: UsageIssue[] = typeof problem === 'string' ? [{ code: 'invalid_value', message: problem }] : problem
    super(code === 'usage' ? issues.map(({ message }) => message).join('\n') : `The command line asks for --${code}.`)
    this.issues = issues
    this.code = code
    this.command = command
  }
}

/** Settings for a `CliError`. */
export interface CliErrorOptions {
  /** From 0 to 255. Default: 1. */
  exitCode?: number
  /** A line that tells the user what to do next. */
  hint?: string
  /** What led to this error. It is shown only when `DEBUG` is set. */
  cause?: unknown
}

/** An expected failure. When a handler throws it, the runner prints its message and hint, and no stack. */
export class CliError extends Error {
  override name = 'CliError'
  /** The code that the process ends with. */
  readonly exitCode: number
  /** A line that tells the user what to do next. */
  readonly hint: string | undefined

  constructor(message: string, options: CliErrorOptions = {}) {
    demand('new CliError', 'message', message, 'string')
    demandSettings('new CliError', 'options', options, {
      exitCode: 'integer(0..255)',
      hint: 'string',
      cause: 'unknown',
    })
    super(message, options)
    this.exitCode = options.exitCode ?? 1
    this.hint = options.hint
  }
}
