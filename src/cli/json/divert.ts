import type { Host } from '../host/host.js'
import type { Stream } from '../host/outlet.js'
import { isReal, realProcess } from '../host/process.js'

/** Keeps stdout for one writer. */
export interface Diversion {
  /** Writes to stdout itself. */
  write(text: string, done?: (error?: Error | null) => void): unknown
  undo(): void
}

/** On a `write` that diverts, the one that does not. It is registered, since each file of the build has a copy of this. */
const DIRECT = Symbol.for('@x/lib/cli/stdout')

type Write = ((...parts: unknown[]) => unknown) & { [DIRECT]?: Write }

function divertStream(stdout: Stream, stderr: Stream): Diversion {
  const previous = stdout.write as Write
  const isOwn = Object.hasOwn(stdout, 'write')
  const direct = previous[DIRECT] ?? previous
  // A stand-in may have one stream for both.
  const writeAside = stderr === stdout ? direct : (...parts: unknown[]) => Reflect.apply(stderr.write, stderr, parts)
  let isFull = false
  let isUndone = false
  const diverted: Write = (...parts) => {
    if (isUndone) return previous.apply(stdout, parts)
    const hasRoom = writeAside.apply(stderr, parts)
    if (hasRoom === false && !isFull) {
      // The writer waits for room on the stream that it wrote to.
      isFull = true
      ;(stderr as Partial<NodeJS.WriteStream>).once?.('drain', () => {
        isFull = false
        stdout.emit?.('drain')
      })
    }
    return hasRoom
  }
  diverted[DIRECT] = direct
  stdout.write = diverted
  return {
    write: (...parts) => direct.apply(stdout, parts),
    undo() {
      isUndone = true
      if (stdout.write !== diverted) return
      if (isOwn) stdout.write = previous
      else Reflect.deleteProperty(stdout, 'write')
    },
  }
}

const PRINTING = ['log', 'info', 'debug', 'dir', 'dirxml', 'table', 'group', 'groupCollapsed', 'groupEnd'] as const
const COUNTING = ['count', 'countReset', 'time', 'timeLog', 'timeEnd'] as const

/** The console of Bun and Deno does not write through `process.stdout`. The function returned puts it back. */
async function divertConsole(stderr: Stream): Promise<() => void> {
  const { Console } = await import('node:console')
  const aside = new Console(stderr as NodeJS.WriteStream)
  const names = [...PRINTING, ...COUNTING]
  const methodsOf = (source: Console): object => Object.fromEntries(names.map((name) => [name, source[name]]))
  const original = methodsOf(console)
  Object.assign(console, methodsOf(aside))
  return () => Object.assign(console, original)
}

/** Sends all that is written to a run's stdout to its stderr instead. */
export async function divertStdout({ stdout, stderr }: Host): Promise<Diversion> {
  const real = realProcess()
  const hasOwnConsole = isReal(real) && stdout === real.stdout && (real.versions.bun ?? real.versions.deno)
  const restoreConsole = hasOwnConsole ? await divertConsole(stderr) : undefined
  const { write, undo } = divertStream(stdout, stderr)
  return {
    write,
    undo() {
      undo()
      restoreConsole?.()
    },
  }
}
