import { boolean, command, number, optionsOf, positional, runCaptured, string } from '@x/lib/cli'
import { withDefault } from '@x/lib/jstc'
import { describe, expect, it, vi } from 'vitest'
import { build, outcomeOf, problems, received, restored, words } from '../../../support/commands.js'

const declared = (options) => command({ name: 'stop', options, handler() {} })

async function attempt(options, line, settings = {}) {
  let got: unknown
  const handler = (values, { globals }) => {
    got = { ...values, ...globals }
  }
  const { stderr } = await runCaptured([command({ name: 'stop', options, handler })], words(line), settings)
  return { got, stderr }
}

describe('a digit after a flag', () => {
  const dryRun = boolean().alias('n')
  const ids = positional().array()

  it('is its value, with a warning that shows both plain spellings', async () => {
    const { got, stderr } = await attempt({ dryRun, ids }, 'stop --dry-run 0 5')
    expect(got).toEqual({ dryRun: false, ids: ['5'] })
    expect(stderr).toContain("Write '--dry-run=0' if you mean that, or '--dry-run -- 0' if 0 is an argument.")
  })

  it.each([
    [{ dryRun, ids }, 'stop 5 -n 1', true],
    [{ dryRun, ids }, '--dry-run 0 stop 5', true],
    [{ dryRun, id: positional() }, 'stop -n 0', true],
    [{ dryRun, id: positional().required() }, 'stop -n 0', true],
    [{ dryRun, rest: positional().passThrough() }, 'stop -n 0', true],
    [{ dryRun, ids: positional().type('integer').array() }, 'stop -n 0 5', true],
    [{ ...optionsOf({ 'dryRun?': 'boolean' }), ids }, 'stop --dry-run 0 5', true],
    [{ ...optionsOf({ db: { 'wipe?': 'boolean' } }), ids }, 'stop --db.wipe 1', true],
    [{ dryRun }, 'stop -n 0', false],
    [{ dryRun, id: positional() }, 'stop -n 0 5', false],
    [{ dryRun, ids }, 'stop -n false 5', false],
    [{ dryRun, ids }, 'stop --dry-run=0 5', false],
    [{ dryRun, ids }, 'stop --dry-run -- 0 5', false],
    [{ dryRun, ids }, 'stop -n 0 --nope', false],
    [{ dryRun, ids: positional().type('integer(1..)').array() }, 'stop -n 0 5', false],
    [{ dryRun, how: positional().enum('soft', 'hard') }, 'stop -n 1', false],
    [{ dryRun, from: positional().required(), to: positional().required() }, 'stop -n 1', false],
    [{ dryRun, rest: positional().passThrough('--') }, 'stop -n 0', false],
  ])('gets a warning only if it could be an argument: %#', async (options, line, warns) => {
    expect((await attempt(options, line)).stderr.includes('as its value')).toBe(warns)
  })

  it('gets one for a global, but not before the name of the command', async () => {
    const settings = { globals: { dryRun } }
    expect((await attempt({ ids }, 'stop -n 0 5', settings)).stderr).toContain("'-n=0'")
    expect(await attempt({ ids }, '-n 0 stop 5', settings)).toEqual({ got: { dryRun: false, ids: ['5'] }, stderr: '' })
  })

  it("is tried without calling the program's code", async () => {
    const parse = vi.fn(Number)
    expect((await attempt({ dryRun, ids: ids.parse(parse) }, 'stop -n 0 5')).stderr).toContain('as its value')
    expect(parse.mock.calls).toEqual([['5']])
  })

  it.each([
    ['stop --dry-run 0 5', true, ['0', '5']],
    ['stop -n false', true, ['false']],
    ['--dry-run stop 0', true, ['0']],
    ['stop --dry-run=0 5', false, ['5']],
    ['stop --no-dry-run 1', false, ['1']],
  ])('is an argument after an attached() flag: %s', async (line, state, list) => {
    for (const flag of [dryRun, optionsOf({ 'dryRun?': 'boolean' }).dryRun.alias('n')]) {
      const outcome = await attempt({ dryRun: flag.attached(), ids }, line)
      expect(outcome).toEqual({ got: { dryRun: state, ids: list }, stderr: '' })
    }
  })

  it('needs format 4 only for an attached() flag', () => {
    const copy = restored(declared({ dryRun: dryRun.attached(), ids }))
    expect(outcomeOf(copy, '-n 0')).toEqual(['stop', [['0']], { dryRun: true }])
    const formatOf = (flag) => declared({ flag }).toJSON().formatVersion
    expect([boolean().attached(), string().attached(), boolean()].map(formatOf)).toEqual([4, 2, 1])
  })
})

