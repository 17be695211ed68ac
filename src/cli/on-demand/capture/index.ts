// Loaded on demand, as one file of the build.
import { Readable, Writable } from 'node:stream'
import type { HandlerContext } from '../../host/context.js'
import type { Host } from '../../host/host.js'
import { type Environment, environmentOf, isReal, type ProcessLike } from '../../host/process.js'

/** What a captured run did. */
export type Captured = {
  exitCode: number
  stdout: string
  stderr: string
}

/** What `runCaptured` gives a program in place of the process's own. */
export interface CapturedSettings {
  /** The environment variables. */
  env?: Environment
  /** What the context's `stdin` holds. Default: nothing. */
  stdin?: string | Uint8Array
  /** The folder from which config files are looked for. */
  cwd?: string
  /** Makes the run interactive, and answers each question in turn as if typed. Running out of them is Ctrl-D. */
  answers?: readonly string[]
  /** Aborting it is the first Ctrl-C: the context's `signal` aborts, and the code is 130. No real signal is sent. */
  signal?: HandlerContext['signal']
}

function recorder(): { stream: Writable; text(): string } {
  const chunks: Uint8Array[] = []
  const stream = new Writable({
    write(chunk, _, done): void {
      chunks.push(chunk)
      done()
    },
  })
  return { stream, text: () => Buffer.concat(chunks).toString() }
}

/** Calls `run` with the host of a stand-in for `base`, and gives what was written to that. */
export async function capture(
  base: ProcessLike,
  { env, stdin, cwd, answers, signal }: CapturedSettings,
  hostOf: (process: ProcessLike) => Host,
  run: (host: Host) => Promise<number>,
): Promise<Captured> {
  const [out, err] = [recorder(), recorder()]
  const standIn = isReal(base) ? undefined : base
  const host = hostOf({
    argv: base.argv,
    // A test runner's FORCE_COLOR is meant for its own output.
    env: env ?? standIn?.env ?? { ...environmentOf(), FORCE_COLOR: undefined },
    stdin: (stdin === undefined && standIn?.stdin) || Readable.from([Buffer.from(stdin ?? '')], { objectMode: false }),
    stdout: out.stream,
    stderr: err.stream,
    platform: base.platform,
    cwd: cwd === undefined ? base.cwd?.bind(base) : () => cwd,
    on: standIn?.on?.bind(standIn),
    off: standIn?.off?.bind(standIn),
  })
  host.answers = answers && [...answers]
  const interrupt = (): void => host.signals.interrupt('SIGINT')
  if (signal?.aborted) interrupt()
  signal?.addEventListener('abort', interrupt)
  const exitCode = await run(host).finally(() => signal?.removeEventListener('abort', interrupt))
  return { exitCode, stdout: out.text(), stderr: err.text() }
}
