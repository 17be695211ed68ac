import { isReal, type ProcessLike } from './process.js'
import { afterDelay } from './turn.js'

const EXIT_CODES = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 }

/** How long a run may go on after Ctrl-C before the user is told how to end it. */
const SLOW_STOP_MS = 1000

type SignalName = keyof typeof EXIT_CODES

/** The listeners of all runs, so that runs side by side do not take each other's for the program's own. */
const hangUpListeners = /* @__PURE__ */ new WeakSet<object>()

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
  readonly #onSlowStop: () => void
  /** For each signal that is being caught, what stops that. */
  readonly #caught = new Map<SignalName, () => unknown>()
  #controller: AbortController | undefined
  #stopped: { reason: unknown } | undefined
  #isReleased = false

  /** `onSlowStop` is called if the run is still going a second after Ctrl-C. */
  constructor(process: ProcessLike, onSlowStop: () => void) {
    this.#process = process
    this.#onSlowStop = onSlowStop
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
      if (!this.#isReleased && !this.exitCode) this.#listen()
    }
    return this.#controller.signal
  }

  abort(reason?: unknown): void {
    this.#stopped ??= { reason }
    this.#controller?.abort(reason)
  }

  /** Stops the run as this signal would. Only the first call counts. */
  interrupt(name: SignalName): void {
    if (this.exitCode) return
    this.exitCode = EXIT_CODES[name]
    // With no listener left, a second signal kills. But a closing terminal sends SIGHUP through the shell, and again itself.
    for (const [caught, stopCatching] of this.#caught) if (name !== 'SIGHUP' || caught !== name) stopCatching()
    if (isReal(this.#process) && this.#process.platform !== 'win32') dieAtExit(this.#process, name)
    // Under jsdom a timer is a number.
    if (name === 'SIGINT') afterDelay(() => this.#isReleased || this.#onSlowStop(), SLOW_STOP_MS).unref?.()
    // The usual reason, and the signal's name for a wrapper that passes it on.
    this.abort(Object.assign(AbortSignal.abort().reason, { signal: name }))
  }

  release(): void {
    this.#isReleased = true
    for (const stopCatching of this.#caught.values()) stopCatching()
  }

  #listen(): void {
    const process = this.#process
    for (const name of ['SIGINT', 'SIGTERM'] as const) {
      const listener = (): void => this.interrupt(name)
      process.on?.(name, listener)
      this.#caught.set(name, () => this.#caught.delete(name) && process.off?.(name, listener))
    }
    // A stand-in that is no event emitter has been promised only those two.
    if ('prependListener' in process) this.#listenForHangUp(process as NodeJS.Process)
  }

  #listenForHangUp(process: NodeJS.Process): void {
    const stopListening = (): unknown => this.#caught.delete('SIGHUP') && process.off('SIGHUP', listener)
    const listener = (): void => {
      // A library may end the process only if it finds itself the last listener, so this goes before it looks.
      if (process.listeners('SIGHUP').some((other) => !hangUpListeners.has(other))) stopListening()
      else this.interrupt('SIGHUP')
    }
    hangUpListeners.add(listener)
    process.prependListener('SIGHUP', listener)
    this.#caught.set('SIGHUP', stopListening)
  }
}
