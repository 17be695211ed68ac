import { isReal, type ProcessLike } from './process.js'

type Code = ProcessLike['exitCode']

/** The last code that a run gave each process, so that a run beside it does not take that for its handler's. */
const lastSet = new WeakMap<ProcessLike, { code: Code }>()

/** Not `process.exit`, which would cut off output that a pipe has yet to take. */
export function setExitCode(process: ProcessLike, code: Code): void {
  Reflect.set(process, 'exitCode', code)
  // Bun ignores an attempt to unset it.
  if (!code && process.exitCode) Reflect.set(process, 'exitCode', 0)
  lastSet.set(process, { code })
}

/**
 * Starts to look out for an exit code that the program sets. The function returned stops that, and gives the code, or 0.
 * With `undo`, it takes the code off the process again.
 */
export function watchExitCode(process: ProcessLike, undo = false): () => number {
  // An earlier code is set aside, or a handler that sets the same one would go unnoticed.
  const earlier = process.exitCode
  if (earlier) setExitCode(process, undefined)
  const unset = process.exitCode
  const known = lastSet.get(process)
  const putBack = (): void => {
    if (process.exitCode === unset) setExitCode(process, earlier)
  }
  if (earlier && isReal(process)) process.on('exit', putBack)
  return () => {
    const latest = lastSet.get(process)
    const isAnotherRuns = latest !== known && latest?.code === process.exitCode
    const code = isAnotherRuns ? 0 : Number(process.exitCode) || 0
    if (code && undo) setExitCode(process, unset)
    if (earlier) putBack()
    if (earlier && isReal(process)) process.off('exit', putBack)
    return code
  }
}
