import { inspect } from 'node:util'
import { deepPartial, fieldsOf, JSTypeChecker, parserOf } from '@x/lib/jstc'
import Ajv2020 from 'ajv/dist/2020.js'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { COERCION } from '../../../src/jstc/engine/coerce/coercion.js'
import { FORM_COERCION } from '../../../src/jstc/engine/coerce/form.js'
import { parseCarefully } from '../../../src/jstc/engine/walk/parse/careful.js'
import { insideOf } from '../../../src/jstc/plan/inside.js'
import { holds, scaled } from '../../support/fuzz.js'
import { formEntriesOf, MovedRows, parseWhole, patchOf } from '../../support/model.js'
import { ALL_KINDS, AS_IN_JSON, AS_IN_ZOD, IN_FORMS, ours, specCases, zods } from '../../support/specs.js'
import { heat, heatParser } from '../../support/tiers.js'

const shown = (value) => inspect(value, { depth: null, breakLength: Infinity })
const policies = fc.constantFrom('strip', 'strip', 'keep', 'refuse')
const FAILS = Symbol('fails')
const resultOf = ({ ok, value }) => (ok ? value : FAILS)

/** What the model gives, in a list; or an empty one where the laws of moved rows apply instead. */
function expectations(spec, value, options) {
  try {
    const outcome = parseWhole(spec, value, options)
    return [outcome ? outcome.value : FAILS]
  } catch (error) {
    if (error instanceof MovedRows) return []
    throw error
  }
}

function tiersOf(definition, options) {
  const parserAt = (level, codegen) =>
    parserOf(definition, { ...options, checker: new JSTypeChecker(level, { codegen }) })
  const { plan } = insideOf(new JSTypeChecker().type(definition)).link()
  const settings = {
    ...options,
    coercion: { true: COERCION, form: FORM_COERCION }[options.coerce],
    shortcuts: undefined,
  }
  const unlessBlank = (value) => (settings.coercion?.isBlank(plan, plan.root, value) ? undefined : value)
  return {
    closures: parserAt('boundary', false).tryParse,
    generated: heatParser(parserAt('boundary', true)).tryParse,
    hardened: parserAt('hardened', false).tryParse,
    careful: (value) => parseCarefully(plan, plan.root, unlessBlank(value), settings),
  }
}

