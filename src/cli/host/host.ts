import { escapeControls } from '../../common/quote.js'
import type { RunContext } from './context.js'
import { setExitCode, watchExitCode } from './exit-code.js'
import { isClosedPipe, Outlet, type Stream, type StreamUser } from './outlet.js'
import { type Environment, environmentOf, type InputStream, isReal, type ProcessLike, realProcess } from './process.js'
import { Signals } from './signals.js'
import { afterDelay, afterPolling } from './turn.js'

/** For how many turns of the event loop a program may write to a closed stdout after its run, as a footer does. */
const LATE_TURNS = 2
/** How long the code after a run may take, once a timer that the run left behind has met a closed stdout. */
const GRACE_MS = 250
/** A program that has read `signal`, but goes on writing both this often and this long, is not stopping. */
const WIND_DOWN_WRITES = 100
const WIND_DOWN_MS = 1000

/** One run's dealings with its process: streams, signals, the exit code, and a reader that goes away. */
export class Host implements StreamUser {
  readonly process: ProcessLike
  readonly env: Environment
  readonly signals: Signals
  readonly outlastsRun: boolean
  /** Set by a test: the lines that are still to be typed, in place of a terminal. */
  answers: string[] | undefined
  /** What a handler's secret questions have been told, which no message may show. */
  readonly secretAnswers: unknown[] = []
  /** Why stdout takes no more, once that is so. */
  #stdoutError: unknown
  #failedAt = 0
  #discardedWrites = 0
  #stderr: Stream | undefined
  #isReleased = false
  #catchesUncaughtWrites = false
  #hasUncaughtWrite = false
  readonly #waits: { outer?: (error: unknown) => void; inner?: (error: unknown) => void } = {}
  readonly #exitCodes: (() => number)[]
  readonly #undo: (() => unknown)[] = []

  /** If `isCaptured`, an exit code that the handler gives the real process is taken off it again. */
  constructor(process: ProcessLike, isCaptured = false) {
    this.process = process
    this.env = environmentOf(process)
    this.signals = new Signals(process, () => {
      if (this.stderr.isTTY) this.stderr.write('\nStopping. Press Ctrl-C again to quit at once.\n')
    })
    this.outlastsRun = isReal(process)
    this.#exitCodes = [watchExitCode(process)]
    if (!isReal(process)) this.#exitCodes.push(watchExitCode(realProcess(), isCaptured))
    // Now, since `console.log` writes to it without asking the context.
    if (this.stdout) this.#undo.push(Outlet.guard(this.stdout, this))
    if (isReal(process)) this.#noticeStderr(process)
  }

  get stdout(): Stream {
    return (this.process.stdout ?? realProcess().stdout) as Stream
  }

  // Node sets up a stream when it is first touched, which takes longer than all else before a handler.
  get stderr(): Stream {
    return this.#guardStderr()
  }

  get stdin(): InputStream {
    return (this.process.stdin ?? realProcess().stdin) as InputStream
  }

  get platform(): string | undefined {
    return this.process.platform ?? realProcess().platform
  }

  contextWith(facts: Pick<RunContext, 'globals' | 'sourceOf' | 'configFiles'>): RunContext {
    const host = this
    return {
      env: this.env,
      ...facts,
      get stdin() {
        return host.stdin as RunContext['stdin']
      },
      get stdout() {
        return host.stdout as RunContext['stdout']
      },
      get stderr() {
        return host.stderr as RunContext['stderr']
      },
      get signal() {
        return host.signals.read()
      },
    }
  }

