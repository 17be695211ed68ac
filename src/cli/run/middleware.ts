import { quote } from '../../common/quote.js'
import { abandon } from '../../common/standard-schema.js'
import { assertArgument, refuse, withErrorPrefix } from '../errors/misuse.js'
import type { RunContext } from '../host/context.js'

// Middleware nests: each gets a `next` that calls those after it, and the last one's calls the handler. The promise of
// `next` notices whether anyone has waited for it, so that the run can wait for those that nobody did.

type Middleware = (input: never, context: never, next: never) => unknown

const BUILT_IN_KEYS = ['env', 'globals', 'sourceOf', 'configFiles', 'stdin', 'stdout', 'stderr', 'signal']

// By descriptors, since to read `signal` is to take on the process's signals.
function withAdditions(context: RunContext, added: unknown): RunContext {
  if (added === undefined) return context
  assertArgument('additions', added, 'Record')
  const taken = BUILT_IN_KEYS.find((key) => Object.hasOwn(added as object, key))
  if (taken) refuse(`${quote(taken)} is a built-in key of the context; choose another.`)
  const members = { ...Object.getOwnPropertyDescriptors(context), ...Object.getOwnPropertyDescriptors(added) }
  return Object.defineProperties({}, members) as RunContext
}

/** Calls `handle` inside the middleware, the first outermost, and gives what that one returns. */
export async function callThrough(
  [layer, ...inner]: readonly Middleware[],
  input: unknown,
  context: RunContext,
  handle: (context: RunContext) => Promise<unknown>,
): Promise<unknown> {
  if (!layer) return handle(context)
  // A middleware may forget to wait for `next`. The run must neither end early then, nor lose a failure.
  const unawaited = new Set<Promise<unknown>>()
  class NextPromise extends Promise<unknown> {
    // biome-ignore lint/suspicious/noThenProperty: it is a promise
    override then(...callbacks: never[]): never {
      unawaited.delete(this)
      return super.then(...callbacks) as never
    }
  }
  let hasEnded = false
  let refusal: string | undefined
  const next = (added?: unknown): Promise<unknown> => {
    const outcome = new NextPromise((resolve) => {
      const problem = refusal
      refusal = 'it was called twice, but the handler can run only once.'
      const extended = withErrorPrefix('next', () => (problem ? refuse(problem) : withAdditions(context, added)))
      resolve(callThrough(inner, input, extended, handle))
    })
    if (!hasEnded) abandon(outcome)
    unawaited.add(outcome)
    return outcome
  }
  try {
    const result = await layer(input as never, context as never, next as never)
    await Promise.all(unawaited)
    return result
  } finally {
    hasEnded = true
    refusal ??= 'it was called after its middleware had ended; await it, or return its result.'
  }
}
