import { parseArgs } from 'node:util'
import { Command, UsageError } from '@x/lib/cli'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { build, problems, words } from '../../../support/commands.js'
import { holds } from '../../../support/fuzz.js'
import { thrownBy } from '../../../support/tiers.js'

const BUILD = { build: [] }

it.each([
  [['<n>'], '-2', ['-2'], {}],
  [['<n>', '-2'], '-2 -3.5', ['-3.5'], { 2: true }],
  [['<file>'], '-- --help', ['--help'], {}],
  [['[files...]'], 'a -- -b --', [['a', '-b', '--']], {}],
  [['[files...]'], '', [[]], {}],
  [['[a]', ['[b]', { defaultValue: 'x' }], '[c]'], '', [undefined, 'x'], {}],
  [['<a>', '[b]'], '1', ['1'], {}],
  [['--out <s>'], '--out -', [], { out: '-' }],
  [['--out <s>'], '--out=', [], { out: '' }],
  [['--out <s>'], '--out=a=b', [], { out: 'a=b' }],
  [['--out <s>'], '--out -1e3', [], { out: '-1e3' }],
  [['--out <s>'], '--out a --out b', [], { out: 'b' }],
  [['--id <s>'], '--id 007', [], { id: '007' }],
  [['-a', '-o <s>'], '-aofile', [], { a: true, o: 'file' }],
  [['-a', '-o <s>'], '-ao file', [], { a: true, o: 'file' }],
  [['-a', '-o <s>'], '-ao=x=y', [], { a: true, o: 'x=y' }],
  [['-l, --log-level <s>'], '-l x', [], { 'log-level': 'x' }],
  [['-w|--ws, --workspace'], '--ws', [], { workspace: true }],
  [[['--log-level <s>', { key: 'level' }]], '--log-level x', [], { level: 'x' }],
  [['--cache'], '--no-cache --cache', [], { cache: true }],
  [['--cache'], '--no-cache', [], { cache: false }],
  [['--cache'], '--cache=false', [], { cache: false }],
  [['--cache'], '', [], {}],
  [['-C, --no-cache'], '', [], { cache: true }],
  [['-C, --no-cache'], '-C', [], { cache: false }],
  [['-C, --no-cache'], '-C --cache', [], { cache: true }],
  [['--cache', '--no-cache'], '', [], {}],
  [['--no-cache', '--cache'], '--no-cache', [], { cache: false }],
  [['--color <when>', '--no-color'], '--color x --no-color', [], { color: false }],
  [['--all', '<word>'], '--all false', ['false'], { all: true }],
  [['--color [when]'], '--color', [], { color: true }],
  [['--color [when]'], '--color x', [], { color: 'x' }],
  [[['--color [when]', { defaultValue: 'd' }]], '--color', [], { color: 'd' }],
  [[['--color [when]', { defaultValue: 'd', preset: 'p' }]], '--color', [], { color: 'p' }],
  [['--tag <t...>', '-x'], '--tag a b -x --tag c', [], { tag: ['a', 'b', 'c'], x: true }],
  [['--tag <t...>', '<f>'], '--tag=a b', ['b'], { tag: ['a'] }],
  [['--tag <t...>', '--skip [t...]'], '', [], { skip: [] }],
  [[['--skip [t...]', { defaultValue: ['a'] }]], '--skip b', [], { skip: ['b'] }],
  [[['-v, --verbose', { count: true }]], '-vv --verbose', [], { verbose: 3 }],
  [[['-v, --verbose', { count: true }]], '-vv --no-verbose', [], { verbose: 0 }],
  [['<name>', '--name <s>'], 'a --name b', ['a'], { name: 'b' }],
  [['-h, --host <s>'], '-h x', [], { host: 'x' }],
  [['--__proto__ <s>'], '--__proto__ x', [], JSON.parse('{"__proto__":"x"}')],
])('%j reads %j', (parts, line, positionals, options) => {
  const command = build(parts)
  expect(command.parseArgv(words(line))).toStrictEqual({ command, arguments: positionals, options })
})

