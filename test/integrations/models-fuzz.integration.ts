import {
  allOf,
  annotate,
  arrayOf,
  exact,
  firstOf,
  oneOf,
  parserOf,
  recordOf,
  refine,
  tupleOf,
  withDefault,
  withRest,
} from '@x/lib/jstc'
import { asSchema } from 'ai'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { z } from 'zod'
import { compile, schemasIn } from './support.js'

// Each case is one schema in both libraries, with values that mostly fit it.

const pick = (...values) => fc.constantFrom(...values)
const leaf = (ours, theirs, ...values) => ({ ours, theirs, values: pick(...values) })
const mapValues = (object, map) => Object.fromEntries(Object.entries(object).map(([key, part]) => [key, map(part)]))
const always = () => true

const leaves = pick(
  leaf('string', z.string(), 'a', ''),
  leaf('integer(0..)', z.int().min(0), 0, 7),
  leaf("'a'", z.literal('a'), 'a'),
  leaf(oneOf(['a', 1, true]), z.literal(['a', 1, true]), 'a', 1, true),
  leaf('httpUrl', z.httpUrl(), 'https://a.example/x?y=1', 'HTTP://a_b.example:8080'),
  leaf('webEmail', z.email(), 'kim.o+x@mail.a.example'),
  leaf('plainObject', z.record(z.string(), z.unknown()), {}, { a: { b: 1 } }),
  leaf('object', z.union([z.looseObject({}), z.array(z.unknown())]), [{ a: 1 }], { a: 1 }),
  leaf('array', z.array(z.unknown()), [], [{ a: 1 }]),
  leaf('unknown', z.unknown(), null, { a: 1 }),
  leaf(withDefault('boolean', true), z.boolean().default(true), false, undefined),
)

function shapeOf(fields, kind) {
  const entries = Object.entries(fields).map(([key, [{ ours }, isOptional]]) => [isOptional ? `${key}?` : key, ours])
  const shape = Object.fromEntries(entries)
  const object = z.object(mapValues(fields, ([{ theirs }, isOptional]) => (isOptional ? theirs.optional() : theirs)))
  const [ours, theirs] = {
    plain: () => [shape, object],
    exact: () => [exact(shape), object.strict()],
    loose: () => [withRest(shape, 'unknown'), object.loose()],
    rest: () => [withRest(shape, 'integer'), object.catchall(z.int())],
  }[kind]()
  const values = { ...mapValues(fields, ([field]) => field.values), ...(kind !== 'exact' && { extra: pick(1) }) }
  const requiredKeys = Object.keys(fields).filter((key) => !fields[key][1])
  return { ours, theirs, values: fc.record(values, { requiredKeys, noNullPrototype: true }) }
}

const unionOf = (members, isOrdered) => ({
  ours: isOrdered ? firstOf(...members.map(({ ours }) => ours)) : members.map(({ ours }) => ours),
  theirs: z.union(members.map(({ theirs }) => theirs)),
  values: fc.oneof(...members.map(({ values }) => values)),
})

const isObject = (value) => typeof value === 'object' && value !== null && !Array.isArray(value)
function merged(a, b) {
  if (!isObject(a) || !isObject(b)) return b
  return { ...a, ...Object.fromEntries(Object.entries(b).map(([key, part]) => [key, merged(a[key], part)])) }
}

