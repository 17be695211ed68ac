import { command, optionsOf, runCaptured } from '@x/lib/cli'
import {
  allOf,
  annotate,
  arrayOf,
  DefinitionError,
  deepPartial,
  exact,
  extend,
  JSTC,
  JSTypeChecker,
  oneOf,
  parserOf,
  pick,
  recordOf,
  refine,
  required,
  transform,
  tupleOf,
  withDefault,
  withRest,
} from '@x/lib/jstc'
import Ajv2020 from 'ajv/dist/2020.js'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'
import { holds, scaled } from '../../../support/fuzz.js'
import { LEVELS, variantsOf } from '../../../support/tiers.js'

const POINT = { x: 'number', y: 'number' }
const FIGURES = [
  { kind: "'dot'", at: POINT, fill: "'red'|'blue'" },
  { kind: oneOf(['line', 'arc']), length: 'number' },
]
const always = () => true
const withNames = (checker) =>
  checker
    .define('point', POINT)
    .define('dot', FIGURES[0])
    .define('line', FIGURES[1])
    .define('tree', { at: 'point', kids: 'tree[]' })
const other = withNames(new JSTypeChecker())

describe.each(variantsOf(LEVELS))('at $label', ({ typeOf, parserFor }) => {
  it.each([
    ['a shape', { a: { b: POINT } }, [{}, { a: {} }, { a: { b: { x: 1 } } }], [{ a: { b: { x: '' } } }, { a: null }]],
    ['a list', arrayOf(POINT), [[{ x: 1, y: 2 }]], [[{ x: 1 }]]],
    ['a tuple', tupleOf(POINT), [[{ x: 1, y: 2 }]], [[{ x: 1 }], []]],
    ['a set', 'Set<point>', [new Set([{ x: 1, y: 2 }])], [new Set([{}])]],
    ['a map', 'Map<string, point>', [new Map([['a', { x: 1, y: 2 }]])], [new Map([['a', {}]])]],
    ['a record', recordOf(POINT), [{ a: { x: 1 } }], [{ a: 1 }, { a: undefined }]],
    ['a record of listed keys', "Record<'a'|'b', point>", [{ a: {} }], [{ c: {} }]],
    ['a rest', withRest({}, POINT), [{ a: { y: 1 } }], [{ a: { y: '' } }]],
    ['an exact shape', exact(POINT), [{}], [{ z: 1 }]],
    ['an allOf', allOf(POINT, { z: POINT }), [{ z: {} }], [{ z: { x: '' } }]],
    ['a shape or null', [POINT, null], [{}, null], [1]],
    ['a tagged union', FIGURES, [{ kind: 'dot', at: {} }, { kind: 'arc' }], [{}, { length: 1 }]],
    ['a union of names', 'dot|line|null', [{ kind: 'dot', at: {} }, null], [{}]],
    ['a list of names', ['dot', ['line', null]], [{ kind: 'line' }], [{}]],
    ['a name', 'point', [{ x: 1 }], [{ x: '' }]],
    ['a name that recurs in a list', 'tree', [{ at: {} }], [{ kids: [{}] }]],
    ["another checker's Type", other.type({ p: 'point' }), [{ p: {} }], [{ p: 1 }]],
    ['a default', { n: withDefault('number', 1), p: withDefault(POINT, { x: 0, y: 0 }) }, [{}, { p: {} }], [{ n: '' }]],
    ['a refined leaf', refine('number', (n) => n > 0), [1], [0]],
    ['a refined list', refine(arrayOf(POINT), always), [[]], [[{}]]],
    ['a parser', parserOf(POINT), [{ x: 1, y: 2 }], [{}]],
    ["another library's schema", z.object({ x: z.number() }), [{ x: 1 }], [{}]],
  ])('patches %s', (_, definition, good, bad) => {
    const patch = deepPartial({ it: definition })
    const [type, parser] = [typeOf(patch, withNames), parserFor(patch, {}, withNames)]
    expect(parser.parse({})).toStrictEqual({})
    for (const value of good) expect(parser.parse({ it: value })).toStrictEqual({ it: value })
    expect([...good, ...bad].map((value) => type.is({ it: value }))).toEqual([
      ...good.map(always),
      ...bad.map(() => false),
    ])
  })

  it('keeps the tag of a base that is a union', () => {
    for (const base of [FIGURES, other.type('dot|line')]) {
      const { validate } = typeOf(deepPartial(base))
      expect(validate({ kind: 'dot', at: { x: 1 } }).ok).toBe(true)
      expect(validate({ at: {} }).issues).toMatchObject([{ path: ['kind'] }])
    }
  })
})

it('still transforms leaves, and fills the defaults of items', () => {
  const Patch = parserOf(
    deepPartial({ a: { n: transform('string', Number), rows: arrayOf({ qty: withDefault('number', 1) }) } }),
  )
  expect(Patch.parse({ a: { n: '2', rows: [{}] } })).toEqual({ a: { n: 2, rows: [{ qty: 1 }] } })
})

it('is a base, and takes one', () => {
  const User = { id: 'integer', home: POINT, mail: 'email' }
  expect(`${JSTC.type(required(pick(deepPartial(User), ['id', 'home']), ['id']))}`).toBe(
    '{ id: integer, home?: { x?: number, y?: number } }',
  )
  expect(`${JSTC.type(deepPartial(deepPartial(extend(User, { home: { z: 1 } }))))}`).toBe(
    '{ id?: integer, home?: { z?: 1 }, mail?: email }',
  )
  expect(JSTC.is({ home: {} }, deepPartial(allOf(User, { home: { z: 1 } })))).toBe(true)
})

