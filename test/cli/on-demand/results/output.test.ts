import { CLI, Command, command, DefinitionError, runCaptured } from '@x/lib/cli'
import { arrayOf, JSTypeChecker, parserOf, transform, withDefault } from '@x/lib/jstc'
import stringWidth from 'string-width'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'
import { fakeProcess, restored } from '../../../support/commands.js'

const giving = (output, result, more = {}) => command({ name: 'app', output, handler: () => result, ...more })
const ran = (output, result, more, settings) => runCaptured(giving(output, result, more), [], { env: {}, ...settings })
const printed = async (result, output = 'unknown', more) => (await ran(output, result, more)).stdout

describe('a result', () => {
  const user = { id: 1, hash: 'x' }

  it.each([
    ['a shape', { id: 'integer' }],
    ['a Type', new JSTypeChecker().type({ id: 'integer' })],
    ['a parser', parserOf({ id: 'integer' })],
    ['a zod schema', z.object({ id: z.number() })],
    ['an asynchronous schema', z.object({ id: z.number() }).refine(async () => true)],
  ])('loses the keys that %s does not declare', async (_, output) => {
    expect(await printed(user, output)).toBe('id: 1\n')
  })

  it('gets its defaults and transforms', async () => {
    const output = { name: transform('string', (name) => name.toUpperCase()), role: withDefault('string', 'guest') }
    expect(await printed({ name: 'kim' }, output)).toBe('name: KIM\nrole: guest\n')
  })

  it("is the program's fault if it fails, and is not printed", async () => {
    expect(await ran(arrayOf({ id: 'integer' }), [{ id: 1 }, { id: 'two' }])).toEqual({
      exitCode: 1,
      stdout: '',
      stderr: "error: The command's result does not fit its output:\n  result[1].id: expected integer, got string\n",
    })
  })

  it('is ignored without an output', async () => {
    expect(await printed('text', undefined, { output: undefined })).toBe('')
  })

  it('is printed after the middleware and the hook, whatever they return', async () => {
    const use = async (_, { stdout }, next) => {
      await next()
      stdout.write('middleware\n')
      return 'other'
    }
    expect(await printed('result', 'string', { use })).toBe('middleware\nresult\n')
  })

  const fail = () => Promise.reject(new Error('No.'))
  it.each([
    ['middleware skips the handler', { use: () => 'cached' }, {}, 0],
    ['middleware swallows its error', { use: (_, __, next) => next().catch(() => 'x'), handler: fail }, {}, 0],
    ['middleware fails after it', { use: (_, __, next) => next().then(fail) }, {}, 1],
    ['the hook fails after it', {}, { hook: (event) => event === 'after' && fail() }, 1],
  ])('is not printed if %s', async (_, more, settings, exitCode) => {
    expect(await ran('string', 'result', more, settings)).toMatchObject({ exitCode, stdout: '' })
  })

  it('works for fluent commands, with the names of their checker, for lazy ones and under CLI', async () => {
    const checker = new JSTypeChecker().define('Row', { id: 'integer' })
    const list = new Command('list')
      .setChecker(checker)
      .setOutput('Row[]')
      .action(() => [user])
    const lazy = command({ name: 'lazy', load: async () => list })
    expect((await runCaptured([lazy], ['lazy'])).stdout).toBe('id\n1\n')

    const process = fakeProcess('show')
    const cli = new CLI(process)
    cli
      .command('show')
      .setOutput({ id: 'integer' }, ({ id }) => `#${id}`)
      .action(() => user)
    await cli.run()
    expect(process.stdout.text).toBe('#1\n')
  })
})

