// Loaded on demand, as one file of the build.
import type { InputStream, OutputStream } from '../host/process.js'
import type { UsageIssue } from '../parse/issues.js'
import type { Question } from '../resolve/questions.js'
import { formOf } from './form.js'
import { Terminal } from './terminal.js'

/** Why the questions were not all answered: Ctrl-C, or the issue of the one at which the input ended. */
export type Stop = 'interrupted' | UsageIssue

function unanswered({ label }: Question): UsageIssue {
  const message = `No answer was given for ${label}.`
  if (label.startsWith('-')) return { code: 'missing_option', message, option: label }
  return { code: 'missing_argument', message, argument: label.replace(/^[<[]|(?:\.\.\.)?[>\]]$/g, '') }
}

async function askUntilValid(question: Question, terminal: Terminal, hasSecret: boolean): Promise<Stop | undefined> {
  const { heading, prompt, read } = formOf(question)
  terminal.say(heading)
  for (;;) {
    const line = await terminal.ask(prompt, question.secret)
    if (line === undefined) return terminal.isInterrupted ? 'interrupted' : unanswered(question)
    const answer = read(line)
    const problems =
      typeof answer === 'string' ? await terminal.untilInterrupted(question.answer(answer)) : [answer.problem]
    if (!problems || terminal.isInterrupted) return 'interrupted'
    if (problems.length === 0) return undefined
    // What was typed ahead was meant for later questions, and this one might show it.
    if (hasSecret) terminal.forgetTypedAhead()
    terminal.say(problems.map(({ message }) => message))
  }
}

/** Asks each question until it has a valid answer. `hasSecret` says whether any of them may be for a secret. */
export async function ask(
  questions: Iterable<Question>,
  input: InputStream,
  output: OutputStream,
  hasSecret: boolean,
): Promise<Stop | undefined> {
  const terminal = new Terminal(input, output)
  try {
    for (const question of questions) {
      const stop = await askUntilValid(question, terminal, hasSecret)
      if (stop) return stop
    }
    return undefined
  } finally {
    terminal.close()
  }
}