/** The model coerces only text, so it is given no object where a list could be wanted. */
const wrapsObjects = (spec, value) => /'list'|'tuple'/.test(shown(spec)) && /\{|Set/.test(shown(value))

it.each([false, true, 'form'])('gives the results of the reference model in every tier, with coerce: %s', (coerce) => {
  const counts = { true: 0, false: 0 }
  let notJudged = 0
  const nestedOptions = [{}, { unknownKeys: 'keep' }, { unknownKeys: 'refuse' }]
  if (coerce) nestedOptions.push({ coerce: true }, { coerce: 'form' })
  holds(
    500,
    fc.property(
      specCases(coerce === 'form' ? IN_FORMS : ALL_KINDS, nestedOptions),
      policies,
      ([spec, values], unknownKeys) => {
        const options = { unknownKeys, coerce }
        const tiers = Object.entries(tiersOf(ours(spec), options))
        for (const value of values) {
          const specified = coerce && wrapsObjects(spec, value) ? [] : expectations(spec, value, options)
          const results = tiers.map(([name, tryParse]) => [name, resultOf(tryParse(value))])
          const isJudged = specified.length > 0
          if (isJudged) counts[specified[0] !== FAILS]++
          else notJudged++
          // Where the model is silent, the tiers must still agree, but that does not show them right.
          const expected = isJudged ? specified[0] : results[0][1]
          expect(results, `${shown(spec)} on ${shown(value)}`).toStrictEqual(tiers.map(([name]) => [name, expected]))
        }
      },
    ),
  )
  expect(Math.min(counts.true, counts.false)).toBeGreaterThan(scaled(400))
  expect(notJudged / (counts.true + counts.false + notJudged)).toBeLessThan(coerce ? 0.3 : 0.02)
})

it("gives the model's verdict in every tier of a check", () => {
  holds(
    300,
    fc.property(specCases(ALL_KINDS), ([spec, values]) => {
      const typeWith = (codegen) => new JSTypeChecker('boundary', { codegen }).type(ours(spec))
      const [cold, hot] = [typeWith(false), heat(typeWith(true))]
      const { link, passes } = insideOf(cold)
      for (const value of values) {
        for (const expected of expectations(spec, value, {})) {
          const verdicts = [cold.is(value), hot.is(value), passes(link().plan.root, value)]
          expect(verdicts, `${shown(spec)} on ${shown(value)}`).toEqual(Array(3).fill(expected !== FAILS))
        }
      }
    }),
  )
})

it("gives the model's results for a patch, and for a field taken out of its shape", () => {
  let passes = 0
  const withoutFirstKeys = (value) =>
    JSON.parse(JSON.stringify([value], (key, part) => (key === 'a' ? undefined : part)))[0]
  holds(
    200,
    fc.property(specCases(['default', 'set']), policies, ([spec, values], unknownKeys) => {
      const whole = ['shape', { at: [spec, false] }]
      const patches = Object.values(tiersOf(deepPartial(ours(whole)), { unknownKeys }))
      const field = parserOf(fieldsOf(ours(whole)).at, { unknownKeys })
      for (const at of [...values, ...values.map(withoutFirstKeys)]) {
        const [expected] = expectations(patchOf(whole), { at }, { unknownKeys })
        if (expected !== FAILS) passes++
        for (const tryParse of patches)
          expect(resultOf(tryParse({ at })), `${shown(spec)} on ${shown(at)}`).toStrictEqual(expected)
        expect([resultOf(field.tryParse(at))]).toStrictEqual(expectations(spec, at, { unknownKeys }))
      }
    }),
  )
  expect(passes).toBeGreaterThan(scaled(1000))
})

it("reads the names of a form as the model's result, in any order and with gaps between indexes", () => {
  let forms = 0
  const spellings = fc.constantFrom(
    (path) => path.join('.'),
    ([first, ...steps]) =>
      first + steps.map((step) => `[${typeof step === 'number' ? step * 1000 + 7 : step}]`).join(''),
  )
  // A form cannot send `null`, or anything that is empty.
  const canBeSent = (value) => !/null|undefined|''|\[\]|\{\}/.test(shown(value))
  holds(
    400,
    fc.property(specCases(['refine', 'rules']), spellings, ([spec, values], spell) => {
      const whole = ['shape', { at: [spec, false] }]
      const tiers = Object.values(tiersOf(ours(whole), { coerce: true }))
      for (const expected of values.flatMap((at) => expectations(whole, { at }, {}))) {
        // No name leads into the rest of a shape.
        if (expected === FAILS || !canBeSent(expected) || shown(spec).includes('rest')) continue
        const form = new URLSearchParams(formEntriesOf(expected, spell).reverse())
        if (form.size > 1) forms++
        for (const tryParse of tiers)
          expect(resultOf(tryParse(form)), `${shown(spec)} on ${form}`).toStrictEqual(expected)
      }
    }),
  )
  expect(forms).toBeGreaterThan(scaled(50))
})

/** zod has no key that is there but `undefined`, and so differs on whether one is kept or missing. */
const holdsUndefined = (value) => shown(value).includes('undefined')

it("has a model that gives zod's results", () => {
  const counts = { true: 0, false: 0 }
  holds(
    500,
    fc.property(specCases(AS_IN_ZOD), ([spec, values]) => {
      const schema = zods(spec)
      for (const value of values.filter((value) => !holdsUndefined(value))) {
        const { success, data } = schema.safeParse(value)
        counts[success]++
        expect(expectations(spec, value, {}), `${shown(spec)} on ${shown(value)}`).toEqual([success ? data : FAILS])
      }
    }),
  )
  expect(Math.min(counts.true, counts.false)).toBeGreaterThan(scaled(400))
})

it("has a model that gives Ajv's verdict on the exported schema", () => {
  const counts = { true: 0, false: 0 }
  holds(
    200,
    fc.property(specCases(AS_IN_JSON), ([spec, values]) => {
      const ajv = new Ajv2020({ strict: false, validateSchema: false, meta: false })
      const takes = ajv.compile(parserOf(ours(spec)).toJSONSchema())
      for (const value of JSON.parse(JSON.stringify(values))) {
        for (const expected of expectations(spec, value, {})) {
          counts[expected !== FAILS]++
          expect(takes(value), `${shown(spec)} on ${shown(value)}`).toBe(expected !== FAILS)
        }
      }
    }),
  )
  expect(Math.min(counts.true, counts.false)).toBeGreaterThan(scaled(150))
})
