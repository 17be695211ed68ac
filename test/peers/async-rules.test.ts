import { setImmediate } from 'node:timers/promises'
import { sValidator } from '@hono/standard-validator'
import { initTRPC } from '@trpc/server'
import { fetchRequestHandler } from '@trpc/server/adapters/fetch'
import { Command, command, renderConfigSchema, runCaptured, string } from '@x/lib/cli'
import { parserOf, transform, withAsyncRules, withDefault } from '@x/lib/jstc'
import { Hono } from 'hono'
import { beforeEach, describe, expect, it } from 'vitest'

const asked = []
const received = []

beforeEach(() => {
  asked.length = 0
  received.length = 0
})

/** Stands for a database, which knows 'ada', and is down for 'down'. */
async function isTaken(name) {
  asked.push(name)
  await setImmediate()
  if (name === 'down') throw new Error('The database is down.')
  return name === 'ada'
}

const Name = transform('string(2..)', (text) => text.toLowerCase())
const SignUp = withAsyncRules(
  parserOf({ name: Name, plan: withDefault('string', 'free') }),
  async ({ name }, report) => {
    if (await isTaken(name)) report({ path: 'name', message: 'That name is taken.', rule: 'free' })
  },
)
const json = (body) => ({ method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) })

const app = new Hono()
  .post('/', sValidator('json', SignUp), (context) => context.json(received.push(context.req.valid('json'))))
  .onError((error, context) => context.text(error.message, 500))

const t = initTRPC.create()
const router = t.router({ signUp: t.procedure.input(SignUp).mutation(({ input }) => received.push(input)) })

describe.each([
  ['Hono', (body) => app.request('/', json(body))],
  [
    'tRPC',
    (body) => fetchRequestHandler({ endpoint: '/', req: new Request('http://localhost/signUp', json(body)), router }),
  ],
])('under %s', (_, post) => {
  it('the handler gets the result, and the rules run once', async () => {
    expect((await post({ name: 'Kim', admin: true })).status).toBe(200)
    expect([asked, received]).toEqual([['kim'], [{ name: 'kim', plan: 'free' }]])
  })

  it.each([
    ['Ada', 'That name is taken.', ['ada']],
    ['A', 'too small', []],
  ])('the name %s is a bad request', async (name, message, expected) => {
    const response = await post({ name })
    expect([response.status, await response.text()]).toEqual([400, expect.stringContaining(message)])
    expect([asked, received]).toEqual([expected, []])
  })

  it('rules that reject keep the handler from running, and their error is not lost', async () => {
    const response = await post({ name: 'down' })
    expect([response.ok, await response.text(), received]).toEqual([
      false,
      expect.stringContaining('The database is down.'),
      [],
    ])
  })
})

it("gives Hono's error handler what the rules reject with", async () => {
  expect((await app.request('/', json({ name: 'down' }))).status).toBe(500)
})

it('gives tRPC what the rules reject with, as the cause of what it takes for a bad request', async () => {
  const error = await router
    .createCaller({})
    .signUp({ name: 'down' })
    .catch((thrown) => thrown)
  expect([error.code, error.cause.message]).toEqual(['BAD_REQUEST', 'The database is down.'])
})

describe("as a CLI option's schema", () => {
  const FreeName = withAsyncRules(parserOf(Name), async (name, report) => {
    if (await isTaken(name)) report(`${name} is taken.`)
  })
  const note = (options) => void received.push({ ...options })
  const fluent = (settings) =>
    new Command('app')
      .addOption('--name <name>', '', { schema: FreeName, env: 'NAME', ...settings })
      .action(({ options }) => note(options))
  const declared = [command({ name: 'add', options: { name: string().schema(FreeName) }, handler: note })]

  it.each([
    ['a flag', () => runCaptured(fluent(), ['--name', 'Kim'])],
    ['a variable', () => runCaptured(fluent(), [], { env: { NAME: 'Kim' } })],
    ['a declared command', () => runCaptured(declared, ['add', '--name', 'Kim'])],
  ])('it parses the value of %s, once', async (_, run) => {
    expect(await run()).toMatchObject({ exitCode: 0, stderr: '' })
    expect([asked, received]).toEqual([['kim'], [{ name: 'kim' }]])
  })

  it('a report is a usage error, in which a secret is masked', async () => {
    expect(await runCaptured(fluent(), ['--name', 'ada'])).toMatchObject({
      exitCode: 2,
      stderr: expect.stringMatching(/--name.*ada is taken\./),
    })
    const { exitCode, stderr } = await runCaptured(fluent({ secret: true }), ['--name', 'ada'])
    expect([exitCode, stderr.includes('ada'), received]).toEqual([2, false, []])
  })

  it("rules that reject are the program's failure, not the user's", async () => {
    expect(await runCaptured(fluent(), ['--name', 'down'])).toMatchObject({
      exitCode: 1,
      stderr: expect.stringContaining('The database is down.'),
    })
    expect(received).toEqual([])
  })

  it('leaves no rejection unhandled when the rules reject for several items', async () => {
    const app = new Command('app').addOption('--names <name...>', '', { schema: FreeName }).action(note)
    expect((await runCaptured(app, ['--names', 'down', 'down'])).exitCode).toBe(1)
    await setImmediate()
    expect(asked).toEqual(['down', 'down'])
  })

  it("the config schema is the parser's", async () => {
    expect((await renderConfigSchema(fluent())).properties.name).toEqual({ type: 'string', minLength: 2 })
  })
})
