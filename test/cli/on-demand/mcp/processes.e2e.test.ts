import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it, onTestFinished } from 'vitest'
import { plainEnv } from '../../../support/consumer.js'
import { folderWithSdk, isGone, served, shop, until } from '../../../support/tools.js'

const MB = 1_000_000

/** A program with the tool `go`, which notes its pid, and a well-behaved one. `stubborn` starts a child that ignores SIGTERM. */
const programWith = (body, more = '') =>
  shop(`
  let calls = 0
  async function stubborn(options) {
    const child = spawn('sh', ['-c', 'trap "" TERM; echo $$ >> notes; echo >&3; exec sleep 1000'], { stdio: ['inherit', 'inherit', 'inherit', 'pipe'], ...options })
    await new Promise((resolve) => child.stdio[3].once('data', resolve))
    child.stdio[3].destroy()
    child.unref()
  }
  const go = tool('go', async (options, context) => { note(process.pid); ${body} }, { ${more} })
  await run([go, tool('count', () => ++calls, { output: 'integer' }), mcp])`)

const CUT = /\n\[The rest is cut, since the text is past the limit of 1 MB\.\]/

it.each([
  ['logs', "console.log('a'); console.error('b'); context.stdout.write('\\x1b[1mc')", '', 'a\nc'],
  [
    'writes like the protocol',
    `console.log('{"jsonrpc":"2.0","id":1,"result":{}}'); process.send('ready'); return 1`,
    "output: 'number'",
    { result: 1 },
  ],
  [
    'spawns',
    "spawnSync('sh', ['-c', 'echo child; cat; echo $X_LIB_TOOL_CALL'], { stdio: 'inherit' })",
    '',
    'child\n\n',
  ],
  ['leaves a child behind', 'await stubborn()', '', ''],
  ['reads stdin', 'for await (const chunk of context.stdin) console.log(chunk)', '', ''],
  ['opens the terminal', "readFileSync('/dev/tty')", '', /^FAILED error: ENXIO/],
  [
    'prompts',
    '',
    'options: { who: string().prompt().default("nobody") }, transform: console.log',
    "{ who: 'nobody' }\n",
  ],
  [
    'fails',
    "console.log('so far'); throw new CliError('No.', { hint: 'Retry.' })",
    '',
    'FAILED so far\nerror: No.\nhint: Retry.',
  ],
  [
    'exits',
    "console.error(new Error('Bad')); process.exit(3)",
    '',
    'FAILED Error: Bad\nerror: The command ended with code 3.',
  ],
  ['exits with 0', 'process.exit()', "output: 'string'", 'FAILED error: The command ended without a result.'],
  [
    'sets a code',
    "process.exitCode = 4; return 'half'",
    "output: 'string'",
    'FAILED "half"\nerror: The command ended with code 4.',
  ],
  ['gives a bad result', 'return 1', "output: 'string'", /^FAILED error: The command's result does not fit/],
  ['crashes', "Promise.reject(new Error('Lost')); await sleep(1e6)", '', 'FAILED error: Lost'],
  ['is killed', "process.kill(process.pid, 'SIGKILL')", '', 'FAILED error: The command was killed by SIGKILL.'],
  [
    'runs out of memory',
    'for (const all = []; ; ) all.push(Array(1e6).fill(0))',
    '',
    /^FAILED (?!.*0x\w+ node::).*heap/s,
  ],
  ['waits for nothing', 'await new Promise(() => {})', '', /^FAILED .*code 13/s],
  ['does not wait for its work', "sleep(10).then(() => console.log('late'))", '', 'late\n'],
  ['leaves a timer', 'setInterval(() => {}, 1000); return ++calls', "output: 'number'", { result: 1 }],
  ['floods', "for (let n = 0; n < 200_000; n++) console.log('é'.repeat(100))", '', CUT],
  [
    'floods and fails',
    "console.log('x'.repeat(5e6)); console.error('y'.repeat(5e6)); throw 'No.'",
    '',
    /limit of 1 MB\.\]\nerror: No\.$/,
  ],
  ['gives too much', "return 'x'.repeat(2e6)", "output: 'string'", /^FAILED .*2000002 bytes is past the limit of 1 MB/],
  ['gives nearly too much', "return 'x'.repeat(9e5)", "output: 'string'", { result: 'x'.repeat(9e5) }],
])('a handler that %s costs one call at most, and leaves no process', async (_, body, more, expected) => {
  const { answer, notes, errors } = await served(programWith(body, more))
  const text = await answer('go')
  expect(text).toEqual(expected instanceof RegExp ? expect.stringMatching(expected) : expected)
  expect(Buffer.byteLength(`${text}`.replace(/^FAILED /, ''))).toBeLessThanOrEqual(MB)
  expect(`${text}`).not.toContain('\ufffd')
  expect([await answer('count'), await answer('count'), errors]).toEqual([{ result: 1 }, { result: 1 }, []])
  await until(() => notes().every(isGone))
})

