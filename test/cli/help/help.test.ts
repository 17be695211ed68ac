import { Command, CommanderHelpAdapter, Help, renderHelp } from '@x/lib/cli'
import * as commander from 'commander'
import fc from 'fast-check'
import stringWidth from 'string-width'
import { describe, expect, it } from 'vitest'
import { build } from '../../support/commands.js'
import { holds } from '../../support/fuzz.js'

function shop() {
  const app = new Command('shop').setVersion('1').setDescription('Runs the shop.').addOption('-q, --quiet', 'Say less')
  app.addSubcommand('audit').setHidden()
  app.addSubcommand('stock').setSummary('Count stock').setDescription('Long.').setGroup('Reports')
  app
    .addSubcommand('sell')
    .setAliases('s')
    .setDescription('Sell an item')
    .addArgument('<item>', 'What to sell')
    .addArgument('[qty]', '', { type: 'integer(1..)', defaultValue: 1 })
    .addOption('--pay <how>', 'Payment', { choices: ['cash', 'card'], required: true, env: 'PAY' })
    .addOption('-d, --discount [n]', 'Per cent off', {
      type: 'number',
      preset: 5,
      deprecated: 'use --pay',
      group: 'Old',
    })
    .addOption('--debug', '', { hidden: true })
    .addExample('shop sell tea 2 --pay cash', 'Two teas.')
  return app
}

it('lays out a program', () => {
  expect(shop().renderHelp()).toBe(`Usage: shop [options] [command]

Runs the shop.

Options:
  -h, --help                     display help for command
  -q, --quiet                    Say less
  -v, --version                  output the version number

Commands:
  help [command]                 display help for command
  sell|s [options] <item> [qty]  Sell an item

Reports:
  stock                          Count stock
`)
})

it('lays out a subcommand', () => {
  expect(shop().commands[2].renderHelp()).toBe(`Usage: shop sell|s [options] <item> [qty]

Sell an item

Arguments:
  item                What to sell
  qty                 (type: integer(1..), default: 1)

Options:
  -h, --help          display help for command
  --pay <how>         Payment (choices: "cash", "card", env: PAY, required)

Old:
  -d, --discount [n]  Per cent off (type: number, preset: 5, deprecated: use
                      --pay)

Global Options:
  -q, --quiet         Say less
  -v, --version       output the version number

Examples:
  shop sell tea 2 --pay cash
      Two teas.
`)
})

it('lists built-ins by the spellings left to them', () => {
  const text = build(['-v, --verbose', '-h, --host <h>']).setVersion('1').renderHelp()
  expect(text).toMatch(/^ {2}--help /m)
  expect(text).toMatch(/^ {2}--version /m)
})

it('shows defaults that JSON lacks', () => {
  const cyclic = []
  cyclic.push(cyclic)
  const text = build(
    [1n, Infinity, new Set([2n]), cyclic].map((defaultValue, n) => [`--o${n} <v>`, { defaultValue }]),
  ).renderHelp()
  expect(text.match(/default: .*(?=\))/g)).toEqual([
    'default: 1',
    'default: Infinity',
    'default: ["2"]',
    'default: object',
  ])
})

it('starts a description on its own line after a very long term', () => {
  const text = new Command('a').addOption(`--${'x'.repeat(50)} <value>`, 'word '.repeat(12)).renderHelp()
  expect(text).toContain(`<value>\n${' '.repeat(40)}word`)
})

describe('configuration', () => {
  class Starred extends Help {
    #star = '*'
    styleTitle(text) {
      return this.#star + text
    }
    styleOptionText(text) {
      return `\x1b[36m${text}\x1b[0m`
    }
  }

  it('wins over a passed Help, which stays as it was, and is inherited', () => {
    const app = build(['-z', { sub: ['-b', '-a'] }]).setHelpConfiguration({
      sortOptions: false,
      showGlobalOptions: false,
      styleOptionText: (text) => text,
    })
    const help = new Starred()
    expect(app.commands[0].renderHelp(help)).toMatch(/^\*Options:\n {2}-b\n {2}-a\n {2}-h, --help.*\n$/m)
    expect(help).toStrictEqual(new Starred())
    expect(app.renderHelp(Object.freeze(new Help()))).toBe(app.renderHelp())
  })

  it('aligns styled terms', () => {
    const styled = shop().renderHelp(new Starred())
    expect(styled).toContain('\x1b[36m-q, --quiet\x1b[0m')
    expect(styled.replaceAll('\x1b[36m', '').replaceAll('\x1b[0m', '').replaceAll('*', '')).toBe(shop().renderHelp())
  })

  it("has every setting and method of commander's Help", () => {
    const names = [...Object.keys(new commander.Help()), ...Object.getOwnPropertyNames(commander.Help.prototype)]
    expect(names.filter((name) => !(name in new Help()))).toEqual([])
  })
})

it('renders any adapter', () => {
  const adapter = {
    name: 'tool',
    options: [{ flags: '-b', description: 'B' }, { flags: '--all' }],
    commands: [{ name: 'go', summary: 'Go' }],
  }
  expect(renderHelp(adapter, new Help())).toBe(
    'Usage: tool [options] [command]\n\nOptions:\n  --all\n  -b     B\n\nCommands:\n  go     Go\n',
  )
})

