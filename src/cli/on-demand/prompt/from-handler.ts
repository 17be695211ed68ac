import { escapeControls } from '../../../common/quote.js'
import { isOption, type Param } from '../../model/params/param.js'
import type { UsageIssue } from '../../parse/issues.js'
import type { Resolver } from '../../parse/resolve/resolver.js'
import type { Resolution } from '../../parse/resolve/slot.js'
import type { RunLink } from '../../run/prompts.js'
import { askForMissing } from './session.js'

/** A call of `ask` or `confirm`. */
export interface HandlerQuestion {
  message: string
  hint: string | undefined
  /** The builder, as it would be declared. */
  param: Param
  /** Whether the default is the answer where nobody can be asked. */
  mayAssumeDefault: boolean
  /** Unset if nobody can be asked. */
  run: RunLink | undefined
  /** Reads an empty line of a command that has only this param. `ask` may fill its slot. */
  read(param: Param, ask?: (resolution: Resolution) => Promise<void>): Promise<{ resolution: Resolution }>
}

/** What messages call the param, which has no flag that the user could know. */
const LABEL = 'this question'

/** The param with the question as its only source, and without its relations to the options of some command. */
function standingAlone({ param, message }: HandlerQuestion): Param {
  return {
    ...param,
    ...(isOption(param) ? { long: LABEL } : { usage: LABEL }),
    key: param.leaf?.path.join('.') ?? param.key,
    prompt: message,
    env: undefined,
    envAliases: undefined,
    conflicts: undefined,
    implies: undefined,
    requires: undefined,
    deprecated: undefined,
  }
}

function noAnswer(problem: string, hint = ''): UsageIssue {
  return { code: 'missing_value', message: `${problem} ${escapeControls(hint)}`.trimEnd() }
}

/** Gets the answer to a handler's question, or the issues for which there is none. It rejects at Ctrl-C. */
export async function answerOf(
  question: HandlerQuestion,
  resolver: Resolver,
): Promise<{ value?: unknown; issues: UsageIssue[] }> {
  const { message, hint, run, read } = question
  const param = standingAlone(question)
  const quoted = `'${escapeControls(message)}'`
  if (!run) {
    // A list is empty and a flag is off without having been given a default, and to take that would be a guess.
    const hasDefault = param.defaultValue !== undefined || param.defaultFrom || param.shape
    const assumed = question.mayAssumeDefault && hasDefault && (await read({ ...param, required: false })).resolution
    const value = assumed && assumed.issues.length === 0 ? assumed.slots[0].value : undefined
    return { value, issues: value === undefined ? [noAnswer(`Nobody is here to answer ${quoted}.`, hint)] : [] }
  }
  let isAnswered = true
  const { resolution } = await read(param, async (open) => {
    const missing = (): UsageIssue => noAnswer('An answer is required.')
    isAnswered = !(await askForMissing(open, { ...resolver, missing }, run))
    // With an issue, no default is computed.
    if (!isAnswered) open.issues.push(noAnswer(`No answer was given to ${quoted}.`, hint))
  })
  const [{ value }] = resolution.slots
  if (param.secret) run.host.secretAnswers.push(value)
  return { value, issues: isAnswered ? resolution.issues : resolution.issues.slice(0, 1) }
}
