import { PassThrough } from 'node:stream'
import {
  ask,
  boolean,
  CLI,
  Command,
  command,
  confirm,
  number,
  optionsOf,
  positional,
  run,
  runCaptured,
  string,
} from '@x/lib/cli'
import { JSTypeChecker, withDefault } from '@x/lib/jstc'
import { describe, expect, it } from 'vitest'

const printing = (question) => async (_, context) => {
  try {
    context.stdout.write(`${JSON.stringify(await question(context))}`)
  } finally {
    context.stdout.write('.')
  }
}
const asking = (question, settings, line = []) =>
  runCaptured(command({ name: 'app', handler: printing(question) }), line, settings)
const drop = (context) => confirm(context, 'Drop 3 tables?', { hint: 'Pass --yes.' })
const NOBODY = "Nobody is here to answer 'Drop 3 tables?'. Pass --yes."

const FRONT_ENDS = {
  builders: (handler) => [command({ name: 'go', handler })],
  optionsOf: (handler) => [command({ name: 'go', options: optionsOf({ 'n?': 'integer' }), handler })],
  fluent: (handler) => [new Command('go').action(handler)],
  middleware: (handler) => [new Command('go').use((_, __, next) => next({ db: 1 })).action(handler)],
  CLI(handler) {
    const cli = new CLI(process)
    cli.command('go').on('command', handler)
    return cli
  },
}

describe.each(Object.entries(FRONT_ENDS))('confirm, under %s,', (_, programOf) => {
  const start = (settings) => runCaptured(programOf(printing(drop)), ['go'], settings)

  it.each([
    [['y'], 'true.', 'y\n'],
    [['NO'], 'false.', 'NO\n'],
    [[''], 'false.', '\n'],
    [['sure', 'yes'], 'true.', 'sure\nAnswer yes or no.\nDrop 3 tables? (y/N) yes\n'],
  ])('takes %j', async (answers, stdout, typed) => {
    expect(await start({ answers, env: { CI: 'true' } })).toEqual({
      exitCode: 0,
      stdout,
      stderr: `Drop 3 tables? (y/N) ${typed}`,
    })
  })

  it('rejects where nobody can be asked, even if stdin says yes', async () => {
    const { stderr, ...rest } = await start({ stdin: 'y\n' })
    expect([rest, stderr.split('\n')[0]]).toEqual([{ exitCode: 2, stdout: '.' }, `error: ${NOBODY}`])
  })

  it('rejects when the answers run out', async () => {
    const { stderr, ...rest } = await start({ answers: [] })
    expect(rest).toEqual({ exitCode: 2, stdout: '.' })
    expect(stderr).toContain("\nerror: No answer was given to 'Drop 3 tables?'. Pass --yes.\n")
  })

  it('rejects at Ctrl-C, and is not asked after it', async () => {
    expect(await start({ answers: ['\x03'] })).toEqual({
      exitCode: 130,
      stdout: '.',
      stderr: 'Drop 3 tables? (y/N) \n',
    })
    expect(await start({ answers: ['y'], signal: AbortSignal.abort() })).toEqual({
      exitCode: 130,
      stdout: '.',
      stderr: '',
    })
  })
})

