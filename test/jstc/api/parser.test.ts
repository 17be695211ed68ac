import { inspect } from 'node:util'
import {
  allOf,
  annotate,
  arrayOf,
  DefinitionError,
  exact,
  JSTC,
  JSTypeChecker,
  parserOf,
  recordOf,
  refine,
  TypeCheckError,
  transform,
  tupleOf,
  withDefault,
  withRest,
} from '@x/lib/jstc'
import { describe, expect, it, vi } from 'vitest'
import { z } from 'zod'
import { compiledBy, GUARDED_LEVELS, heatParser, LEVELS, thrownBy, variantsOf } from '../../support/tiers.js'

const grow = (times, start, wrap) => Array.from({ length: times }).reduce(wrap, start)
const problems = ({ issues }) => issues?.map(({ path, code }) => `${path.join('.')}: ${code}`)
const [A, AB] = [{ a: 'number' }, { a: 'number', b: 'number' }]
const KEY = Symbol('key')

describe.each(variantsOf(LEVELS))('at $label', ({ parserFor }) => {
  it.each([
    ['drops unknown keys at every depth', { a: arrayOf(A) }, { a: [{ a: 1, x: 0 }], x: 0 }, { a: [{ a: 1 }] }],
    ['leaves an absent key absent', { 'a?': 'number', 'b?': 'number' }, { b: undefined }, { b: undefined }],
    ['fills nested defaults', { o: withDefault({ n: withDefault('number', 1) }, {}) }, {}, { o: { n: 1 } }],
    ['fills an optional key', { 'n?': withDefault('number', 1) }, {}, { n: 1 }],
    ['never fills null', { n: withDefault('number|null', 1) }, { n: null }, { n: null }],
    ['transforms a default', { n: withDefault(transform('string', Number), '1') }, {}, { n: 1 }],
    ['pipes into a parser', transform('string', JSON.parse, parserOf({ a: withDefault(1, 1) })), '{"b":0}', { a: 1 }],
    ['only checks any other output', transform('string', JSON.parse, {}), '{"b":0}', { b: 0 }],
    ['fills an item', tupleOf(withDefault('number', 1)), [undefined], [1]],
    ['keeps a rest', withRest(A, transform('string', Number)), { a: 1, x: '2' }, { a: 1, x: 2 }],
    ['keeps a symbol key', { [KEY]: A }, { [KEY]: { a: 1, x: 0 } }, { [KEY]: { a: 1 } }],
    ['takes the member that drops least', [A, AB], { a: 1, b: 2, x: 0 }, { a: 1, b: 2 }],
    [
      'counts drops at every depth',
      [{ o: arrayOf(A) }, { o: arrayOf(AB) }],
      { o: [{ a: 1, b: 2 }] },
      { o: [{ a: 1, b: 2 }] },
    ],
    ['takes the first of equals', [A, { b: 'number' }], { a: 1, b: 2 }, { a: 1 }],
    ['takes a lone literal for no tag', [{ t: 1 }, { a: 'number', b: 'number' }], { t: 1, a: 1, b: 2 }, { a: 1, b: 2 }],
    ['prefers a shape to a later keyword', [A, 'object'], { a: 1, b: 2 }, { a: 1 }],
    ['counts an intersection as one', [A, allOf(A, { b: 'number' })], { a: 1, b: 2 }, { a: 1, b: 2 }],
    ['goes by a tag', [{ t: 'number', a: 'number' }, refine({ t: 1 }, () => true), { t: 2 }], { t: 1, a: 1 }, { t: 1 }],
    [
      'merges an intersection',
      allOf({ o: [A] }, { o: { b: transform('number', String) } }),
      { o: { a: 1, b: 2, x: 0 } },
      { o: { a: 1, b: '2' } },
    ],
    [
      "takes another library's output",
      { n: z.string().transform(Number), d: z.number().default(1), o: z.string().optional() },
      { n: '1' },
      { n: 1, d: 1 },
    ],
    ["takes a nested parser's output", { o: parserOf(A, { coerce: true }) }, { o: { a: '1' } }, { o: { a: 1 } }],
    [
      "parses another checker's type",
      { o: JSTC.type(withDefault(A, { a: 1 })), p: JSTC.type(A) },
      { p: { a: 2, x: 0 } },
      { o: { a: 1 }, p: { a: 2 } },
    ],
  ])('%s', (_, definition, input, expected) => {
    expect(parserFor(definition).parse(input)).toStrictEqual(expected)
  })

  it('makes new what it describes, and passes the rest through', () => {
    const input = { list: [1], map: new Map([[1, [1]]]), set: new Set([1]), record: {}, url: new URL('a:b'), any: {} }
    const result = parserFor({
      list: '1[]',
      map: 'Map<1, 1[]>',
      set: 'Set<1>',
      record: recordOf(1),
      url: URL,
      any: 'unknown',
    }).parse(input)
    expect(result).toStrictEqual(input)
    expect(Object.keys(input).filter((key) => result[key] === input[key])).toEqual(['url', 'any'])
    expect(result.map.get(1)).not.toBe(input.map.get(1))
  })

  it('shares no default between results, or with its author', () => {
    const written = { list: [], when: new Date(0), set: new Set() }
    const { parse } = parserFor(withDefault('object', written))
    const first = parse(undefined)
    for (const { list, when, set } of [first, written]) list.push(when.setTime(1), set.add(1))
    expect(parse(undefined)).toEqual({ list: [], when: new Date(0), set: new Set() })
  })

  it('keeps or refuses unknown keys at every depth, unless the shape has its own rule', () => {
    const definition = { a: A, b: withRest(A, 'number'), 'c?': exact(A) }
    const input = { a: { a: 1, x: 0 }, b: { a: 1, x: 0 }, x: 0 }
    const keeping = parserFor(definition, { unknownKeys: 'keep' })
    expect(keeping.parse(input)).toEqual(input)
    expect(problems(keeping.tryParse({ ...input, c: input.a }))).toEqual(['c.x: unknown_key'])
    expect(problems(parserFor(definition, { unknownKeys: 'refuse' }).tryParse(input))).toEqual([
      'a.x: unknown_key',
      'x: unknown_key',
    ])
  })

  it('refuses only the keys that no member of an intersection knows', () => {
    const { tryParse } = parserFor(allOf({ o: arrayOf(A) }, { o: arrayOf({ b: 'number' }), c: 1 }), {
      unknownKeys: 'refuse',
    })
    expect(tryParse({ o: [{ a: 1, b: 2 }], c: 1 }).value).toEqual({ o: [{ a: 1, b: 2 }], c: 1 })
    expect(problems(tryParse({ o: [{ a: 1, b: 2, x: 0 }], c: 1, y: 0 }))).toEqual([
      'y: unknown_key',
      'o.0.x: unknown_key',
    ])
  })

  it.each([
    ['a record', recordOf('object'), {}],
    ['a rest', withRest({}, 'object'), {}],
    ['kept keys', {}, { unknownKeys: 'keep' }],
    ['a listed key', { ['__proto__']: 'object' }, {}],
    ['an optional key', { '__proto__?': 'object' }, {}],
    ['an intersection', allOf(recordOf({ admin: true }), recordOf({})), {}],
  ])('never lets __proto__ set the prototype of %s', (_, definition, options) => {
    const result = parserFor(definition, options).parse(JSON.parse('{"__proto__":{"admin":true}}'))
    expect(Object.getPrototypeOf(result)).toBe(Object.prototype)
    expect(Object.entries(result)).toEqual([['__proto__', { admin: true }]])
  })

  it('takes nothing from a polluted Object.prototype', () => {
    const { parse } = parserFor({ admin: withDefault('boolean', false), 'name?': 'string' })
    Object.assign(Object.prototype, { admin: true, name: 'x' })
    const entries = Object.entries(parse({}))
    delete Object.prototype.admin
    delete Object.prototype.name
    expect(entries).toEqual([['admin', false]])
  })

  describe.each([{}, { coerce: true }, { unknownKeys: 'refuse' }])('with hostile data and %j', (options) => {
    const tree = (wrap = (shape) => shape) =>
      parserFor('tree', options, (checker) => checker.define('tree', [wrap({ left: 'tree', right: 'tree' }), null]))
    const forms = [
      undefined,
      (shape) => refine(shape, () => true),
      (shape) => allOf(shape, { left: 'tree' }),
      (shape) => [{ left: 'tree' }, shape],
    ]

    it.each(forms)('fails a cycle and excess depth with too_deep', (wrap) => {
      const ring = { right: null }
      ring.left = ring
      for (const value of [ring, grow(20_000, null, (left) => ({ left, right: null }))]) {
        expect(tree(wrap).tryParse(value).issues[0].code).toBe('too_deep')
      }
    })

    // Each of these would take 2^200 steps if every path were followed.
    it.each(forms)('parses shared objects once', (wrap) => {
      const doubled = (leaf) => grow(200, leaf, (half) => ({ left: half, right: half }))
      expect([tree(wrap).tryParse(doubled(null)).ok, tree(wrap).tryParse(doubled(1)).ok]).toEqual([true, false])
    })
  })

  it('honours a maxDepth beyond the call stack', () => {
    const parser = parserFor('node', {}, (checker) => checker.define('node', allOf({ next: 'node|null' }, { a: 1 })), {
      maxDepth: 100_000,
    })
    expect(parser.tryParse(grow(20_000, null, (next) => ({ next, a: 1 }))).ok).toBe(true)
  })

  it('gives a shared object to a nested parser a bounded number of times', () => {
    const predicate = vi.fn(() => true)
    expect(parserFor(arrayOf(parserOf(refine({}, predicate)))).parse(Array(10_000).fill({}))).toHaveLength(10_000)
    expect(predicate.mock.calls.length).toBeLessThan(200)
  })

  it('refuses a huge sparse array at once', () => {
    expect(parserFor('string[]').tryParse(Array(2 ** 32 - 1)).issues).toHaveLength(100)
  })

  it('makes an issue of what a transform throws, without the value', () => {
    const [issue] = parserFor({ a: transform('string', JSON.parse) }).tryParse({ a: 'hunter2' }).issues
    expect(issue).toMatchObject({ code: 'threw', path: ['a'], cause: expect.any(SyntaxError) })
    expect(inspect({ ...issue, cause: 0 })).not.toContain('hunter2')
  })

  it("checks a transform's result against its output", () => {
    const { tryParse } = parserFor(transform('string', JSON.parse, A))
    expect(tryParse('{"a":1}').value).toEqual({ a: 1 })
    expect(problems(tryParse('{}'))).toEqual(['a: missing_key'])
  })

  it('runs a function once for a value that passes', () => {
    const [make, check, map] = [vi.fn(() => 1), vi.fn(() => true), vi.fn(String)]
    const { parse } = parserFor({ a: transform(refine(withDefault('number', make), check), map) })
    expect(parse({})).toEqual({ a: '1' })
    expect([make, check, map].map(({ mock }) => mock.calls)).toEqual([[[]], [[1]], [[1]]])
  })
})

