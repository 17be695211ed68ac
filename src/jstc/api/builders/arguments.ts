import { mustBe, type Rule, refuserFor } from '../arguments.js'

// What the builders have in common.

export const A_DEFINITION: Rule = {
  expected: 'a definition',
  test: (value) => value !== undefined && typeof value !== 'symbol',
}

export const A_MESSAGE: Rule = {
  expected: 'a string or a function',
  test: (value) => typeof value === 'string' || typeof value === 'function',
}

/** Throws a `DefinitionError` that names the builder, unless its argument keeps to the rule. */
export function assertArgument(builder: string, argument: string, value: unknown, { expected, test }: Rule): void {
  if (!test(value)) refuserFor(builder)(mustBe(argument, expected, value))
}
