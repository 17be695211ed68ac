import { join } from 'node:path'
import { runInNewContext } from 'node:vm'
import { CLI, Command, command, number, runCaptured } from '@x/lib/cli'
import { JSTC } from '@x/lib/jstc'
import { describe, expect, it } from 'vitest'
import { fakeProcess, words } from '../../../support/commands.js'
import { folderWith } from '../../../support/consumer.js'

async function runWith(content, line = 'serve', { env = {}, config = {}, files = {} } = {}) {
  const folder = folderWith({ ...(content !== undefined && { 'app.json': content }), ...files })
  let options: unknown
  const app = new Command('app')
    .addOption('--log-level <level>')
    .addOption('--no-cache')
    .addOption('-c, --config <file>', '', { env: 'CONFIG' })
  app.addSubcommand('other').addOption('--depth <n>')
  app
    .addSubcommand('serve')
    .addArgument('[root]')
    .addOption('--port <n>', '', { type: 'integer(1..)', env: 'PORT', defaultValue: 1 })
    .addOption('--hosts <names...>')
    .addOption('--color [when]')
    .addOption('--limits <json>', '', { type: JSTC.type({ max: 'number' }) })
    .action((input) => {
      options = { ...input.options, root: input.arguments[0] }
    })
  const process = { argv: [], cwd: () => folder }
  const settings = {
    process,
    env: { HOME: join(folder, 'home'), ...env },
    config: { option: 'config', files: ['app.json', '~/.app'], ...config },
  }
  const { exitCode, stderr } = await runCaptured(app, words(line), settings)
  return { exitCode, options, first: stderr.split('\n')[0] }
}

const CLEAN = '{\n"logLevel": "é",\n"serve": {"port": 8080, "hosts": ["a"]}\n}'
const utf16 = (text) => Buffer.from(text, 'utf16le')

it.each([
  ['clean', CLEAN],
  ['with a byte-order mark', `\ufeff${CLEAN}`],
  ['in UTF-16LE', utf16(`\ufeff${CLEAN}`)],
  ['in UTF-16BE', utf16(`\ufeff${CLEAN}`).swap16()],
  ['in UTF-16 with no mark', utf16(CLEAN)],
  ['with CRLF', CLEAN.replaceAll('\n', '\r\n')],
  ['with comments', `// a\r${CLEAN.replace(':', '/* b */: // "c"\n')} /**/ //`],
  ['with trailing commas', CLEAN.replace(']}', ',],},')],
  ['with a number in quotes', CLEAN.replace('8080', '"8080"')],
  ['in kebab-case, with $schema', CLEAN.replace('"logLevel"', '"$schema": "x", "log-level"')],
  ['with one item for a list', CLEAN.replace('["a"]', '"a"')],
])('reads a file %s', async (_, content) => {
  expect(await runWith(content)).toEqual({
    exitCode: 0,
    first: '',
    options: { 'log-level': 'é', cache: true, port: 8080, hosts: ['a'] },
  })
})

it.each([undefined, '', '\ufeff \n// nothing', '{"serve": {"port": null}}'])(
  'takes %j for no settings',
  async (content) => {
    expect(await runWith(content)).toEqual({ exitCode: 0, first: '', options: { cache: true, port: 1 } })
  },
)

it('ranks argv, env, config and the default', async () => {
  const port = async (...args) => (await runWith(CLEAN, ...args)).options.port
  expect(await port('serve --port 3', { env: { PORT: '2' } })).toBe(3)
  expect(await port('serve', { env: { PORT: '2' } })).toBe(2)
  expect(await port('serve', { env: { PORT: '' } })).toBe(8080)
})

it('gives each kind of value, and lets an inner section win', async () => {
  const content =
    '{"logLevel": "outer", "cache": false, "serve": {"log-level": 1.10, "root": 12345678901234567890, "color": true, "limits": {"max": 1.50}}}'
  expect((await runWith(content)).options).toEqual({
    'log-level': '1.10',
    cache: false,
    port: 1,
    root: '12345678901234567890',
    color: true,
    limits: { max: 1.5 },
  })
})

it('finds the file by option, variable or the first default', async () => {
  const files = { 'named.json': '{"serve": {"port": 2}}', 'home/.app': '{"serve": {"port": 3}}' }
  expect((await runWith(CLEAN, 'serve -c named.json', { files })).options.port).toBe(2)
  expect((await runWith(CLEAN, 'serve', { files, env: { CONFIG: 'named.json' } })).options.port).toBe(2)
  expect((await runWith(undefined, 'serve', { files })).options.port).toBe(3)
})

