import { createInterface, type Interface } from 'node:readline'
import { Readable, Writable } from 'node:stream'
import type { InputStream, OutputStream } from '../host/process.js'

/** Reads lines from a terminal. One serves all the questions of a run, so that no line typed ahead is lost. */
export class Terminal {
  /** Whether Ctrl-C has been pressed. */
  isInterrupted = false
  readonly #input: Readable
  readonly #output: OutputStream
  readonly #reader: Interface
  readonly #wasFlowing: boolean | null
  readonly #lines: string[] = []
  #hasEnded = false
  #prompt = ''
  #wake: (() => void) | undefined
  #onInterrupt: (() => void) | undefined
  /** Off between questions too, since what is typed then may be the secret that the next one asks for. */
  #echoes = false

  constructor(input: InputStream, output: OutputStream) {
    this.#input = 'on' in input ? (input as Readable) : Readable.from(input)
    this.#output = output
    this.#wasFlowing = this.#input.readableFlowing
    this.#hasEnded = this.#input.readableEnded
    const screen = new Writable({
      decodeStrings: false,
      write: (chunk, _, done) => {
        if (this.#echoes) output.write(chunk)
        done()
      },
    })
    Object.defineProperty(screen, 'columns', { get: () => output.columns || 80 })
    this.#reader = createInterface({ input: this.#input, output: screen, terminal: true, historySize: 0 })
      .on('line', (line) => this.#hear(line))
      .on('SIGINT', () => this.#interrupt())
      .on('close', () => this.#hear(undefined))
      .on('error', () => this.#hear(undefined))
      .on('SIGCONT', () => this.#resume())
  }

  say(lines: readonly string[]): void {
    for (const line of lines) this.#output.write(`${line}\n`)
  }

  /** Shows `prompt`, and gives the line that is typed after it; `undefined` for Ctrl-C or Ctrl-D. */
  async ask(prompt: string, isSecret: boolean): Promise<string | undefined> {
    const mustWait = this.#lines.length === 0 && !this.#hasEnded
    const isEdited = mustWait && !isSecret
    this.#echoes = isEdited
    this.#prompt = prompt
    if (isEdited) {
      this.#reader.setPrompt(prompt)
      this.#reader.prompt(true)
    } else this.#output.write(prompt)
    if (mustWait) await new Promise<void>((resolve) => (this.#wake = resolve))
    const line = this.isInterrupted ? undefined : this.#lines.shift()
    if (!isEdited || line === undefined) this.#output.write('\n')
    return line
  }

  /** Waits for `work`, or gives `undefined` at Ctrl-C, which is only a key while the terminal is being read. */
  untilInterrupted<Result>(work: Promise<Result>): Promise<Result | undefined> {
    return Promise.race([work, new Promise<undefined>((resolve) => (this.#onInterrupt = () => resolve(undefined)))])
  }

  forgetTypedAhead(): void {
    this.#lines.length = 0
    Object.assign(this.#reader, { line: '', cursor: 0 })
  }

  /** Leaves the terminal, and the stream, as they were. */
  close(): void {
    this.#reader.close()
    // A stream that was paused on purpose would not start for the handler's own listener.
    if (this.#wasFlowing) this.#input.resume()
    else Reflect.set(this.#input, 'readableFlowing', this.#wasFlowing)
  }

  // After Ctrl-Z, readline shows the line again, but that is muted for a secret.
  #resume(): void {
    this.#reader.resume()
    // It turns the terminal's own echo off only after this event.
    if (!this.#echoes) queueMicrotask(() => this.#output.write(this.#prompt))
  }

  #interrupt(): void {
    this.isInterrupted = true
    this.#onInterrupt?.()
    this.#hear(undefined)
  }

  #hear(line: string | undefined): void {
    this.#echoes = false
    if (line === undefined) this.#hasEnded = true
    else this.#lines.push(line)
    this.#wake?.()
  }
}
