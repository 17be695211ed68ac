/** Somewhere to write text. A Node stream is one. */
export interface OutputStream {
  write(text: string): unknown
  isTTY?: boolean | undefined
  columns?: number | undefined
}

/** Something to read from. A Node stream is one. */
export interface InputStream extends AsyncIterable<string | Uint8Array> {
  isTTY?: boolean | undefined
}

/** Environment variables. */
export type Environment = Readonly<Record<string, string | undefined>>

/** Node's `process`, or a stand-in. Streams and variables that a stand-in lacks are the real process's. */
export interface ProcessLike {
  /** The executable, the script, then the arguments. */
  readonly argv: readonly string[]
  readonly env?: Environment
  readonly stdin?: InputStream
  readonly stdout?: OutputStream
  readonly stderr?: OutputStream
  exitCode?: number | string | null | undefined
  cwd?(): string
  on?(signal: 'SIGINT' | 'SIGTERM', listener: () => void): unknown
  off?(signal: 'SIGINT' | 'SIGTERM', listener: () => void): unknown
}

/** The real process, for defaults. Not imported, since loading `node:process` sets up all its streams. */
export const realProcess = (): ProcessLike => globalThis.process ?? { argv: [] }

/** The width to lay text out for. */
export const columnsOf = (stream: OutputStream | undefined): number => (stream?.isTTY && stream.columns) || 80
