import { UsageError } from '../errors/cli-error.js'
import { demand, refuse } from '../errors/misuse.js'
import type { Command } from '../fluent/command.js'
import { demandCommand } from '../fluent/describe.js'
import { ambient } from '../host/process.js'
import { type CommandModel, last, pathTo } from '../model/command.js'
import { splitWords } from '../parse/words.js'
import { readValues, scanLoading, stopsAtGroup } from './reading.js'
import { perform, type Task } from './task.js'

/** What would happen to a command line. */
export type TestResult<Options = unknown> =
  { type: 'handler'; options: Options } | { type: 'help' } | { type: 'version' } | { type: 'error'; error: unknown }

function* rehearse(model: CommandModel, argv: readonly string[]): Task<TestResult> {
  if (model.load) yield* scanLoading(pathTo(model), [])
  // The version is a setting of `run`, which is not known here.
  const scanned = yield* scanLoading([...pathTo(model).slice(0, -1), { ...model, version: '' }], argv)
  const { facade, behaviour } = last(scanned.path)
  if (!scanned.lost) {
    if (scanned.request) return { type: scanned.request }
    if (stopsAtGroup(scanned, !!behaviour.handler)) return { type: 'help' }
    const { flat } = yield* readValues(scanned, { env: ambient().env ?? {} })
    const { transform } = behaviour
    if (scanned.issues.length === 0)
      return { type: 'handler', options: transform ? yield transform(flat as never) : flat }
  }
  throw new UsageError(scanned.issues, facade as Command)
}

/** Parses `line`, split as a shell would, and runs the command's `transform` but not its handler. */
export async function test<Input = Record<string, unknown>>(
  command: Command & { readonly '~input'?: Input },
  line: string,
): Promise<TestResult<Input>> {
  const model = demandCommand('test', 'command', command)
  demand('test', 'line', line, 'string')
  const { words, partial, quote } = splitWords(line)
  if (quote) refuse('test', `line: a ${quote} quote is not closed.`)
  try {
    return (await perform(rehearse(model, partial === undefined ? words : [...words, partial]))) as TestResult<Input>
  } catch (error) {
    return { type: 'error', error }
  }
}
