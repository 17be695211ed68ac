import { boolean, command, DefinitionError, positional, string } from '@x/lib/cli'
import { describe, expect, it } from 'vitest'
import { build, problems, received, restored, words } from '../../../support/commands.js'

const formats = (kind) =>
  build([
    ['--json', { env: 'JSON' }],
    ['--yaml', { env: 'YAML' }],
    ['--out <file>', { defaultValue: '-' }],
    ['--ci', { implies: { json: true } }],
  ]).addConstraint(kind, ['json', '--yaml', 'out'])

describe.each([
  ['fluent', formats],
  ['restored', (kind) => restored(formats(kind))],
  [
    'declared',
    (kind) =>
      command({
        name: 'app',
        options: {
          json: boolean(),
          yaml: boolean(),
          out: string().default('-'),
          ci: boolean().implies({ json: true }),
        },
        constraints: [[kind, ['json', 'yaml', 'out']]],
        handler() {},
      }),
  ],
])('%s', (_, define) => {
  it.each([
    ['exactlyOne', '--json', undefined],
    ['exactlyOne', '--ci', undefined],
    ['exactlyOne', '--json --no-yaml', undefined],
    ['exactlyOne', '', ['Give exactly one of --json, --yaml or --out.']],
    ['exactlyOne', '--no-json', ['Give exactly one of --json, --yaml or --out.']],
    ['exactlyOne', '--out', ['Option --out needs a value.']],
    ['atMostOne', '', undefined],
    [
      'atMostOne',
      '--json --out f',
      ['--json and --out cannot be used together. Give at most one of --json, --yaml or --out.'],
    ],
    ['atLeastOne', '--json --yaml', undefined],
    ['atLeastOne', '', ['Give at least one of --json, --yaml or --out.']],
    ['allOrNone', '', undefined],
    ['allOrNone', '--json --yaml --out f', undefined],
    ['allOrNone', '--yaml', ['--yaml needs --json too.', '--yaml needs --out too.']],
  ])('%s: %j', (kind, line, expected) => expect(problems(define(kind), line)).toEqual(expected))
})

it.each([
  ['--json', { config: { yaml: true } }, { json: true, out: '-' }],
  ['--json', { env: { YAML: '1' }, config: { out: 'f' } }, { json: true, out: '-' }],
  ['', { env: { YAML: '1' }, config: { json: true } }, { yaml: true, out: '-' }],
  ['--json', { env: { YAML: 'nonsense' } }, { json: true, out: '-' }],
  ['--ci', { config: { yaml: true } }, { ci: true, yaml: true, out: '-' }],
  ['--no-json', { config: { yaml: true } }, { json: false, yaml: true, out: '-' }],
  [
    '',
    { env: { JSON: '1', YAML: '1' } },
    expect.stringContaining('--json (from JSON) and --yaml (from YAML) cannot be used together'),
  ],
])('counts only the highest source: %j with %j', async (line, sources, expected) => {
  for (const kind of ['exactlyOne', 'atMostOne']) expect(await received(formats(kind), line, sources)).toEqual(expected)
})

it('counts every source for the other kinds', async () => {
  expect(await received(formats('allOrNone'), '--json', { env: { YAML: '1' }, config: { out: 'f' } })).toEqual({
    json: true,
    yaml: true,
    out: 'f',
  })
})

it('relates an argument to an option', () => {
  const options = { all: boolean(), names: positional().array() }
  const app = command({ name: 'app', options, constraints: [['exactlyOne', ['all', 'names']]], handler() {} })
  expect(['a', '--all', '', '--all a'].map((line) => problems(app, line)?.length)).toEqual([undefined, undefined, 1, 1])
})

it('reaches inherited options, from above and from below', () => {
  const app = build(['--a', '--b', { one: ['--c'], two: [] }]).addConstraint('atMostOne', ['a', 'b'])
  app.commands[0].addConstraint('exactlyOne', ['a', 'c'])
  expect(['two --a --b', 'two', 'one', '--a one', '--a one --c'].map((line) => problems(app, line)?.length)).toEqual([
    1,
    undefined,
    1,
    undefined,
    1,
  ])
})

it('insists on local options only when their own command is chosen', () => {
  const app = build([['--a', { local: true }], ['--b', { local: true }], { sub: [] }]).addConstraint('exactlyOne', [
    'a',
    'b',
  ])
  expect(['', 'sub', '--a --b sub'].map((line) => problems(app, line)?.length)).toEqual([1, undefined, 1])
})

describe('requires', () => {
  const define = () =>
    build([
      ['--cert <file>', { requires: ['key', 'tls'] }],
      ['--key <file>', { defaultValue: 'k', env: 'KEY' }],
      '--tls',
      ['--safe', { implies: { tls: true } }],
    ])
  it.each([
    ['', undefined],
    ['--key k', undefined],
    ['--cert c --key k --safe', undefined],
    ['--cert c --no-tls', ['--cert needs --key too.', '--cert needs --tls too.']],
  ])('%j', (line, expected) =>
    expect([problems(define(), line), problems(restored(define()), line)]).toEqual([expected, expected]),
  )

  it('holds across sources, and names the one that asks', async () => {
    expect(await received(define(), '--tls', { env: { KEY: 'e' }, config: { cert: 'c' } })).toEqual({
      cert: 'c',
      key: 'e',
      tls: true,
    })
    expect(await received(define(), '--tls', { config: { cert: 'c' } })).toBe(
      "error: --cert (from 'cert' in app.json) needs --key too.",
    )
  })
})

it.each([
  [() => build([]).addConstraint('oneOf', ['a', 'b']), 'addConstraint: kind'],
  [() => build([]).addConstraint('atMostOne', ['a']), 'addConstraint: names'],
  [() => build([]).addConstraint('atMostOne', ['a', 'a']), 'given twice'],
  [() => build(['--json', '--yaml']).addConstraint('atMostOne', ['json', 'yml']).parseArgv([]), "Did you mean 'yaml'?"],
  [() => build(['-j, --json']).addConstraint('atMostOne', ['json', 'j']).parseArgv([]), 'one member twice'],
  [() => build([['--a', { requires: 'b' }]]).parseArgv(words('')), "requires names 'b', which is not defined"],
  [() => command({ name: 'a', handler() {}, constraints: [['atMostOne']] }), 'constraints[0]'],
])('refuses a bad rule: %# %s', (define, message) => {
  expect(define).toThrow(DefinitionError)
  expect(define).toThrow(message)
})

describe('a value with config: false that another implies', () => {
  const app = () =>
    build([
      ['--yes', { config: false }],
      ['--batch', { implies: { yes: true }, env: 'BATCH' }],
      ['--ci', { implies: { batch: true } }],
      ['--force', { implies: { yes: true } }],
    ])

  it.each([{ batch: true }, { ci: true }])('is not set by the file %j', async (config) => {
    expect(await received(app(), '', { config })).toMatch(
      /Ignored what '\w+' in app\.json implies for --yes: no config file/,
    )
    expect(await received(app(), '', { config, ignored: /.*\n/ })).not.toHaveProperty('yes')
  })

  it.each([
    ['--ci', {}],
    ['', { env: { BATCH: '1' } }],
    ['--force', { config: { batch: true } }],
    ['--yes', { config: { batch: true } }],
  ])('is set by %j with %j', async (line, sources) => {
    expect(await received(app(), line, sources)).toMatchObject({ yes: true })
  })
})
