import { boolean, Command, command, DefinitionError, number, positional, runCaptured, string, test } from '@x/lib/cli'
import { JSTC, JSTypeChecker } from '@x/lib/jstc'
import * as v from 'valibot'
import { afterEach, describe, expect, it, vi } from 'vitest'
import { z } from 'zod'
import { build, problems, words } from '../../../support/commands.js'

afterEach(() => vi.unstubAllEnvs())

const optionsOf = (parts, line = '') => build(parts).parseArgv(words(line)).options

describe('type', () => {
  it.each([
    ['number', '1e3', 1000],
    ['number', '.5', 0.5],
    ['number', '-2', -2],
    ['integer(1..65535)', '80', 80],
    ["'auto'|number", 'auto', 'auto'],
    ["'auto'|number", '3', 3],
    ["'1'|number", '1', '1'],
    ['string', '007', '007'],
    ['unknown', '007', '007'],
    ['url', 'https://a.example', 'https://a.example'],
    ['bigint', '9007199254740993', 9007199254740993n],
    ['boolean', 'Off', false],
    ['1|2|true', '2', 2],
    ['Date', '2030-01-31T12:00:00+01:00', new Date('2030-01-31T11:00:00Z')],
    [JSTC.type('integer'), '5', 5],
  ])('%s reads %j alike from argv, env and a positional', (type, text, value) => {
    expect(optionsOf([['--x <v>', { type }]], [`--x=${text}`])).toEqual({ x: value })
    expect(build([['<x>', { type }]]).parseArgv([text]).arguments).toEqual([value])
    vi.stubEnv('X', text)
    expect(optionsOf([['--x <v>', { type, env: 'X' }]])).toEqual({ x: value })
  })

  it.each(['abc', '', ' 1', '0x10', '1,5', '1_000', 'Infinity', 'NaN', '1e999', '9007199254740993'])(
    'refuses the number %j',
    async (text) => {
      expect(problems(build([['--n <n>', { type: 'number' }]]), [`--n=${text}`])).toEqual([
        expect.stringContaining('expected number'),
      ])
      const declared = command({ name: 'c', options: { num: number() }, handler() {} })
      expect((await test(declared, `--num='${text}'`)).type).toBe('error')
    },
  )

  it.each([
    ['integer(1..9)', '10', "Invalid value '10' for --x: expected integer >= 1 and <= 9."],
    ['integer', '9007199254740993', expect.stringContaining('too large to hold exactly')],
    ["'auto'|number", 'atuo', "Invalid value 'atuo' for --x: expected 'auto' or number. Did you mean 'auto'?"],
    ['Date', '01/02/2030', expect.stringContaining('expected Date, such as 2030-01-31')],
    ['Date', '2030-02-30', expect.stringContaining('expected Date')],
  ])('%s explains %j', (type, text, message) => {
    expect(problems(build([['--x <v>', { type }]]), ['--x', text])).toEqual([message])
  })

  it('describes each item of a list, or the whole list', () => {
    expect(optionsOf([['--n <n...>', { type: 'integer' }]], '--n 1 2')).toEqual({ n: [1, 2] })
    const pair = [['--n <n...>', { type: 'integer[](..2)' }]]
    expect(optionsOf(pair, '--n 1 2')).toEqual({ n: [1, 2] })
    expect(problems(build(pair), '--n 1 x')).toEqual(["Invalid value 'x' for --n: expected integer."])
    expect(problems(build(pair), '--n 1 2 3')).toEqual([expect.stringContaining('length <= 2')])
    expect(optionsOf([['--n <n...>', { type: '[string, integer]' }]], '--n 1 2')).toEqual({ n: ['1', 2] })
  })

  it('takes names from the nearest checker, for both front ends', () => {
    const checker = new JSTypeChecker().addCustomHandler('even', (value) => value === 2).define('port', 'integer(1..)')
    const app = new Command('app').setChecker(checker)
    app.addSubcommand('a').addOption('--n <n...>', '', { type: 'even[]' }).addOption('--p <n>', '', { type: 'port' })
    app.addCommand(command({ name: 'b', options: { even: string().type('even') }, handler() {} }))
    expect(app.parseArgv(words('a --p 8 --n 2')).options).toEqual({ n: [2], p: 8 })
    expect(app.parseArgv(words('b --even 2')).options).toEqual({ even: 2 })
    expect(problems(app, 'b --even 3')).toHaveLength(1)
  })

  it("is not affected by the shared checker's names", () => {
    JSTC.addCustomHandler('integer', () => true)
    const found = problems(build([['--n <n>', { type: 'integer' }]]), '--n x')
    JSTC.removeCustomHandler('integer')
    expect(found).toHaveLength(1)
  })
})

