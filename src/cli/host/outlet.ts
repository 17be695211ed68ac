import { Backlog } from './backlog.js'
import type { OutputStream } from './process.js'
import { onNextTurn } from './turn.js'

/** A stream that may be Node's. */
export interface Stream extends OutputStream {
  errored?: unknown
  on?(event: 'error', listener: (error: unknown) => void): unknown
  emit?(event: 'drain' | 'error', error?: unknown): unknown
}

/** A run that cannot do without a stream. */
export interface StreamUser {
  /** Whether it goes on being told once it has ended, as long as no other run has begun. */
  readonly outlastsRun: boolean
  /** The stream has failed. */
  onFailure(error: unknown): void
  /** Something is written all the same, `turns` turns of the event loop later. What this throws, the writer gets. */
  onLostWrite(error: unknown, turns: number): void
}

type Callback = (error?: unknown) => void

/** Whether this is, or was directly caused by, a write to a pipe or socket that has no reader. Windows says `EOF`. */
export const isClosedPipe = (error: unknown): boolean =>
  [error, Object(error).cause].some((link) => ['EPIPE', 'ECONNRESET', 'EOF'].includes(Object(link).code))

const outlets = new WeakMap<Stream, Outlet>()

/**
 * Stands between a stream and its writers while a run lasts. Node reports a failed write only on a later tick, and until
 * then buffers all that follows. This notices the failure at once, and discards what follows.
 */
export class Outlet {
  readonly #stream: Stream
  readonly #users = new Set<StreamUser>()
  #lastUser: StreamUser | undefined
  #runs = 0
  #failure: unknown
  #restoreWrite: (() => void) | undefined
  #backlog: Backlog | undefined
  /** The callbacks of this turn's discarded writes. `console` passes the same one each time, so they are counted. */
  #owedCallbacks: Map<Callback, number> | undefined
  #turns = 0

  /** Guards a stream until the function returned is called. Without a `user`, its failure is ignored. */
  static guard(stream: Stream, user?: StreamUser): () => void {
    if (!stream.on) return () => {}
    const outlet = outlets.get(stream) ?? new Outlet(stream)
    outlet.#runs++
    if (user) outlet.#users.add(user)
    outlet.#intercept()
    return () => outlet.#release(user)
  }

  private constructor(stream: Stream) {
    this.#stream = stream
    outlets.set(stream, this)
    // This listener stays, since a queued write can fail after any run.
    stream.on?.('error', (error) => {
      if (this.#runs > 0 || this.#lastUser) this.#fail(error)
      // Whoever waits for `drain` would wait for ever.
      stream.emit?.('drain')
    })
  }

  #release(user: StreamUser | undefined): void {
    if (user) this.#users.delete(user)
    if (user?.outlastsRun) this.#lastUser = user
    if (--this.#runs > 0) return
    this.#backlog?.release()
    this.#backlog = undefined
    this.#turns = 0
    if (this.#failure && this.#lastUser) return
    this.#failure = undefined
    this.#restoreWrite?.()
  }

  #intercept(): void {
    if (this.#restoreWrite) return
    const stream = this.#stream
    const { write } = stream
    const isOwn = Object.hasOwn(stream, 'write')
    const guarded = (...parts: unknown[]): unknown => {
      if (this.#failure) return this.#discard(parts.at(-1))
      // From the first write on, since another stream or process may have filled the pipe already.
      if (this.#runs > 0) this.#backlog ??= Backlog.of(stream)
      let takesMore: unknown
      try {
        takesMore = Reflect.apply(write, stream, parts)
      } catch (error) {
        // Deno throws what the system reports, where Node hands it to the stream.
        if (!/^E[A-Z]+$/.test(Object(error).code)) throw error
        this.#fail(error)
        return this.#discard(parts.at(-1))
      }
      this.#backlog?.limit()
      if (stream.errored) this.#fail(stream.errored)
      return takesMore
    }
    Reflect.set(stream, 'write', guarded)
    this.#restoreWrite = () => {
      this.#restoreWrite = undefined
      // Someone who has replaced it since, as a spinner does, will put ours back.
      if (stream.write !== guarded) return
      if (isOwn) stream.write = write
      else Reflect.deleteProperty(stream, 'write')
    }
  }

  #usersToTell(): Iterable<StreamUser> {
    return this.#runs === 0 && this.#lastUser ? [this.#lastUser] : this.#users
  }

  #fail(error: unknown): void {
    this.#failure ??= error
    this.#intercept()
    for (const user of this.#usersToTell()) user.onFailure(this.#failure)
  }

  #discard(callback: unknown): boolean {
    let matters = false
    if (!this.#owedCallbacks) onNextTurn(() => this.#settle(matters))
    this.#owedCallbacks ??= new Map()
    for (const user of this.#usersToTell()) {
      matters = true
      user.onLostWrite(this.#failure, this.#turns)
    }
    if (typeof callback === 'function') {
      this.#owedCallbacks.set(callback as Callback, (this.#owedCallbacks.get(callback as Callback) ?? 0) + 1)
    }
    return !matters
  }

  /** Tells the writers of the last turn what became of their writes. */
  #settle(matters: boolean): void {
    const owed = this.#owedCallbacks ?? []
    const error = matters ? this.#failure : undefined
    this.#owedCallbacks = undefined
    this.#turns++
    // A full disk may have space again, and a long run should then go on logging.
    if (!matters && !isClosedPipe(this.#failure)) this.#failure = undefined
    for (const [callback, times] of owed) for (let time = 0; time < times; time++) callback(error ?? null)
    this.#stream.emit?.(error ? 'error' : 'drain', error)
  }
}
