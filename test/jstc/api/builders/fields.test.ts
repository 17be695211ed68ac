import { command, optionsOf, runCaptured } from '@x/lib/cli'
import {
  allOf,
  annotate,
  DefinitionError,
  extend,
  fieldsOf,
  JSTC,
  JSTypeChecker,
  omit,
  oneOf,
  parserOf,
  partial,
  pick,
  refine,
  withDefault,
} from '@x/lib/jstc'
import { expect, it } from 'vitest'
import { z } from 'zod'

const role = withDefault(oneOf(['reader', 'admin']), 'reader')
const User = { id: 'uuid', 'nick?': 'string(1..)', role, none: null, home: { city: 'string', zip: 'string' } }

it('gives the definitions of a plain shape as they were written', () => {
  expect(fieldsOf(User)).toStrictEqual({ id: 'uuid', nick: 'string(1..)', role, none: null, home: User.home })
  expect(fieldsOf(extend(omit(User, ['home', 'none', 'role']), { id: 1 }))).toStrictEqual({
    id: 1,
    nick: 'string(1..)',
  })
})

it("has the keys of zod's shape, which serve oneOf as its keyof does", () => {
  const schema = z.object({ a: z.string(), b: z.number().optional() })
  const keys = Object.keys(fieldsOf({ a: 'string', 'b?': 'number' }))
  expect(keys).toEqual(Object.keys(schema.shape))
  const samples = ['a', 'b', 'b?', 'c']
  expect(samples.map((key) => JSTC.is(key, oneOf(keys)))).toEqual(
    samples.map((key) => schema.keyof().safeParse(key).success),
  )
})

it.each([
  ['a Type', JSTC.type(User)],
  [
    'a refined and annotated shape',
    annotate(
      refine(User, () => false),
      { title: 'User' },
    ),
  ],
  ['an allOf', allOf(User, { role: 'unknown' })],
])('gives fields of %s that parse, derive and export', (_, base) => {
  const { nick, role, home } = fieldsOf(base)
  const parser = parserOf({ nick, role, home: pick(home, ['city']) })
  expect(parser.parse({ nick: 'a', home: { city: 'b', zip: '' } })).toEqual({
    nick: 'a',
    role: 'reader',
    home: { city: 'b' },
  })
  expect(parser.toJSONSchema().required).toEqual(['nick', 'home'])
})

it('gives the fields of a partial without their defaults', () => {
  expect(parserOf({ role: fieldsOf(partial(User)).role }).tryParse({}).issues).toMatchObject([{ code: 'missing_key' }])
})

it("keeps the meaning of a Type's names", () => {
  const { size } = fieldsOf(new JSTypeChecker().define('small', 'integer(..3)').type({ size: 'small' }))
  expect([3, 4].map((value) => JSTC.is(value, size))).toEqual([true, false])
})

it('gives options', async () => {
  const options = optionsOf({ as: fieldsOf(JSTC.type(User)).role })
  const show = command({ name: 'show', options, handler: (values, { stdout }) => stdout.write(values.as) })
  expect((await runCaptured([show], ['show'])).stdout).toBe('reader')
})

it('keeps a symbol, and takes __proto__ for a key', () => {
  const id = Symbol('id')
  const fields = fieldsOf({ [id]: 1, '__proto__?': { a: 1 } })
  expect([Reflect.ownKeys(fields), Object.getPrototypeOf(fields)]).toEqual([['__proto__', id], Object.prototype])
})

it.each([
  [[{ a: 1 }, { b: 1 }], 'fieldsOf: the base is a union'],
  [JSTC.type([{ a: 1 }, { b: 1 }]), 'fieldsOf: the base is a union'],
  [parserOf(User), 'fieldsOf() needs a plain object'],
  ['string', 'fieldsOf() needs a plain object'],
])('refuses base %#', (base, message) => {
  expect(() => fieldsOf(base)).toThrow(DefinitionError)
  expect(() => fieldsOf(base)).toThrow(message)
})
