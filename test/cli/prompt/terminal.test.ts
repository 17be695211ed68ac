import { describe, expect } from 'vitest'
import { itWith } from '../../support/consumer.js'
import { program } from '../../support/program.js'
import { terminal } from '../../support/terminal.js'

const it = itWith('tmux')

const define = `.addOption('--port <n>', 'Port', { type: 'integer', required: true, prompt: true })
  .addOption('--key <x>', 'Key', { type: 'string(8..)', secret: true, prompt: true })`
const report = `use: async ({ options }, context, next) => {
  console.log('got', options.port, options.key?.length, context.sourceOf('port'))
  await next() }`

/** Ends by showing the exit code, and whether the terminal's modes are as they were. */
const start = (line, way = 'run', body = '') =>
  terminal(
    { 'main.js': program(body, { way, define, settings: report, after: "console.log('run gave', code)" }) },
    `modes=$(stty -g); ${line}; echo "code $? $([ $modes = $(stty -g) ] && echo restored)."`,
  )

describe.each(['run', 'CLI'])('under %s', (way) => {
  it('a bad answer is explained and asked again, and no secret reaches the screen', async () => {
    const session = start('app', way)
    await session.at('Port:', 'x', 'Enter')
    await session.at("Invalid value 'x' for --port: expected integer.\nPort:", '81', 'BSpace', '0', 'Enter')
    await session.at('Key:', 'ZQZ', 'Enter')
    await session.at('Invalid value for --key', 'ZQZQ', 'Left', 'C-l', 'ZQZQZ', 'BSpace', 'Enter')
    await session.sees('Key:\ngot 80 8 prompt\nrun gave 0\ncode 0 restored.')
    expect(await session.bytesUpTo('restored')).not.toMatch(/[ZQ]/)
  })

  it('Ctrl-C interrupts the run', async () => {
    const session = start('app --port 1', way)
    await session.at('Key:', 'ZQZ', 'C-c')
    await session.sees('code 130 restored.')
    expect(session.screen()).toBe('Key:\nrun gave 130\ncode 130 restored.')
  })

  it('Ctrl-D is a usage error', async () => {
    const session = start('app', way)
    await session.at('Port:', 'C-d')
    await session.sees('code 2 restored.')
    expect(session.screen()).toMatch(/^Port:\nerror: No answer was given for --port.\n\nUsage: app/)
  })
})

it('a secret that is pasted with the answer before it stays hidden', async () => {
  const session = start('app')
  await session.at('Port:', '80\rZQZQZQZQ\r')
  expect(await session.bytesUpTo('code 0 restored.')).not.toMatch(/[ZQ]/)
  expect(session.screen()).toContain('got 80 8 prompt')
})

it('a secret is asked for again after Ctrl-Z and fg, and stays hidden', async () => {
  const session = start(`PS1='ready> ' bash --norc -i`)
  await session.at('ready>', `"${process.execPath}" main.js --port 1`, 'Enter')
  await session.at('Key:', 'ZQZQ', 'C-z')
  await session.at('Stopped', 'fg', 'Enter')
  await expect.poll(() => session.screen().match(/Key:/g), { timeout: 30_000 }).toHaveLength(2)
  await session.at('Key:', 'ZQZQ', 'Enter')
  expect(await session.bytesUpTo('run gave')).not.toContain('ZQ')
  expect(session.screen()).toContain('got 1 8 argv')
})

it('SIGTERM leaves the terminal as it was', async () => {
  const session = start(`(until [ "$modes" != "$(stty -g </dev/tty)" ]; do sleep 0.05; done; kill $(cat pid)) &
    sh -c 'echo $$ >pid; exec "${process.execPath}" main.js --port 1'`)
  await session.sees('code 143 restored.')
})

it('questions reach the terminal when stdout is a pipe', async () => {
  const session = start('app --key 12345678 | sed s/^/out:/')
  await session.at('Port:', '80', 'Enter')
  await session.sees('Port: 80\nout:got 80 8 prompt\nout:run gave 0\ncode 0')
})

it('the handler can read stdin afterwards', async () => {
  const body =
    "console.log('more?'); const [line] = await once(context.stdin, 'data'); console.log('read ' + line); context.stdin.pause()"
  const session = start('app --key 12345678', 'run', body)
  await session.at('Port:', '80', 'Enter')
  await session.at('more?', 'abc', 'Enter')
  await session.sees('more?\nabc\nread abc')
})

it.each(['app < <(sleep 100)', 'app </dev/null', 'app 2> >(cat >&2)', 'CI=1 app'])(
  'nothing waits for: %s',
  async (line) => {
    const session = start(line)
    await session.sees('code 2 restored.')
    await session.sees('Missing required option --port.')
    expect(session.screen()).not.toContain('Port:')
  },
)
