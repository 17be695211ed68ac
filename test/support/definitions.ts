import {
  allOf,
  annotate,
  arrayOf,
  DefinitionError,
  deepPartial,
  exact,
  extend,
  fieldsOf,
  firstOf,
  JSTypeChecker,
  omit,
  oneOf as oneOfValues,
  parserOf,
  partial,
  recordOf,
  refine,
  required,
  transform,
  tupleOf,
  withDefault,
  withFallback,
  withRest,
  withRules,
} from '@x/lib/jstc'
import fc from 'fast-check'
import { z } from 'zod'

// Arbitrary definitions, each with an arbitrary for values that mostly match it: random values alone rarely get past
// the first key.

const oneOf = (...values) => fc.constantFrom(...values)
const leaf = (definition, ...values) => ({ definition, values: oneOf(...values) })

const JSON_LEAVES = [
  leaf('string', '', 'a'),
  leaf('number', 0, -1.5),
  leaf('boolean', true, false),
  leaf('null', null),
  leaf('unknown', 1, [], {}),
  leaf('object', [], {}),
  leaf('integer', 1, 0.5, 2 ** 53, 2 ** 40),
  leaf('integer(0<..2)', 0, 1, 2, 3),
  leaf('number(-1..<1)(0..)', -1, 0, 1),
  leaf('string(2..3)', 'a', 'ab', '😀', '😀😀', '😀😀😀', 'abcd'),
  leaf('string(0.5<..<2)', '', 'a', '😀', 'ab'),
  leaf('(string|number|null)(1..2)', '', 'a', 2, 3, null),
  leaf('unknown(..1)', [], [1, 2], { a: 1, b: 2 }, true),
  leaf("'a'|'b'|1", 'a', 'b', 1),
  leaf("'q\"\\\\\\n'", 'q"\\\n'),
  leaf('number&integer(1..)', 1, 0),
  leaf('[1, string?, ...null[]]', [1], [1, 'a'], [1, 'a', null], [1, null]),
  leaf('1[](1..2)', [], [1], [1, 1, 1]),
  leaf("Record<'a'|'b', 1>", { a: 1 }, { a: 1, b: 1 }),
  leaf('Record<string(..1), null>(1..)', {}, { a: null }, { ab: null }),
  leaf('uuid', '00000000-0000-0000-0000-000000000000'),
  leaf(/^a+$/g, 'a', 'ab'),
  leaf('list', { next: null }, { next: { next: null } }, { next: {} }),
  leaf(null, null),
  leaf(2, 2, 3),
  leaf(true, true, false),
  leaf(oneOfValues(['a|b', 'c', 1, null]), 'a|b', 'c', 'a', 1, null),
  leaf('base64', '', 'AA==', 'AA='),
  leaf('isoLocalDateTime', '2024-02-29T10:00', '2023-02-29T10:00'),
  leaf(recordOf('1', { keys: "'a'|'b'" }), {}, { a: 1 }, { c: 1 }),
  leaf(withDefault('integer', 7), 1, 0.5),
  leaf(withDefault({ a: withDefault('string[]', () => ['x']) }, {}), {}, { a: [] }, { a: 1 }),
  leaf(
    refine('number', (value) => value > 0, { jsonSchema: { exclusiveMinimum: 0 } }),
    0,
    1,
  ),
  leaf(tupleOf('string', withDefault('integer', 7), withDefault({ 'a?': 1 }, {})), [], ['a'], ['a', 1], ['a', 1, 2]),
  leaf('json', [[1, { a: null }]], { a: ['x'] }),
]

