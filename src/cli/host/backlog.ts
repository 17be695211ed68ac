import { afterDelay, onNextTurn } from './turn.js'

type Done = (error?: unknown) => void

/** One write, as a stream hands it to the code that carries it out. */
interface Write {
  chunk: string | Uint8Array
  encoding: string
}

/** The inside of Node's stream for a piped stdout or stderr. */
interface Pipe {
  fd: number
  writableLength: number
  _type?: string
  _handle?: { setBlocking?(blocking: boolean): unknown } | null
  _write(chunk: Write['chunk'], encoding: string, done: Done): void
  _writev(writes: Write[], done: Done): void
}

type WriteSync = (fd: number, bytes: Uint8Array) => number

/** About how many bytes of memory may wait for a full pipe, and what one write takes besides its text. */
const MAX_BACKLOG = 16 * 1024 * 1024
const COST_OF_A_WRITE = 100
/** How often a full pipe is tried again at once, and the longest pause after that. */
const QUICK_TRIES = 50
const MAX_PAUSE_MS = 25

const bytesOf = ({ chunk, encoding }: Write): Uint8Array =>
  typeof chunk === 'string' ? Buffer.from(chunk, encoding as BufferEncoding) : chunk

/**
 * Node leaves a write to a full pipe to the event loop, and nothing else can then finish it. A loop that never yields
 * queues all the rest, and never learns that the reader has gone. This holds such a write itself and tries it again, so
 * that it can be finished by blocking if the queue grows large. Blocking always would make a program with a stalled
 * reader deaf to signals and timers, so that is done only where Node is too old for this.
 */
export class Backlog {
  readonly #pipe: Pipe
  readonly #writeSync: WriteSync
  #held: { rest: Uint8Array; done: Done } | undefined
  /** How many writes wait in the stream's queue, behind the one that is held. */
  #queued = 0
  #vainTries = 0
  #willRetry = false

  /** A backlog for a stream, if that is Node's for a pipe, has all that this needs, and writes in the usual way. */
  static of(stream: object): Backlog | undefined {
    const pipe = stream as Pipe
    const { process } = globalThis
    // On Windows, Node's pipes block already.
    if (pipe._type !== 'pipe' || !pipe._handle?.setBlocking || process.platform === 'win32') return undefined
    if (!(pipe.fd >= 0) || !pipe._write || Object.hasOwn(pipe, '_write')) return undefined
    const writeSync = process.getBuiltinModule?.('node:fs').writeSync
    if (writeSync) return new Backlog(pipe, writeSync)
    pipe._handle.setBlocking(true)
    return undefined
  }

  private constructor(pipe: Pipe, writeSync: WriteSync) {
    this.#pipe = pipe
    this.#writeSync = writeSync
    pipe._write = (chunk, encoding, done) => this.#take(bytesOf({ chunk, encoding }), done)
    // The whole queue goes as one write, so a reader that leaves costs one failure rather than one for each.
    pipe._writev = (writes, done) => this.#take(Buffer.concat(writes.map(bytesOf)), done)
  }

  /** To be called after each write to the stream. */
  limit(): void {
    if (!this.#held) return
    const { writableLength, _handle: handle } = this.#pipe
    this.#queued++
    if (writableLength + this.#queued * COST_OF_A_WRITE < MAX_BACKLOG) return
    handle?.setBlocking?.(true)
    this.#flush()
    handle?.setBlocking?.(false)
  }

  /** Gives the stream its own ways back, and with them what is still to be written. */
  release(): void {
    const held = this.#held
    this.#held = undefined
    for (const key of ['_write', '_writev']) Reflect.deleteProperty(this.#pipe, key)
    if (held) this.#pipe._write(held.rest, 'buffer', held.done)
  }

  #take(bytes: Uint8Array, done: Done): void {
    this.#held = { rest: bytes, done }
    this.#queued = 0
    this.#flush()
  }

  /** Writes as much of what is held as the pipe takes. */
  #flush(): void {
    const held = this.#held
    if (!held) return
    let failure: unknown
    try {
      while (held.rest.length > 0) {
        held.rest = held.rest.subarray(this.#writeSync(this.#pipe.fd, held.rest))
        this.#vainTries = 0
      }
    } catch (error) {
      failure = error
    }
    if (Object(failure).code === 'EAGAIN') this.#retryLater()
    else {
      this.#held = undefined
      held.done(failure)
    }
  }

  #retryLater(): void {
    if (this.#willRetry) return
    this.#willRetry = true
    const retry = (): void => {
      this.#willRetry = false
      this.#flush()
    }
    const pause = ++this.#vainTries - QUICK_TRIES
    if (pause > 0) afterDelay(retry, Math.min(pause, MAX_PAUSE_MS))
    else onNextTurn(retry)
  }
}
