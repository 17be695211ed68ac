import { boolean, CLI, command, optionsOf, renderConfigSchema, renderMarkdown, runCaptured, string } from '@x/lib/cli'
import { withDefault } from '@x/lib/jstc'
import fc from 'fast-check'
import { expect, it, vi } from 'vitest'
import { build, fakeProcess, received, words } from '../../../support/commands.js'
import { holds } from '../../../support/fuzz.js'

const shown = (parts, line = '', settings = {}) =>
  received(build(parts), [...words(line), '--show-settings'], { showSettings: true, ...settings })

it.each([
  [['<file>', '[more...]'], 'a', 'file  a      <file>\nmore  []     default\n'],
  [['--no-color', '--x', '--no-x'], '--no-x', 'color  true   default\nx      false  --no-x\n'],
  [[['--ci', { implies: { quiet: true } }], '--quiet'], '--ci', 'ci     true   --ci\nquiet  true   implied by --ci\n'],
  [
    [
      ['--a <v>', { hidden: true, defaultValue: 'x' }],
      ['--b <v>', { hidden: true }],
    ],
    '--b 1',
    'b  1      --b\n',
  ],
  [[['--a <v>', { defaultFrom: async () => 'x' }]], '', 'a  x      default\n'],
  [
    [['--a <v>', { defaultFrom: () => 'x' }], '<b>'],
    '',
    'a         computed once nothing is missing\nb         not set, but required\n',
  ],
  [[['--a', { requires: 'b' }], '--b'], '--a', 'a  true   --a\nb         not set, but required\n'],
  [
    [
      ['--at <t>', { type: 'Date' }],
      ['--id <n>', { type: 'bigint' }],
    ],
    '--id 7',
    'at         not set\nid  7      --id\n',
  ],
  [[['--u <u>', { parse: (text) => new URL(text) }]], '--u a://b', 'u  a://b  --u\n'],
  [['--a <v>', '--名 <v>'], ['--a=', '--名= '], 'a   ""     --a\n名  " "    --名\n'],
  [['--a', { sub: [] }], '', 'a         not set\n'],
  [[], '', 'This command has no settings.\n'],
])('shows %j with %j', async (parts, line, expected) => {
  expect(await shown(parts, line)).toBe(expected)
})

it('runs no prompt, hook, middleware or handler, and is no value itself', async () => {
  const never = vi.fn()
  const options = { name: string().required().prompt(), ...optionsOf({ n: withDefault('integer', () => 1) }) }
  const go = command({ name: 'go', options, handler: never })
  const settings = { showSettings: true, hook: never, use: never, globals: { all: boolean() } }
  const process = fakeProcess('go --show-settings')
  Object.assign(process, { stdin: { isTTY: true } }).stderr.isTTY = true
  expect(await new CLI(process, settings).addCommand(go).run()).toBe(0)
  expect(process.stdout.text).toBe('all          not set\nname         not set, but required\nn     1      default\n')
  expect(never).not.toHaveBeenCalled()
  const env = { APP_SHOW_SETTINGS: '1' }
  expect(await received(build([]), '', { showSettings: true, envPrefix: 'APP', env })).toStrictEqual({})
  expect((await renderConfigSchema(build([]), { showSettings: true })).properties).toEqual({})
})

it("serves a CLI's loose command", async () => {
  const process = fakeProcess('go anything --all --show-settings --other')
  const cli = new CLI(process, { showSettings: true, globals: { all: boolean() } })
  cli.command('go').on('command', () => expect.unreachable())
  expect([await cli.run(), process.stdout.text]).toEqual([0, 'all  true   --all\n'])
})

it('takes another name, and shows in help, docs and completion', async () => {
  const settings = { showSettings: '-S, --why', completion: true }
  expect(await received(build(['--a']), '-S', settings)).toBe('a         not set\n')
  expect(await received(build([]), '--help', settings)).toContain('-S, --why')
  expect(await renderMarkdown(build([]), settings)).toContain('--why')
  expect(await received(build([]), ['__complete', 'fish', 'app --w'], settings)).toContain('--why')
  expect(await received(build([]), '--show-settings')).toContain('Unknown option')
  await expect(runCaptured(build([]), [], { showSettings: '--why <x>' })).rejects.toThrow('is a flag')
  await expect(runCaptured(build([{ a: ['--show-settings'] }]), [], { showSettings: true })).rejects.toThrow(
    'already used',
  )
})

it('shows no secret, wherever it has got to', async () => {
  const parts = [
    ['--token <t>', { secret: true, env: 'A', envAliases: ['B'], defaultValue: 'hunter0' }],
    ['--keys <k...>', { secret: true, defaultValue: ['hunter5'] }],
    ['--url <u>', { defaultFrom: ({ options }) => `pg://kim:${options.token}@db` }],
    ['[rest...]', { passThrough: '--' }],
  ]
  const settings = { showSettings: true, json: true, env: { A: 'hunter2', B: 'hunter3' }, config: { token: 'hunter4' } }
  for (const flags of ['--show-settings', '--show-settings --json']) {
    const text = await received(build(parts), `${flags} --token hunter1 -- --pass=hunter3`, settings)
    expect(text).toContain('pg://kim:***@db')
    expect(text).not.toContain('hunter')
  }
})

it('keeps any text on its own row, and off the terminal', () =>
  holds(
    100,
    fc.asyncProperty(
      fc.string({ unit: fc.constantFrom('a', '\n', '\r', '\x1b[2J', '\x9b', '\u202e', ' ') }),
      async (text) => {
        const parts = [['--a <v>', { env: 'A' }], '--b <v...>']
        const output = await shown(parts, [`--a=${text}`, `--b=${text}`], { env: { A: text } })
        expect(output.split('\n')).toHaveLength(3)
        expect(output.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u)
      },
    ),
  ))

it.each([
  ['pg://kim:pw@db', 'pg://kim:***@db'],
  ['redis://:pw@db:6379/0', 'redis://:***@db:6379/0'],
  ['smtp://kim@corp.example:p@ss@mail/a@b', 'smtp://kim@corp.example:***@mail/a@b'],
  ['pg://kim:a/b#c d@db', 'pg://kim:***@db'],
  ['jdbc:pg://kim:1234@a,pg://b:80,pg://lee:x@c', 'jdbc:pg://kim:***@a,pg://b:80,pg://lee:***@c'],
  ...[
    'https://registry.example:8080/@scope/name',
    'ssh://git@host.example:team/repo@v1',
    'http://[::1]:80/a@b',
    'file://C:/Users/a@b',
    'kim:pw@db',
  ].map((text) => [text, text]),
])("masks a URL's password in the text: %s", async (url, expected) => {
  expect(await shown(['--db <url>'], ['--db', url])).toBe(`db  ${expected}  --db\n`)
})

it('masks it in a list, a URL object, a key and a value that lost, but not for --json', async () => {
  const url = 'pg://kim:hunter2@db'
  const parts = [
    ['--all <url...>', { defaultValue: [url] }],
    ['--parsed <url>', { parse: (text) => new URL(text), env: 'PARSED' }],
    ['--map <m>', { defaultFrom: () => ({ [url]: { url } }) }],
  ]
  const settings = { env: { PARSED: url }, json: true }
  const text = await shown(parts, `--parsed ${url}`, settings)
  expect(text).not.toContain('hunter2')
  expect(text.split('pg://kim:***@db')).toHaveLength(6)
  expect(JSON.parse(await shown(parts, '--json', settings))[0].value).toEqual([url])
})
