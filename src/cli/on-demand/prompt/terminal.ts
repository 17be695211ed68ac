import { Readable } from 'node:stream'
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises'
import { wrapMessage } from '../../help/wrap.js'
import { columnsOf, type InputStream, type OutputStream } from '../../host/process.js'
import { fullEditor, type LineEditor, plainEditor } from './editors.js'
import type { LineSource } from './interview.js'

/** A terminal delivers a long paste in pieces. After this long without one, the paste is taken to be over. */
const PASTE_GAP_MS = 100

/** Reads lines from a terminal. One serves all the questions of a run, so that no line typed ahead is lost. */
export class Terminal implements LineSource {
  isInterrupted = false
  readonly #input: Readable & { isRaw?: boolean }
  readonly #output: OutputStream
  readonly #editor: LineEditor
  readonly #lines: string[] = []
  #hasEnded: boolean
  #prompt = ''
  #wake: (() => void) | undefined
  #onInterrupt: (() => void) | undefined
  /** Off between questions too, since what is typed then may be the secret that the next one asks for. */
  #echoes = false

  /** A terminal that `isDumb` cannot move its cursor. */
  constructor(input: InputStream, output: OutputStream, isDumb: boolean) {
    this.#input = 'on' in input ? (input as Readable) : Readable.from(input)
    this.#output = output
    this.#hasEnded = this.#input.readableEnded
    this.#editor = (isDumb ? plainEditor : fullEditor)(this.#input, {
      echo: (text) => {
        if (this.#echoes) output.write(text)
      },
      columns: () => columnsOf(output),
      onLine: (line) => this.#hear(line),
      onInterrupt: () => this.interrupt(),
      onEnd: () => this.#hear(undefined),
      onResume: () => this.#resume(),
    })
  }

  /** The lines that no question has taken. */
  get typedAhead(): readonly string[] {
    return this.#lines
  }

  say(lines: readonly string[]): void {
    for (const line of lines) this.#output.write(`${wrapMessage(line, this.#output)}\n`)
  }

  async ask(question: string, isSecret: boolean): Promise<string | undefined> {
    // The terminal would break a long question within a word. Only its last line stays with the editor.
    const lines = wrapMessage(question.trimEnd(), this.#output).split('\n')
    const prompt = `${lines.pop()} `
    this.say(lines)
    const mustWait = this.#lines.length === 0 && !this.#hasEnded
    const isEdited = mustWait && !isSecret
    this.#echoes = isEdited
    this.#prompt = prompt
    if (isEdited) this.#editor.show(prompt)
    else this.#output.write(prompt)
    if (mustWait) await new Promise<void>((resolve) => (this.#wake = resolve))
    const line = this.isInterrupted ? undefined : this.#lines.shift()
    if (!isEdited || line === undefined) this.#output.write('\n')
    return line
  }

  untilInterrupted<Result>(work: Promise<Result>): Promise<Result | undefined> {
    return Promise.race([work, new Promise<undefined>((resolve) => (this.#onInterrupt = () => resolve(undefined)))])
  }

  async dropTypedAhead(): Promise<void> {
    let isPasting = this.#input.isRaw === true
    while (isPasting && !this.#hasEnded) isPasting = await this.#hearsMore()
    this.#lines.length = 0
    this.#editor.clear()
  }

  /** Leaves the terminal's modes as they were, and its stream paused. */
  close(): void {
    this.#editor.close()
  }

  async #hearsMore(): Promise<boolean> {
    let hasHeard = false
    const onData = (): void => {
      hasHeard = true
    }
    this.#input.on('data', onData)
    await sleep(PASTE_GAP_MS)
    // On a busy machine, the timer may be served before input that came first.
    await nextTurn()
    this.#input.off('data', onData)
    return hasHeard
  }

  // After Ctrl-Z, readline shows the line again, but that is muted for a secret.
  #resume(): void {
    // It turns the terminal's own echo off only after this event.
    if (!this.#echoes) queueMicrotask(() => this.#output.write(this.#prompt))
  }

  /** Ends the question, as Ctrl-C does. */
  interrupt(): void {
    this.isInterrupted = true
    this.#onInterrupt?.()
    this.#hear(undefined)
  }

  #hear(line: string | undefined): void {
    this.#echoes = false
    if (line === undefined) this.#hasEnded = true
    else if (!this.#hasEnded) this.#lines.push(line)
    this.#wake?.()
  }
}