const { any, object } = fc.letrec((tie) => {
  const fields = fc.dictionary(pick('a', 'b', 'c', 'd'), fc.tuple(tie('any'), fc.boolean()), {
    maxKeys: 2,
    noNullPrototype: true,
  })
  const shape = fc
    .tuple(fields, pick('plain', 'plain', 'plain', 'exact', 'loose', 'rest'))
    .map((given) => shapeOf(...given))
  const tag = (value) => ({ kind: [leaf(`'${value}'`, z.literal(value), value), false] })
  const wrapped = (inner, ours, theirs, values = (same) => same) =>
    tie(inner).map((part) => ({ ours: ours(part.ours), theirs: theirs(part.theirs), values: values(part.values) }))
  return {
    object: fc.oneof(
      { maxDepth: 3, depthIdentifier: 'schema' },
      shape,
      fc
        .tuple(fields, fields)
        .map((members) => unionOf(members.map((each, index) => shapeOf({ ...tag(`k${index}`), ...each }, 'plain')))),
      fc.tuple(tie('object'), tie('object'), fc.boolean()).map(([a, b, isOrdered]) => unionOf([a, b], isOrdered)),
      fc.tuple(tie('object'), tie('object')).map(([a, b]) => ({
        ours: allOf(a.ours, b.ours),
        theirs: a.theirs.and(b.theirs),
        values: fc.tuple(a.values, b.values).map((both) => merged(...both)),
      })),
      wrapped(
        'object',
        (ours) => refine(ours, always),
        (theirs) => theirs.refine(always),
      ),
      wrapped(
        'object',
        (ours) => annotate(ours, { description: 'Noted' }),
        (theirs) => theirs.describe('Noted'),
      ),
      wrapped(
        'object',
        (ours) => parserOf(ours),
        (theirs) => theirs,
      ),
      wrapped(
        'any',
        (ours) => recordOf(ours),
        (theirs) => z.record(z.string(), theirs),
        (values) => values.map((a) => ({ a })),
      ),
    ),
    any: fc.oneof(
      { maxDepth: 3, depthIdentifier: 'schema' },
      leaves,
      { weight: 3, arbitrary: tie('object') },
      wrapped(
        'any',
        (ours) => arrayOf(ours),
        (theirs) => z.array(theirs),
        (values) => fc.array(values, { maxLength: 2 }),
      ),
      wrapped(
        'any',
        (ours) => tupleOf(ours),
        (theirs) => z.tuple([theirs]),
        (values) => fc.tuple(values),
      ),
      fc.tuple(tie('any'), pick(leaf(null, z.null(), null))).map((members) => unionOf(members)),
    ),
  }
})

const withValues = (cases) =>
  cases.chain(({ ours, theirs, values }) =>
    fc.tuple(
      fc.constant({ ours, theirs, [fc.toStringMethod]: () => `${parserOf(ours)}` }),
      fc.array(values, { minLength: 6, maxLength: 6 }),
    ),
  )
const inJSON = (value) => JSON.parse(JSON.stringify(value) ?? 'null')
const settings = { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: 500 * Number(process.env.FUZZ_FACTOR ?? 1) }

/** zod throws for an intersection whose results it cannot merge. */
function resultInZod(schema, value) {
  try {
    return schema.safeParse(value)
  } catch {
    return { success: false }
  }
}

it("a result passes the schema that the SDK offers, wherever zod's result passes zod's", async () => {
  let judged = 0
  await fc.assert(
    fc.asyncProperty(withValues(fc.oneof(object, any)), async ([{ ours, theirs }, values]) => {
      const parser = parserOf(ours)
      const [passes, passesInZod] = [await asSchema(parser).jsonSchema, await asSchema(theirs).jsonSchema].map(compile)
      for (const value of values) {
        const [here, inZod] = [parser.tryParse(value), resultInZod(theirs, value)]
        if (!here.ok || !inZod.success || !passesInZod(inJSON(inZod.data))) continue
        judged++
        if (!passes(inJSON(here.value))) expect.fail(`${parser} gave ${JSON.stringify(here.value)}`)
      }
    }),
    settings,
  )
  expect(judged).toBeGreaterThan(1500)
})

it('a root of objects has a type, as has every literal, and every array has items', () => {
  fc.assert(
    fc.property(object, ({ ours }) => {
      const schema = parserOf(ours).toJSONSchema({ target: 'draft-07' })
      const isFaulty = (part) => (part.type ? part.type === 'array' && !part.items : 'const' in part || 'enum' in part)
      expect([schema.type, schemasIn(schema).filter(isFaulty)]).toEqual(['object', []])
    }),
    settings,
  )
})