describe.each(variantsOf(GUARDED_LEVELS))('at $label', ({ parserFor, level }) => {
  it('does not blame a member that its literal key rules out', () => {
    const prepare = (checker) => checker.addCustomHandler('odd', (value) => value.toFixed() % 2 === 1)
    const { tryParse } = parserFor([{ a: 'odd', t: 1 }, { a: 'string' }], {}, prepare)
    expect(problems(tryParse({ a: {}, t: 2 }))).toEqual([': invalid_union'])
    expect(problems(tryParse({ a: {}, t: 1 }))).toEqual(['a: threw'])
  })

  it.each([
    [A, {}],
    [{}, { unknownKeys: 'keep' }],
    [recordOf('number'), { coerce: true }],
    [[{ a: 1 }, { a: 2 }], {}],
  ])('makes an issue of a getter that throws, and runs none when hardened', (definition, options) => {
    const get = vi.fn(() => JSON.parse('{'))
    const { issues } = parserFor(definition, options).tryParse(
      Object.defineProperty({}, 'a', { get, enumerable: true }),
    )
    expect(issues).toMatchObject([{ code: 'threw' }])
    expect(get.mock.calls.length === 0).toBe(level === 'hardened')
  })

  it('refuses an asynchronous transform', () => {
    expect(() => parserFor(transform('number', async () => 1)).parse(1)).toThrow("'transform' returned a promise")
  })
})

