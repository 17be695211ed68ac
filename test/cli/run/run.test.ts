import { EventEmitter } from 'node:events'
import {
  boolean,
  CliError,
  Command,
  command,
  DefinitionError,
  positional,
  run,
  runCaptured,
  string,
  UsageError,
} from '@x/lib/cli'
import { describe, expect, it, vi } from 'vitest'
import { build, fakeProcess, words } from '../../support/commands.js'

const echo = (input, { stdout }) => stdout.write(JSON.stringify(input, (_, value) => value ?? null))
const failing = (error) => [command({ name: 'go', handler: () => Promise.reject(error) })]
const push = () =>
  command({ name: 'push', desc: 'Push it', options: { to: string(), force: boolean() }, handler: echo })

describe('outcomes', () => {
  it.each(['', '--help', '-h', 'help'])('%j prints the help of the program', async (line) => {
    const result = await runCaptured([push()], words(line), { name: 'tool', description: 'A tool.' })
    expect(result).toEqual({
      exitCode: 0,
      stderr: '',
      stdout: expect.stringMatching(/^Usage: tool \[options\] \[command\]\n\nA tool\./),
    })
  })

  it('a group with no handler prints its help, even if it requires an option', async () => {
    const app = build([['--key <k>', { required: true }], { db: [{ seed: [] }] }])
    expect(await runCaptured(app, ['db'])).toMatchObject({
      exitCode: 0,
      stdout: expect.stringContaining('Usage: app db'),
    })
  })

  it('a root with no handler still checks its command line', async () => {
    expect((await runCaptured(build(['<file>']), [])).exitCode).toBe(2)
  })

  it('a usage error lists each problem, the usage and the way to help', async () => {
    expect(await runCaptured([push()], words('push --froce --to'), { name: 'tool' })).toEqual({
      exitCode: 2,
      stdout: '',
      stderr:
        "error: Unknown option '--froce'. Did you mean '--force'?\nerror: Option --to needs a value.\n\nUsage: tool push [options]\nRun 'tool push --help' for more.\n",
    })
    expect((await runCaptured([push()], ['nope'], { usageExitCode: 64 })).exitCode).toBe(64)
  })

  const cyclic = new Error('loop')
  cyclic.cause = cyclic

  it.each([
    [new CliError('No luck.'), 1, 'error: No luck.\n'],
    [
      new CliError('No luck.', { exitCode: 3, hint: 'Try again.', cause: 'x' }),
      3,
      'error: No luck.\nhint: Try again.\n',
    ],
    [new Error('outer', { cause: new Error('inner') }), 1, 'error: outer\n  caused by: inner\n'],
    [new AggregateError([new Error('a')]), 1, 'error: AggregateError\n  caused by: a\n'],
    [new Error('no file \x1b]0;x\x07'), 1, 'error: no file \\u001b]0;x\\u0007\n'],
    [Object.assign(new Error('socket'), { code: 'EPIPE' }), 1, 'error: socket\n'],
    [cyclic, 1, 'error: loop\n'],
    ['text', 1, 'error: text\n'],
    [{ status: 7 }, 1, 'error: {"status":7}\n'],
    [undefined, 1, 'error: undefined\n'],
    [new UsageError('Not both.'), 2, expect.stringMatching(/^error: Not both\.\n\nUsage:/)],
  ])('a handler that throws %s', async (error, exitCode, stderr) => {
    expect(await runCaptured(failing(error), ['go'], { env: {} })).toEqual({ exitCode, stdout: '', stderr })
  })

  it('shows the stack when DEBUG is set', async () => {
    expect((await runCaptured(failing(new Error('x')), ['go'], { env: { DEBUG: '1' } })).stderr).toMatch(/\n {4}at /)
  })
})

