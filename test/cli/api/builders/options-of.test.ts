import { Command, command, DefinitionError, number, optionsOf, runCaptured, string } from '@x/lib/cli'
import { annotate, arrayOf, extend, JSTypeChecker, oneOf, refine, transform, withDefault } from '@x/lib/jstc'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'
import { build, problems, received, restored, words } from '../../../support/commands.js'

const has = (text) => expect.stringContaining(text)
const appOf = (shape) => new Command('app').addOptions(optionsOf(shape))

const Settings = {
  port: annotate(withDefault('integer(1..65535)', 3000), { description: 'Port to listen on' }),
  'tags?': 'string[]',
  db: { url: 'url', poolSize: withDefault('integer(1..)', 4) },
}
const base = { port: 3000, db: { url: 'pg://x', poolSize: 4 } }

it('gives a handler the nested settings, and nothing for what is absent', async () => {
  const seen = []
  const serve = command({
    name: 'serve',
    options: optionsOf(Settings),
    handler: (settings, { sourceOf }) => seen.push(settings, ['db.url', 'port', 'tags'].map(sourceOf)),
  })
  await runCaptured(serve, words('--db.url pg://x'))
  expect(seen).toStrictEqual([base, ['argv', 'default', undefined]])
})

it('takes each leaf from its own highest source', async () => {
  const sources = {
    envPrefix: 'APP',
    env: { APP_DB_POOL_SIZE: '8', APP_PORT: '2' },
    config: { port: 3, tags: ['c'], db: { url: 'pg://c', poolSize: 1 } },
  }
  expect(await received(appOf(Settings), '--port 1', sources)).toEqual({
    port: 1,
    tags: ['c'],
    db: { url: 'pg://c', poolSize: 8 },
  })
})

it.each([
  [{ on: 'boolean', 'off?': 'boolean' }, '--on --no-off', { on: true, off: false }],
  [{ on: withDefault('boolean', true) }, '', { on: true }],
  [{ n: 'integer[]' }, '-n 1 -n 2', { n: [1, 2] }],
  [{ at: '[integer, string]' }, '--at 1 2', { at: [1, '2'] }],
  [{ env: 'Record<string, integer>' }, '--env a=1 --env b=2', { env: { a: 1, b: 2 } }],
  [{ level: oneOf(['low', 2]) }, '--level 2', { level: 2 }],
  [{ level: "'low'|'high'" }, '--level lwo', has("expected one of 'low', 'high'. Did you mean 'low'?")],
  [{ since: Date }, '--since 2030-01-01', { since: new Date('2030-01-01') }],
  [
    { rules: arrayOf({ to: 'string', n: withDefault('integer', 1) }) },
    '--rules [{"to":"a","x":0}]',
    { rules: [{ to: 'a', n: 1 }] },
  ],
  [{ rules: arrayOf({ to: 'string' }) }, '--rules [{"to":null}]', has('at 0.to, expected string')],
  [{ rules: arrayOf({ to: 'string' }) }, '--rules a', has('written as JSON')],
  [{ cache: ['boolean', { ttl: 'integer' }] }, '--cache {"ttl":1}', { cache: { ttl: 1 } }],
  [{ cache: ['boolean', { ttl: 'integer' }] }, '--cache off', { cache: false }],
  [{ name: 'string' }, '--name [1]', { name: '[1]' }],
  [{ limit: 'integer|null' }, '--limit null', { limit: null }],
  [{ hosts: transform('string', (text) => text.split('+')) }, '--hosts a+b', { hosts: ['a', 'b'] }],
  [{ n: z.coerce.number() }, '-n 2', { n: 2 }],
  [{ id: withDefault('string', () => 'fresh') }, '', { id: 'fresh' }],
  [{ maxAge: 'integer', a: { b: { cD: 'integer' } } }, '--max-age 1 --a.b.cD 2', { maxAge: 1, a: { b: { cD: 2 } } }],
  [{ version: 'string', h: 'boolean' }, '--version 1 -h', { version: '1', h: true }],
  [{ 'tls?': { cert: 'string', strict: withDefault('boolean', true) } }, '', {}],
  [
    { 'tls?': { cert: 'string', strict: withDefault('boolean', true) } },
    '--tls.cert c',
    { tls: { cert: 'c', strict: true } },
  ],
  [{ 'tls?': { cert: 'string', 'key?': 'string' } }, '--tls.key k', 'error: Missing required option --tls.cert.'],
  [
    { db: withDefault({ host: 'string', port: 'integer' }, { host: 'here', port: 1 }) },
    '--db.port 2',
    { db: { host: 'here', port: 2 } },
  ],
  [{ log: { 'file?': 'string' } }, '', { log: {} }],
  [
    Settings,
    '--port 0',
    "error: Invalid value '0' for --port: expected integer >= 1 and <= 65535.\nerror: Missing required option --db.url.",
  ],
  [extend(Settings, { port: 'string' }), '--port x --db.url pg://x', { ...base, port: 'x' }],
  [{ old: annotate('string', { deprecated: true }) }, '--old a', has('--old is deprecated')],
  [
    { n: annotate('integer', { message: 'Whole numbers only' }) },
    '-n x',
    "error: Invalid value 'x' for -n: Whole numbers only.",
  ],
  [
    { n: refine('integer', (n) => n % 2 === 0, { message: 'must be even' }) },
    '-n 1',
    "error: Invalid value '1' for -n: must be even.",
  ],
  [{ n: refine('integer', (n) => n % 2 === 0) }, '-n 1', "error: Invalid value '1' for -n: it is not allowed."],
  [{ to: transform('string', (text) => new URL(text)) }, '--to a', "error: Invalid value 'a' for --to: Invalid URL."],
  [
    { to: arrayOf(transform('string', (text) => new URL(text))) },
    '--to a',
    "error: Invalid value 'a' for --to: Invalid URL.",
  ],
  [refine({ a: 'string' }, () => false), '-a 1', 'error: Invalid settings: these values do not go together.'],
])('reads line %#', async (shape, line, expected) => {
  expect(await received(appOf(shape), line)).toEqual(expected)
})

