import { arrayOf, oneOf, recordOf, refine, withDefault } from '@x/lib/jstc'
import { describe, expect, it } from 'vitest'
import { coldVariantsOf, LEVELS } from '../../../support/tiers.js'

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