describe('ask', () => {
  const branch = string().enum('main', 'next').default('main')

  it.each([
    [undefined, ['', ' kim'], ' kim', 'Q: \nAn answer is required.\nQ:  kim\n'],
    [string(), [''], undefined, 'Q: \n'],
    [branch, ['2'], 'next', 'Q:\n  1) main\n  2) next\nChoice (main): 2\n'],
    [branch, [''], 'main', 'Q:\n  1) main\n  2) next\nChoice (main): \n'],
    [number().int(), ['x', '3'], 3, "Q: x\nInvalid value 'x' for this question: expected integer.\nQ: 3\n"],
    [positional().array(), ['a, b'], ['a', 'b'], 'Q: a, b\n'],
    [string().parse(async (text) => text.length), ['abc'], 3, 'Q: abc\n'],
    [string().secret(), ['hunter22'], 'hunter22', 'Q: \n'],
    [string().env('NAME').requires('other'), ['typed'], 'typed', 'Q: typed\n'],
    [string().defaultFrom(async ({ env }) => env.NAME), [''], 'set', 'Q (Enter takes the default): \n'],
    [boolean().defaultFrom(() => true), [''], true, 'Q (y/n, Enter takes the default): \n'],
    [
      boolean()
        .defaultFrom(() => true)
        .defaultDescription('on main'),
      [''],
      true,
      'Q (y/n, default: on main): \n',
    ],
    [optionsOf({ db: { port: withDefault('integer', 80), url: 'url' } })['db.port'], ['81'], 81, 'Q (80): 81\n'],
  ])('converts and checks by its builder (%#)', async (builder, answers, value, stderr) => {
    const result = await asking((context) => ask(context, 'Q', builder), { answers, env: { NAME: 'set' } })
    expect(result).toEqual({ exitCode: 0, stdout: `${JSON.stringify(value)}.`, stderr })
  })

  it.each([
    [branch, '"main".'],
    [string().required().default('a'), '"a".'],
    [number().defaultFrom(() => 4), '4.'],
    [optionsOf({ port: withDefault('integer', () => 80) }).port, '80.'],
    [undefined, '.'],
    [boolean(), '.'],
    [positional().array(), '.'],
    [string().defaultFrom(() => undefined), '.'],
    [optionsOf({ 'port?': 'integer' }).port, '.'],
  ])('gives only a declared default where nobody can be asked (%#)', async (builder, stdout) => {
    expect(await asking((context) => ask(context, 'Q', builder))).toMatchObject({
      exitCode: stdout === '.' ? 2 : 0,
      stdout,
    })
  })

  it("knows the names of its command's checker", async () => {
    const checker = new JSTypeChecker().addCustomHandler('sku', (value) => value === 'A1')
    const app = new Command('app')
      .setChecker(checker)
      .action(printing((context) => ask(context, 'Q', string().type('sku'))))
    expect((await runCaptured(app, [], { answers: ['B', 'A1'] })).stdout).toBe('"A1".')
  })

  it('shares the answers with prompts, and takes turns', async () => {
    const handler = async ({ user }, context) =>
      context.stdout.write([user, ...(await Promise.all([ask(context, 'B'), ask(context, 'C')]))].join())
    const app = command({ name: 'app', options: { user: string().prompt('A') }, handler })
    expect(await runCaptured(app, [], { answers: ['1', '', '2', '3'] })).toEqual({
      exitCode: 0,
      stdout: '1,2,3',
      stderr: 'A: 1\nB: \nAn answer is required.\nB: 2\nC: 3\n',
    })
  })

  it("keeps a secret's answer out of a later error", async () => {
    const login = async (context) => {
      throw new Error(`Refused ${await ask(context, 'Key', string().secret())}.`)
    }
    expect((await asking(login, { answers: ['hunter22'] })).stderr).toBe('Key: \nerror: Refused ***.\n')
  })

  it("keeps the run's secrets out of the problem with an answer, as a prompt does", async () => {
    const refusing = string().parse(() => {
      throw new Error('it is not hunter22')
    })
    for (const user of [refusing, refusing.prompt('Q')]) {
      const options = { token: string().secret().env('TOKEN'), user }
      const app = command({ name: 'app', options, handler: (_, context) => ask(context, 'Q', refusing) })
      const { stderr } = await runCaptured(app, [], { answers: ['kim'], env: { TOKEN: 'hunter22' } })
      expect(stderr).toContain('it is not ***.')
    }
  })

  it('lets no name in a question steer the terminal', async () => {
    const question = (context) => confirm(context, 'Drop \x1b[2Ja?')
    for (const answers of [['n'], undefined])
      expect((await asking(question, { answers })).stderr).toContain('Drop \\u001b[2Ja?')
  })

  it.each([
    [(context) => ask('Q', context), /^ask: context/],
    [(context) => ask(context, ''), /^ask: question/],
    [(context) => ask(context, 'Q', { hint: 'x' }), /^ask: builder.*expected string\(\)/],
    [(context) => confirm(context, 'Q', { hnit: 'x' }), /^confirm: options has no key 'hnit'. Did you mean 'hint'\?/],
  ])('refuses misuse (%#)', async (misuse, message) => {
    await expect(misuse({ env: {} })).rejects.toThrow(message)
  })
})

