import { arrayOf, firstOf, JSTypeChecker, parserOf, refine, transform, withFallback } from '@x/lib/jstc'
import { describe, expect, it } from 'vitest'
import { LEVELS, variantsOf } from '../../../support/tiers.js'

const chain = (length, wrap = (next) => next) =>
  Array.from({ length: length - 1 }).reduce((next) => ({ id: 1, next: wrap(next) }), { id: 1 })
const codesOf = ({ issues }) => issues?.map(({ code }) => code)

const LINK = { id: 'integer', next: 't' }
const END = { id: 'integer' }
const CUTTING = {
  'a union': [LINK, END],
  'a union whose end comes first': [END, LINK],
  firstOf: firstOf(LINK, END),
  'an end that is a parser': firstOf(LINK, parserOf(END)),
  'an end that is a transform': firstOf(
    LINK,
    transform('object', ({ id }) => ({ id })),
  ),
  'a refined member': [refine(LINK, () => true), END],
  'a fallback at the key': { id: 'integer', 'next?': withFallback('t|null', null) },
  'a fallback as a member': { id: 'integer', 'next?': firstOf('t', withFallback('null', null)) },
}

describe.each(variantsOf(LEVELS))('at $label', ({ parserFor, typeOf }) => {
  const parserWith = (t, root = 't', options = {}) =>
    parserFor(root, options, (checker) => checker.define('t', t), { maxDepth: 5 })

  describe.each(Object.entries(CUTTING))('with %s', (_, t) => {
    it('parses data up to the limit whole', () => {
      expect(parserWith(t).parse(chain(5))).toMatchObject(chain(5))
    })

    it.each([{}, { coerce: true }])('refuses data past it, and a cycle, with %j', (options) => {
      const ring = { id: 1 }
      ring.next = ring
      expect(parserWith(t, 't', options).tryParse(chain(9)).issues).toMatchObject([
        { code: 'too_deep', path: Array(5).fill('next') },
      ])
      expect(codesOf(parserWith(t, 't', options).tryParse(ring))).toEqual(['too_deep'])
      expect(codesOf(parserWith(t, arrayOf(['t', 'null']), options).tryParse([chain(9)]))).toEqual(['too_deep'])
    })

    it('refuses it in a nested parser too', () => {
      expect(parserOf({ a: parserWith(t) }).tryParse({ a: chain(9) }).issues).toMatchObject([{ code: 'too_deep' }])
    })

    it('leaves the verdict of a check as it is', () => {
      const typeWith = (root) => typeOf(root, (checker) => checker.define('t', t), { maxDepth: 5 })
      expect([typeWith('t').is(chain(9)), typeWith(refine('t', () => true)).is(chain(9))]).toEqual([true, true])
    })
  })

  it.each([
    ['a list', 't[]', (next) => [next]],
    ['a set', 'Set<t>', (next) => new Set([next])],
    ['a map', 'Map<string, t>', (next) => new Map([['k', next]])],
    ['a record', 'Record<string, t>', (next) => ({ k: next })],
  ])('refuses a chain through %s', (_, next, wrap) => {
    expect(codesOf(parserWith([{ id: 'integer', next }, END]).tryParse(chain(9, wrap)))).toEqual(['too_deep'])
  })

  it.each([
    ['is unknown', [LINK, 'unknown'], {}],
    ['takes the rest as it is', [LINK, END, { id: 'integer', next: 'object' }], {}],
    ['keeps unknown keys', [LINK, END], { unknownKeys: 'keep' }],
  ])('still selects a member that %s', (_, t, options) => {
    expect(parserWith(t, 't', options).parse(chain(9))).toEqual(chain(9))
  })

  it('still falls back outside the recursion', () => {
    const parser = parserWith([LINK, END], { a: withFallback('t', { id: 0 }) })
    expect(parser.parse({ a: chain(9) })).toEqual({ a: { id: 0 } })
  })

  it('does not replace a part of the deepest link', () => {
    const parser = parserWith({ 'next?': 't', meta: withFallback({ 'a?': 'number' }, () => ({})) })
    const deepest = { meta: { a: 1 } }
    expect(codesOf(parser.tryParse({ next: { next: { next: { next: deepest } } } }))).toEqual(['too_deep'])
  })
})

it('refuses a very long chain once, under a limit far above the call stack', () => {
  const checker = new JSTypeChecker('boundary', { maxDepth: 5000 }).define('t', [LINK, END])
  expect(codesOf(parserOf('t', { checker }).tryParse(chain(5001)))).toEqual(['too_deep'])
})
