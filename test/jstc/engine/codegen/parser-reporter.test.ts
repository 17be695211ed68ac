import { arrayOf, exact, JSTypeChecker, parserOf, refine, transform, withDefault } from '@x/lib/jstc'
import { expect, it, vi } from 'vitest'
import { compiledBy, heatParser } from '../../../support/tiers.js'

it.each([
  [{ a: { b: 'string' } }, {}, 2],
  [{ a: withDefault('string[]', []) }, { unknownKeys: 'keep' }, 2],
  [{ a: 'string' }, { unknownKeys: 'refuse' }, 1],
  [{ a: withDefault('string', () => '') }, {}, 1],
])('compiles a reporter for parser %# only where it finds the same issues', (definition, options, count) => {
  expect(compiledBy(() => heatParser(parserOf(definition, options)))).toHaveLength(count)
})

it.each([
  ['a refinement', (spy) => refine('string', spy)],
  ['a transform', (spy) => transform('string', spy)],
  ['a handler', () => 'spied'],
  ['a nested parser', (spy) => parserOf(refine('string', spy))],
])('calls %s of a hot parser no more often than that of a cold one', (_, use) => {
  const shared = { name: '' }
  const values = [
    { rows: [shared, shared], n: '' },
    { rows: [shared], n: 1, extra: 1 },
  ]
  const [cold, hot] = [false, true].map((codegen) => {
    const spy = vi.fn(() => true)
    const checker = new JSTypeChecker('boundary', { codegen }).addCustomHandler('spied', spy)
    const parser = heatParser(parserOf(exact({ rows: arrayOf({ name: use(spy) }), n: 'number' }), { checker }))
    return [values.map((value) => parser.tryParse(value).issues), spy.mock.calls.length]
  })
  expect(hot).toEqual(cold)
})

it('explains a union as a parser does, for which a cycle is too deep', () => {
  const ring = { id: '' }
  ring.next = ring
  const [cold, hot] = [false, true].map((codegen) => {
    const checker = new JSTypeChecker('boundary', { codegen }).define('t', [{ id: 'number', next: 't' }, 'null'])
    return heatParser(parserOf({ t: 't' }, { checker })).tryParse({ t: ring }).issues
  })
  expect(hot).toEqual(cold)
  expect(hot.map(({ code }) => code)).toContain('too_deep')
})