it('answers although a daemon, which is meant to stay, holds the pipes', async () => {
  const { answer, notes } = await served(programWith("await stubborn({ detached: true }); console.log('up')"))
  onTestFinished(() => process.kill(Number(notes()[1]), 'SIGKILL'))
  expect(await answer('go')).toBe('up\n')
  expect(isGone(notes()[1])).toBe(false)
})

const HANGS = "await stubborn(); process.on('SIGTERM', () => {}); for (;;);"

it('kills a cancelled call that does not end, with what it started', async () => {
  const { call, answer, notes } = await served(programWith(HANGS))
  const controller = new AbortController()
  const hanging = call('go', {}, { signal: controller.signal }).catch(() => 'cancelled')
  await until(() => notes().length === 2)
  expect(await answer('count')).toEqual({ result: 1 })
  controller.abort()
  expect(await hanging).toBe('cancelled')
  await until(() => notes().every(isGone))
})

it('runs four calls at once, and never starts one that is cancelled while it waits', async () => {
  const body =
    "note('start ' + options.id); while (!existsSync('end' + options.id)) await sleep(10); note('end ' + options.id)"
  const { call, notes, cwd, client } = await served(programWith(body, 'options: { id: string() }'))
  const steps = () => notes().filter((line) => line.includes(' '))
  const end = (id) => writeFileSync(join(cwd, `end${id}`), '')
  const controller = new AbortController()
  const calls = [1, 2, 3, 4, 5, 6].map((id) =>
    call('go', { id }, id === 5 ? { signal: controller.signal } : {}).catch(() => {}),
  )
  await until(() => steps().length >= 4)
  controller.abort()
  await client.listTools()
  end(2)
  await until(() => steps().length >= 6)
  expect([steps().slice(0, 4).sort(), ...steps().slice(4)]).toEqual([
    ['start 1', 'start 2', 'start 3', 'start 4'],
    'end 2',
    'start 6',
  ])
  for (const id of [1, 3, 4, 6]) end(id)
  await Promise.all(calls)
  expect(steps()).not.toContain('start 5')
})

it('goes with its children when the client closes', async () => {
  const { call, notes, client, transport } = await served(programWith(HANGS))
  const { pid } = transport
  const hanging = call('go').catch(() => {})
  await until(() => notes().length === 2)
  await client.close()
  await hanging
  await until(() => [pid, ...notes()].every(isGone))
})

it.each([
  ['its stdin ends', (server) => server.stdin.end(), 0],
  ['it gets SIGTERM', (server) => server.kill('SIGTERM'), 'SIGTERM'],
  ['it is killed', (server) => server.kill('SIGKILL'), 'SIGKILL'],
])('ends, and lets its calls clean up, when %s', async (_, stop, ending) => {
  const body =
    "const { signal } = context; await stubborn(); await sleep(1e6, 0, { signal }).finally(() => writeFileSync('cleaned', 'yes'))"
  const source = programWith(body).replace('let calls', 'setInterval(() => {}, 1000); let calls')
  const cwd = folderWithSdk({ 'main.js': source, notes: '', cleaned: '' })
  const server = spawn(process.execPath, ['main.js', 'mcp'], {
    cwd,
    env: plainEnv,
    stdio: ['pipe', 'ignore', 'ignore'],
  })
  onTestFinished(() => server.kill('SIGKILL'))
  const clientInfo = { name: 'test', version: '1' }
  const messages = [
    { id: 1, method: 'initialize', params: { protocolVersion: '2025-06-18', capabilities: {}, clientInfo } },
    { id: 2, method: 'tools/call', params: { name: 'go' } },
  ]
  for (const message of messages) server.stdin.write(`${JSON.stringify({ jsonrpc: '2.0', ...message })}\n`)
  const read = (file) => readFileSync(join(cwd, file), 'utf8')
  const pids = () => read('notes').split('\n').slice(0, -1)
  await until(() => pids().length === 2)
  stop(server)
  const [code, signal] = await once(server, 'exit')
  expect(signal ?? (code === 143 ? 'SIGTERM' : code)).toBe(ending)
  await until(() => pids().every(isGone))
  expect(read('cleaned')).toBe('yes')
})
