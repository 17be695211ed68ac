import {
  boolean,
  CLI,
  CliError,
  Command,
  command,
  number,
  optionsOf,
  positional,
  renderConfigSchema,
  renderMarkdown,
  runCaptured,
  string,
  test,
} from '@x/lib/cli'
import { refine, transform, withDefault } from '@x/lib/jstc'
import { describe, expect, it, vi } from 'vitest'
import { build, fakeProcess, outcomeOf, received, restored, words } from '../../../support/commands.js'

const flat = async (options, line = '', settings = {}) => {
  let got = {}
  const handler = (values, { globals }) => {
    got = { ...values, ...globals }
  }
  const { stderr } = await runCaptured(command({ name: 'app', options, handler }), words(line), {
    env: {},
    ...settings,
  })
  return stderr || got
}

describe('defaultFrom', () => {
  it('gets the config files that were read, and an empty list without any', async () => {
    const app = build([['--from <f...>', { defaultFrom: ({ configFiles }) => [...configFiles] }]])
    expect(app.parseArgv([]).options).toEqual({ from: [] })
    expect(await received(app, '')).toEqual({ from: [] })
    expect(await received(app, '', { config: {} })).toEqual({ from: [expect.stringMatching(/app\.json$/)] })
  })

  // Work that grew with the square of these would take minutes.
  describe('of 10,000 options sees the one before', () => {
    const keys = Array.from({ length: 10_000 }, (_, n) => `k${n}`)
    const each = (make) => Object.fromEntries(keys.map((key, n) => [key, make(key, n)]))
    const next =
      (n, within = (options) => options) =>
      ({ options }) =>
        n === 0 ? 0 : within(options)[keys[n - 1]] + 1

    it('fluent', () => {
      const app = build(keys.map((key, n) => [`--${key} <n>`, { defaultFrom: next(n) }]))
      expect(app.parseArgv(['--k5', '0']).options.k9999).toMatch(/^01{9994}$/)
    })

    it('builders', async () => {
      expect((await flat(each((_, n) => number().defaultFrom(next(n))))).k9999).toBe(9999)
    })

    it('leaves', async () => {
      const leaves = optionsOf(each(() => 'integer'))
      expect((await flat(each((key, n) => leaves[key].defaultFrom(next(n))))).k9999).toBe(9999)
    })

    it('nested leaves', async () => {
      const { k9999: _, ...shape } = each(() => 'integer')
      const leaves = Object.entries(optionsOf({ db: shape }))
      const computed = leaves.map(([key, leaf], n) => [key, leaf.defaultFrom(next(n, ({ db }) => db))])
      expect((await flat(Object.fromEntries(computed))).db.k9998).toBe(9998)
    })
  })

  it('sees what a subcommand inherits, also when that is run as a program', async () => {
    const app = build([
      ['--a <v>', { defaultFrom: () => 'A' }],
      { sub: [['--b <v>', { defaultFrom: ({ options }) => options.a }]] },
    ])
    expect(await received(app.commands[0], '')).toEqual({ a: 'A', b: 'A' })
  })

  it('sees the other values, the variables, and the computed values that were defined earlier', async () => {
    const seen = []
    const noting = (value) => ({
      defaultFrom: ({ options, env }) => seen.push([options, env.V]) && value,
    })
    const app = build([['[in]', noting('i')], ['--a <v>', noting('1')], '--b <v>', ['--c <v>', noting('3')]])
    expect(await received(app, '--b 2', { env: { V: 'v' } })).toEqual({ _: ['i'], a: '1', b: '2', c: '3' })
    expect(seen).toEqual([
      [{ b: '2' }, 'v'],
      [{ in: 'i', b: '2' }, 'v'],
      [{ in: 'i', a: '1', b: '2' }, 'v'],
    ])
  })

  it.each([
    ['the line gives it', '--x 1', {}],
    ['a variable gives it', '', { env: { X: '1' } }],
    ['a file gives it', '', { config: { x: '1' } }],
    ['it is implied', '--on', {}],
    ['the line has an issue', '--nope', {}],
    ['a value is refused', '--n x', {}],
    ['values conflict', '--on --n 1', {}],
    ['help is asked for', '--help', { globals: { g: string() }, theme: (_, globals) => !globals }],
    ['the version is asked for', '--version', { version: '1' }],
    ['a word is completed', ['__complete', 'fish', 'app --n '], { completion: true }],
    ['the completion script is asked for', 'completion fish', { completion: true }],
  ])('is not called when %s', async (_, line, settings) => {
    const defaultFrom = vi.fn()
    const app = build([
      ['--x <v>', { env: 'X', defaultFrom }],
      ['--on', { implies: { x: '1' }, conflicts: 'n' }],
      ['--n <n>', { type: 'integer', complete: () => [] }],
    ])
    const globals = settings.globals && { g: string().defaultFrom(defaultFrom) }
    await received(app, line, { ...settings, globals })
    await Promise.all([renderMarkdown(app), renderConfigSchema(app)])
    expect(defaultFrom).not.toHaveBeenCalled()
  })

  it('is not called for a root that only prints its help', async () => {
    const defaultFrom = vi.fn()
    expect((await runCaptured(build([['--x <v>', { defaultFrom }]]), [])).stdout).toContain('Usage:')
    expect(defaultFrom).not.toHaveBeenCalled()
  })

  it('is a default: final, copied, no source, and none if undefined', () => {
    const list = ['a']
    const app = build([
      ['--list <v...>', { defaultFrom: () => list }],
      ['--parsed <v>', { defaultFrom: () => 'kept', parse: () => 'changed', conflicts: 'list' }],
      ['--none <v>', { defaultFrom: () => undefined }],
      ['--no-color', { defaultFrom: () => undefined }],
      ['[rest...]', { defaultFrom: () => undefined }],
    ])
    const { options, arguments: positionals, sourceOf } = app.parseArgv([])
    expect([options, positionals]).toStrictEqual([{ list, parsed: 'kept', color: true }, [[]]])
    expect(options.list).not.toBe(list)
    expect(['list', 'none'].map(sourceOf)).toEqual(['default', undefined])
    expect(outcomeOf(build([['--x <v>', { required: true, defaultFrom: () => 'a' }]]), '')).toContain(
      'Missing required',
    )
  })

  it('must fit the type and the choices', () => {
    for (const settings of [{ type: 'integer' }, { choices: ['a'] }]) {
      expect(() => build([['--x <v>', { ...settings, defaultFrom: () => 'b' }]]).parseArgv([])).toThrow(
        'defaultFrom of --x: expected',
      )
    }
  })

  it('may be asynchronous under run, CLI and test, but not under parseArgv', async () => {
    const options = {
      a: number().defaultFrom(async () => 1),
      b: number().defaultFrom(async ({ options }) => options.a + 1),
    }
    const go = command({ name: 'go', options, handler: (values, { stdout }) => stdout.write(JSON.stringify(values)) })
    const process = fakeProcess('go')
    await new CLI(process).addCommand(go).run()
    expect(process.stdout.text).toBe('{"a":1,"b":2}')
    expect(await flat(options)).toEqual({ a: 1, b: 2 })
    expect(await test(go, '')).toEqual({ type: 'handler', options: { a: 1, b: 2 } })
    const rejecting = build([['--x <v>', { defaultFrom: () => Promise.reject(new Error('late')) }]])
    expect(() => rejecting.parseArgv([])).toThrow('parseArgv: a defaultFrom is asynchronous, which needs run() or CLI.')
  })

  it("ends the run with what it throws, as a handler's error does", async () => {
    const defaultFrom = async () => {
      throw new CliError('No remote.', { exitCode: 3, hint: 'Pass --x.' })
    }
    const handler = vi.fn()
    expect(await runCaptured(build([['--x <v>', { defaultFrom }]]).action(handler), [])).toEqual({
      exitCode: 3,
      stdout: '',
      stderr: 'error: No remote.\nhint: Pass --x.\n',
    })
    expect(handler).not.toHaveBeenCalled()
  })

  it('computes globals first, and builders in the order of their set', async () => {
    const after = (key) => (context) => `${context.options[key]}+`
    const options = { a: positional().defaultFrom(after('g')), b: string().defaultFrom(after('a')) }
    expect(await flat(options, '', { globals: { g: string().defaultFrom(() => 'g') } })).toEqual({
      g: 'g',
      a: 'g+',
      b: 'g++',
    })
  })

  it('serves a lazy command, and a subcommand that is run alone', async () => {
    const root = build([
      ['--a <v>', { defaultFrom: () => 'a' }],
      { sub: [['--b <v>', { defaultFrom: ({ options }) => options.a }]] },
    ])
    expect(await received(root.findCommand('sub'), '')).toEqual({ a: 'a', b: 'a' })
    const load = () =>
      command({
        name: 'go',
        options: { x: string().defaultFrom(() => 'x') },
        handler: ({ x }, { stdout }) => stdout.write(x),
      })
    expect((await runCaptured([command({ name: 'go', load })], ['go'])).stdout).toBe('x')
  })

  it("gives a shape's leaf its input, before the shape is parsed once", async () => {
    const isGood = vi.fn(({ url }) => url !== 'pg://bad')
    const db = refine(
      { host: withDefault('string', 'h'), url: 'string', size: transform('integer', (n) => n * 2) },
      isGood,
    )
    const set = optionsOf({ db, 'tls?': { cert: 'string', key: 'string' } })
    const options = {
      ...set,
      'db.url': set['db.url'].defaultFrom(({ options }) => `pg://${options.db.host}`),
      'db.size': set['db.size'].defaultFrom(() => 2),
      'tls.cert': set['tls.cert'].defaultFrom(() => undefined),
      later: string().defaultFrom(({ options }) => `${options.db.size}`),
    }
    expect(await flat(options)).toEqual({ db: { host: 'h', url: 'pg://h', size: 4 }, later: '4' })
    expect(isGood).toHaveBeenCalledTimes(1)
    expect(await flat(options, '--db.host bad')).toContain('error: Invalid settings for db')
    expect(await flat({ ...options, 'db.url': set['db.url'].defaultFrom(() => undefined) })).toContain(
      'Missing required option --db.url',
    )
  })

  it('is reported as lost in a saved state, unless a source gives the value', () => {
    const app = restored(build([['--x <v>', { defaultFrom: () => 'a' }]]))
    expect(outcomeOf(app, '')).toContain('its default was lost')
    expect(outcomeOf(app, '--x b')).toEqual(['app', [], { x: 'b' }])
    expect(app.toJSON().formatVersion).toBe(3)
  })

  it.each([
    [() => build([['--x <v>', { defaultValue: 'a', defaultFrom() {} }]]), 'not both'],
    [
      () =>
        command({
          name: 'a',
          options: {
            x: boolean()
              .default(true)
              .defaultFrom(() => true),
          },
          handler() {},
        }),
      'not both',
    ],
    [() => build([['<x>', { defaultFrom() {} }]]), 'its defaultFrom would never apply'],
    [() => build([['--x <v>', { defaultFrom: 'a' }]]), 'expected function'],
  ])('refuses misuse, case %#', (define, message) => {
    expect(define).toThrow(message)
  })

  it('is refused for the option that names the config file, which is read first', async () => {
    const app = build([['--config <file>', { defaultFrom: () => 'a.json' }]])
    await expect(runCaptured(app, [], { config: { option: 'config' } })).rejects.toThrow('cannot have defaultFrom')
  })
})

