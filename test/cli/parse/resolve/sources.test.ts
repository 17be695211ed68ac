import { boolean, command, DefinitionError, runCaptured, string } from '@x/lib/cli'
import { describe, expect, it } from 'vitest'
import { build, problems, received, restored, words } from '../../../support/commands.js'

const has = (text) => expect.stringContaining(text)
const size = ['--size <w> <h>', { type: 'integer', env: 'V' }]
const points = ['--at <x> <y>', { type: 'integer', repeat: true, env: 'V' }]
const pairs = ['--set <pair>', { type: 'Record<string, integer>', repeat: true, env: 'V' }]

it.each([
  [size, '1,2', { size: [1, 2] }],
  [size, '1, 2', { size: [1, 2] }],
  [size, '1', 'error: Invalid value for --size (from V): expected 2 values (w, h), got 1.'],
  [size, '1,,2', has('got 3')],
  [
    points,
    '1,2,3,4',
    {
      at: [
        [1, 2],
        [3, 4],
      ],
    },
  ],
  [points, '1,2,3', has('expected groups of 2 values')],
  [pairs, 'a=1,b=2', { set: { a: 1, b: 2 } }],
  [pairs, 'a', has('expected key=value')],
  [['--tag <t>', { repeat: true, env: 'V' }], 'a,b', { tag: ['a', 'b'] }],
  [['--color[=when]', { env: 'V' }], 'auto', { color: 'auto' }],
  [['[rest...]', { passThrough: '--', env: 'V' }], '-a,-b', { _: [['-a', '-b']] }],
])('reads %j from the variable %j', async (part, text, expected) => {
  expect(await received(build([part]), '', { env: { V: text } })).toEqual(expected)
})

it.each([
  [size, { size: [1, 2] }, { size: [1, 2] }],
  [size, { size: [1] }, has("--size (from 'size' in app.json): expected 2 values")],
  [
    points,
    {
      at: [
        [1, 2],
        [3, 4],
      ],
    },
    {
      at: [
        [1, 2],
        [3, 4],
      ],
    },
  ],
  [points, { at: [[1], [2, 3, 4]] }, has('expected lists of 2 values')],
  [pairs, { set: { a: 1, 'b=c': 2 } }, { set: { a: 1, 'b=c': 2 } }],
  [pairs, { set: { a: 'x' } }, has('at a, expected integer')],
  [pairs, '{ "set": { "__proto__": 1 } }', { set: JSON.parse('{ "__proto__": 1 }') }],
  [['--tag <t>', { repeat: true }], { tag: 'a,b' }, { tag: ['a,b'] }],
  [['--color[=when]', { preset: 'always' }], { color: true }, { color: 'always' }],
  [['[rest...]', { passThrough: true }], { rest: ['a', '-b'] }, { _: [['a', '-b']] }],
])('reads %j from the config %j', async (part, config, expected) => {
  expect(await received(build([part]), '', { config })).toEqual(expected)
})

it('leaves the words to a list when its last argument comes from elsewhere, and to that argument otherwise', async () => {
  const copy = () =>
    build([
      ['<sources...>', { env: 'FROM' }],
      ['<target>', { last: true, env: 'TO' }],
    ])
  expect(await received(copy(), 'a', { env: { TO: 'dir' } })).toEqual({ _: [['a'], 'dir'] })
  expect(await received(copy(), 'dir', { env: { FROM: 'a,b' } })).toEqual({ _: [['a', 'b'], 'dir'] })
  expect(await received(build([['<first>', { env: 'V' }], '<rest...>']), 'a', { env: { V: 'v' } })).toEqual(
    has('<rest...>'),
  )
})

it("takes a local option from its own command's section, and a default command's from that one's", async () => {
  const define = () => build([['--dir <d>', { local: true }], { serve: ['--port <n>'] }]).setDefaultCommand('serve')
  expect(await received(define(), '', { config: { dir: 'a', serve: { port: 1 } } })).toEqual({ dir: 'a', port: '1' })
  expect(await received(define(), '', { config: { port: 1 } })).toEqual(has("Did you mean 'serve.port'?"))
  expect(await received(define(), '', { config: { serve: { dir: 'a' } } })).toEqual(has("Unknown key 'serve.dir'"))
})

