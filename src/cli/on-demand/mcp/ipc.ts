// What the server and the process of one call tell each other, and the limits that both know.

/** Set for the process of a call, which takes it off again so that its own children are not taken for calls. */
export const CALL_VARIABLE = 'X_LIB_TOOL_CALL'

/** The most text, and the largest structured result, that one call gives. */
export const MAX_BYTES = 1_000_000

/** How long a call has between SIGTERM and SIGKILL. */
export const KILL_DELAY_MS = 5000

/** The one message to a call. */
export interface Request {
  /** The names of the commands below the root. */
  path: string[]
  input: Record<string, unknown>
}

/** What a call has said so far. Each of its messages adds to this, under the key `CALL_VARIABLE`. */
export interface Replies {
  /** It listens for the request. */
  isReady?: boolean
  secrets?: string[]
  /** The result as JSON text. */
  result?: string
  /** Why it failed, as a person would read it. */
  failure?: string
  /** The exit code that the run has come to. */
  code?: number
}
