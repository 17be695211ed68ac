import { describe, expect, it } from 'vitest'
import { exec, folderWith } from '../../../support/consumer.js'
import { CLIENTS, folderWithSdk, served, shop, until } from '../../../support/tools.js'

const SHOP = shop(`
  const Tree = JSTC.define('Tree', { name: 'string', kids: 'Tree[]' }).type('Tree')
  const list = tool('list', ({ limit }) => (console.log('noise'), [{ id: BigInt(limit), placed: new Date(0), hash: 'x' }]), {
    desc: 'List the orders',
    options: { limit: number().default(20).desc('How many') },
    output: arrayOf({ id: 'bigint', placed: 'Date' }),
  })
  const lazy = command({ name: 'db:stats', load: () => (console.log('loading'), tool('x', () => ({ size: [1, 'kB'] }), { tool: 'write', output: { size: '[number, string]' } })) })
  const wait = tool('wait', (_, { signal }) => (note('started'), sleep(1e6, 0, { signal })), { use: (_, __, next) => next().finally(() => note('cleaned')) })
  const order = new Command('order')
  order.addSubcommand('drop').addArgument('<id>').setTool('destroy').action(({ arguments: [id] }) => console.log('Dropped', id))
  const trees = [tool('tree', () => ({ name: 'a', kids: [] }), { output: Tree }), tool('forest', () => [{ name: 'a', kids: [{ name: 'b', kids: [] }] }], { output: arrayOf(Tree) })]
  await run([list, lazy, order, wait, ...trees, mcp], { name: 'shop', version: '1.2.3' })`)

describe.each(Object.keys(CLIENTS))('%s', (client) => {
  it('lists, calls and cancels tools', async () => {
    const { tools, call, answer, notes, errors, ...server } = await served(SHOP, { client })
    expect(server.client.getServerVersion()).toMatchObject({ name: 'shop', version: '1.2.3' })
    expect(Object.keys(tools)).toEqual(['list', 'db_stats', 'order_drop', 'wait', 'tree', 'forest'])
    expect(tools.list).toMatchObject({ description: 'List the orders', outputSchema: { required: ['result'] } })
    expect(tools.list.inputSchema).toEqual({
      type: 'object',
      properties: {
        limit: { type: 'number', description: 'How many', default: 20, minimum: 1 - 2 ** 53, maximum: 2 ** 53 - 1 },
      },
      additionalProperties: false,
    })
    expect([tools.list, tools.db_stats, tools.order_drop].map(({ annotations }) => annotations)).toEqual([
      { readOnlyHint: true, destructiveHint: false },
      { readOnlyHint: false, destructiveHint: false },
      { readOnlyHint: false, destructiveHint: true },
    ])

    const structuredContent = { result: [{ id: '3', placed: '1970-01-01T00:00:00.000Z' }] }
    const content = [{ type: 'text', text: JSON.stringify(structuredContent) }]
    expect(await call('list', { limit: 3 })).toMatchObject({ structuredContent, content })
    expect(await answer('db_stats')).toEqual({ size: [1, 'kB'] })
    expect(await answer('tree')).toEqual({ name: 'a', kids: [] })
    expect((await answer('forest')).result[0].kids).toHaveLength(1)
    expect(await answer('order_drop', { id: 7 })).toBe('Dropped 7\n')
    expect(await answer('order_drop')).toBe("FAILED error: Missing required argument 'id'.")
    await expect(call('nope')).rejects.toMatchObject({ code: -32602 })

    const controller = new AbortController()
    const waiting = call('wait', {}, { signal: controller.signal })
    await until(() => notes().includes('started'))
    controller.abort()
    await expect(waiting).rejects.toThrow()
    await until(() => notes().includes('cleaned'))
    expect(errors).toEqual([])
  })
})

it('takes values by key, nested and converted as from a config file', async () => {
  const { tools, answer } = await served(
    shop(`
    const options = {
      file: positional().required(),
      dryRun: boolean(),
      tags: string().array(),
      ...optionsOf({ db: annotate({ poolSize: withDefault('integer(1..)', 4), 'id?': 'bigint' }, { description: 'The database' }), 'proxy?': { host: 'string', 'since?': 'Date' } }),
    }
    const sources = tool('sources', (_, { sourceOf }) => ['file', 'db.poolSize', 'db.id'].map((key) => sourceOf(key) ?? null), { options, output: 'array' })
    await run([echo('show', options), sources, mcp])`),
  )
  expect(tools.show.inputSchema).toMatchObject({
    required: ['file'],
    properties: {
      db: { description: 'The database', additionalProperties: false, properties: { id: { type: 'string' } } },
      proxy: { required: ['host'], properties: { since: { type: 'string' } } },
    },
  })
  const input = { file: 1.5, dryRun: 'yes', tags: ['a,b'], db: { id: '12345678901234567890' }, proxy: null }
  expect(await answer('show', input)).toEqual({
    file: '1.5',
    dryRun: true,
    tags: ['a,b'],
    db: { poolSize: 4, id: input.db.id },
  })
  expect(await answer('sources', { file: 'a', db: { id: 1 } })).toEqual({ result: ['argv', 'default', 'argv'] })
  expect(await answer('show', { db: { poolSize: 0 }, proxy: { since: '2030-01-01' } })).toBe(
    [
      "FAILED error: Invalid value '0' for 'db.poolSize': expected integer >= 1.",
      "error: Missing required argument 'file'.",
      "error: Missing required option 'proxy.host'.",
    ].join('\n'),
  )
  expect(await answer('show', { file: 'a', db: 1 })).toBe("FAILED error: 'db' must hold an object.")
  expect(await answer('show', { file: 2 ** 53 + 2 })).toContain("'file' has a number that is too large")
  const deep = Array(200)
    .fill(0)
    .reduce((inner) => [inner], [])
  expect(await answer('show', { tags: deep })).toContain("'tags' is nested deeper than 100 levels")
})

