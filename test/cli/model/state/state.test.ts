import { readFileSync } from 'node:fs'
import {
  boolean,
  Command,
  command,
  DefinitionError,
  number,
  optionsOf,
  positional,
  runCaptured,
  string,
} from '@x/lib/cli'
import { JSTC, JSTypeChecker, withDefault } from '@x/lib/jstc'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'
import { build, outcomeOf, problems, received, restored, words } from '../../../support/commands.js'

const fixture = (version = 1) =>
  JSON.parse(readFileSync(new URL(`fixtures/state-v${version}.json`, import.meta.url), 'utf8'))

// The tree that the version 1 fixture was saved from.
function depot() {
  const app = new Command('depot')
    .setVersion('2.1.0')
    .setDescription('Keeps parcels.', 'Second line.')
    .setMetadata({ $type: 'literal', seen: new Map([[1n, new Set([NaN, undefined])]]) })
    .setHelpConfiguration({ sortOptions: false, helpWidth: 70 })
    .addOption('-V, --verbose', 'Say more', { count: true })
    .addOption('--no-color', 'Plain output', { env: 'DEPOT_COLOR' })
    .addExample('depot send a', 'Send one.')
  app
    .addSubcommand('send')
    .setAliases('s')
    .setSummary('Send parcels')
    .setGroup('Post')
    .addArgument('<ids...>', 'Parcels', { complete: 'file' })
    .addOption('--by [when]', 'Deadline', { type: 'Date', preset: new Date(0), key: 'deadline' })
    .addOption('--grams <n>', 'Weight', { type: JSTC.type('bigint(1..)'), defaultValue: 5n })
    .addOption('--class <c>', 'Class', { choices: [1, 'air'], required: true, group: 'Rates' })
    .addOption('--rush', 'Hurry', { implies: { class: 'air' }, conflicts: ['deadline'], deprecated: 'use --class' })
    .addOption('--pin <pin>', 'PIN', { secret: true, hidden: true })
  const options = {
    dryRun: boolean().alias('n'),
    size: number('-size').min(1).default(0),
    tag: string().array(),
    to: positional(),
  }
  return app.addCommand(command({ name: 'sort', hidden: true, help: 'Sorts.', options, handler() {} }))
}

// The tree that the version 2 fixture was saved from.
function studio() {
  const app = build([
    ['-C <dir>', { local: true }],
    '--json',
    '--yaml',
    {
      draw: [
        ['--size <w> <h>', { type: 'integer', requires: 'color' }],
        ['--color[=when]', { preset: 'always' }],
        ['--set <pair>', { repeat: true, type: 'Record<string, integer>' }],
        ['--title <text>', { prompt: 'Title?' }],
        '[files...]',
        ['[flags...]', { passThrough: '--' }],
      ],
      copy: ['<from...>', ['<to>', { last: true }]],
      join: ['<in>', '[out]', '<more...>'],
    },
  ])
  const inner = command({ name: 'inner', options: { limit: number().default(1) }, handler() {} })
  const settings = optionsOf({
    db: { poolSize: withDefault('integer(1..)', 4) },
    'tls?': { cert: 'string', key: 'string|null' },
  })
  const options = { ...settings, limit: string().required(), verbose: boolean().reclaim('-v') }
  return app
    .setName('studio')
    .setVersion('2')
    .addCommand(command({ name: 'serve', options, subcommands: [inner] }))
    .setDefaultCommand('draw')
    .addConstraint('atMostOne', ['json', 'yaml'])
    .setBuiltIns({ help: { flags: '-?, --help', description: 'Explain' }, helpCommand: false })
    .addHelpText('after', 'Two\n  lines')
}

describe('the version 2 fixture', () => {
  const opened = () => new Command('blank').setState(fixture(2))

  it('is what is written', () => {
    expect(studio().toJSON()).toStrictEqual(fixture(2))
  })

  it.each([
    [
      '-C here --size 1 2 --color --set a=1 f -- -x',
      ['draw', [['f'], ['-x']], { C: 'here', size: [1, 2], color: 'always', set: { a: 1 } }],
    ],
    ['--size 1 2 --json --yaml', expect.stringMatching(/needs --color too.*\n--json and --yaml/)],
    ['copy a b c', ['copy', [['a', 'b'], 'c'], {}]],
    ['join a b', ['join', ['a', undefined, ['b']], {}]],
    [
      'serve inner -v --tls.cert c --tls.key k',
      ['inner', [], { verbose: true, limit: 1, db: { poolSize: 4 }, tls: { cert: 'c', key: 'k' } }],
    ],
    ['serve -?', 'help of serve'],
  ])('parses %j', (line, expected) => {
    expect([outcomeOf(opened(), line), outcomeOf(studio(), line)]).toEqual([expected, expected])
  })

  it('has the same help', () => {
    const helps = (app) => [app, ...app.commands].map((each) => each.renderHelp())
    expect(helps(opened())).toEqual(helps(studio()))
  })
})

