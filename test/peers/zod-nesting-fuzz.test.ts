import { inspect, isDeepStrictEqual } from 'node:util'
import * as jstc from '@x/lib/jstc'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'
import { holds, scaled } from '../support/fuzz.js'
import { DEFINITIONS, NESTED } from './zod-table.js'

// Translates nested zod schemas as a reader of docs/guides/from-zod.md would, with the very code in its tables. A *pair*
// is a schema in both libraries, with values to try it on.

const { deepPartial, firstOf, parserOf, partial, recordOf, required, withDefault, withFallback } = jstc
const { default: _, ...functions } = jstc

const OURS_BY_ZOD = new Map(
  [...DEFINITIONS, ...NESTED].flatMap(({ theirs, ours }) => theirs.map((source, index) => [source, ours[index]])),
)

const textOf = (value) => inspect(value, { depth: 9, breakLength: Infinity, sorted: true })
const USERS_FUNCTIONS = {
  isShort: (value) => value !== 'long' && value?.a !== 'long' && value?.[0] !== 'long',
  toLength: (value) => textOf(value).length,
  toText: (value) => value ?? 'none',
  toObject: (value) => ({ a: value ?? 'none', c: 1 }),
}

const evaluate = (source, scope) => new Function(...Object.keys(scope), `return (${source})`)(...Object.values(scope))
const TEXT = { theirs: z.string(), ours: 'string', label: 'z.string()', values: ['a', 'long', ''] }

/** The pair that a row makes of the pairs in `parts`, by their letters. `x` stands in for the row's `'x'`. */
function row(source, parts, values, x = 'x') {
  const side = (name) => Object.fromEntries(Object.entries(parts).map(([letter, pair]) => [letter, pair[name]]))
  const run = (code, scope) => evaluate(code.replaceAll("'x'", 'x'), { ...USERS_FUNCTIONS, z, x, ...scope })
  return {
    theirs: run(source, side('theirs')),
    ours: run(OURS_BY_ZOD.get(source), { ...functions, ...side('ours') }),
    label: source.replace(/\b[ASDFOT]\b/g, (letter) => parts[letter].label).replaceAll("'x'", () => textOf(x)),
    values,
  }
}

// The guide's letters, by zod's own account of a schema.
const isD = ({ theirs }) => theirs._zod.optin === 'defaulted'
const isO = (pair) => pair.theirs._zod.optout === 'optional' && !isD(pair)
const isF = (pair) => pair.theirs._zod.optin === 'optional' && !isO(pair)

/** The guide states this limit: zod's `optional` and `partial` forgive a default that a later rule refuses. */
const refusesOwnDefault = (pair) => isD(pair) && !pair.theirs.safeParse(undefined).success

const inKey = ({ values }) => [{}, ...[...values, undefined, null].map((a) => ({ a })), { a: values[0], c: 'c' }]
const inList = ({ values }) => [[], [undefined], [null], [values[0], values.at(-1)], ...values.map((item) => [item])]

function optional(A) {
  if (refusesOwnDefault(A)) return A
  return isD(A) ? row('D.optional()', { D: A }, A.values) : row('A.optional()', { A }, A.values)
}

function object(A) {
  if (isO(A)) return row('z.object({ a: O })', { O: A }, inKey(A))
  return {
    theirs: z.object({ a: A.theirs }),
    ours: { a: A.ours },
    label: `z.object({ a: ${A.label} })`,
    values: inKey(A),
  }
}

function optionalKey(A) {
  if (isD(A)) return object(optional(A))
  if (isF(A)) return row('z.object({ a: F.optional() })', { F: A }, inKey(A))
  return { ...object(optional(A)), ours: { 'a?': A.ours } }
}

/** A default or a fallback, by the row for a value that `A` leaves as it is, or else by that for any other. */
const replacing = (method, isKept) => (A) => {
  const fits = (value) => value !== undefined && isDeepStrictEqual(A.theirs.safeParse(value).data, value)
  const x = isKept ? A.values.find(fits) : undefined
  if (x === undefined) return row(`T.${method}('x')`, { T: A }, A.values, 'other')
  return row(`A.${method}('x')`, { A }, A.values, x)
}

const same = (source) => (A) => row(source, { A }, A.values)
const listed = (source) => (A) => row(source, { A }, inList(A))
const onObject = (source) => (A) => row(source, { S: object(A), A: TEXT }, inKey(A))

function partialKey(A) {
  if (refusesOwnDefault(A)) return object(A)
  return isD(A) ? row('z.object({ a: D }).partial()', { D: A }, inKey(A)) : onObject('S.partial()')(A)
}

function requiredKey(A) {
  if (isD(A) || isF(A)) return row('z.object({ a: D }).required()', { D: A }, inKey(A))
  // The guide states this limit: an optional `F` may be absent in spite of `required`.
  const isOptionalF = isO(A) && parserOf({ a: A.ours }).tryParse({}).ok
  return isOptionalF ? object(A) : onObject('S.required()')(A)
}

