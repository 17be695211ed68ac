import {
  boolean,
  CLI,
  Command,
  CommanderHelpAdapter,
  command,
  Help,
  number,
  optionsOf,
  renderMarkdown,
  run,
  runCaptured,
  string,
} from '@x/lib/cli'
import { annotate, JSTypeChecker, refine, withDefault } from '@x/lib/jstc'
import { Command as Commander } from 'commander'
import { describe, expect, it } from 'vitest'
import { build, fakeProcess, restored, words } from '../../support/commands.js'

const helpConfiguration = { layout: 'aligned' }
const aligned = (app, more) => app.setHelpConfiguration({ ...helpConfiguration, ...more }).renderHelp()
const printed = async (commands, line, settings) =>
  (await runCaptured(commands, words(line), { env: {}, helpConfiguration, ...settings })).stdout

/** What is said of the first option, after its term. */
const notesIn = (help) => /^Options:\n +\S.*?(?: {2,}(.*))?$/m.exec(help)[1] ?? ''

const OPTIONS = `Options:
  -n, --limit <number>  Rows to show [1 to 100] [default: 5] [env: TOP_LIMIT]
      --since <date>    Skip earlier requests
      --label <k=v>     Add a label [repeatable]
  -h, --help            Show this help
`

const fluent = () =>
  new Command('top')
    .addOption('-n, --limit <number>', 'Rows to show', { type: 'integer(1..100)', defaultValue: 5, env: 'TOP_LIMIT' })
    .addOption('--since <date>', 'Skip earlier requests', { type: 'Date' })
    .addOption('--label <k=v>', 'Add a label', { type: 'Record<string, string>', repeat: true })

describe('lines up long names, in the order of definition, with notes in plain words', () => {
  it('for a fluent command, however the layout is set', async () => {
    const expected = `Usage: top [options]\n\n${OPTIONS}`
    expect(aligned(fluent())).toBe(expected)
    expect(fluent().renderHelp(Object.assign(new Help(), helpConfiguration))).toBe(expected)
    expect(await printed(fluent(), '--help')).toBe(expected)
    expect(restored(fluent().setHelpConfiguration(helpConfiguration)).renderHelp()).toBe(expected)
  })

  it('for a shape', async () => {
    const { limit, ...rest } = optionsOf({
      limit: annotate(withDefault('integer(1..100)', 5), { description: 'Rows to show' }),
      'since?': annotate('Date', { description: 'Skip earlier requests' }),
      'label?': annotate('Record<string, string>', { description: 'Add a label' }),
    })
    const options = { limit: limit.alias('n').env('TOP_LIMIT'), ...rest }
    expect(await printed([command({ name: 'top', options, handler() {} })], 'top -h')).toContain(OPTIONS)
  })

  it('for builders and globals, under CLI', async () => {
    const process = fakeProcess('top -h')
    const options = { zone: string().enum('a', 'b').required(), limit: number().int().min(1).alias('n') }
    const cli = new CLI(process, { helpConfiguration, version: '1', globals: { quiet: boolean() } })
    await cli.addCommand(command({ name: 'top', options, handler() {} })).run()
    expect(process.stdout.text).toBe(`Usage: tool top [options]

Options:
      --zone <string>   [choices: a, b] [required]
  -n, --limit <number>  [at least 1]
  -h, --help            Show this help

Global Options:
      --quiet
  -v, --version         Show the version
`)
  })

  it("for another library's command", () => {
    const other = new Commander('old').option('--zone <z>', 'Zone', 'eu').option('-a, --all', 'All').helpOption(false)
    expect(new CommanderHelpAdapter(other).renderHelp(Object.assign(new Help(), helpConfiguration))).toBe(
      'Usage: old [options]\n\nOptions:\n      --zone <z>  Zone [default: eu]\n  -a, --all       All\n',
    )
  })
})