it.each([
  ...['repeat', 'local', 'prompt'].map((setting) => () => build([['--a <b>', { [setting]: true }]])),
  () => build(['--a', ['--b', { requires: 'a' }]]),
  () => build([{ deep: ['--a <b> <c>'] }]),
  () => build(['--a[=b]']),
  () => build([['[a...]', { passThrough: true }]]),
  () => build([['<a>', { last: true }]]),
  () => build(['[a]', '<b...>']),
  () => build(['--a', '--b']).addConstraint('atMostOne', ['a', 'b']),
  () => build([{ a: [] }]).setDefaultCommand('a'),
  () => build([]).setBuiltIns({ help: false }),
  () => build([]).addHelpText('before', 'a'),
  () => build([]).addOptions({ a: boolean().reclaim('-h') }),
  () => build([]).addOptions(optionsOf({ a: 'string' })),
])('writes version 2 for what version 1 cannot hold: %#', (define) => {
  expect(define().toJSON().formatVersion).toBe(2)
})

// The tree that the version 3 fixture was saved from.
const runner = () =>
  build([
    ['--port <n>', { type: 'integer', defaultValue: 80, defaultDescription: 'the usual' }],
    ['--token <t>', { env: 'RUNNER_TOKEN', envAliases: ['RUNNER_KEY'], secret: true }],
    ['--yes', { envPrefix: false }],
    {
      start: [
        ['--port <name>', { override: true }],
        ['--node-args <args>', { allowDash: true }],
        ['[script]', { path: true, defaultValue: '/srv/../main.js' }],
      ],
      push: [['--branch <name>', { defaultFrom: () => 'main', defaultDescription: 'the current branch' }]],
    },
  ]).setName('runner')

describe('the version 3 fixture', () => {
  const opened = () => new Command('blank').setState(fixture(3))

  it('is what is written, also after it has been opened', () => {
    expect([runner().toJSON(), opened().toJSON()]).toStrictEqual([fixture(3), fixture(3)])
  })

  it.each([
    ['start --port web --node-args --help', ['start', ['/main.js'], { port: 'web', 'node-args': '--help' }]],
    ['push --branch b --yes', ['push', [], { port: 80, yes: true, branch: 'b' }]],
  ])('parses %j', (line, expected) => {
    expect([outcomeOf(opened(), line), outcomeOf(runner(), line)]).toEqual([expected, expected])
  })

  it('has the same help', () => {
    const helps = (app) => [app, ...app.commands].map((each) => each.renderHelp())
    expect(helps(opened())).toEqual(helps(runner()))
  })
})

it.each([
  { defaultFrom() {} },
  { defaultDescription: 'a' },
  { allowDash: true },
  { path: true },
  { envAliases: ['A'] },
  { envPrefix: false },
  { override: true },
])('writes version 3 for %o, and only for the tree that has it', (settings) => {
  const app = build([{ deep: [['--a <b>', settings]], plain: ['--a <b>'] }])
  expect([app, ...app.commands].map((each) => each.toJSON().formatVersion)).toEqual([3, 3, 1])
})

// The tree that the version 4 fixture was saved from.
function migrator() {
  const app = build([['--yes', { config: false }], '--url <url>', { drop: [['[table]', { config: false }]] }])
  const lock = app.addSubcommand('lock').setConfig(false)
  lock.addSubcommand('break')
  lock.addSubcommand('show').setConfig(true)
  const options = { dryRun: boolean().attached(), log: string().placeholder('file'), ids: positional().array() }
  app.addSubcommand('stop').addOptions(options)
  return app.setName('migrator')
}

describe('the version 4 fixture', () => {
  const opened = () => new Command('blank').setState(fixture(4))

  it('is what is written, also after it has been opened', () => {
    expect([migrator().toJSON(), opened().toJSON()]).toStrictEqual([fixture(4), fixture(4)])
  })

  it.each([
    ['stop --dry-run 0 5', {}, { _: [['0', '5']], dryRun: true }],
    ['drop', { yes: true }, expect.stringContaining('cannot be set in a config file')],
    ['drop', { drop: { table: 'users' } }, expect.stringContaining('cannot be set in a config file')],
    ['lock break', '{ broken', {}],
    ['lock show', { url: 'db' }, { url: 'db' }],
  ])('runs %j with the config %j', async (line, config, expected) => {
    expect(await received(opened(), line, { config })).toEqual(expected)
  })

  it('has the same help', () => {
    const helps = (app) => [app, ...app.commands].map((each) => each.renderHelp())
    expect(helps(opened())).toEqual(helps(migrator()))
  })

  it('is written only for the tree that needs it', () => {
    const [, lock] = migrator().commands
    expect([lock, ...lock.commands].map((each) => each.toJSON().formatVersion)).toEqual([4, 1, 4])
  })
})