/** One that gives back `A` leaves that case to a row for nested schemas, which is tried elsewhere. */
const WRAPPERS = [
  optional,
  object,
  optionalKey,
  same('A.nullable()'),
  same('A.refine(isShort)'),
  same("A.superRefine((text, ctx) => isShort(text) || ctx.addIssue('Too long.'))"),
  same("A.describe('Name')"),
  (A) => (isO(A) ? row('O.transform(toText)', { O: A }, A.values) : same('A.transform(toLength)')(A)),
  (A) => (isD(A) ? A : same('A.optional().transform(toText)')(A)),
  (A) => row('z.preprocess(toObject, S)', { S: object(A) }, A.values),
  (A) => (isO(A) ? A : row('A.transform(toObject).pipe(S)', { A, S: object(TEXT) }, A.values)),
  ...['default', 'catch'].flatMap((method) => [replacing(method, true), replacing(method, false)]),
  listed('z.array(A).min(1).max(2)'),
  (A) => (isO(A) ? A : listed('z.tuple([A, A])')(A)),
  (A) => row('z.record(z.string(), A)', { A }, inKey(A)),
  (A) => row("z.partialRecord(z.enum(['a', 'b']), A)", { A }, inKey(A)),
  (A) => row('S.catchall(A)', { S: optionalKey(TEXT), A }, [{}, ...A.values.map((c) => ({ c }))]),
  ...['S.strict()', 'S.loose()', 'S.extend({ c: A })', 'S.and(z.object({ c: A }))', 'S.pick({ a: true })'].map(
    onObject,
  ),
  onObject('z.union([S, z.object({ a: A, c: A })])'),
  partialKey,
  requiredKey,
]

const LEAVES = [
  TEXT,
  row('z.int().min(1).max(9)', {}, [1, 9, 10, 'a']),
  row("z.enum(['a', 'b'])", {}, ['a', 'b', 'c']),
  row('z.boolean()', {}, [true, false, 0]),
  row('z.date()', {}, [new Date(0), 0]),
  row('z.string().trim().min(1)', {}, [' a ', 'long', ' ']),
  row('z.stringbool()', {}, ['true', 'off', 'maybe']),
]

const outcomeOf = (isOk, value) => (isOk ? textOf(value) : 'a failure')

function expectAlike({ theirs, ours, label }, values, counts = { true: 0, false: 0 }) {
  const parser = parserOf(ours)
  for (const input of values) {
    const { success, data } = theirs.safeParse(input)
    const { ok, value } = parser.tryParse(input)
    counts[ok]++
    const [inZod, here] = [outcomeOf(success, data), outcomeOf(ok, value)]
    if (inZod !== here) expect.fail(`For ${textOf(input)}, ${label} gives ${inZod}, and ${parser} gives ${here}`)
  }
}

it("gives zod's results for the guide's rows, two and three deep", () => {
  const counts = { true: 0, false: 0 }
  const indexIn = (list) => fc.nat(list.length - 1)
  holds(
    3000,
    fc.property(indexIn(LEAVES), fc.array(indexIn(WRAPPERS), { minLength: 2, maxLength: 3 }), (leaf, wrappers) => {
      const pair = wrappers.reduce((inner, index) => WRAPPERS[index](inner), LEAVES[leaf])
      // Only as a key can a value be absent.
      for (const each of [pair, object(pair)]) expectAlike(each, [...each.values, undefined, null], counts)
    }),
  )
  expect(Math.min(counts.true, counts.false)).toBeGreaterThan(scaled(10_000))
})

describe('the rows for schemas inside each other', () => {
  const D = row("A.default('x')", { A: TEXT })
  const F = row("A.catch('x')", { A: TEXT })
  const O = row('A.optional()', { A: TEXT })
  const T = row('A.transform(toLength)', { A: TEXT })
  const { toText } = USERS_FUNCTIONS

  /** By zod's side of a row: the translation that comes to mind first, and a value for which that differs from zod. */
  const TRAPS = {
    'z.object({ a: O })': [{ a: O.ours }, {}],
    'O.transform(toText)': [jstc.transform(O.ours, toText), {}, object],
    'z.tuple([z.string(), z.int().optional()])': [jstc.tupleOf('string', ['undefined', 'integer']), ['a']],
    'D.optional()': [['undefined', D.ours], undefined],
    'z.object({ a: F.optional() })': [{ 'a?': F.ours }, {}],
    'z.object({ a: D }).partial()': [partial({ a: D.ours }), {}],
    'z.deepPartial(z.object({ a: z.object({ b: D }) }))': [deepPartial({ a: { b: D.ours } }), { a: {} }],
    'z.object({ a: D }).required()': [required({ a: D.ours }), {}],
    "T.default('x')": [withDefault(T.ours, 'x'), undefined],
    "T.catch('x')": [withFallback(T.ours, 'x'), 1],
    'z.object({ a: z.int().catch(1) })': [{ a: z.int().catch(1) }, {}],
    'z.object({ a: z.coerce.string().optional() })': [{ a: z.coerce.string().optional() }, {}],
    "z.object({ a: z.string().default('x').optional() })": [{ 'a?': z.string().default('x') }, {}],
    'z.record(z.string(), z.unknown())': [recordOf('unknown'), JSON.parse('{ "__proto__": 1, "a": 2 }')],
    'z.union([z.string().regex(/^\\d{5}$/), z.coerce.number().int()])': [
      parserOf(firstOf(/^\d{5}$/, 'integer'), { coerce: true }),
      '01234',
    ],
  }

  it.each(NESTED.map(({ theirs }) => theirs[0]))('%s matches zod, where the plain translation does not', (source) => {
    const [plain, telling, around = (pair) => pair] = TRAPS[source]
    const pair = row(source, { D, F, O, T }, [])
    expectAlike(around(pair), [telling, undefined, 'a', '12', 7, {}, { a: 'a' }, { a: 1 }, { a: undefined }])
    expect(() => expectAlike(around({ ...pair, ours: plain }), [telling])).toThrow(' gives ')
  })

  it('a coercing parser as the last member also serves where the whole form is coerced', () => {
    const { ours } = row(NESTED.at(-1).theirs[0], {})
    const { parse } = parserOf({ zip: ours }, { coerce: true })
    expect([parse({ zip: '01234' }), parse({ zip: '12' })]).toEqual([{ zip: '01234' }, { zip: 12 }])
  })
})
