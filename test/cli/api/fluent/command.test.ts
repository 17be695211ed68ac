import { CliError, Command, DefinitionError, Help, renderHelp, UsageError } from '@x/lib/cli'
import { DefinitionError as JstcDefinitionError } from '@x/lib/jstc'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'
import { build } from '../../../support/commands.js'
import { thrownBy } from '../../../support/tiers.js'

it('returns itself from every setter, and reads back what was set', () => {
  const app = new Command('old')
  const chained = app
    .setName('app')
    .setVersion('1')
    .setDescription('a', 'b')
    .setSummary('s')
    .setHidden()
    .setGroup('G')
    .setMetadata({ m: 1 })
    .setAliases('x')
    .setAliases('a', ['b'])
    .addAliases(['c'], 'a')
    .setHelpConfiguration({ helpWidth: 50 })
    .extendHelpConfiguration({ sortOptions: false })
    .argument('<in>', 'In')
    .option('-o, --out <file>', 'Out', { env: 'OUT' })
    .addExample('app x')
    .action(() => {})
    .setParent(null)
  expect(chained).toBe(app)
  expect(app).toMatchObject({
    name: 'app',
    version: '1',
    description: 'a\nb',
    desc: 'a\nb',
    summary: 's',
    shortDesc: 's',
    hidden: true,
    group: 'G',
    metadata: { m: 1 },
    aliases: ['a', 'b', 'c'],
    helpConfiguration: { helpWidth: 50, sortOptions: false },
    parent: null,
    commands: [],
    arguments: [{ name: 'in', usage: '<in>', required: true, variadic: false, description: 'In' }],
    options: [{ flags: '-o, --out <file>', short: '-o', long: '--out', key: 'out', env: 'OUT' }],
  })
  app.setVersion().setSummary().setGroup().setHidden(false).setHelpConfiguration()
  expect([app.version, app.summary, app.group, app.hidden, app.helpConfiguration]).toEqual([
    undefined,
    undefined,
    undefined,
    false,
    {},
  ])
})

describe('trees', () => {
  it('grow by every route', () => {
    const app = new Command('app')
    const children = [
      app.addSubcommand('a'),
      app.subcommand('b'),
      new Command('c', app),
      new Command('d').setParent(app),
      new Command('e'),
    ]
    expect(app.addCommand(children[4])).toBe(app)
    expect(app.commands.map(({ name }) => name)).toEqual([...'abcde'])
    for (const child of children) {
      expect(child.parent).toBe(app)
      expect(app.parseArgv([child.name]).command).toBe(child)
    }
  })

  it('follow renames, aliases and moves', () => {
    const [app, other] = [new Command('app'), new Command('other')]
    const child = app.addSubcommand('old').setName('new').addAliases('n')
    expect(['old', 'new', 'n'].map((name) => app.tryParseArgv([name]).type)).toEqual(['error', 'ok', 'ok'])
    child.setParent(other)
    expect([app.commands.length, other.parseArgv(['n']).command.name]).toEqual([0, 'new'])
  })

  it('are made through createCommand', () => {
    class Custom extends Command {
      createCommand(name, parent) {
        return new Custom(name, parent)
      }
    }
    expect(new Custom('app').addSubcommand('a').subcommand('b')).toBeInstanceOf(Custom)
  })

  it('have at most 100 levels', () => {
    const deepest = Array.from({ length: 99 }).reduce((parent) => parent.addSubcommand('a'), new Command('a'))
    expect(() => deepest.addSubcommand('a')).toThrow('deeper than 100 levels')
  })
})

it("throws jstc's DefinitionError", () => {
  expect(DefinitionError).toBe(JstcDefinitionError)
})

