import { runInNewContext } from 'node:vm'
import { arrayOf, DefinitionError, exact, JSTC, JSTypeChecker, parserOf, recordOf, tupleOf } from '@x/lib/jstc'
import { describe, expect, it, vi } from 'vitest'
import { LEVELS, variantsOf } from '../../support/tiers.js'

class Animal {}
class Dog extends Animal {}
const foreign = (source) => runInNewContext(source)
const tagged = (tag) => ({ [Symbol.toStringTag]: tag })
const KEY = Symbol('key')
const holed = Object.assign([1], { 2: 3 })

const cases = [
  ['an array of members', ['string', Date], ['a', new Date()], [['a', new Date()], 1]],
  ['an empty array', [], [], [undefined]],
  ['a class', Animal, [new Dog()], [{}, Animal]],
  ['primitive constructors', [String, Number, Boolean, BigInt, Symbol], ['', 1, true, 1n, Symbol()], [Object(''), NaN]],
  ['built-in constructors', [Date, Array, Function], [foreign('new Date()'), foreign('[]'), () => {}], [new Date(NaN)]],
  ['a shape', { a: 'number', 'b?': 'string' }, [{ a: 1 }, { a: 1, b: undefined, c: 0 }], [{}, { a: 1, b: null }, null]],
  ['a shape and an array', { length: 'number' }, [{ length: 0 }], [[], '']],
  ['a required key that may be undefined', { a: 'string|undefined' }, [{ a: undefined }], [{}]],
  ['a symbol key', { [KEY]: '1', a: '1' }, [{ [KEY]: 1, a: 1 }], [{ a: 1 }, { [KEY]: 2, a: 1 }]],
  ['a symbol key, nested and exact', arrayOf(exact({ [KEY]: 'unknown' })), [[{ [KEY]: 0 }]], [[{}]]],
  ['a symbol tag', [{ [KEY]: '1', a: '1' }, { [KEY]: '2' }], [{ [KEY]: 2 }], [{ [KEY]: 1 }, {}]],
  ['an exact shape', exact({ a: { b: '1' }, 'c?': '1' }), [{ a: { b: 1, x: 0 } }], [{ a: { b: 1 }, d: 1 }]],
  ['a pattern', /^a+$/i, ['aA'], ['b', ['a']]],
  ['a global pattern', /a/g, ['a', 'a', 'ba'], ['b']],
  ['a sticky pattern', /a/y, ['a', 'a'], ['ba']],
  ['arrayOf', arrayOf(Animal), [[], [new Dog()]], [[{}]]],
  ['recordOf', recordOf({ a: '1' }), [{ x: { a: 1 } }], [{ x: {} }, []]],
  ['tupleOf', tupleOf(Animal, 'null'), [[new Dog(), null]], [[new Dog()], [null, new Dog()]]],
  ['a Date of another realm', 'Date', [foreign('new Date()')], [Object.create(Date.prototype), tagged('Date')]],
  [
    'a Map of another realm',
    'Map<1, 2>',
    [foreign('new Map([[1, 2]])')],
    [Object.create(Map.prototype), tagged('Map')],
  ],
  ['a Set of another realm', 'Set', [foreign('new Set()')], [tagged('Set')]],
  ['a RegExp of another realm', 'RegExp', [foreign('/a/')], [tagged('RegExp')]],
  ['an Error of another realm', 'Error', [foreign('new TypeError()')], [tagged('Error')]],
  ['bytes of another realm', 'Uint8Array', [foreign('new Uint8Array()')], [tagged('Uint8Array')]],
  ['a Promise of another realm', 'Promise', [foreign('Promise.resolve()')], [null]],
  ['an object of another realm', 'plainObject', [foreign('({})')], [Object.create(Object.create(null))]],
  ['a hole', 'number[]', [], [holed]],
  ['a record', 'Record<string, number>', [JSON.parse('{"__proto__":1}')], [[1, 2], JSON.parse('{"__proto__":"x"}')]],
  ['an optional key of Object.prototype', { 'constructor?': 'string' }, [{}, foreign('({})')], [{ constructor: 1 }]],
  ['a required key of Object.prototype', { toString: 'unknown' }, [{ toString: 1 }], [{}, foreign('({})')]],
  ['the key __proto__', JSON.parse('{"__proto__":"object"}'), [JSON.parse('{"__proto__":{}}')], [{}]],
]

