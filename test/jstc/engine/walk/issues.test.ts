import { inspect } from 'node:util'
import { annotate, arrayOf, exact, JSTC, TypeCheckError } from '@x/lib/jstc'
import { describe, expect, it } from 'vitest'
import { LEVELS, thrownBy, variantsOf } from '../../../support/tiers.js'

const shapes = [
  { kind: "'circle'", radius: 'number' },
  { kind: "'square'|'box'", side: 'number' },
]

const cases = [
  [
    { lines: arrayOf({ qty: 'integer(1..)' }) },
    { lines: [{ qty: 1 }, { qty: '2' }] },
    'invalid_type',
    'lines[1].qty: expected integer >= 1, got string',
  ],
  ['string|number', true, 'invalid_union', 'expected string or number, got boolean'],
  ['string[]|number', [1], 'invalid_type', '[0]: expected string, got number'],
  ['number(0<..<1)', 1, 'too_big', 'expected number > 0 and < 1, got number (too big)'],
  ['string(3..)', 'a', 'too_small', 'expected string of length >= 3, got string (too small)'],
  ['Set<1>(1..)', new Set(), 'too_small', 'expected Set<1> of size >= 1, got Set (too small)'],
  ['number', NaN, 'invalid_type', 'expected number, got NaN'],
  ['Date', new Date(NaN), 'invalid_type', 'expected Date, got invalid Date'],
  ['email', 'a', 'invalid_value', 'expected email, got string'],
  ['[1, 2]', [1], 'invalid_value', 'expected [1, 2], got array of length 1 instead of 2'],
  ['string&email', 1, 'invalid_type', 'expected string, got number'],
  [{ a: { b: '1' } }, {}, 'missing_key', 'a: expected object, got nothing'],
  [{ a: 'string' }, { a: undefined }, 'invalid_type', 'a: expected string, got undefined'],
  [exact({}), { 'a b\x1b': 1 }, 'unknown_key', "['a b\\u001b']: unexpected key"],
  ['Record<uuid, 1>', { a: 1 }, 'invalid_key', 'expected every key to be uuid, got string'],
  ['Record<string, 1>', { a: 2 }, 'invalid_value', 'a: expected 1, got number'],
  ['Map<unknown, null>', new Map([[{}, 1]]), 'invalid_type', '[0]: expected null, got number'],
  ['Set<string>', new Set(['a', 1]), 'invalid_type', '[1]: expected string, got number'],
  [shapes, { kind: 'box', radius: 1 }, 'missing_key', 'side: expected number, got nothing'],
  [shapes, { kind: 'line' }, 'invalid_union', "kind: expected 'circle', 'square' or 'box', got string"],
  [shapes, {}, 'missing_key', "kind: expected 'circle', 'square' or 'box', got nothing"],
  [
    arrayOf([null, ...shapes.map((shape) => annotate(shape, {}))]),
    [{ kind: 1 }],
    'invalid_union',
    "[0].kind: expected 'circle', 'square' or 'box', got number",
  ],
  [shapes, 1, 'invalid_union', "expected { kind: 'circle', … } or { kind: 'square' | 'box', … }, got number"],
  [['boolean', { ttl: 'number' }], { ttl: 'x' }, 'invalid_type', 'ttl: expected number, got string'],
  [['boolean', { on: 'true' }], { on: 1 }, 'invalid_type', 'on: expected true, got number'],
  [['Date', 'Set<1>', 'Map<1, 1>', '1[]', { a: 1 }], new Set([2]), 'invalid_value', '[0]: expected 1, got number'],
  [[...shapes, 'string[]'], [1], 'invalid_type', '[0]: expected string, got number'],
  ['string|string[]', ['a', 1], 'invalid_type', '[1]: expected string, got number'],
  ['integer(1..)|boolean', 0, 'too_small', 'expected integer >= 1, got number (too small)'],
  ['email|null', 'a', 'invalid_value', 'expected email, got string'],
  ["'auto'|number", 'a', 'invalid_union', "expected 'auto' or number, got string"],
  [[{ a: '1[]' }, { b: '1[]' }], {}, 'invalid_union', 'expected { a } or { b }, got object'],
  [
    { home: [{ zip: 'string' }, 'null'] },
    { home: { zip: 1 } },
    'invalid_type',
    'home.zip: expected string, got number',
  ],
]

describe.each(variantsOf(LEVELS))('at $label', ({ typeOf }) => {
  it.each(cases)('%j with %j', (definition, value, code, message) => {
    const error = thrownBy(() => typeOf(definition).assert(value))
    expect(error.message).toBe(message)
    expect(error.issues.map((issue) => issue.code)).toEqual([code])
  })

  it('lists every problem as plain data', () => {
    expect(typeOf({ a: 'string', b: 'null[]' }).validate({ a: 1, b: [null, []] }).issues).toStrictEqual([
      {
        code: 'invalid_type',
        path: ['a'],
        expected: 'string',
        received: 'number',
        message: 'expected string, got number',
      },
      {
        code: 'invalid_type',
        path: ['b', 1],
        expected: 'null',
        received: 'array',
        message: 'expected null, got array',
      },
    ])
  })

  it('stops at 100 issues', () => {
    expect(typeOf('string[]').validate(Array(99).fill(1)).issues).toHaveLength(99)
    expect(typeOf('string[]').validate(Array(2 ** 32 - 1)).issues).toHaveLength(100)
    expect(typeOf(arrayOf({ a: '1' })).validate(Array(1000).fill({})).issues).toHaveLength(100)
  })

  it.each([
    [/^\d+$/, 'hunter2'],
    ["'a'|'b'", 'hunter2'],
    ['Record<uuid, 1>', { hunter2: 1 }],
    ['Set<uuid>', new Set(['hunter2'])],
    [shapes, { kind: 'hunter2' }],
  ])('keeps the value out of the error for %s', (definition, value) => {
    expect(
      inspect(
        thrownBy(() => typeOf(definition).assert(value)),
        { depth: null },
      ),
    ).not.toContain('hunter2')
  })

  it("uses a handler's description", () => {
    const type = typeOf('sku', (checker) =>
      checker.addCustomHandler('sku', () => false, { description: 'a stock code' }),
    )
    expect(type.validate(1).issues[0].message).toBe('expected a stock code, got number')
  })

  it('has an issue even when a handler changes its mind', () => {
    let calls = 0
    const type = typeOf('fickle', (checker) =>
      checker.addCustomHandler('fickle', (value) => value === 1 && calls++ > 0),
    )
    expect(type.validate(1).issues).toHaveLength(1)
  })
})

it('passes on what was thrown as its own cause', () => {
  const cause = new Error('boom')
  const value = {
    get a() {
      throw cause
    },
  }
  expect(thrownBy(() => JSTC.assert(value, { a: '1' })).cause).toBe(cause)
})

it('is a TypeError whose message starts with the label, and stays short', () => {
  const error = thrownBy(() => JSTC.assert({ a: Array(50).fill(1) }, { a: 'string[]' }, 'body'))
  expect(error).toBeInstanceOf(TypeError)
  expect(error).toBeInstanceOf(TypeCheckError)
  expect(error.stack).toMatch(/^TypeCheckError: body\.a\[0\]: expected string/)
  expect(error.message.split('\n').slice(9)).toEqual(['body.a[9]: expected string, got number', 'and 40 more'])
})
