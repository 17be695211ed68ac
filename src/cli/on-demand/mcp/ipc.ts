// What the server and the process of one call tell each other, and the limits that both know.

/** The most text, and the largest structured result, that one call gives. */
export const MAX_BYTES = 1_000_000

/** How long a call has between SIGTERM and SIGKILL. */
export const KILL_DELAY_MS = 5000

/** The one message to a call. */
export interface Request {
  /** The names of the commands below the root. */
  path: string[]
  input: Record<string, unknown>
  /** The secrets that the server knows, those of other commands too. */
  secrets: string[]
  /** The path and text of each config file that cannot be read a second time. */
  pipes: [string, string][]
}

/** What a call has said so far. Each of its messages adds to this, under the key `CALL_VARIABLE`. */
export interface Replies {
  /** It listens for the request. */
  isReady?: boolean
  secrets?: string[]
  /** The result as JSON text. */
  result?: string
  /** Why it failed, as a person would read it, and masked. */
  failure?: string
  /** For an error with `details`, the document that `--json` would print. */
  errorDocument?: string
  /** The exit code that the run has come to. */
  code?: number
}