it('throws a TypeCheckError with a label, and works detached', () => {
  const { parse } = parserOf(A)
  const error = thrownBy(() => parse({}, 'body'))
  expect(error).toBeInstanceOf(TypeCheckError)
  expect(error.message).toBe('body.a: expected number, got nothing')
  expect(() => [{ a: 1 }, {}].map(parse)).toThrow(/^a: expected/)
})

it("uses a type's own checker, and follows its changes when hot", () => {
  const checker = new JSTypeChecker().define('item', A)
  const parser = parserOf(checker.type('item[]'))
  expect(compiledBy(() => heatParser(parser))).toHaveLength(2)
  checker.define('item', AB)
  expect(parser.parse([{ a: 1, b: 2 }])).toEqual([{ a: 1, b: 2 }])
})

it('writes no key into its source but a plain word', () => {
  const parser = parserOf({ 'MARK"}': withDefault("'MARK'", 'MARK'), plain: 1 })
  expect(compiledBy(() => heatParser(parser)).join()).not.toContain('MARK')
  expect(parser.parse({ plain: 1 })).toEqual({ 'MARK"}': 'MARK', plain: 1 })
})

it.each([
  [() => parserOf('nope'), "parserOf: Invalid type 'nope'"],
  [() => parserOf(A, { unknownKey: 'keep' }), "parserOf: unknown option 'unknownKey'. Did you mean 'unknownKeys'?"],
  [() => parserOf(A, { unknownKeys: 'drop' }), "parserOf: unknownKeys must be 'strip', 'keep' or 'refuse'"],
  [() => parserOf(A, { checker: {} }), 'parserOf: checker must be a JSTypeChecker'],
  [() => parserOf(A).toJSONSchema({ io: 'in' }), "io must be 'input' or 'output'"],
  [
    () => parserOf({ a: transform('string', Number) }).toJSONSchema({ io: 'output' }),
    'cannot express transform(string) at a',
  ],
])('refuses misuse: %#', (misuse, message) => {
  expect(misuse).toThrow(DefinitionError)
  expect(misuse).toThrow(message)
})