it.each(
  [
    [() => new Command(1), 'new Command: name: expected string, got number'],
    [() => new Command(''), 'new Command: name: expected a word'],
    [() => new Command('a', {}), 'new Command: parent: expected a Command'],
    [() => new CliError('x', { exitCode: 256 }), 'new CliError: options.exitCode: expected integer'],
    [() => new UsageError(1), 'new UsageError: problem'],
    [() => renderHelp({}), 'renderHelp: command.name'],
    [(app) => app.renderHelp({}), 'renderHelp: help.formatHelp'],
    [(app) => app.addOption('port'), "addOption: usage: expected flags like '-v, --verbose'"],
    [(app) => app.addOption('-port'), 'addOption: usage'],
    [(app) => app.addOption('--a=<b>'), 'addOption: usage'],
    [(app) => app.addOption('--a <b> [c]'), 'addOption: usage'],
    [(app) => app.option('--a', 1), 'option: description: expected string'],
    [(app) => app.addOption('--a', '', null), 'addOption: settings: expected Record, got null'],
    [
      (app) => app.addOption('--a <b>', '', { defualtValue: 1 }),
      "settings has no key 'defualtValue'. Did you mean 'defaultValue'?",
    ],
    [(app) => app.addOption('--a <b>', '', { choices: [] }), 'addOption: settings.choices'],
    [
      (app) => app.addOption('--a <b>', '', { choices: ['x'], defaultValue: 'y' }),
      "defaultValue of --a: expected one of 'x'",
    ],
    [
      (app) => app.addOption('--a <b>', '', { type: 'integer', defaultValue: '1' }),
      'defaultValue of --a: expected integer, got string',
    ],
    [(app) => app.addOption('--a <b...>', '', { defaultValue: 'x' }), 'expected an array'],
    [(app) => app.addOption('--a [b]', '', { type: 'integer', preset: 'x' }), 'preset of --a'],
    [(app) => app.addOption('--a <b>', '', { preset: 'x' }), 'preset needs an [optional] value'],
    [(app) => app.addOption('--a <b>', '', { count: true }), 'count needs a plain flag'],
    [(app) => app.addOption('--a', '', { type: 'integer' }), "add a value, as in '--a <value>'"],
    [(app) => app.addOption('--a <b>', '', { default: 1 }), "Did you mean 'defaultValue'?"],
    [(app) => app.addOption('--a', '', { choices: ['x'] }), 'takes no value'],
    [(app) => app.addOption('--a <b>', '', { type: 'integr' }), "Did you mean 'integer'?"],
    [(app) => app.addOption('--a <b>', '', { type: 'integer[]' }), 'has a list type'],
    [(app) => app.addOption('--a <b>', '', { type: z.string() }), 'use schema for other validators'],
    [(app) => app.addOption('--a <b>', '', { schema: {} }), 'schema must be a Standard Schema'],
    [(app) => app.addOption('--a <b>', '', { env: '' }), 'env cannot be empty'],
    [(app) => app.addOption('-q, --quick'), "-q of '-q, --quick' is already used by '-q, --quiet' of 'app'"],
    [(app) => app.addOption('--a, --a'), 'one spelling twice'],
    [(app) => app.addOption('--a', '', { key: 'quiet' }), "the key 'quiet'"],
    [(app) => app.addOption('--watch'), "already used by '-w, --watch' of 'build'"],
    [(app) => app.commands[0].addOption('--quiet'), 'already used'],
    [(app) => app.addCommand(build([{ inner: ['-q'] }])), 'already used'],
    [(app) => app.addOption('--no-quiet').addOption('-Q', '', { key: 'quiet' }), "the key 'quiet'", false],
    [(app) => app.addArgument('file'), "addArgument: usage: expected '<name>'"],
    [(app) => app.addArgument('[a]', '', { count: true }), "settings has no key 'count'"],
    [(app) => app.addArgument('<a>', '', { defaultValue: 'x' }), 'would never apply'],
    [(app) => app.addArgument('<late>'), 'the required argument <late> cannot follow the optional argument [first]'],
    [(app) => app.addArgument('[first]'), "already an argument named 'first'"],
    [(app) => app.commands[0].argument('[more...]'), 'cannot follow the variadic argument <files...>'],
    [(app) => app.addSubcommand('build'), "'build' is already used"],
    [(app) => app.addSubcommand('two words'), 'addSubcommand: name'],
    [(app) => app.commands[1].addAliases('ok', 'build'), "'build' is already used"],
    [(app) => app.commands[1].setAliases('test'), 'given twice'],
    [(app) => app.commands[1].setName('build'), "'build' is already used"],
    [(app) => app.addCommand(app.commands[0]), 'already belongs'],
    [(app) => app.setParent(app.commands[0]), 'cannot be put under itself'],
    [(app) => app.setHelpConfiguration({ sortOption: true }), "Did you mean 'sortOptions'?"],
    [(app) => app.extendHelpConfiguration({ helpWidth: '80' }), 'configuration.helpWidth'],
    [(app) => app.setDescription('a', 1), 'setDescription: lines'],
    [(app) => app.setVersion(1), 'setVersion: version'],
    [(app) => app.setChecker(new Help()), 'setChecker: checker'],
    [(app) => app.action('x'), 'action: handler: expected function'],
    [(app) => app.parseArgv('a b'), 'parseArgv: argv: expected string[], got string'],
    [(app) => app.parseArgv([], [{}]), 'parseArgv: globalOptions[0].flags'],
  ].map(([define, message, isAtomic = true]) => ({ define, message, isAtomic })),
)('refuses a bad definition: $message', ({ define, message, isAtomic }) => {
  const app = build(['-q, --quiet', '[first]', { build: ['-w, --watch', '<files...>'], test: [] }])
  const before = app.toJSON()
  const error = thrownBy(() => define(app))
  expect(error).toBeInstanceOf(DefinitionError)
  expect(error.message).toContain(message)
  if (isAtomic) expect(app.toJSON()).toEqual(before)
})

it('finds its own subcommands and options, and lists those above it from the nearest', () => {
  const app = build([
    '-q, --quiet',
    { db: [['-u, --url <u>', { key: 'address' }], '--no-tls', { seed: ['-n <rows>'] }] },
  ])
  const db = app.commands[0].setAliases('d')
  const [seed] = db.commands
  expect(['db', 'd', 'seed', 'constructor'].map((name) => app.findCommand(name))).toEqual([
    db,
    db,
    undefined,
    undefined,
  ])
  expect(['u', '-u', 'url', '--url'].map((name) => db.findOption(name).key)).toEqual(Array(4).fill('address'))
  expect(['tls', 'no-tls', '--no-tls'].map((name) => db.findOption(name).flags)).toEqual(Array(3).fill('--no-tls'))
  expect(['q', 'quiet', '', '--'].map((name) => db.findOption(name))).toEqual(Array(4).fill(undefined))
  expect([app.getAncestors(), seed.getAncestors(), seed.getCommandAndAncestors()]).toEqual([
    [],
    [db, app],
    [seed, db, app],
  ])
  expect(seed.getOptionsInclAncestors().map(({ key }) => key)).toEqual(['n', 'address', 'tls', 'quiet'])
})
