import {
  allOf,
  arrayOf,
  exact,
  firstOf,
  JSTypeChecker,
  parserOf,
  recordOf,
  refine,
  transform,
  tupleOf,
  withDefault,
  withFallback,
  withRest,
  withRules,
} from '@x/lib/jstc'
import fc from 'fast-check'
import { z } from 'zod'
import { fills, parse } from './model.js'

// Arbitrary specs for the reference model, values that mostly fit them, and their spelling in each library's words.

export function ours(spec) {
  const [kind, inner, argument] = spec
  switch (kind) {
    case 'leaf':
      return inner
    case 'shape': {
      const entries = Object.entries(inner).map(([key, [of, isOptional]]) => [isOptional ? `${key}?` : key, ours(of)])
      const shape = Object.fromEntries(entries)
      return argument?.exact ? exact(shape) : argument?.rest ? withRest(shape, ours(argument.rest)) : shape
    }
    case 'list':
      return arrayOf(ours(inner))
    case 'tuple':
      return tupleOf(...spec.slice(1).map(ours))
    case 'set':
      return new JSTypeChecker().define('item', ours(inner)).type('Set<item>')
    case 'record':
      return recordOf(ours(argument), { keys: ours(inner) })
    case 'union':
      return spec.slice(1).map(ours)
    case 'firstOf':
      return firstOf(...spec.slice(1).map(ours))
    case 'allOf':
      return allOf(...spec.slice(1).map(ours))
    case 'default':
      return withDefault(ours(inner), argument)
    case 'fallback':
      return withFallback(ours(inner), argument)
    case 'refine':
      return refine(ours(inner), argument)
    case 'rules':
      return withRules(ours(inner), (value, report) => argument(value) || report('No.'))
    case 'transform':
      return transform(ours(inner), argument)
    case 'type':
      return new JSTypeChecker().type(ours(inner))
    case 'parser':
      return parserOf(ours(inner), argument)
    case 'zod':
      return inner
  }
}

const ZOD_LEAVES = {
  string: z.string(),
  number: z.number(),
  boolean: z.boolean(),
  null: z.null(),
  1: z.literal(1),
  2: z.literal(2),
}

/** Our `?` leaves a key absent unless a default or a fallback of our own stands in. zod's `optional` may ask its schema. */
const optionalIn = (spec) => (fills(spec, true) ? zods(spec) : z.union([z.undefined(), zods(spec)]).optional())

/** For the kinds in `AS_IN_ZOD`. */
export function zods(spec) {
  const [kind, inner, argument] = spec
  switch (kind) {
    case 'leaf':
      return ZOD_LEAVES[inner]
    case 'shape': {
      const entries = Object.entries(inner).map(([key, [of, isOptional]]) => [
        key,
        isOptional ? optionalIn(of) : zods(of),
      ])
      const shape = z.object(Object.fromEntries(entries))
      return argument?.exact ? shape.strict() : argument?.rest ? shape.catchall(zods(argument.rest)) : shape
    }
    case 'list':
      return z.array(zods(inner))
    case 'set':
      return z.set(zods(inner))
    case 'record':
      return z.record(zods(inner), zods(argument))
    case 'firstOf':
      return z.union(spec.slice(1).map(zods))
    case 'default':
      return zods(inner).prefault(argument)
    case 'fallback':
      return zods(inner).catch(parse(inner, argument).value)
    case 'refine':
      return zods(inner).refine(argument)
    case 'rules':
      return zods(inner).superRefine((value, context) => argument(value) || context.addIssue('No.'))
    case 'transform':
      return zods(inner).transform(argument)
    case 'type':
    case 'parser':
      return zods(inner)
    case 'zod':
      return inner
  }
}

const oneOf = (...values) => fc.constantFrom(...values)
const leaf = (name, ...values) => ({ spec: ['leaf', name], values: oneOf(...values) })
const NOISE = [undefined, null, 'x', '', '1', 2, [], {}]
/** What browsers and form libraries send for a control that was left alone, a ticked box, or a text area. */
const FORM_NOISE = ['', '', false, ['0', '1'], ['1', ''], ['', '7'], 'a\r\nb']
const sizeOf = (value) =>
  typeof value === 'object' && value !== null ? Object.keys(value).length : `${String(value)}`.length
const isPlain = (value) =>
  typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype

