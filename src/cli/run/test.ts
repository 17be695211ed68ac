import { type Command, UsageError } from '../api/fluent/command.js'
import { assertArgument, refuse, withErrorPrefix } from '../errors/misuse.js'
import { environmentOf } from '../host/process.js'
import { assertCommand, type CommandModel, chosenOf, pathTo } from '../model/command.js'
import { splitWords } from '../parse/scan/words.js'
import { maskedIssues } from '../parse/secrets.js'
import { readValues, scanLoading, stopsAtGroup } from './reading.js'
import { perform, type Task } from './task.js'

/** What would happen to a command line. */
export type TestResult<Options = unknown> =
  { type: 'handler'; options: Options } | { type: 'help' } | { type: 'version' } | { type: 'error'; error: unknown }

/** Does what `run` would do with a command line, up to the call of the handler. */
function* dryRun(model: CommandModel, argv: readonly string[]): Task<TestResult> {
  if (model.load) yield* scanLoading(pathTo(model), [])
  // The version is a setting of `run`, which is not known here.
  const scanned = yield* scanLoading([...pathTo(model).slice(0, -1), { ...model, version: '' }], argv)
  const { facade, behaviour } = chosenOf(scanned.path)
  const env = environmentOf()
  const progress = { slots: undefined }
  if (!scanned.hasUnknownCommand) {
    if (scanned.request) return { type: scanned.request }
    if (stopsAtGroup(scanned, !!behaviour.handler)) return { type: 'help' }
    const { flat, usageIssueOf } = yield* readValues(scanned, { env, progress }, { computes: true })
    const { transform } = behaviour
    try {
      if (scanned.issues.length === 0) {
        // A command may be tested before it is mounted, and globals are a setting of `run`.
        if (scanned.path.length > 1) behaviour.assertInherited?.(scanned.path, false)
        return { type: 'handler', options: transform ? yield transform(flat as never) : flat }
      }
    } catch (error) {
      const issue = usageIssueOf(error)
      if (!issue) throw error
      scanned.issues.push(issue)
    }
  }
  throw new UsageError(maskedIssues(scanned, env, progress.slots), facade as Command)
}

function wordsOf(line: string): string[] {
  assertArgument('line', line, 'string')
  const { words, partial, quote: openQuote } = splitWords(line)
  if (openQuote) refuse(`line: a ${openQuote} quote is not closed.`)
  return partial === undefined ? words : [...words, partial]
}

/** Parses `line`, split as a shell would, and runs the command's `transform` but not its handler. */
export async function test<Input = Record<string, unknown>>(
  command: Command & { readonly '~input'?: Input },
  line: string,
): Promise<TestResult<Input>> {
  const { model, argv } = withErrorPrefix('test', () => ({
    model: assertCommand('command', command),
    argv: wordsOf(line),
  }))
  try {
    return (await perform(dryRun(model, argv))) as TestResult<Input>
  } catch (error) {
    return { type: 'error', error }
  }
}
