import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { describe, expect, it } from 'vitest'
import { exec, folderWith, itWith, plainEnv, runScript } from '../../support/consumer.js'

const program = (body) => `
  import { once } from 'node:events'
  import { Readable } from 'node:stream'
  import { pipeline } from 'node:stream/promises'
  import { setTimeout as sleep } from 'node:timers/promises'
  import { CliError, Command, run } from '@x/lib/cli'
  await run(new Command('app').setDescription('word '.repeat(20_000) + 'END').action(async (_, context) => { ${body} }))`

const shell = (body, line, env) =>
  exec('bash', ['--norc', '-c', `set -o pipefail; app() { "${process.execPath}" main.js "$@"; }; ${line}`], {
    cwd: folderWith({ 'main.js': program(body) }),
    env,
  })

it.each([
  ['', [], 0, ''],
  ['process.exitCode = 5', [], 5, ''],
  ['', ['--nope'], 2, expect.stringContaining('Usage:')],
  ["throw new CliError('no', { exitCode: 9 })", [], 9, 'error: no\n'],
  ["await Promise.reject(new Error('late'))", [], 1, 'error: late\n'],
])('%j with %j exits with %i', (body, args, status, stderr) => {
  expect(runScript(program(body), { args })).toEqual({ status, stdout: '', stderr })
})

describe('a slow pipe', () => {
  it('gets all of a long help', () => {
    expect(shell('', 'app --help | (sleep 0.5; cat)').stdout).toMatch(/END\n\nOptions:\n.*\n$/)
  })

  it('gets all that a failing handler wrote', () => {
    const { status, stdout } = shell(
      "context.stdout.write('x'.repeat(300_000)); throw new Error('no')",
      'app | (sleep 0.5; cat)',
    )
    expect([status, stdout.length]).toEqual([1, 300_000])
  })
})

describe('a closed pipe', () => {
  it.each([
    ['a finite loop', "for (let n = 0; n < 1e5; n++) process.stdout.write('y\\n')"],
    ['console.log', "for (let n = 0; n < 1e4; n++) console.log('y')"],
    ['an endless loop', "for (;;) { context.stdout.write('y\\n'); await sleep(1) }"],
    [
      'an endless loop that waits for room',
      "for (;;) if (!context.stdout.write('y\\n'.repeat(999))) await new Promise((go) => context.stdout.once('drain', go))",
    ],
    [
      'an endless loop that awaits an event',
      "for (;;) if (!context.stdout.write('y\\n'.repeat(999))) await once(context.stdout, 'drain')",
    ],
    ['a loop that watches signal', "while (!context.signal.aborted) { console.log('y'); await sleep(1) }"],
    ['a pipeline', "await pipeline(Readable.from((function* () { for (;;) yield 'y\\n' })()), context.stdout)"],
    [
      'a timer',
      "const timer = setInterval(() => context.stdout.write('y\\n'), 1); await sleep(400); clearInterval(timer)",
    ],
  ])('ends %s quietly', (_, body) => {
    expect(shell(body, 'app | head -1')).toEqual({ status: 0, stdout: 'y\n', stderr: '' })
  })

  it('ends help quietly', () => {
    expect(shell('', 'app --help | head -1')).toEqual({ status: 0, stdout: 'Usage: app [options]\n', stderr: '' })
  })

  it("does not hide a handler's own failure", () => {
    const body = "console.log('y'); await sleep(200); console.log('y'); await sleep(50); throw new Error('real')"
    expect(shell(body, 'app | head -1')).toEqual({ status: 1, stdout: 'y\n', stderr: 'error: real\n' })
  })
})

describe('signals', () => {
  // Sends one signal each time the program prints.
  async function signalled(body, signals) {
    const child = spawn(process.execPath, ['main.js'], { cwd: folderWith({ 'main.js': program(body) }), env: plainEnv })
    let output = ''
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (chunk) => {
        output += chunk
        if (signals.length > 0) child.kill(signals.shift())
      })
    }
    const [code, signal] = await once(child, 'close')
    return [code ?? signal, output]
  }

  it('kill a handler that has not read signal', async () => {
    expect(await signalled("console.log('ready'); await sleep(60_000)", ['SIGINT'])).toEqual(['SIGINT', 'ready\n'])
  })

  it.each([
    ['SIGINT', 130],
    ['SIGTERM', 143],
  ])('%s lets a handler clean up, and gives %i', async (name, code) => {
    const body =
      "const { signal } = context; console.log('ready'); try { await sleep(60_000, 0, { signal }) } finally { console.log('clean') }"
    expect(await signalled(body, [name])).toEqual([code, 'ready\nclean\n'])
  })

  it('kill at the second', async () => {
    const body = "context.signal.onabort = () => console.log('stubborn'); console.log('ready'); await sleep(60_000)"
    expect(await signalled(body, ['SIGINT', 'SIGINT'])).toEqual(['SIGINT', 'ready\nstubborn\n'])
  })
})

itWith('tmux')('colours help on a terminal, to its width, unless NO_COLOR is set', () => {
  const screen = (variables) =>
    shell(
      '',
      `tmux -S sock -f /dev/null new -d -x 60 -y 10 '${variables} "${process.execPath}" main.js -h; tmux -S sock wait -S done; sleep 60'
      tmux -S sock wait done; until tmux -S sock capture-pane -p | grep -q display; do sleep 0.05; done
      tmux -S sock capture-pane -pe; tmux -S sock kill-server`,
    ).stdout
  expect(screen('')).toContain('\x1b[36m-h, --help')
  const plain = screen('NO_COLOR=true')
  expect(plain).not.toContain('\x1b[')
  expect(plain).toContain(`\n${'word '.repeat(11)}word\n`)
})

it('binds CLI to the namespace of node:process', () => {
  const source = `import * as process from 'node:process'
    import { CLI } from '@x/lib/cli'
    const cli = new CLI(process)
    cli.command('say').on('command', ({ commandArgs }, { signal }) => console.log(commandArgs.join(), signal.aborted))
    cli.run()`
  expect(runScript(source, { args: ['say', 'a', '-b'] })).toEqual({ status: 0, stdout: 'a,-b false\n', stderr: '' })
  expect(runScript(source, { args: ['nope'] }).status).toBe(2)
})
