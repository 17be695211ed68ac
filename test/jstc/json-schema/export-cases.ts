import {
  allOf,
  annotate,
  arrayOf,
  exact,
  firstOf,
  JSTypeChecker,
  oneOf,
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

// Definitions for JSON values in which the members of an allOf often describe the same key. Each is drawn for a layout,
// which all members of an allOf or a union have in common, and values are drawn for that layout too.

const pick = (...values) => fc.constantFrom(...values)
const KEYS = ['a', 'b', 'c']

const { layouts } = fc.letrec((tie) => ({
  layouts: fc.oneof(
    { maxDepth: 2 },
    pick({ kind: 'text' }, { kind: 'number' }),
    {
      weight: 4,
      arbitrary: tie('layouts').chain((first) =>
        tie('layouts').map((second) => ({ kind: 'object', parts: { a: first, b: second, c: first } })),
      ),
    },
    tie('layouts').map((item) => ({ kind: 'list', item })),
  ),
}))

function valuesOf(layout) {
  const fitting = {
    text: () => pick('x', 'y', 'xy', ''),
    number: () => pick(1, 2, 0, 1.5),
    list: () => fc.array(valuesOf(layout.item), { maxLength: 2 }),
    object: () =>
      fc
        .tuple(
          fc.record(Object.fromEntries(KEYS.map((key) => [key, valuesOf(layout.parts[key])])), { requiredKeys: [] }),
          pick({}, {}, {}, { tag: 1 }, { tag: 2 }, { other: 1 }),
        )
        .map(([known, more]) => ({ ...known, ...more })),
  }[layout.kind]()
  return fc.oneof({ weight: 30, arbitrary: fitting }, pick(null, 'x', 1, [], {}))
}

const TEXTS = [
  'string',
  'string(1..)',
  'string|null',
  /x/,
  oneOf(['x', 'y']),
  withDefault('string', 'x'),
  withFallback('string(1..)', 'y'),
  refine('string', (text) => text.length < 2, { jsonSchema: { maxLength: 1 } }),
  transform('string', (text) => text.length, 'integer'),
  transform('string', (text) => text || undefined, 'string|undefined'),
  transform('string', (text) => ({ text }), parserOf({ text: 'string', n: withDefault('number', 1) })),
  z.string().default('y'),
  z.string().transform(Boolean).pipe(z.boolean()),
]
const NUMBERS = [
  'number',
  'integer',
  'number(0<..2)',
  '1|2|null',
  withDefault('number', () => 1),
  transform('number', String, 'string'),
  z.number().optional(),
]

const ZOD = {
  text: () => z.string(),
  number: () => z.number(),
  list: ({ item }) => z.array(ZOD[item.kind](item)),
  object: ({ parts }) => z.looseObject({ b: ZOD[parts.b.kind](parts.b).optional() }),
}
// zod's JSON Schema of what an object takes allows other keys, and that of what it gives refuses them.
const zodFor = (layout) =>
  layout.kind === 'object' ? pick(ZOD.object(layout), ZOD.object(layout).strip()) : pick(ZOD[layout.kind](layout))

let idCount = 0
const named = (definition) => annotate(definition, { id: `Id${idCount++}` })

const policies = pick('strip', 'keep', 'refuse')

/**
 * `without` names the forms to leave out: `'overlaps'` for unions whose members may both pass, `'wholes'` for what
 * replaces a whole list or object, `'tuples'` and `'keys'`.
 */
function definitionsFor(layout, room, without) {
  const part = (inner) => fc.constant(0).chain(() => definitionsFor(inner, Math.min(room, 1), without))
  const same = fc.constant(0).chain(() => definitionsFor(layout, room - 1, without))
  const unless = (form, ...arbitraries) => (without.includes(form) ? [] : arbitraries)
  const shapes = () =>
    fc
      .tuple(...KEYS.map((key) => fc.tuple(pick('', key, `${key}?`, `${key}?`), part(layout.parts[key]))))
      .map((fields) => Object.fromEntries(fields.filter(([key]) => key)))
  const plain = {
    text: () => [pick(...TEXTS)],
    number: () => [pick(...NUMBERS)],
    list: () => [
      part(layout.item).map((item) => arrayOf(item)),
      part(layout.item).map((item) => arrayOf(item, { max: 1 })),
      ...unless(
        'tuples',
        fc.tuple(part(layout.item), part(layout.item)).map((items) => tupleOf(...items)),
      ),
      ...unless('wholes', fc.constant(transform('array', (items) => [items.length], 'number[]'))),
    ],
    object: () => [
      { weight: 6, arbitrary: shapes() },
      shapes().map((shape) => exact(shape)),
      fc.tuple(shapes(), part(layout.parts.a)).map(([shape, rest]) => withRest(shape, rest)),
      part(layout.parts.a).map((value) => recordOf(value)),
      pick(
        recordOf('unknown', { keys: oneOf(KEYS) }),
        ...unless('keys', recordOf('unknown', { keys: transform('string(..1)', (key) => key.toUpperCase()) })),
      ),
      fc.tuple(shapes(), shapes()).map((members) => members.map((shape, index) => ({ ...shape, tag: index + 1 }))),
      ...unless(
        'wholes',
        shapes().map((shape) =>
          transform(shape, (value) => ({ size: Object.keys(value).length }), { size: 'integer' }),
        ),
      ),
      ...unless('wholes', fc.constant(withFallback({ d: 'number' }, { d: 0 }))),
      fc.constant(withDefault({ d: withDefault('number', 1) }, {})),
    ],
  }[layout.kind]()
  if (room === 0) return fc.oneof(...plain)
  return fc.oneof(
    { weight: 4, arbitrary: fc.oneof(...plain) },
    {
      weight: 6,
      arbitrary: fc
        .tuple(same, fc.oneof({ weight: 5, arbitrary: same }, zodFor(layout), pick('unknown')), fc.boolean())
        .map(([first, second, swaps]) => (swaps ? allOf(second, first) : allOf(first, second))),
    },
    same.map((inner) =>
      allOf(
        refine(inner, () => true),
        annotate(inner, { title: 'Again' }),
      ),
    ),
    same.map((inner) => [inner, 'boolean|undefined']),
    same.map((inner) => withRules(named(inner), () => {})),
    ...unless(
      'overlaps',
      fc.tuple(same, same),
      fc.tuple(same, same).map((members) => firstOf(...members)),
    ),
    fc
      .tuple(same, policies)
      .map(([inner, unknownKeys]) => parserOf(unknownKeys === 'keep' ? inner : named(inner), { unknownKeys })),
    same.map((inner) => new JSTypeChecker().type(inner)),
  )
}

/** A definition, a setting of `unknownKeys`, and JSON values. */
export const exportCases = (...without) =>
  layouts.chain((layout) =>
    fc.tuple(
      definitionsFor(layout, 2, without),
      policies,
      fc.array(valuesOf(layout), { minLength: 30, maxLength: 30 }),
    ),
  )
