import { fetchRequestHandler } from '@trpc/server/adapters/fetch'
import { Command, command, runCaptured, string } from '@x/lib/cli'
import { parserOf, transform, withDefault } from '@x/lib/jstc'
import { beforeEach, describe, expect, it } from 'vitest'
import { app, received, router, Size } from './hosts.js'

beforeEach(() => {
  received.length = 0
})

const json = (body) => ({ method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) })

async function expectRefusal(response, paths) {
  expect(response.status).toBe(400)
  expect((await response.json()).error.map(({ path }) => path)).toEqual(paths)
  expect(received).toEqual([])
}

describe('a Hono route', () => {
  it('gets parsed JSON', async () => {
    await app.request('/notes', json({ title: 'Plan', tags: 'a,b', owner: 'root' }))
    expect(received).toStrictEqual([{ title: 'Plan', tags: ['a', 'b'], pinned: false }])
  })

  it('refuses wrong JSON', async () => {
    await expectRefusal(await app.request('/notes', json({ title: '', pinned: 'true' })), [
      ['title'],
      ['tags'],
      ['pinned'],
    ])
  })

  it.each([
    ['', { page: 1, id: [] }],
    ['page=&since=&id=', { page: 1, id: [] }],
    ['page=2&id=7&utm=x', { page: 2, id: [7] }],
    ['id=7&id=8&since=2031-05-10', { page: 1, id: [7, 8], since: new Date('2031-05-10') }],
  ])('gets the query ?%s parsed', async (query, result) => {
    await app.request(`/notes?${query}`)
    expect(received).toStrictEqual([result])
  })

  it('refuses a wrong query', async () => {
    await expectRefusal(await app.request('/notes?page=0x10&id=1&id=two'), [['page'], ['id', 1]])
  })

  it('gets a URL-encoded form parsed', async () => {
    await app.request('/prints', { method: 'POST', body: new URLSearchParams('copies=2&sizes=a4&colour=on&csrf=x') })
    expect(received).toStrictEqual([{ copies: 2, sizes: ['a4'], colour: true }])
  })

  it('gets a multipart form parsed, with its file', async () => {
    const body = new FormData()
    for (const [key, value] of new URLSearchParams('copies=1&sizes=a4&sizes=a5')) body.append(key, value)
    body.append('file', new File(['Hello'], 'letter.txt'))
    await app.request('/prints', { method: 'POST', body })
    expect(received).toStrictEqual([{ copies: 1, sizes: ['a4', 'a5'], colour: false, file: expect.any(File) }])
    expect(await received[0].file.text()).toBe('Hello')
  })

  it('refuses a wrong form', async () => {
    const body = new URLSearchParams('copies=&sizes=a3&file=text')
    await expectRefusal(await app.request('/prints', { method: 'POST', body }), [['copies'], ['sizes', 0], ['file']])
  })
})

describe('a tRPC procedure', () => {
  async function call(path, init) {
    const req = new Request(`http://localhost/${path}`, init)
    const response = await fetchRequestHandler({ endpoint: '/', req, router })
    return { status: response.status, ...(await response.json()) }
  }

  it('gets its input parsed', async () => {
    expect(await call('add', json({ title: 'Plan', tags: 'a,b', owner: 'root' }))).toMatchObject({ status: 200 })
    expect(received).toStrictEqual([{ title: 'Plan', tags: ['a', 'b'], pinned: false }])
  })

  it('gets the default for no input', async () => {
    expect(await call('count')).toEqual({ status: 200, result: { data: 10 } })
  })

  it('refuses wrong input as a bad request, with the issues as its cause', async () => {
    expect(await call('add', json({ title: 1, tags: '' }))).toMatchObject({
      status: 400,
      error: { message: expect.stringContaining('expected string'), data: { code: 'BAD_REQUEST' } },
    })
    await expect(router.createCaller({}).add({ title: '', tags: '' })).rejects.toMatchObject({
      cause: { issues: [{ code: 'too_small', path: ['title'] }] },
    })
    expect(received).toEqual([])
  })

  it('has its output parsed', async () => {
    expect((await call('profile')).result.data).toEqual({ name: 'Ada', role: 'reader' })
  })
})

describe("a CLI option's schema", () => {
  const Limits = parserOf({ cpu: 'number(0<..)', memory: withDefault('integer', 512) })
  const Port = parserOf('integer(1..65535)', { coerce: true })
  const Upper = parserOf(transform('string', (text) => text.toUpperCase()))
  const note = (options) => void received.push({ ...options })

  const fluent = new Command('app')
    .addOption('--size <size>', '', { schema: Size, env: 'SIZE' })
    .addOption('--limits <json>', '', { parse: JSON.parse, schema: Limits })
    .addOption('--port <n>', '', { schema: Port })
    .addOption('--tag <name...>', '', { schema: Upper })
    .action(({ options }) => note(options))

  it('gives the handler the result', async () => {
    await runCaptured(fluent, ['--size', '4x3', '--limits', '{"cpu":2,"x":1}', '--port', '80', '--tag', 'a', 'b'])
    expect(received).toEqual([
      { size: { width: 4, height: 3 }, limits: { cpu: 2, memory: 512 }, port: 80, tag: ['A', 'B'] },
    ])
  })

  it('parses a variable too', async () => {
    await runCaptured(fluent, [], { env: { SIZE: '16x9' } })
    expect(received).toMatchObject([{ size: { width: 16, height: 9 } }])
  })

  it('works in a declared command', async () => {
    await runCaptured(
      [command({ name: 'crop', options: { size: string().schema(Size) }, handler: note })],
      ['crop', '--size', '4x3'],
    )
    expect(received).toEqual([{ size: { width: 4, height: 3 } }])
  })

  it('makes its issues usage errors', async () => {
    const { stderr, exitCode } = await runCaptured(fluent, ['--port', '0', '--limits', '{"cpu":0}'])
    expect(exitCode).toBe(2)
    expect(stderr).toMatch(/--port: expected integer >= 1 and <= 65535/)
    expect(stderr).toMatch(/--limits: at cpu, expected number > 0/)
    expect(received).toEqual([])
  })
})
