import { DefinitionError, JSTC, JSTypeChecker } from '@x/lib/jstc'
import { describe, expect, it } from 'vitest'
import { LEVELS, variantsOf } from '../../support/tiers.js'
import { malformed, wellFormed } from './expression-cases.js'

describe.each(variantsOf(LEVELS))('at $label', ({ typeOf }) => {
  it.each(wellFormed)('$text', ({ text, passes, fails }) => {
    const type = typeOf(text)
    for (const value of passes) expect(type.validate(value)).toEqual({ ok: true, value })
    for (const value of fails) {
      expect(type.is(value)).toBe(false)
      expect(type.validate(value).issues).not.toHaveLength(0)
    }
  })
})

it.each(malformed)('refuses %j, with a position', (text) => {
  expect(() => JSTC.type(text)).toThrow(DefinitionError)
  expect(() => JSTC.type(text)).toThrow(/at position \d+/)
})

it.each([
  ['string|', "Invalid type 'string|': expected a type but found the end at position 7."],
  ['null|strng[]', "Invalid type 'null|strng[]': unknown name 'strng' at position 5. Did you mean 'string'?"],
  ['String', "Did you mean 'string'?"],
  ['number(2..1)', 'the range is empty at position 6'],
  ['number(1<..1)', 'the range is empty'],
  ['1e999', 'the number is too large'],
])('explains %j', (text, message) => {
  expect(() => JSTC.type(text)).toThrow(message)
})

it.each([
  [' string|number [] ', 'string | number[]'],
  ['Array<(1|2)&integer>', '((1 | 2) & integer)[]'],
  ['[ 1 ,(2|3)? , ...4[] ]', '[1, (2 | 3)?, ...4[]]'],
  ['Map<"a",1n>(0<..<5)', 'Map<"a", 1n>(0<..<5)'],
])('prints %j in its usual spelling', (text, printed) => {
  expect(`${JSTC.type(text)}`).toBe(printed)
})

describe('limits', () => {
  const nested = {
    parentheses: (levels) => `${'('.repeat(levels)}1${')'.repeat(levels)}`,
    tuples: (levels) => `${'['.repeat(levels)}1${']'.repeat(levels)}`,
    suffixes: (levels) => `1${'[]'.repeat(levels)}`,
    both: (levels) => `Set<1${'[]'.repeat(49)}>${'[]'.repeat(levels - 50)}`,
  }

  it.each(Object.entries(nested))('allows 100 levels of %s and no more', (_, make) => {
    expect(JSTC.is(null, make(100))).toBe(false)
    for (const levels of [101, 4000]) expect(() => JSTC.type(make(levels))).toThrow('deeper than 100 levels')
  })

  it('allows 10,000 characters and no more', () => {
    expect(JSTC.is(1, `${'2|'.repeat(4999)}1 `)).toBe(true)
    expect(() => JSTC.type(`${'2|'.repeat(5000)}1`)).toThrow('longer than 10000 characters')
  })

  it('forgets old expressions', () => {
    const checker = new JSTypeChecker()
    const first = checker.type('number(0..)')
    expect(checker.type('number(0..)')).toBe(first)
    for (let limit = 1; limit <= 1000; limit++) checker.type(`number(${limit}..)`)
    expect(checker.type('number(0..)')).not.toBe(first)
  })
})
