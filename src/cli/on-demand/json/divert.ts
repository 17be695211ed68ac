import { SYMBOL_PREFIX } from '../../../common/version.js'
import type { Host } from '../../host/host.js'
import type { Stream } from '../../host/outlet.js'
import { isReal, realProcess } from '../../host/process.js'
import { onNextTurn } from '../../host/turn.js'

// Keeps stdout for the JSON document or the protocol. The stream's `write`, `end` and `destroy` are replaced, so that
// all that the program prints goes to stderr, and only the holder of the `Diversion` has the original `write`.

/** Keeps stdout for one writer. */
export interface Diversion {
  /** Writes to stdout itself. */
  write(text: string, done?: (error?: Error | null) => void): unknown
  undo(): void
}

/** The key of a diverted stream's original `write`. It is registered, since each file of the build has a copy of this. */
const DIRECT = Symbol.for(`${SYMBOL_PREFIX}stdout`)

type Method = (...parts: unknown[]) => unknown

/** Gives an object other members. The function returned puts back each that nobody has replaced since. */
function replaceMembers(target: object, members: Record<PropertyKey, unknown>): () => void {
  const originals = Reflect.ownKeys(members).map((key) => [key, Object.getOwnPropertyDescriptor(target, key)] as const)
  Object.assign(target, members)
  return () => {
    for (const [key, original] of originals) {
      if (Reflect.get(target, key) !== members[key]) continue
      if (original) Object.defineProperty(target, key, original)
      else Reflect.deleteProperty(target, key)
    }
  }
}

function divertStream(stdout: Stream, stderr: Stream): Diversion {
  const previous = stdout.write as Method
  const direct: Method = Reflect.get(stdout, DIRECT) ?? previous
  // A writer waits for these on the stream that it wrote to.
  const emit = (event: string): unknown => (stdout as Partial<NodeJS.WriteStream>).emit?.(event)
  let isFull = false
  let isUndone = false

  function write(...parts: unknown[]): unknown {
    // A stand-in may have one stream for both.
    if (isUndone || stderr === stdout) return previous.apply(stdout, parts)
    const hasRoom = Reflect.apply(stderr.write, stderr, parts)
    if (hasRoom === false && !isFull) {
      isFull = true
      ;(stderr as Partial<NodeJS.WriteStream>).once?.('drain', () => {
        isFull = false
        emit('drain')
      })
    }
    return hasRoom
  }

  // `pipeline` ends its last stream, or on a failure destroys it. This one has to stay open.
  function end(...parts: unknown[]): unknown {
    const callback = typeof parts.at(-1) === 'function' ? (parts.pop() as Method) : undefined
    if (parts[0]) write(...parts)
    onNextTurn(() => {
      callback?.()
      emit('finish')
      emit('close')
    })
    return stdout
  }

  const restore = replaceMembers(stdout, { write, end, destroy: () => stdout, [DIRECT]: direct })
  return {
    write: (...parts) => direct.apply(stdout, parts),
    undo() {
      isUndone = true
      restore()
    },
  }
}

const PRINTING = ['log', 'info', 'debug', 'dir', 'dirxml', 'table', 'group', 'groupCollapsed', 'groupEnd'] as const
const COUNTING = ['count', 'countReset', 'time', 'timeLog', 'timeEnd'] as const

/** The console of Bun and Deno does not write through `process.stdout`. The function returned puts it back. */
async function divertConsole(stderr: Stream): Promise<() => void> {
  const { Console } = await import('node:console')
  const aside = new Console(stderr as NodeJS.WriteStream)
  return replaceMembers(console, Object.fromEntries([...PRINTING, ...COUNTING].map((name) => [name, aside[name]])))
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
