import { boolean, Command, command, DefinitionError, number, positional, runCaptured, string } from '@x/lib/cli'
import { describe, expect, it } from 'vitest'
import { build, outcomeOf, problems, restored, words } from '../../../support/commands.js'

const declared = (options, more = {}) => command({ name: 'app', options, handler() {}, ...more })
const has = (text) => expect.stringContaining(text)

/** Holds a fluent definition, its saved state and its declarative twin to one table of `[line, arguments, options]` or `[line, problem]`. */
function reads(title, parts, builders, rows) {
  const ways = { fluent: () => build(parts), restored: () => restored(build(parts)) }
  if (builders)
    Object.assign(ways, {
      declared: () => declared(builders),
      'declared and restored': () => restored(declared(builders)),
    })
  describe.each(Object.entries(ways))(`${title}, %s`, (_, define) => {
    it.each(rows)('%j', (line, expected, options = {}) => {
      expect(outcomeOf(define(), line)).toEqual(
        typeof expected === 'string' ? has(expected) : ['app', expected, options],
      )
    })
  })
}

reads(
  'passThrough',
  ['-q', ['[command...]', { passThrough: true }]],
  { q: boolean(), command: positional().passThrough() },
  [
    ['-q node --help -- x', [['node', '--help', '--', 'x']], { q: true }],
    ['node -q', [['node', '-q']]],
    ['-- -q x', [['-q', 'x']]],
    ['-q -- node -- x', [['node', '--', 'x']], { q: true }],
    ['-- --', [['--']]],
    ['', [[]]],
    [['', '-q'], [['', '-q']]],
    ['--nope node', "Unknown option '--nope'"],
    ['--help node', 'help of app'],
  ],
)

reads(
  'passThrough after an argument',
  ['-t', '<image>', ['[command...]', { passThrough: true }]],
  { t: boolean(), image: positional().required(), command: positional().passThrough() },
  [
    ['img -t sh -t', ['img', ['sh', '-t']], { t: true }],
    ['-- img -t', ['img', ['-t']]],
    ['-t', 'Missing required argument <image>'],
  ],
)

reads(
  "passThrough: 'unknown'",
  ['-q', '-o, --out <file>', ['[rest...]', { passThrough: 'unknown' }]],
  { q: boolean(), out: string().alias('o'), rest: positional().passThrough('unknown') },
  [
    ['a --x=1 -q --y b --out f c', [['a', '--x=1', '--y', 'b', 'c']], { q: true, out: 'f' }],
    ['-qz -zq', [['-qz', '-zq']]],
    ['-qofile', [[]], { q: true, out: 'file' }],
    ['--ou f', [['--ou', 'f']]],
    ['a -- -q --out', [['a', '-q', '--out']]],
    ['-1 - --no-z', [['-1', '-', '--no-z']]],
    ['--x --help', 'help of app'],
    ['--out', 'needs a value'],
  ],
)

reads(
  "passThrough: '--'",
  ['-q', '[files...]', ['[flags...]', { passThrough: '--' }]],
  { q: boolean(), files: positional().array(), flags: positional().passThrough('--') },
  [
    [
      'a -q b -- -q -- c',
      [
        ['a', 'b'],
        ['-q', '--', 'c'],
      ],
      { q: true },
    ],
    ['-- a', [[], ['a']]],
    ['a --', [['a'], []]],
    ['a --x', "Unknown option '--x'"],
  ],
)

reads(
  "a required list after '--'",
  [['<flags...>', { passThrough: '--' }]],
  { flags: positional().passThrough('--').required() },
  [
    ['-- a', [['a']]],
    ['', "Missing required argument <flags...> after '--'."],
    ['a', "Unexpected argument 'a'"],
  ],
)

reads(
  'last',
  ['-r', '<sources...>', ['<target>', { last: true }]],
  { r: boolean(), sources: positional().array().required(), target: positional().last().required() },
  [
    ['a b dir -r', [['a', 'b'], 'dir'], { r: true }],
    ['a -- -b', [['a'], '-b']],
    ['a', 'Missing required argument <target>.'],
    ['', 'Missing required argument <sources...>.\nMissing required argument <target>.'],
  ],
)

reads('last after an optional list', ['[sources...]', ['<target>', { last: true }]], undefined, [
  ['dir', [[], 'dir']],
  ['a dir', [['a'], 'dir']],
])