describe('choices, parse and schema', () => {
  it('converts to the choice', () => {
    expect(optionsOf([['--n <n...>', { choices: [1, 2.5, 'x', true] }]], '--n 1 2.50 x true')).toEqual({
      n: [1, 2.5, 'x', true],
    })
  })

  it('checks what parse returns, and reports what it throws', () => {
    const app = build([['--j <json>', { parse: JSON.parse, type: 'Record' }]])
    expect(app.parseArgv(['--j', '{"a":1}']).options).toEqual({ j: { a: 1 } })
    expect(problems(app, '--j 1')).toEqual(["Invalid value '1' for --j: expected Record."])
    expect(problems(app, '--j {')).toEqual([expect.stringMatching(/^Invalid value '\{' for --j: .*JSON/)])
  })

  it.each([
    ['zod', z.coerce.number().max(5)],
    ['valibot', v.pipe(v.string(), v.transform(Number), v.maxValue(5))],
  ])("gives the output of %s's schema", (_, schema) => {
    expect(optionsOf([['--n <n...>', { schema }]], '--n 1 2')).toEqual({ n: [1, 2] })
    expect(problems(build([['--n <n>', { schema }]]), '--n 6')).toEqual([expect.stringContaining('<=5')])
  })

  it.each([(text) => JSON.parse(text), async (text) => JSON.parse(text)])(
    'reports a schema that throws',
    async (convert) => {
      const schema = { '~standard': { version: 1, vendor: 'test', validate: convert } }
      const result = await runCaptured(build([['--x <v>', { schema }]]), ['--x', '{'])
      expect(result).toMatchObject({ exitCode: 2, stderr: expect.stringContaining("Invalid value '{' for --x") })
    },
  )

  it('awaits a schema under run, and says so under parseArgv', async () => {
    const schema = z
      .string()
      .refine(async (text) => text === 'ok', 'not ok')
      .transform((text) => text.length)
    const app = build([['--x <v>', { schema }]]).action(({ options }, { stdout }) => stdout.write(`${options.x}`))
    expect(() => app.parseArgv(['--x', 'ok'])).toThrow('the schema of --x is asynchronous, which needs run() or CLI')
    expect((await runCaptured(app, ['--x', 'ok'])).stdout).toBe('2')
    expect(await runCaptured(app, ['--x', 'no'])).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining('not ok'),
    })
  })
})

describe('env', () => {
  it.each([
    ['--trace', 'false', false],
    ['--trace', '1', true],
    ['--trace', 'YES', true],
    ['--trace', '', undefined],
    ['--no-trace', 'off', false],
    ['--trace <t...>', 'a, b,', ['a', 'b']],
    ['--trace <t>', 'a,b', 'a,b'],
  ])('%s reads %j', (usage, text, trace) => {
    vi.stubEnv('TRACE', text)
    expect(optionsOf([[usage, { env: 'TRACE' }]])).toEqual({ trace })
  })

  it('comes after argv and before the default, satisfies required, and is named in errors', () => {
    const port = [
      ['--port <n>', { env: 'PORT', type: 'integer', defaultValue: 1 }],
      ['<also>', { env: 'PORT' }],
    ]
    vi.stubEnv('PORT', '2')
    expect([optionsOf(port, '--port 3'), optionsOf(port)]).toEqual([{ port: 3 }, { port: 2 }])
    expect(optionsOf([['-v', { env: 'PORT', count: true, required: true }]])).toEqual({ v: 2 })
    vi.stubEnv('PORT', 'x')
    expect(build(port).tryParseArgv([]).issues).toMatchObject([
      { source: 'PORT', message: "Invalid value 'x' for --port (from PORT): expected integer." },
    ])
    expect(
      problems(
        build([
          ['-a', { env: 'PORT' }],
          ['-b', { env: 'PORT', count: true }],
        ]),
        '',
      ),
    ).toHaveLength(2)
    expect(optionsOf([['--x <v>', { env: 'toString' }]])).toEqual({})
  })
})

it('copies defaults for each parse', () => {
  const defaultValue = { list: [1], when: new Date(0), set: new Set([[1]]), map: new Map([[1, [1]]]) }
  const app = build([['--x <v>', { defaultValue }]])
  const { x } = app.parseArgv([]).options
  for (const list of [x.list, ...x.set, x.map.get(1)]) list.push(2)
  x.when.setTime(1)
  expect(app.parseArgv([]).options.x).toEqual(defaultValue)
})

