import { isThenable } from '../../common/standard-schema.js'
import { TypeCheckError } from '../base/errors.js'
import { PROMISE } from '../definition/builtins/keywords.js'
import { issuesByPosition } from './positions.js'
import { TieredType } from './tiered-type.js'

/** A parameter list in which the last parameters that accept `undefined` may be left out. */
export type OptionalTail<Parameters> = Parameters extends [...infer Head, infer Last]
  ? undefined extends Last
    ? OptionalTail<Head> extends infer Before extends unknown[]
      ? [...Before, Last?]
      : never
    : Parameters
  : Parameters extends unknown[]
    ? Parameters
    : never

type Callable = (this: unknown, ...args: unknown[]) => unknown

/** Wraps `fn` so that its arguments, and its result if `returns` is given, are checked. */
export function guardFunction(fn: Callable, parameters: TieredType[], returns: TieredType | undefined): Callable {
  const prefix = fn.name ? `${fn.name}: ` : ''
  const checkResult = (result: unknown): unknown => (returns as TieredType).assert(result, `${prefix}result`)
  // `'Promise'` speaks of the promise itself; any other type speaks of what it resolves to.
  const awaits = `${returns}` !== PROMISE.text

  function guarded(this: unknown, ...args: unknown[]): unknown {
    for (let index = 0; index < parameters.length; index++) {
      if (!TieredType.passes(parameters[index], args[index])) {
        throw new TypeCheckError(issuesByPosition(args, parameters), `${prefix}arguments`)
      }
    }
    const result = fn.apply(this, args)
    if (!returns) return result
    return awaits && isThenable(result) ? result.then(checkResult) : checkResult(result)
  }

  return Object.defineProperties(guarded, { name: { value: fn.name }, length: { value: fn.length } })
}
