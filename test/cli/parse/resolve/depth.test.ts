import { Command, optionsOf } from '@x/lib/cli'
import { allOf, arrayOf, JSTC, JSTypeChecker, recordOf, transform } from '@x/lib/jstc'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'
import { build, received } from '../../../support/commands.js'
import { holds } from '../../../support/fuzz.js'

// One conversion for every source, at every depth.

const DAY = '2030-01-31'
const day = new Date(DAY)
const has = (text) => expect.stringContaining(text)
const TOO_LARGE = has('too large to hold exactly')
const leaf = (type) => new Command('app').addOptions(optionsOf({ x: type }))
const pairs = (type, settings) => build([['--x <pair>', { repeat: true, type, ...settings }]])

const SOURCES = {
  'a file': (app, json) => received(app, '', { config: `{ "x": ${json} }` }),
  'a word': (app, json) => received(app, [`${app.options[0].spellings[0]}=${json}`]),
  'a variable': (app, json) => received(app, '', { envPrefix: 'APP', env: { APP_X: json } }),
}

describe.each(Object.entries(SOURCES))('JSON in %s', (_, give) => {
  const outcome = async (app, json) => {
    const got = await give(app, json)
    return typeof got === 'string' ? got : got.x
  }

  it.each([
    ['number', '9007199254740993', TOO_LARGE],
    ['number', '-9007199254740993', TOO_LARGE],
    ['number', '12345678901234567890', TOO_LARGE],
    ['number', '12345678901234567000', 12345678901234567000],
    ['number|null', '1e999', TOO_LARGE],
    ['integer', '9007199254740993', TOO_LARGE],
    ['number', '6.02e23', 6.02e23],
    ['number', '9007199254740992', 2 ** 53],
    ['number', '1.50', 1.5],
    ['number', '"1"', 1],
    ['number', '"one"', has('expected number')],
    ['integer(1..)', '"0"', has('expected integer >= 1')],
    ['bigint', '9007199254740993', 9007199254740993n],
    ['bigint', '7', 7n],
    ['string', '1.10', '1.10'],
    ['string', '9007199254740993', '9007199254740993'],
    ['boolean', '"yes"', true],
    ['Date', `"${DAY}"`, day],
    ['Date', '"soon"', has('expected Date')],
    ['string|number', '"1"', '1'],
    ['string|number', '1.0', 1],
    ['string|Date', `"${DAY}"`, DAY],
  ])('gives %s for %s in any container', async (type, json, expected) => {
    const within = (wrap) => (expected?.asymmetricMatch ? expected : wrap(expected))
    const record = `Record<string, ${type}>`
    for (const app of [leaf(record), pairs(record)]) {
      expect(await outcome(app, `{"a": ${json}}`)).toEqual(within((a) => ({ a })))
    }
    expect(await outcome(leaf(arrayOf({ a: type })), `[{"a": ${json}}]`)).toEqual(within((a) => [{ a }]))
    expect(await outcome(leaf(recordOf({ b: `(${type})[]` })), `{"a": {"b": [${json}]}}`)).toEqual(
      within((item) => ({ a: { b: [item] } })),
    )
    expect(await outcome(build([['--x <json>', { type: JSTC.type({ a: type }) }]]), `{"a": ${json}}`)).toEqual(
      expected?.asymmetricMatch ? has('Invalid value') : { a: expected },
    )
  })

  it.each([
    [
      [
        { k: "'a'", v: 'string' },
        { k: "'b'", v: 'Date' },
      ],
      `{"k": "a", "v": "${DAY}"}, {"k": "b", "v": "${DAY}"}`,
      [
        { k: 'a', v: DAY },
        { k: 'b', v: day },
      ],
    ],
    [allOf({ a: 'Date' }, { b: 'integer' }), `{"a": "${DAY}", "b": "2"}`, [{ a: day, b: 2 }]],
    [{ a: '[string, Date]' }, `{"a": [1.0, "${DAY}"]}`, [{ a: ['1.0', day] }]],
    [{ a: transform('Date', Number) }, `{"a": "${DAY}"}`, [{ a: +day }]],
    [{ a: z.date() }, `{"a": "${DAY}"}`, [{ a: day }]],
    [new JSTypeChecker().type({ a: 'Date' }), `{"a": "${DAY}"}`, [{ a: day }]],
    [{ a: 'Date', b: 'unknown' }, `{"a": "${DAY}", "b": [1.0, "2"]}`, [{ a: day, b: [1, '2'] }]],
    [{ a: 'Date', b: 'integer' }, `{"a": "${DAY}", "b": "x"}`, has('b, expected integer')],
  ])('converts within composed types, case %#', async (item, json, expected) => {
    expect(await outcome(leaf(arrayOf(item)), `[${json}]`)).toEqual(expected)
  })

  it('gives a list of shapes whole to a fluent list', async () => {
    const app = build([['--x <json...>', { type: arrayOf({ at: 'Date', v: 'string' }) }]])
    const row = `{"at": "${DAY}", "v": 1.10}`
    expect(await outcome(app, `[${row}, ${row}]`)).toEqual(Array(2).fill({ at: day, v: '1.10' }))
  })

  it('keeps a key named __proto__ a key', async () => {
    const got = await outcome(leaf(recordOf({ at: 'Date', n: 'number' })), `{"__proto__": {"at": "${DAY}", "n": 1.0}}`)
    expect(Object.entries(got)).toEqual([['__proto__', { at: day, n: 1 }]])
  })

  it('holds the values of an object of pairs to choices', async () => {
    const app = pairs('Record<string, string>', { choices: ['on', 'off'] })
    expect(await outcome(app, '{"a": "on"}')).toEqual({ a: 'on' })
    expect(await outcome(app, '{"a": "maybe"}')).toContain("expected one of 'on', 'off'")
  })

  it('reads back any rows that were written as JSON', () => {
    const at = fc.date({ min: new Date(0), max: new Date(4e12), noInvalidDate: true })
    const row = fc.record({
      at,
      id: fc.bigInt(),
      size: fc.double({ min: -1e15, max: 1e15, noNaN: true }),
      note: fc.string(),
    })
    const app = leaf(arrayOf({ at: 'Date', id: 'bigint', size: 'number', note: 'string' }))
    const write = ({ at, id, size, note }) => `{"id": ${id}, ${JSON.stringify({ at, size, note }).slice(1)}`
    return holds(
      40,
      fc.asyncProperty(fc.array(row), async (rows) => {
        expect(await outcome(app, `[${rows.map(write)}]`)).toEqual(
          rows.map((each) => ({ ...each, size: each.size + 0 })),
        )
      }),
    )
  })
})