describe.each(variantsOf(LEVELS))('at $label', ({ typeOf, level }) => {
  it.each(cases)('%s', (_, definition, passes, fails) => {
    const type = typeOf(definition)
    expect(passes.map(type.is)).toEqual(passes.map(() => true))
    expect(fails.map(type.is)).toEqual(fails.map(() => false))
  })

  it('never counts what was added to Object.prototype', () => {
    const [required, optional] = [typeOf({ admin: 'true' }), typeOf({ 'admin?': 'false' })]
    Object.prototype.admin = true
    const verdicts = [required.is({}), optional.is({}), required.is({ admin: true })]
    delete Object.prototype.admin
    expect(verdicts).toEqual([false, true, true])
  })

  it('reads inherited properties and getters, except when hardened', () => {
    let runs = 0
    const withGetter = (holder, key) => Object.defineProperty(holder, key, { enumerable: true, get: () => ++runs })
    const verdicts = [
      typeOf({ a: 'number' }).is(Object.create({ a: 1 })),
      typeOf({ a: 'number' }).is(withGetter({}, 'a')),
      typeOf({ 'a?': 'number' }).is(withGetter({}, 'a')),
      typeOf('number[]').is(withGetter([], 0)),
      typeOf('Record<string, number>').validate(withGetter({}, 'a')).ok,
    ]
    expect(verdicts).toEqual(Array(5).fill(level !== 'hardened'))
    expect(runs).toBe(level === 'hardened' ? 0 : 4)
  })
})

it("leaves a pattern's lastIndex alone", () => {
  const pattern = Object.assign(/a/g, { lastIndex: 5 })
  expect(JSTC.is('a', pattern)).toBe(true)
  expect(pattern.lastIndex).toBe(5)
})

it('sees a change to a definition that is passed again', () => {
  const members = ['string']
  expect(JSTC.is(1, members)).toBe(false)
  members.push('number')
  expect(JSTC.is(1, members)).toBe(true)
})

it("gives a Type of another checker that checker's names and level", () => {
  const Strict = new JSTypeChecker('hardened').addCustomHandler('one', (value) => value === 1).type({ a: 'one' })
  expect(JSTC.is([{ a: 1 }], arrayOf(Strict))).toBe(true)
  expect(JSTC.validate([Object.create({ a: 1 })], arrayOf(Strict)).issues).toMatchObject([
    { code: 'missing_key', path: [0, 'a'] },
  ])
})

it('prints every form', () => {
  const type = JSTC.type({ a: [Dog, /x/i], 'b c?': exact({}), d: arrayOf(JSTC.type('1|2')), e: recordOf('1') })
  expect(`${type}`).toBe("{ a: Dog | /x/i, 'b c'?: exact({}), d: (1 | 2)[], e: Record<string, 1> }")
})

const cyclic = {}
cyclic.self = cyclic

it.each([
  [undefined, 'expected a type, got undefined'],
  [{ a: { b: Symbol() } }, 'a.b: Invalid definition: expected a type, got symbol'],
  [{ a: 'strng' }, "a: Invalid type 'strng'"],
  [['string', undefined], 'got undefined'],
  [(value) => value > 0, 'register a predicate with addCustomHandler()'],
  [new Dog(), 'a shape must be a plain object'],
  [exact('string'), 'exact() needs a plain object'],
  [{ a: '1', 'a?': '1' }, 'both required and optional'],
  [{ ...JSTC.type({ a: '1' }), b: '1' }, 'write extend(base'],
  [{ a: { ...parserOf({}) } }, 'a: Invalid definition: spreading'],
  [{ ...exact({}), b: '1' }, 'write extend(base'],
  [cyclic, 'deeper than 100 levels'],
  ['constructor', "unknown name 'constructor'"],
  ['__proto__', "unknown name '__proto__'"],
])('refuses the definition %o', (definition, message) => {
  expect(() => JSTC.is(1, definition)).toThrow(DefinitionError)
  expect(() => JSTC.is(1, definition)).toThrow(message)
})

it('says when it has read a function as a class', () => {
  function isEven(number) {
    return number % 2 === 0
  }
  function Point() {}
  const onWarning = vi.fn()
  const checker = new JSTypeChecker('boundary', { onWarning })
  expect([checker.is(2, isEven), checker.is([2], arrayOf(isEven)), checker.is(new Point(), Point)]).toEqual([
    false,
    false,
    true,
  ])
  expect(onWarning.mock.calls).toEqual([[expect.stringMatching(/isEven was read as a class.*refine\(\)/)]])
  expect(checker.validate(2, Point).issues[0].message).toContain('Point was read as a class')
  expect(checker.validate(2, Dog).issues[0].message).toBe('expected Dog, got number')
})

it('warns of a second definition for one name', () => {
  const onWarning = vi.fn()
  expect(new JSTypeChecker('boundary', { onWarning }).define('id', 'string', 'number').is('', 'id')).toBe(true)
  expect(onWarning.mock.calls).toEqual([[expect.stringContaining('write [a, b]')]])
})