it.each([
  [{ id: 'string|integer' }, { id: '1' }, { id: '1' }],
  [{ id: 'string|integer' }, { id: 1 }, { id: 1 }],
  [{ any: 'unknown' }, { any: 5 }, { any: 5 }],
  [{ name: 'string' }, '{ "name": 1.10 }', { name: '1.10' }],
  [{ n: 'number' }, '{ "n": 12345678901234567890 }', has('too large')],
  [{ limit: withDefault('integer|null', 1) }, { limit: null }, { limit: null }],
  [{ limit: withDefault('integer', 1) }, { limit: null }, { limit: 1 }],
  [Settings, { 'db.url': 'pg://x', db: { 'pool-size': 4 } }, base],
  [Settings, { 'db.url': 'pg://x', db: { url: 'pg://y' } }, has('given twice')],
  [Settings, { db: 'pg://x' }, has("'db' must hold an object")],
  [
    Settings,
    { db: { url: 'pg://x', poolSze: 1 } },
    has("Unknown key 'db.poolSze' in app.json. Did you mean 'db.pool-size'?"),
  ],
  [Settings, { db: { url: 'pg://x', poolSize: 0 } }, has("--db.pool-size (from 'db.poolSize' in app.json)")],
])('reads config %#', async (shape, config, expected) => {
  expect(await received(appOf(shape), '', { config })).toEqual(expected)
})

it('keeps a secret out of what its transform throws', () => {
  const { token } = optionsOf({ token: transform('string', (text) => expect.unreachable(text)) })
  expect(problems(new Command('app').addOptions({ token: token.secret() }), '--token hunter2')).toEqual([
    'Invalid value for --token: it cannot be used.',
  ])
})

it('shares a section with a subcommand of the same name', async () => {
  const app = build([{ db: ['--force'] }], appOf(Settings))
  expect(await received(app, 'db', { config: { db: { url: 'pg://x', force: true } } })).toEqual({
    ...base,
    force: true,
  })
})

describe('a refinement of the whole', () => {
  const range = (options) =>
    refine({ min: withDefault('integer', 0), max: 'integer' }, ({ min, max }) => min <= max, options)

  it('is a usage issue, at its option if it has a path', () => {
    expect(problems(appOf(range({ message: 'min is above max' })), '--max -1')).toEqual([
      'Invalid settings: min is above max.',
    ])
    expect(problems(appOf(range({ message: 'too low', path: ['max'] })), '--max -1')).toEqual([
      'Invalid value for --max: too low.',
    ])
  })

  it('meets no value that has been refused', () => {
    expect(problems(appOf(range({})), '--min x --max -1')).toHaveLength(1)
  })

  it('survives spreading and changing a builder', () => {
    const set = optionsOf(range({}))
    const app = new Command('app').addOptions({ ...set, max: set.max.alias('m'), 'a.b': string() })
    expect([problems(app, '-m -1').length, app.parseArgv(words('-m 1 --a.b c')).options]).toEqual([
      1,
      { min: 0, max: 1, 'a.b': 'c' },
    ])
  })
})