reads('an optional last', ['<sources...>', ['[target]', { last: true }]], undefined, [
  ['a', [['a']]],
  ['a b', [['a'], 'b']],
])

reads('a required list after an optional argument', ['<in>', '[out]', '<more...>'], undefined, [
  ['a b', ['a', undefined, ['b']]],
  ['a b c', ['a', 'b', ['c']]],
  ['a b c d', ['a', 'b', ['c', 'd']]],
  ['a', 'Missing required argument <more...>'],
])

reads(
  'repeat',
  [['-t, --tag <n>', { repeat: true, type: 'integer' }], '[file]'],
  { tag: number().int().alias('t').repeat(), file: positional() },
  [
    ['--tag 1 file -t2 --tag=3', ['file'], { tag: [1, 2, 3] }],
    ['', []],
    ['-t 1 -t x', "Invalid value 'x' for --tag"],
  ],
)

reads(
  'a tuple',
  [['-s, --size <width> <height>', { type: 'integer' }], '-q', '[file]'],
  { size: number().int().alias('s').values('width', 'height'), q: boolean(), file: positional() },
  [
    ['--size 1 2 f', ['f'], { size: [1, 2] }],
    ['--size=1 -2', [], { size: [1, -2] }],
    ['-qs1 2', [], { size: [1, 2], q: true }],
    ['-s 1 2 -s 3 4', [], { size: [3, 4] }],
    ['--size 1 -q', 'Option --size needs 2 values: --size <width> <height>.'],
    ['--size x y', "Invalid value 'x' for --size: expected integer.\nInvalid value 'y'"],
  ],
)

reads(
  'a list of typed tuples',
  [['--arg <name> <n>', { type: '[string, integer]', repeat: true }]],
  { arg: string().values('name', 'n').type('[string, integer]').repeat() },
  [
    [
      '--arg 1 2 --arg b 3',
      [],
      {
        arg: [
          ['1', 2],
          ['b', 3],
        ],
      },
    ],
    ['--arg a b', "Invalid value 'b' for --arg: expected integer."],
  ],
)

reads(
  'an attached value',
  [['-c, --color[=when]', { choices: ['auto', 'never'] }], '[dir]'],
  { color: string().alias('c').enum('auto', 'never').attached(), dir: positional() },
  [
    ['--color auto', ['auto'], { color: true }],
    ['--color=auto dir', ['dir'], { color: 'auto' }],
    ['-cnever', [], { color: 'never' }],
    ['--color=nevr', "Did you mean 'never'?"],
  ],
)

reads(
  'an attached value with a preset',
  [['--level[=n]', { type: 'integer', preset: 3 }]],
  { level: number().int().attached().preset(3) },
  [
    ['--level', [], { level: 3 }],
    ['--level=1', [], { level: 1 }],
    ['--level 1', "Unexpected argument '1'"],
  ],
)

reads(
  'pairs',
  [['-e, --env <pair>', { repeat: true, type: 'Record<string, integer|string>' }]],
  { env: string().alias('e').type('Record<string, integer|string>').repeat() },
  [
    ['-e A=1 -e B=x=y --env=C= -eA=2', [], { env: { A: 2, B: 'x=y', C: '' } }],
    ['-e __proto__=1 -e constructor=2', [], { env: JSON.parse('{ "__proto__": 1, "constructor": 2 }') }],
    ['-e A', "Invalid value 'A' for --env: expected key=value."],
    ['-e =1', 'expected key=value'],
  ],
)

reads('typed pairs', [['--limit <pair>', { repeat: true, type: "Record<'cpu'|'ram', integer>" }]], undefined, [
  ['--limit cpu=1 --limit ram=2', [], { limit: { cpu: 1, ram: 2 } }],
  ['--limit cpu=x --limit ram=2', "Invalid value 'cpu=x' for --limit: expected integer."],
  ['--limit cpu=x --limit cpu=1 --limit ram=2', [], { limit: { cpu: 1, ram: 2 } }],
])