const OTHER_LEAVES = [
  leaf('undefined', undefined),
  leaf('string|undefined', undefined, ''),
  leaf('Date', new Date(0), new Date(NaN)),
  leaf('bigint(1..)', 0n, 1n),
  leaf('Set<1|string>', new Set([1]), new Set([2])),
  leaf('Map<string, list>', new Map([['a', { next: null }]]), new Map([[1, 1]])),
  leaf('Record<integer, 1>', { 1: 1 }, { a: 1 }),
  leaf('odd', 1, 2, null),
  leaf(z.string().optional(), 'a', undefined),
  leaf(z.number().default(3).transform(String), 1, undefined),
  leaf(parserOf({ a: withDefault('number', 1) }), {}, { a: 2, b: 1 }, { a: '' }),
  leaf(new JSTypeChecker().define('own', { 'a?': 'number' }).type(withDefault('own', {})), { a: 1, b: 1 }, undefined),
  leaf(transform('string', JSON.parse, 'number|number[]'), '1', '[1]', '{', 'null'),
  leaf(transform('string', JSON.parse, parserOf({ a: withDefault('number', 1) })), '{"b":1}', '1'),
  leaf(recordOf('1', { keys: transform('string', (key) => key.toLowerCase()) }), { A: 1, a: 1 }, { A: 2 }),
  leaf(
    withRules({ a: 1, b: 2 }, (_, report) => report('No.'), { needs: ['a'] }),
    { a: 1, b: 2 },
    { a: 1 },
    {},
  ),
  leaf('chain', { next: { next: { next: { next: {} } } } }, { next: {} }, { b: 1 }),
  leaf('Set<list>', new Set([{ next: null, b: 1 }])),
  leaf('number|boolean|Date', '1', 'no', '', '2020-01-01'),
]

/** Registers the names that the definitions use. */
export const withNames = (checker) =>
  checker
    .define('list', { next: 'list|null' })
    .define('chain', [{ next: 'chain' }, {}])
    .define('json', 'number|null|json[]|Record<string, json>')
    .addCustomHandler('odd', (value) => value.toFixed() % 2 === 1)

/** A deep patch, or a shallow one if the base has a refinement or a recursive name on the way. */
function patchOf(base) {
  try {
    return deepPartial(withNames(new JSTypeChecker()).type(base))
  } catch (error) {
    if (!(error instanceof DefinitionError && error.message.startsWith('deepPartial: '))) throw error
    return partial(base)
  }
}

const DERIVATIONS = [
  (base, more) => extend(base, more),
  (base, more) => allOf(base, more),
  (base, more) => [base, extend(base, more)],
  (base, more) => firstOf(base, extend(base, more)),
  (base, _, keys) => omit(exact(base), keys.slice(1)),
  (base) => partial(base),
  patchOf,
  (base, more) => fieldsOf(extend(base, more)),
  (base) => required(base),
  (base) => withRest(base, 'number|string'),
]

const JSON_WRAPPERS = [
  (definition) => annotate(definition, { description: 'd', examples: [1] }),
  (definition) => annotate(definition, { message: ({ code }) => `bad: ${code}` }),
  (definition) => transform(definition, (value) => [value]),
  (definition) => allOf(definition, 'unknown'),
  (definition) => [definition, arrayOf(definition, { min: 1, max: 2 })],
]

// Its verdict depends on the parsed value: on defaults filled and on keys dropped.
const hasEvenSize = (value) => Object.keys(Object(value)).length % 2 === 0
const OTHER_WRAPPERS = [
  (definition) => refine(definition, hasEvenSize),
  (definition) => refine(definition, hasEvenSize, { path: 'a', message: 'odd' }),
  (definition) => withDefault(definition, () => ({})),
  (definition) => withFallback(definition, () => ({})),
  (definition) =>
    withRules(definition, (value, report) => hasEvenSize(value) || report({ path: ['a', 0], message: 'odd' })),
  (definition) => parserOf(definition, { checker: withNames(new JSTypeChecker()) }),
]