it('lets a builder be given a default, be replaced or be left out', async () => {
  const { port: _, 'db.url': url, ...rest } = optionsOf(Settings)
  const parsed = (set) => received(new Command('app').addOptions(set), '')
  expect(await parsed({ ...rest, 'db.url': url.default('pg://x') })).toEqual({ db: base.db })
  expect(await parsed({ ...rest, port: number().default(0) })).toEqual({ port: 0, db: { poolSize: 4 } })
})

it('takes a union of shapes, and refuses an option of the other member', () => {
  const app = appOf([
    { kind: "'file'", path: 'string' },
    { kind: "'http'", port: withDefault('integer', 80) },
  ])
  expect(app.parseArgv(words('--kind http')).options).toEqual({ kind: 'http', port: 80 })
  expect(['--kind file', '--kind http --path a', ''].map((line) => problems(app, line))).toEqual([
    ['Missing required option --path.'],
    ['--path does not apply with the other settings.'],
    ['Missing required option --kind.'],
  ])
})

it("keeps a Type's own names, and ends a shape that holds itself in JSON", () => {
  const checker = new JSTypeChecker()
    .addCustomHandler('even', (n) => n % 2 === 0 && typeof n === 'number')
    .define('Link', { n: 'even', 'next?': 'Link' })
  expect(appOf(checker.type('Link')).parseArgv(words('-n 2 --next {"n":4}')).options).toEqual({ n: 2, next: { n: 4 } })
})

it('serves as globals, and through subcommands', async () => {
  const seen = []
  const child = command({ name: 'child', handler: (options, { globals }) => seen.push(options, globals) })
  const parent = command({ name: 'app', options: optionsOf(Settings), subcommands: [child] })
  await runCaptured(parent, words('child --db.url pg://x --log.level 2'), {
    globals: optionsOf({ log: { level: 'integer' } }),
  })
  expect(seen).toEqual([base, { log: { level: 2 } }])
})

it('shows its leaves in help', () => {
  const shape = extend(Settings, {
    'mode?': annotate("'a'|'b'", { title: 'Mode', examples: ['a'] }),
    'dry?': 'boolean',
    'env?': 'Record<string, string>',
    'rules?': arrayOf({ to: 'string' }),
    'at?': '[number, number]',
  })
  expect(appOf(shape).renderHelp()).toMatchInlineSnapshot(`
    "Usage: app [options]

    Options:
      --at <number> <number>   (type: [number, number])
      --db.pool-size <number>  (type: integer(1..), default: 4)
      --db.url <url>           (required)
      --dry
      --env <pair>             (type: Record<string, string>, key=value, repeatable)
      -h, --help               display help for command
      --mode <value>           Mode (choices: "a", "b", such as "a")
      --port <number>          Port to listen on (type: integer(1..65535), default:
                               3000)
      --rules <json>           (JSON: { to: string }[])
      --tags <value>           (type: string[], repeatable)
    "
  `)
})

it('keeps its nesting in saved state, and refuses what needs lost code', () => {
  const copy = restored(
    appOf(extend(Settings, { 'n?': refine('integer', (n) => n > 0), 'tls?': { cert: 'string', key: 'string' } })),
  )
  expect(copy.parseArgv(words('--db.url pg://x')).options).toEqual(base)
  expect(problems(copy, '--db.url pg://x -n 1 --tls.cert c')).toEqual([
    has('was lost'),
    'Missing required option --tls.key.',
  ])
})

it.each([
  [() => optionsOf('string'), 'optionsOf() needs a plain object'],
  [() => optionsOf({ a: 'strnig' }), 'strnig'],
  [() => optionsOf({ 'a b': 'string' }), "optionsOf: the name 'a b'"],
  [() => optionsOf({ 'a.b': 'string', a: { b: 'string' } }), "two leaves have the key 'a.b'"],
  [() => optionsOf(Settings).port.key('other'), 'keeps its place'],
  [() => new Command('app').addOptions({ ...optionsOf(Settings), db: string() }), "the key 'db' is used twice"],
])('refuses a bad definition: %# %s', (define, message) => {
  expect(define).toThrow(DefinitionError)
  expect(define).toThrow(message)
})

it('changes nothing when a set is refused', () => {
  const app = build(['--port <n>'])
  expect(() => app.addOptions({ first: string(), ...optionsOf(Settings) })).toThrow('already used')
  expect(app.options).toHaveLength(1)
})

it('takes a composed definition as a type, with its annotations', () => {
  const app = build([
    ['--role <r>', { type: annotate(oneOf(['reader', 'admin']), { description: 'Who you are', deprecated: true }) }],
  ])
  expect(problems(app, '--role amdin')).toEqual([has("Did you mean 'admin'?")])
  expect(app.renderHelp()).toMatch(/Who you are \(.*deprecated\)/)
})