describe('a local option', () => {
  const fluent = () =>
    build([
      ['-C <dir>', { local: true }],
      ['--token <t>', { local: true, required: true }],
      '-q',
      { commit: ['-C, --reuse <commit>'], log: [], fetch: ['--token <n>'] },
    ])
  const declarative = () =>
    declared(
      { C: string().local(), token: string().local().required(), q: boolean() },
      {
        subcommands: [
          declared({ reuse: string().alias('C') }, { name: 'commit' }),
          declared({}, { name: 'log' }),
          declared({ token: string() }, { name: 'fetch' }),
        ],
      },
    )
  describe.each([fluent, declarative, () => restored(fluent()), () => restored(declarative())])('%#', (define) => {
    it.each([
      ['-C dir commit -C HEAD -q', ['commit', [], { C: 'dir', reuse: 'HEAD', q: true }]],
      ['commit -C HEAD', ['commit', [], { reuse: 'HEAD' }]],
      ['-C log log', ['log', [], { C: 'log' }]],
      ['-qC dir commit', ['commit', [], { C: 'dir', q: true }]],
      ['--token a fetch', ['fetch', [], {}]],
      ['--token a fetch --token b', ['fetch', [], { token: 'b' }]],
      ['log -C dir', "Option '-C' must come before 'log'."],
      ['-q', 'Missing required option --token.'],
    ])('%s', (line, expected) => expect(outcomeOf(define(), line)).toEqual(expected))
  })

  it('works on the parent of a lazy command', async () => {
    const inner = command({
      name: 'lazy',
      options: { C: number() },
      handler: (options, { stdout }) => stdout.write(JSON.stringify(options)),
    })
    const app = build([['-C, --dir <dir>', { local: true }]]).addCommand(command({ name: 'lazy', load: () => inner }))
    expect(JSON.parse((await runCaptured(app, words('-C here lazy -C 2'))).stdout)).toEqual({ dir: 'here', C: 2 })
  })
})

describe("a builder that hides its parent's", () => {
  const define = () => {
    const deep = declared({}, { name: 'deep' })
    const list = declared({ limit: number().alias('l').default(5) }, { name: 'list', subcommands: [deep] })
    return declared({ limit: string().required().alias('m') }, { subcommands: [list, declared({}, { name: 'other' })] })
  }
  describe.each([define, () => restored(define())])('%#', (make) => {
    it.each([
      ['list', ['list', [], { limit: 5 }]],
      ['list --limit 2', ['list', [], { limit: 2 }]],
      ['--limit 2 list', ['list', [], { limit: 2 }]],
      ['--limit=2 list deep', ['deep', [], { limit: 2 }]],
      ['list deep -l 3', ['deep', [], { limit: 3 }]],
      ['--limit 2 other', ['other', [], { limit: '2' }]],
      ['--limit list other', ['other', [], { limit: 'list' }]],
      ['other', 'Missing required option --limit.'],
      ['list -m 1', has("Unknown option '-m'")],
    ])('%s', (line, expected) => expect(outcomeOf(make(), line)).toEqual(expected))
  })

  it('is not dropped when it lacks its value', () => {
    const app = declared(
      { limit: boolean() },
      { subcommands: [declared({ limit: number().default(5) }, { name: 'list' })] },
    )
    expect(['--limit list', 'list --limit'].map((line) => outcomeOf(app, line))).toEqual(
      Array(2).fill('Option --limit needs a value.'),
    )
  })

  it('may be a positional, which lifts its requirement', () => {
    const app = declared(
      { limit: number().required() },
      { subcommands: [declared({ limit: positional() }, { name: 'list' })] },
    )
    expect(outcomeOf(app, 'list x')).toEqual(['list', ['x'], {}])
  })

  it('is listed once in help', () => {
    expect(
      define()
        .commands[0].renderHelp()
        .match(/--limit/g),
    ).toHaveLength(1)
  })
})

