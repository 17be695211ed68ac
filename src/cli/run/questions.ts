import { boolean, string } from '../api/builders/builder.js'
import type { OptionSet } from '../api/builders/option-set.js'
import { addBuilders } from '../api/builders/spec.js'
import { UsageError } from '../api/fluent/command.js'
import { assertArgument, assertSettings, withErrorPrefix } from '../errors/misuse.js'
import type { HandlerContext } from '../host/context.js'
import { addArgument } from '../model/arguments.js'
import { checkerAt, createModel } from '../model/command.js'
import { addOption } from '../model/options.js'
import { isOption } from '../model/params/param.js'
import type { HandlerQuestion } from '../on-demand/prompt/from-handler.js'
import { RESOLVER } from '../parse/resolve/resolver.js'
import { scan } from '../parse/scan/scan.js'
import { isInteractive, RUN, type RunLink } from './prompts.js'
import { readValues } from './reading.js'
import { perform } from './task.js'

// A handler's question is the one param of a command with an empty line. So it is asked, converted, checked and given
// its default by the very steps that serve the setting `prompt`.

/** Settings for `ask` and `confirm`. */
type QuestionOptions = {
  /** What to do in place of answering, such as `Pass --yes.` It ends the error for a question that gets no answer. */
  readonly hint?: string | undefined
}

async function askOnce(
  method: 'ask' | 'confirm',
  context: HandlerContext & { [RUN]?: RunLink },
  message: string,
  builder: object,
  options: QuestionOptions,
): Promise<unknown> {
  const declared = createModel(method, context)
  withErrorPrefix(method, () => {
    assertArgument('context', context, { env: 'object' })
    assertArgument('question', message, 'string(1..)')
    assertSettings('options', options, { hint: 'string' })
    addBuilders('builder', declared, { answer: builder })
  })
  const run = context[RUN]
  const question: HandlerQuestion = {
    message,
    hint: options.hint,
    param: declared.options[0] ?? declared.arguments[0],
    mayAssumeDefault: method === 'ask',
    run: run && !run.isForProgram && isInteractive(run.host) ? run : undefined,
    read(param, ask) {
      const model = createModel(method, context)
      model.checker = run && checkerAt(run.path)
      if (isOption(param)) addOption(model, param)
      else addArgument(model, param)
      const sources = { env: context.env, process: run?.host.process, configFiles: run?.configFiles }
      return perform(readValues(scan([model], []), sources, { ask, computes: true }))
    },
  }
  const { answerOf } = await import('../on-demand/prompt/index.js')
  const { value, issues } = await answerOf(question, RESOLVER)
  if (issues.length > 0) throw new UsageError(issues)
  return value
}

/**
 * Asks a question from a handler, whose answer is yes or no. Enter means no. Where nobody can be asked, and at Ctrl-D,
 * it rejects with a usage error. It rejects at Ctrl-C too.
 *
 * @example
 * if (!yes && !(await confirm(context, 'Drop 3 tables?', { hint: 'Pass --yes.' }))) return
 */
export function confirm(context: HandlerContext, question: string, options: QuestionOptions = {}): Promise<boolean> {
  return askOnce('confirm', context, question, boolean().default(false), options) as Promise<boolean>
}

/**
 * Asks a question from a handler until the answer suits `builder`. Where nobody can be asked, it gives the builder's
 * default, or else rejects with a usage error. It rejects at Ctrl-C and Ctrl-D too.
 *
 * @example
 * const branch = await ask(context, 'Which branch?', string().enum('main', 'next').default('main'))
 */
export function ask<Builder extends OptionSet[string]>(
  context: HandlerContext,
  question: string,
  builder: Builder,
  options?: QuestionOptions,
): Promise<Builder['~types']['value']>
/** Asks a question from a handler until the answer is some text. Where nobody can be asked, it rejects with a usage error. */
export function ask(
  context: HandlerContext,
  question: string,
  builder?: undefined,
  options?: QuestionOptions,
): Promise<string>
export function ask(
  context: HandlerContext,
  question: string,
  builder: object = string().required(),
  options: QuestionOptions = {},
): Promise<unknown> {
  return askOnce('ask', context, question, builder, options)
}