describe('--no-name for a list with a default', () => {
  const skip = ['--skip <names...>', { defaultValue: ['a'] }]

  it.each([
    ['a list', () => build([skip]), []],
    ['repeat', () => build([['--skip <name>', { repeat: true, defaultValue: ['a'] }]]), []],
    ['tuples', () => build([['--skip <a> <b>', { repeat: true, defaultValue: [['a', 'b']] }]]), []],
    [
      'pairs',
      () => build([['--skip <p>', { repeat: true, type: 'Record<string, string>', defaultValue: { a: 'b' } }]]),
      {},
    ],
    ['defaultFrom', () => build([['--skip <names...>', { defaultFrom: () => ['a'] }]]), []],
    ['a builder', () => declared({ skip: number().array().default([1]) }), []],
    ['a leaf', () => declared(optionsOf({ skip: withDefault('string[]', ['a']) })), []],
    ['a computed leaf', () => declared(optionsOf({ skip: withDefault('string[]', () => ['a']) })), []],
    ['saved state', () => restored(build([skip])), []],
  ])('empties %s', (_, define, empty) => {
    expect(define().parseArgv(['--no-skip']).options).toEqual({ skip: empty })
  })

  it.each([
    ['--no-skip sub', []],
    ['sub --no-skip', []],
    ['sub --skip b --no-skip', []],
    ['sub --skip b --no-skip --skip c', ['c']],
    ['--no-skip --skip c sub', ['c']],
    ['--skip c --no-skip sub', []],
    ['sub', ['env']],
  ])('%s', async (line, list) => {
    const app = build([[skip[0], { ...skip[1], env: 'SKIP' }], { sub: [] }])
    expect(await received(app, line, { env: { SKIP: 'env' } })).toEqual({ skip: list })
    // With this sibling, the word has to wait for the name of the command.
    build([{ wrap: [['[rest...]', { passThrough: 'unknown' }]] }], app)
    expect(await received(app, line, { env: { SKIP: 'env' } })).toEqual({ skip: list })
  })

  it('works for a local list, a nested leaf, and a name in either case', () => {
    const local = build([[skip[0], { ...skip[1], local: true }], { sub: [] }])
    expect(local.parseArgv(['--no-skip', 'sub']).options).toEqual({ skip: [] })
    const nested = declared(optionsOf({ db: withDefault({ skipTables: 'string[]' }, { skipTables: ['a'] }) }))
    expect(nested.parseArgv(['--no-db.skip-tables']).options).toEqual({ db: { skipTables: [] } })
    const builder = declared({ skipTables: string().array().default(['a']) })
    expect(builder.parseArgv(['--no-skip-tables']).options).toEqual({ skipTables: [] })
  })

  it('takes no word from a default command', () => {
    const app = build([{ main: [skip, { inner: [['--args <a>', { allowDash: true }]] }] }]).setDefaultCommand('main')
    expect(outcomeOf(app, '--no-skip inner --args --help')).toEqual(['inner', [], { skip: [], args: '--help' }])
  })

  it('leaves the spelling to whatever has a use for it', () => {
    expect(build([skip, '--no-skip']).parseArgv(['--no-skip']).options).toEqual({ skip: false })
    const below = build([skip, { sub: [['--no-skip', { key: 'other' }]] }])
    expect(below.parseArgv(['--no-skip', 'sub']).options).toEqual({ skip: ['a'], other: false })
    const wrapper = build([skip, ['[rest...]', { passThrough: 'unknown' }]])
    expect(outcomeOf(wrapper, '--no-skip')).toEqual(['app', [['--no-skip']], { skip: ['a'] }])
  })

  it('is held to the type, takes no value, and needs a default', () => {
    const atLeastOne = build([[skip[0], { ...skip[1], type: 'string[](1..)' }]])
    expect(problems(atLeastOne, '--no-skip')).toEqual([expect.stringContaining('Invalid value for --skip')])
    expect(problems(build([skip]), '--no-skip=a')).toEqual(['Option --no-skip takes no value.'])
    expect(problems(build([skip[0]]), '--no-skip')).toEqual(["Unknown option '--no-skip'."])
  })

  it('does not count as giving the list, like a flag that is off', () => {
    const app = build([[skip[0], { ...skip[1], conflicts: 'all' }], '--all'])
    expect(app.parseArgv(['--no-skip', '--all']).options).toEqual({ skip: [], all: true })
  })
})

describe('NO_COLOR', () => {
  describe.each([
    [[['--no-color', { env: 'NO_COLOR' }]], { color: false }, { color: true }],
    [[['--no-ansi', { envAliases: ['NO_COLOR'] }]], { ansi: false }, { ansi: true }],
    [['--color <when>', ['--no-color', { env: 'NO_COLOR' }]], { color: false }, {}],
    [[['--plain', { env: 'NO_COLOR' }]], { plain: true }, {}],
  ])('for %j', (parts, whenSet, whenEmpty) => {
    it.each(['1', '0', 'y', 'false', ' '])('counts when it holds %j', async (NO_COLOR) => {
      expect(await received(build(parts), '', { env: { NO_COLOR } })).toEqual(whenSet)
    })
    it('does not count when it is empty', async () => {
      expect(await received(build(parts), '', { env: { NO_COLOR: '' } })).toEqual(whenEmpty)
    })
  })

  it('is the only such variable, and yields to the line', async () => {
    const app = (env) => build([['--no-color', { env }]])
    expect(await received(app('APP_NO_COLOR'), '', { env: { APP_NO_COLOR: '0' } })).toEqual({ color: true })
    expect(await received(app('NO_COLOR'), '--color', { env: { NO_COLOR: '0' } })).toEqual({ color: true })
  })
})

describe('a builder with two forms of its name', () => {
  const app = declared({
    maxSize: number().alias('m').conflicts('dryRun'),
    dryRun: boolean(),
    logFile: string().requires('maxSize'),
  })

  it.each([
    ['--max-size x', "Invalid value 'x' for --max-size:", '--maxSize'],
    ['--maxSize x', "Invalid value 'x' for --maxSize:", '--maxSize'],
    ['--max-size 1 --maxSize x', "Invalid value 'x' for --maxSize:", '--maxSize'],
    ['--max-size', 'Option --max-size needs a value.', '--maxSize'],
    ['--max-size 1 --dry-run', '--max-size cannot be used with --dry-run.', '--maxSize'],
    ['--log-file a', '--log-file needs --maxSize too.', '--maxSize'],
  ])('is named as typed in %s', (line, message, option) => {
    expect(app.tryParseArgv(words(line)).issues).toMatchObject([{ message: expect.stringContaining(message), option }])
  })

  it('is named as typed in a warning', async () => {
    const { stderr } = await attempt({ dryRun: boolean().deprecated() }, 'stop --dry-run')
    expect(stderr).toContain('--dry-run is deprecated.')
  })
})
