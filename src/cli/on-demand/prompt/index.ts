// Loaded on demand, as one file of the build.
import type { Readable } from 'node:stream'
import { setImmediate as nextTurn } from 'node:timers/promises'
import { type Environment, environmentOf, type InputStream, type OutputStream } from '../../host/process.js'
import type { Resolver } from '../../parse/resolve/resolver.js'
import type { Resolution } from '../../parse/resolve/slot.js'
import { type Gap, Gaps } from './gaps.js'
import { askOnTerminal, askThrough, type Stop } from './interview.js'
import type { Ask } from './question.js'
import { Terminal } from './terminal.js'

/** Where questions are asked. */
interface Surroundings {
  readonly stdin: InputStream
  readonly stderr: OutputStream
  readonly env: Environment
}

async function askEach(gaps: Gaps, askOne: (gap: Gap) => Promise<Stop | undefined>): Promise<Stop | undefined> {
  for (const gap of gaps) {
    const stop = await askOne(gap)
    if (stop) return stop
  }
  return undefined
}

/** Leaves stdin as a handler would have found it without any question, with `unread` lines put back. */
async function handBack(stdin: Readable, wasFlowing: boolean | null, unread: readonly string[]): Promise<void> {
  // Node stops reading a paused stdin only on the next tick, and would then stop a reader that had begun in between.
  await nextTurn()
  if (wasFlowing) stdin.resume()
  else if (!stdin.readableFlowing) {
    // A stream that was paused on purpose would not start for the handler's own listener.
    Reflect.set(stdin, 'readableFlowing', wasFlowing)
    if (unread.length > 0 && stdin.readable) stdin.unshift(`${unread.join('\n')}\n`)
  }
}

/** Asks for each value that wants a prompt and that no source gave, through `ask` if there is one. */
export async function askForMissing(
  resolution: Resolution,
  resolver: Resolver,
  { stdin, stderr, env }: Surroundings,
  ask: Ask | undefined,
): Promise<Stop | undefined> {
  const gaps = new Gaps(resolution, resolver)
  if (gaps.isEmpty) return undefined
  const { hasSecret } = gaps
  const stream = 'on' in stdin ? (stdin as Readable) : undefined
  const wasFlowing = stream?.readableFlowing ?? null
  let unread: readonly string[] = []
  try {
    if (ask) return await askEach(gaps, (gap) => askThrough(gap, ask))
    // Node's editor goes by the real process's variable.
    const terminal = new Terminal(stdin, stderr, env.TERM === 'dumb' || environmentOf().TERM === 'dumb')
    if (!hasSecret) unread = terminal.typedAhead
    return await askEach(gaps, (gap) => askOnTerminal(gap, terminal, hasSecret)).finally(() => terminal.close())
  } finally {
    if (stream) await handBack(stream, wasFlowing, unread)
  }
}
