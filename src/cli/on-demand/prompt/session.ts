// One spell of questions: it takes stdin over, asks, and hands stdin back as it was.
import type { Readable } from 'node:stream'
import type { Host } from '../../host/host.js'
import { environmentOf } from '../../host/process.js'
import { onNextTurn } from '../../host/turn.js'
import type { UsageIssue } from '../../parse/issues.js'
import type { Resolver } from '../../parse/resolve/resolver.js'
import type { Resolution } from '../../parse/resolve/slot.js'
import type { Prompting } from '../../run/prompts.js'
import { askOnTerminal, askThrough, type Stop } from './interview.js'
import { type OpenQuestion, OpenQuestions } from './open-questions.js'
import type { Ask } from './question.js'
import { ScriptedTerminal } from './scripted-terminal.js'
import { Terminal } from './terminal.js'

/** For each run, when its latest spell of questions is over. */
const turns = new WeakMap<Host, Promise<unknown>>()

async function askEach(
  questions: OpenQuestions,
  askOne: (question: OpenQuestion) => Promise<Stop | undefined>,
): Promise<Stop | undefined> {
  for (const question of questions) {
    const stop = await askOne(question)
    if (stop) return stop
  }
  return undefined
}

/** Leaves stdin as a handler would have found it without any question, with `unread` lines put back. */
async function handBack(stdin: Readable, wasFlowing: boolean | null, unread: readonly string[]): Promise<void> {
  // Node stops reading a paused stdin only on the next tick, and would then stop a reader that had begun in between.
  await new Promise<void>(onNextTurn)
  if (wasFlowing) stdin.resume()
  else if (!stdin.readableFlowing) {
    // A stream that was paused on purpose would not start for the handler's own listener.
    Reflect.set(stdin, 'readableFlowing', wasFlowing)
    if (unread.length > 0 && stdin.readable) stdin.unshift(`${unread.join('\n')}\n`)
  }
}

/** Calls `onSignal` if a signal interrupts the run while `work` lasts. It does not make the run catch any. */
async function watchingSignals<Result>(
  { signals }: Host,
  onSignal: () => void,
  work: Promise<Result>,
): Promise<Result> {
  const signal = signals.isRead ? signals.read() : undefined
  // A closed stdout aborts it too, which is no reason to stop asking.
  const listener = (): unknown => signals.exitCode && onSignal()
  signal?.addEventListener('abort', listener)
  return work.finally(() => signal?.removeEventListener('abort', listener))
}

async function askPerson(questions: OpenQuestions, host: Host, ask: Ask | undefined): Promise<Stop | undefined> {
  const { stdin, stderr, env } = host
  const { hasSecret } = questions
  const stream = 'on' in stdin ? (stdin as Readable) : undefined
  const wasFlowing = stream?.readableFlowing ?? null
  let unread: readonly string[] = []
  try {
    if (ask) {
      const asking = askEach(questions, (question) => askThrough(question, ask))
      return await new Promise((resolve, reject) => {
        watchingSignals(host, () => resolve('interrupted'), asking).then(resolve, reject)
      })
    }
    // Node's editor goes by the real process's variable.
    const terminal = new Terminal(stdin, stderr, env.TERM === 'dumb' || environmentOf().TERM === 'dumb')
    if (!hasSecret) unread = terminal.typedAhead
    const asking = askEach(questions, (question) => askOnTerminal(question, terminal, hasSecret))
    return await watchingSignals(host, () => terminal.interrupt(), asking).finally(() => terminal.close())
  } finally {
    if (stream) await handBack(stream, wasFlowing, unread)
  }
}

async function askInTurn(questions: OpenQuestions, host: Host, ask: Ask | undefined): Promise<Stop | undefined> {
  if (host.signals.exitCode) return 'interrupted'
  if (!host.answers) return askPerson(questions, host, ask)
  const terminal = new ScriptedTerminal(host.answers, host.stderr)
  return askEach(questions, (question) => askOnTerminal(question, terminal, false))
}

/**
 * Asks for each param that wants a prompt and that no source gave, through `ask` if there is one. It gives the issue
 * of a question at which the input ended, and rejects at Ctrl-C.
 */
export async function askForMissing(
  resolution: Resolution,
  resolver: Resolver,
  { host, ask, masked }: Prompting,
): Promise<UsageIssue | undefined> {
  const questions = new OpenQuestions(resolution, resolver, masked)
  if (questions.isEmpty) return undefined
  async function takeTurn(): Promise<UsageIssue | undefined> {
    const stop = await askInTurn(questions, host, ask)
    if (stop !== 'interrupted') return stop
    host.signals.interrupt('SIGINT')
    throw host.signals.read().reason
  }
  // A handler may ask several things at once, but a person answers one at a time.
  const turn = (turns.get(host) ?? Promise.resolve()).then(takeTurn, takeTurn)
  turns.set(host, turn)
  return turn
}
