import { join } from 'node:path'
import * as brocli from '@drizzle-team/brocli'
import * as lib from '@x/lib/cli'
import fc from 'fast-check'
import { describe, expect, it, vi } from 'vitest'
import { words } from '../../../support/commands.js'
import { folderWith } from '../../../support/consumer.js'
import { holds, scaled } from '../../../support/fuzz.js'

const {
  boolean,
  Command,
  command,
  commandsInfo,
  DefinitionError,
  getCommandNameWithParents,
  handler,
  number,
  positional,
  runCaptured,
  string,
  test,
} = lib
const noop = () => {}
const withOptions = (options) => command({ name: 'c', options, handler: noop })
const echo = (options, { stdout }) => stdout.write(JSON.stringify(options))

describe('options', () => {
  it.each([
    [{ out: string() }, '--out "a b"', { out: 'a b' }],
    [{ o: string(), other: string('x') }, '-o a -x=b', { o: 'a', other: 'b' }],
    [{ out: string('-out'), o: boolean(), u: boolean(), t: boolean() }, '-out a -ou', { out: 'a', o: true, u: true }],
    [{ out: string().alias('o', 'to').alias('-into') }, '-into a', { out: 'a' }],
    [{ dryRun: boolean(), useURL: boolean() }, '--dry-run --no-use-url', { dryRun: true, useURL: false }],
    [{ dryRun: boolean(), other: boolean('dry-run') }, '--dry-run', { other: true }],
    [{ all: boolean(), word: positional() }, '--all FALSE x', { all: false, word: 'x' }],
    [{ all: boolean(), word: positional() }, '--all x', { all: true, word: 'x' }],
    [{ all: boolean().default(true) }, '--all=0', { all: false }],
    [{ tag: string().array(), word: positional() }, '--tag a --tag b c', { tag: ['a', 'b'], word: 'c' }],
    [{ a: string().enum('x', 'y'), b: number().choices([1, 2]) }, '-a y -b 2', { a: 'y', b: 2 }],
    [{ n: number().int().min(1).max(3) }, '-n 3', { n: 3 }],
    [{ n: number().min(1).default(0) }, '', { n: 0 }],
    [{ a: positional('first').default('d'), b: positional().required() }, 'x y', { a: 'x', b: 'y' }],
  ])('case %#', async (options, line, expected) => {
    expect(await test(withOptions(options), line)).toEqual({ type: 'handler', options: expected })
  })

  it.each([
    [{ n: number().int() }, '-n 1.5'],
    [{ n: number().min(1) }, '-n 0'],
    [{ n: number().max(1) }, '-n 2'],
    [{ a: string().enum(['x']) }, '-a y'],
    [{ a: positional().enum('x') }, 'y'],
    [{ a: positional() }, '-x'],
    [{ a: string().required() }, ''],
    [{ a: boolean() }, '-a=maybe'],
  ])('case %# is refused', async (options, line) => {
    expect(await test(withOptions(options), line)).toMatchObject({ type: 'error', error: { name: 'UsageError' } })
  })

  it('are immutable, so that commands can share them, a parent and its child too', async () => {
    const base = string().description('Where')
    const shared = { out: base.default('d') }
    base.required()
    const child = command({ name: 'child', options: { ...shared, to: base }, handler: echo })
    const parent = command({ name: 'parent', options: shared, subcommands: [child] })
    expect((await runCaptured([parent], words('parent --out x child'))).stdout).toBe('{"out":"x"}')
    expect(child.renderHelp().match(/--out/g)).toHaveLength(1)
    expect(new Command('copy').setState(parent.toJSON()).parseArgv(['child']).options).toEqual({ out: 'd' })
  })
})