it('asks nobody under --json, or with a context that was built by hand', async () => {
  const app = command({ name: 'app', output: 'boolean', handler: (_, context) => drop(context) })
  const { exitCode, stdout, stderr } = await runCaptured(app, ['--json'], { json: true, answers: ['y'] })
  expect([exitCode, JSON.parse(stdout).error.message, stderr]).toEqual([2, NOBODY, ''])
  await expect(drop({ env: {} })).rejects.toMatchObject({ name: 'UsageError', message: NOBODY })
})

it('breaks a long question between words', async () => {
  const stream = () => Object.assign(new PassThrough(), { isTTY: true, columns: 20 })
  const process = { argv: [], env: { TERM: 'dumb' }, stdin: stream(), stdout: stream(), stderr: stream() }
  process.stdin.write('y\r')
  await run(command({ name: 'app', handler: (_, context) => confirm(context, 'Drop every table of production?') }), {
    process,
  })
  expect(`${process.stderr.read()}`).toMatch(/^Drop every table of\nproduction\? \(y\/N\) /)
})

describe('the setting ask', () => {
  const atTerminal = (env = {}) => {
    const stream = () => Object.assign(new PassThrough(), { isTTY: true })
    return { argv: ['node', 'app'], env, stdin: stream(), stdout: stream(), stderr: stream() }
  }
  const app = command({ name: 'app', handler: printing(drop) })

  it('gets the question, where one would be shown', async () => {
    const asked = []
    const settings = { ask: (question) => asked.push(question) > 0 }
    const process = atTerminal()
    expect([await run(app, { ...settings, process }), `${process.stdout.read()}`]).toEqual([0, 'true.'])
    expect(await run(app, { ...settings, process: atTerminal({ CI: '1' }) })).toBe(2)
    expect((await runCaptured(app, [], { ...settings, answers: ['n'] })).stdout).toBe('false.')
    expect(asked).toEqual([{ kind: 'confirm', key: 'answer', message: 'Drop 3 tables?', defaultValue: false }])
  })

  it('ends the run as Ctrl-C does by giving nothing', async () => {
    expect(await run(app, { ask: () => undefined, process: atTerminal() })).toBe(130)
  })
})

describe("runCaptured's signal", () => {
  it('is the first Ctrl-C, and adds no listener to the process', async () => {
    const controller = new AbortController()
    const listeners = () => ['SIGINT', 'SIGTERM', 'SIGHUP'].map((name) => process.listenerCount(name))
    const before = listeners()
    const wait = ({ signal }) =>
      new Promise((resolve) => {
        signal.addEventListener('abort', () => resolve([signal.reason.signal, listeners()]))
        controller.abort()
      })
    expect(await asking(wait, { signal: controller.signal })).toEqual({
      exitCode: 130,
      stdout: `${JSON.stringify(['SIGINT', before])}.`,
      stderr: '',
    })
  })

  it("is checked, as answers are, and a CLI takes none of run's settings", async () => {
    await expect(asking(drop, { signal: new AbortController() })).rejects.toThrow(/^runCaptured: settings.signal/)
    await expect(asking(drop, { answers: 'y' })).rejects.toThrow(/^runCaptured: settings.answers/)
    await expect(runCaptured(new CLI(process), [], { json: true })).rejects.toThrow("settings has no key 'json'")
  })
})
