import { inspect } from 'node:util'
import {
  allOf,
  arrayOf,
  firstOf,
  JSTypeChecker,
  parserOf,
  recordOf,
  refine,
  transform,
  tupleOf,
  withDefault,
  withFallback,
  withRules,
} from '@x/lib/jstc'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { z } from 'zod'
import { holds, scaled } from '../../support/fuzz.js'
import { ALL_KINDS, ours, specCases } from '../../support/specs.js'
import { variantsOf } from '../../support/tiers.js'

// Four laws that hold for every definition, and a bound on the work.

const shown = (value) => inspect(value, { depth: null, breakLength: Infinity })
const variants = fc.constantFrom(...variantsOf(['boundary', 'hardened']))
const same = (value) => value

/** Ways to put a definition somewhere, each with the ways into and out of that place. */
const PLACES = [
  [same, same, same],
  [(of) => ({ at: of }), (value) => ({ at: value }), ({ at }) => at],
  [(of) => arrayOf({ at: of }), (value) => [{ at: value }], ([{ at }]) => at],
  [(of) => recordOf(of), (value) => ({ at: value }), ({ at }) => at],
  [(of) => tupleOf(of), (value) => [value], ([at]) => at],
  [(of) => [{ t: 1, at: of }, { t: 2 }], (value) => ({ t: 1, at: value }), ({ at }) => at],
  [(of) => [of, null], same, same],
  [(of) => refine(of, () => true), same, same],
  [(of) => new JSTypeChecker().type(of), same, same],
  [(of) => parserOf(of), same, same],
]
const places = fc.constantFrom(...PLACES)

const byId = (a, b) => a.id - b.id
const MOVES = [
  (rows) => rows.toSorted(byId),
  (rows) => rows.sort(byId),
  (rows) => rows.toReversed(),
  (rows) => rows.map((row) => ({ ...row })).sort(byId),
  (rows) => rows.filter(({ id }) => id % 2),
  (rows) => [...rows.slice(1), { id: 99 }],
  (rows) => [...rows, ...rows],
]

it('law 1: puts no row together from different ones, and loses no key without an issue', () => {
  const counts = { true: 0, false: 0 }
  const rows = fc.uniqueArray(
    fc.record({ id: fc.nat(9), admin: fc.constant(true), note: fc.string() }, { requiredKeys: ['id'] }),
    {
      selector: ({ id }) => id,
      // A lone row that was replaced looks like one that was mapped.
      minLength: 2,
      maxLength: 5,
    },
  )
  const Row = { id: 'integer', 'admin?': 'boolean' }
  const movers = fc.constantFrom(
    (move) => transform(arrayOf(Row), move),
    (move) => transform(arrayOf(transform(Row, (row) => ({ ...row }))), move),
    (move) => z.array(z.object({ id: z.int(), admin: z.boolean().optional() })).transform(move),
  )
  const flags = fc.record({ hasNotes: fc.boolean(), isFirst: fc.boolean() })
  holds(
    1000,
    fc.property(
      rows,
      fc.constantFrom(...MOVES),
      movers,
      places,
      variants,
      flags,
      (input, move, moverOf, [put, into, from], { parserFor }, { hasNotes, isFirst }) => {
        const members = [moverOf(move), arrayOf(hasNotes ? { ...Row, 'note?': 'string' } : Row)].map(put)
        const { ok, value } = parserFor(allOf(...(isFirst ? members : members.reverse()))).tryParse(into(input))
        const expected = move(
          input.map(({ note, ...row }) => (hasNotes && note !== undefined ? { ...row, note } : row)),
        )
        counts[ok]++
        if (ok) expect(from(value)).toEqual(expected)
        // A new row may have been made from one that is gone.
        else expect(expected.some(({ id }) => id === 99) || (hasNotes && input.some((row) => 'note' in row))).toBe(true)
      },
    ),
  )
  expect(Math.min(counts.true, counts.false)).toBeGreaterThan(scaled(100))
})

it('law 2: skips and undoes no transform', () => {
  let passes = 0
  const marked = (value) => `made of ${shown(value)}`
  holds(
    300,
    fc.property(
      specCases(ALL_KINDS.filter((kind) => !/transform|fallback|parser|zod|keys/.test(kind))),
      places,
      variants,
      fc.boolean(),
      fc.boolean(),
      ([spec, values], [put, into, from], { parserFor }, isFirst, coerce) => {
        const [alone, plain] = [put(transform(ours(spec), marked)), put(ours(spec))]
        // A nested parser converts too, and of two that do, the later wins.
        fc.pre(!`${parserOf(plain)}`.startsWith('parserOf(parserOf'))
        const [single, both] = [
          parserFor(alone, { coerce }),
          parserFor(isFirst ? allOf(alone, plain) : allOf(plain, alone), { coerce }),
        ]
        for (const value of values) {
          const expected = single.tryParse(into(value))
          if (!expected.ok || typeof from(expected.value ?? []) !== 'string') continue
          passes++
          expect(from(both.parse(into(value))), `${both} on ${shown(value)}`).toBe(from(expected.value))
        }
      },
    ),
  )
  expect(passes).toBeGreaterThan(scaled(500))
})

