import { type Environment, type ProcessLike, realProcess } from '../../host/process.js'

// Paths are resolved here, since `parseArgv` cannot wait for `node:path` and no other program should load it.

/** What a relative path is relative to. */
export interface PathContext {
  env: Environment
  /** Default: the real one. */
  process?: ProcessLike | undefined
}

const WINDOWS_ROOT = /^(?:[a-z]:|[\\/]{2}[^\\/]+[\\/][^\\/]+)/i

/** Follows each path from the one before. The first must be absolute. */
export function resolvePaths(paths: readonly string[], isWindows: boolean): string {
  let root = ''
  let names: string[] = []
  for (const path of paths) {
    const ownRoot = (isWindows && WINDOWS_ROOT.exec(path)?.[0]) || ''
    const steps = path.slice(ownRoot.length).split(isWindows ? /[\\/]/ : '/')
    const isElsewhere = ownRoot.length > 2 || (ownRoot !== '' && ownRoot.toLowerCase() !== root.toLowerCase())
    if (isElsewhere || (steps[0] === '' && steps.length > 1)) names = []
    root = ownRoot || root
    for (const step of steps) {
      if (step === '..') names.pop()
      else if (step !== '' && step !== '.') names.push(step)
    }
  }
  const resolved = `${root}/${names.join('/')}`
  return isWindows ? resolved.replaceAll('/', '\\') : resolved
}

function homeOf(env: Environment): string {
  const home =
    env.HOME || env.USERPROFILE || (realProcess() as Partial<NodeJS.Process>).getBuiltinModule?.('node:os').homedir()
  if (!home) throw new Error('Cannot tell which folder ~ is; set HOME.')
  return home
}

/** The texts in a value, a list or a record as absolute paths, from `folder` or else the working folder. `-` stays. */
export function toAbsolute(data: unknown, pathContext: PathContext, folder = ''): unknown {
  const inner = (part: unknown): unknown => toAbsolute(part, pathContext, folder)
  if (Array.isArray(data)) return data.map(inner)
  if (Object.getPrototypeOf(data ?? 0) === Object.prototype) {
    return Object.fromEntries(Object.entries(data as object).map(([key, part]) => [key, inner(part)]))
  }
  if (typeof data !== 'string' || data === '' || data === '-') return data
  const real = realProcess()
  const isWindows = real.platform === 'win32'
  const path = data.replace(isWindows ? /^~(?=$|[\\/])/ : /^~(?=$|\/)/, () => homeOf(pathContext.env))
  return resolvePaths([real.cwd?.() ?? '', pathContext.process?.cwd?.() ?? '', folder, path], isWindows)
}