  /**
   * Waits for a promise of the program's, unless a write that has no caller to throw to meets a closed stdout. That
   * ends only the `inner` wait, the handler's, if there is one, so that what is around it can clean up.
   */
  wait(promise: PromiseLike<unknown>, level: 'outer' | 'inner' = 'outer'): Promise<unknown> {
    // A write's error comes on a later tick, so this is in time for whoever got hold of the stream before the run.
    this.#guardStderr()
    return new Promise((resolve, reject) => {
      this.#waits[level] = reject
      promise.then(resolve, reject)
    }).finally(() => delete this.#waits[level])
  }

  /** A signal that came during synchronous work is heard only by the event loop. This waits for it, if it could matter. */
  hearSignals(): Promise<void> | undefined {
    return this.signals.isRead && !this.signals.exitCode && isReal(this.process) ? afterPolling() : undefined
  }

  /** Waits, where that could change `isAbort`: a failed write may reject before its stream reports it. */
  hearCauseOf(error: unknown): Promise<void> | undefined {
    return isClosedPipe(error) && !this.#stdoutError ? afterPolling() : this.hearSignals()
  }

  /** Whether an error only says that the run was interrupted, or that stdout takes no more. */
  isAbort(error: unknown): boolean {
    if (!this.signals.exitCode && !this.#stdoutError) return false
    const { name, cause } = Object(error)
    const isLostWrite = (link: unknown): boolean => link === this.#stdoutError || Object(link).code === 'EPIPE'
    return name === 'AbortError' || (!!this.#stdoutError && [error, cause].some(isLostWrite))
  }

  /** Ends a run that has itself come to `code`, and gives the exit code. It removes what the run added to the process. */
  release(code: number): number {
    this.#guardStderr()
    this.#isReleased = true
    this.signals.release()
    for (const undo of this.#undo.splice(0)) undo()
    const setByProgram = this.#exitCodes.map((stopWatching) => stopWatching()).find((each) => each !== 0)
    const isUndelivered = this.#stdoutError && !isClosedPipe(this.#stdoutError)
    const unlessInterrupted = code || setByProgram || (isUndelivered ? 1 : 0)
    const exitCode = this.signals.exitCode ?? unlessInterrupted
    if (exitCode !== 0) setExitCode(this.process, exitCode)
    if (this.#hasUncaughtWrite) this.#exitSoon()
    return exitCode
  }

  onFailure(error: unknown): void {
    if (this.#stdoutError) return
    this.#stdoutError = error
    this.#failedAt = Date.now()
    if (!isClosedPipe(error)) {
      this.stderr.write(`error: Cannot write to stdout: ${escapeControls(`${Object(error).message}`)}\n`)
      if (this.#isReleased && !this.process.exitCode) setExitCode(this.process, 1)
    }
    this.signals.abort(error)
  }

  // Node ignores SIGPIPE, so a program that does not watch `signal` would write for ever. Its write ends it instead.
  onLostWrite(error: unknown, turns: number): void {
    this.onFailure(error)
    const isTolerated = this.#isReleased ? turns < LATE_TURNS : this.#isWindingDown()
    if (isTolerated) return
    this.#catchUncaughtWrites()
    throw error
  }

  #isWindingDown(): boolean {
    if (!this.signals.isRead) return false
    this.#discardedWrites++
    return this.#discardedWrites < WIND_DOWN_WRITES || Date.now() - this.#failedAt < WIND_DOWN_MS
  }

  #guardStderr(): Stream {
    const stderr = (this.process.stderr ?? realProcess().stderr) as Stream
    if (stderr && !this.#stderr) {
      this.#stderr = stderr
      this.#undo.push(Outlet.guard(stderr))
    }
    return stderr
  }

  /** Guards stderr as soon as anyone asks the process for it, as `console.error` does. */
  #noticeStderr(process: NodeJS.Process): void {
    const original = Object.getOwnPropertyDescriptor(process, 'stderr')
    if (!original?.get || !original.configurable) return
    const restore = (): void => {
      if (Object.getOwnPropertyDescriptor(process, 'stderr')?.get === get) {
        Object.defineProperty(process, 'stderr', original)
      }
    }
    const get = (): unknown => {
      Object.defineProperty(process, 'stderr', original)
      return this.#isReleased ? process.stderr : this.#guardStderr()
    }
    Object.defineProperty(process, 'stderr', { ...original, get })
    this.#undo.push(restore)
  }

  /** Catches the failures of writes from a timer or a listener, which have no caller to throw to. */
  #catchUncaughtWrites(): void {
    const process = realProcess()
    if (this.#catchesUncaughtWrites || !isReal(process)) return
    this.#catchesUncaughtWrites = true
    const onUncaught = (thrown: unknown): void => {
      if ([thrown, Object(thrown).cause].includes(this.#stdoutError)) this.#onUncaughtWrite()
      else if (process.listenerCount('uncaughtException') === 1) {
        // Thrown from here, it would be a failure of this listener, with another exit code.
        process.off('uncaughtException', onUncaught)
        process.nextTick(() => {
          throw thrown
        })
      }
    }
    process.on('uncaughtException', onUncaught)
    if (!this.outlastsRun) this.#undo.push(() => process.off('uncaughtException', onUncaught))
  }

  #onUncaughtWrite(): void {
    if (this.#hasUncaughtWrite) return
    this.#hasUncaughtWrite = true
    if (this.#isReleased) this.#exitSoon()
    else (this.#waits.inner ?? this.#waits.outer)?.(this.#stdoutError)
  }

  // Nothing else will stop the timer.
  #exitSoon(): void {
    const { process } = this
    if (isReal(process)) afterDelay(() => process.stderr.write('', () => process.exit()), GRACE_MS).unref()
  }
}
