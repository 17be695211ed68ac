import { boolean, CLI, command, number, string } from '@x/lib/cli'
import { describe, expect, it } from 'vitest'
import { fakeProcess } from '../../../support/commands.js'

/** Runs a line on a CLI with the loose commands `say` and `other`, and those that `define` adds. */
async function outcomeOf(line, options = {}, define = () => {}, env = {}) {
  const process = fakeProcess(line, { env })
  const cli = new CLI(process, options)
  const seen = {}
  const action = ({ arguments: found, options }) => Object.assign(seen, { arguments: found, values: options })
  cli.on('command', (event, { globals }) => Object.assign(seen, event, { globals }))
  cli.command('say')
  cli.command('other')
  define(cli, action)
  const code = await cli.run()
  return { code, ...seen, stdout: process.stdout.text, stderr: process.stderr.text }
}

describe('a loose default command', () => {
  const options = { defaultCommand: 'say', version: '1', completion: true, globals: { who: string() } }

  it.each([
    ['', { command: 'say', commandArgs: [], options: [] }],
    ['a say --to x', { command: 'say', commandArgs: ['a', 'say'], options: [{ option: '--to', arguments: ['x'] }] }],
    ['say a', { command: 'say', commandArgs: ['a'] }],
    ['a --help', { command: 'say', options: [{ option: '--help', arguments: [] }] }],
    ['--to other', { command: 'say' }],
    ['--who other', { command: 'say', globals: { who: 'other' } }],
    ['--who me other', { command: 'other', globals: { who: 'me' } }],
    ['other a', { command: 'other', commandArgs: ['a'] }],
    ['--help', { stdout: expect.stringMatching(/^Usage: tool \[options\][\s\S]*say .*default/) }],
    ['--who me -h', { stdout: expect.stringMatching(/^Usage: tool \[options\]/) }],
    ['help other', { stdout: expect.stringMatching(/^Usage: tool other/) }],
    ['--version', { stdout: '1\n' }],
    ['completion bash', { stdout: expect.stringContaining('__complete') }],
  ])('reads %j', async (line, expected) => {
    expect(await outcomeOf(line, options)).toMatchObject({ code: 0, stderr: '', ...expected })
  })

  it('must exist', async () => {
    await expect(outcomeOf('', { defaultCommand: 'sya' })).rejects.toThrow("Did you mean 'say'?")
  })
})

describe.each([
  ['strict', (cli, action) => cli.command('serve').addOption('--port <n>', '', { type: 'integer' }).action(action)],
  [
    'lazy',
    (cli, action) => {
      const handler = (options) => action({ options })
      cli.addCommand(
        command({ name: 'serve', load: async () => command({ name: 'serve', options: { port: number() }, handler }) }),
      )
    },
  ],
])('a %s default command', (_, define) => {
  it.each([
    ['--port 1', { code: 0, command: 'serve', values: { port: 1 }, options: [{ option: '--port', arguments: ['1'] }] }],
    ['--port x', { code: 2, stderr: expect.stringContaining("Invalid value 'x'") }],
    ['othre', { code: 2, stderr: expect.stringContaining("Did you mean 'other'?") }],
    ['say --port x', { code: 0, command: 'say' }],
  ])('reads %j', async (line, expected) => {
    expect(await outcomeOf(line, { defaultCommand: 'serve' }, define)).toMatchObject(expected)
  })
})

