import { realpathSync } from 'node:fs'
import { boolean, CLI, command, optionsOf, renderConfigSchema, renderMarkdown, runCaptured, string } from '@x/lib/cli'
import { withDefault } from '@x/lib/jstc'
import fc from 'fast-check'
import { describe, expect, it, vi } from 'vitest'
import { build, fakeProcess, received, words } from '../../../support/commands.js'
import { exec, folderWith } from '../../../support/consumer.js'
import { holds } from '../../../support/fuzz.js'

const shown = (parts, line = '', settings = {}) =>
  received(build(parts), [...words(line), '--show-settings'], { showSettings: true, ...settings })

describe('an installed program', () => {
  const PROGRAM = `import { command, optionsOf, run } from '@x/lib/cli'
    import { withDefault } from '@x/lib/jstc'
    const set = optionsOf({
      port: withDefault('integer', 3000),
      db: { url: 'url', poolSize: withDefault('integer', 4) },
      mode: withDefault("'dev'|'live'", 'live'),
      'tags?': 'string[]',
      name: 'string',
    })
    const options = { ...set, 'db.url': set['db.url'].secret().env('APP_DB_URL') }
    await run([command({ name: 'serve', options, handler: () => console.log('ran') })], {
      showSettings: true,
      json: true,
      config: { files: ['.apprc', 'app.json'], findUp: true, packageKey: 'app', user: 'app.json', merge: true },
    })`

  function outputOf(line, more = {}) {
    const file = '{ "serve": { "port": 8080, "db": { "poolSize": 8 } } }'
    const root = realpathSync(folderWith({ 'main.js': PROGRAM, 'app.json': file, 'src/package.json': '{}', ...more }))
    const env = { APP_DB_URL: 'pg://kim:pw@db', HOME: `${root}/home` }
    const { status, stdout, stderr } = exec(process.execPath, ['../main.js', ...words(line)], {
      cwd: `${root}/src`,
      env,
    })
    return [status, (stdout + stderr).replaceAll(root, '/srv/site')]
  }

  it('prints each value and its origin, then the files that are not there', () => {
    expect(outputOf('serve --port 80 --show-settings')).toEqual([
      0,
      `port         80     --port, over 8080 from /srv/site/app.json
db.url       ***    APP_DB_URL
db.poolSize  8      /srv/site/app.json
mode         live   default
tags                not set
name                not set, but required

Config files that were looked for and not found:
  /srv/site/src/.apprc
  /srv/site/src/app.json
  'app' in /srv/site/src/package.json
  /srv/site/.apprc
  /srv/site/home/.config/app.json
`,
    ])
  })

  it('shows each layer that is overridden, and masks a secret there too', () => {
    const user = '{ "serve": { "port": 1, "db": { "url": "pg://old" } } }'
    const [, text] = outputOf('--show-settings serve --port 80', { 'home/.config/app.json': user })
    expect(text.split('\n').slice(0, 2)).toEqual([
      'port         80     --port, over 8080 from /srv/site/app.json and 1 from /srv/site/home/.config/app.json',
      'db.url       ***    APP_DB_URL, over *** from /srv/site/home/.config/app.json',
    ])
  })

  it('gives a list with --json, also for a command without output', () => {
    const [status, text] = outputOf('serve --port 80 --show-settings --json')
    expect([status, JSON.parse(text)]).toEqual([
      0,
      [
        { key: 'port', value: 80, source: 'argv', origin: '--port' },
        { key: 'db.url', value: '***', source: 'env', origin: 'APP_DB_URL' },
        { key: 'db.poolSize', value: 8, source: 'config', origin: '/srv/site/app.json' },
        { key: 'mode', value: 'live', source: 'default', origin: null },
        { key: 'tags', value: null, source: null, origin: null },
        { key: 'name', value: null, source: null, origin: null },
      ],
    ])
  })

  it('refuses a bad value as usual', () => {
    const [status, text] = outputOf('serve --port x --show-settings')
    expect([status, text.split('\n\n')[0]]).toEqual([2, "error: Invalid value 'x' for --port: expected integer."])
    expect(JSON.parse(outputOf('serve --port x --show-settings --json')[1]).error.code).toBe('usage')
  })
})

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