describe.each([
  ['after', (positive, negative) => [positive, negative]],
  ['before', (positive, negative) => [negative, positive]],
])('--no-cache declared %s --cache', (place, inOrder) => {
  const define = (positive, negative) =>
    build([...inOrder(['--cache', positive], ['--no-cache', negative]), '--fresh', '--warm'])

  it('has its own implies and conflicts', async () => {
    const implying = () => define({ implies: { warm: true } }, { implies: { fresh: true } })
    expect(await received(implying(), '--no-cache')).toEqual({ cache: false, fresh: true })
    expect(await received(restored(implying()), '--no-cache --cache')).toEqual({ cache: true, warm: true })
    const conflicting = define({}, { conflicts: 'warm' })
    expect([problems(conflicting, '--no-cache --warm'), problems(conflicting, '--cache --warm')]).toEqual([
      ['--no-cache cannot be used with --warm.'],
      undefined,
    ])
  })

  it('has its own variable and deprecation', async () => {
    expect(await received(define({ env: 'CACHE' }, { env: 'NO_CACHE' }), '', { env: { NO_CACHE: '1' } })).toEqual({
      cache: false,
    })
    expect(await received(define({}, { env: 'USE_CACHE' }), '', { env: { USE_CACHE: '1' } })).toEqual({ cache: true })
    expect(await received(define({}, { deprecated: true }), '--no-cache')).toEqual(has('--no-cache is deprecated'))
    expect(await received(define({}, { deprecated: true }), '--cache')).toEqual({ cache: true })
  })

  it('has its default, unless the other came first with one', async () => {
    expect(await received(define({}, { defaultValue: false }), '')).toEqual({ cache: false })
    expect(await received(define({ defaultValue: true }, { defaultValue: false }), '')).toEqual({
      cache: place === 'after',
    })
  })

  it('does not fail over a name that it never used to look up', () => {
    expect(problems(define({}, { conflicts: 'gone', implies: { gone: 1 } }), '--no-cache')).toBeUndefined()
  })
})

it.each([
  ['--no-color', 'NO_COLOR', '1', false],
  ['--no-color', 'NO_COLOR', '0', false],
  ['--no-color', 'NO_COLOR', '', true],
  ['--no-color', 'APP_DISABLE_COLOR', 'yes', false],
  ['--no-dry-run', 'APP_NO_DRY_RUN', 'true', false],
  ['--no-color', 'COLOR', '0', false],
  ['--no-color', 'PIANO_COLOR', '1', true],
  ['--no-color', 'NO_COLORS', '1', true],
  ['--color', 'NO_COLOR', '1', true],
])('%s with %s=%s is %s', async (usage, name, text, expected) => {
  expect(Object.values(await received(build([[usage, { env: name }]]), '', { env: { [name]: text } }))).toEqual([
    expected,
  ])
})

describe('envPrefix', () => {
  const define = () =>
    build([
      '--dry-run',
      '--no-color',
      ['--token <t>', { env: 'TOKEN' }],
      { 'db-tools': [{ seed: ['--rowCount <n>', '[table]'] }] },
    ])
  const env = {
    APP_DRY_RUN: '1',
    APP_COLOR: '0',
    APP_TOKEN: 'no',
    TOKEN: 'yes',
    APP_DB_TOOLS_SEED_ROW_COUNT: '3',
    APP_DB_TOOLS_SEED_TABLE: 'no',
  }

  it('gives a variable to each option that has none', async () => {
    expect(await received(define(), 'db-tools seed', { envPrefix: 'APP', env })).toEqual({
      'dry-run': true,
      color: false,
      token: 'yes',
      rowCount: '3',
    })
    expect(await received(define(), 'db-tools seed', { env })).toEqual({ color: true, token: 'yes' })
  })

  it('shows it in help and in errors', async () => {
    expect(await received(define(), 'db-tools seed -h', { envPrefix: 'APP' })).toMatch(
      /env: APP_DB_TOOLS_SEED_ROW_COUNT.*env: APP_DRY_RUN/s,
    )
    expect(await received(build([['--url <u>', { required: true }]]), '', { envPrefix: 'APP_' })).toEqual(
      has('(or set APP_URL)'),
    )
  })

  it('covers globals and lazy commands', async () => {
    const inner = command({
      name: 'lazy',
      options: { force: boolean() },
      handler: (options, { stdout, globals }) => stdout.write(JSON.stringify([options, globals])),
    })
    const settings = { envPrefix: 'APP', globals: { who: string() }, env: { APP_WHO: 'me', APP_LAZY_FORCE: 'on' } }
    const { stdout } = await runCaptured([command({ name: 'lazy', load: () => inner })], ['lazy'], settings)
    expect(JSON.parse(stdout)).toEqual([{ force: true }, { who: 'me' }])
  })

  it('refuses two options with one name', async () => {
    const running = runCaptured(build(['--db-url <u>', { db: ['--url <u>'] }]), [], { envPrefix: 'APP' })
    await expect(running).rejects.toThrow(DefinitionError)
    await expect(running).rejects.toThrow("APP_DB_URL to both --db-url of 'app' and --url of 'app db'")
  })
})

it('tells where each value of a parse came from, without showing in the result', () => {
  const result = build([
    '--a',
    ['--b <v>', { defaultValue: 1 }],
    ['--c', { implies: { d: true } }],
    '--d',
    '--e',
    '<file>',
  ]).parseArgv(words('--a --c f'))
  expect(['a', 'b', 'd', 'e', 'file', 'nope'].map((key) => result.sourceOf(key))).toEqual([
    'argv',
    'default',
    'implied',
    undefined,
    'argv',
    undefined,
  ])
  expect(Object.keys(result)).toEqual(['command', 'arguments', 'options'])
})