it.each([
  ['<x>', { type: 'integer' }, '[whole number]'],
  ['<x>', { type: 'integer(1..)' }, '[at least 1]'],
  ['<x>', { type: 'number(0<..<1)' }, '[more than 0 and less than 1]'],
  ['<x>', { type: 'bigint(..9n)' }, '[at most 9]'],
  ['<x>', { type: 'string' }, ''],
  ['<x>', { type: 'string(1..)' }, '[at least 1 character]'],
  ['<x>', { type: 'string(2..2)' }, '[2 characters]'],
  ['<x>', { type: 'email(..80)' }, '[email, at most 80 characters]'],
  ['<x>', { type: 'httpUrl' }, '[http url]'],
  ['<x>', { type: 'isoDate' }, '[YYYY-MM-DD]'],
  ['<x>', { type: 'boolean' }, '[true or false]'],
  ['<x>', { type: "'json'|'yaml'" }, '[choices: json, yaml]'],
  ['<json|yaml>', { type: "'json'|'yaml'" }, ''],
  ['<x>', { type: "'auto'|integer(1..8)" }, '[auto or 1 to 8]'],
  ['<x>', { type: 'integer|undefined' }, '[whole number]'],
  ['<x>', { type: 'integer|unknown' }, ''],
  ['<x>', { type: refine('integer(0..9)', () => true) }, '[0 to 9]'],
  ['<URL>', { type: 'url' }, ''],
  ['[url]', { type: 'url', preset: 'a:b' }, '[without a value: a:b]'],
  ['<url...>', { type: 'url[]' }, ''],
  ['<x...>', { type: 'url[](1..3)' }, '[url, 1 to 3 values]'],
  ['<x...>', { type: 'string[](2..)' }, '[text, at least 2 values]'],
  ['<a> <b>', { type: '[url, integer]' }, '[url, then whole number]'],
  ['<x>', { type: 'Record<string, integer(0..9)>', repeat: true }, '[0 to 9] [key=value] [repeatable]'],
  ['<x...>', { defaultValue: ['a', 'b c', ''] }, '[default: a, "b c", ""]'],
  ['<x...>', { defaultValue: [] }, '[default: none]'],
  ['<x>', { defaultValue: new Date(0) }, '[default: 1970-01-01T00:00:00.000Z]'],
  ['<x>', { defaultValue: '\x1b[2J' }, '[default: "\\u001b[2J"]'],
  ['<x>', { type: "'hush'|'hush2'", secret: true, defaultValue: 'hush' }, ''],
  ['<x>', { type: "'hush'|integer", secret: true }, ''],
  ['<x>', { type: 'string(8..)', secret: true }, '[at least 8 characters]'],
  ['', { type: 'boolean' }, ''],
])('says of --x %s with %j: %s', (value, settings, expected) => {
  expect(notesIn(aligned(build([[`--x ${value}`.trim(), settings]]), { helpWidth: 200 }))).toBe(expected)
})

it('shows no type syntax for a shape, nor for a type that holds itself', async () => {
  const options = optionsOf({ 'rows?': [{ a: 'string' }, { b: 'integer' }], 'day?': 'isoDate' })
  expect(await printed(command({ name: 'go', options, handler() {} }), '-h')).toMatch(
    /--rows <json>\n +--day <iso-date>\n/,
  )
  const checker = new JSTypeChecker()
  checker.define('tree', 'integer|tree[]')
  expect(notesIn(aligned(new Command('app').setChecker(checker).addOption('--x <x>', '', { type: 'tree' })))).toBe('')
})

describe('a note', () => {
  const app = () =>
    new Command('app').addOption('--mode <m>', 'How it is to be run', { env: 'APP_MODE', choices: ['a', 'b'] })

  it('moves to the next line whole', () => {
    expect(aligned(app(), { helpWidth: 60 })).toContain(
      '--mode <m>  How it is to be run [choices: a, b]\n                  [env: APP_MODE]\n',
    )
  })

  it('is broken if it is wider than its column', () => {
    const help = aligned(build([['--x <x>', { choices: Array(12).fill('choice') }]]), { helpWidth: 60 })
    expect(help).toContain('[choices: choice, choice, choice, choice,\n')
  })

  it('is dimmed where there is colour', async () => {
    const help = await printed(app(), '-h', { env: { FORCE_COLOR: '1' } })
    expect(help).toContain('run \x1b[2m[choices: a, b]\x1b[22m \x1b[2m[env: APP_MODE]\x1b[22m\n')
  })
})