it('runs requirements, prompts, hooks and middleware for each call, and not for the server', async () => {
  const { answer, notes } = await served(
    shop(`
    const app = new Command('app').addOption('--profile <name>', '', { required: true, prompt: true })
    app.addCommand(tool('go', () => {})).addCommand(mcp)
    await run(app, { hook: note, use: () => note('use') })`),
  )
  expect(await answer('go')).toBe(
    "FAILED error: Missing required option 'profile'. Only whoever starts the server can give it.",
  )
  expect(notes()).toEqual([])

  const wrapped = await served(
    shop(
      `await run([tool('go', () => note('go')), mcp], { hook: (event, { name }) => note(event + ' ' + name), use: (_, __, next) => (note('use'), next()) })`,
    ),
  )
  await wrapped.call('go')
  expect(wrapped.notes()).toEqual(['before go', 'use', 'go', 'after go'])
})

it('serves a root that is a tool under its own name, with its options', async () => {
  const { tools, answer } = await served(
    shop(`await run(echo('my.app', { a: string(), b: string() }, { subcommands: [mcp] }))`),
    { line: '-b fixed mcp' },
  )
  expect(Object.keys(tools.my_app.inputSchema.properties)).toEqual(['a'])
  expect(await answer('my_app', { a: 'x' })).toEqual({ a: 'x', b: 'fixed' })
})

it('serves a CLI, whose listeners hear of the call', async () => {
  const { answer, notes } = await served(
    shop(`
    const cli = new CLI(process, { protectionLevel: 'hardened' }).addCommand(mcp).on('command', (event) => note(JSON.stringify(event)))
    cli.command('twice').addArgument('<n>', '', { type: 'number' }).setOutput('number').setTool('read').action(({ arguments: [n] }) => n * 2)
    await cli.run()`),
  )
  expect(await answer('twice', { n: 2 })).toEqual({ result: 4 })
  expect(notes()).toEqual(['{"command":"twice","commandArgs":[],"options":[]}'])
})

it('serves a CommonJS program', async () => {
  const source = (load) => `const { command, run } = require('@x/lib/cli')
    run([command({ name: 'go', tool: 'read', output: { at: 'Date' }, handler: () => ({ at: new Date(0) }) }), command({ name: 'mcp', load: () => ${load}('@x/lib/cli/mcp') })])`
  for (const load of ['require', 'import']) {
    const { answer } = await served(source(load), { main: 'main.cjs' })
    expect(await answer('go')).toEqual({ at: '1970-01-01T00:00:00.000Z' })
  }
})

describe('the server does not start', () => {
  const started = (body, { line = 'mcp', folder = folderWithSdk, ...files } = {}) =>
    exec(process.execPath, ['main.js', ...line.split(' ')], {
      cwd: folder({ 'main.js': shop(body), ...files }),
      input: '',
    })

  it.each([
    [
      "echo('a_b'), command({ name: 'a', subcommands: [echo('b')] })",
      "'app a b' cannot be a tool: its name 'a_b' is also that of 'app a_b'.",
    ],
    ["echo('a'.repeat(65))", 'its name has more than 64 characters.'],
    [
      "new Command('go').addOption('--id <id>').addArgument('[id]').setTool('read')",
      "[id] and --id both have the key 'id'.",
    ],
    [
      "new Command('go').addOptions(optionsOf({ db: { url: 'string' } })).addArgument('[db]').setTool('read')",
      "[db] and --db.url both have the key 'db'.",
    ],
  ])('with %s', (commands, message) => {
    const theme = '({ error }) => void console.error(error.name)'
    const { status, stdout, stderr } = started(`await run([${commands}, mcp], { name: 'app', theme: ${theme} })`)
    expect([status, stdout]).toEqual([1, ''])
    expect(stderr).toMatch(/^DefinitionError\n/)
    expect(stderr).toContain(message)
  })

  it.each([
    ['mcp --nope', {}, "Unknown option '--nope'"],
    ['mcp extra', {}, "Unexpected argument 'extra'"],
    ['--port x mcp', {}, "Invalid value 'x' for --port"],
    ['mcp', { 'app.json': '{' }, 'Cannot use the config file'],
  ])('on the line %s with the files %o', (line, files, message) => {
    const body = `await run([mcp], { globals: { port: number() }, config: { files: ['app.json'] } })`
    expect(started(body, { line, ...files })).toMatchObject({ status: 2, stderr: expect.stringContaining(message) })
  })

  it('without the SDK, and says what to install', () => {
    const { status, stderr } = started('await run([mcp])', { folder: folderWith })
    expect([status, stderr]).toEqual([1, expect.stringContaining('npm install @modelcontextprotocol/server')])
  })

  it('for a stand-in process', () => {
    expect(started("await run([mcp], { process: { argv: ['', '', 'mcp'] } })").stderr).toContain(
      'only by the real process',
    )
  })
})
