import { type Environment, isGranted, isReal, type ProcessLike } from './process.js'

// How a program starts itself again, for a tool call.

/** Set for the process of a call, which takes it off again so that its own children are not taken for calls. */
export const CALL_VARIABLE = 'X_LIB_TOOL_CALL'

/** Whether a server has started this process for a call, which it has not yet taken. */
export function awaitsCall(process: ProcessLike, env: Environment): boolean {
  return isReal(process) && !!process.send && !!env[CALL_VARIABLE]
}

function currentFolder(): string | undefined {
  try {
    // Otherwise Deno would ask the user.
    return isGranted({ name: 'read' }) ? process.cwd() : undefined
  } catch {
    return undefined
  }
}

/** The working folder when this package was loaded, which is before a program's own code can change it. */
export const START_FOLDER: string | undefined = /* @__PURE__ */ currentFolder()

interface Deno {
  build: { standalone?: boolean }
  permissions: { querySync(wanted: { name: string }): { state: string; partial?: boolean } }
}

const PERMISSIONS = ['read', 'write', 'net', 'env', 'sys', 'run', 'ffi', 'import']

/** These would wait for a debugger, or never end. */
const FOR_DEVELOPING = /^--(?:inspect(?:-brk|-wait)?(?:=|$)|watch$|hot$)/

/**
 * Left to itself, Deno would give the child every permission. It does not tell which paths or hosts a narrower one
 * covers, so only those that are granted whole are passed on.
 */
function denoFlags({ permissions }: Deno): string[] {
  const granted = PERMISSIONS.filter((name) => {
    const { state, partial } = permissions.querySync({ name })
    return state === 'granted' && !partial
  })
  return ['run', ...(granted.length < PERMISSIONS.length ? granted.map((name) => `--allow-${name}`) : ['--allow-all'])]
}

/** Whether a path such as `/dev/fd/3` names a file that this process has open, and so means another to a child. */
export function isDescriptorPath(path: string): boolean {
  return /^\/(?:dev\/(?:fd\/|stdin$)|proc\/self\/fd\/)/.test(path)
}

/** Whether this is one of Node's single executables, whose `argv[1]` is whatever it was called by. */
async function isSingleExecutable(): Promise<boolean> {
  try {
    return (await import('node:sea')).isSea()
  } catch {
    return false
  }
}

/**
 * Leaves out each `--env-file` that cannot be read again, such as a pipe. Its variables are inherited all the same.
 * For `['--env-file', 'gone', '--no-warnings']`, that gives `['--no-warnings']`.
 */
function withoutLostFiles(flags: readonly string[], isLost: (path: string) => boolean): string[] {
  const kept: string[] = []
  for (let at = 0; at < flags.length; at++) {
    const [, name, attached] = /^(--env-file(?:-if-exists)?)(?:=(.*))?$/s.exec(flags[at]) ?? []
    const path = name && (attached ?? flags[++at])
    if (!name) kept.push(flags[at])
    else if (!isLost(path)) kept.push(`${name}=${path}`)
  }
  return kept
}

/** How the executable runs this program again on the same line: the arguments, and the folder to start in. */
export async function howToRunAgain(
  process: NodeJS.Process,
  startFolder: string | undefined,
): Promise<{ words: string[]; folder: string }> {
  const [{ statSync }, { resolve }] = await Promise.all([import('node:fs'), import('node:path')])
  const { argv, execArgv, execPath } = process
  const { Deno } = globalThis as { Deno?: Deno }
  function isLost(path: string): boolean {
    try {
      return isDescriptorPath(path) || (statSync(path, { throwIfNoEntry: false })?.isFIFO() ?? true)
    } catch {
      // This process may lack the permission to look.
      return false
    }
  }
  const folder = startFolder !== undefined && !isLost(startFolder) ? startFolder : process.cwd()
  const isOwnExecutable = argv[1] === execPath || /^(?:\/\$bunfs|B:.~BUN)/.test(argv[1]) || Deno?.build.standalone
  if (isOwnExecutable || (await isSingleExecutable())) return { words: argv.slice(2), folder }
  const flags = Deno
    ? denoFlags(Deno)
    : withoutLostFiles(execArgv, (path) => isLost(resolve(folder, path))).filter((flag) => !FOR_DEVELOPING.test(flag))
  return { words: [...flags, ...argv.slice(1)], folder }
}
