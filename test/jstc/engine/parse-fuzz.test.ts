import { inspect } from 'node:util'
import {
  allOf,
  arrayOf,
  exact,
  extend,
  JSTypeChecker,
  oneOf,
  parserOf,
  partial,
  pick,
  recordOf,
  refine,
  transform,
  tupleOf,
  withDefault,
  withRest,
} from '@x/lib/jstc'
import Ajv2020 from 'ajv/dist/2020.js'
import addFormats from 'ajv-formats'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { z } from 'zod'
import { COERCION } from '../../../src/jstc/engine/coerce/coercion.js'
import { parseCarefully } from '../../../src/jstc/engine/walk/parse/careful.js'
import { insideOf } from '../../../src/jstc/plan/inside.js'
import { anyCases, jsonCases, withNames } from '../../support/definitions.js'
import { holds, scaled } from '../../support/fuzz.js'
import { compiledBy, heat, heatParser } from '../../support/tiers.js'

const checkerAt = (level, options = {}) => withNames(new JSTypeChecker(level, options))
// Unlike `toEqual`, this sees the order of keys, and keys whose value is `undefined`.
const shown = (value) => inspect(value, { depth: null })
const outcomeOf = ({ ok, value, issues }) => shown(ok ? value : issues.map(({ cause, ...issue }) => issue))
const policies = fc.constantFrom('strip', 'strip', 'keep', 'refuse')

it('gives the same results in closures, generated code and the careful walk, and never changes its input', () => {
  const counts = { true: 0, false: 0 }
  let reported = 0
  holds(
    400,
    fc.property(
      anyCases,
      policies,
      fc.boolean(),
      fc.constantFrom(3, 1000),
      ([definition, values], unknownKeys, coerce, maxDepth) => {
        const checker = checkerAt('boundary', { maxDepth, codegen: false })
        const closures = parserOf(definition, { checker, unknownKeys, coerce })
        const generated = parserOf(definition, { checker: checkerAt('boundary', { maxDepth }), unknownKeys, coerce })
        const sources = coerce ? [] : compiledBy(() => heatParser(generated))
        expect(sources.length > 0).toBe(!coerce)
        const hasReporter = sources.some((source) => source.includes('o.issues'))
        const { plan } = insideOf(checker.type(definition)).link()
        const settings = { unknownKeys, coercion: coerce ? COERCION : undefined, shortcuts: undefined }
        for (const value of values.filter((value) => value !== '')) {
          const before = shown(value)
          const expected = parseCarefully(plan, plan.root, value, settings)
          counts[expected.ok]++
          if (hasReporter && !expected.ok) reported++
          expect(outcomeOf(closures.tryParse(value)), `${closures} on ${before}`).toBe(outcomeOf(expected))
          expect(outcomeOf(generated.tryParse(value)), `${closures} on ${before}`).toBe(outcomeOf(expected))
          expect(shown(value)).toBe(before)
        }
      },
    ),
  )
  expect(Math.min(counts.true, counts.false)).toBeGreaterThan(scaled(500))
  expect(reported).toBeGreaterThan(scaled(100))
})

it('passes what a check passes, and finds the same issues', () => {
  holds(
    400,
    fc.property(
      anyCases,
      fc.constantFrom('boundary', 'sandbox', 'hardened'),
      fc.boolean(),
      ([definition, values], level, hot) => {
        const type = checkerAt(level).type(definition)
        const parser = parserOf(type)
        if (hot && level === 'boundary') heatParser(parser, heat(type))
        for (const value of values) {
          const [checked, parsed] = [type.validate(value), parser.tryParse(value)]
          expect(parsed.ok, `${type} on ${shown(value)}`).toBe(checked.ok)
          if (!checked.ok) expect(outcomeOf(parsed), `${type} on ${shown(value)}`).toBe(outcomeOf(checked))
        }
      },
    ),
  )
})

it('exports an input schema that gives Ajv our verdict, and an output schema that its results pass', () => {
  const checker = checkerAt('boundary')
  let outputs = 0
  holds(
    150,
    fc.property(jsonCases, policies, ([definition, values], unknownKeys) => {
      const ajv = addFormats(
        new Ajv2020({
          strictTuples: false,
          strictTypes: false,
          ownProperties: true,
          validateSchema: false,
          meta: false,
        }),
      )
      const parser = parserOf(definition, { checker, unknownKeys })
      const takes = ajv.compile(parser.toJSONSchema())
      const gives = !`${parser}`.includes('transform') && ajv.compile(parser.toJSONSchema({ io: 'output' }))
      // Below the top of an intersection, the schema does not refuse unknown keys.
      const isExact = unknownKeys !== 'refuse' || !`${parser}`.includes('&')
      for (const value of JSON.parse(JSON.stringify(values))) {
        const { ok, value: result } = parser.tryParse(value)
        if (ok || isExact) expect(takes(value), `${parser} on ${shown(value)}`).toBe(ok)
        if (ok && gives && ++outputs) expect(gives(result), `${parser} gave ${shown(result)}`).toBe(true)
      }
    }),
  )
  expect(outputs).toBeGreaterThan(scaled(200))
})