const PREDICATES = [() => true, (value) => sizeOf(value) !== 2]
const TRANSFORMS = [
  (value) => ({ wrapped: value }),
  (value) => sizeOf(value),
  (value) => (isPlain(value) ? { ...value, added: 1 } : value),
  (value) => (isPlain(value) ? Object.fromEntries(Object.entries(value).filter(([key]) => key !== 'a')) : value),
  (value) => (typeof value === 'string' ? `${value}!` : value),
]
const TAG_VALUES = { 1: [1, '1'], 2: [2, '2'], true: [true, '1', ['0', '1']], false: [false, '0', ''] }
const KEY_SPECS = [
  ['leaf', 'string'],
  ['transform', ['leaf', 'string'], (key) => key.replace('b', 'a')],
]

export const ALL_KINDS =
  'unknown union firstOf allOf default fallback refine rules transform type parser zod set keys tuple'.split(' ')
export const IN_FORMS = [...ALL_KINDS, 'controls']
export const AS_IN_ZOD = 'firstOf default fallback refine rules transform parser zod set keys'.split(' ')
export const AS_IN_JSON = 'unknown union firstOf allOf default fallback transform type parser'.split(' ')

/** A spec that is made of shapes, lists, records and `kinds`, with eight values. */
export function specCases(kinds, parserOptions = [{}]) {
  const has = (kind) => kinds.includes(kind)
  const noisy = (values) =>
    fc.oneof(
      { weight: 14, arbitrary: values },
      oneOf(...NOISE),
      ...(has('controls') ? [{ weight: 3, arbitrary: oneOf(...FORM_NOISE) }] : []),
    )
  // The tags 1 and `true` are not mixed, since the text '1' picks only the first of them.
  const tags = has('controls') ? oneOf(0, 0, 0, 2, 'true', 'false') : oneOf(0, 0, 1, 2)
  const predicates = oneOf(...PREDICATES, ...(has('controls') ? [(value) => value !== ''] : []))
  const { any } = fc.letrec((tie) => {
    const inner = tie('any')
    const shapeOf = (fields, options = {}, tag = undefined) => {
      const entries = [
        ...(tag ? [['tag', [leaf(`${tag}`, ...TAG_VALUES[tag]), false]]] : []),
        ...Object.entries(fields),
      ]
      // A form leaves out any key.
      const required = entries.filter(([, [, isOptional]]) => !isOptional && !has('controls')).map(([key]) => key)
      const values = { ...Object.fromEntries(entries.map(([key, [of]]) => [key, noisy(of.values)])), extra: oneOf(1) }
      return {
        spec: [
          'shape',
          Object.fromEntries(entries.map(([key, [of, isOptional]]) => [key, [of.spec, isOptional]])),
          options,
        ],
        values: fc.record(values, { requiredKeys: required, noNullPrototype: true }),
      }
    }
    const fields = fc.dictionary(oneOf('a', 'b', 'c'), fc.tuple(inner, fc.boolean()), {
      maxKeys: 2,
      noNullPrototype: true,
    })
    const shapeOptions = oneOf({}, {}, {}, { exact: true }, { rest: ['leaf', 'number'] })
    const shapes = fc.tuple(fields, shapeOptions, tags).map((args) => shapeOf(...args))
    const wrap = (kind, from, args) =>
      has(kind) &&
      fc.tuple(from, args).map(([{ spec, values }, argument]) => ({ spec: [kind, spec, argument], values }))
    // A value that fits is drawn once, to serve as the default.
    const standIn = (kind) =>
      has(kind) &&
      inner.chain(({ spec, values }) =>
        values.map((value) => ({ spec: isFitDefault(spec, value) ? [kind, spec, value] : spec, values })),
      )
    const members = fc.array(fc.oneof(shapes, shapes, inner), { minLength: 2, maxLength: 3 })
    const blend = (values) => (values.every(isPlain) ? Object.assign({}, ...values) : values[0])
    const several = (kind, from) =>
      has(kind) &&
      from.map((each) => {
        const all = each.map(({ values }) => values)
        return {
          spec: [kind, ...each.map(({ spec }) => spec)],
          values: kind === 'allOf' ? fc.tuple(...all).map(blend) : fc.oneof(...all, fc.tuple(...all).map(blend)),
        }
      })
    // Members that describe the same value at every depth, which unrelated ones rarely do.
    const twins = inner.chain((first) =>
      fc.tuple(oneOf(...TRANSFORMS), fc.boolean()).map(([fn, swaps]) => {
        const pair = [first, { ...first, spec: varied(first.spec, has('transform') ? fn : undefined) }]
        return swaps ? pair.reverse() : pair
      }),
    )
    const choices = [
      oneOf(
        leaf('string', 'a', '1'),
        leaf('number', 0, 7, '7'),
        leaf('boolean', true, 'true'),
        leaf('null', null),
        ...(has('unknown') ? [leaf('unknown', 1, 'a', { z: 1 })] : []),
        ...(has('controls') ? [leaf('string(1..3)', 'a', 'a\r\nb'), leaf('boolean', '1', ['0', '1'])] : []),
      ),
      shapes,
      has('controls') && inner.map(({ spec, values }) => ({ spec: ['union', spec, ['leaf', 'null']], values })),
      inner.map(({ spec, values }) => ({ spec: ['list', spec], values: fc.array(noisy(values), { maxLength: 3 }) })),
      has('tuple') &&
        fc.tuple(inner, fc.oneof(inner, standIn('default'))).map((pair) => ({
          spec: ['tuple', ...pair.map(({ spec }) => spec)],
          values: fc
            .tuple(oneOf(0, 1, 1, 2, 2, 2), ...pair.map(({ values }) => noisy(values)))
            .map(([length, ...items]) => items.slice(0, length)),
        })),
      has('set') &&
        inner.map(({ spec, values }) => ({
          spec: ['set', spec],
          values: fc.array(values, { maxLength: 2 }).map((items) => new Set(items)),
        })),
      fc.tuple(oneOf(...KEY_SPECS.slice(0, has('keys') ? 2 : 1)), inner).map(([key, { spec, values }]) => ({
        spec: ['record', key, spec],
        values: fc.dictionary(oneOf('a', 'b'), noisy(values), { noNullPrototype: true }),
      })),
      ...['union', 'firstOf', 'allOf'].flatMap((kind) => [several(kind, members), several(kind, twins)]),
      standIn('default'),
      standIn('fallback'),
      wrap('refine', inner, predicates),
      wrap('rules', inner, predicates),
      wrap('transform', inner, oneOf(...TRANSFORMS)),
      wrap('type', inner, oneOf(undefined)),
      wrap('parser', inner, oneOf(...parserOptions)),
      has('zod') &&
        oneOf(
          {
            spec: ['zod', z.object({ b: z.string().transform((text) => text.length) })],
            values: oneOf({ b: 'a' }, { a: 1, b: '' }),
          },
          { spec: ['zod', z.number().default(3)], values: oneOf(1, undefined) },
        ),
    ]
    return { any: fc.oneof({ maxDepth: 3 }, ...choices.filter(Boolean)) }
  })
  return any.chain(({ spec, values }) =>
    fc.tuple(fc.constant(spec), fc.array(noisy(values), { minLength: 8, maxLength: 8 })),
  )
}

/** Whether a value passes under every choice of options, so that a parser takes it for a default. */
function isFitDefault(spec, value) {
  try {
    const all = [{}, { unknownKeys: 'refuse' }, { unknownKeys: 'keep' }, { coerce: true }, { coerce: 'form' }]
    return value !== undefined && all.every((options) => parse(spec, value, options))
  } catch {
    return false
  }
}

/** A spec for the same values whose shapes trade their first key for `extra`, and whose leaves and shapes `fn` maps. */
function varied(spec, fn) {
  const [kind, inner, argument] = spec
  const mapped = (each) => (fn ? ['transform', each, fn] : each)
  if (kind === 'list' || kind === 'set') return [kind, varied(inner, fn)]
  if (kind === 'record') return [kind, ['leaf', 'string'], varied(argument, fn)]
  if (kind !== 'shape') return mapped(spec)
  const fields = Object.entries(inner).map(([key, [of, isOptional]]) => [
    key,
    [key === 'tag' ? of : varied(of, fn), isOptional],
  ])
  return mapped([
    'shape',
    { ...Object.fromEntries(fields.length > 1 ? fields.slice(1) : fields), extra: [['leaf', 'number'], true] },
  ])
}
