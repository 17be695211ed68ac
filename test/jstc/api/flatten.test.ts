import { arrayOf, DefinitionError, flattenIssues, parserOf } from '@x/lib/jstc'
import * as v from 'valibot'
import { expect, it } from 'vitest'
import { z } from 'zod'

const issuesOf = (schema, value) => schema['~standard'].validate(value).issues

it.each([
  parserOf({ rows: arrayOf({ qty: 'number' }) }),
  z.object({ rows: z.array(z.object({ qty: z.number() })) }),
  v.object({ rows: v.array(v.object({ qty: v.number() })) }),
])('puts the issues of schema %# under dotted paths', (schema) => {
  const some = [expect.any(String)]
  expect(flattenIssues(issuesOf(schema, { rows: [{ qty: 1 }, { qty: '' }] }))).toStrictEqual({
    form: [],
    fields: { 'rows.1.qty': some },
  })
  expect(flattenIssues(issuesOf(schema, 1))).toStrictEqual({ form: some, fields: {} })
})

it("gives what zod's flattenError does for a flat form", () => {
  const { error } = z.strictObject({ a: z.string().min(3).regex(/x/), b: z.number() }).safeParse({ a: '', c: 1 })
  const { formErrors, fieldErrors } = z.flattenError(error)
  expect(flattenIssues(error.issues)).toStrictEqual({ form: formErrors, fields: fieldErrors })
})

it('takes any key for a key', () => {
  const paths = [
    ['__proto__'],
    ['__proto__', 'x'],
    ['constructor'],
    [''],
    [Symbol('s')],
    [{ key: 'set' }, { key: null }],
  ]
  const { fields } = flattenIssues(paths.map((path) => ({ path, message: 'm' })))
  expect(Object.entries(fields)).toEqual(
    ['__proto__', '__proto__.x', 'constructor', '', 'Symbol(s)', 'set'].map((key) => [key, ['m']]),
  )
  expect(Object.getPrototypeOf(fields)).toBe(Object.prototype)
})

it.each([
  [undefined, 'issues must be an array, got undefined'],
  [[null], 'each issue must have a message, got null'],
  [[{ message: '', path: 'a' }], "an issue's path must be an array, got string"],
])('refuses %j', (issues, message) => {
  expect(() => flattenIssues(issues)).toThrow(new DefinitionError(`flattenIssues: ${message}.`))
})