it('law 3: gives each row of a long list of one object what it gives a single row', () => {
  holds(
    30,
    fc.property(specCases(ALL_KINDS), variants, ([spec, [value]], { parserFor }) => {
      const { tryParse } = parserFor(arrayOf({ at: ours(spec) }))
      const [one, many] = [1, 12_000].map((length) => tryParse(Array(length).fill({ at: value })))
      expect(many.ok).toBe(one.ok)
      if (one.ok) expect([many.value[0], many.value[11_999]]).toStrictEqual([one.value[0], one.value[0]])
    }),
  )
})

it('law 3: makes a value anew for each place, however long the list and however warm the parser', () => {
  const makers = fc.constantFrom(
    (next) => ({ id: withDefault('integer', next) }),
    (next) => ({ id: withFallback('integer', next) }),
    (next) => transform({}, () => ({ id: next() })),
    (next) => transform({}, (row) => Object.assign(row, { id: next() })),
    (next) => z.object({ id: z.int().default(next) }),
    (next) => ({ id: z.int().default(next) }),
    (next) => allOf({}, { id: withDefault('integer', next) }),
  )
  holds(
    40,
    fc.property(
      makers,
      places,
      variants,
      fc.constantFrom(3, 9000),
      (rowOf, [put, into, from], { parserFor }, length) => {
        let made = 0
        const areDistinct = (rows) => new Set(rows.map((row) => from(row).id)).size === length
        const rows = parserFor(refine(arrayOf(put(rowOf(() => made++))), areDistinct)).parse(
          Array(length).fill(into({})),
        )
        expect(areDistinct(rows)).toBe(true)
      },
    ),
  )
})

it('law 4: never coerces data into a list that holds none of it', () => {
  const counts = { true: 0, false: 0 }
  const items = fc.constantFrom(
    { 'x?': 'string' },
    {},
    [{ 'x?': 'string' }, null],
    parserOf({ 'x?': 'string' }),
    z.object({ x: z.string().optional() }),
    arrayOf({ 'x?': 'string' }),
    recordOf('unknown'),
  )
  const lists = items.chain((item) =>
    fc.constantFrom(arrayOf(item), [arrayOf(item), null], withDefault(arrayOf(item), []), [arrayOf(item), 'number']),
  )
  const row = { x: 'DATA' }
  const inputs = fc.constantFrom(
    row,
    { 0: row, 1: row },
    { 7: row },
    { a: row },
    { y: 'DATA' },
    new Set([row]),
    new Map([[0, row]]),
    new URLSearchParams('x=DATA'),
    new URLSearchParams('y=DATA'),
  )
  holds(
    600,
    fc.property(lists, inputs, places, variants, (list, input, [put, into, from], { parserFor }) => {
      const parser = parserFor(put(list), { coerce: true })
      const { ok, value } = parser.tryParse(into(input))
      counts[ok]++
      // A shape that declares nothing drops the keys of real rows too.
      const declaresNothing = `${parser}`.includes('{}') && Object.keys(input).some((key) => /\d/.test(key))
      if (ok && !declaresNothing) expect(shown(from(value)), `${parser} on ${shown(input)}`).toContain('DATA')
    }),
  )
  expect(Math.min(counts.true, counts.false)).toBeGreaterThan(scaled(100))
})

/** Ways to make one more level of a definition and of its data. */
const LEVELS = [
  [(inner) => parserOf({ a: inner }), (a) => ({ a })],
  [(inner) => new JSTypeChecker().type({ a: inner }), (a) => ({ a })],
  [(inner) => parserOf([{ a: inner }, null]), (a) => ({ a })],
  [(inner) => parserOf({ a: [inner, null] }), (a) => ({ a })],
  [(inner) => parserOf(firstOf({ t: 1, a: inner }, { t: 2 }, 'string[]')), (a) => ({ t: 1, a })],
  [(inner) => parserOf(arrayOf(inner), { coerce: true }), (a) => [a]],
  [(inner) => parserOf(allOf({ a: inner }, { 'b?': 1 }), { unknownKeys: 'refuse' }), (a) => ({ a })],
  [(inner) => refine({ a: inner }, () => true), (a) => ({ a })],
  [(inner) => withRules({ a: inner, 'b?': 1 }, () => {}, { needs: ['b'] }), (a) => ({ a })],
  [(inner) => transform('unknown[]', ([a]) => ({ a }), parserOf({ a: inner })), (a) => [a]],
  [(inner) => [transform('unknown[]', ([a]) => ({ a }), parserOf({ a: inner })), null], (a) => [a]],
]

it('visits a leaf a fixed number of times, whatever lies around it and however deep', () => {
  holds(
    200,
    fc.property(
      fc.array(fc.constantFrom(...LEVELS), { minLength: 16, maxLength: 16 }),
      fc.boolean(),
      fc.boolean(),
      (levels, isGood, parses) => {
        let visits = 0
        const leaf = parserOf(refine('number', () => ++visits > 0 && isGood))
        const definition = levels.reduce((inner, [wrap]) => wrap(inner), leaf)
        const value = levels.reduce((inner, [, wrap]) => wrap(inner), 1)
        const outcome = parses ? parserOf(definition).tryParse(value) : new JSTypeChecker().validate(value, definition)
        expect(outcome.ok).toBe(isGood)
        expect(visits).toBeLessThanOrEqual(isGood ? 1 : 6)
      },
    ),
  )
})