describe('a default command', () => {
  const fluent = () =>
    build(['-q', { serve: [['-p, --port <n>', { type: 'integer' }], '--open'], build: ['[dir]', '--open <how>'] }])
      .setVersion('1')
      .setDefaultCommand('serve')
  const declarative = () =>
    declared(
      { q: boolean() },
      {
        defaultCommand: 'serve',
        subcommands: [
          declared({ port: number().int().alias('p'), open: boolean() }, { name: 'serve' }),
          declared({ dir: positional(), open: string() }, { name: 'build' }),
        ],
      },
    ).setVersion('1')
  describe.each([fluent, declarative, () => restored(fluent())])('%#', (define) => {
    it.each([
      ['', ['serve', [], {}]],
      ['--port 1 -q', ['serve', [], { port: 1, q: true }]],
      ['-qp1', ['serve', [], { port: 1, q: true }]],
      ['--port 1 serve', ['serve', [], { port: 1 }]],
      ['--', ['serve', [], {}]],
      ['build x --open y', ['build', ['x'], { open: 'y' }]],
      ['--help', 'help of app'],
      ['-h', 'help of app'],
      ['help', 'help of app'],
      ['--port 1 --help', 'help of app'],
      ['serve --help', 'help of serve'],
      ['--version', 'version of app'],
      ['biuld', "Unknown command 'biuld'. Did you mean 'build'?"],
      ['--prot 1', "Unknown option '--prot'. Did you mean '--port'?"],
    ])('%s', (line, expected) => expect(outcomeOf(define(), line)).toEqual(expected))
  })

  it.each([
    ['node -q --help', ['exec', [['node', '-q', '--help']], {}]],
    ['-q --cwd list node list', ['exec', [['node', 'list']], { q: true, cwd: 'list' }]],
    ['--cwd . node list', ['exec', [['node', 'list']], { cwd: '.' }]],
    ['-- list', ['exec', [['list']], {}]],
    ['list', ['list', [], {}]],
  ])('passes through: %s', (line, expected) => {
    const app = build(['-q', { exec: ['--cwd <dir>', ['[command...]', { passThrough: true }]], list: [] }])
    expect(outcomeOf(app.setDefaultCommand('exec'), line)).toEqual(expected)
  })

  it('may have one of its own', () => {
    const app = build([{ db: [{ status: ['--long'], seed: [] }], other: [] }]).setDefaultCommand('db')
    app.commands[0].setDefaultCommand('status')
    expect(['--long', 'db', 'seed'].map((line) => outcomeOf(app, line)[0])).toEqual(['status', 'status', 'seed'])
  })

  it('may be lazy, and be named in the settings of run', async () => {
    const serve = command({
      name: 'serve',
      options: { port: number() },
      handler: ({ port }, { stdout }) => stdout.write(`${port}`),
    })
    const commands = [command({ name: 'serve', load: () => serve }), declared({}, { name: 'build' })]
    expect((await runCaptured(commands, words('--port 1'), { defaultCommand: 'serve' })).stdout).toBe('1')
  })

  it('follows a rename', () => {
    const app = fluent()
    app.commands[0].setName('start')
    expect(outcomeOf(app, '')[0]).toBe('start')
  })
})

describe('built-ins', () => {
  const define = (builtIns) =>
    build([{ run: [] }])
      .setVersion('1')
      .setBuiltIns(builtIns)
  it.each([
    [{ version: '-V, --version' }, '-V', 'version of app'],
    [{ version: '-V, --version' }, '-v', has("Unknown option '-v'")],
    [{ help: '-?, --usage' }, 'run -?', 'help of run'],
    [{ help: { flags: '--usage' } }, 'run --help', has("Unknown option '--help'")],
    [{ help: { description: 'Explain' } }, '-h', 'help of app'],
    [{ help: '-v' }, '-v', 'help of app'],
    [{ help: false }, '-h', has("Unknown option '-h'")],
    [{ version: false }, '--version', has('Unknown option')],
    [{ helpCommand: 'man' }, 'man run', 'help of run'],
    [{ helpCommand: 'man' }, 'help', has("Unknown command 'help'")],
    [{ helpCommand: false }, 'help', has("Unknown command 'help'")],
  ])('%j: %s', (builtIns, line, expected) => {
    expect([define(builtIns), restored(define(builtIns))].map((app) => outcomeOf(app, line))).toEqual([
      expected,
      expected,
    ])
  })

  it.each([
    [{ help: '-?, --usage' }, "Run 'app run --usage' for more.\n"],
    [{ help: false }, "Run 'app help run' for more.\n"],
    [{ help: false, helpCommand: false }, 'Usage: app run\n'],
  ])('hints follow %j', async (builtIns, ending) => {
    expect((await runCaptured(define(builtIns), words('run x'))).stderr.slice(-ending.length)).toBe(ending)
  })

  it('yield to a builder that reclaims a spelling', () => {
    const app = declared({ verbose: boolean().reclaim('-v'), host: string().reclaim('h') }).setVersion('1')
    for (const each of [app, restored(app)]) {
      expect(['-v -h x', '--version', '--help'].map((line) => outcomeOf(each, line))).toEqual([
        ['app', [], { verbose: true, host: 'x' }],
        'version of app',
        'help of app',
      ])
    }
    expect(() => boolean().alias('v')).toThrow("use .reclaim('-v')")
  })
})

