import { boolean, Command, command, number, optionsOf, renderConfigSchema, string } from '@x/lib/cli'
import { annotate, arrayOf, JSTC, JSTypeChecker, withDefault } from '@x/lib/jstc'
import Ajv from 'ajv/dist/2020.js'
import addFormats from 'ajv-formats'
import { expect, it, onTestFinished, vi } from 'vitest'
import { z } from 'zod'
import { build, received } from '../../../support/commands.js'

const compile = (schema) => addFormats(new Ajv({ strictTuples: false })).compile(schema)

it('describes options, nested shapes and the sections of subcommands', async () => {
  const shape = {
    db: annotate({ url: 'string', poolSize: withDefault('integer(1..9)', 4) }, { description: 'The database' }),
  }
  const load = () =>
    command({
      name: 'serve',
      options: { mode: string().enum('a', 'b').required().desc('How').deprecated() },
      handler() {},
    })
  const commands = [
    command({ name: 'serve', desc: 'Serves', load }),
    command({ name: 'inner', hidden: true, handler() {} }),
  ]
  const settings = {
    name: 'app',
    completion: true,
    config: { option: 'config' },
    globals: { ...optionsOf(shape), debug: boolean().hidden() },
  }
  const db = {
    type: 'object',
    description: 'The database',
    properties: { url: { type: 'string' }, poolSize: { type: 'integer', minimum: 1, maximum: 9, default: 4 } },
  }
  expect(await renderConfigSchema(commands, settings)).toEqual({
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    title: 'app',
    type: 'object',
    properties: {
      db,
      serve: {
        type: 'object',
        description: 'Serves',
        properties: { db, mode: { type: 'string', enum: ['a', 'b'], description: 'How', deprecated: true } },
      },
    },
  })
})

it.each([
  [['--x'], true, 'maybe'],
  [['--no-x'], false, 'maybe'],
  [[['--x', { count: true }]], 2, -1],
  [['--x <v>'], 'a', ['a']],
  [['--x [v]'], true, {}],
  [['--x <v>', '--no-x'], false, []],
  [['--x <v...>'], ['a'], [{}]],
  [[['<x>', { type: 'integer(1..)' }]], 1, 0],
  [[['--x <v...>', { type: 'integer[](..1)' }]], [1], [1, 2]],
  [[['--x <v>', { repeat: true, choices: [1, 'a'] }]], [1, 'a'], [2]],
  [[['--x <a> <b>', { type: 'integer' }]], [1, 2], [1]],
  [[['--x <a> <b>', { type: '[string, integer]', repeat: true }]], [['a', 1]], [['a', 'b']]],
  [[['--x <pair>', { type: 'Record<string, integer>', repeat: true }]], { a: 1 }, { a: 'b' }],
  [[['--x <v>', { type: 'Date', defaultValue: new Date(0) }]], '2030-01-01', []],
  [[['--x <v>', { type: 'bigint', defaultValue: 1n }]], 1, []],
  [[['--x <v>', { parse: Number }]], 1, []],
  [[['--x <v>', { schema: z.string().min(2) }]], 'ab', 'a'],
])('agrees with the reader on option %#', async (parts, good, bad) => {
  const accepts = compile(JSON.parse(JSON.stringify(await renderConfigSchema(build(parts)))))
  const reads = async (x) => typeof (await received(build(parts), '', { config: { x } })) === 'object'
  expect([accepts({ x: good }), await reads(good), accepts({ x: bad }), await reads(bad)]).toEqual([
    true,
    true,
    false,
    false,
  ])
})

it('shows no secret', async () => {
  const set = optionsOf({ token: annotate(withDefault("'hunter2'|'hunter3'", 'hunter2'), { examples: ['hunter3'] }) })
  const options = {
    token: set.token.secret(),
    pin: number().default(1234).secret(),
    key: string().enum('hunter4').secret(),
  }
  const schema = await renderConfigSchema(command({ name: 'app', options, handler() {} }))
  expect(Object.keys(schema.properties)).toEqual(['token', 'pin', 'key'])
  expect(JSON.stringify(schema)).not.toMatch(/hunter|1234/)
})

it('keeps the references of types that hold themselves', async () => {
  const checker = new JSTypeChecker().define('Tree', { name: 'string', 'children?': 'Tree[]' })
  const app = build(
    [{ sub: [] }],
    new Command('app').addOptions(optionsOf(checker.type({ first: 'Tree[]', second: 'Tree[]' }))),
  )
  const accepts = compile(await renderConfigSchema(app))
  const trees = (name) => [{ name: 'a', children: [{ name }] }]
  expect([accepts({ first: trees('b') }), accepts({ sub: { second: trees(1) } })]).toEqual([true, false])
})

it('resolves the references of zod leaves that are recursive or have an id', async () => {
  const Tree = z.object({
    size: z.number(),
    get kids() {
      return z.array(Tree)
    },
  })
  const Named = z.object({ name: z.string() }).meta({ id: 'a/Named' })
  const Anchored = z.object({ n: z.number() }).meta({ $id: 'https://example.com/n', $anchor: 'top' })
  const app = new Command('app')
    .addOptions(
      optionsOf({ tree: Tree, other: Tree, named: Named, deep: { list: arrayOf(Named) }, p: Anchored, q: Anchored }),
    )
    .addOption('--plain <json>', '', { schema: Tree })
  app.addSubcommand('sub')
  const passes = new Ajv().compile(await renderConfigSchema(app))
  const tree = (size) => ({ size: 1, kids: [{ size, kids: [] }] })
  const files = (size, name) => [
    { tree: tree(size) },
    { other: tree(size) },
    { sub: { plain: tree(size) } },
    { named: { name } },
    { deep: { list: [{ name }] } },
    { q: { n: size } },
  ]
  expect(files(2, 'a').map((file) => passes(file))).toEqual(Array(6).fill(true))
  expect(files('2', 1).map((file) => passes(file))).toEqual(Array(6).fill(false))
})

it.each([Infinity, NaN, [1, -Infinity], { max: Infinity }, new Set([1]), new Uint8Array(1)].map((each) => [each]))(
  'has no default for %o, which JSON cannot hold',
  async (defaultValue) => {
    const { properties } = await renderConfigSchema(new Command('app').addOption('--x <v>', '', { defaultValue }))
    expect(properties.x).not.toHaveProperty('default')
    expect(JSTC.type(withDefault('unknown', defaultValue)).toJSONSchema()).not.toHaveProperty('default')
  },
)

it('omits what no file may set', async () => {
  const app = build([
    ['--yes', { config: false }],
    '--cache',
    ['--no-cache', { config: false }],
    '--quiet',
    { init: ['--force'], db: ['--url <u>', { up: [['<file>', { config: false }]] }] },
  ])
  for (const child of app.commands) child.setConfig(false)
  app.commands[1].commands[0].setConfig(true)
  const { properties } = await renderConfigSchema(app)
  expect(Object.keys(properties)).toEqual(['quiet', 'db'])
  expect(Object.keys(properties.db.properties.up.properties)).toEqual(['quiet', 'url'])
})

it("does without structuredClone, which Jest's jsdom lacks", async () => {
  vi.stubGlobal('structuredClone', undefined)
  onTestFinished(() => {
    vi.unstubAllGlobals()
  })
  expect((await renderConfigSchema(build(['--quiet']))).properties).toEqual({ quiet: { type: 'boolean' } })
})