describe('relations', () => {
  const formats = [
    ['--json', { conflicts: 'yaml' }],
    ['--yaml', { conflicts: ['--json'], env: 'YAML', defaultValue: true }],
  ]

  it('reports a conflict once, with its source, and only between what is on', () => {
    expect(problems(build(formats), '--json --yaml')).toEqual(['--json cannot be used with --yaml.'])
    expect(problems(build(formats), '--json')).toBeUndefined()
    expect(problems(build(formats), '--json --no-yaml')).toBeUndefined()
    vi.stubEnv('YAML', '1')
    expect(problems(build(formats), '--json')).toEqual(['--json cannot be used with --yaml (from YAML).'])
  })

  it('implies in a chain, over defaults but not over what is given', () => {
    const parts = [
      ['--ci', { implies: { quiet: true } }],
      ['--quiet', { implies: { level: 0 } }],
      ['--level <n>', { type: 'integer', defaultValue: 2 }],
    ]
    expect(optionsOf(parts, '--ci')).toEqual({ ci: true, quiet: true, level: 0 })
    expect(optionsOf(parts, '--ci --level 5').level).toBe(5)
    expect(optionsOf(parts, '--no-ci')).toEqual({ ci: false, level: 2 })
  })

  it('refuses a target that is nowhere, or a value that does not fit it', () => {
    expect(() => optionsOf([['-a', { conflicts: 'jsno' }], '--json'])).toThrow("Did you mean 'json'?")
    expect(() =>
      optionsOf(
        [
          ['-a', { implies: { n: 'x' } }],
          ['-n <n>', { type: 'integer' }],
        ],
        '-a',
      ),
    ).toThrow(DefinitionError)
    expect(optionsOf([['-a', { conflicts: 'b' }], { sub: ['-b'] }], '-a')).toEqual({ a: true })
  })

  it('warns of what is deprecated only when it is used', async () => {
    const app = build([
      ['--old', { deprecated: 'use --new' }],
      ['[older]', { deprecated: true }],
    ]).action(() => {})
    expect((await runCaptured(app, ['--old', 'x'])).stderr).toBe(
      'warning: --old is deprecated: use --new\nwarning: [older] is deprecated.\n',
    )
    expect((await runCaptured(app, [])).stderr).toBe('')
  })
})

describe('secret', () => {
  const leaky = (text) => {
    throw new Error(`bad ${text}`)
  }

  it.each([
    [{ type: 'uuid' }, '--token hunter2'],
    [{ choices: ['hunter22'] }, '--token hunter2'],
    [{ parse: leaky }, '--token hunter2'],
    [{ schema: v.number() }, '--token hunter2'],
    [{}, '--token -hunter2'],
    [{}, '--token my hunter2 --token'],
    [{}, '--tokne hunter2'],
    [{}, '--tokne=hunter2'],
    [{ defaultValue: 'hunter2' }, '--help'],
  ])('%o keeps %j to itself', async (settings, line) => {
    const { stdout, stderr } = await runCaptured(build([['--token <t>', { ...settings, secret: true }]]), words(line))
    expect(stdout + stderr).toContain('--token')
    expect(stdout + stderr).not.toContain('hunter2')
  })
})

it('gives builders every setting', async () => {
  vi.stubEnv('LEVEL', '3')
  const options = {
    level: number().type('integer').max(5).env('LEVEL').group('Tuning'),
    verbose: boolean('V').count(),
    color: string().preset('always').key('colour').complete('file'),
    size: number().schema(z.number().transform((n) => n * 2)),
    ids: string().parse(BigInt).array().deprecated().secret(),
    ci: boolean().implies({ quiet: true }).conflicts('size'),
    quiet: boolean(),
    rest: positional().type('integer').array(),
  }
  const declared = command({ name: 'c', options, handler() {} })
  expect((await test(declared, '-VV --size 2 --ids 1 --ids 2 7 8 --color')).options).toEqual({
    level: 3,
    verbose: 2,
    colour: 'always',
    size: 4,
    ids: [1n, 2n],
    rest: [7, 8],
  })
  expect((await test(declared, '--ci')).options).toEqual({ level: 3, ci: true, quiet: true, rest: [] })
  expect((await test(declared, '--ci --size 1 --level 6')).error.issues.map(({ code }) => code)).toEqual([
    'invalid_value',
    'conflict',
  ])
})