describe('the text of a result', () => {
  const at = new Date(0)
  const circular = { name: 'loop' }
  circular.self = circular

  it.each([
    ['one\n\ttwo\r\n', 'one\n\ttwo\n'],
    ['\x1b[2Jgone\rover', '\\u001b[2Jgone\\u000dover\n'],
    ['', ''],
    [undefined, ''],
    [[], ''],
    [new Set(), ''],
    [{}, ''],
    [0, '0\n'],
    [null, 'null\n'],
    [['a', 'b\nc', 3n], 'a\nb\\u000ac\n3\n'],
    [
      [
        { id: 1, at },
        { id: 200, at: null },
      ],
      'id   at\n1    1970-01-01T00:00:00.000Z\n200\n',
    ],
    [
      [
        { a: 1, c: 3 },
        { a: 1, b: 2, c: 3 },
      ],
      'a  b  c\n1     3\n1  2  3\n',
    ],
    [[{ 'k\n': 'a\tb' }], 'k\\u000a\na\\u0009b\n'],
    [{ a: { b: [1, { c: 2, d: [] }] }, e: '', f: undefined }, 'a:\n  b:\n    - 1\n    - c: 2\n      d: []\ne:\n'],
    [[{ id: 1, tags: new Set(['x']) }], '- id: 1\n  tags:\n    - x\n'],
    [new Map([[1, Number.NaN]]), '1: NaN\n'],
    [{ url: new URL('https://example.com'), run() {} }, 'url: https://example.com/\nrun: [function]\n'],
    [circular, 'name: loop\nself: [circular]\n'],
  ])('of %o', async (result, text) => {
    expect(await printed(result)).toBe(text)
  })

  it('lines a table up in display columns', async () => {
    const rows = ['plain', '日本語の名前', '👩‍👩‍👧', 'e\u0301'].map((name) => ({ name, end: '|' }))
    const lines = (await printed(rows)).trimEnd().split('\n').slice(1)
    expect(lines.map((line) => stringWidth(line))).toEqual([15, 15, 15, 15])
  })

  it.each([
    ['one cell is huge', (count) => [{ a: 'x'.repeat(count), b: 1 }, ...Array(count).fill({ a: 'x', b: 1 })]],
    ['each row has keys of its own', (count) => Array.from({ length: count }, (_, at) => ({ [`k${at + count}`]: 1 }))],
  ])('grows linearly where %s', async (_, rowsOf) => {
    const [small, large] = [await printed(rowsOf(1000)), await printed(rowsOf(10_000))]
    expect(large.length / small.length).toBeLessThan(12)
  })

  it('is refused past a depth, rather than overflowing the stack', async () => {
    const deep = Array(100_000)
      .fill(0)
      .reduce((inner) => ({ inner }), {})
    expect((await ran('unknown', deep)).stderr).toContain('nested deeper than 500 levels')
  })

  it('comes from format, which keeps its colours where they are wanted and no other control', async () => {
    const more = { format: ({ name }) => `\x1b[1m${name}\x1b[22m` }
    const result = { name: 'a\x1b]0;title\x07' }
    expect(await printed(result, { name: 'string' }, more)).toBe('a\\u001b]0;title\\u0007\n')
    expect((await ran('unknown', { name: 'a' }, more, { env: { FORCE_COLOR: '1' } })).stdout).toBe('\x1b[1ma\x1b[22m\n')
    expect(await printed(1, 'number', { format: () => '' })).toBe('')
    expect((await ran('number', 1, { format: () => 1 })).stderr).toContain('must return text, but returned number')
  })
})

it.each([
  [() => giving('strng', ''), "command 'app': output: "],
  [() => giving(undefined, '', { format: String }), 'format needs an output'],
  [() => giving('string', '', { tool: 'delete' }), 'tool: effect: '],
  [() => command({ name: 'app', tool: 'read', subcommands: [] }), 'need a handler'],
  [() => command({ name: 'app', output: 'string', load: () => {} }), 'belong in the loaded command'],
  [() => command({ name: 'app', load: () => {} }).setTool('read'), 'belong in the loaded command'],
  [() => new Command('app').setOutput(), 'setOutput: '],
  [() => new Command('app').setOutput('string', 'text'), 'setOutput: format: '],
])('refuses misuse at the call that commits it: %s', (commit, message) => {
  expect(commit).toThrow(DefinitionError)
  expect(commit).toThrow(message)
})

it('lists output and tool as dropped from a saved state, and gives neither to a new handler', async () => {
  const original = giving('string', 'old', { tool: 'destroy' })
  expect(original.toJSON()).toMatchObject({ formatVersion: 1, dropped: ['output', 'tool', 'handler'] })
  const copy = restored(original).action(() => 'new')
  expect(copy.toJSON().dropped).toEqual(['handler'])
  expect((await runCaptured(copy, [])).stdout).toBe('')
})