describe('display width', () => {
  const samples = [
    'abc',
    '日本語',
    'ｶﾀｶﾅ',
    'ＡＢ',
    '한글',
    '한',
    'e\u0301',
    '😀',
    '👍🏽',
    '👨‍👩‍👧',
    '🇯🇵',
    '❤️',
    '❤',
    '1️⃣',
    '©',
    'สวัสดี',
    '\u200b',
    '𠮷',
    '\x1b[1;31mred\x1b[0m',
    '\x1b]8;;https://a.example\x07link\x1b]8;;\x07',
  ]

  it.each(samples)('of %j is that of string-width', (text) => {
    expect(new Help().displayWidth(`a${text} b`)).toBe(stringWidth(`a${text} b`))
  })

  it('is that of string-width for every letter, digit, punctuation mark and symbol', () => {
    const help = new Help()
    const differing = []
    for (let code = 0x20; code < 0x20100; code++) {
      const character = String.fromCodePoint(code)
      // Hangul's conjoining letters have a width only as part of a syllable.
      if (!/[\p{L}\p{N}\p{P}\p{S}]/u.test(character) || /[\u1160-\u11ff\ud7b0-\ud7ff]/.test(character)) continue
      if (help.displayWidth(character) !== stringWidth(character)) differing.push(code.toString(16))
    }
    expect(differing).toEqual([])
  })

  it.each(['設定ファイルを読み込んで、サーバーを起動します。'.repeat(6), '🎉'.repeat(90)])(
    'keeps lines within 80 columns',
    (text) => {
      const app = new Command('app').setDescription(text).addOption('--名前 <値>', text)
      expect(
        Math.max(
          ...app
            .renderHelp()
            .split('\n')
            .map((line) => stringWidth(line)),
        ),
      ).toBeLessThanOrEqual(80)
    },
  )
})

it("equals commander's help through the adapter", () => {
  const text = fc
    .array(fc.constantFrom('a', 'word', 'longer-word', 'x'.repeat(45), '\n', '\n  ', '\r\n', ' ', ''), {
      maxLength: 25,
    })
    .map((parts) => parts.join(' '))
  const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 })
  const group = maybe(fc.constantFrom('First:', 'Second:'))
  const facts = {
    text,
    choices: fc.boolean(),
    fallback: maybe(fc.constantFrom('a', true, 3, ['a'])),
    shownAs: maybe(fc.constant('usual')),
  }
  const option = fc.record({
    ...facts,
    flags: fc.constantFrom(
      '-a',
      '-B, --big <n>',
      '--color [when]',
      '--no-cache',
      '-h, --host <name>',
      '--help',
      `--${'long'.repeat(9)} <v...>`,
    ),
    env: fc.boolean(),
    preset: fc.boolean(),
    hidden: fc.boolean(),
    group,
  })
  const own = {
    text,
    summary: maybe(text),
    alias: fc.boolean(),
    hidden: fc.boolean(),
    group,
    usage: maybe(fc.constant('<custom>')),
    acts: fc.boolean(),
    helpless: fc.boolean(),
    options: fc.uniqueArray(option, { maxLength: 5, selector: ({ flags }) => flags }),
    positionals: fc.array(fc.record(facts), { maxLength: 3 }),
  }
  const tree = fc.record({ ...own, children: fc.array(fc.record(own), { maxLength: 3 }) })
  const settings = fc.record({
    sortOptions: fc.boolean(),
    sortSubcommands: fc.boolean(),
    showGlobalOptions: fc.boolean(),
    helpWidth: fc.integer({ min: 30, max: 120 }),
  })

  function define(command, spec) {
    const withFacts = (value, { choices, fallback, shownAs }) =>
      (choices ? value.choices(['a', 'b']) : value).default(fallback, shownAs)
    command.description(spec.text).summary(spec.summary ?? '')
    if (spec.alias) command.alias(`${command.name()}-alias`)
    if (spec.usage) command.usage(spec.usage)
    if (spec.group) command.helpGroup(spec.group)
    if (spec.acts) command.action(() => {})
    if (spec.helpless) command.helpOption(false)
    for (const each of spec.options) {
      const created = withFacts(new commander.Option(each.flags, each.text), each).hideHelp(each.hidden)
      command.addOption(
        Object.assign(created, each.env && { envVar: 'VAR' }, each.preset && { presetArg: 'p' }, {
          helpGroupHeading: each.group,
        }),
      )
    }
    for (const [index, each] of spec.positionals.entries()) {
      const usage = ['<first>', '[second]', '[rest...]'][index]
      command.addArgument(
        withFacts(new commander.Argument(usage, each.text), index ? each : { ...each, fallback: undefined }),
      )
    }
    const children = (spec.children ?? []).flatMap((child, index) =>
      define(command.command(['zip', 'Add', 'list'][index], { hidden: child.hidden }), child),
    )
    return [command, ...children]
  }

  holds(
    300,
    fc.property(tree, settings, (spec, chosen) => {
      for (const command of define(new commander.Command('app'), spec)) {
        const ours = new CommanderHelpAdapter(command).renderHelp(Object.assign(new Help(), chosen))
        expect(ours).toBe(command.configureHelp(chosen).helpInformation())
        expect(new CommanderHelpAdapter(command).renderHelp()).toBe(ours)
      }
    }),
  )
})
