import { afterDelay, onNextTurn } from './turn.js'

type Done = (error?: unknown) => void

/** The inside of Node's stream for a piped stdout or stderr. */
interface Pipe {
  fd: number
  _type?: string
  writableLength: number
  _handle: { setBlocking(blocking: boolean): unknown }
  _write(chunk: string | Uint8Array, encoding: string, done: Done): void
  _writev: unknown
}

/** About how many bytes of memory may wait for a full pipe, and what one write takes besides its text. */
const MAX_BACKLOG = 16 * 1024 * 1024
const COST_OF_A_WRITE = 100
/** How often a full pipe is tried again at once, and the longest pause after that. */
const QUICK_TRIES = 50
const MAX_PAUSE_MS = 25

/**
 * Node leaves a write to a full pipe to the event loop. A loop that never yields then queues all the rest, and never
 * learns that the reader has gone. This keeps such a write and tries it again, so that it can still be finished by
 * blocking if the backlog grows large. Blocking always would make a program with a stalled reader deaf to signals,
 * so that is done only where Node is too old for this.
 */
export class Backlog {
  readonly #pipe: Pipe
  readonly #writeSync = globalThis.process.getBuiltinModule?.('node:fs').writeSync
  #held: { rest: Uint8Array; done: Done } | undefined
  #queued = 0
  #vainTries = 0
  #willRetry = false

  /** A backlog for a stream, if that is Node's for a pipe, and nobody else has changed how it writes. */
  static of(stream: object): Backlog | undefined {
    const pipe = stream as Pipe
    // On Windows, Node's pipes block already.
    const canFill = pipe._type === 'pipe' && pipe._handle && globalThis.process.platform !== 'win32'
    return canFill && !Object.hasOwn(pipe, '_write') ? new Backlog(pipe) : undefined
  }

  private constructor(pipe: Pipe) {
    this.#pipe = pipe
    if (!this.#writeSync) pipe._handle.setBlocking(true)
    else Object.assign(pipe, { _writev: null, _write: this.#write.bind(this) })
  }

  /** To be called after each write to the stream. */
  limit(): void {
    const pipe = this.#pipe
    if (!this.#held) this.#queued = 0
    else if (pipe.writableLength + ++this.#queued * COST_OF_A_WRITE >= MAX_BACKLOG) {
      pipe._handle.setBlocking(true)
      this.#retry()
      pipe._handle.setBlocking(false)
      this.#queued = 0
    }
  }

  /** Gives the stream its own ways back, and with them what is still to be written. */
  release(): void {
    for (const key of ['_write', '_writev']) Reflect.deleteProperty(this.#pipe, key)
    this.#retry()
  }

  #retry(): void {
    const held = this.#held
    this.#held = undefined
    if (held) this.#pipe._write(held.rest, 'buffer', held.done)
  }

  #write(chunk: string | Uint8Array, encoding: string, done: Done): void {
    let rest = typeof chunk === 'string' ? Buffer.from(chunk, encoding as BufferEncoding) : chunk
    let failure: unknown
    try {
      for (; rest.length > 0; this.#vainTries = 0) rest = rest.subarray(this.#writeSync?.(this.#pipe.fd, rest))
    } catch (error) {
      failure = error
    }
    if (Object(failure).code === 'EAGAIN') this.#hold(rest, done)
    else done(failure)
  }

  #hold(rest: Uint8Array, done: Done): void {
    this.#held = { rest, done }
    if (this.#willRetry) return
    this.#willRetry = true
    const retry = (): void => {
      this.#willRetry = false
      this.#retry()
    }
    const pause = ++this.#vainTries - QUICK_TRIES
    if (pause > 0) afterDelay(retry, Math.min(pause, MAX_PAUSE_MS))
    else onNextTurn(retry)
  }
}
