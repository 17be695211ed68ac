import { asType } from '../api/tiered-type.js'
import type { Type, Validation } from '../api/type.js'
import { TypeCache } from '../api/type-cache.js'
import { protectionOf } from '../base/protection.js'
import { keywords } from '../definition/builtins/keywords.js'
import type { JSTypeOrArray } from '../definition/composed.js'
import { parseExpression } from '../definition/expression.js'
import { Registry } from '../plan/registry.js'

/**
 * The least of a checker, for a program that checks a few values and ends. It works at the `boundary` level, and holds
 * no code generator and no exporter: for the JSON Schema of one of its types, call `jsonSchemaOf`.
 */
export interface PlainChecker {
  is(value: unknown, definition: JSTypeOrArray): boolean
  validate(value: unknown, definition: JSTypeOrArray): Validation<unknown>
  type(definition: JSTypeOrArray): Type
  hasCustomHandler(name: string): boolean
}

/** A checker in which each of `opaqueNames` accepts anything. */
export function createPlainChecker(opaqueNames: readonly string[] = []): PlainChecker {
  const registry = new Registry(protectionOf('boundary'), undefined)
  const types = new TypeCache(registry)
  for (const name of opaqueNames) registry.change('addCustomHandler', name, { predicate: () => true })
  return {
    is: (value, definition) => types.of(definition).is(value),
    validate: (value, definition) => types.of(definition).validate(value),
    type: (definition) => asType(types.of(definition)),
    hasCustomHandler: (name) => registry.entries.has(name),
  }
}

/** Throws a `DefinitionError` for a malformed expression. Its names need not exist. */
export function assertExpressionSyntax(text: string): void {
  parseExpression(text)
}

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