it('follows a name that is defined again', () => {
  const checker = new JSTypeChecker().define('inner', { a: 1 })
  const type = checker.type(deepPartial({ it: 'inner' }))
  expect(type.is({ it: { a: 2 } })).toBe(false)
  checker.define('inner', { a: 2, b: 1 })
  expect(type.is({ it: { a: 2 } })).toBe(true)
})

it('lets a type hold a list of its own patches', () => {
  const checker = new JSTypeChecker().define('doc', { title: 'string', edits: arrayOf(deepPartial({ to: 'doc' })) })
  const docs = [{}, { title: 1 }].map((to) => ({ title: '', edits: [{ to }] }))
  const validate = new Ajv2020().compile(checker.type('doc').toJSONSchema())
  expect(docs.map((doc) => [checker.is(doc, 'doc'), validate(doc)])).toEqual([
    [true, true],
    [false, false],
  ])
})

const looping = new JSTypeChecker().define('node', { 'next?': 'node' }).define('checked', refine(POINT, always))

it.each([
  [{ a: { b: refine(POINT, always) } }, 'deepPartial: a.b has a refinement of a shape'],
  [{ a: recordOf(transform([POINT, null], String)) }, 'deepPartial: a[*] has a transform of a shape'],
  [{ a: refine(recordOf(POINT), always) }, 'deepPartial: a[*] has a refinement of a shape'],
  [{ a: POINT, b: refine(POINT, always) }, 'deepPartial: b has a refinement'],
  [refine(POINT, always), 'deepPartial: the base has a refinement of a shape'],
  [looping.type({ a: 'node' }), 'deepPartial: a.next is recursive'],
  [{ a: looping.type('checked') }, 'deepPartial: a has a refinement'],
  [transform(POINT, String), 'deepPartial() needs a plain object'],
  [arrayOf(POINT), 'deepPartial() needs a plain object'],
  [undefined, 'deepPartial() needs a plain object'],
])('refuses base %# at once', (base, message) => {
  expect(() => deepPartial(base)).toThrow(DefinitionError)
  expect(() => deepPartial(base)).toThrow(message)
})

it('refuses what is behind a name once a checker looks that up', () => {
  expect(() => looping.is({}, deepPartial({ a: 'node' }))).toThrow('deepPartial: a.next is recursive')
  expect(() => looping.is({}, deepPartial({ a: refine('node', always) }))).toThrow('deepPartial: a has a refinement')
  expect(() => new JSTypeChecker().define('own', deepPartial({ next: 'own' })).is({}, 'own')).toThrow(
    'next is recursive',
  )
  expect(() => JSTC.is({}, deepPartial({ a: 'emial' }))).toThrow("unknown name 'emial'")
})

it('does the work for a reused shape once', () => {
  const checker = new JSTypeChecker().define('t0', POINT)
  let shape = POINT
  for (let level = 1; level <= 40; level++) {
    shape = { a: shape, b: shape }
    checker.define(`t${level}`, { a: `t${level - 1}`, b: `t${level - 1}` })
  }
  for (const base of [shape, { a: 't39' }, checker.type('t40')]) {
    expect([{ a: { b: {} } }, { a: { b: 1 } }].map((value) => checker.is(value, deepPartial(base)))).toEqual([
      true,
      false,
    ])
  }
})

it('has a JSON Schema without required keys or defaults, and without one that was written for the whole', () => {
  const when = annotate('Date', { jsonSchema: { type: 'string' } })
  const at = annotate({ n: withDefault('number', 1), when }, { title: 'At', jsonSchema: { required: ['n'] } })
  expect(parserOf(deepPartial({ at })).toJSONSchema({ io: 'output' }).properties).toEqual({
    at: { title: 'At', type: 'object', properties: { n: { type: 'number' }, when: { type: 'string' } } },
  })
})

it('gives options of which none is required', async () => {
  const options = optionsOf(
    deepPartial({ db: { host: 'hostname', port: withDefault('integer', 5432) }, name: 'string' }),
  )
  const set = command({ name: 'set', options, handler: (values, { stdout }) => stdout.write(JSON.stringify(values)) })
  expect(JSON.parse((await runCaptured([set], ['set', '--db.port', '1'])).stdout)).toEqual({ db: { port: 1 } })
})

it("gives the results of zod's partial at each depth", () => {
  const leaves = [
    ['string', z.string(), fc.constantFrom('a', 1)],
    [withDefault('number', 1), z.number(), fc.constantFrom(2, null)],
    [arrayOf({ x: 'number' }), z.array(z.object({ x: z.number() })), fc.constantFrom([], [{}], [{ x: 1 }])],
  ]
  const { shapes } = fc.letrec((tie) => ({
    shapes: fc.dictionary(fc.constantFrom('a', 'b', 'c'), tie('fields'), { maxKeys: 3 }).map((fields) => {
      const column = (index) => Object.fromEntries(Object.entries(fields).map(([key, field]) => [key, field[index]]))
      return [column(0), z.object(column(1)).partial(), fc.record(column(2), { requiredKeys: [] })]
    }),
    fields: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(...leaves),
      tie('shapes'),
      tie('shapes').map(([ours, theirs, values]) => [
        recordOf(ours),
        z.record(z.string(), theirs),
        fc.record({ k: values }),
      ]),
    ),
  }))
  const counts = { true: 0, false: 0 }
  const cases = shapes.chain(([ours, theirs, values]) =>
    fc.array(values, { minLength: 5 }).map((all) => [ours, theirs, all]),
  )
  holds(
    200,
    fc.property(cases, ([ours, theirs, values]) => {
      const parser = parserOf(deepPartial(ours))
      for (const value of values) {
        const { success, data } = theirs.safeParse(value)
        counts[success]++
        expect(parser.tryParse(value).value).toStrictEqual(data)
      }
    }),
  )
  expect(Math.min(counts.true, counts.false)).toBeGreaterThan(scaled(100))
})