it('puts descriptions under their terms where the terminal is narrow', () => {
  expect(aligned(fluent(), { helpWidth: 40 })).toContain(`
  -n, --limit <number>
          Rows to show [1 to 100]
          [default: 5] [env: TOP_LIMIT]
      --since <date>
          Skip earlier requests
`)
})

describe('commands', () => {
  const tree = () => {
    const app = build([{ zip: [['<file>', { type: 'url' }]], add: [] }]).setDefaultCommand('add')
    app.commands[0].setAliases('z').setDescription('Pack')
    return app
  }

  it('keep their order, before those that are built in', async () => {
    expect(await printed(tree(), '-h', { completion: true })).toContain(`Commands:
  zip, z      Pack
  add         [default]
  completion  Print a completion script for your shell
  help        Show the help of a command
`)
  })

  it('are sorted, as options are, if the configuration says so', () => {
    expect(aligned(tree(), { sortSubcommands: true })).toMatch(/add.*help.*zip/s)
    expect(aligned(fluent(), { sortOptions: true })).toMatch(/--help.*--label.*--limit.*--since/s)
  })

  it('have the layout of their program, unless they choose another', async () => {
    const app = tree()
    app.commands[1].setHelpConfiguration({ layout: 'classic' })
    expect(await printed(app, 'zip -h')).toContain('<file>      [url]\n')
    expect(await printed(app, 'add -h')).toContain('display help for command')
    expect(await printed(app, 'completion -h', { completion: true })).toContain(
      '[choices: bash, zsh, fish, powershell]',
    )
    expect(app.renderHelp()).toContain('display help for command')
  })

  it('include completion in a program that has no others, but only in this layout', async () => {
    const app = build(['<file>'])
    expect(await printed(app, '-h', { completion: true })).toMatch(
      /^Usage: app \[options\] <file>\n.*\nCommands:\n {2}completion {2}Print a completion script for your shell\n$/s,
    )
    expect(await printed(app, '-h')).not.toContain('completion')
    expect(await printed(app, '-h', { completion: true, helpConfiguration: {} })).not.toContain('completion')
  })

  it('include completion under a root that is loaded later', async () => {
    const root = command({ name: 'app', load: async () => build([{ go: [] }]) })
    expect(await printed(root, '-h', { completion: true })).toMatch(/go\n +completion .*\n +help /)
  })
})

it("keeps the author's own words for what is built in", () => {
  expect(aligned(new Command('app').setBuiltIns({ help: { description: 'hilfe' } }))).toContain('--help  hilfe\n')
})

it('words generated docs too', async () => {
  const markdown = await renderMarkdown(fluent(), { helpConfiguration })
  expect(markdown).toContain('1 to 100')
  expect(markdown).not.toContain('integer')
})

it('is saved in a format that older readers refuse', () => {
  const app = build([{ go: [] }])
  expect(app.toJSON().formatVersion).toBe(1)
  app.commands[0].setHelpConfiguration(helpConfiguration)
  expect(app.toJSON().formatVersion).toBe(3)
})

it('refuses a layout that does not exist, and other misuse', async () => {
  expect(() => new Command('app').setHelpConfiguration({ layout: 'clap' })).toThrow(/configuration.layout.*'aligned'/)
  await expect(run([], { helpConfiguration: { layuot: 'aligned' } })).rejects.toThrow("Did you mean 'layout'?")
  expect(() => new CLI(fakeProcess(''), { helpConfiguration: { helpWidth: 0 } })).toThrow(
    'new CLI: options.helpConfiguration.helpWidth',
  )
})
