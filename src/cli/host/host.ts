import type { HandlerContext } from './context.js'
import { type Environment, type OutputStream, type ProcessLike, realProcess } from './process.js'

/** A stream that may be Node's. */
type Stream = OutputStream & {
  on?(event: 'error', listener: (error: unknown) => void): unknown
  emit?(event: 'drain'): unknown
  listenerCount?(event: 'error'): number
}

const SIGNALS = [
  ['SIGINT', 130],
  ['SIGTERM', 143],
] as const

/** Whether this is, or was directly caused by, a write to a pipe that has no reader. */
export const isClosedPipe = (error: unknown): boolean =>
  [error, Object(error).cause].some((link) => Object(link).code === 'EPIPE')

/** For each stream, the runs to tell when it closes. Its one listener stays, since a queued write can fail after any run. */
const watchers = new WeakMap<Stream, Set<(error: unknown) => void>>()

function watchersOf(stream: Stream): Set<(error: unknown) => void> {
  const known = watchers.get(stream)
  if (known) return known
  const waiting = new Set<(error: unknown) => void>()
  watchers.set(stream, waiting)
  stream.on?.('error', (error) => {
    if (isClosedPipe(error)) for (const notify of waiting) notify(error)
    else if (stream.listenerCount?.('error') === 1) throw error
  })
  return waiting
}

/** One run's dealings with its process: streams, signals and a reader that goes away. */
export class Host {
  readonly process: ProcessLike
  /** The exit code that a signal or a closed stdout has decided. */
  verdict: number | undefined
  #controller: AbortController | undefined
  #watching = false
  readonly #undo: (() => unknown)[] = []

  constructor(process: ProcessLike) {
    this.process = process
  }

  // Getters, because Node sets up a stream when it is first touched, which takes longer than all else before a handler.
  get stdout(): Stream {
    return (this.process.stdout ?? realProcess().stdout) as Stream
  }

  get stderr(): Stream {
    return (this.process.stderr ?? realProcess().stderr) as Stream
  }

  get env(): Environment {
    return this.process.env ?? realProcess().env ?? {}
  }

  contextWith(globals: Record<string, unknown>): HandlerContext {
    const host = this
    return {
      env: this.env,
      globals,
      get stdout() {
        return host.stdout as HandlerContext['stdout']
      },
      get stderr() {
        return host.stderr as HandlerContext['stderr']
      },
      get signal() {
        return host.#signal()
      },
    }
  }

  /** Makes a closed pipe harmless. A write's error comes on a later tick, so this is in time if called before any wait. */
  watch(): void {
    if (this.#watching) return
    this.#watching = true
    watchersOf(this.stderr)
    const waiting = watchersOf(this.stdout)
    const notify = (error: unknown): void => this.#onClosed(error)
    waiting.add(notify)
    this.#undo.push(() => waiting.delete(notify))
  }

  /** Removes what this run has added to the process. */
  release(): void {
    this.watch()
    for (const undo of this.#undo.splice(0)) undo()
  }

  #signal(): AbortSignal {
    if (!this.#controller) {
      const { process } = this
      const controller = new AbortController()
      const listeners = SIGNALS.map(([name, code]) => {
        const listener = (): void => {
          // With no listener left, a second signal kills.
          stopListening()
          this.verdict = code
          controller.abort()
        }
        process.on?.(name, listener)
        return [name, listener] as const
      })
      const stopListening = (): void => {
        for (const [name, listener] of listeners.splice(0)) process.off?.(name, listener)
      }
      this.#undo.push(stopListening)
      this.#controller = controller
      if (this.verdict !== undefined) controller.abort()
    }
    return this.#controller.signal
  }

  #onClosed(error: unknown): void {
    const { stdout } = this
    const isFirst = this.verdict === undefined
    this.verdict ??= 0
    if (this.#controller) this.#controller.abort(error)
    else if (isFirst) this.#failWrites(stdout, error)
    // Whoever waits for room would wait for ever.
    stdout.emit?.('drain')
  }

  // Node ignores SIGPIPE, so a handler that does not watch `signal` would write for ever. Its next write ends it instead.
  #failWrites(stdout: Stream, error: unknown): void {
    const original = Object.getOwnPropertyDescriptor(stdout, 'write')
    const real = globalThis.process
    // A write from a callback has no caller to throw to.
    const onUncaught = (thrown: unknown): void => {
      if (thrown !== error && real.listenerCount('uncaughtException') === 1) throw thrown
    }
    stdout.write = () => {
      throw error
    }
    real.on('uncaughtException', onUncaught)
    this.#undo.push(() => {
      real.off('uncaughtException', onUncaught)
      return original ? Object.defineProperty(stdout, 'write', original) : Reflect.deleteProperty(stdout, 'write')
    })
  }
}