describe('the globals of a loose command', () => {
  const globals = { who: string().required(), loud: boolean().alias('l'), max: number() }

  it.each([
    ['say a --who me b --loud c --x', { who: 'me', loud: true }],
    ['say --who=me --max -1 -l', { who: 'me', max: -1 }],
    ['say --who me --no-loud --max', { who: 'me', loud: false }],
    ['say --who me -- --loud', { who: 'me' }],
    ['say --who -x', { who: '-x' }],
  ])('are read from %j', async (line, expected) => {
    const { code, globals: values } = await outcomeOf(line, { globals })
    expect([code, values]).toEqual([0, expected])
  })

  it('are checked, and stay in the event', async () => {
    expect((await outcomeOf('say --who me --max x', { globals })).stderr).toContain("Invalid value 'x' for --max")
    expect((await outcomeOf('say --who me b', { globals })).options).toEqual([
      { option: '--who', arguments: ['me', 'b'] },
    ])
  })

  it('include the option that names a config file', async () => {
    expect((await outcomeOf('say --config nope.json', { config: { option: 'config' } })).stderr).toContain(
      'no such file',
    )
  })

  it('may have the name of the command as a value', async () => {
    expect(await outcomeOf('--who say say', { globals })).toMatchObject({
      commandArgs: [],
      options: [{ arguments: ['say'] }],
    })
  })
})

it.each([
  ['-?', { code: 0, stdout: expect.stringContaining('-?, --usage') }],
  ['about say', { code: 0, stdout: expect.stringMatching(/^Usage: tool say/) }],
  ['-V', { code: 0, stdout: '1\n' }],
  ['--help', { code: 2, stderr: expect.stringContaining("Run 'tool --usage' for more.") }],
  ['say --usage', { code: 0, command: 'say' }],
])('has the built-ins that it is given: %j', async (line, expected) => {
  const builtIns = { help: '-?, --usage', version: '-V', helpCommand: 'about' }
  expect(await outcomeOf(line, { builtIns, version: '1' })).toMatchObject(expected)
})

describe('a strict command', () => {
  const define = (cli, action) => {
    cli.command('exec').addOption('-q').addArgument('[command...]', '', { passThrough: true }).action(action)
    const git = cli.command('git').addOption('-C <dir>', '', { local: true })
    git.addSubcommand('commit').addOption('-C, --reuse <rev>').action(action)
    git.addSubcommand('status').action(action)
    git.setDefaultCommand('status')
    cli
      .command('draw')
      .addOption('--size <width> <height>', '', { type: 'integer' })
      .addOption('--env <pair>', '', { repeat: true, type: 'Record<string, integer>' })
      .addOption('--png')
      .addOption('--svg')
      .addConstraint('exactlyOne', ['png', 'svg'])
      .action(action)
  }

  it.each([
    [
      'exec -q node --help -- x',
      { arguments: [['node', '--help', '--', 'x']], values: { q: true }, commandArgs: ['-q', 'node'] },
    ],
    ['git -C dir commit -C HEAD', { command: 'git', values: { C: 'dir', reuse: 'HEAD' } }],
    ['git -C dir', { command: 'git', values: { C: 'dir' } }],
    ['draw --size 3 4 --env a=1 --env b=2 --svg', { values: { size: [3, 4], env: { a: 1, b: 2 }, svg: true } }],
  ])('reads %j', async (line, expected) => {
    expect(await outcomeOf(line, {}, define)).toMatchObject({ code: 0, ...expected })
  })

  it.each([
    ['git status -C dir', "must come before 'status'"],
    ['draw --png --size 3', 'needs 2 values'],
    ['draw', 'Give exactly one of --png or --svg.'],
    ['draw --png --svg', '--svg'],
  ])('refuses %j before any listener', async (line, problem) => {
    expect(await outcomeOf(line, {}, define)).toEqual({ code: 2, stdout: '', stderr: expect.stringContaining(problem) })
  })

  it('takes variables by envPrefix', async () => {
    const { values } = await outcomeOf('draw --png', { envPrefix: 'T' }, define, { T_DRAW_SIZE: '3,4' })
    expect(values.size).toEqual([3, 4])
  })

  it('has its tuples and pairs frozen when protected', async () => {
    const { values } = await outcomeOf('draw --size 3 4 --env a=1 --svg', { protectionLevel: 'sandbox' }, define)
    expect([values.size, values.env].map(Object.isFrozen)).toEqual([true, true])
  })
})