it('visits a leaf of a recursive union a bounded number of times', async () => {
  let visits = 0
  const checker = new JSTypeChecker()
  checker.addCustomHandler('stamp', (value) => ++visits > 0 && value instanceof Date)
  checker.define('Chain', [{ next: 'Chain', a: 'true' }, { next: 'Chain', 'b?': 'true' }, { at: 'stamp' }])
  const json = `${'{"next":'.repeat(20)}{"at":"${DAY}"}${'}'.repeat(20)}`
  const app = build([['--x <json>', { type: checker.type('Chain') }]])
  expect(JSON.stringify(await received(app, ['--x', json]))).toContain(day.toISOString())
  expect(visits).toBeLessThan(100_000)
})

it.each([
  [{}, '[["a", 1.10]]', [['a', '1.10']]],
  [{ type: '[string, bigint]' }, '[[1, 9007199254740993]]', [['1', 9007199254740993n]]],
  [{ type: '[string, unknown]' }, '[["a", 1]]', [['a', 1]]],
  [{ parse: (text) => text.length }, '[[1.10, 7]]', [[4, 1]]],
])('converts the numbers in a list of tuples, with %o', async (settings, json, x) => {
  const app = build([['--x <a> <b>', { repeat: true, ...settings }]])
  expect(await SOURCES['a file'](app, json)).toEqual({ x })
})

it.each([
  ['--x <v...>', {}, '["a","b,c"]', ['a', 'b,c']],
  ['--x <v...>', {}, ' [ "a" ] ', ['a']],
  ['--x <v>', { repeat: true }, '[]', []],
  ['--x <v...>', { required: true }, '[]', has('Missing required')],
  ['--x <v...>', {}, '[1,2]', ['[1', '2]']],
  ['--x <v...>', {}, '[a],[b]', ['[a]', '[b]']],
  ['--x <v...>', { type: 'integer' }, '[1, 2]', [1, 2]],
  ['--x <v...>', { type: 'integer' }, '[1, "x"]', has("Invalid value 'x'")],
  ['--x <v...>', { type: 'number' }, '[9007199254740993]', TOO_LARGE],
  ['--x <v...>', { choices: [1, 2] }, '[2]', [2]],
  ['--x <v...>', { parse: String }, '["a","b"]', ['["a"', '"b"]']],
  ['--x <v...>', { schema: z.string() }, '["a","b"]', ['["a"', '"b"]']],
  ['--x <v>', {}, '["a"]', '["a"]'],
  ['--x <a> <b>', {}, '["a,b","c"]', ['a,b', 'c']],
  ['--x <a> <b>', { repeat: true, type: 'integer' }, '[[1,2]]', [[1, 2]]],
  ['--x <pair>', { repeat: true, type: 'Record<string, string>' }, '["a=1,2"]', { a: '1,2' }],
  ['--x <pair>', { repeat: true, type: 'Record<string, string>' }, '{"u":"/?a=b"}', { u: '/?a=b' }],
])('reads the variable of %s %o that holds %s', async (usage, settings, X, expected) => {
  const got = await received(build([[usage, { ...settings, env: 'X' }]]), '', { env: { X } })
  expect(got.x ?? got).toEqual(expected)
})

it.each([new Uint8Array([1]), Buffer.from([1]), [new Uint8Array([1])]].map((bytes) => [bytes]))(
  'copies bytes in a default for each parse, case %#',
  (defaultValue) => {
    const app = build([['--x <v>', { defaultValue }]])
    const bytesOf = ({ options: { x } }) => (Array.isArray(x) ? x[0] : x)
    bytesOf(app.parseArgv([]))[0] = 9
    expect(bytesOf(app.parseArgv([]))[0]).toBe(1)
  },
)

it.each(['array', 'unknown[]', 'string'])(
  'leaves a word that looks like JSON as text for a list of type %s',
  async (type) => {
    expect(await received(build([['--x <v...>', { type }]]), '--x [1]')).toEqual({ x: ['[1]'] })
  },
)