it('shows defaultDescription in place of the default, in help and generated docs', async () => {
  const app = build([
    ['--branch <b>', { defaultFrom: () => 'main', defaultDescription: 'the current branch' }],
    ['--jobs <n>', { defaultValue: '7', defaultDescription: 'one a core' }],
    ['--key <k>', { defaultValue: 'hunter2', secret: true, defaultDescription: 'from the keychain' }],
    ['[dir]', { defaultDescription: 'this folder' }],
  ])
  for (const text of [app.renderHelp(), await renderMarkdown(app)]) {
    for (const words of ['the current branch', 'one a core', 'from the keychain', 'this folder']) {
      expect(text).toContain(`default: ${words}`)
    }
    expect(text).not.toMatch(/hunter2|7/)
  }
})

describe('variables', () => {
  const token = ['--token <t>', { env: 'OWN', envAliases: ['FIRST', 'SECOND'], type: 'string(2..)' }]

  it.each([
    [{ OWN: 'own', FIRST: 'first' }, { token: 'own' }],
    [{ OWN: '', FIRST: 'first', SECOND: 'second' }, { token: 'first' }],
    [{ SECOND: 'second' }, { token: 'second' }],
    [{ FIRST: 'x', SECOND: 'second' }, expect.stringContaining("'x' for --token (from FIRST)")],
  ])('tries envAliases in order after its own: %j', async (env, expected) => {
    expect(await received(build([token]), '', { env, config: { token: 'file' } })).toEqual(expected)
  })

  it('shows them all in help, after one from envPrefix', async () => {
    const app = build([
      ['--token <t>', { envAliases: ['GH_TOKEN'] }],
      ['--own <t>', { envPrefix: false, envAliases: ['B'] }],
      ['--yes', { envPrefix: false }],
    ])
    const help = await received(app, '--help', { envPrefix: 'APP' })
    expect(help.match(/env: [^)]*/g)).toEqual(['env: B', 'env: APP_TOKEN or GH_TOKEN'])
    const env = { APP_TOKEN: 'a', GH_TOKEN: 'g', APP_OWN: 'o', APP_YES: '1' }
    expect(await received(app, '', { envPrefix: 'APP', env })).toEqual({ token: 'a' })
  })

  it('reads an alias of --no-x by its own name', async () => {
    const app = build([['--no-color', { env: 'APP_COLOR', envAliases: ['NO_COLOR'] }]])
    expect(await received(app, '', { env: { NO_COLOR: '1' } })).toEqual({ color: false })
    expect(await received(app, '', { env: { NO_COLOR: '1', APP_COLOR: '1' } })).toEqual({ color: true })
  })

  it('finds the config file through an alias', async () => {
    const app = new Command('app').addOption('--config <file>', '', { envAliases: ['RC'] }).action(() => {})
    const { stderr } = await runCaptured(app, [], { env: { RC: '/no/such.json' }, config: { option: 'config' } })
    expect(stderr).toContain('/no/such.json: there is no such file')
  })
})
