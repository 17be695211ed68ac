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

it.each(['() => true', '() => []', '() => undefined'])(
  'builds the same definitions when every built-in method is %s',
  (liar) => {
    const { stdout, stderr } = runScript(`
    import * as j from '@x/lib/jstc'
    const checker = new j.JSTypeChecker('hardened').define('inner', { n: 'number' })
    const other = new j.JSTypeChecker('hardened').define('named', { a: 'string' })
    const A = { a: 'string' }
    const AB = { a: 'string', 'b?': 'number' }
    const [good, bytes] = [{ a: '' }, new Uint8Array(1)]
    const cases = [
      [() => j.extend(A, { 'b?': 'number' }), good, {}],
      [() => j.extend([A, { c: '1' }], { 'b?': 'number' }), good, {}],
      [() => j.extend(other.type('named'), {}), good, {}],
      [() => j.extend(j.allOf(A, { 'a?': "''" }), {}), good, { a: 'x' }],
      [() => j.pick(AB, ['a']), { a: '', b: '' }, {}],
      [() => j.omit(AB, ['b']), { a: '', b: '' }, {}],
      [() => j.partial({ a: j.withDefault('string', '') }, ['a']), {}, { a: 1 }],
      [() => j.required(AB), { a: '', b: 1 }, good],
      [() => j.exact(checker.type(A)), good, { a: '', b: 1 }],
      [() => j.withRest(A, 'number'), good, { a: '', b: '' }],
      [() => j.fieldsOf(j.extend(A, {})), good, {}],
      [() => j.deepPartial({ a: A, i: 'inner' }), { a: {}, i: {} }, { i: { n: '' } }],
      [() => j.deepPartial([{ t: '1', a: A }, { t: '2' }]), { t: 1, a: {} }, {}],
      [() => j.deepPartial({ u: [{ t: '1', a: A }, { t: '2' }] }), { u: { t: 1 } }, { u: {} }],
      [() => j.oneOf(['a', "it's", 1, null]), "it's", 'b'],
      [() => j.oneOf({ A: 1, 1: 'A' }), 1, 'A'],
      [() => j.allOf(A, { b: '1' }), { a: '', b: 1 }, good],
      [() => j.firstOf(A, 'null'), good, {}],
      [() => j.arrayOf(A, { min: 1 }), [good], []],
      [() => j.recordOf('1', { keys: "'a'" }), { a: 1 }, { b: 1 }],
      [() => j.tupleOf('1', j.withDefault('2', 2)), [1], []],
      [() => j.annotate(A, { examples: [good], message: 'No.' }), good, {}],
      [() => j.withDefault({ a: 'Uint8Array' }, { a: bytes }), undefined, {}],
      [() => j.refine(j.withFallback('number', 1), (n) => n === 1), '', 2],
      [() => j.withRules(AB, ({ a }, report) => a && report('No.'), { needs: ['a'] }), good, { a: 'x' }],
      [() => j.transform('string', (text) => +text, 'integer'), '1', 'x'],
      [() => ({ a: j.parserOf(checker.type('string')), b: other.type(j.withDefault('1', 1)) }), good, {}],
      [() => ({ a: other.type([A, 'string']) }), good, {}],
      [() => 'httpUrl', 'http://a.b', 'http://a,b'],
    ]
    const { ownKeys, getOwnPropertyDescriptor: describe, defineProperty, getPrototypeOf } = Reflect
    const owners = [Array, Object, Number, String, RegExp, Map, Set, WeakMap, WeakSet, WeakRef, Function, getPrototypeOf(Uint8Array)]
      .flatMap((owner) => [owner, owner.prototype])
      .concat(Reflect, Math, JSON, ...[[], new Map(), new Set()].map((holder) => getPrototypeOf(holder.values())))
    const methods = owners.flatMap((owner) => ownKeys(owner).map((key) => ({ owner, key, original: describe(owner, key) })))
      .filter(({ key, original }) => typeof original.value === 'function' && original.configurable && key !== 'constructor')
    for (let i = 0; i < methods.length; i++) defineProperty(methods[i].owner, methods[i].key, { value: ${liar} })
    let wrong = ''
    try {
      for (let i = 0; i < cases.length; i++) {
        const type = checker.type(cases[i][0]())
        const { tryParse } = j.parserOf(type)
        const passes = type.is(cases[i][1]) && tryParse(cases[i][1]).ok
        if (!passes || type.is(cases[i][2]) || tryParse(cases[i][2]).ok) wrong += i + ' '
      }
    } finally {
      for (let i = 0; i < methods.length; i++) defineProperty(methods[i].owner, methods[i].key, methods[i].original)
    }
    console.log('wrong: ' + wrong)
  `)
    expect([stdout, stderr]).toEqual(['wrong: \n', ''])
  },
)
