import { CLI, Command, command, DefinitionError, string } from '@x/lib/cli'
import { describe, expect, it, vi } from 'vitest'
import { fakeProcess } from '../../../support/commands.js'

function cliFor(line, options) {
  const process = fakeProcess(line)
  return { process, cli: new CLI(process, options), listener: vi.fn() }
}

it.each([
  ['say', [], []],
  ['say a -b', ['a', '-b'], []],
  ['say a --to x -y --force --to=z', ['a'], [['--to', 'x', '-y'], ['--force'], ['--to=z']]],
  ['say -- a --help', [], [['--', 'a'], ['--help']]],
])('splits %j by the loose rules, at once', (line, commandArgs, options) => {
  const { cli, listener } = cliFor(line)
  cli.command('say').on('command', listener)
  cli.run()
  expect(listener.mock.calls[0][0]).toStrictEqual({
    command: 'say',
    commandArgs,
    options: options.map(([option, ...rest]) => ({ option, arguments: rest })),
  })
})

it('has the documented surface', () => {
  const { cli } = cliFor('')
  expect(Reflect.ownKeys(cli)).toEqual([])
  expect(CLI.ValidEvents).toEqual(['command'])
  expect(cli.on('command', () => {})).toBe(cli)
  expect(cli.command('a').on('command', () => {})).toBeInstanceOf(CLI.Command)
  expect(cli.command('b')).toBeInstanceOf(Command)
})

it('replaces a command of the same name', async () => {
  const { cli, listener } = cliFor('say')
  const replaced = vi.fn()
  cli.command('say').on('command', replaced)
  cli.command('say').on('command', listener)
  await cli.run()
  expect([replaced.mock.calls.length, listener.mock.calls.length]).toEqual([0, 1])
})

it('awaits its listeners, those of the command, the action, then warns', async () => {
  const { cli, process } = cliFor('db s --old')
  const step = (name) => async (event) => process.stderr.write(`${await name}${event.commandArgs ?? ''} `)
  const seed = cli.command('db').on('command', step('db:')).addSubcommand('seed').setAliases('s')
  seed.addOption('--old', '', { deprecated: true }).action(step('action')).on('command', step('seed:'))
  cli.on('command', step('cli:'))
  expect(await cli.run()).toBe(0)
  expect(process.stderr.text).toBe('cli:s db:s seed:s action 1 warning: --old is deprecated.\n')
})

it.each([
  ['', 0, 'stdout'],
  ['nope', 2, 'stderr'],
  ['strict', 2, 'stderr'],
  ['strict --help', 0, 'stdout'],
])('runs no listener for %j', async (line, code, stream) => {
  const { cli, process, listener } = cliFor(line)
  cli.on('command', listener).command('strict').addArgument('<file>').on('command', listener)
  expect(await cli.run()).toBe(code)
  expect(process[stream].text).toContain('Usage: tool')
  expect(listener).not.toHaveBeenCalled()
})

it('mounts declarative and lazy commands, and takes the settings of run', async () => {
  const { cli, process, listener } = cliFor('go --to x --who me', { globals: { who: string() } })
  const go = command({
    name: 'go',
    options: { to: string() },
    handler: ({ to }, { stdout, globals }) => stdout.write(to + globals.who),
  })
  await cli
    .addCommand(command({ name: 'go', load: () => go }))
    .on('command', listener)
    .run()
  expect([process.stdout.text, listener.mock.calls[0][0].options.length]).toEqual(['xme', 2])
})

it('reports a listener that throws', async () => {
  const { cli, process } = cliFor('go')
  cli.command('go').on('command', () => JSON.parse('{'))
  expect([await cli.run(), process.exitCode]).toEqual([1, 1])
})

it.each([
  ['silent', ''],
  [undefined, "2 warnings, the first: command: the name 'a b' has spaces.\n"],
  [
    'full',
    "warning: command: the name 'a b' has spaces.\nhint: It is registered as 'a-b'.\nwarning: on: unknown event 'comand'. Did you mean 'command'?\nhint: The listener is ignored. The only event is 'command'.\n",
  ],
])('warns at the level %s, also with no command', async (warningLevel, text) => {
  const { cli, process, listener } = cliFor('', { warningLevel })
  cli.command('a b').on('comand', listener)
  await cli.run()
  expect(process.stderr.text).toBe(text)
})

describe.each(['none', 'boundary', 'sandbox', 'hardened'])('at %s', (protectionLevel) => {
  const isProtected = protectionLevel === 'sandbox' || protectionLevel === 'hardened'

  it.each([
    ['7', (cli, listener) => cli.command(7).on('command', listener), 1],
    ['a-b', (cli, listener) => cli.command(' a  b').on('command', listener), 1],
    ['', (cli, listener) => cli.command({}).on('command', listener), 0],
    ['', (cli, listener) => cli.command().on('command', listener), 0],
    ['a', (cli, listener) => cli.on('exit', listener).command('a'), 0],
  ])('treats misuse %# as the level says', async (line, misuse, calls) => {
    const { cli, process, listener } = cliFor(line, { protectionLevel })
    if (protectionLevel === 'hardened') return expect(() => misuse(cli, listener)).toThrow(DefinitionError)
    misuse(cli, listener)
    await cli.run()
    expect(listener).toHaveBeenCalledTimes(calls)
    expect(process.stderr.text.includes('1 warning')).toBe(protectionLevel !== 'none')
  })

  it('always throws for a bad process or listener', () => {
    expect(() => new CLI({}, { protectionLevel })).toThrow('new CLI: process.argv')
    expect(() => cliFor('', { protectionLevel }).cli.on('command', 'x')).toThrow('on: listener')
  })

  it('freezes payloads and closes definitions only if protected', async () => {
    const { cli, listener } = cliFor('go --tag x', { protectionLevel })
    const go = cli.command('go').addOption('--tag <t...>').on('command', listener).action(listener)
    await cli.run()
    const [[event], [input]] = listener.mock.calls
    expect([event, event.options[0].arguments, input, input.options.tag].map(Object.isFrozen)).toEqual(
      Array(4).fill(isProtected),
    )
    for (const change of [() => cli.command('late'), () => cli.on('command', listener), () => go.addOption('--late')]) {
      if (isProtected) expect(change).toThrow('definitions are closed')
      else expect(change).not.toThrow()
    }
  })
})

it('refuses bad options', () => {
  expect(() => cliFor('', { warningLevel: 'loud' })).toThrow('new CLI: options.warningLevel')
})
