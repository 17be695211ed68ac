import { arrayOf, JSTypeChecker, parserOf, withAsyncRules, withRules } from '@x/lib/jstc'
import { expect, it } from 'vitest'

async function warningsOf(rules, wrap = (parser) => parser) {
  const warnings = []
  const checker = new JSTypeChecker('boundary', { onWarning: (message) => warnings.push(message) })
  const { parse, tryParse } = withAsyncRules(wrap(parserOf('string', { checker })), rules)
  expect(await parse('kim')).toBe('kim')
  for (let round = 0; round < 2; round++) await tryParse('root')
  return warnings
}

it('warns once of rules that were written as a predicate', async () => {
  const predicates = [async (name) => name !== 'root', (name) => name !== 'root']
  for (const wrap of [undefined, (parser) => withAsyncRules(parser, async () => {})]) {
    for (const rules of predicates)
      expect(await warningsOf(rules, wrap)).toEqual([expect.stringMatching(/withAsyncRules.*report/s)])
  }
})

it('does not warn of rules that take `report`, or that return something else', async () => {
  expect(await warningsOf(async (name, report) => name === 'root' && report('Taken.'))).toEqual([])
  expect(await warningsOf(async (name) => name.length)).toEqual([])
})

it('reads a form no more often for many reports than for one', async () => {
  async function readsFor(count, parserWith) {
    let reads = 0
    class Counted extends URLSearchParams {
      forEach(visit) {
        reads++
        super.forEach(visit)
      }
    }
    const form = new Counted(Array.from({ length: 50 }, (_, row) => [`rows[${row + 7}].qty`, '1']))
    const rules = (_, report) => {
      for (let row = 0; row < count; row++) report({ path: ['rows', row, 'qty'], message: 'No.' })
    }
    const { issues } = await parserWith(rules).tryParse(form)
    expect(issues.at(-1).path).toEqual(['rows', count + 6, 'qty'])
    return reads
  }
  const Rows = { rows: arrayOf({ qty: 'integer' }) }
  for (const parserWith of [
    (rules) => withAsyncRules(parserOf(Rows, { coerce: true }), rules),
    (rules) => parserOf(withRules(Rows, rules), { coerce: true }),
  ]) {
    expect(await readsFor(50, parserWith)).toBe(await readsFor(1, parserWith))
  }
})
