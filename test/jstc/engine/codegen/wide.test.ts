import { describe, expect, it } from 'vitest'
import { LEVELS, variantsOf } from '../../../support/tiers.js'

// The closures treat few and many keys, and few and many tags, differently.

const entries = (count, value) => Array.from({ length: count }, (_, index) => [`k${index}`, value])

describe.each(variantsOf(LEVELS))('at $label', ({ typeOf }) => {
  it.each([3, 30, 31, 70])('checks each of %i fields, in any order of keys', (count) => {
    const type = typeOf(Object.fromEntries(entries(count, 'number')))
    for (const valid of [entries(count, 1), entries(count, 1).reverse(), [['extra', ''], ...entries(count, 1)]]) {
      expect(type.is(Object.fromEntries(valid))).toBe(true)
      for (const [spoiled] of entries(count)) {
        expect(type.is({ ...Object.fromEntries(valid), [spoiled]: '' })).toBe(false)
        expect(type.is(Object.fromEntries(valid.filter(([key]) => key !== spoiled)))).toBe(false)
      }
    }
  })

  it('picks among many tags', () => {
    const type = typeOf(entries(20).map(([key]) => ({ tag: `'${key}'`, [key]: 'null' })))
    expect([{ tag: 'k19', k19: null }, { tag: 'k19', k0: null }, { tag: 'k20' }].map(type.is)).toEqual([
      true,
      false,
      false,
    ])
  })
})

it('meets fields in their written order where exceptions propagate', () => {
  for (const { typeOf } of variantsOf(['none'])) {
    const type = typeOf({ first: 'string', second: 'throws' }, (checker) =>
      checker.addCustomHandler('throws', JSON.parse),
    )
    expect(type.is({ second: '{', first: 1 })).toBe(false)
  }
})
