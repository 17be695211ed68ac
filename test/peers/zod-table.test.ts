import { isDeepStrictEqual } from 'node:util'
import * as jstc from '@x/lib/jstc'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'
import { thrownBy } from '../support/tiers.js'
import { ABSENT, CALLS, DEFINITIONS, DIFFERENCES, SAMPLES } from './zod-table.js'

const { allOf, annotate, arrayOf, DefinitionError, exact, parserOf, partial, refine, TypeCheckError, withDefault } =
  jstc

enum Role {
  Reader = 1,
}

const { default: _, ...functions } = jstc
const COMMON = {
  Role,
  isShort: (text) => text.length < 3,
  toLength: (text) => text.length,
  toText: (value) => value ?? 'none',
  toObject: (value) => ({ a: value ?? 'none', c: 1 }),
}
const FOR_ZOD = { ...COMMON, z, A: z.string(), S: z.object({ a: z.string(), b: z.string().optional() }) }
const FOR_US = { ...COMMON, ...functions, A: 'string', S: { a: 'string', 'b?': 'string' } }

const evaluate = (source, scope) => new Function(...Object.keys(scope), `return (${source})`)(...Object.values(scope))

const holding = (sample) => (sample === ABSENT ? {} : { key: sample })
const tagged = (tag, key) => z.object({ tag: z.literal(tag), key })

/** The places where each row is tried: what is put around zod's schema, our definition and a sample. */
const PLACES = [
  { place: 'alone', theirs: (schema) => schema, ours: (definition) => definition, around: (sample) => sample },
  {
    place: 'as an item',
    theirs: (schema) => z.array(schema),
    ours: (item) => arrayOf(item),
    around: (sample) => [sample],
  },
  { place: 'as a key', theirs: (key) => z.object({ key }), ours: (key) => ({ key }), around: holding, isKey: true },
  {
    place: 'in a tagged union',
    theirs: (key) => z.discriminatedUnion('tag', [tagged(1, z.null()), tagged(2, key)]),
    ours: (key) => [
      { tag: 1, key: null },
      { tag: 2, key },
    ],
    around: (sample) => ({ tag: 2, ...holding(sample) }),
    isKey: true,
  },
]

const PAIRS = DEFINITIONS.flatMap(({ theirs, ours, remark }) =>
  theirs.map((source, index) => [source, ours[index], remark]),
)

it('reads the whole table, and each difference that is allowed has a remark there', () => {
  expect(DEFINITIONS.length).toBeGreaterThan(40)
  expect(DEFINITIONS.filter(({ theirs, ours }) => theirs.length === 0 || theirs.length !== ours.length)).toEqual([])
  expect(PAIRS.filter(([, , remark]) => remark).map(([source]) => source)).toEqual(
    expect.arrayContaining(Object.keys(DIFFERENCES)),
  )
})

describe.each(PLACES)('$place', ({ theirs, ours, around, isKey }) => {
  it.each(PAIRS)('%s is %s', (zodSource, ourSource) => {
    const schema = theirs(evaluate(zodSource, FOR_ZOD))
    const parser = parserOf(ours(evaluate(ourSource, FOR_US)))
    const samples = isKey ? [...SAMPLES, ABSENT] : SAMPLES
    const found = { same: [], onlyHere: [], onlyInZod: [], otherResult: [] }
    for (const sample of samples) {
      const { ok, value } = parser.tryParse(around(sample))
      const { success, data } = schema.safeParse(around(sample))
      if (ok && success) found[isDeepStrictEqual(value, data) ? 'same' : 'otherResult'].push(sample)
      else if (ok) found.onlyHere.push(sample)
      else if (success) found.onlyInZod.push(sample)
    }
    const { same, ...differences } = found
    expect(same).not.toEqual([])
    for (const [kind, differing] of Object.entries(differences)) {
      const allowed = DIFFERENCES[zodSource]?.[kind] ?? []
      expect(differing, kind).toEqual(allowed.filter((sample) => isKey || sample !== ABSENT))
    }
  })
})

