import { isStandardSchema } from '../../../common/standard-schema.js'
import { isType, type NoNames, type PlainChecker } from '../../../jstc/for-cli/internal.js'
import type { Infer, JSTypeOrArray, Parsed } from '../../../jstc/index.js'
import { argumentChecker, assertArgument, refuse } from '../../errors/misuse.js'
import {
  type Behaviour,
  type CommandModel,
  checkerAt,
  type Output,
  pathTo,
  type ToolEffect,
} from '../../model/command.js'
import { assertOpen } from '../../model/tree.js'

// What a command gives, and whether an agent may call it.

/** What a handler may return for an `output` of this definition. */
export type Returned<Definition, Names = NoNames> =
  Infer<Definition, Names> extends infer Result ? Lenient<Result> | PromiseLike<Lenient<Result>> : never

// Parsing changes no list, and a handler that has no result needs no `return`.
// biome-ignore lint/suspicious/noConfusingVoidType: that is the type of such a handler
type Lenient<Result> = Result extends undefined ? void : Result extends unknown[] ? Readonly<Result> : Result

/**
 * It is `never`. But the compiler types a handler's `return` while `Pending` is still being inferred, and would make
 * `string` of `'open'` and a list of a tuple, unless it sees such types among those that might be wanted.
 */
export type KeepingLiterals<Pending> = [Pending] extends [{ '~never': true }] ? Literals | PromiseLike<Literals> : never
type Literals = '' | 0 | 0n | boolean | [] | Literals[] | { [key: string]: Literals }

/** Gives the text of a parsed result, for people. */
export type Format<Definition, Names = NoNames> = (result: Parsed<Definition, Names>) => string | PromiseLike<string>

function changeBehaviour(model: CommandModel, changes: Behaviour): void {
  if (model.load) refuse('with load, the output and tool belong in the loaded command.')
  assertOpen(model).behaviour = { ...model.behaviour, ...changes }
}

export function setOutput(model: CommandModel, definition: unknown, format: unknown): void {
  assertArgument('format', format, 'function|undefined')
  const checker = (checkerAt(pathTo(model)) ?? argumentChecker) as PlainChecker
  const isOurs = isType(definition)
  const type = isOurs ? definition : checker.type(definition as JSTypeOrArray)
  const schema = !isOurs && isStandardSchema(definition) ? definition : undefined
  changeBehaviour(model, { output: { type, schema, format: format as Output['format'] } })
}

export function setTool(model: CommandModel, effect: ToolEffect): void {
  assertArgument('effect', effect, "'read'|'write'|'destroy'")
  changeBehaviour(model, { tool: effect })
}
