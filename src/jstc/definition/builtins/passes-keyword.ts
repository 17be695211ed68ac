import { keywords } from './keywords.js'

type Test = (value: unknown) => boolean

/** Whether a value is of a built-in keyword's type. It needs no parser and no `Type`. */
export const passesKeyword = (value: unknown, keyword: string): boolean => keywords.get(keyword)?.test(value) === true

function testOfMember(member: string): Test | undefined {
  if (!member.endsWith('[]')) return keywords.get(member)?.test
  const test = keywords.get(member.slice(0, -2))?.test
  return test && ((value) => Array.isArray(value) && value.findIndex((item) => !test(item)) < 0)
}

/** The test for an expression that is only a choice of keywords and lists of them, which needs no parser either. */
export function plainTestOf(expression: string): Test | undefined {
  const tests = expression.split('|').map(testOfMember)
  if (tests.length === 1) return tests[0]
  return tests.includes(undefined) ? undefined : (value) => tests.some((test) => (test as Test)(value))
}