/** By the first call of a row, its test. That gets a function for each side, which runs its code with some more names. */
const TESTS_OF_CALLS = {
  'S.parse(x)'([parse, safeParse], [ourParse, tryParse]) {
    const [good, bad] = [{ x: { a: 'a', c: 1 } }, { x: { a: 1 } }]
    expect(ourParse(good)).toEqual(parse(good))
    expect(tryParse(good)).toEqual({ ok: true, value: safeParse(good).data })
    const error = thrownBy(() => ourParse(bad))
    expect(error).toBeInstanceOf(TypeCheckError)
    const [{ path }] = thrownBy(() => parse(bad)).issues
    expect([error.issues, tryParse(bad).issues]).toMatchObject([[{ path }], [{ path }]])
  },

  'z.validate(S, x)'([theirs], [ours]) {
    for (const validate of [theirs, ours])
      expect([{ a: 'a' }, { a: 1 }].map((x) => validate({ x }))).toEqual([true, false])
  },

  'z.lazy(…)'(_, [define]) {
    const schema = z.object({ children: z.array(z.lazy(() => schema)) })
    const tree = { children: [{ children: [], extra: 1 }] }
    const checker = define({ checker: new jstc.JSTypeChecker() })
    expect(parserOf('tree', { checker }).parse(tree)).toEqual(schema.parse(tree))
  },

  'z.string({ error })'([theirs], [annotated, checkerWith]) {
    const [{ message }] = theirs({ error: 'Enter text.' }).safeParse(1).error.issues
    expect(parserOf(annotated({ message })).tryParse(1).issues).toMatchObject([{ message }])
    const checker = checkerWith({ level: 'boundary', message: ({ code }) => code })
    expect(parserOf('string', { checker }).tryParse(1).issues).toMatchObject([{ message: 'invalid_type' }])
  },

  'z.toJSONSchema(S)'([theirs], [ours]) {
    const notes = { title: 'Name', description: 'Shown in lists', examples: ['Ada'], deprecated: true }
    const schema = z.object({ a: z.string().meta(notes), b: z.string().default('x') })
    const definition = { a: annotate('string', notes), b: withDefault('string', 'x') }
    expect(parserOf(definition).toJSONSchema()).toEqual(z.toJSONSchema(schema, { io: 'input' }))
    const { required, properties } = theirs({ S: schema })
    expect(ours({ S: definition })).toMatchObject({ required, properties: { a: properties.a } })
  },

  'z.function({ input, output }).implement(fn)'([theirs], [ours]) {
    const fn = COMMON.toLength
    for (const length of [
      ours({ input: ['string'], fn, output: 'integer' }),
      theirs({ input: [z.string()], fn, output: z.int() }),
    ]) {
      expect(length('abc')).toBe(3)
      expect(() => length(['a'])).toThrow(/expected string/)
    }
  },

  async 'S.parseAsync(x)'([theirs], [ours]) {
    const problem = { path: ['a'], message: 'Taken.' }
    const S = FOR_ZOD.S.refine(async ({ a }) => a !== 'taken', { ...problem })
    const rules = async ({ a }, report) => a === 'taken' && report(problem)
    for (const parse of [(x) => theirs({ S, x }), (x) => ours({ rules, x })]) {
      expect(await parse({ a: 'free', c: 1 })).toEqual({ a: 'free' })
      expect(await parse({ a: 'taken' }).catch(({ issues }) => issues)).toMatchObject([problem])
    }
  },

  'z.flattenError(error)'([theirs], [ours]) {
    const { error } = FOR_ZOD.S.strict().safeParse({ b: 1, c: 1 })
    const { formErrors, fieldErrors } = theirs({ error })
    expect(ours({ issues: error.issues })).toEqual({ form: formErrors, fields: fieldErrors })
  },
}

// zod-schemas.test-d.ts holds the row of static types.
it.each(CALLS.filter(({ theirs }) => !theirs[0].startsWith('z.infer')))('the call $theirs', ({ theirs, ours }) => {
  const runnerFor = (scope) => (source) => (more) =>
    evaluate(source.replace(/^\./, 'parserOf(S).'), { ...scope, ...more })
  return TESTS_OF_CALLS[theirs[0]](theirs.map(runnerFor(FOR_ZOD)), ours.map(runnerFor(FOR_US)))
})

describe('the remarks', () => {
  it('partial drops defaults, where zod keeps them', () => {
    expect(parserOf(partial({ a: withDefault('string', 'x') })).parse({})).toEqual({})
    expect(
      z
        .object({ a: z.string().default('x') })
        .partial()
        .parse({}),
    ).toEqual({ a: 'x' })
  })

  it('exact members of an allOf refuse the keys of each other, where zod takes them', () => {
    const both = { a: 'a', c: 'c' }
    expect(parserOf(allOf(exact(FOR_US.S), exact({ c: 'string' }))).tryParse(both).ok).toBe(false)
    expect(
      FOR_ZOD.S.strict()
        .and(z.strictObject({ c: z.string() }))
        .parse(both),
    ).toEqual(both)
  })

  it('an array of shapes keeps the most keys', () => {
    expect(parserOf([FOR_US.S, { a: 'string', c: 'string' }]).parse({ a: 'a', c: 'c' })).toEqual({ a: 'a', c: 'c' })
  })

  it("deepPartial leaves a list's items whole, where zod's goes into them", () => {
    expect(parserOf(jstc.deepPartial({ rows: arrayOf(FOR_US.S) })).tryParse({ rows: [{}] }).ok).toBe(false)
    expect(z.deepPartial(z.object({ rows: z.array(FOR_ZOD.S) })).safeParse({ rows: [{}] }).success).toBe(true)
  })

  it('a refinement waits for its definition, where zod goes on', () => {
    const never = () => false
    expect(parserOf(refine(refine('string', never), never)).tryParse('').issues).toHaveLength(1)
    expect(z.string().refine(never).refine(never).safeParse('').error.issues).toHaveLength(2)
  })

  it('a definition is never asynchronous', () => {
    expect(() => parserOf(refine('string', async () => true)).parse('')).toThrow(DefinitionError)
  })

  it('a zod schema may stay as a field, but not as a base', () => {
    expect(parserOf({ a: z.string().toUpperCase() }).parse({ a: 'a' })).toEqual({ a: 'A' })
    expect(() => partial(FOR_ZOD.S)).toThrow(DefinitionError)
  })
})
