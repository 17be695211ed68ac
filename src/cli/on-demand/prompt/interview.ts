import { isOption, labelOf, type Param } from '../../model/params/param.js'
import type { UsageIssue } from '../../parse/issues.js'
import { layoutOf, problemsWith } from './layout.js'
import { type OpenQuestion, type Reply, takesSeveral } from './open-questions.js'
import type { Ask } from './question.js'

// Asks one question until it has a valid answer: on the terminal, or through the program's own `ask`.

/** Why the questions were not all answered: Ctrl-C, or the issue of the one at which the input ended. */
export type Stop = 'interrupted' | UsageIssue

/** Where questions are shown and lines are typed. */
export interface LineSource {
  /** Whether Ctrl-C has been pressed. */
  readonly isInterrupted: boolean
  say(lines: readonly string[]): void
  /** Shows `prompt`, and gives the line that is typed after it; `undefined` for Ctrl-C or Ctrl-D. */
  ask(prompt: string, isSecret: boolean): Promise<string | undefined>
  /** Waits for `work`, or gives `undefined` at Ctrl-C, which is only a key while the terminal is being read. */
  untilInterrupted<Result>(work: Promise<Result>): Promise<Result | undefined>
  /** Forgets what has been typed ahead, with the rest of a paste that is still arriving. */
  dropTypedAhead(): Promise<void>
}

function unanswered(param: Param): UsageIssue {
  const message = `No answer was given for ${labelOf(param)}.`
  if (isOption(param)) return { code: 'missing_option', message, option: labelOf(param) }
  return { code: 'missing_argument', message, argument: param.name }
}

/** `hasSecret` says whether any question of this run may be for a secret. */
export async function askOnTerminal(
  open: OpenQuestion,
  terminal: LineSource,
  hasSecret: boolean,
): Promise<Stop | undefined> {
  const { heading, prompt, read } = layoutOf(open)
  const isSecret = open.question.kind === 'secret'
  terminal.say(heading)
  for (;;) {
    const line = await terminal.ask(prompt, isSecret)
    if (line === undefined) return terminal.isInterrupted ? 'interrupted' : unanswered(open.param)
    const problems = await terminal.untilInterrupted(problemsWith(open, read(line)))
    if (!problems) return 'interrupted'
    // Lines after a secret may be more of it. After a bad answer, a secret that was typed ahead is out of step.
    if (isSecret || (hasSecret && problems.length > 0)) await terminal.dropTypedAhead()
    if (terminal.isInterrupted) return 'interrupted'
    if (problems.length === 0) return undefined
    terminal.say(problems)
  }
}

const isWord = (answer: unknown): boolean => ['string', 'number', 'bigint', 'boolean'].includes(typeof answer)

/** What the user would have typed to give this answer. Asking again would not mend one of the wrong sort, so that throws. */
function replyFor({ param }: OpenQuestion, answer: unknown): Reply {
  const isList = takesSeveral(param)
  if (isWord(answer)) return `${answer}`
  if (isList && Array.isArray(answer) && answer.every(isWord)) return answer.map(String)
  const expected = `text, a boolean, a choice${isList ? ', a list of them' : ''} or undefined`
  const sort = Array.isArray(answer) ? 'a list' : answer === null ? 'null' : `a value of type ${typeof answer}`
  throw new TypeError(`ask: expected ${expected} for ${labelOf(param)}, but got ${sort}.`)
}

export async function askThrough(open: OpenQuestion, ask: Ask): Promise<Stop | undefined> {
  let question = open.question
  for (;;) {
    const answer = await ask(question)
    if (answer === undefined) return 'interrupted'
    const reply = replyFor(open, answer)
    // A choice is taken as it is, even if it is empty or holds a comma.
    const isChoice = typeof answer === 'string' && question.choices?.includes(answer)
    const problems = await problemsWith(open, isChoice ? [answer] : reply)
    if (problems.length === 0) return undefined
    question = { ...open.question, problem: problems.join('\n') }
  }
}
