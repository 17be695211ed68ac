import { DefinitionError, JSTypeChecker, TypeCheckError } from '@x/lib/jstc'
import { describe, expect, it, vi } from 'vitest'
import { everyVariantOf, GUARDED_LEVELS, LEVELS } from '../../support/tiers.js'

const yes = () => true
const boom = new Error('boom')
const fail = () => {
  throw boom
}
const throwing = Object.defineProperty({}, 'a', { get: fail })
const revoked = Proxy.revocable({}, {})
revoked.revoke()

const badChecks = [
  ['values that are no array', (checker) => checker.for('ab').check(['string'])],
  ['types that are no array', (checker) => checker.for([1]).check('number')],
  ['a malformed type', (checker) => checker.is(1, 'number|')],
  ['an unknown name', (checker) => checker.for([1]).check(['number|nope'])],
  ['an inherited name', (checker) => checker.is(1, 'constructor')],
  ['no type', (checker) => checker.type(undefined).is(1)],
  ['a name that is no string', (checker) => checker.hasCustomHandler(1)],
]
const badChanges = [
  ['a keyword', (checker) => checker.addCustomHandler('string', yes)],
  ['an expression', (checker) => checker.addCustomHandler('string[]', yes)],
  ['an empty name', (checker) => checker.addCustomHandler('', yes)],
  ['a name that is no string', (checker) => checker.addCustomHandler(1, yes)],
  ['no function', (checker) => checker.addCustomHandler('a', 'b')],
  ['a malformed definition', (checker) => checker.define('a', '[')],
  ['a frozen registry', (checker) => checker.freeze().addCustomHandler('a', yes)],
]

describe('misuse', () => {
  it.each(badChecks)('%s is false at none, and throws elsewhere', (_, misuse) => {
    expect(misuse(new JSTypeChecker('none'))).toBe(false)
    for (const level of GUARDED_LEVELS) expect(() => misuse(new JSTypeChecker(level))).toThrow(DefinitionError)
  })

  it.each(badChanges)('%s is ignored at none, and throws elsewhere', (_, misuse) => {
    expect(misuse(new JSTypeChecker('none')).listCustomHandlers()).toEqual([])
    for (const level of GUARDED_LEVELS) expect(() => misuse(new JSTypeChecker(level))).toThrow(DefinitionError)
  })

  it('still fails assertions at none, and heals once the name exists', () => {
    const checker = new JSTypeChecker('none')
    const type = checker.type('late')
    expect(type.validate(1).issues).toMatchObject([
      { code: 'invalid_definition', message: expect.stringContaining('late') },
    ])
    expect(() => checker.assert(1, '[')).toThrow(TypeCheckError)
    expect(() => checker.for(null).assert([])).toThrow(TypeCheckError)
    checker.addCustomHandler('late', yes)
    expect(type.is(1)).toBe(true)
  })

  it('covers options', () => {
    expect(() => new JSTypeChecker('boundary', { maxDeph: 1 })).toThrow("Did you mean 'maxDepth'?")
    expect(() => new JSTypeChecker('boundary', { maxDepth: 0 })).toThrow('maxDepth must be a positive integer')
    expect(() => new JSTypeChecker('boundary', null)).toThrow('options must be an object')
    expect(() => new JSTypeChecker().addCustomHandler('a', yes, { description: 1 })).toThrow(
      'description must be a string',
    )
    expect(new JSTypeChecker('none', { maxDepth: 'x' }).is([[1]], '1[][]')).toBe(true)
  })

  it.each(LEVELS)('an invalid level throws at %s', (level) => {
    expect(() => new JSTypeChecker(level.toUpperCase())).toThrow(DefinitionError)
    expect(() => new JSTypeChecker(level).setProtectionLevel('strict')).toThrow(DefinitionError)
    expect(() => new JSTypeChecker(level).fork(null)).toThrow(DefinitionError)
  })
})

it('lowers any level but sandbox and hardened', () => {
  for (const [rank, from] of LEVELS.entries()) {
    for (const to of LEVELS) {
      const change = () => new JSTypeChecker(from).setProtectionLevel(to).getProtectionLevel()
      if (rank > 1 && LEVELS.indexOf(to) < rank) expect(change).toThrow('cannot be lowered')
      else expect(change()).toBe(to)
    }
  }
})

describe.each([
  ['replacing', (checker) => checker.addCustomHandler('a', () => false)],
  ['redefining', (checker) => checker.define('a', 'never')],
  ['removing', (checker) => checker.removeCustomHandler('a')],
])('%s a name', (_, change) => {
  it.each(LEVELS)('at %s', (level) => {
    const onWarning = vi.fn()
    const checker = new JSTypeChecker(level, { onWarning }).addCustomHandler('a', yes)
    if (level === 'hardened') expect(() => change(checker)).toThrow(DefinitionError)
    else change(checker)
    expect(checker.hasCustomHandler('a') && checker.is(1, 'a')).toBe(level === 'sandbox' || level === 'hardened')
    expect(onWarning).toHaveBeenCalledTimes(level === 'sandbox' ? 1 : 0)
  })
})

describe.each(everyVariantOf(LEVELS))('at $label', ({ level, typeOf }) => {
  // Heating must not meet the behaviour under test.
  const withHandler = (definition, handler) =>
    typeOf(definition, (checker) => checker.addCustomHandler('custom', (value) => value === 1 && handler()))

  it('a truthy result passes only below sandbox', () => {
    expect(withHandler('custom', () => 'yes').is(1)).toBe(level === 'none' || level === 'boundary')
  })

  it.each([async () => false, async () => true, () => Promise.reject(boom)])('a promise never passes', (handler) => {
    const type = withHandler('custom|string', handler)
    if (level === 'none') expect(type.is(1)).toBe(false)
    else expect(() => type.is(1)).toThrow(DefinitionError)
  })

  it('an exception propagates at none, and is a cause elsewhere', () => {
    const checks = [
      () => withHandler({ a: 'custom' }, fail).validate({ a: 1 }),
      () => withHandler({ a: 'custom|null' }, fail).validate({ a: 1 }),
      () => typeOf({ a: 'unknown' }).validate(throwing),
      () => typeOf({ a: { b: '1' } }).validate({ a: revoked.proxy }),
    ]
    for (const check of checks) {
      if (level === 'none') expect(check).toThrow()
      else expect(check().issues).toMatchObject([{ code: 'threw', path: ['a'], cause: expect.any(Error) }])
    }
  })
})

describe.each(everyVariantOf(GUARDED_LEVELS))('at $label', ({ typeOf }) => {
  it('an exception fails only its own member of a union', () => {
    expect(typeOf('custom|null', (checker) => checker.addCustomHandler('custom', fail)).is(null)).toBe(true)
    expect(typeOf({ a: 'Record<string, 1>|unknown', b: '1' }).validate({ a: revoked.proxy }).issues).toHaveLength(1)
    expect(typeOf([{ a: '1' }, { a: 'string' }, 'object']).is(throwing)).toBe(true)
  })
})
