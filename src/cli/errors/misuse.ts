import { quote } from '../../common/quote.js'
import { didYouMean, suggest } from '../../common/suggest.js'
import { isOfAnotherVersion, twoVersionsMessage } from '../../common/version.js'
import {
  createPlainChecker,
  DefinitionError,
  type PlainChecker,
  plainTestOf,
  TypeCheckError,
} from '../../jstc/for-cli/internal.js'
import type { JSTypeOrArray } from '../../jstc/index.js'

/** Checks this library's own arguments. It is private, so that no user's registry or level can affect it. */
export const argumentChecker: PlainChecker = /* @__PURE__ */ createPlainChecker()

/** The type of each key that a settings object may have. */
export type Rules = Readonly<Record<string, JSTypeOrArray>>

/** Throws for misuse. The public function that was called adds its name, through `withErrorPrefix`. */
export function refuse(problem: string): never {
  throw new DefinitionError(problem)
}

/** Throws for an object that is not the `noun` which was expected, or is one of another version of this package. */
export function refuseObject(argument: string, given: unknown, noun: string, expectation: string): never {
  refuse(`${argument}: ${isOfAnotherVersion(given) ? twoVersionsMessage(noun) : expectation}`)
}

/** Throws an error again, with `name` before its message if it is one of misuse. */
export function rethrowWithPrefix(name: string | (() => string), error: unknown): never {
  if (error instanceof DefinitionError) refuse(`${typeof name === 'string' ? name : name()}: ${error.message}`)
  throw error
}

/** Does the work of a public function, and puts `name` before the message of any misuse that it meets. */
export function withErrorPrefix<Result>(name: string | (() => string), work: () => Result): Result {
  try {
    return work()
  } catch (error) {
    rethrowWithPrefix(name, error)
  }
}

// The types here are this library's own, so there are few.
const plainTests = /* @__PURE__ */ new Map<string, (value: unknown) => boolean>()

/** Whether a value has a type. One that is only keywords and lists of them is not parsed, which would slow start-up. */
function passes(value: unknown, type: JSTypeOrArray): boolean {
  if (typeof type !== 'string') return argumentChecker.is(value, type)
  let test = plainTests.get(type)
  if (!test) {
    test = plainTestOf(type) ?? argumentChecker.type(type).is
    plainTests.set(type, test)
  }
  return test(value)
}

/** Throws unless an argument of a public function has the given type. */
export function assertArgument(argument: string, value: unknown, type: JSTypeOrArray): void {
  if (type === 'string' ? typeof value === type : passes(value, type)) return
  const { issues } = argumentChecker.validate(value, type)
  if (issues) refuse(new TypeCheckError(issues, argument).message)
}

/** As `assertArgument`, with the name of the public function before the message. */
export function assertArgumentOf(name: string, argument: string, value: unknown, type: JSTypeOrArray): void {
  if (!passes(value, type)) withErrorPrefix(name, () => assertArgument(argument, value, type))
}

/** Throws unless each setting is known, and is `undefined` or of its type. */
export function assertSettings(argument: string, settings: unknown, rules: Rules): void {
  assertArgument(argument, settings, 'Record')
  for (const key in settings as object) {
    const value = (settings as Record<string, unknown>)[key]
    if (!Object.hasOwn(settings as object, key)) continue
    if (!Object.hasOwn(rules, key)) {
      refuse(`${argument} has no key ${quote(key)}.${didYouMean(suggest(key, Object.keys(rules)))}`)
    }
    if (value !== undefined && !passes(value, rules[key])) assertArgument(`${argument}.${key}`, value, rules[key])
  }
}
