import { existsSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { program, shell, signalled } from '../../support/program.js'

const LONG_HELP = { define: ".setDescription('word '.repeat(20_000) + 'END')" }
const QUIET = { status: 0, stdout: 'y\n', stderr: '' }

describe('a slow pipe', () => {
  it('gets all of a long help', () => {
    expect(shell(program('', LONG_HELP), 'app --help | (stalled; cat)').stdout).toMatch(/END\n\nOptions:\n.*\n$/)
  })

  it('gets all that a failing handler wrote', () => {
    const source = program("context.stdout.write('x'.repeat(300_000)); throw new Error('no')")
    const { status, stdout } = shell(source, 'app | (stalled; cat)')
    expect([status, stdout.length]).toEqual([1, 300_000])
  })

  it.each([
    ['at once', 'context.stdout.write(text)'],
    ['as bytes, with pauses', 'context.stdout.write(Buffer.from(text)); if (n % 9999 === 0) await sleep(1)'],
    ['waiting for room', "if (!context.stdout.write(text)) await once(context.stdout, 'drain')"],
  ])('gets 400,000 lines in order, written %s', (_, write) => {
    const source = program(`for (let n = 1; n <= 400_000; n++) { const text = n + '\\n'; ${write} }`, {
      after: "console.log('400001')",
    })
    expect(shell(source, 'app | (stalled; cat) | cmp - <(seq 400001)')).toEqual({ status: 0, stdout: '', stderr: '' })
  })

  it('gets more than would fit in memory', () => {
    const source = program('for (let n = 0; n < 3000; n++) context.stdout.write(String(n).padEnd(100_000))')
    expect(shell(source, 'app | (stalled; wc -c)').stdout).toBe('300000000\n')
  })

  it('leaves timers running while it is full', () => {
    const source = program("context.stdout.write('x'.repeat(500_000)); await sleep(20); note('awake')")
    const line = 'app | (noted; wc -c)'
    expect(shell(source, line).stdout).toBe('500000\n')
  })
})

describe('a closed stdout', () => {
  const write = "context.stdout.write('y\\n')"
  it.each([
    ['an endless loop', `for (;;) ${write}`],
    ['an endless loop on process.stdout', "for (;;) process.stdout.write(Buffer.from('y\\n'))"],
    ['a loop that yields only to promises', `for (;;) { ${write}; await null }`],
    ['a loop that sleeps', `for (;;) { ${write}; await sleep(1) }`],
    ['a loop that waits for each write', "for (;;) await new Promise((go) => context.stdout.write('y\\n', go))"],
    [
      'a loop that waits for room',
      `for (;;) if (!${write}) await new Promise((go) => context.stdout.once('drain', go))`,
    ],
    ['a loop that awaits an event', `for (;;) if (!${write}) await once(context.stdout, 'drain')`],
    ['a loop that logs and watches signal', "while (!context.signal.aborted) console.log('y')"],
    ['a loop that writes and watches signal', `while (!context.signal.aborted) ${write}`],
    ['a loop that has read signal and ignores it', `context.signal; for (;;) ${write}`],
    ['a pipeline', "await pipeline(Readable.from((function* () { for (;;) yield 'y\\n' })()), context.stdout)"],
    ['a piped stream', "Readable.from((function* () { for (;;) yield 'y\\n' })()).pipe(context.stdout)"],
    ['a timer that is left behind', `setInterval(() => ${write}, 1)`],
    ['an asynchronous timer', `setInterval(async () => ${write}, 1); await new Promise(() => {})`],
    ['a timer that is waited for', `setInterval(() => ${write}, 1); await sleep(100_000)`],
    ['a chain of immediates', `const again = () => { ${write}; setImmediate(again) }; again()`],
  ])('ends %s quietly', (_, body) => {
    expect(shell(program(body), 'app | head -1')).toEqual(QUIET)
  })
})

describe('a pager, which reads a little of a full pipe and then leaves,', () => {
  const PAGER = '(stalled; head -c 8192 >/dev/null; stalled)'
  // Every write that the system refuses costs an error with its stack, which is what took the time and the memory.
  const countRefusals = `const fs = process.getBuiltinModule?.('node:fs') ?? {}, { writeSync: write } = fs
    let refusals = 0
    fs.writeSync = (...parts) => { try { return write(...parts) } catch (error) { refusals += error.code === 'EPIPE'; throw error } }
    process.on('exit', () => note(refusals < 10));`

  it.each([
    ['short texts', "for (;;) context.stdout.write('y\\n')"],
    ['bytes', "for (;;) context.stdout.write(Buffer.from('y\\n'))"],
    ['long texts', "for (let n = 0; ; n++) context.stdout.write(String(n).padEnd(100_000, 'é'))"],
    ['texts with callbacks', "for (;;) context.stdout.write('y\\n', () => {})"],
    ['logs that watch signal', "while (!context.signal.aborted) console.log('y')"],
    ['both streams', "for (;;) { context.stderr.write('e'.repeat(70_000)); context.stdout.write('y\\n') }"],
  ])('ends an endless loop of %s', (_, body) => {
    expect(shell(program(countRefusals + body), `app 2>&1 | ${PAGER} && cat notes`)).toEqual({
      ...QUIET,
      stdout: 'true\n',
    })
  })

  it('ends a loop whose pipe another process had filled', () => {
    const source = program("note('started'); for (;;) context.stdout.write('y\\n')")
    const fill = 'dd if=/dev/zero of=/dev/stdout oflag=nonblock bs=4096 2>/dev/null'
    expect(shell(source, `(${fill}; app) | (noted; ${PAGER})`)).toEqual({ ...QUIET, stdout: '' })
  })

  it('does not stop a loop on stderr', () => {
    const source = program(`${countRefusals} for (let n = 0; n < 1e6; n++) context.stderr.write('y\\n'); note('done')`)
    expect(shell(source, `app 2>&1 >/dev/null | ${PAGER} && cat notes`)).toEqual({ ...QUIET, stdout: 'done\ntrue\n' })
  })
})

it.each([
  'delete process.stdout._type',
  'process.stdout._handle.setBlocking = undefined',
  'process.stdout.fd = undefined',
  'process.getBuiltinModule = undefined',
])('delivers everything on a Node where %s', (change) => {
  const source = program(`${change}; for (let n = 1; n <= 50_000; n++) context.stdout.write(n + '\\n')`)
  expect(shell(source, 'app | (stalled; cat) | cmp - <(seq 50000)')).toEqual({ ...QUIET, stdout: '' })
})

describe('a closed stdout', () => {
  it.each(['', "context.stdout.write('y\\n'.repeat(200_000)); await sleep(20);"])(
    'ends a loop that had filled the pipe first: %j',
    (first) => {
      const source = program(`${first} for (;;) context.stdout.write('y\\n')`)
      expect(shell(source, 'app | (stalled; head -1)')).toEqual(QUIET)
    },
  )

  it('lets a finite console.log loop finish, and keeps nothing of it', () => {
    const source = program(
      "console.log('y'); for (let n = 0; n < 1e6; n++) console.log(String(n).padEnd(500)); note('done')",
    )
    expect(shell(source, 'app | head -1; cat notes')).toEqual({ ...QUIET, stdout: 'y\ndone\n' })
  })

  it('lets a handler that watches signal write while it cleans up, and the code after the run too', () => {
    const body = `while (!context.signal.aborted) console.log('y')
      context.stdout.write('bye'); await sleep(10); context.stdout.write('bye'); note('clean')`
    const source = program(body, { after: "process.stdout.write('footer'); note(code)" })
    expect(shell(source, 'app | head -1; cat notes')).toEqual({ ...QUIET, stdout: 'y\nclean\n0\n' })
  })

  it('resolves the run before it ends a timer', () => {
    const body = "setInterval(() => context.stdout.write('y\\n'), 1); await sleep(100_000)"
    expect(shell(program(body, { after: 'note(code)' }), 'app | head -1; cat notes').stdout).toBe('y\n0\n')
  })

  it('ends help quietly', () => {
    const { status, stdout, stderr } = shell(program('', LONG_HELP), 'app --help | head -1')
    expect([status, stdout, stderr]).toEqual([0, 'Usage: app [options]\n', ''])
  })

  it("does not hide a handler's own failure", () => {
    const body = "console.log('y'); await until('left'); console.log('y'); await sleep(1); throw new Error('real')"
    expect(shell(program(body), 'app | (head -1; leave)')).toEqual({
      status: 1,
      stdout: 'y\n',
      stderr: 'error: real\n',
    })
  })

  it("does not hide a timer's own failure", () => {
    const body = `try { for (;;) context.stdout.write('y\\n') } catch {}
      setTimeout(() => { throw new Error('real') }); await sleep(100_000)`
    expect(shell(program(body), 'app | head -1')).toMatchObject({ status: 1, stderr: expect.stringContaining('real') })
  })

  it('is also a socket whose other end has gone', async () => {
    const body = "context.stdout.write('y\\n'); for (;;) context.stdout.write('x'.repeat(999))"
    const parent = `import { spawn } from 'node:child_process'
      const child = spawn(process.execPath, ['--input-type=module', '-e', ${JSON.stringify(program(body))}], { stdio: ['ignore', 'pipe', 'inherit'], timeout: 80_000 })
      child.stdout.once('data', () => child.stdout.destroy())
      child.on('exit', (code) => console.log(code))`
    expect(await signalled(parent)).toEqual([0, '0\n'])
  })
})

describe('a closed stderr', () => {
  it.each([
    [
      'waits for room',
      "for (let n = 0; n < 1e5; n++) if (!context.stderr.write('y\\n'.repeat(99))) await once(context.stderr, 'drain')",
    ],
    [
      'waits for each write',
      "for (let n = 0; n < 1e4; n++) await new Promise((go) => process.stderr.write('y\\n'.repeat(99), go))",
    ],
    [
      'logs more than would fit in memory',
      "console.error('y'); for (let n = 0; n < 5e5; n++) console.error(String(n).padEnd(999))",
    ],
  ])('does not stop a handler that %s', (_, body) => {
    const source = program(`${body}; note('done')`)
    expect(shell(source, 'app 2>&1 >/dev/null | head -1 && cat notes')).toEqual({ ...QUIET, stdout: 'y\ndone\n' })
  })

  it('keeps the exit code of a failure', () => {
    const source = program("await until('left'); throw new CliError('no', { exitCode: 7 })")
    expect(shell(source, 'app 2>&1 | leave').status).toBe(7)
  })
})

// `run` and the `CLI` class share one host, so one scenario for each stream shows that the class uses it.
it.each([
  ['stdout', "for (;;) { context.stdout.write('y\\n'); await sleep(1) }", 'app | head -1'],
  [
    'stderr',
    "await until('left'); context.stderr.write('y'); await sleep(5); console.log('y')",
    '{ app 2>&1 >&3 | leave; } 3>&1',
  ],
])('under CLI, a closed %s is no error', (_, body, line) => {
  expect(shell(program(body, { way: 'CLI' }), line)).toEqual(QUIET)
})

describe.skipIf(!existsSync('/dev/full')).each(['run', 'CLI'])('under %s, a full disk', (way) => {
  it.each([
    ['', '--help'],
    ['', '--version'],
    ['', 'completion bash'],
    ["console.log('y')", ''],
    ["for (;;) context.stdout.write('y')", ''],
    ["while (!context.signal.aborted) console.log('y')", ''],
    ["setInterval(() => context.stdout.write('y'), 1)", ''],
    ["await pipeline(Readable.from(['y']), context.stdout)", ''],
  ])('is one line and code 1 for %j %s', (body, line) => {
    const source = program(body, { way, settings: "version: '1', completion: true" })
    expect(shell(source, `app ${line} >/dev/full`)).toEqual({
      status: 1,
      stdout: '',
      stderr: expect.stringMatching(/^error: Cannot write to stdout: ENOSPC[^\n]*\n$/),
    })
  })

  it('on stderr changes no exit code', () => {
    const source = program("console.error('y'); context.stderr.write('y'); await sleep(5); console.log('y')", { way })
    expect(shell(source, 'app 2>/dev/full')).toEqual(QUIET)
    expect(shell(program("throw new CliError('no', { exitCode: 7 })", { way }), 'app 2>/dev/full').status).toBe(7)
  })

  it('on both streams is still code 1', () => {
    expect(shell(program('', { way }), 'app --help >/dev/full 2>&1').status).toBe(1)
  })
})

it('reports a stdout that was opened for reading', () => {
  expect(shell(program(''), 'app --help 1<main.js')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^error: .*EBADF.*\n$/),
  })
})

it('leaves the streams as it found them', () => {
  const after = `const own = ['write', '_write', '_writev'].filter((key) => [process.stdout, process.stderr].some((stream) => Object.hasOwn(stream, key)))
    note([...own, process.listenerCount('uncaughtException')])`
  const source = program("console.log('x'.repeat(9999)); console.error('x'.repeat(9999))", { after })
  expect(shell(source, 'app 2>&1 | cat >/dev/null; cat notes').stdout).toBe('0\n')
})
