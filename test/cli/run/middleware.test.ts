import { EventEmitter } from 'node:events'
import { CLI, CliError, Command, command, DefinitionError, run, runCaptured, string, test } from '@x/lib/cli'
import { describe, expect, it, vi } from 'vitest'
import { fakeProcess, words } from '../../support/commands.js'

const logging = (log, name) => async (_, __, next) => {
  log.push(name)
  try {
    return await next()
  } finally {
    log.push(`/${name}`)
  }
}

const outcomeOf = (middleware, handler = () => {}) =>
  runCaptured(new Command('app').use(middleware).action(handler), [], { env: {} })

it('wraps the transform and handler, the outermost first, inside the hook', async () => {
  const log = []
  const leaf = command({
    name: 'leaf',
    use: [logging(log, 'c'), logging(log, 'd')],
    transform: () => log.push('transform'),
    handler: async () => log.push('handler'),
  })
  const app = new Command('app').addCommand(command({ name: 'leaf', load: async () => leaf })).use(logging(log, 'b'))
  app.addSubcommand('other').use(logging(log, 'other'))
  await runCaptured(app, ['leaf'], { use: logging(log, 'a'), hook: (event) => log.push(event) })
  expect(log.join(' ')).toBe('before a b c d transform handler /d /c /b /a after')
})

it("wraps a CLI's listeners and action, which get what it adds", async () => {
  const log = []
  const cli = new CLI(fakeProcess('go'), { use: [logging(log, 'a'), (_, __, next) => next({ db: 'db' })] })
  cli.on('command', (_, { db }) => log.push(`listener:${db}`))
  cli
    .command('go')
    .use(logging(log, 'b'))
    .action((_, { db }) => log.push(`action:${db}`))
  const running = cli.run()
  expect(log.join(' ')).toBe('a b listener:db action:db')
  expect([await running, log.slice(4)]).toEqual([0, ['/b', '/a']])
})

it('of a parent wraps a subcommand that is run on its own, once', async () => {
  const log = []
  await runCaptured(
    new Command('app')
      .use(logging(log, 'a'))
      .addSubcommand('sub')
      .action(() => {}),
    [],
  )
  expect(log).toEqual(['a', '/a'])
})

it.each(['', '--help', '--version', 'go --nope', 'completion bash', '__complete bash'])(
  'does not run for %j',
  async (line) => {
    const use = vi.fn()
    await runCaptured([command({ name: 'go', use, handler() {} })], words(line), {
      use,
      version: '1',
      completion: true,
    })
    expect(use).not.toHaveBeenCalled()
  },
)

it('does not run under test', async () => {
  const use = vi.fn()
  expect((await test(command({ name: 'go', use, handler() {} }), '')).type).toBe('handler')
  expect(use).not.toHaveBeenCalled()
})

it('gets the parsed line, also of a declarative command', async () => {
  const use = vi.fn()
  const go = command({ name: 'go', options: { url: string() }, handler() {} })
  await runCaptured([go], words('go --url x'), { use })
  const [[input]] = use.mock.calls
  expect([input, input.sourceOf('url')]).toEqual([{ command: go, arguments: [], options: { url: 'x' } }, 'argv'])
})

describe('next', () => {
  it('adds to the context below it only, and reads no signal', async () => {
    const stand = Object.assign(new EventEmitter(), fakeProcess(''))
    const seen = []
    const app = new Command('app')
      .use(async (_, context, next) => {
        await next({ a: 1, b: 1 })
        seen.push(context.a)
      })
      .use((_, { a }, next) => next({ b: a + 1 }))
      .action((_, context) => seen.push(context.a, context.b, stand.eventNames(), context.stdout === stand.stdout))
    await run(app, { process: stand })
    expect(seen).toEqual([1, 2, [], true, undefined])
  })

  it.each(['env', 'globals', 'sourceOf', 'configFiles', 'stdin', 'stdout', 'stderr', 'signal'])(
    'refuses the key %s',
    async (key) => {
      const handler = vi.fn()
      const { exitCode, stderr } = await outcomeOf((_, __, next) => next({ [key]: 1 }), handler)
      expect([exitCode, stderr]).toEqual([
        1,
        `error: next: '${key}' is a built-in key of the context; choose another.\n`,
      ])
      expect(handler).not.toHaveBeenCalled()
    },
  )

  it('refuses what is not a record', async () => {
    expect((await outcomeOf((_, __, next) => next(new Error('x')))).stderr).toMatch(/^error: next: additions/)
  })

  it('need not be called', async () => {
    const handler = vi.fn()
    expect((await outcomeOf(() => {}, handler)).exitCode).toBe(0)
    expect(handler).not.toHaveBeenCalled()
  })

  it('cannot be called twice, or late', async () => {
    const handler = vi.fn()
    let error: unknown
    await outcomeOf(async (_, __, next) => {
      await next()
      error = await next().catch((thrown) => thrown)
    }, handler)
    expect(error).toBeInstanceOf(DefinitionError)
    let late: unknown
    await outcomeOf((_, __, next) => {
      late = next
    }, handler)
    await expect(late()).rejects.toThrow('after its middleware had ended')
    expect(handler).toHaveBeenCalledOnce()
  })

  it('rejects with what the handler threw, which the middleware may swallow or replace', async () => {
    const fail = () => {
      throw 'boom'
    }
    expect((await outcomeOf((_, __, next) => next().catch(() => {}), fail)).exitCode).toBe(0)
    const replace = (_, __, next) => next().catch((error) => Promise.reject(new CliError(error, { exitCode: 8 })))
    expect(await outcomeOf(replace, fail)).toMatchObject({ exitCode: 8, stderr: 'error: boom\n' })
  })

  it('is waited for even if the middleware forgets to', async () => {
    const failLater = () => new Promise((_, reject) => setTimeout(reject, 5, 'late'))
    expect(await outcomeOf((_, __, next) => void next(), failLater)).toMatchObject({
      exitCode: 1,
      stderr: 'error: late\n',
    })
  })
})

it('must be a function', async () => {
  await expect(run([], { use: [1] })).rejects.toThrow('run: settings.use')
})
