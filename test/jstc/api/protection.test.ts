import { DefinitionError, JSTypeChecker, TypeCheckError } from '@x/lib/jstc'
import { describe, expect, it, vi } from 'vitest'
import { runScript } from '../../support/consumer.js'
import { GUARDED_LEVELS, LEVELS, variantsOf } from '../../support/tiers.js'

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

describe.each(variantsOf(LEVELS))('at $label', ({ level, typeOf }) => {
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

describe.each(variantsOf(GUARDED_LEVELS))('at $label', ({ typeOf }) => {
  it('an exception fails only its own member of a union', () => {
    expect(typeOf('custom|null', (checker) => checker.addCustomHandler('custom', fail)).is(null)).toBe(true)
    expect(typeOf({ a: 'Record<string, 1>|unknown', b: '1' }).validate({ a: revoked.proxy }).issues).toHaveLength(1)
    expect(typeOf([{ a: '1' }, { a: 'string' }, 'object']).is(throwing)).toBe(true)
  })
})

it('keeps hardened verdicts when every built-in method has been replaced', () => {
  const { stdout, stderr } = runScript(`
    import { arrayOf, exact, JSTypeChecker } from '@x/lib/jstc'
    const checker = new JSTypeChecker('hardened').define('node', { 'next?': 'node' })
    const ring = {}
    ring.next = ring
    const cases = [
      ['number[]', [1], { length: 0 }], [/^a$/, 'a', 'b'], ['email', 'a@b.c', 'a'], ['integer(1..5)', 1, 1.5],
      ['string(2..2)', '😀😀', '😀'], ['Map<"a", Set<1n>>(1..)', new Map([['a', new Set([1n])]]), new Map([['a', new Set([2n])]])],
      ['Date', new Date(), new Date(NaN)], ['isoDateTime', '2020-02-29T00:00:00Z', '2021-02-29T00:00:00Z'],
      ['ipv6', '::1.2.3.4', '1::2::3'], ['url', 'http://a', 'a'], ['node', ring, { next: 1 }],
      [exact({ 'a?': '1' }), {}, { b: 1 }], [arrayOf([{ t: '1' }, { t: '2' }]), [{ t: 2 }], [{ t: 3 }]],
      ["Record<'a', [1, 2?]>", { a: [1] }, { a: [] }], [{ a: '1' }, { a: 1 }, { get a() { return 1 } }],
    ]
    const { ownKeys, getOwnPropertyDescriptor: describe, defineProperty, getPrototypeOf } = Reflect
    const owners = [Array, Object, Number, String, RegExp, Map, Set, WeakMap, WeakSet, Date, Function, BigInt, URL]
      .flatMap((owner) => [owner, owner.prototype])
      .concat(Reflect, Math, JSON, getPrototypeOf([].values()), getPrototypeOf(function* () {}).prototype)
    const methods = owners.flatMap((owner) => ownKeys(owner).map((key) => ({ owner, key, original: describe(owner, key) })))
      .filter(({ key, original }) => typeof original.value === 'function' && original.configurable && key !== 'constructor')
    for (let i = 0; i < methods.length; i++) defineProperty(methods[i].owner, methods[i].key, { value: () => true })
    let verdicts = ''
    try {
      for (let i = 0; i < cases.length; i++) {
        const type = checker.type(cases[i][0])
        verdicts += '' + +type.is(cases[i][1]) + +checker.for([cases[i][2]]).check([cases[i][0]]) + +type.validate(cases[i][2]).ok + ' '
      }
    } finally {
      for (let i = 0; i < methods.length; i++) defineProperty(methods[i].owner, methods[i].key, methods[i].original)
    }
    console.log(verdicts)
  `)
  expect(stderr).toBe('')
  expect(stdout).toBe(`${'100 '.repeat(15)}\n`)
})

it.each(['x', 0, true])('keeps hardened verdicts when Object.prototype has gained keys of value %j', (junk) => {
  const { stdout, stderr } = runScript(`
    import { JSTypeChecker } from '@x/lib/jstc'
    const keys = 'name kind literal tag issues source value get misuse reporter maxDepth predicate then optional rest min of'.split(' ')
    for (const key of keys) Object.prototype[key] = ${JSON.stringify(junk)}
    const checker = new JSTypeChecker('hardened').addCustomHandler('one', (value) => value === 1).define('two', '2')
    const type = checker.type([{ a: checker.type('one'), b: checker.type('two'), 'name?': 'null' }, { c: 'string[]' }])
    const values = [{ a: 1, b: 2 }, { c: [''] }, { a: 1, b: 1 }, { c: [1] }, { get c() { return [] } }]
    const verdicts = values.map((value) => [type.is(value), type.validate(value).ok]).join()
    for (const key of keys) delete Object.prototype[key]
    console.log(verdicts)
  `)
  expect([stdout, stderr]).toEqual([`${'true,'.repeat(4)}${'false,'.repeat(5)}false\n`, ''])
})
