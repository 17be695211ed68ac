// How a program starts itself again.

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

/** The arguments with which the executable runs this program again, on the same line. */
export function argumentsToRunAgain({ argv, execArgv, execPath }: NodeJS.Process): string[] {
  const { Deno } = globalThis as { Deno?: Deno }
  const isOwnExecutable = argv[1] === execPath || /^(?:\/\$bunfs|B:.~BUN)/.test(argv[1]) || Deno?.build.standalone
  if (isOwnExecutable) return argv.slice(2)
  return [...(Deno ? denoFlags(Deno) : execArgv.filter((flag) => !FOR_DEVELOPING.test(flag))), ...argv.slice(1)]
}