it.each([
  [() => build([['<one>', { passThrough: true }]]), 'passThrough needs a list'],
  [
    () =>
      build([
        ['[a...]', { passThrough: true }],
        ['[b...]', { passThrough: '--' }],
      ]),
    'takes the rest of the line',
  ],
  [
    () =>
      build([
        ['[a...]', { passThrough: 'unknown' }],
        ['<b>', { last: true }],
      ]),
    'takes all other words',
  ],
  [() => build(['[a...]', ['[b...]', { passThrough: true }]]), 'cannot follow the variadic argument'],
  [() => build(['<a...>', '<b>']), 'set last'],
  [() => build([['<a>', { last: true }], '[b]']), 'takes the last word'],
  [() => build([['<a...>', { last: true }]]), 'last takes one word'],
  [() => build([['--a', { repeat: true }]]), 'A flag can have count'],
  [() => build([['--a <b...>', { repeat: true }]]), 'is a list already'],
  [() => build(['--a <b> [c]']), 'usage'],
  [() => build(['--a <b> <c...>']), 'usage'],
  [() => build(['--a[=b...]']), 'usage'],
  [() => build([['--a <b> <c>', { type: '[string]' }]]), 'takes 2 words'],
  [() => build([['--a <b> <c>', { defaultValue: [1] }]]), 'an array of 2 values'],
  [() => build([{ a: [] }]).setDefaultCommand('b'), 'is no subcommand'],
  [() => build(['[x]', { a: [] }]).setDefaultCommand('a'), 'would compete for words'],
  [
    () =>
      build([{ a: [] }])
        .setDefaultCommand('a')
        .addArgument('[x]'),
    'would compete for words',
  ],
  [() => build([]).setBuiltIns({ help: '--help <topic>' }), 'is a flag'],
  [() => build([]).setBuiltIns({ help: '-x', version: '-x' }), 'both help and the version'],
  [() => build([]).setBuiltIns({ hlep: false }), "Did you mean 'help'?"],
  [() => build(['-q', { a: [['-q', { local: true }]] }]), 'already used'],
  [() => declared({ a: string().values('x', 'y').attached() }), 'a tuple needs all its words'],
  [() => positional().local(), 'does not apply to positional()'],
  [() => string().passThrough(), 'does not apply to string()'],
])('refuses an ambiguous definition: %# %s', (define, message) => {
  expect(define).toThrow(DefinitionError)
  expect(define).toThrow(message)
})

it('never calls the new methods through `this`', async () => {
  class Own extends Command {}
  const names = [
    'addOptions',
    'addConstraint',
    'setDefaultCommand',
    'setBuiltIns',
    'addHelpText',
    'use',
    'findCommand',
    'findOption',
    'getAncestors',
  ]
  const saved = build(['--a', '--b', { run: [] }])
    .addConstraint('atMostOne', ['a', 'b'])
    .setDefaultCommand('run')
    .setBuiltIns({ help: '-?' })
    .addHelpText('after', 'Bye')
  for (const name of names) Own.prototype[name] = () => expect.unreachable(name)
  const app = new Own('own').setState(saved.toJSON())
  expect((await runCaptured(app, ['-?'])).stdout).toContain('Bye')
})

it('does not take the end of the options for a forgotten value', () => {
  expect(problems(build(['-n <n>', '[rest...]']), '-n -- ls')).toEqual(['Option -n needs a value.'])
})

it.each([
  ['-dry-run', "Unknown option '-dry-run'."],
  ['-dry-run=1', "Unknown option '-dry-run'."],
  ['-fxyz', "Unknown option '-fxyz'."],
  ['-fx', "Unknown option '-x'."],
  ['-force', "Unknown option '-force'. Did you mean '--force'?"],
])('makes one mistake of %s', (line, message) => {
  expect(problems(build(['-f, --force']), line)).toEqual([message])
})

it.each([() => build(['-f, --force', '-q']), () => declared({ force: boolean().alias('f'), q: boolean() })])(
  'says the same of a value for a flag, however it is spelled: %#',
  (define) => {
    const [long, ...short] = ['--force=maybe', '-f=maybe', '-qf=maybe'].map((line) => problems(define(), line))
    expect(long).toHaveLength(1)
    expect(short).toEqual([long, long])
  },
)
