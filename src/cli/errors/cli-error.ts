import { keepMessageInJson } from '../../common/error-json.js'
import { SYMBOL_PREFIX } from '../../common/version.js'
import { assertArgument, assertSettings, withErrorPrefix } from './misuse.js'

/** Settings for a `CliError`. */
export interface CliErrorOptions {
  /** From 0 to 255. Default: 1. */
  exitCode?: number
  /** A line that tells the user what to do next. */
  hint?: string
  /** What led to this error. It is shown only when `DEBUG` is set. */
  cause?: unknown
  /** Data for scripts and agents, who get it under `error.details` with secrets masked. A person does not see it. */
  details?: unknown
}

/** The key of the details to report. A subclass's own `details` may never have been meant for that. */
export const DETAILS: unique symbol = /* @__PURE__ */ Symbol.for(`${SYMBOL_PREFIX}details`)

/**
 * An expected failure. When a handler throws it, the runner prints its message and hint, and no stack.
 * With an empty message, it only sets the exit code.
 */
export class CliError extends Error {
  override name = 'CliError'
  /** The code that the process ends with. */
  readonly exitCode: number
  /** A line that tells the user what to do next. */
  readonly hint: string | undefined

  constructor(message: string, options: CliErrorOptions = {}) {
    withErrorPrefix('new CliError', () => {
      assertArgument('message', message, 'string')
      assertSettings('options', options, {
        exitCode: 'integer(0..255)',
        hint: 'string',
        cause: 'unknown',
        details: 'unknown',
      })
    })
    super(message, options)
    this.exitCode = options.exitCode ?? 1
    this.hint = options.hint
    // It is no declared member, so that a subclass may have `details` of any type, and without `override`.
    const { details } = options
    if (details !== undefined) Object.defineProperty(Object.assign(this, { details }), DETAILS, { value: details })
    keepMessageInJson(this)
  }
}
