import { PassThrough, Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import {
  boolean,
  CLI,
  CliError,
  Command,
  command,
  DefinitionError,
  number,
  optionsOf,
  positional,
  renderConfigSchema,
  run,
  runCaptured,
  string,
} from '@x/lib/cli'
import { annotate, arrayOf, JSTypeChecker, parserOf, transform, withDefault } from '@x/lib/jstc'
import { describe, expect, it, vi } from 'vitest'
import { z } from 'zod'
import { fakeProcess, received, words } from '../../../support/commands.js'

const SETTINGS = { name: 'app', version: '1.2.3', json: true, env: {} }

/** Runs a line, and gives the one document on stdout with the rest. */
async function asked(commands, line, settings) {
  const { stdout, ...rest } = await runCaptured(commands, words(line), { ...SETTINGS, ...settings })
  expect(stdout).toMatch(/^.+\n$/)
  return { document: JSON.parse(stdout), ...rest }
}

const doing = (handler, more) => command({ name: 'go', output: 'unknown', handler, ...more })
const throwing = (error, more) => doing(() => Promise.reject(error), more)

describe('a result', () => {
  it.each([
    [undefined, null],
    [new Date(0), '1970-01-01T00:00:00.000Z'],
    [[2n ** 70n], ['1180591620717411303424']],
    [new Set([new Set([1])]), [[1]]],
    [new Map([['a', new Map([['b', 1]])]]), { a: { b: 1 } }],
    [new Map([['__proto__', 1]]), JSON.parse('{"__proto__":1}')],
    [{ a: undefined, url: new URL('https://example.com') }, { url: 'https://example.com/' }],
    ['\x1b\x9b\u2028', '\x1b\x9b\u2028'],
  ])('%o is written', async (result, document) => {
    const format = vi.fn()
    expect(await asked([doing(() => result, { format })], 'go --json')).toEqual({ document, exitCode: 0, stderr: '' })
    expect(format).not.toHaveBeenCalled()
  })

  const circular = {}
  circular.self = circular
  it.each([
    [Number.NaN, 'it is NaN'],
    [Infinity, 'it is Infinity'],
    [undefined, 'it is undefined'],
    [() => {}, 'it is a function'],
    [Symbol(), 'it is a symbol'],
    [new Date(Number.NaN), 'it is an invalid Date'],
    [new Map([[1, 2]]), 'it is a Map with a key that is not text'],
    [/x/, 'it is an instance of RegExp'],
    [Promise.resolve(), 'it is an instance of Promise'],
    [new Uint8Array(1), 'it is an instance of Uint8Array'],
    [circular, 'it holds itself'],
  ])("that holds %o is the program's fault", async (part, message) => {
    const { document, exitCode, stderr } = await asked([doing(() => ({ list: [part] }))], 'go --json')
    expect(document.error).toMatchObject({ code: 'failure', issues: [{ message }] })
    expect(stderr).toContain('result.list[0]')
    expect(exitCode).toBe(1)
  })

  it('is null if middleware skips the handler', async () => {
    expect((await asked([doing(() => 1, { use: () => 2 })], 'go --json')).document).toBe(null)
  })

  it('is all that reaches stdout, which is given back afterwards', async () => {
    const process = fakeProcess('lazy --json', { stdout: new PassThrough(), stderr: new PassThrough() })
    let noise = 0
    process.stderr.on('data', ({ length }) => (noise += length))
    const noisy = doing(async (_, { stdout }) => {
      await pipeline(Readable.from(Array(100).fill('x'.repeat(10_000))), stdout)
      return 1
    })
    const load = () => process.stdout.write('!') && noisy
    await run([command({ name: 'lazy', load })], { json: true, process })
    process.stdout.write('after')
    expect(`${process.stdout.read()}`).toBe('1\nafter')
    expect(noise).toBe(1_000_001)
  })
})

describe('a failure', () => {
  it('keeps its exit code, message and hint', async () => {
    expect(await asked([throwing(new CliError('No.', { exitCode: 7, hint: 'Retry.' }))], 'go --json')).toEqual({
      document: { error: { code: 'failure', message: 'No.', hint: 'Retry.' } },
      exitCode: 7,
      stderr: '',
    })
    expect((await asked([throwing('text')], 'go --json')).document.error.message).toBe('text')
  })

  it('leaves causes and stacks to stderr', async () => {
    const commands = [throwing(new Error('Outer', { cause: new Error('inner') }))]
    const { document, stderr } = await asked(commands, 'go --json', { env: { DEBUG: '1' } })
    expect(document).toEqual({ error: { code: 'failure', message: 'Outer' } })
    expect(stderr).toMatch(/caused by: Error: inner\n +at /)
  })

  it.each([
    '--json nope',
    'nope --json',
    'nope -x more --json',
    'go --json --what',
    'go --json=maybe',
    'nope --json=true',
    'completion bash --json',
  ])('of usage is one for %s', async (line) => {
    const { document, exitCode, stderr } = await asked([doing(() => 1)], line, { usageExitCode: 64, completion: true })
    expect(document.error).toMatchObject({ code: 'usage', issues: [{ message: document.error.message }] })
    expect([exitCode, stderr]).toEqual([64, ''])
  })

  it('is one for a lazy command that does not load', async () => {
    const { document } = await asked([command({ name: 'go', load: () => Promise.reject(new Error()) })], 'go --json')
    expect(document.error).toEqual({ code: 'failure', message: "Could not load the command 'go'." })
  })

  it('comes before anything runs for a command without output', async () => {
    const spy = vi.fn()
    const plain = new Command('go').addOption('--a <a>', '', { parse: spy }).action(spy)
    const { document, exitCode } = await asked([plain], 'go --a 1 --json', { hook: spy, use: spy })
    expect(document.error).toMatchObject({
      code: 'usage',
      message: "'app go' has no result to give as JSON; leave out --json.",
    })
    expect([exitCode, spy.mock.calls]).toEqual([2, []])
  })

  it.each([
    ['throws the reason', (signal) => signal.throwIfAborted()],
    ['returns all the same', () => 'partial'],
  ])('is an interruption if the handler %s', async (_, react) => {
    const listeners = {}
    const process = { argv: [], on: (name, listener) => (listeners[name] = listener) }
    const handler = (_, { signal }) => {
      listeners.SIGINT()
      return react(signal)
    }
    expect(await asked([doing(handler)], 'go --json', { process })).toMatchObject({
      document: { error: { code: 'interrupted' } },
      exitCode: 130,
    })
  })

  it.each([
    ['the line', 'go --token hunter2 --json', {}],
    ['a variable', 'go --json', { TOKEN: 'hunter2' }],
    ['a variable that the line overrides', 'go --token other --json', { TOKEN: 'hunter2' }],
    ["another command's variable", 'go --json', { KEY: 'hunter2' }],
  ])('has no secret from %s', async (_, line, env) => {
    const error = new CliError('Bad hunter2.', { hint: 'Not hunter2.', cause: 'hunter2' })
    const commands = [
      throwing(error, { options: { token: string().secret().env('TOKEN') } }),
      doing(() => {}, { name: 'other', options: { key: string().secret().env('KEY') } }),
    ]
    const outcome = await asked(commands, line, { env: { ...env, DEBUG: '1' } })
    expect(outcome.document.error).toEqual({ code: 'failure', message: 'Bad ***.', hint: 'Not ***.' })
    expect(outcome.stderr).toContain('caused by: ***')
  })
})

describe('the flag', () => {
  it('is no value: it has no variable or config key, and reaches no handler', async () => {
    const settings = { json: true, envPrefix: 'APP' }
    expect(await received(new Command('app'), '', { ...settings, env: { APP_JSON: '1' } })).toEqual({})
    expect(await received(new Command('app'), '', { ...settings, config: { json: true } })).toContain(
      "Unknown key 'json'",
    )
    expect((await renderConfigSchema(new Command('app'), settings)).properties).toEqual({})
    expect((await asked([doing((options, { globals }) => [options, globals])], 'go --json')).document).toEqual([{}, {}])
    const { stdout } = await runCaptured([doing(() => 1)], ['--help'], { ...SETTINGS, ...settings })
    expect(stdout).toMatch(/--json +print the result as JSON\n/)
  })

  it.each([
    ['go -- --json', '--json\n'],
    ['go ls --json', 'ls\n--json\n'],
    ['go --json --no-json a', 'a\n'],
  ])('is not on in %s', async (line, stdout) => {
    const go = new Command('go')
      .addArgument('[words...]', '', { passThrough: true })
      .setOutput('string[]')
      .action(({ arguments: [all] }) => all)
    expect(await runCaptured([go], words(line), SETTINGS)).toEqual({ exitCode: 0, stdout, stderr: '' })
  })

  it("cannot stand beside one of the program's own", async () => {
    const own = doing(() => 1, { options: { json: boolean() } })
    const attempts = [
      run([own], { json: true }),
      run(new Command('app').addOption('--no-json'), { json: true }),
      run([doing(() => 1)], { json: true, globals: { json: boolean() } }),
    ]
    for (const attempt of attempts) await expect(attempt).rejects.toThrow(DefinitionError)
    const { document } = await asked([command({ name: 'go', load: () => own })], 'go --json')
    expect(document.error.code).toBe('failure')
  })

  it('asks nothing, and calls neither theme nor a custom help', async () => {
    const spy = vi.fn()
    const terminal = () => Object.assign(new PassThrough(), { isTTY: true })
    const commands = [doing(() => 1, { help: spy, options: { who: string().required().prompt() } })]
    for (const line of ['go --json', 'go --help --json', '--json']) {
      const process = fakeProcess(line, { stdin: terminal(), stderr: terminal() })
      await run(commands, { json: true, process, theme: spy, help: spy })
      expect([typeof JSON.parse(process.stdout.text), process.stderr.read()]).toEqual(['object', null])
    }
    expect(spy).not.toHaveBeenCalled()
  })

  it('works under CLI, also for a command that declares nothing', async () => {
    const documentOf = async (line) => {
      const process = fakeProcess(line)
      const cli = new CLI(process, { json: true })
      cli.command('loose').on('command', () => {})
      cli
        .command('sum')
        .setOutput('number')
        .action(() => 3)
        .on('command', (_, { stdout }) => stdout.write('noise'))
      await cli.run()
      return JSON.parse(process.stdout.text)
    }
    expect(await documentOf('sum 1 2 --json')).toBe(3)
    expect(await documentOf('--json sum')).toBe(3)
    expect((await documentOf('loose a --json')).error.code).toBe('usage')
  })
})

describe('help and the version', () => {
  it("are data, without what is hidden, or a secret's default and choices", async () => {
    const options = {
      file: positional().required().desc('The log'),
      limit: number().int().default(5).alias('n'),
      ...optionsOf({ only: { 'since?': annotate('Date', { description: 'Skip earlier ones' }) } }),
      token: string().secret().enum('hunter2', 'hunter3').default('hunter2'),
      trace: boolean().hidden(),
    }
    const commands = [
      doing(() => 1, { desc: 'Go', options, output: 'bigint' }),
      doing(() => 1, { name: 'x', hidden: true }),
    ]
    const since = { type: 'string', format: 'date-time', description: 'Skip earlier ones' }
    expect((await asked(commands, 'go --help --json')).document).toEqual({
      name: 'go',
      description: 'Go',
      usage: 'app go [options] <file>',
      arguments: [
        {
          key: 'file',
          usage: '<file>',
          description: 'The log',
          required: true,
          schema: { type: 'string', description: 'The log' },
        },
      ],
      options: [
        {
          key: 'limit',
          usage: '-n, --limit <number>',
          description: '',
          required: false,
          schema: expect.objectContaining({ type: 'integer', default: 5 }),
        },
        {
          key: 'only.since',
          usage: '--only.since <Date>',
          description: since.description,
          required: false,
          schema: since,
        },
        {
          key: 'token',
          usage: '--token <string>',
          description: '',
          required: false,
          schema: { anyOf: [{ type: 'string' }, { type: 'number' }] },
        },
      ],
      commands: [],
      output: { type: 'string', pattern: '^-?\\d+$' },
    })
    for (const line of ['--json', '--json help', '-h --json']) {
      expect((await asked(commands, line)).document.commands).toEqual([{ name: 'go', description: 'Go' }])
    }
    expect((await asked(commands, '--json --version')).document).toEqual({ version: '1.2.3' })
  })

  it('give the version that a function returns', async () => {
    const { document } = await asked([doing(() => 1)], '--version --json', { version: async () => '2.0.0' })
    expect(document).toEqual({ version: '2.0.0' })
  })

  const date = { type: 'string', format: 'date-time' }
  const object = (properties, required = Object.keys(properties)) => ({
    type: 'object',
    properties,
    ...(required.length > 0 && { required }),
  })
  it.each([
    ['Set<Date>', { type: 'array', items: date }],
    ['Map<string, bigint(1..9)>', { type: 'object', additionalProperties: { type: 'string', pattern: '^-?\\d+$' } }],
    ['undefined', { type: 'null' }],
    ['string|undefined', { anyOf: [{ type: 'string' }, { type: 'null' }] }],
    [{ a: URL, b: 'string|undefined' }, object({ a: {}, b: { type: 'string' } }, [])],
    [{ a: transform('string', Number), b: withDefault('Date', () => new Date()) }, object({ a: {}, b: date }, ['b'])],
    [arrayOf(parserOf({ at: 'Date' })), { type: 'array', items: object({ at: date }) }],
    [new JSTypeChecker().addCustomHandler('odd', () => true).type('odd[]'), { type: 'array', items: {} }],
    [z.string().optional(), { anyOf: [{ type: 'string' }, { type: 'null' }] }],
    [z.array(z.date()), { type: 'array', items: {} }],
    [{ '~standard': { version: 1, vendor: 'plain', validate: (value) => ({ value }) } }, {}],
  ])('describe the output %s as its JSON', async (output, schema) => {
    expect((await asked([doing(() => 1, { output })], 'go --help --json')).document.output).toEqual(schema)
  })
})
