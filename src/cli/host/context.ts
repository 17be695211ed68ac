import type { Plain } from '../../jstc/for-cli/internal.js'
import type { Environment, OutputStream } from './process.js'

// Node's own types where the project has them, so that the declarations need neither `@types/node` nor the DOM's.
type Stream = typeof globalThis extends { process: { stdout: infer Stdout } } ? Stdout : Plain<OutputStream>
type Input = typeof globalThis extends { process: { stdin: infer Stdin } }
  ? Stdin
  : AsyncIterable<string | Uint8Array> & { isTTY?: boolean | undefined }
type Signal = typeof globalThis extends { AbortSignal: { prototype: infer Instance } }
  ? Instance
  : { readonly aborted: boolean; addEventListener(type: 'abort', listener: () => void): void }

/** A handler's way to the process that runs it. A test can build one by hand. */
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

/** Where the value of an option or argument came from. */
export type ValueSource = 'argv' | 'env' | 'config' | 'implied' | 'prompt' | 'default'

/**
 * A handler's last parameter. Augment it to type what your middleware adds.
 *
 * @example
 * declare module '@x/lib/cli' {
 *   interface RunContext { db: Database }
 * }
 */
export interface RunContext extends HandlerContext {
  /** Where the option or argument with this key got its value; `undefined` if it has none. */
  sourceOf(key: string): ValueSource | undefined
  /** The absolute paths of the config files that were read, the winning one first. */
  readonly configFiles: readonly string[]
  /** Read here rather than from `process.stdin`, and `runCaptured` can supply it. */
  readonly stdin: Input
}