it('fails every value for a bad definition at the level none', () => {
  expect(problems(parserOf('[', { checker: new JSTypeChecker('none') }).tryParse(1))).toEqual([': invalid_definition'])
})

it.each([
  ['first', [withDefault('integer', 7), 'unknown'], { a: 7 }],
  ['behind a member that refuses undefined', ['string', withDefault('integer', 7)], { a: 7 }],
  ['behind a member that takes undefined', ['unknown', withDefault('integer', 7)], {}],
  ['behind one in another checker', new JSTypeChecker().type(['string|undefined', withDefault('integer', 7)]), {}],
])('requires a key of the output only if it is always filled: a default %s', (_, a, result) => {
  const parser = parserOf({ a })
  expect(parser.parse({})).toEqual(result)
  expect(parser.toJSONSchema({ io: 'output' }).required ?? []).toEqual(Object.keys(result))
})

it('is a Standard Schema with distinct input and output', () => {
  const standard = parserOf({
    n: annotate(withDefault('number', 1), { title: 'N' }),
    s: transform('string', Number, 'number'),
  })['~standard']
  expect(standard.validate({ s: '2' })).toEqual({ value: { n: 1, s: 2 } })
  const [input, output] = [standard.jsonSchema.input, standard.jsonSchema.output].map((convert) =>
    convert({ target: 'draft-07' }),
  )
  expect([input.properties, input.required]).toEqual([
    { n: { type: 'number', default: 1, title: 'N' }, s: { type: 'string' } },
    ['s'],
  ])
  expect([output.properties, output.required]).toEqual([
    { n: { type: 'number', title: 'N' }, s: { type: 'number' } },
    ['s', 'n'],
  ])
})

it('says what an unknown name may have been meant as, unless a checker was passed', () => {
  expect(() => parserOf(['js', 'css'])).toThrow(/unknown name 'js'.* pass its checker; .* use oneOf\(\)\.$/)
  expect(() => parserOf('sku', { checker: new JSTypeChecker() })).toThrow(/unknown name 'sku' at position 0\.$/)
})
