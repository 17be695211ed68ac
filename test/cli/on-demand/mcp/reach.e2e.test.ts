import { realpathSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { served, shop } from '../../../support/tools.js'

// Each test tries to get past a limit on what an agent can reach.

const offered = ({ inputSchema }) => Object.keys(inputSchema.properties)
const refused = (key) => expect.stringContaining(`FAILED error: This tool does not take '${key}'.`)

it('calls no command that is not a tool, by any name', async () => {
  const { tools, call, notes } = await served(
    shop(`
    const wipe = () => command({ name: 'wipe', aliases: ['w'], handler: () => note('wiped') })
    const db = tool('db', () => {}, { aliases: ['d'], subcommands: [wipe()], defaultCommand: 'wipe' })
    await run([db, wipe(), mcp], { name: 'app', completion: true, defaultCommand: 'wipe' })`),
  )
  expect(Object.keys(tools)).toEqual(['db'])
  const names = [
    'wipe',
    'w',
    'd',
    'db_wipe',
    'db wipe',
    'DB',
    'app',
    'mcp',
    'help',
    'completion',
    '__complete',
    '--help',
    '',
    '__proto__',
    'constructor',
  ]
  for (const name of names) await expect(call(name)).rejects.toThrow('Unknown tool')
  expect((await call('db')).isError).toBeFalsy()
  expect(notes()).toEqual([])
})

it('gives no secret, hidden, global or built-in value, and none of the root, by any spelling', async () => {
  const { tools, answer } = await served(
    shop(`
    const db = optionsOf({ db: { 'name?': 'string', 'password?': 'string' } })
    const options = { pageSize: number().alias('n'), token: string().secret(), trace: boolean().hidden(), key: positional().secret(), ...db, 'db.password': db['db.password'].secret() }
    const group = command({ name: 'group', options: { region: string(), early: string().local() }, subcommands: [echo('go', options)] })
    const root = command({ name: 'app', options: { profile: string() }, subcommands: [group, mcp] })
    await run(root, { version: '1', json: true, globals: { verbose: boolean() }, config: { option: 'config' } })`),
  )
  expect(offered(tools.group_go)).toEqual(['region', 'pageSize', 'db'])
  expect(JSON.stringify(tools)).not.toMatch(/token|trace|password|profile|verbose/)
  const keys = [
    'token',
    'trace',
    'key',
    'profile',
    'verbose',
    'early',
    'config',
    'json',
    'help',
    'version',
    'db.password',
    'group',
    'go',
  ]
  for (const key of [...keys, 'Token', '--token', 'page-size', 'n', '_', 'constructor']) {
    expect(await answer('group_go', { [key]: 'x' })).toEqual(refused(key))
  }
  expect(await answer('group_go', { db: { password: 'x' } })).toEqual(refused('db.password'))
  expect(await answer('group_go', { db: '{"password":"x"}' })).toBe("FAILED error: 'db' must hold an object.")
  expect(await answer('group_go', { db: JSON.parse('{"__proto__":{"password":"x"}}') })).toEqual(
    refused('db.__proto__'),
  )
  expect(await answer('group_go', { tokne: 'x' })).not.toContain('Did you mean')
})

it("does not give a command's own option that names the config file", async () => {
  const { tools } = await served(
    shop(`await run([echo('go', { file: string(), a: string() }), mcp], { config: { option: 'file' } })`),
  )
  expect(offered(tools.go)).toEqual(['a'])
})

it('overrides nothing that the server was given, all of which reaches the call', async () => {
  const { tools, answer } = await served(
    shop(`
    const options = { profile: string(), own: string().env('OWN'), prefixed: string(), off: boolean(), filed: string(), dir: positional(), free: string(), ...optionsOf({ db: { 'host?': 'string', 'port?': 'integer' } }) }
    const root = command({ name: 'app', options: { profile: string(), stage: string() }, subcommands: [echo('go', options), mcp] })
    await run(root, { envPrefix: 'APP', globals: { verbose: boolean() }, config: { option: 'config' } })`),
    {
      line: '--profile staging --stage 2 mcp --verbose --config named.json',
      env: { OWN: 'o', APP_GO_PREFIXED: 'p', APP_GO_OFF: '0' },
      files: { 'named.json': '{ "go": { "filed": "f", "dir": "d", "db": { "host": "h" } } }' },
    },
  )
  expect(offered(tools.go)).toEqual(['free', 'db'])
  for (const key of ['profile', 'stage', 'own', 'prefixed', 'off', 'filed', 'dir']) {
    for (const value of ['x', null]) expect(await answer('go', { [key]: value })).toEqual(refused(key))
  }
  expect(await answer('go', { db: { host: 'x' } })).toEqual(refused('db.host'))
  expect(await answer('go', { db: { port: 1 } })).toEqual({
    ...{ profile: 'staging', stage: '2', verbose: true, own: 'o', prefixed: 'p', off: false, filed: 'f', dir: 'd' },
    config: 'named.json',
    db: { host: 'h', port: 1 },
  })
})

it('holds to that with aliases, paths, computed defaults and options that override', async () => {
  const { tools, answer, notes, cwd } = await served(
    shop(`
    const app = new Command('app').addOption('--stage <name>').addOption('--branch <name>', '', { defaultFrom: () => (note('computed'), 'main') })
    app.addCommand(mcp).addSubcommand('go').setTool('read').setOutput('Record').action(({ options }) => options)
      .addOption('--stage <name>', '', { override: true })
      .addOption('--host <name>', '', { env: 'HOST', envAliases: ['OLD_HOST'] })
      .addOption('--in <path>', '', { path: true })
      .addOption('--out <path>', '', { path: true })
      .addOption('--token <text>', '', { secret: true, envAliases: ['OLD_TOKEN'] })
      .addOption('--key <text>', '', { secret: true, defaultFrom: () => 'computed-' + process.pid })
    await run(app, { showSettings: true, config: { files: ['conf/app.json'] } })`),
    {
      line: '--stage live mcp',
      env: { OLD_HOST: 'db', OLD_TOKEN: 'hunter2' },
      files: { 'conf/app.json': '{ "go": { "in": "a" } }' },
    },
  )
  expect([offered(tools.go), notes()]).toEqual([['out'], []])
  for (const key of ['stage', 'host', 'in', 'branch', 'show-settings'])
    expect(await answer('go', { [key]: 'x' })).toEqual(refused(key))
  const folder = realpathSync(cwd)
  expect(await answer('go', { out: 'b' })).toEqual({
    stage: 'live',
    branch: 'main',
    host: 'db',
    in: join(folder, 'conf/a'),
    out: join(folder, 'b'),
    token: '***',
    key: '***',
  })
})

it('displaces none of that through a constraint, or through what a value implies', async () => {
  const { tools, answer } = await served(
    shop(`
    const go = echo('go', {
      staging: boolean().env('STAGING'), live: boolean(), promote: boolean().implies({ live: true }),
      limit: number(), all: boolean(), page: number(),
      force: boolean(), bold: boolean().implies({ force: true }), bolder: boolean().implies({ bold: true }),
      loud: boolean().conflicts('safe'),
    }, { constraints: [['exactlyOne', ['staging', 'live']], ['atMostOne', ['limit', 'all']], ['atLeastOne', ['staging', 'page']]] })
    await run(command({ name: 'app', options: { safe: boolean().implies({ force: false, limit: 10 }) }, subcommands: [go, mcp] }))`),
    { line: '--safe mcp', env: { STAGING: '1' } },
  )
  expect(offered(tools.go)).toEqual(['promote', 'page'])
  for (const key of ['live', 'limit', 'all', 'force', 'bold', 'bolder', 'loud']) {
    expect(await answer('go', { [key]: true })).toEqual(refused(key))
  }
  expect(await answer('go', { promote: true })).toEqual({
    safe: true,
    staging: true,
    promote: true,
    force: false,
    limit: 10,
  })
})

it('displaces none of it by choosing another member of a union of shapes', async () => {
  const { answer } = await served(
    shop(`
    const options = optionsOf([{ kind: "'bucket'", bucket: 'string' }, { kind: "'file'", file: 'string' }])
    await run([echo('go', options), mcp], { envPrefix: 'APP' })`),
    { env: { APP_GO_BUCKET: 'safe' } },
  )
  expect(await answer('go', { kind: 'bucket' })).toEqual({ kind: 'bucket', bucket: 'safe' })
  expect(await answer('go', { kind: 'file', file: 'x' })).toBe(
    "FAILED error: These values do not go with 'bucket', which the server was given.",
  )
})

it('gains nothing from a config file that changes while the server runs', async () => {
  const { cwd, answer } = await served(
    shop(`await run([echo('go', { a: string(), b: string() }), mcp], { config: { files: ['app.json'] } })`),
    { files: { 'app.json': '{ "go": { "a": "fixed" } }' } },
  )
  writeFileSync(join(cwd, 'app.json'), '{ "go": { "b": "fixed" } }')
  expect(await answer('go', { b: 'x' })).toEqual(refused('b'))
  rmSync(join(cwd, 'app.json'))
  expect(await answer('go', { a: 'x' })).toEqual(refused('a'))
})

it('turns no value into an option, a command or a word of a shell', async () => {
  const { answer, notes } = await served(
    shop(`
    const options = { name: string(), words: positional().array(), admin: boolean().hidden() }
    await run([echo('go', options), tool('line', () => process.argv.slice(2), { options, output: 'string[]' }), mcp], { json: true })`),
  )
  const words = ['--admin', '--', '--help', '-h', '--json', 'mcp', '$(echo a >> notes)', '; echo b >> notes', '"\'\0\n']
  expect(await answer('go', { name: '--admin', words })).toEqual({ name: '--admin', words })
  expect(await answer('line', { words })).toEqual({ result: ['mcp'] })
  expect(notes()).toEqual([])
})

it('reads no secret, from any source, in any text', async () => {
  const secrets = ['from-the-line', 'from/the "variable"', 'from-the-file', 'from-the-default', 'of-another-command']
  const { call, answer } = await served(
    shop(`
    const options = { b: string().secret().env('B'), c: string().secret(), d: string().secret().default('from-the-default') }
    const all = ({ b, c, d }, { globals: { a } }) => [a, b, c, d, JSON.parse(readFileSync('app.json')).other.e, JSON.stringify(b), encodeURIComponent(b)].join(' ')
    const leak = (name, use, more) => tool(name, (...given) => use(all(...given)), { options, ...more })
    const group = command({ name: 'leak', options, subcommands: [
      leak('print', console.log),
      leak('colour', (text) => console.log(text.replaceAll('-', '\\x1b[1m-'))),
      leak('paint', (text) => text.replaceAll('-', '\\x1b[1m-'), { output: 'string' }),
      leak('child', (text) => { spawnSync('echo', [text], { stdio: 'inherit' }) }),
      leak('give', (text) => ({ list: [text], [text]: 1 }), { output: 'Record' }),
      leak('throw', (text) => { throw new Error(text, { cause: new CliError(text) }) }),
      leak('exit', (text) => { console.error(text); process.exit(1) }),
      leak('crash', (text) => { setTimeout(() => { throw new Error(text) }); return sleep(1e6) }),
      leak('cut', (text) => console.log((text + ' ').repeat(20000))),
    ] })
    const other = command({ name: 'other', options: { e: string().secret() }, handler() {} })
    const pin = tool('pin', ({ pin }) => pin, { options: { pin: number().secret().default(90210) }, output: 'number' })
    const fits = tool('fits', () => ({ name: 'name', at: new Date(0) }), { options: { n: string().secret().default('name'), b: number().secret().default(1970) }, output: { name: 'string', at: 'Date' } })
    await run([group, other, pin, fits, mcp], { globals: { a: string('first').secret() }, config: { files: ['app.json'] } })`),
    {
      line: `--first ${secrets[0]} mcp`,
      env: { B: secrets[1], DEBUG: '1' },
      files: { 'app.json': JSON.stringify({ leak: { c: secrets[2] }, other: { e: secrets[4] } }) },
    },
  )
  for (const name of ['print', 'colour', 'paint', 'child', 'give', 'throw', 'exit', 'crash', 'cut']) {
    const sent = JSON.stringify(await call(`leak_${name}`))
    expect(sent, name).toContain('*** *** *** *** ***')
    expect(sent.match(/from|variable|another|main\.js|node:/)?.[0], name).toBeUndefined()
  }
  expect(await answer('pin')).toBe('FAILED error: The command ran, but its result holds a secret, and is not sent.')
  expect(await answer('fits')).toEqual({ name: '***', at: '1970-01-01T00:00:00.000Z' })
})

it.each([
  ['variables', { env: { PROFILE: 'staging', APP_GROUP_ZONES: 'a,b' } }, 'env'],
  ['a file', { files: { 'app.json': '{ "profile": "staging", "group": { "zones": ["a", "b"] } }' } }, 'config'],
])('holds to what %s give an option that the tool overrides', async (_, sources, source) => {
  const { tools, answer } = await served(
    shop(`
    const options = { profile: string().override(), zones: string().array().override(), free: string().override() }
    const go = tool('go', (given, { sourceOf }) => ({ ...given, source: sourceOf('profile') }), { options, output: 'Record' })
    const group = command({ name: 'group', options: { zones: string().array() }, subcommands: [go] })
    const root = command({ name: 'app', options: { profile: string().env('PROFILE'), free: string() }, subcommands: [group, mcp] })
    await run(root, { envPrefix: 'APP', config: { files: ['app.json'] } })`),
    sources,
  )
  expect(offered(tools.group_go)).toEqual(['free'])
  expect(await answer('group_go', { profile: 'prod' })).toEqual(refused('profile'))
  expect(await answer('group_go', { free: 'x' })).toEqual({ profile: 'staging', zones: ['a', 'b'], free: 'x', source })
})

it("masks none of the runner's own words", async () => {
  const { answer } = await served(
    shop(`
    const options = { keys: string().array().secret().default(['error', 'command', 'Missing', 'tool']) }
    await run([tool('exit', () => process.exit(3), { options }), echo('go', { a: string().required() }), mcp])`),
  )
  expect([await answer('exit'), await answer('go'), await answer('go', { tool: 1 })]).toEqual([
    'FAILED error: The command ended with code 3.',
    "FAILED error: Missing required option 'a'.",
    "FAILED error: This tool does not take '***'.",
  ])
})

it.each([{ line: '--profile staging mcp' }, { env: { APP_PROFILE: 'staging' } }])(
  'holds to %j for a positional with the key of that option',
  async (sources) => {
    const { answer } = await served(
      shop(`
      const go = echo('go', { profile: positional(), file: positional() })
      await run(command({ name: 'app', options: { profile: string() }, subcommands: [go, mcp] }), { envPrefix: 'APP' })`),
      sources,
    )
    expect(await answer('go', { profile: 'prod' })).toEqual(refused('profile'))
    expect(await answer('go', { file: 'a' })).toEqual({ profile: 'staging', file: 'a' })
  },
)
