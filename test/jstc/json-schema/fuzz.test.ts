import { parserOf } from '@x/lib/jstc'
import Ajv from 'ajv'
import Ajv2020 from 'ajv/dist/2020.js'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { holds, scaled } from '../../support/fuzz.js'
import { exportCases } from './export-cases.js'

const OPTIONS = { strict: false, validateSchema: false, meta: false, code: { optimize: false } }
const compile = (schema, target) => new (target === 'draft-07' ? Ajv : Ajv2020)(OPTIONS).compile(schema)
const targets = fc.constantFrom('draft-2020-12', 'draft-07')
const inJSON = (value) => JSON.parse(JSON.stringify(value) ?? 'null')

/**
 * A limit that the manual states: under 'refuse', an allOf knows the keys of a nested parser's result. Its schema cannot
 * tell which those are if a union or a transform of keys inside that parser decides them, and so allows more.
 */
const mayKnowMoreKeys = (parser) =>
  / & /.test(`${parser}`) && /.parserOf\(.*(tag: 1|Record<transform)/.test(`${parser}`)

it('describes exactly what a parser takes', () => {
  const counts = { true: 0, false: 0 }
  holds(
    300,
    fc.property(exportCases('overlaps', 'wholes'), targets, ([definition, unknownKeys, values], target) => {
      const parser = parserOf(definition, { unknownKeys })
      const takes = compile(parser.toJSONSchema({ target }), target)
      for (const value of values) {
        const { ok, issues } = parser.tryParse(value)
        if (!ok && mayKnowMoreKeys(parser) && issues.every(({ code }) => code === 'unknown_key')) continue
        counts[ok]++
        if (takes(value) !== ok) expect.fail(`${parser} under ${unknownKeys} says ${ok} of ${JSON.stringify(value)}`)
      }
    }),
  )
  expect(Math.min(counts.true, counts.false)).toBeGreaterThan(scaled(1000))
})

// Which of two members that both pass gives the keys of an allOf is beyond JSON Schema, as is what a function does to
// rows. There it may accept more.
it('accepts all that a parser takes, and all that it gives', () => {
  let results = 0
  holds(
    400,
    fc.property(exportCases(), targets, ([definition, unknownKeys, values], target) => {
      const parser = parserOf(definition, { unknownKeys })
      const [takes, gives] = ['input', 'output'].map((io) => compile(parser.toJSONSchema({ target, io }), target))
      for (const value of values) {
        const { ok, value: result } = parser.tryParse(value)
        // JSON cannot carry `undefined` as an item or as the whole.
        if (!ok || hasUndefinedItem([result])) continue
        results++
        if (!takes(value) || !gives(inJSON(result))) {
          const side = takes(value) ? 'output' : 'input'
          expect.fail(
            `${side} of ${parser} under ${unknownKeys}: ${JSON.stringify(value)} gave ${JSON.stringify(result)}`,
          )
        }
      }
    }),
  )
  expect(results).toBeGreaterThan(scaled(1500))
})

function hasUndefinedItem(value) {
  if (Array.isArray(value) && value.includes(undefined)) return true
  return typeof value === 'object' && value !== null && Object.values(value).some(hasUndefinedItem)
}
