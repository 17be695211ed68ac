import {
  allOf,
  annotate,
  arrayOf,
  DefinitionError,
  exact,
  extend,
  JSTC,
  JSTypeChecker,
  omit,
  oneOf,
  parserOf,
  partial,
  pick,
  recordOf,
  refine,
  required,
  transform,
  withDefault,
  withRest,
} from '@x/lib/jstc'
import { describe, expect, it, vi } from 'vitest'
import { z } from 'zod'
import { heat, LEVELS, variantsOf } from '../../../support/tiers.js'

enum Level {
  Low,
  High,
  Named = 'Low!',
}
const AB = Object.freeze({ a: 1, 'b?': 2 })
const ordered = refine({ from: 'number', to: withDefault('number', 5) }, ({ from, to }) => from <= to, { path: 'to' })
const either = [
  { t: "'x'", a: 1 },
  { t: "'y'", b: 2 },
]

// The form, its text, what passes and what fails.
const cases = [
  [[null, 1, true, 2n], 'null | 1 | true | 2n', [null, 1, true, 2n], [undefined, '1', false, 2]],
  [NaN, 'NaN', [NaN], [0]],
  [oneOf(['string', "a'|b"]), "'string' | 'a\\'|b'", ['string', "a'|b"], ['a', 'b']],
  [arrayOf(oneOf([1, 2])), '(1 | 2)[]', [[2]], [[3]]],
  [oneOf([1, '1', null, undefined, 1n]), "1 | '1' | 1n | null | undefined", [1, '1', null, undefined, 1n], [true]],
  [oneOf(Level), "0 | 1 | 'Low!'", [0, 1, 'Low!'], ['Low', 'High']],
  [oneOf([]), 'never', [], [undefined]],
  [allOf(/a/, 'string(2..)'), '/a/ & string(2..)', ['ab'], ['a', 'bb']],
  [arrayOf(1, { min: 1, max: 2 }), '1[](1..2)', [[1], [1, 1]], [[], [1, 1, 1]]],
  [recordOf(1, { keys: "'a'|'b'" }), "Partial<Record<'a' | 'b', 1>>", [{}, { b: 1 }], [{ c: 1 }, { a: 2 }]],
  [extend(AB, { 'a?': 3, b: 4 }), '{ a?: 3, b: 4 }', [{ b: 4 }], [{ a: 1, b: 4 }, { a: 3 }]],
  [extend(exact(AB), { c: 3 }), 'exact({ a: 1, b?: 2, c: 3 })', [{ a: 1, c: 3 }], [{ a: 1, c: 3, d: 0 }]],
  [
    extend(ordered, { c: 3 }),
    'refine({ from: number, to: withDefault(number, 5), c: 3 })',
    [{ from: 5, c: 3 }],
    [{ from: 6, c: 3 }],
  ],
  [
    extend({ c: 3 }, either),
    "{ c: 3, t: 'x', a: 1 } | { c: 3, t: 'y', b: 2 }",
    [{ c: 3, t: 'y', b: 2 }],
    [{ t: 'x', a: 1 }],
  ],
  [pick(JSTC.type(AB), ['b']), '{ b?: 2 }', [{}], [{ b: 1 }]],
  [pick(allOf(AB, { c: 3 }), ['a', 'c']), '{ a: 1, c: 3 }', [{ a: 1, c: 3, b: 0 }], [{ a: 1 }]],
  [omit(either, ['a']), "{ t: 'x' } | { t: 'y', b: 2 }", [{ t: 'x' }], [{ t: 'y' }]],
  [omit(withRest(AB, 0), ['a']), 'withRest({ b?: 2 }, 0)', [{ a: 0 }], [{ a: 1 }]],
  [partial({ a: annotate(withDefault(1, 1), {}), b: 2 }, ['a']), '{ a?: 1, b: 2 }', [{ b: 2 }], [{ a: 1 }]],
  [required(partial({ a: withDefault(1, 1) })), '{ a: 1 }', [{ a: 1 }], [{}]],
  [
    required({ 'a?': 'unknown', b: z.string().optional() }),
    '{ a: unknown, b: zod schema }',
    [{ a: 0, b: '' }],
    [{ a: undefined, b: '' }, { a: 0 }],
  ],
  [exact(withRest(JSTC.type(AB), 0)), 'exact({ a: 1, b?: 2 })', [{ a: 1 }], [{ a: 1, c: 0 }]],
  [refine('string', (text) => text.length > 1), 'refine(string)', ['ab'], ['a', null]],
  [refine(transform('string', Number), (number) => number === 1), 'refine(transform(string))', ['1'], ['2', 1]],
  [refine({ a: 1 }, (value) => !('b' in value)), 'refine({ a: 1 })', [{ a: 1, b: 2 }], []],
  [annotate('integer', { description: 'x' }), 'integer', [1], [0.5]],
  [{ a: withDefault('string', 'x') }, "{ a: withDefault(string, 'x') }", [{}, { a: undefined }], [{ a: null }]],
  [withDefault(1, () => 2), 'withDefault(1, () => …)', [1], [undefined]],
  [transform('string', Number, 'integer'), 'transform(string, integer)', ['1'], ['x', 1]],
]