it.each([
  ...['help', 'h', '--version', '-v'].map((name) => [() => string(name), 'is reserved']),
  [() => boolean().alias('h'), 'is reserved'],
  [() => withOptions({ version: string() }), 'is reserved'],
  [() => number('a=b'), "without '='"],
  [() => string().alias('a=b'), "without '='"],
  [() => withOptions({ a: string('x'), b: string().alias('x') }), 'already used'],
  [() => withOptions({ a: string().alias('a') }), 'one spelling twice'],
  [() => withOptions({ a: positional(), b: string().key('a') }), "the key 'a' is used twice"],
  [() => withOptions({ a: string().enum('x').default('y') }), "expected one of 'x'"],
  [() => withOptions({ a: string().type('integer|') }), 'Invalid type'],
  [() => withOptions({ a: number().default('1') }), 'expected number, got string'],
  [() => withOptions({ a: string }), 'options.a: expected object, got function'],
  [() => withOptions({ a: {} }), 'options.a: expected string(), number()'],
  [() => string().desc(1), 'desc: description: expected string'],
  [() => string().int(), 'does not apply to string()'],
  [() => positional().alias('p'), 'does not apply to positional()'],
  [() => number().max(1).min(2), 'above the maximum'],
  ...['-x', '', 'a b'].map((name) => [() => command({ name, handler: noop }), 'expected a word']),
  ...['TRUE', 'false', '0', '1'].map((name) => [
    () => command({ name: 'c', aliases: [name], handler: noop }),
    'value of a flag',
  ]),
  [() => command({ name: 'c', aliases: ['-c'], handler: noop }), 'expected a word'],
  [() => command({ name: 'c', aliases: ['c'], handler: noop }), 'given twice'],
  [() => command({ handler: noop }), 'definition.name'],
  [() => command({ name: 'c' }), 'needs a handler'],
  [() => command({ name: 'c', hanlder: noop }), "Did you mean 'handler'?"],
  [() => command({ name: 'c', load: noop, handler: noop }), 'belong in the loaded command'],
  [
    () => command({ name: 'c', options: { p: positional() }, subcommands: [withOptions({})] }),
    'both subcommands and positionals',
  ],
  [() => command({ name: 'p', subcommands: [withOptions({}), withOptions({})] }), 'already used'],
  [() => commandsInfo([withOptions({}), withOptions({})]), 'already used'],
  [() => handler({}, null), 'handler: fn'],
])('refuses bad definition %#', (define, message) => {
  expect(define).toThrow(DefinitionError)
  expect(define).toThrow(message)
})

it('tests a line through the transform, without the handler', async () => {
  const options = { n: number().required() }
  const spy = vi.fn()
  const doubled = command({ name: 'c', options, transform: async ({ n }) => n * 2, handler: spy })
  expect(await test(doubled, '-n 2')).toEqual({ type: 'handler', options: 4 })
  expect(await test(doubled, '--help')).toEqual({ type: 'help' })
  expect(await test(doubled, '-v')).toEqual({ type: 'version' })
  expect(await test(command({ name: 'group', subcommands: [doubled] }), '')).toEqual({ type: 'help' })
  await expect(test(doubled, '"open')).rejects.toThrow('is not closed')
  expect(spy).not.toHaveBeenCalled()
  expect(handler(options, spy)).toBe(spy)
})

it('describes commands as JSON', () => {
  const options = {
    n: number().alias('num').desc('N').default(1),
    key: string().secret().default('hunter2'),
    f: positional().required(),
  }
  const add = command({
    name: 'add',
    aliases: ['a'],
    shortDesc: 'Add',
    hidden: true,
    metadata: { since: 2n },
    options,
    handler: noop,
  })
  const remote = command({
    name: 'remote',
    desc: 'Remotes',
    subcommands: [add, command({ name: 'later', load: noop })],
  })
  expect(getCommandNameWithParents(add)).toBe('remote add')
  expect(commandsInfo([remote])).toStrictEqual({
    remote: {
      name: 'remote',
      desc: 'Remotes',
      subcommands: {
        later: { name: 'later', isLazy: true },
        add: {
          name: 'add',
          aliases: ['a'],
          shortDesc: 'Add',
          isHidden: true,
          metadata: { since: '2' },
          options: {
            f: { name: 'f', aliases: [], type: 'positional', isRequired: true },
            n: { name: '--num', aliases: ['-n'], type: 'number', valueType: 'number', description: 'N', default: 1 },
            key: { name: '--key', aliases: [], type: 'string' },
          },
        },
      },
    },
  })
})

