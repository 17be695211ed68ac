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
  /** `'win32'` puts the user's config file under `APPDATA`, and has the names of variables match in any case. */
  readonly platform?: string
  exitCode?: number | string | null | undefined
  cwd?(): string
  on?(signal: 'SIGINT' | 'SIGTERM', listener: () => void): unknown
  off?(signal: 'SIGINT' | 'SIGTERM', listener: () => void): unknown
}

/** The real process, for defaults. Not imported, since loading `node:process` sets up all its streams. */
export const realProcess = (): ProcessLike => globalThis.process ?? { argv: [] }

/** Whether this is the process that runs us, rather than a stand-in. */
export const isReal = (process: unknown): process is NodeJS.Process => process === globalThis.process

/** What tells one JavaScript runtime from another. */
interface RuntimeMarks {
  execArgv?: readonly string[]
  versions?: { electron?: string }
  defaultApp?: boolean
  chdir?: { disabled?: boolean }
}

/** A process's argv in its usual form, the executable and the script first, even where its runtime names no script. */
export function commandLineOf(process: ProcessLike): readonly string[] {
  const { argv, execArgv, versions, defaultApp, chdir } = process as ProcessLike & RuntimeMarks
  const [executable = ''] = argv
  const isPackagedApp = versions?.electron && !defaultApp && !process.env?.ELECTRON_RUN_AS_NODE
  if (isPackagedApp) return [executable, ...argv]
  const givesCode = (flag: string, at: number, flags: readonly string[]): boolean =>
    /^--(?:eval|print)=/.test(flag) || (/^(?:-e|-p|-pe|--eval|--print)$/.test(flag) && at < flags.length - 1)
  // A worker, which cannot change folder, has its parent's flags but a script of its own.
  return execArgv?.some(givesCode) && !chdir?.disabled ? [executable, '', ...argv.slice(1)] : argv
}

/** The words that the user gave the real process. */
export const defaultArguments = (): string[] => commandLineOf(realProcess()).slice(2)

/** The part of Deno's API that tells, without asking the user, what may be read. */
interface Deno {
  noColor: boolean
  permissions: { querySync(wanted: { name: string; variable?: string; kind?: string }): { state: string } }
}

const deno = (): Deno | undefined => (globalThis as { Deno?: Deno }).Deno

/** Whether something may be done without Deno's asking the user. On other runtimes it always may. */
export const isGranted = (wanted: Parameters<Deno['permissions']['querySync']>[0]): boolean =>
  (deno()?.permissions.querySync(wanted).state ?? 'granted') === 'granted'

/** Variables whose names match in any case, as those of a real process do on Windows. */
function ignoringCase(env: Environment): Environment {
  const keyFor = (name: string | symbol): string | symbol =>
    Object.keys(env).find((key) => !(name in env) && key.toUpperCase() === String(name).toUpperCase()) ?? name
  return new Proxy(env, { get: (_, name) => Reflect.get(env, keyFor(name)), has: (_, name) => keyFor(name) in env })
}

/** A process's variables. One that Deno has no permission to read is unset, and nobody is asked for it. */
export function environmentOf(process?: ProcessLike): Environment {
  const realEnv = realProcess().env
  const env = process?.env ?? realEnv ?? {}
  if (env !== realEnv) return (process?.platform ?? realProcess().platform) === 'win32' ? ignoringCase(env) : env
  if (isGranted({ name: 'env' })) return env
  const read = (_: unknown, variable: string | symbol): string | undefined => {
    if (typeof variable !== 'string' || !/^[^=\0]+$/.test(variable)) return undefined
    if (isGranted({ name: 'env', variable })) return env[variable]
    return variable === 'NO_COLOR' && deno()?.noColor ? '1' : undefined
  }
  return new Proxy<Environment>({}, { get: read, has: (_, variable) => read(_, variable) !== undefined })
}

/** The user that the real process runs as, where files have owners and it may be asked. */
export const userId = (): number | undefined =>
  isGranted({ name: 'sys', kind: 'uid' }) ? globalThis.process?.getuid?.() : undefined

/** The width to lay text out for. */
export const columnsOf = (stream: OutputStream | undefined): number => (stream?.isTTY && stream.columns) || 80
