import { readBoolean } from '../../../common/from-text.js'
import { createMasker, type Masker } from '../../../common/mask.js'
import { quote } from '../../../common/quote.js'
import { stripAnsi } from '../../help/width.js'
import { isReal } from '../../host/process.js'
import { chosenOf, fullNameOf } from '../../model/command.js'
import type { Scan } from '../../parse/scan/scan.js'
import type { Report, Reporter } from '../../run/reporter.js'
import type { Runtime } from '../../run/runtime.js'
import { toJsonData } from './data.js'
import { type Diversion, divertStdout } from './divert.js'
import { FAILED, type Failure, failureOf } from './failure.js'
import { helpOf } from './help.js'

const FLAG = '--json'

function turnsFlagOn(word: string): boolean {
  return word === FLAG || (word.startsWith(`${FLAG}=`) && readBoolean(word.slice(FLAG.length + 1)) !== false)
}

/** The members of an issue that are text. One that the program made may hold anything else. */
function textsOf(issue: object): Record<string, string> {
  return Object.fromEntries(Object.entries(issue).filter(([, part]) => typeof part === 'string'))
}

/** Answers `--json`: it writes one document to stdout, and keeps all else off it. */
export class JsonReporter implements Reporter {
  readonly #runtime: Runtime
  readonly #stdout: Diversion
  #hasAnswered = false

  constructor(runtime: Runtime, stdout: Diversion) {
    this.#runtime = runtime
    this.#stdout = stdout
    const { process } = runtime.host
    if (isReal(process)) process.on('exit', this.#onExit)
  }

  /** Withdraws from the run unless the scanned line has the flag, rather than a value that is spelled like it. */
  withdrawUnlessAsked({ given, issues, hasUnknownCommand }: Scan, argv: readonly string[]): void {
    const { root, progress } = this.#runtime
    const flag = root.bySpelling.get(FLAG)?.option
    // Past an unknown command, nothing has been scanned.
    const options = argv.includes('--') ? argv.slice(0, argv.indexOf('--')) : argv
    const isAsked =
      (flag && given.get(flag)) ??
      (hasUnknownCommand ? options.some(turnsFlagOn) : issues.some(({ option }) => option === FLAG))
    if (isAsked) return
    progress.reporter = undefined
    this.#stopListening()
    this.#stdout.undo()
  }

  /** Refuses the flag for a command that has no `output`, and gives the issues of the line with that one. */
  refusalOf({ path, issues }: Scan): Scan['issues'] | undefined {
    if (chosenOf(path).behaviour.output) return undefined
    const message = `${quote(fullNameOf(path))} has no result to give as JSON; leave out ${FLAG}.`
    return [{ code: 'unknown_option', message, option: FLAG }, ...issues.filter(({ option }) => option !== FLAG)]
  }

  masker(): Masker {
    return createMasker(this.#runtime.progress.secrets(), 'strict')
  }

  show(report: Report): void {
    const runtime = this.#runtime
    if (report.type === 'version') this.#answer({ version: report.version || null })
    else if (report.type === 'unknownError') this.#showError(report.error)
    else if (report.type === 'usageError') {
      const issues = report.issues.map(textsOf)
      this.#fail({ code: 'usage', message: issues.map(({ message }) => message).join('\n'), issues })
    } else this.#answer(helpOf(runtime, runtime.progress.scanned?.path ?? [runtime.root]))
  }

  result(value: unknown): void {
    this.#answer(toJsonData(value))
  }

  end(code: number): void {
    const { host, settings } = this.#runtime
    this.#stopListening()
    try {
      if (host.signals.exitCode) this.#fail({ code: 'interrupted', message: 'The run was interrupted.' })
      else if (code === 0) this.#answer(null)
      else this.#fail({ code: 'failure', message: FAILED })
    } catch (error) {
      if (!host.isAbort(error)) throw error
    } finally {
      // If the process itself was asked for JSON, a timer or a footer that prints after the run must not spoil it.
      if (!isReal(host.process) || 'argSource' in settings) this.#stdout.undo()
    }
  }

  readonly #onExit = (code: number): void => {
    this.#fail({ code: 'failure', message: `The program exited with code ${code} before it had a result.` })
  }

  #stopListening(): void {
    const { process } = this.#runtime.host
    if (isReal(process)) process.off('exit', this.#onExit)
  }

  #showError(error: unknown): void {
    const { host, failureText } = this.#runtime
    const mask = this.masker()
    const text = stripAnsi(failureText(error, host.env, mask))
    const isExpected = Object(error).name === 'CliError'
    // The document has no place for causes and stacks, and a bad result is for the author to see.
    if (text.includes('\n') && (!isExpected || host.env.DEBUG)) host.stderr.write(`${text}\n`)
    this.#fail(failureOf(error, this.#runtime, mask))
  }

  #fail(error: Failure): void {
    this.#answer({ error })
  }

  #answer(document: unknown): void {
    if (this.#hasAnswered) return
    // JSON lets through some characters that steer a terminal.
    const text = JSON.stringify(document).replace(
      /[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g,
      (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`,
    )
    this.#hasAnswered = true
    this.#stdout.write(`${text}\n`)
  }
}

/** Takes over a run's reports. It comes before the scan, since a lazy command may print, or fail, while it loads. */
export async function reportAsJson(runtime: Runtime): Promise<JsonReporter> {
  const reporter = new JsonReporter(runtime, await divertStdout(runtime.host))
  runtime.progress.reporter = reporter
  return reporter
}
