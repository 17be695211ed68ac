import { isReal, type ProcessLike } from './process.js'

const EXIT_CODES = { SIGINT: 130, SIGTERM: 143 }

type SignalName = keyof typeof EXIT_CODES

/** A shell stops its loop or script only for a program that died by the signal, not for one that exits with its code. */
function dieAtExit(process: NodeJS.Process, name: SignalName): void {
  const die = (): void => {
    if (Number(process.exitCode) !== EXIT_CODES[name]) return
    process.removeAllListeners(name)
    process.kill(process.pid, name)
  }
  // Added this late, it comes after the program's own listeners, and not after `process.exit`.
  process.once('beforeExit', () => process.once('exit', die))
}

/** One run's `AbortSignal`, and the process signals that abort it. */
export class Signals {
  /** The exit code of the signal that has interrupted the run, if one has. */
  exitCode: number | undefined
  readonly #process: ProcessLike
  readonly #listeners: [SignalName, () => void][] = []
  #controller: AbortController | undefined
  #stopped: { reason: unknown } | undefined
  #isReleased = false

  constructor(process: ProcessLike) {
    this.#process = process
  }

  /** Whether the program has read the signal, and so has undertaken to stop by itself. */
  get isRead(): boolean {
    return this.#controller !== undefined
  }

  /** The signal. From the first time that it is read, the process's signals are caught. */
  read(): AbortSignal {
    if (!this.#controller) {
      this.#controller = new AbortController()
      if (this.#stopped) this.#controller.abort(this.#stopped.reason)
      if (!this.#isReleased) for (const name of ['SIGINT', 'SIGTERM'] as const) this.#listen(name)
    }
    return this.#controller.signal
  }

  abort(reason?: unknown): void {
    this.#stopped ??= { reason }
    this.#controller?.abort(reason)
  }

  interrupt(name: SignalName): void {
    // With no listener left, a second signal kills.
    this.release()
    this.exitCode = EXIT_CODES[name]
    if (isReal(this.#process) && this.#process.platform !== 'win32') dieAtExit(this.#process, name)
    // The usual reason, and the signal's name for a wrapper that passes it on.
    this.abort(Object.assign(AbortSignal.abort().reason, { signal: name }))
  }

  release(): void {
    this.#isReleased = true
    for (const [name, listener] of this.#listeners.splice(0)) this.#process.off?.(name, listener)
  }

  #listen(name: SignalName): void {
    const listener = (): void => this.interrupt(name)
    this.#listeners.push([name, listener])
    this.#process.on?.(name, listener)
  }
}