it.each([
  ['{"serve": {"prot": 1}}', "Unknown key 'serve.prot' in app.json. Did you mean 'port'?"],
  ['{"other": {"dpeth": 1}}', "Unknown key 'other.dpeth' in app.json. Did you mean 'depth'?"],
  ['{"__proto__": {"port": 9}}', "Unknown key '__proto__' in app.json."],
])('warns of %s', async (content, warning) => {
  expect(await runWith(content)).toEqual({
    exitCode: 0,
    first: `warning: ${warning}`,
    options: { cache: true, port: 1 },
  })
})

it.each([
  ['{"serve": {"port": 0}}', "Invalid value '0' for --port (from 'serve.port' in app.json): expected integer >= 1."],
  ['{"serve": {"port": 9007199254740993}}', 'too large to hold exactly'],
  ['{"serve": {"limits": {"max": "x"}}}', 'at max, expected number'],
  ['{"logLevel": ["a"]}', 'expected one value, not a list'],
  ['{"cache": "maybe"}', "(from 'cache' in app.json): expected true, false"],
  ['{"serve": 1}', "'serve' is a command, so it must hold an object"],
  ['[]', 'must hold an object'],
  ['{\r\n  "a": 1\r\n  "b": 2}', "app.json:3:3: expected ',' or '}'."],
  ['{"a": 1', 'but the file ends'],
  ['{} x', 'app.json:1:4: expected the end of the file'],
  ['{“a”: 1}', 'straight double quotes'],
  ['{"a": "C:\\dir"}', 'write a backslash as'],
  ['{"a": "x\n}', 'app.json:1:7: this string is not closed'],
  ['/* {}', 'this comment is not closed'],
  ['{"a": 1, "a": 1}', "app.json:1:10: the key 'a' is given twice"],
  ['{"logLevel": "a", "log-level": "b"}', 'mean the same'],
  [Buffer.from('{\n"logLevel": "\xe9"}', 'latin1'), 'app.json:2:14: it is not valid UTF-8'],
  [Buffer.from([0xff, 0xfe, 0, 0, 0x7b, 0, 0, 0]), 'it is not UTF-8 or UTF-16'],
])('refuses %s', async (content, message) => {
  expect(await runWith(content)).toEqual({ exitCode: 2, options: undefined, first: expect.stringContaining(message) })
})

it('refuses a named file that is missing or a folder, but not for help', async () => {
  expect((await runWith(CLEAN, 'serve -c nope.json')).first).toBe(
    'error: Cannot use the config file nope.json: there is no such file.',
  )
  expect((await runWith(CLEAN, 'serve -c .')).first).toContain('it is a folder')
  expect((await runWith('{', 'serve --help')).exitCode).toBe(0)
})

describe('limits', () => {
  it('allows 10 MB and no more', async () => {
    expect((await runWith('{}'.padEnd(10 * 2 ** 20))).exitCode).toBe(0)
    expect((await runWith('{}'.padEnd(10 * 2 ** 20 + 1))).first).toContain('larger than 10 MB')
  })

  it('allows 100 levels and no more', async () => {
    const nested = (levels) => `{"$schema": ${'['.repeat(levels - 1)}${']'.repeat(levels - 1)}}`
    expect((await runWith(nested(100))).exitCode).toBe(0)
    for (const levels of [101, 1e6]) expect((await runWith(nested(levels))).first).toContain('deeper than 100 levels')
  })
})

it('hands other formats to the load hook', async () => {
  const load = async (path, text) => (path.endsWith('.port') ? { serve: { port: JSON.parse(text) } } : undefined)
  const options = { config: { load }, files: { 'a.port': '\ufeff7', 'b.port': '?' } }
  expect((await runWith(CLEAN, 'serve -c a.port', options)).options.port).toBe(7)
  expect((await runWith(CLEAN, 'serve', options)).options.port).toBe(8080)
  expect((await runWith(CLEAN, 'serve -c b.port', options)).first).toContain('Cannot use the config file b.port')
})

it('reads an object of another realm, but no instance of a class', async () => {
  const loading = (source) => runWith('', 'serve', { config: { load: () => runInNewContext(source) } })
  const { options } = await loading('({ serve: { hosts: ["a"], limits: { max: 1 } } })')
  expect(options).toMatchObject({ hosts: ['a'], limits: { max: 1 } })
  expect((await loading('new Map()')).first).toContain('must hold an object')
})

it('adds the option where none is declared, and satisfies required, under CLI too', async () => {
  const process = fakeProcess(['go', '--config', join(folderWith({ 'a.json': '{"go": {"max-jobs": 4}}' }), 'a.json')])
  const go = command({
    name: 'go',
    options: { maxJobs: number().required() },
    handler: (options, { stdout }) => stdout.write(JSON.stringify(options)),
  })
  await new CLI(process, { config: { option: 'config' } }).addCommand(go).run()
  expect(process.stdout.text).toBe('{"maxJobs":4}')
})