describe.each(variantsOf(LEVELS))('at $label', ({ typeOf, level }) => {
  it.each(cases.map(([definition, text, ...rest]) => [text, definition, ...rest]))(
    '%s',
    (text, definition, passes, fails) => {
      const type = typeOf(definition)
      expect(`${type}`).toBe(text)
      expect(passes.map(type.is)).toEqual(passes.map(() => true))
      expect(fails.map(type.is)).toEqual(fails.map(() => false))
    },
  )

  it('treats a predicate as a handler', () => {
    const refined = (predicate) => typeOf(refine('number', predicate))
    expect(refined(() => 'yes').is(1)).toBe(level === 'none' || level === 'boundary')
    const throwing = () => refined(() => JSON.parse('{')).validate(1)
    const promising = () => refined(async () => true).is(1)
    if (level === 'none') {
      expect(throwing).toThrow(SyntaxError)
      expect(promising()).toBe(false)
    } else {
      expect(throwing().issues).toMatchObject([{ code: 'threw', cause: expect.any(SyntaxError) }])
      expect(promising).toThrow(DefinitionError)
    }
  })

  it('gives the very value back from a check', () => {
    const value = { from: 1, other: 0 }
    expect(typeOf(ordered).assert(value)).toBe(value)
    expect(value).toEqual({ from: 1, other: 0 })
  })

  const said = (message) => ({ message })
  it.each([
    [{ a: annotate('string(2..)', said('A')) }, { a: 'x' }, ['a: A']],
    [{ a: annotate('string', said('A')) }, {}, ['a: A']],
    [annotate({ a: 1 }, said('A')), { a: 2 }, ['a: expected 1, got number']],
    [annotate(annotate(1, said('A')), said('B')), 2, [': B']],
    [
      annotate(
        allOf('string', 'email'),
        said(({ code }) => code),
      ),
      'x',
      [': invalid_value'],
    ],
    [
      annotate(
        1,
        said(() => undefined),
      ),
      2,
      [': expected 1, got number'],
    ],
    [annotate(z.string(), said('A')), 2, [': A']],
    [[annotate('email', said('A')), null], 'x', [': A']],
    [
      annotate(
        refine('string', () => false, said('R')),
        said('A'),
      ),
      'x',
      [': R'],
    ],
    [
      annotate(
        refine('string', () => false, said('R')),
        said('A'),
      ),
      1,
      [': A'],
    ],
    [refine(annotate('string', said('A')), () => false), 'x', [': A']],
    [allOf({ a: 1 }, { a: 1, b: 2 }), { a: 0 }, ['a: expected 1, got number', 'b: expected 2, got nothing']],
    [allOf({ a: 1 }, { b: 2 }), null, [': expected object, got null']],
    [allOf('string(8..)', 'email', annotate(/\d/, said('A'))), 'x', [expect.stringContaining('too small'), ': A']],
    [{ o: ordered }, { o: { from: 6, to: 1 } }, ['o.to: expected number, got number (failed a refinement)']],
    [refine({}, () => false, { path: ['a', 0], message: 'R' }), {}, ['a.0: R']],
    [oneOf(Array.from({ length: 5000 }, (_, n) => n)), -1, [expect.stringMatching(/18, 19 or 4980 more, got number$/)]],
  ])('words issue %#', (definition, value, expected) => {
    expect(
      typeOf(definition)
        .validate(value)
        .issues.map(({ path, message }) => `${path.join('.')}: ${message}`),
    ).toEqual(expected)
  })

  it("gives every issue to the checker's hook, unless an annotation words it", () => {
    const message = ({ code }, { min, max }) => (code === 'invalid_type' ? undefined : `${code} ${min} ${max}`)
    const nested = heat(JSTC.type({ x: 'number(..2)', y: annotate(1, said('A')) }))
    const definition = {
      a: 'string(2..3)',
      b: 1,
      c: 'string',
      d: annotate(1, said('A')),
      e: nested,
      f: heat(JSTC.type('1[](1..)')),
    }
    const { issues } = typeOf(definition, undefined, { message }).validate({ a: '', c: 1, e: { x: 3 }, f: [] })
    expect(issues.map((issue) => issue.message)).toEqual([
      'too_small 2 3',
      'missing_key undefined undefined',
      'expected string, got number',
      'A',
      'too_big undefined 2',
      'A',
      'too_small 1 undefined',
    ])
    expect(Object.keys(issues[0])).toEqual(['code', 'path', 'expected', 'received', 'message'])
  })
})

it("keeps the names of a type's own checker in its fields, and follows changes to them", () => {
  const own = new JSTypeChecker().define('id', 'number').define('user', { id: 'id', 'boss?': 'user' })
  const other = new JSTypeChecker().define('id', 'string')
  const type = heat(other.type(extend(own.type('user'), { code: 'id' })))
  expect([type.is({ id: 1, code: '', boss: { id: 2 } }), type.is({ id: '', code: '' })]).toEqual([true, false])
  for (const id of ['null', 'true']) {
    own.define('id', id)
    expect(type.is({ id: JSON.parse(id), code: '' })).toBe(true)
  }
})