describe('subcommands', () => {
  it.each([
    [['--color [when]', BUILD], '--color build', [], { color: true }],
    [['--name <s>', BUILD], '--name build build', [], { name: 'build' }],
    [['--tag <t...>', BUILD], '--tag a b build', [], { tag: ['a', 'b'] }],
    [[{ build: ['<files...>'] }], 'build build', [['build']], {}],
    [['-c <s>', { build: ['-w'] }], 'build -wc x', [], { c: 'x', w: true }],
    [[['-c <s>', { defaultValue: 'd' }], BUILD], 'build', [], { c: 'd' }],
    [[{ build: ['--watch'] }], '--watch build', [], { watch: true }],
    [[{ build: ['--name <s>'], test: [] }], '--name test build', [], { name: 'test' }],
    [[{ build: ['--name <s>'] }], '--name build build', [], { name: 'build' }],
    [[{ build: ['--tag <t...>', '<f>'] }], '--tag a b build c', ['c'], { tag: ['a', 'b'] }],
    [['-q', { build: ['--tag [t]', '<f>'] }], '--tag -q x build', ['x'], { tag: true, q: true }],
    [[{ go: [{ build: ['-o <s>'] }] }], '-o a go -o b build', [], { o: 'b' }],
  ])('%j reads %j', (parts, line, positionals, options) => {
    const result = build(parts).parseArgv(words(line))
    expect([result.command.name, result.arguments, result.options]).toStrictEqual(['build', positionals, options])
  })

  it('gives the parent a word that names no subcommand, if it takes arguments', () => {
    const app = build(['[words...]', BUILD])
    expect(app.parseArgv(['x', 'build'])).toEqual({ command: app, arguments: [['x', 'build']], options: {} })
    expect(app.parseArgv(['--', 'build']).command).toBe(app)
  })

  it('parses from a subcommand, with the options above it', () => {
    expect(build(['-q', BUILD]).commands[0].parse(['-q']).options).toEqual({ q: true })
  })

  it('takes further options for one parse', () => {
    const app = build(['-q', BUILD])
    const extras = [...build(['--trace']).options, ...app.options, { flags: '--jobs <n>', type: 'integer' }]
    expect(app.commands[0].parseArgv(words('--trace --jobs 2'), extras).options).toEqual({ trace: true, jobs: 2 })
    expect(problems(app, 'build --trace')).toEqual(["Unknown option '--trace'."])
  })
})

describe('errors', () => {
  it.each([
    [
      ['--out <s>', '--dry-run'],
      '--out --dry-run',
      ["Option --out needs a value. If it starts with a dash, write '--out=--dry-run'."],
    ],
    [[['--out <s>', { required: true }]], '--out', ['Option --out needs a value.']],
    [['--all'], '--all=x', ['Option --all takes no value.']],
    [['--out <s>'], '--no-out', ["Unknown option '--no-out'."]],
    [['--verbose'], '--verb', ["Unknown option '--verb'. Did you mean '--verbose'?"]],
    [['--verbose'], '-verbose', ["Unknown option '-verbose'. Did you mean '--verbose'?"]],
    [[['--port <n>', { required: true }]], '--prot 80', ["Unknown option '--prot'. Did you mean '--port'?"]],
    [[['--secret', { hidden: true }]], '--secert', ["Unknown option '--secert'."]],
    [['-a'], '-axa', ["Unknown option '-x'."]],
    [['[x]'], '--toString x', ["Unknown option '--toString'."]],
    [[], '--__proto__=1', ["Unknown option '--__proto__'."]],
    [[BUILD], 'constructor', ["Unknown command 'constructor'."]],
    [[BUILD], 'biuld --watch', ["Unknown command 'biuld'. Did you mean 'build'?"]],
    [[BUILD], 'help nope', ["Unknown command 'nope'."]],
    [[BUILD], '--nope build', ["Unknown option '--nope'."]],
    [[BUILD], '--nope -- build', ["Unknown option '--nope'.", "Unexpected argument 'build'."]],
    [[], '--version', ["Unknown option '--version'."]],
    [[], ['\x1b[2J\n'], ["Unexpected argument '\\u001b[2J\\u000a'."]],
    [['<files...>'], '', ['Missing required argument <files...>.']],
  ])('%j refuses %j', (parts, line, messages) => {
    expect(problems(build(parts), line)).toEqual(messages)
  })

  it('lists every problem in one UsageError', () => {
    const app = build([
      '<in>',
      ['--mode <m>', { choices: ['fast'] }],
      ['--key <k>', { required: true, env: 'NO_SUCH_KEY' }],
    ])
    const error = thrownBy(() => app.parseArgv(words('--mode fsat --x')))
    expect(error).toBeInstanceOf(UsageError)
    expect(error).toMatchObject({ code: 'usage', command: app })
    expect(error.issues).toEqual([
      { code: 'unknown_option', message: "Unknown option '--x'.", option: '--x' },
      {
        code: 'invalid_choice',
        option: '--mode',
        suggestion: 'fast',
        message: "Invalid value 'fsat' for --mode: expected one of 'fast'. Did you mean 'fast'?",
      },
      { code: 'missing_option', option: '--key', message: 'Missing required option --key (or set NO_SUCH_KEY).' },
      { code: 'missing_argument', argument: 'in', message: 'Missing required argument <in>.' },
    ])
  })

  it('stops at 100 issues', () => {
    for (const token of ['--nope', 'word']) expect(problems(build([]), Array(200_000).fill(token))).toHaveLength(100)
  })
})