describe('settings', () => {
  it.each([
    [{ version: '1.2' }, '-v', '1.2\n'],
    [{ version: async () => '2.0' }, 'push --version', '2.0\n'],
    [{ version: () => {} }, '-v', ''],
    [{ help: 'Read the wiki.' }, '', 'Read the wiki.\n'],
    [{ help: async () => 'Later.' }, '-h', 'Later.\n'],
  ])('%o answers %j before any theme', async (settings, line, stdout) => {
    const theme = vi.fn()
    expect(await runCaptured([push()], words(line), { ...settings, theme })).toEqual({
      exitCode: 0,
      stdout,
      stderr: '',
    })
    expect(theme).not.toHaveBeenCalled()
  })

  it("a command's own help comes before the theme", async () => {
    const commands = [command({ name: 'go', help: () => 'Just go.', handler() {} })]
    expect((await runCaptured(commands, words('help go'), { theme: () => true })).stdout).toBe('Just go.\n')
  })

  it.each([
    ['', 0, { type: 'globalHelp', commands: [{ name: 'go' }] }],
    ['go -h', 0, { type: 'commandHelp', command: { name: 'go' } }],
    ['-v', 0, { type: 'version', version: '3' }],
    ['go x', 2, { type: 'usageError', command: { name: 'go' }, issues: [{ code: 'unexpected_argument' }] }],
    ['go', 1, { type: 'unknownError', error: 'boom' }],
  ])('a theme may take over %j', async (line, exitCode, event) => {
    const app = new Command('app').setVersion('3').addCommand(failing('boom')[0])
    const theme = vi.fn(async () => true)
    expect(await runCaptured(app, words(line), { theme })).toEqual({ exitCode, stdout: '', stderr: '' })
    expect(theme.mock.calls).toMatchObject([[{ name: 'app', ...event }]])
    expect(await runCaptured(app, words(line), { theme: () => false })).toEqual(await runCaptured(app, words(line)))
  })

  it('a theme that throws hides no failure', async () => {
    const { exitCode, stderr } = await runCaptured(failing('first'), ['go'], {
      env: {},
      theme: () => Promise.reject('second'),
    })
    expect([exitCode, stderr]).toEqual([1, 'error: first\nerror: second\n'])
  })

  it('hooks surround the transform and handler, and get the globals', async () => {
    const log = []
    const go = command({
      name: 'go',
      options: { flag: positional() },
      transform: async (options) => log.push('transform') && options,
      handler: async (options, { globals }) =>
        log.push([options, globals]) && options.flag === 'fail' && Promise.reject('x'),
    })
    const settings = {
      globals: { flag: boolean('trace'), unset: string() },
      hook: async (event, { name }, globals) => log.push([event, name, globals.flag]),
    }
    await runCaptured([go], words('--trace go x'), settings)
    expect(log.splice(0)).toStrictEqual([
      ['before', 'go', true],
      'transform',
      [{ flag: 'x' }, { flag: true, unset: undefined }],
      ['after', 'go', true],
    ])
    await runCaptured([go], words('go fail'), settings)
    expect(log.flat()).not.toContain('after')
  })

  it('keeps or omits the keys of absent options', async () => {
    expect((await runCaptured([push()], words('push --to x'))).stdout).toBe('{"to":"x","force":null}')
    expect((await runCaptured([push()], words('push --to x'), { omitKeysOfUndefinedOptions: true })).stdout).toBe(
      '{"to":"x"}',
    )
  })

  it.each([
    [[push()], { globals: { to: string() } }, 'already used'],
    [[push()], { globals: { where: string().alias('to') } }, 'already used'],
    [[push()], { globals: { file: positional() } }, 'cannot be global'],
    [[push(), push()], {}, 'already used'],
    [[{}], {}, 'run: commands[0]: expected a Command'],
    ['push', {}, 'run: commands: expected object'],
    [[], { verison: '1' }, "Did you mean 'version'?"],
    [[], { config: { file: 'a' } }, "Did you mean 'files'?"],
    [[], { process: {} }, 'run: process.argv'],
  ])('rejects bad definition %#', async (commands, settings, message) => {
    await expect(run(commands, settings)).rejects.toThrow(DefinitionError)
    await expect(run(commands, settings)).rejects.toThrow(message)
  })
})

