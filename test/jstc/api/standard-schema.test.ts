import { sValidator } from '@hono/standard-validator'
import { annotate, arrayOf, DefinitionError, JSTC, JSTypeChecker } from '@x/lib/jstc'
import { Hono } from 'hono'
import * as v from 'valibot'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'
import { heat, LEVELS, variantsOf } from '../../support/tiers.js'

it('validates a Hono route', async () => {
  const Note = JSTC.type({ title: 'string(1..)', tags: 'string[]' })
  const app = new Hono().post('/', sValidator('json', Note), (context) => context.json(context.req.valid('json')))
  const post = (body) =>
    app.request('/', { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) })
  expect(await (await post({ title: 'a', tags: [] })).json()).toEqual({ title: 'a', tags: [] })
  const refused = await post({ title: 'a', tags: [1] })
  expect(refused.status).toBe(400)
  expect((await refused.json()).error).toMatchObject([{ path: ['tags', 0], message: 'expected string, got number' }])
})

it.each([false, true])("takes zod's verdict and issues, but not its output (hot: %s)", (hot) => {
  const type = JSTC.type({ users: arrayOf(z.object({ age: z.number().min(18).transform(String) })) })
  if (hot) heat(type)
  expect(type.assert({ users: [{ age: 30 }] })).toEqual({ users: [{ age: 30 }] })
  expect(type.validate({ users: [{ age: 3 }] }).issues).toEqual([
    {
      code: 'invalid_value',
      path: ['users', 0, 'age'],
      expected: 'zod schema',
      received: 'number',
      message: expect.stringContaining('>=18'),
    },
  ])
})

it.each([
  v.object({ pin: v.number() }),
  v.object({ pin: v.pipe(v.string(), v.email()) }),
  z.object({ pin: z.string().refine(() => false, { error: ({ input }) => `${input} is too weak` }) }),
])("keeps the value out of another library's message", (schema) => {
  const { issues } = JSTC.validate({ pin: 'hunter2' }, schema)
  expect(issues).toMatchObject([{ path: ['pin'] }])
  expect(JSON.stringify(issues)).not.toContain('hunter2')
})

it('never passes an asynchronous schema', () => {
  const schema = z.string().refine(async () => true)
  expect(() => JSTC.is('a', schema)).toThrow(DefinitionError)
  expect(new JSTypeChecker('none').validate('a', schema).ok).toBe(false)
})

describe.each(variantsOf(LEVELS))('at $label', ({ typeOf }) => {
  it.each([
    [true, z.string().optional()],
    [true, z.number().default(1)],
    [true, v.nullish(v.string())],
    [true, annotate([z.string().optional(), null], {})],
    [false, z.string().nullable()],
    [false, z.unknown()],
    [false, v.any()],
    [false, JSTC.type('string|undefined')],
  ])('lets a key be absent (%s) for schema %#', (optional, schema) => {
    expect(typeOf({ nick: schema }).is({})).toBe(optional)
  })
})

it('does not require in JSON Schema a key that may be absent', () => {
  expect(JSTC.type({ a: z.string(), b: z.string().optional() }).toJSONSchema().required).toEqual(['a'])
})

it.each([
  ['pass', 'The password is too short', 'The password is too short'],
  ['pass', 'pass is no password', '*** is no password'],
  ['q7', 'the value "q7" is refused', 'the value "***" is refused'],
  ['é', 'é, not café', '***, not café'],
  ['a"b\n', 'refused: "a\\"b\\n"', 'refused: "***"'],
  ['$&.*', 'got $&.*!', 'got ***!'],
  [7, 'got 7, not 77', 'got ***, not 77'],
  ['', 'is empty', 'is empty'],
])('masks the value %j in the message %j', (value, message, expected) => {
  expect(JSTC.validate({ pin: value }, z.object({ pin: z.any().refine(() => false, message) })).issues[0].message).toBe(
    expected,
  )
})

it.each([
  [
    v.set(
      v.pipe(
        v.string(),
        v.check(() => false, 'bad hunter2'),
      ),
    ),
    new Set(['hunter2']),
  ],
  [v.map(v.any(), v.object({ a: v.number() })), new Map([[{}, { a: 'hunter2' }]])],
])('keeps only property keys in a path', (schema, value) => {
  const { issues } = JSTC.validate({ all: value }, v.object({ all: schema }))
  expect(issues.map(({ path }) => path)).toEqual([['all']])
  expect(issues[0].message).not.toContain('hunter2')
})