describe.each([
  ['a fresh state', () => restored(depot())],
  ['the version 1 fixture', () => new Command('blank').setState(fixture())],
  ['the fixture without its version', () => new Command('blank').setState({ ...fixture(), formatVersion: undefined })],
])('%s', (_, restore) => {
  it.each([
    '-VV s a b --class 1 --by --no-color',
    'send a --rush --grams 9 --pin 1',
    'send a --rush --by 2030-01-01 --grams 0',
    'send',
    'sort --dry-run 0 -size 2 --tag a b',
    'sort -size 0',
    '--version',
  ])('parses %j as the original does', (line) => {
    const outcome = (app) => {
      const { command: chosen, error: _, ...rest } = app.tryParseArgv(words(line))
      return { name: chosen.name, ...rest }
    }
    expect(outcome(restore())).toEqual(outcome(depot()))
  })

  it('has the same help and metadata', async () => {
    const helps = (app) => [app, ...app.commands].map((each) => each.renderHelp())
    expect(helps(restore())).toEqual(helps(depot()))
    expect(restore().metadata).toEqual(depot().metadata)
    expect((await runCaptured(restore(), words('sort -h'))).stdout).toBe('Sorts.\n')
  })
})

it('writes version 1 as the fixture has it', () => {
  expect(depot().toJSON()).toStrictEqual(fixture())
})

it('replaces all that the command had, but keeps its place and action', async () => {
  const app = build(['-q', { old: ['--gone', { inner: [] }] }])
  const child = app.commands[0].action((_, { stdout }) => stdout.write('ran'))
  expect(child.setState(build(['--fresh'], new Command('new')).toJSON())).toBe(child)
  expect((await runCaptured(app, words('new -q --fresh'))).stdout).toBe('ran')
  expect([problems(app, 'old'), problems(app, 'new --gone'), child.commands].map(({ length }) => length)).toEqual([
    1, 1, 0,
  ])
})

describe('what cannot be stored', () => {
  it.each([
    ['parse', { parse: Number }],
    ['schema', { schema: z.string() }],
    ['type', { type: JSTC.type(/^a$/) }],
  ])('%s refuses values rather than passing them, however often it is saved', (setting, settings) => {
    const app = restored(restored(build([['--x <v>', settings]])))
    expect(problems(app, '--x a')).toEqual([expect.stringContaining(`'${setting}' setting was lost`)])
    expect(problems(app, '')).toBeUndefined()
  })

  it('a default is missed only when it is needed', () => {
    const app = restored(build([['--x <v>', { defaultValue: new URL('a:b'), complete: () => [] }]]))
    expect([problems(app, '--x a'), problems(app, '')]).toEqual([
      undefined,
      [expect.stringContaining('default was lost')],
    ])
  })

  it('a custom name needs its checker again, even where it shadows a predefined one', () => {
    const checker = new JSTypeChecker().addCustomHandler('email', (value) => value === 'me')
    const app = restored(new Command('app').setChecker(checker).addOption('--to <who>', '', { type: 'email' }))
    expect(() => app.parseArgv(words('--to a@b.example'))).toThrow("its saved type uses 'email'")
    expect(app.setChecker(checker).parseArgv(words('--to me')).options).toEqual({ to: 'me' })
  })

  it('functions of a command are listed, and a lazy command says that it is lost', async () => {
    const app = new Command('app')
      .action(() => {})
      .setHelpConfiguration({ styleTitle: String })
      .addCommand(command({ name: 'lazy', load() {} }))
    expect(app.toJSON().dropped).toEqual(['helpConfiguration.styleTitle', 'handler'])
    expect((await runCaptured(restored(app), ['lazy'])).stderr).toContain('saved before it was loaded')
  })
})

const cyclic = { name: 'a' }
cyclic.commands = [cyclic]
const flag = (fields) => ({ name: 'a', options: [{ spellings: ['-x'], takes: 'none', ...fields }] })

it.each([
  [null, 'state: expected object, got null'],
  [{}, 'state.name: expected string, got nothing'],
  [{ name: 'a', formatVersion: 5 }, 'this release reads up to 4'],
  [{ name: 'a', optons: [] }, "Did you mean 'options'?"],
  [{ name: 'a', commands: [{ name: 'b' }, { name: 'b' }] }, 'already used'],
  [{ name: 'a', commands: [{ name: 'b', arguments: [{ name: 1 }] }] }, 'state.commands[0].arguments[0].name'],
  [{ name: 'sibling' }, 'already used'],
  [{ name: 'a', helpConfiguration: { formatHelp: 1 } }, 'formatHelp: expected function'],
  [{ name: 'a', metadata: { $type: 'Date', value: 'x' } }, 'state.metadata is not a stored value'],
  [flag({ spellings: ['x'] }), 'does not describe a possible option'],
  [flag({ spellings: ['-q'] }), 'already used'],
  [flag({ declarative: true, defaultValue: [1n] }), 'state.options[0].defaultValue is not a stored value'],
  [flag({ type: '[' }), 'state.options[0].type'],
  [cyclic, 'deeper than 100 levels'],
])('refuses bad state %# and changes nothing', (state, message) => {
  const app = build(['-q', { child: ['--keep', { inner: [] }], sibling: [] }])
  const before = app.toJSON()
  expect(() => app.commands[0].setState(state)).toThrow(DefinitionError)
  expect(() => app.commands[0].setState(state)).toThrow(message)
  expect(app.toJSON()).toEqual(before)
})
