import type { NoNames } from '../../../jstc/for-cli/internal.js'
import { assertArgument } from '../../errors/misuse.js'
import type { CommandModel } from '../../model/command.js'
import { assertOpen } from '../../model/tree.js'

/** What `next` resolves to. Returning it tells the compiler what the middleware has added to the context. */
export type Passed<Added = NoNames> = [{ readonly '~added'?: Added }][0]

/** Runs the rest: inner middleware, then the handler. Members of `added` join their context. It rejects with what they threw. */
export type Next = <Added extends object = NoNames>(added?: Added) => Promise<Passed<Added>>

/** What a middleware that returns `Result` adds to the context. One that returns nothing has skipped the handler. */
export type AddedBy<Result> =
  Extract<Awaited<Result>, object> extends infer Returned
    ? '~added' extends keyof Returned
      ? [Returned] extends [never]
        ? NoNames
        : NonNullable<Returned['~added' & keyof Returned]>
      : NoNames
    : never

export function addMiddleware(model: CommandModel, middleware: unknown): void {
  assertArgument('middleware', middleware, 'function')
  assertOpen(model).middleware = [...model.middleware, middleware as CommandModel['middleware'][number]]
}
