import { isThenable } from '../../common/standard-schema.js'

/** Steps that yield whatever may be a promise, and get back its value. */
export type Task<Result> = Generator<unknown, Result, unknown>

/**
 * Runs a task. Unlike an async function, it goes on at once past whatever is not a promise, so synchronous handlers
 * have all run by the time it returns. Each promise that it does have to wait for goes through `wait`.
 */
export async function perform<Result>(
  task: Task<Result>,
  wait = (promise: PromiseLike<unknown>): PromiseLike<unknown> => promise,
): Promise<Result> {
  let step = task.next()
  while (!step.done) {
    let value = step.value
    try {
      if (isThenable(value)) value = await wait(value)
    } catch (error) {
      step = task.throw(error)
      continue
    }
    step = task.next(value)
  }
  return step.value
}

/** Waits for a promise within a task, keeping its type. */
export function* awaited<Result>(promise: PromiseLike<Result> | Result): Task<Result> {
  return (yield promise) as Result
}
