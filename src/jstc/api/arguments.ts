import { quote } from '../../common/quote.js'
import { didYouMean, suggest } from '../../common/suggest.js'
import type { MessageFunction } from '../base/errors.js'
import { DefinitionError } from '../base/errors.js'
import { type Dictionary, each, hasOwn, keys } from '../base/intrinsics.js'
import { isKeyed, kindOf } from '../definition/builtins/brands.js'
import type { NodeMessageFunction } from '../definition/tree/effects.js'
import { detailsOf } from '../plan/issues/details.js'

// How the public functions check their arguments.

/** What an argument must be in words, and the test for that. */
export interface Rule {
  expected: string
  test(value: unknown): boolean
}

export const A_FUNCTION: Rule = { expected: 'a function', test: (value) => typeof value === 'function' }
export const A_STRING: Rule = { expected: 'a string', test: (value) => typeof value === 'string' }
export const AN_OBJECT: Rule = { expected: 'an object', test: isKeyed }

export const mustBe = (argument: string, expected: string, value: unknown): string =>
  `${argument} must be ${expected}, got ${kindOf(value)}.`

/** The valid options among `given`, with a key for every rule. `refuse` hears of each other one. */
export function validOptions<Options extends object>(
  given: Options,
  rules: Record<string, Rule>,
  refuse: (problem: string) => unknown,
): Partial<Options> {
  const valid: Dictionary = {}
  each(keys(rules), (key) => {
    valid[key] = undefined
  })
  if (!isKeyed(given)) refuse(mustBe('options', 'an object', given))
  each(isKeyed(given) ? keys(given) : [], (key) => {
    const value = (given as Dictionary)[key]
    if (!hasOwn(rules, key)) refuse(`unknown option ${quote(key)}.${didYouMean(suggest(key, keys(rules)))}`)
    else if (rules[key].test(value)) valid[key] = value
    else if (value !== undefined) refuse(mustBe(key, rules[key].expected, value))
  })
  return valid as Partial<Options>
}

/** A function that throws for a problem with a call of `functionName`. */
export const refuserFor =
  (functionName: string) =>
  (problem: string): never => {
    throw new DefinitionError(`${functionName}: ${problem}`)
  }

/** A user's message as a plan holds it: a function is given the details of the node that the value has failed. */
export function withDetails<Text extends string | undefined>(
  message: MessageFunction | Text,
): NodeMessageFunction | Text {
  return typeof message === 'function' ? (issue, node) => message(issue, node ? detailsOf(issue, node) : {}) : message
}
