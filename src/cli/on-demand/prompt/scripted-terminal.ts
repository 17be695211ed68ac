import type { OutputStream } from '../../host/process.js'
import type { LineSource } from './interview.js'

const CTRL_C = '\x03'
const CTRL_D = '\x04'

/** Stands for a terminal at which someone types a test's `answers`, and writes what the screen would show. */
export class ScriptedTerminal implements LineSource {
  isInterrupted = false
  readonly #answers: string[]
  readonly #output: OutputStream

  /** Each answer is taken off `answers`, which all the questions of a run share. */
  constructor(answers: string[], output: OutputStream) {
    this.#answers = answers
    this.#output = output
  }

  say(lines: readonly string[]): void {
    for (const line of lines) this.#output.write(`${line}\n`)
  }

  async ask(prompt: string, isSecret: boolean): Promise<string | undefined> {
    const typed = this.#answers.shift()
    this.isInterrupted = typed === CTRL_C
    const line = typed === CTRL_C || typed === CTRL_D ? undefined : typed
    this.#output.write(`${prompt}${(!isSecret && line) || ''}\n`)
    return line
  }

  untilInterrupted<Result>(work: Promise<Result>): Promise<Result> {
    return work
  }

  /** Nothing is typed ahead, since each answer waits for its question. */
  async dropTypedAhead(): Promise<void> {}
}