it('drops in partial a default that a name or another checker holds', () => {
  const checker = new JSTypeChecker().define('count', withDefault('number', 1))
  const base = { a: 'count', b: JSTC.type(withDefault('number', 2)) }
  expect([base, partial(base)].map((definition) => parserOf(definition, { checker }).parse({}))).toEqual([
    { a: 1, b: 2 },
    {},
  ])
  expect(JSON.stringify(checker.type(partial(base)).toJSONSchema())).not.toContain('default')
})

it('can be mapped over definitions, as it always could', () => {
  expect(`${JSTC.type([...['1', '2'].map(arrayOf), ...['3'].map(recordOf)])}`).toBe('1[] | 2[] | Record<string, 3>')
})

it('exports notes, defaults and the keywords of a refinement, without calling a function', () => {
  const make = vi.fn()
  const notes = { title: 'T', description: 'D', examples: [2, 1n], deprecated: 'use b', message: 'M' }
  const even = refine('number', () => true, { jsonSchema: { multipleOf: 2 } })
  expect(
    JSTC.type({ a: annotate(withDefault(even, 4), notes), b: withDefault('string', make) }).toJSONSchema(),
  ).toStrictEqual({
    $schema: expect.any(String),
    type: 'object',
    properties: {
      a: { type: 'number', multipleOf: 2, default: 4, title: 'T', description: 'D', examples: [2], deprecated: true },
      b: { type: 'string' },
    },
  })
  expect(make).not.toHaveBeenCalled()
})

const selfish = []
selfish.push(selfish)

it.each([
  [() => oneOf('ab'), 'oneOf: values must be an array or an enum'],
  [() => oneOf([{}]), 'oneOf: every value must be a primitive'],
  [() => allOf(), 'allOf: give at least one'],
  [() => arrayOf(1, { min: -1 }), 'arrayOf: min must be an integer'],
  [() => arrayOf(1, { min: 2, max: 1 }), 'arrayOf: min is above max'],
  [() => arrayOf(1, 3), 'arrayOf: options must be an object'],
  [() => recordOf(1, { key: 'uuid' }), "recordOf: unknown option 'key'. Did you mean 'keys'?"],
  [() => extend('user', {}), 'extend() needs a plain object, a Type of one or a union of them, got an expression'],
  [() => extend({}, arrayOf(1)), 'extend() needs'],
  [() => extend([AB, null], {}), 'got null'],
  [() => extend(transform(AB, String), {}), 'got a transform'],
  [() => extend(z.object({}), {}), 'another library'],
  [() => extend(selfish, {}), 'holds itself'],
  [() => pick(AB, ['c']), "pick: the base has no key 'c'."],
  [() => omit(AB, ['b?']), "omit: the base has no key 'b?'. Did you mean 'b'?"],
  [() => required(AB, 'a'), 'required: keys must be an array'],
  [() => pick(ordered, ['to']), 'pick: the base has a refinement'],
  [() => omit(JSTC.type(annotate(ordered, {})), []), 'omit: the base has a refinement'],
  [() => partial([AB, extend(ordered, {})]), 'partial: the base has a refinement'],
  [() => withRest(AB), 'withRest: definition must be'],
  [() => refine(1), 'refine: predicate must be a function'],
  [() => refine(1, Boolean, { path: [{}] }), 'refine: path must be'],
  [() => annotate(1, { descripton: '' }), "annotate: unknown option 'descripton'"],
  [() => transform(1, 'x'), 'transform: fn must be a function'],
  [() => withDefault(1), 'withDefault: give a default'],
  [() => JSTC.type({ a: withDefault('integer', 0.5) }), 'withDefault: the default does not pass: expected integer'],
  [() => parserOf(extend(withDefault({}, {}), { a: 1 })), 'withDefault: the default does not pass: a: expected 1'],
  [
    () => new JSTypeChecker().define('t', { next: withDefault('t', {}) }).is({}, 't'),
    'withDefault: the default does not pass',
  ],
  [() => new JSTypeChecker().define('t', transform(1, Number, 't')).is(1, 't'), 'refers to itself'],
  [() => JSTC.type(extend({ a: { b: 'nope' } }, {})), "a.b: Invalid type 'nope'"],
])('refuses misuse: %#', (misuse, message) => {
  expect(misuse).toThrow(DefinitionError)
  expect(misuse).toThrow(message)
})

it.each([
  ['a shape', (inner) => ({ a: inner, b: inner })],
  ['a Type', (inner) => JSTC.type({ a: inner, b: inner })],
  ['a parser', (inner) => parserOf({ a: inner, b: inner })],
])('abridges the text of %s that doubles at each of 40 levels', (_, double) => {
  let definition = 'string'
  for (let level = 0; level < 40; level++) definition = double(definition)
  expect(`${JSTC.type(definition)}`).toMatch(/\{ a: .*…/)
})