describe('built-ins', () => {
  const app = build([['--key <k>', { required: true }], { build: ['<file>'], lint: ['-v, --verbose'] }]).setVersion(
    '1.2.3',
  )

  it.each([
    ['--help', 'help', 'app'],
    ['help', 'help', 'app'],
    ['build -h --nope', 'help', 'build'],
    ['--help build', 'help', 'build'],
    ['help build', 'help', 'build'],
    ['-v', 'version', 'app'],
    ['build --version', 'version', 'build'],
    ['lint -v --key k', 'ok', 'lint'],
    ['-v lint --key k', 'ok', 'lint'],
    ['lint --version', 'version', 'lint'],
  ])('%s is %s of %s', (line, type, name) => {
    const outcome = app.tryParseArgv(words(line))
    expect([outcome.type, outcome.command.name]).toEqual([type, name])
    if (type !== 'ok') expect(thrownBy(() => app.parse(words(line)))).toMatchObject({ name: 'UsageError', code: type })
  })

  it('yield to what is declared', () => {
    expect(build([{ help: [], other: [] }]).parseArgv(['help']).command.name).toBe('help')
    expect(build(['--help', '<topic>']).parseArgv(['--help', 'help']).arguments).toEqual(['help'])
  })
})

it("reads the process's arguments by default", () => {
  const { argv } = process
  process.argv = ['node', 'script', 'x']
  const parsed = build(['<a>']).parseArgv()
  process.argv = argv
  expect(parsed.arguments).toEqual(['x'])
})

it('agrees with util.parseArgs on the syntax that they share', () => {
  const app = new Command('app').option('-a, --all').option('-b, --bare').option('-o, --out <s>').argument('[rest...]')
  const options = {
    all: { type: 'boolean', short: 'a' },
    bare: { type: 'boolean', short: 'b' },
    out: { type: 'string', short: 'o' },
  }
  const token = fc.constantFrom(
    '-a',
    '-ab',
    '--all',
    '-o',
    '--out',
    '-ox',
    '-bao',
    '--out=',
    '--out=-a',
    '--',
    '-',
    '',
    'x',
    'a=b',
    '--nope',
    '-z',
    '--al',
  )
  holds(
    2000,
    fc.property(fc.array(token, { maxLength: 6 }), (args) => {
      const ours = app.tryParseArgv(args)
      let theirs: ReturnType<typeof parseArgs>
      try {
        theirs = parseArgs({ args, options, allowPositionals: true })
      } catch {
        return ours.type === 'error'
      }
      expect([ours.options, ours.arguments]).toEqual([{ ...theirs.values }, [theirs.positionals]])
    }),
  )
})
