import { keepMessageInJson } from '../../common/error-json.js'
import { assertArgument, assertSettings, withErrorPrefix } from './misuse.js'

/** Settings for a `CliError`. */
export interface CliErrorOptions {
  /** From 0 to 255. Default: 1. */
  exitCode?: number
  /** A line that tells the user what to do next. */
  hint?: string
  /** What led to this error. It is shown only when `DEBUG` is set. */
  cause?: unknown
}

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
      assertSettings('options', options, { exitCode: 'integer(0..255)', hint: 'string', cause: 'unknown' })
    })
    super(message, options)
    this.exitCode = options.exitCode ?? 1
    this.hint = options.hint
    keepMessageInJson(this)
  }
}
