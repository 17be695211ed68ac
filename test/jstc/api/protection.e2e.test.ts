import { expect, it } from 'vitest'
import { runScript } from '../../support/consumer.js'

const revoked = Proxy.revocable({}, {})
revoked.revoke()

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