describe('lazy commands', () => {
  const lazyProgram = () => {
    const loads = []
    const lazy = (name, wrap) =>
      command({
        name,
        desc: `Does ${name}`,
        load: async () => loads.push(name) && wrap(command({ name, options: { out: string() }, handler: echo })),
      })
    return {
      loads,
      commands: [
        lazy('a', (found) => found),
        lazy('b', (found) => ({ default: found })),
        lazy('c', (found) => ({ other: withOptions({}).setName('other'), found })),
      ],
    }
  }

  it("are not loaded for their parent's help", async () => {
    const { loads, commands } = lazyProgram()
    expect((await runCaptured(commands, ['--help'])).stdout).toContain('Does c')
    expect(loads).toEqual([])
  })

  it.each(['a', 'b', 'c'])('are loaded alone and once: %s', async (name) => {
    const { loads, commands } = lazyProgram()
    expect((await runCaptured(commands, ['--out', 'x', name])).stdout).toBe('{"out":"x"}')
    expect((await runCaptured(commands, ['help', name])).stdout).toContain('--out')
    expect(loads).toEqual([name])
  })

  it('work under test, and say why not under parseArgv', async () => {
    const { commands } = lazyProgram()
    expect(await test(commands[0], '--out x')).toEqual({ type: 'handler', options: { out: 'x' } })
    expect(() => commands[1].parseArgv([])).toThrow('loaded lazily')
  })

  it.each([
    [() => Promise.reject(new Error('no module')), 'no module'],
    [async () => ({}), 'exports no command'],
    [async () => withOptions({ trace: boolean() }), 'already used'],
  ])('are named when loading fails', async (load, cause) => {
    const result = await runCaptured([command({ name: 'deploy', load })], ['deploy'], { globals: { trace: boolean() } })
    expect(result).toMatchObject({
      exitCode: 1,
      stderr: expect.stringContaining("Could not load the command 'deploy'."),
    })
    expect(result.stderr).toContain(cause)
  })
})

it('accepts what brocli accepts, with the same values', async () => {
  const programOf = ({ command, string, number, boolean, positional }, record) => {
    const options = {
      name: string().alias('n'),
      mode: string('-mode').enum('a', 'b').default('a'),
      size: number().int().min(0).max(9),
      force: boolean().alias('f'),
      first: positional(),
      second: positional().default('d'),
    }
    const leaf = (name) => command({ name, aliases: [`${name}2`], options, handler: (found) => record([name, found]) })
    return [leaf('push'), command({ name: 'db', subcommands: [leaf('seed')] })]
  }
  const piece = fc.constantFrom(
    '--name x',
    '-n=a=b',
    '--name push',
    '-mode b',
    '-mode c',
    '--size 3',
    '--size=10',
    '--size 1.5',
    '--force true',
    '-f 0',
    '--force=false',
    'word',
    '--nope',
  )
  const pieces = fc.array(piece, { maxLength: 3 })
  let accepted = 0
  await holds(
    500,
    fc.asyncProperty(
      pieces,
      fc.constantFrom('push', 'push2', 'db seed', 'push -f'),
      pieces,
      async (before, name, after) => {
        const argv = words([...before, name, ...after].join(' '))
        const [theirs, ours] = [[], []]
        await brocli.run(
          programOf(brocli, (found) => theirs.push(found)),
          { argSource: ['', '', ...argv], noExit: true, theme: () => true },
        )
        await runCaptured(
          programOf(lib, (found) => ours.push(found)),
          argv,
        )
        fc.pre(theirs.length > 0)
        accepted++
        expect(ours).toStrictEqual(theirs)
      },
    ),
  )
  expect(accepted).toBeGreaterThan(scaled(400))
})

it('reads no config file for a command with config: false', async () => {
  const cwd = folderWith({ 'app.json': '{ broken' })
  const commands = [command({ name: 'init', config: false, handler: noop }), command({ name: 'build', handler: noop })]
  const exitCodeOf = async (name) =>
    (await runCaptured(commands, [name], { config: { files: [join(cwd, 'app.json')] } })).exitCode
  expect([await exitCodeOf('init'), await exitCodeOf('build')]).toEqual([0, 2])
  expect(() => command({ name: 'a', config: 'no', handler: noop })).toThrow(/definition\.config/)
})