// Each case is one meaning in both libraries' words, with values that mostly fit it.
const pair = (ours, theirs, ...values) => ({ ours, theirs, values: fc.constantFrom(...values) })
const noisy = (values) => fc.oneof({ weight: 15, arbitrary: values }, fc.constantFrom(undefined, null, 'x', 2, [], {}))
const isSmall = (value) => shown(value).length % 5 > 0

const { paired } = fc.letrec((tie) => {
  const shapes = fc
    .dictionary(fc.constantFrom('a', 'b', 'c'), fc.tuple(tie('paired'), fc.boolean()), {
      maxKeys: 3,
      noNullPrototype: true,
    })
    .map((fields) => {
      const entries = Object.entries(fields)
      return {
        ours: Object.fromEntries(entries.map(([key, [{ ours }, optional]]) => [optional ? `${key}?` : key, ours])),
        theirs: z.object(
          Object.fromEntries(
            entries.map(([key, [{ theirs }, optional]]) => [key, optional ? theirs.optional() : theirs]),
          ),
        ),
        values: fc.record(
          { ...Object.fromEntries(entries.map(([key, [{ values }]]) => [key, noisy(values)])), extra: fc.constant(1) },
          { requiredKeys: entries.filter(([, [, optional]]) => !optional).map(([key]) => key), noNullPrototype: true },
        ),
      }
    })
  const derive = (from, ours, theirs, values = (same) => same) =>
    from.map((inner) => ({ ours: ours(inner.ours), theirs: theirs(inner.theirs), values: values(inner.values) }))
  const inner = tie('paired')
  return {
    paired: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(
        pair('string(1..2)', z.string().min(1).max(2), '', 'a', 'abc'),
        pair('integer(0..)', z.int().min(0), 0, 1, -1, 0.5),
        pair(['boolean', null], z.boolean().nullable(), true, null),
        pair(oneOf(['a', 'b']), z.enum(['a', 'b']), 'a', 'b', 'c'),
        pair(
          { n: withDefault('number', 5) },
          z.object({ n: z.number().default(5) }),
          {},
          { n: 1 },
          { n: undefined },
          { n: null },
        ),
        pair(
          { o: withDefault({ n: withDefault('number', 5) }, {}) },
          z.object({ o: z.object({ n: z.number().default(5) }).prefault({}) }),
          {},
          { o: { m: 1 } },
        ),
      ),
      shapes,
      derive(shapes, exact, (shape) => shape.strict()),
      derive(shapes, partial, (shape) => shape.partial()),
      derive(
        shapes,
        (base) => withRest(base, 'number'),
        (shape) => shape.catchall(z.number()),
      ),
      derive(
        shapes,
        (base) => extend(base, { extra: 'number' }),
        (shape) => shape.extend({ extra: z.number() }),
      ),
      derive(
        shapes,
        (base) => pick(extend(base, { extra: 1 }), ['extra']),
        (shape) => shape.extend({ extra: z.literal(1) }).pick({ extra: true }),
      ),
      derive(
        shapes,
        (base) => allOf(base, { extra: 'number' }),
        (shape) => z.intersection(shape, z.object({ extra: z.number() })),
      ),
      derive(
        shapes,
        (base) => [extend(base, { extra: 1 }), { extra: 2 }],
        (shape) =>
          z.discriminatedUnion('extra', [shape.extend({ extra: z.literal(1) }), z.object({ extra: z.literal(2) })]),
      ),
      derive(
        inner,
        (item) => arrayOf(item, { max: 2 }),
        (item) => z.array(item).max(2),
        (values) => fc.array(noisy(values), { maxLength: 3 }),
      ),
      derive(
        inner,
        (item) => tupleOf(item),
        (item) => z.tuple([item]),
        (values) => fc.tuple(values),
      ),
      derive(
        inner,
        (item) => recordOf(item),
        (item) => z.record(z.string(), item),
        (values) => fc.dictionary(fc.constantFrom('k', 'l'), values),
      ),
      derive(
        inner,
        (item) => transform(item, (value) => ({ value })),
        (item) => item.transform((value) => ({ value })),
      ),
      derive(
        inner,
        (item) => refine(item, isSmall),
        (item) => item.refine(isSmall),
      ),
    ),
  }
})

it("gives zod's results wherever both mean the same", () => {
  const counts = { true: 0, false: 0 }
  const cases = paired.chain((each) =>
    fc.tuple(fc.constant(each), fc.array(noisy(each.values), { minLength: 6, maxLength: 6 })),
  )
  holds(
    400,
    fc.property(cases, fc.boolean(), ([{ ours, theirs }, values], hot) => {
      const parser = hot ? heatParser(parserOf(ours)) : parserOf(ours)
      for (const value of values) {
        const [found, expected] = [parser.tryParse(value), theirs.safeParse(value)]
        counts[found.ok]++
        expect(found.ok, `${parser} on ${shown(value)}`).toBe(expected.success)
        expect(found.value, `${parser} on ${shown(value)}`).toStrictEqual(expected.data)
      }
    }),
  )
  expect(Math.min(counts.true, counts.false)).toBeGreaterThan(scaled(400))
})
