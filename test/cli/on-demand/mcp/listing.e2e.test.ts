import { describe, expect, it } from 'vitest'
import { CLIENTS, served, shop } from '../../../support/tools.js'

// What a tool lists is what it takes and gives.

const offered = ({ inputSchema }) => Object.keys(inputSchema.properties)

function arraysIn(schema) {
  if (typeof schema !== 'object' || schema === null) return []
  return [...([schema.type].flat().includes('array') ? [schema] : []), ...Object.values(schema).flatMap(arraysIn)]
}

it('gives every array its items', async () => {
  const { tools, answer } = await served(
    shop(`
    const go = new Command('go').setTool('read').setOutput({ pair: '[string, integer]', any: 'array', none: '[]' })
      .addOption('--pair <a> <b>', '', { type: '[string, integer]' })
      .addOption('--pairs <a> <b>', '', { type: '[string, integer]', repeat: true })
      .addOption('--any <json...>', '', { type: 'array' })
      .addOption('--deep <json>', '', { type: JSTC.type({ a: 'object', b: '[boolean, ...array[]]' }) })
      .action(({ options }) => ({ pair: options.pair, any: [], none: [] }))
    await run([go, mcp])`),
  )
  const arrays = arraysIn(tools.go)
  expect(arrays).toHaveLength(10)
  for (const { items } of arrays) expect(Object.prototype.toString.call(items)).toBe('[object Object]')
  expect(await answer('go', { pair: ['a', 1] })).toEqual({ pair: ['a', 1], any: [], none: [] })
})

it('offers each key under a valid name, and still takes its own spelling', async () => {
  const long = 'k'.repeat(70)
  const { tools, answer } = await served(
    shop(`
    const go = new Command('go').setTool('read').setOutput('Record').action((input) => ({ words: input.arguments, ...input.options }))
      .addArgument('<owner/repo>').addArgument('[key=value...]')
      .addOption('--größe <n>').addOption('--owner_repo <n>').addOption('--名 <n>').addOption('--${long}a <n>').addOption('--${long}b <n>')
      .addOptions(optionsOf({ maß: { 'höhe?': 'integer' } }))
    await run([go, mcp])`),
  )
  const names = [
    'owner_repo_2',
    'key_value',
    'grosse',
    'owner_repo',
    '_',
    'k'.repeat(64),
    `${'k'.repeat(62)}_2`,
    'mass',
  ]
  expect(offered(tools.go)).toEqual(names)
  expect(tools.go.inputSchema).toMatchObject({
    required: ['owner_repo_2'],
    properties: { mass: { properties: { hohe: {} } } },
  })
  const result = { words: ['a/b', []], größe: 'L', owner_repo: 'o', maß: { höhe: 1 } }
  expect(await answer('go', { owner_repo_2: 'a/b', grosse: 'L', owner_repo: 'o', mass: { hohe: 1 } })).toEqual(result)
  expect(await answer('go', { 'owner/repo': 'a/b', größe: 'L', owner_repo: 'o', maß: { höhe: 1 } })).toEqual(result)
  expect(await answer('go', { grosse: 'L', größe: 'M' })).toBe(
    "FAILED error: 'größe' is given twice, under two spellings.",
  )
  expect(await answer('go', {})).toBe("FAILED error: Missing required argument 'owner_repo_2'.")
})

it('offers only what it accepts, and gives true hints', async () => {
  const { tools, answer } = await served(
    shop(`
    const go = new Command('go').setTool('read').setOutput('Record').action(({ options }) => options)
      .addOption('--set <v>', '', { type: 'Set<string>' })
      .addOption('--url <v>', '', { type: JSTC.type({ at: URL }) })
      .addOption('--either <v>', '', { type: 'Map<string, string>|boolean' })
      .addOption('--n <v>', '', { type: 'number' })
      .addOption('--big <v>', '', { type: 'bigint' })
      .addOption('--proxy <url>').addOption('--no-proxy', '', { hidden: true })
      .addOption('--verify').addOption('--no-verify', '', { hidden: true })
      .addOption('--cache <dir>').addOption('--no-cache')
      .addOption('--yes', '', { config: false })
      .addOptions(optionsOf({ 'bytes?': 'Uint8Array' }))
    await run([go, mcp])`),
  )
  expect(offered(tools.go)).toEqual(['either', 'n', 'big', 'proxy', 'verify', 'cache', 'yes'])
  const { either, n, proxy, verify } = tools.go.inputSchema.properties
  expect([either, n, proxy, verify]).toEqual([
    { anyOf: [{ type: 'boolean' }] },
    { type: 'number', minimum: 1 - 2 ** 53, maximum: 2 ** 53 - 1 },
    { type: 'string' },
    { type: 'boolean', enum: [true] },
  ])
  const tooLarge = 'has a number that is too large to hold exactly'
  expect(await answer('go', { n: 1e18, big: 1e18, proxy: false, verify: 'no' })).toBe(
    [
      `FAILED error: 'n' ${tooLarge}; the limit is 9007199254740991.`,
      `error: 'big' ${tooLarge}; send it as text.`,
      "error: 'proxy' cannot be false.",
      "error: 'verify' cannot be false.",
    ].join('\n'),
  )
  const input = { n: 2 ** 53 - 1, big: '1000000000000000001', cache: false, yes: true }
  expect(await answer('go', input)).toMatchObject(input)
})

describe.each(Object.keys(CLIENTS))('%s', (client) => {
  it('accepts every successful result', async () => {
    const result = {
      urls: ['https://a.example/?filter[a]=1', 'https://a.example/Köln'],
      mail: 'root@localhost',
      at: '+010000-01-01T00:00:00.000Z',
      role: '***',
      id: '00000000-***-4000-8000-000000000000',
      byRole: { '***': 1 },
      short: '***',
    }
    const { answer, call, notes } = await served(
      shop(`
      const options = { a: string().secret().default('admin'), b: string().secret().default('1234'), c: string().secret().default('xy') }
      const output = { urls: 'httpUrl[]', mail: 'email', at: 'Date', role: "'admin'|'user'", id: 'uuid', byRole: 'Record<string(5..5), integer>', short: 'string(2..2)', 'constructor?': 'string' }
      const give = () => ({ ...${JSON.stringify(result)}, at: new Date('${result.at}'), role: 'admin', id: '00000000-1234-4000-8000-000000000000', byRole: { admin: 1 }, short: 'xy' })
      const liar = annotate('string', { jsonSchema: { type: 'integer' } })
      const locked = () => { throw new CliError('Locked.', { details: { by: 'admin' } }) }
      await run([
        tool('go', give, { options, output }),
        tool('lie', () => (note('ran'), 'admin'), { output: liar }),
        tool('lock', locked, { output }),
        mcp,
      ])`),
      { client },
    )
    expect(await answer('go')).toEqual(result)
    expect([await answer('lie'), notes()]).toEqual([
      'FAILED {"result":"***"}\nerror: The command ran, but the result above does not fit the schema that was listed.',
      ['ran'],
    ])
    const { isError, content } = await call('lock')
    expect([isError, content[0].text, JSON.parse(content[1].text)]).toEqual([
      true,
      'error: Locked.',
      { error: { code: 'failure', message: 'Locked.', details: { by: '***' } } },
    ])
  })
})
