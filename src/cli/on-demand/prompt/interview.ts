import { isOption, labelOf, type Param } from '../../model/params/param.js'
import type { UsageIssue } from '../../parse/issues.js'
import { type Gap, type Reply, takesSeveral } from './gaps.js'
import { layoutOf, problemsWith } from './layout.js'
import type { Ask } from './question.js'
import type { Terminal } from './terminal.js'

// Asks one question until it has a valid answer: on the terminal, or through the program's own `ask`.

/** Why the questions were not all answered: Ctrl-C, or the issue of the one at which the input ended. */
export type Stop = 'interrupted' | UsageIssue

function unanswered(param: Param): UsageIssue {
  const message = `No answer was given for ${labelOf(param)}.`
  if (isOption(param)) return { code: 'missing_option', message, option: labelOf(param) }
  return { code: 'missing_argument', message, argument: param.name }
}

/** `hasSecret` says whether any question of this run may be for a secret. */
export async function askOnTerminal(gap: Gap, terminal: Terminal, hasSecret: boolean): Promise<Stop | undefined> {
  const { heading, prompt, read } = layoutOf(gap)
  const isSecret = gap.question.kind === 'secret'
  terminal.say(heading)
  for (;;) {
    const line = await terminal.ask(prompt, isSecret)
    if (line === undefined) return terminal.isInterrupted ? 'interrupted' : unanswered(gap.value)
    const problems = await terminal.untilInterrupted(problemsWith(gap, read(line)))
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
function replyFor({ value: param }: Gap, answer: unknown): Reply {
  const isList = takesSeveral(param)
  if (isWord(answer)) return `${answer}`
  if (isList && Array.isArray(answer) && answer.every(isWord)) return answer.map(String)
  const expected = `text, a boolean, a choice${isList ? ', a list of them' : ''} or undefined`
  const sort = Array.isArray(answer) ? 'a list' : answer === null ? 'null' : `a value of type ${typeof answer}`
  throw new TypeError(`ask: expected ${expected} for ${labelOf(param)}, but got ${sort}.`)
}

export async function askThrough(gap: Gap, ask: Ask): Promise<Stop | undefined> {
  let question = gap.question
  for (;;) {
    const answer = await ask(question)
    if (answer === undefined) return 'interrupted'
    const reply = replyFor(gap, answer)
    // A choice is taken as it is, even if it is empty or holds a comma.
    const isChoice = typeof answer === 'string' && question.choices?.includes(answer)
    const problems = await problemsWith(gap, isChoice ? [answer] : reply)
    if (problems.length === 0) return undefined
    question = { ...gap.question, problem: problems.join('\n') }
  }
}
