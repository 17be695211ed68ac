import type { ChildProcess } from 'node:child_process'
import type { Readable } from 'node:stream'
import { CALL_VARIABLE, howToRunAgain } from '../../host/respawn.js'
import { afterPolling } from '../../host/turn.js'
import { KILL_DELAY_MS, MAX_BYTES, type Replies, type Request } from './ipc.js'

// The server's side of the process of a call. It starts the program again in a process group of its own, waits for the
// child to say that it is ready, and sends the request. It then gathers the child's replies and output until the child
// has gone. A call that is cancelled, or that outlives its run, gets SIGTERM and later SIGKILL, as a whole group.

const MAX_RUNNING = 4
/** How long a process may go on after its run has ended, and its pipes after it has. */
const LINGER_MS = 2000
/** The same for a run that has succeeded without a result, whose handler may not have waited for its own work. */
const UNAWAITED_MS = 10_000
const POLL_MS = 50

/** What a call wrote to a stream, up to a little past the limit. */
export interface Printed {
  text: string
  isCut: boolean
}

/** What became of a call. */
export interface Outcome extends Replies {
  stdout: Printed
  stderr: Printed
  /** The signal that killed it. */
  signal: string | undefined
  /** Whether its process had to be stopped after the run. */
  hasLingered: boolean
  /** The folder in which its process was started. */
  folder: string
}

/** Signals a process and all that it started, where the system has groups. It tells whether any was there. */
export function signalGroup(process: NodeJS.Process, pid: number, signal: NodeJS.Signals | 0): boolean {
  try {
    process.kill(process.platform === 'win32' ? pid : -pid, signal)
    return true
  } catch {
    return false
  }
}

/** Reads a stream to its end, so that no writer is held up, and keeps only what could be sent. */
function collect(stream: Readable): () => Printed {
  const chunks: Buffer[] = []
  let size = 0
  let isCut = false
  stream.on('data', (chunk: Buffer) => {
    isCut = size > MAX_BYTES
    if (isCut) return
    chunks.push(chunk)
    size += chunk.length
  })
  return () => ({ text: Buffer.concat(chunks).toString(), isCut })
}

/** The group of processes of one call. */
class Group {
  readonly #process: NodeJS.Process
  readonly #pid: number
  #ending: Promise<void> | undefined
  #isKilled = false

  constructor(process: NodeJS.Process, pid: number) {
    this.#process = process
    this.#pid = pid
  }

  kill(): void {
    this.#isKilled = true
    signalGroup(this.#process, this.#pid, 'SIGKILL')
  }

  /** Asks it to end, and in time kills it. Resolves once it is gone. */
  end(): Promise<void> {
    this.#ending ??= this.#end()
    return this.#ending
  }

  async #end(): Promise<void> {
    const deadline = performance.now() + KILL_DELAY_MS
    let isThere = signalGroup(this.#process, this.#pid, 'SIGTERM')
    while (isThere && !this.#isKilled) {
      await new Promise((resolve) => setTimeout(resolve, POLL_MS))
      isThere = signalGroup(this.#process, this.#pid, 0)
      if (isThere && performance.now() >= deadline) this.kill()
    }
  }
}

/** Sends a child its request, and gathers all that it says and writes until it has ended. */
function follow(child: ChildProcess, group: Group, request: Request): Promise<Omit<Outcome, 'folder'>> {
  const streams = [child.stdout, child.stderr] as Readable[]
  const [stdout, stderr] = streams.map(collect)
  const replies: Replies = {}
  let hasLingered = false
  let timer: NodeJS.Timeout | undefined
  const afterLingering = (delay: number, callback: () => void): void => {
    clearTimeout(timer)
    timer = setTimeout(() => afterPolling().then(callback), delay)
  }
  const isRunning = (): boolean => child.exitCode === null && child.signalCode === null

  child.on('message', (message) => {
    // The program may send messages of its own, as it would to a process manager.
    const update: Replies = Object(message)[CALL_VARIABLE] ?? {}
    Object.assign(replies, update)
    if (update.isReady) child.send(request, () => {})
    if (update.code === undefined || !isRunning()) return
    afterLingering(update.code === 0 && replies.result === undefined ? UNAWAITED_MS : LINGER_MS, () => {
      hasLingered = isRunning()
      group.end()
    })
  })

  return new Promise((resolve) => {
    const finish = (): void => {
      clearTimeout(timer)
      for (const stream of streams) stream.destroy()
      const ending = hasLingered ? {} : { code: child.exitCode ?? 1, signal: child.signalCode ?? undefined }
      resolve({ ...replies, stdout: stdout(), stderr: stderr(), signal: undefined, hasLingered, ...ending })
    }
    child.once('close', finish)
    child.once('exit', () => {
      group.end()
      // A daemon that has left the group may still hold the pipes.
      afterLingering(LINGER_MS, finish)
    })
  })
}

/** Runs calls, each in a new process, a few at a time. */
export class Processes {
  readonly #process: NodeJS.Process
  readonly #groups = new Set<Group>()
  readonly #waiting = new Set<() => void>()
  readonly #startFolder: string | undefined
  #running = 0

  constructor(process: NodeJS.Process, startFolder: string | undefined) {
    this.#startFolder = startFolder
    this.#process = process
  }

  /** Rejects if `signal` aborts before the call has started, or the program cannot be started. */
  async run(request: Request, signal: AbortSignal): Promise<Outcome> {
    if (this.#running < MAX_RUNNING) this.#running++
    else await new Promise<void>((resolve) => this.#waiting.add(resolve))
    try {
      return await this.#start(request, signal)
    } finally {
      const [next] = this.#waiting
      if (this.#waiting.delete(next)) next()
      else this.#running--
    }
  }

  /** Ends every call as if it had been cancelled. */
  endAll(): Promise<unknown> {
    return Promise.all([...this.#groups].map((group) => group.end()))
  }

  killAll(): void {
    for (const group of this.#groups) group.kill()
  }

  async #start(request: Request, signal: AbortSignal): Promise<Outcome> {
    const { spawn } = await import('node:child_process')
    const process = this.#process
    const { words, folder } = await howToRunAgain(process, this.#startFolder)
    signal.throwIfAborted()
    const child = spawn(process.execPath, words, {
      cwd: folder,
      stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
      env: { ...process.env, [CALL_VARIABLE]: '1' },
      // A session of its own has no terminal, and can be signalled as a whole.
      detached: process.platform !== 'win32',
      windowsHide: true,
      // Bun's default is not Node's.
      serialization: 'json',
    })
    const failure = new Promise((resolve) => child.on('error', resolve))
    if (child.pid === undefined) throw await failure
    const group = new Group(process, child.pid)
    const cancel = (): unknown => group.end()
    this.#groups.add(group)
    signal.addEventListener('abort', cancel)
    const outcome = await follow(child, group, request)
    signal.removeEventListener('abort', cancel)
    group.end().then(() => this.#groups.delete(group))
    return { ...outcome, folder }
  }
}
