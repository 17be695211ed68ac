import {
  boolean,
  Command,
  command,
  DefinitionError,
  number,
  optionsOf,
  positional,
  runCaptured,
  string,
} from '@x/lib/cli'
import { JSTC, recordOf } from '@x/lib/jstc'
import { describe, expect, it } from 'vitest'
import { build, outcomeOf, problems, restored } from '../../../support/commands.js'

const declared = (options) => command({ name: 'app', options, handler() {} })

describe('a mistake in a definition', () => {
  it('is not taken for an unknown name because of its text', () => {
    const type = "'unknown name'|"
    for (const define of [() => build([['--a <b>', { type }]]), () => declared({ a: string().type(type) })]) {
      expect(define).toThrow(DefinitionError)
      expect(define).not.toThrow('setChecker')
    }
    expect(() => build([['--a <b>', { type: 'slug' }]])).toThrow('call setChecker() first')
  })

  it.each([
    [() => boolean().alias('v'), "use .reclaim('-v') in place of this alias.", { verbose: boolean().reclaim('-v') }],
    [() => boolean('v'), "use .reclaim('-v') and give boolean() no name.", { verbose: boolean().reclaim('-v') }],
    [() => declared({ v: boolean() }), "use .reclaim('-v').", { v: boolean().reclaim('-v') }],
  ])('advises a way to take -v that works: %#', (define, advice, mended) => {
    expect(define).toThrow(advice)
    expect(Object.values(declared(mended).parseArgv(['-v']).options)).toEqual([true])
  })

  it('allows a shape of 10,000 keys, and no more', () => {
    const shapeOf = (count) => Object.fromEntries(Array.from({ length: count }, (_, n) => [`k${n}?`, 'string']))
    expect(declared(optionsOf(shapeOf(10_000))).parseArgv(['--k9999', 'a']).options).toEqual({ k9999: 'a' })
    expect(Object.keys(optionsOf({ nested: shapeOf(9999) }))).toHaveLength(9999)
    expect(() => optionsOf(shapeOf(10_001))).toThrow('more than 10000 keys')
    expect(() => optionsOf({ nested: shapeOf(10_000) })).toThrow('more than 10000 keys')
  })
})

describe('placeholder', () => {
  const leaves = optionsOf({ 'db?': { url: 'url' }, 'size?': '[integer, integer]' })

  it.each([
    [{ out: string().placeholder('dir') }, '--out <dir>'],
    [{ jobs: number().placeholder('n').array() }, '--jobs <n...>'],
    [{ color: string().attached().placeholder('when') }, '--color[=when]'],
    [{ key: string().enum('a').secret().placeholder('id') }, '--key <id>'],
    [{ 'db.url': leaves['db.url'].placeholder('dsn') }, '--db.url <dsn>'],
    [{ size: leaves.size.placeholder('px') }, '--size <px> <px>'],
  ])('names the value in help and in saved state: %#', (options, usage) => {
    const app = declared(options)
    for (const each of [app, restored(app)]) expect(each.renderHelp()).toContain(usage)
    expect(app.toJSON().formatVersion).toBeLessThan(3)
  })

  it.each([
    [() => string().placeholder('<dir>'), 'must be a word without brackets'],
    [() => string().placeholder(''), 'must be a word without brackets'],
    [() => string().placeholder(1), 'expected string'],
    [() => boolean().placeholder('a'), 'does not apply to boolean()'],
    [() => positional().placeholder('a'), 'does not apply to positional()'],
  ])('refuses misuse %#', (define, message) => expect(define).toThrow(message))
})

describe('a word of JSON that fails its type', () => {
  const db = JSTC.type({ port: 'integer' })

  it.each([
    ['--db <json>', { type: db }, '{"port":"x"}', 'at port, expected integer'],
    ['--db <json...>', { type: db }, '{"port":"x"}', 'at port, expected integer'],
    ['--db <json...>', { type: JSTC.type([{ port: 'integer' }, 'null']) }, '{"port":"x"}', 'at port, expected integer'],
    ['--db <pair>', { type: recordOf(db), repeat: true }, 'main={"port":"x"}', 'at port, expected integer'],
    ['--db <json>', { type: 'integer[]|null' }, '[1,"x"]', 'at 1, expected integer'],
    ['--db <json>', { type: db }, '[1]', 'expected object'],
    ['--db <n>', { type: 'integer' }, '{"port":"x"}', 'expected integer'],
  ])('is explained by what it holds: %#', (usage, settings, word, reason) => {
    expect(problems(build([[usage, settings]]), ['--db', word])).toEqual([expect.stringContaining(reason)])
  })
})

describe.each([
  ['the first release', '@x/lib/cli', '@x/lib/cli/builder'],
  ['a later one', '@x/lib/99/command', '@x/lib/99/builder'],
])('an object of %s of the package', (_, commandKey, builderKey) => {
  const foreign = { [Symbol.for(commandKey)]: {} }
  const MESSAGE = 'two versions are installed'

  it.each([
    () => new Command('app').addCommand(foreign),
    () => new Command('app', foreign),
    () => command({ name: 'app', subcommands: [foreign] }),
    () => declared({ a: { [Symbol.for(builderKey)]: {} } }),
    () => build([['--a <b>', { type: foreign }]]),
    () => new Command('app').setChecker({ type: () => foreign, hasCustomHandler: () => false }),
  ])('is refused: %#', (define) => {
    expect(define).toThrow(DefinitionError)
    expect(define).toThrow(MESSAGE)
  })

  it.each([() => foreign, () => ({ default: foreign }), () => ({ default: { named: foreign } })])(
    'is refused when it is loaded: %#',
    async (load) => {
      expect((await runCaptured([command({ name: 'lazy', load })], ['lazy'])).stderr).toContain(MESSAGE)
    },
  )
})

it('changes nothing when a set of builders is refused, a twin of --no-name included', () => {
  const app = build(['--no-cache', '<file>'])
  expect(() => app.addOptions({ cache: boolean(), file: string() })).toThrow("the key 'file' is used twice")
  expect(outcomeOf(app, '--no-cache a')).toEqual(['app', ['a'], { cache: false }])
})
