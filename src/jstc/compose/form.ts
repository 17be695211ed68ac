import { isObject, isPlainObject } from '../builtins/brands.js'
import { type FormReader, ReadableForm } from '../definition/forms.js'
import type { Node } from '../tree/node.js'
import { mustBe, type Rule, refuserFor } from '../type/arguments.js'

// What the builders have in common.

/** A form. Its static type is the builder's to declare, since part of that exists only for the compiler. */
export const formOf = (kind: string, of: unknown, toNode: (reader: FormReader) => Node): never =>
  new ReadableForm(kind, of, toNode) as never

export const isForm = (value: unknown): value is ReadableForm =>
  isObject(value) && !isPlainObject(value) && '~form' in value

export const A_DEFINITION: Rule = {
  expected: 'a definition',
  test: (value) => value !== undefined && typeof value !== 'symbol',
}

export const A_WORDING: Rule = {
  expected: 'a string or a function',
  test: (value) => typeof value === 'string' || typeof value === 'function',
}

/** Throws a `DefinitionError` that names the builder, unless its argument keeps to the rule. */
export function assertArgument(builder: string, argument: string, value: unknown, { expected, test }: Rule): void {
  if (!test(value)) refuserFor(builder)(mustBe(argument, expected, value))
}
