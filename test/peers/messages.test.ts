import { JSTC } from '@x/lib/jstc'
import * as v from 'valibot'
import { expect, it } from 'vitest'
import { z } from 'zod'

const messageOf = (schema, value) => JSTC.type({ key: schema }).validate({ key: value }).issues[0].message
const saying = (word, more = {}) => ({
  '~standard': { version: 1, vendor: 'test', validate: (value) => ({ issues: [{ message: word(value), ...more }] }) },
})

it.each([
  'Bad: received too late',
  'Too many: received 5 items',
  'Expected a date but received "soon" instead',
  'Closed (was open until May)',
  'Closed (was open until May), so try the other',
])("keeps an author's %j whole", (message) => {
  const schemas = [
    z.string().refine(() => false, message),
    v.pipe(
      v.string(),
      v.check(() => false, message),
    ),
    v.pipe(v.string(), v.email(message)),
    saying(() => message),
  ]
  expect(schemas.map((schema) => messageOf(schema, 'hunter2'))).toEqual(schemas.map(() => message))
})

it.each([
  ['text', v.pipe(v.string(), v.email()), 'hunter2', 'Invalid email'],
  ['text that was changed first', v.pipe(v.string(), v.toUpperCase(), v.email()), 'hunter2', 'Invalid email'],
  ['text with the same phrase in it', v.pipe(v.string(), v.toUpperCase(), v.email()), 'a: received b', 'Invalid email'],
  ['a number', v.string(), 1234, 'Invalid type: Expected string'],
  ['an object', v.string(), { pin: 1234 }, 'Invalid type: Expected string'],
  ['a boolean', saying((value) => `Bad: received ${value}`), true, 'Bad'],
  ['bare text', saying((value) => `Bad: received ${value}`), 'hunter2', 'Bad'],
  ['text in brackets', saying((value) => `must be long (was "${value.trim()}") or absent`), ' pin ', 'must be long'],
  ["the issue's own account", saying(() => 'must be text (was a number)', { actual: 'a number' }), 1, 'must be text'],
  [
    "the library's phrase after an author's",
    saying((value) => `Bad: received too late (was "${value}")`),
    'hunter2',
    'Bad: received too late',
  ],
])('cuts a closing phrase that quotes %s', (_, schema, value, expected) => {
  expect(messageOf(schema, value)).toBe(expected)
})

it("masks the value in the middle of an author's phrase", () => {
  const schema = saying((value) => `Bad: received ${value} too late`)
  expect(messageOf(schema, 'hunter2')).toBe('Bad: received *** too late')
})
