import { arrayOf, oneOf, parserOf, recordOf, refine, withDefault } from '@x/lib/jstc'
import { describe, expect, it } from 'vitest'
import { coldVariantsOf, LEVELS, variantsOf } from '../../../support/tiers.js'

describe.each(coldVariantsOf(LEVELS))('at $label', ({ parserFor }) => {
  const coercing = (definition, prepare = undefined) => parserFor(definition, { coerce: true }, prepare)

  it.each([
    ['integer(1..)', '80', 80],
    ['boolean', 'false', false],
    ['boolean', 'ON', true],
    ['bigint', '12', 12n],
    ['Date', '2030-01-31', new Date('2030-01-31')],
    ['string|number', '8080', 8080],
    ['string', '8080', '8080'],
    ['unknown', '1', '1'],
    ["'1'|number", '1', '1'],
    [oneOf([1, 2]), '2', 2],
    [refine('string|number', (value) => value !== 1), '1', '1'],
    ['number[]', '1', [1]],
    ['number[](1..)', 1, [1]],
    ['string[]', 'a,b', ['a,b']],
    ['string|string[]', 'a', 'a'],
    ['number[][]', '1', [[1]]],
    ['[number, boolean]', ['1', '1'], [1, true]],
    [arrayOf({ a: 'number' }), { a: '1' }, [{ a: 1 }]],
    [recordOf('number'), { a: '1', b: '' }, { a: 1 }],
    [[{ v: 1, a: 'number' }, { v: 2 }], { v: '1', a: '2' }, { v: 1, a: 2 }],
    [[{ a: 'string' }, { a: 'number', b: 'number' }], { a: '1', b: '2' }, { a: 1, b: 2 }],
    [
      { 'a?': 'number', 'b?': 'string', 'c?': 'email', d: withDefault('number', 1) },
      { a: '', b: '', c: '', d: '' },
      { b: '', d: 1 },
    ],
    [withDefault('number', 1), '', 1],
  ])('converts for %j the input %j', (definition, input, expected) => {
    expect(coercing(definition).parse(input)).toStrictEqual(expected)
  })

  it.each([
    ['number', '0x10', 'expected number, got string'],
    ['number', ' 1', 'expected number, got string'],
    ['integer(1..)', '0', 'expected integer >= 1, got number (too small)'],
    ['Date', 'tomorrow', 'expected Date, got string'],
    ['number[]', '1,2', '[0]: expected number, got string'],
    [{ a: 'number' }, { a: '' }, 'a: expected number, got nothing'],
    [{ a: 'number' }, new URLSearchParams('a=1&a=2'), 'a: expected number, got array'],
  ])('refuses for %j the input %j', (definition, input, message) => {
    expect(() => coercing(definition).parse(input)).toThrow(new RegExp(`^${message.replace(/[[\]()]/g, '\\$&')}$`))
  })

  it.each([
    '0.99999999999999999',
    '1e-400',
    '-1e-400',
    '1.0000000000000000001',
    '9007199254740990.5',
    '10000000000000000001e-19',
  ])('rounds %s for a number, but not into an integer', (text) => {
    const whole = [
      'integer',
      'integer|null',
      'number&integer',
      'integer[]',
      oneOf([0, 1]),
      parserOf('integer', { coerce: true }),
    ]
    for (const definition of whole) expect(coercing(definition).tryParse(text).ok, `${definition}`).toBe(false)
    expect(coercing([{ v: 0 }, { v: 1 }]).tryParse({ v: text }).ok).toBe(false)
    expect(coercing('integer|string').parse(text)).toBe(text)
    for (const definition of ['number', 'integer|number']) expect(coercing(definition).parse(text)).toBe(Number(text))
  })

  it('takes a whole number in any spelling for an integer', () => {
    const texts = ['1.0', '1.5e1', '100e-2', '+1.', '0e-400', '.0', '1.00000000000000000000']
    expect(coercing('integer[]').parse(texts)).toEqual(texts.map(Number))
  })

  it('names the limit of a bigint', () => {
    const digits = '9'.repeat(10_000)
    expect(coercing('bigint').parse(`-${digits}`)).toBe(-BigInt(digits))
    for (const definition of ['bigint', 'bigint(0..)', 'bigint|null', 'bigint[]']) {
      expect(() => coercing(definition).parse(`${digits}9`)).toThrow(/got string of more than 10000 digits$/)
    }
    expect(coercing('bigint|string').parse(`${digits}9`)).toBe(`${digits}9`)
  })

  it('reads URLSearchParams and FormData, with repeated keys as lists', () => {
    const { parse } = coercing({ one: 'number[]', many: 'number[]', 'file?': Blob, 'left?': Blob })
    const query = new URLSearchParams('one=1&many=1&many=2&many=3&__proto__=x')
    expect(parse(query)).toStrictEqual({ one: [1], many: [1, 2, 3] })
    const form = new FormData()
    for (const [key, value] of query) form.append(key, value)
    form.append('file', new File(['x'], 'x.txt'))
    form.append('left', new File([], ''))
    expect(parse(form)).toStrictEqual({ one: [1], many: [1, 2, 3], file: form.get('file') })
  })

  it('reads the real environment', () => {
    expect(coercing({ PATH: 'string', UNSET_PORT: withDefault('integer', 1) }).parse(process.env)).toEqual({
      PATH: process.env.PATH,
      UNSET_PORT: 1,
    })
  })

  it('does not wrap a value for a list that is its own item', () => {
    const { tryParse } = coercing('nest', (checker) => checker.define('nest', 'number|nest[]|[nest]'))
    expect([tryParse(['1']).value, tryParse('x').issues[0].code]).toEqual([[1], 'invalid_union'])
  })
})

it.each(variantsOf(LEVELS))(
  'leaves out an optional key that its own coercing parser takes for blank, at $label',
  ({ parserFor, typeOf }) => {
    const own = (definition) => parserOf(definition, { coerce: true })
    const Inner = { 'n?': own('integer'), 'either?': [own('Date'), null], 'file?': own(File), 'text?': own('string') }
    const definition = { ...Inner, 'page?': own(withDefault('integer', 1)), rows: arrayOf([Inner, 'unknown']) }
    const blanks = { n: '', either: '', file: new File([], ''), text: '' }
    const input = { ...blanks, page: '', rows: [blanks] }
    expect(parserFor(definition).parse(input)).toStrictEqual({ text: '', page: 1, rows: [{ text: '' }] })
    expect([input, { n: 'x', rows: [] }].map((value) => typeOf(definition).is(value))).toEqual([true, false])
    expect(typeOf(definition).validate({ n: '', rows: 1 }).issues).toMatchObject([{ path: ['rows'] }])
    expect(parserFor({ 'n?': parserOf('integer') }).tryParse({ n: '' }).ok).toBe(false)
  },
)