it('mixes fluent and declarative commands, and changes none by running', async () => {
  const fluent = new Command('fluent')
    .addArgument('<n>', '', { type: 'integer' })
    .action(({ arguments: found, options }, context) => echo([found, options], context))
  const app = new Command('app').addOption('-q').addCommand(command({ name: 'group', subcommands: [fluent, push()] }))
  const before = app.toJSON()
  const settings = { name: 'other', version: '1', completion: true, globals: { trace: boolean() } }
  expect((await runCaptured(app, words('group fluent 1 -q'), settings)).stdout).toBe('[[1],{"q":true}]')
  expect((await runCaptured(app, words('-q group push'), settings)).stdout).toBe('{"q":true,"to":null,"force":null}')
  expect(app.toJSON()).toEqual(before)
})

it('runs a subcommand on its own, with what it inherits', async () => {
  const [sub] = build([['--level <n>', { defaultValue: 'low' }], { sub: [] }]).commands
  sub.action(({ options }, context) => echo(options, context))
  expect((await runCaptured(sub, [])).stdout).toBe('{"level":"low"}')
  expect((await runCaptured(sub, ['sub'])).stderr).toContain('Usage: app sub [options]')
})

describe('a stand-in process', () => {
  it('needs only argv, and takes the exit code', async () => {
    const stand = { argv: ['', '', 'go'] }
    expect(await run(failing('x'), { process: stand, theme: () => true })).toBe(1)
    expect([stand.exitCode, process.exitCode]).toEqual([1, undefined])
  })

  it('gives its script as the name, unless argSource replaces argv', async () => {
    const stand = fakeProcess('')
    await run([push()], { process: stand })
    await run([push()], { process: stand, argSource: ['', '', 'push', '--to=x'] })
    expect(stand.stdout.text).toMatch(/^Usage: tool [\s\S]*"to":"x"/)
    expect(stand.exitCode).toBeUndefined()
  })

  it.each([
    [true, {}, true],
    [true, { NO_COLOR: 'true' }, false],
    [true, { NO_COLOR: '' }, true],
    [true, { FORCE_COLOR: '0' }, false],
    [true, { TERM: 'dumb' }, false],
    [true, { NODE_DISABLE_COLORS: '1' }, false],
    [true, { FORCE_COLOR: 'no' }, false],
    [true, { FORCE_COLOR: '4' }, false],
    [true, { NODE_DISABLE_COLORS: '1', FORCE_COLOR: '2' }, true],
    [false, { FORCE_COLOR: '' }, true],
    [false, { FORCE_COLOR: 'true' }, true],
    [false, {}, false],
    [false, { FORCE_COLOR: '1' }, true],
  ])('with isTTY %s and %j has colour: %s', async (isTTY, env, coloured) => {
    const stand = fakeProcess('-h', { env })
    Object.assign(stand.stdout, { isTTY, columns: 50 })
    await run(new Command('app').setDescription('word '.repeat(30)), { process: stand })
    expect(stand.stdout.text.includes('\x1b[')).toBe(coloured)
    expect(stand.stdout.text.split('\n')[2]).toHaveLength(isTTY ? 49 : 79)
  })

  it('gets signal listeners only while a handler that has read signal runs', async () => {
    const stand = Object.assign(new EventEmitter(), fakeProcess(''))
    const seen = []
    const app = new Command('app').action((_, context) => {
      seen.push(stand.listenerCount('SIGTERM'), context.signal.aborted, stand.listenerCount('SIGTERM'))
      stand.emit('SIGTERM')
      seen.push(stand.eventNames())
      context.signal.throwIfAborted()
    })
    expect(await run(app, { process: stand })).toBe(143)
    expect([seen, stand.stderr.text]).toEqual([[0, false, 1, []], ''])
    expect(
      await run(
        new Command('app').action((_, { signal }) => signal),
        { process: stand },
      ),
    ).toBe(0)
    expect(stand.eventNames()).toEqual([])
  })
})
