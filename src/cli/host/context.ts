import type { Environment, OutputStream } from './process.js'

// Node's own types where the project has them, so that the declarations need neither `@types/node` nor the DOM's.
type Stream = typeof globalThis extends { process: { stdout: infer Stdout } } ? Stdout : OutputStream
type Signal = typeof globalThis extends { AbortSignal: { prototype: infer Instance } }
  ? Instance
  : { readonly aborted: boolean; addEventListener(type: 'abort', listener: () => void): void }

/** A handler's last parameter: its way to the process that runs it. */
export interface HandlerContext {
  /** Write here rather than through `console`, and `runCaptured` sees it. */
  readonly stdout: Stream
  /** As `stdout`, for messages. */
  readonly stderr: Stream
  /** The environment variables. */
  readonly env: Environment
  /** The values of the program's `globals`. */
  readonly globals: Readonly<Record<string, unknown>>
  /** Aborts on the first SIGINT or SIGTERM, or when stdout closes. Signals are caught only once this has been read. */
  readonly signal: Signal
}