function definitions(leaves, keys, noise, wrappers) {
  const noisy = (values) => fc.oneof({ weight: 9, arbitrary: values }, { weight: 1, arbitrary: noise })
  const shapeOf = (fields, isExact, extra = {}) => {
    const shape = Object.fromEntries(
      fields.map(([key, optional, { definition }]) => [optional ? `${key}?` : key, definition]),
    )
    const entries = fields.map(([key, , { values }]) =>
      fc.option(
        noisy(values).map((value) => [key, value]),
        { freq: 8 },
      ),
    )
    return {
      definition: isExact ? exact({ ...shape, ...extra.shape }) : { ...shape, ...extra.shape },
      values: fc
        .tuple(...entries, oneOf(null, null, ['extra', 1]))
        .map((found) => ({ ...Object.fromEntries(found.filter(Boolean)), ...extra.value })),
    }
  }
  const unionOf = (members) => ({
    definition: members.map(({ definition }) => definition),
    values: fc.oneof(...members.map(({ values }) => values)),
  })
  const { any } = fc.letrec((tie) => {
    const fields = fc.uniqueArray(fc.tuple(oneOf(...keys), fc.boolean(), tie('any')), {
      maxLength: 3,
      selector: ([key]) => key,
    })
    const some = fc.array(tie('any'), { minLength: 1, maxLength: 3 })
    return {
      any: fc.oneof(
        { maxDepth: 3 },
        oneOf(...leaves),
        fc.tuple(fields, fc.boolean()).map(([found, isExact]) => shapeOf(found, isExact)),
        some.map(unionOf),
        fc
          .tuple(tie('any'), oneOf(...wrappers))
          .map(([{ definition, values }, wrap]) => ({ definition: wrap(definition), values })),
        fc.tuple(fields, fields, oneOf(...DERIVATIONS)).map(([first, second, derive]) => {
          const [base, more] = [shapeOf(first, false), shapeOf(second, false)]
          return {
            definition: derive(
              base.definition,
              more.definition,
              first.map(([key]) => key),
            ),
            values: fc.tuple(base.values, more.values).map(([left, right]) => ({ ...left, ...right })),
          }
        }),
        fc
          .array(fc.tuple(fields, oneOf(1, 2, 3), fc.boolean()), { minLength: 1, maxLength: 3 })
          .map((members) =>
            unionOf(
              members.map(([found, tag, isExact]) =>
                shapeOf(found, isExact, { shape: { tag: `${tag}` }, value: { tag } }),
              ),
            ),
          ),
        tie('any').map(({ definition, values }) => ({
          definition: arrayOf(definition),
          values: fc.array(noisy(values), { maxLength: 3 }),
        })),
        tie('any').map(({ definition, values }) => ({
          definition: recordOf(definition),
          values: fc.dictionary(oneOf(...keys), noisy(values), { maxKeys: 2 }),
        })),
        some.map((items) => ({
          definition: tupleOf(...items.map(({ definition }) => definition)),
          // Some lack their last items, which may have defaults.
          values: fc
            .tuple(fc.tuple(...items.map(({ values }) => noisy(values))), oneOf(3, 3, 3, 2, 1, 0))
            .map(([all, length]) => all.slice(0, length)),
        })),
      ),
    }
  })
  return any.chain(({ definition, values }) =>
    fc.tuple(fc.constant(definition), fc.array(noisy(values), { minLength: 8, maxLength: 8 })),
  )
}

const KEYS = ['a', 'b', '0', 'q"uote', "it's", 'back\\slash', 'line\nbreak', '\u2028', '$#']

/** A definition that JSON Schema can express, with JSON values. */
export const jsonCases = definitions(JSON_LEAVES, KEYS, fc.jsonValue({ maxDepth: 2 }), JSON_WRAPPERS)

/** Any definition, with any values. */
export const anyCases = definitions(
  [...JSON_LEAVES, ...OTHER_LEAVES],
  // Ajv itself mishandles these.
  [...KEYS, '', '__proto__', 'constructor', 'toString'],
  fc.anything({
    maxDepth: 2,
    withBigInt: true,
    withDate: true,
    withMap: true,
    withSet: true,
    withSparseArray: true,
    withNullPrototype: true,
  }),
  [...JSON_WRAPPERS, ...OTHER_WRAPPERS],
)
