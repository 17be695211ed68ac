import defaultExport, { DefinitionError, JSTC, JSTypeChecker, TypeCheckError } from '@x/lib/jstc'
import { describe, expect, it, vi } from 'vitest'
import { compiledBy, heat, LEVELS, thrownBy } from '../../support/tiers.js'

const isEven = (value) => typeof value === 'number' && value % 2 === 0

it('exports a shared instance at the boundary level', () => {
  expect(defaultExport).toBe(JSTC)
  expect(JSTC.getProtectionLevel()).toBe('boundary')
})

describe('for', () => {
  it('checks position by position', () => {
    expect(JSTC.for(['a', 1, true]).check(['string', 'number', 'boolean'])).toBe(true)
    expect(JSTC.for(['a', NaN]).check(['string', 'number'])).toBe(false)
    expect(JSTC.for([1, 'a']).check([['string', 'number'], String])).toBe(true)
  })

  it('ignores extra values, and fails with too few', () => {
    expect(JSTC.for([1, 2]).check(['number'])).toBe(true)
    expect(JSTC.for([1]).check(['number', 'undefined'])).toBe(false)
  })

  it('accepts arguments', () => {
    function pair() {
      // biome-ignore lint/complexity/noArguments: this is what is under test
      return JSTC.for(arguments).assert(['string', 'integer'])
    }
    expect(pair('a', 1)).toEqual(['a', 1])
  })

  it('names each failed position', () => {
    const error = thrownBy(() => JSTC.for([1, { a: 1 }]).assert(['string', { a: 'null' }, 'Date']))
    expect(error).toBeInstanceOf(TypeCheckError)
    expect(error.message.split('\n')).toEqual([
      'values[0]: expected string, got number',
      'values[1].a: expected null, got number',
      'values[2]: expected Date, got nothing',
    ])
  })

  it('throws for a bad type whatever the values are', () => {
    expect(() => JSTC.for([1]).check(['string', 'nubmer'])).toThrow("Did you mean 'number'?")
  })

  it.each(LEVELS)('skips an undefined type with one warning at %s', (level) => {
    const onWarning = vi.fn()
    const checker = new JSTypeChecker(level, { onWarning })
    expect(checker.for([1, 2]).check([undefined, 'number'])).toBe(true)
    expect(checker.for([1, 2]).check([undefined, 'string'])).toBe(false)
    expect(onWarning.mock.calls).toEqual([[expect.stringContaining('position 0')]])
  })

  it('gives the same verdicts once its lists are compiled, and follows the registry', () => {
    const checker = new JSTypeChecker().addCustomHandler('even', isEven)
    const lists = [['string', 'even'], ['string', 'even', 'null'], ['number(0..)'], [['even']]]
    const rows = [['', 2], ['', 1], ['', 2, null], [2], [-2], []]
    const verdicts = () => lists.map((types) => rows.map((values) => +checker.for(values).check(types)).join(''))
    const expected = ['101000', '001000', '000100', '000110']
    const sources = compiledBy(() => {
      for (let round = 0; round < 200; round++) expect(verdicts()).toEqual(expected)
    })
    expect(sources.filter((source) => source.includes('t.length')).length).toBeGreaterThan(1)
    lists[2][0] = 'number(..0)'
    checker.addCustomHandler('even', (value) => value === 1)
    expect(verdicts()).toEqual(['010000', '000000', '000010', '000000'])
  })

  it('warns on the console by default', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
    new JSTypeChecker().for([1]).check([undefined])
    expect(warn).toHaveBeenCalledOnce()
    warn.mockRestore()
  })
})

it('returns the very value, also through detached methods', () => {
  const value = Object.freeze({ a: 1, extra: 2 })
  const { is, assert, validate } = JSTC.type({ a: 'number' })
  expect(is(value)).toBe(true)
  expect(assert(value)).toBe(value)
  expect(validate(value).value).toBe(value)
  expect(JSTC.assert(value, 'object')).toBe(value)
})

describe.each(LEVELS)('the registry at %s', (level) => {
  it('takes handlers by statement or chain, and shares none', () => {
    const checker = new JSTypeChecker(level)
    expect(checker.addCustomHandler('even', isEven).define('evens', 'even[]')).toBe(checker)
    expect(checker.for([2, [4]]).check(['even', 'evens'])).toBe(true)
    expect(checker.for([3]).check(['even|string'])).toBe(false)
    expect(checker.listCustomHandlers()).toEqual(['even', 'evens'])
    expect(['even', 'email', 'toString'].map((name) => checker.hasCustomHandler(name))).toEqual([true, false, false])
    expect(new JSTypeChecker(level).hasCustomHandler('even')).toBe(false)
  })

  it.each(['email', 'integer', 'url', 'uuid'])('lets a handler shadow %s, in existing types too', (name) => {
    const checker = new JSTypeChecker(level)
    const { is } = heat(checker.type(`${name}[]`))
    expect(is([null])).toBe(false)
    checker.addCustomHandler(name, (value) => value === null)
    expect(is([null])).toBe(true)
  })

  it('takes a name that is no identifier as a whole type', () => {
    const checker = new JSTypeChecker(level).addCustomHandler('Node Process', (value) => value === process)
    expect(checker.is({ host: process }, { host: 'Node Process' })).toBe(true)
  })

  it('applies a length rule as the handler has it', () => {
    const checker = new JSTypeChecker(level).addCustomHandler('passphrase', (value) => value.length >= 12)
    expect(['x'.repeat(11), 'x'.repeat(12)].map((text) => checker.for([text]).check(['passphrase']))).toEqual([
      false,
      true,
    ])
  })

  it('forks into an open, independent copy', () => {
    const checker = new JSTypeChecker(level).define('list', 'item[]').freeze()
    const fork = checker.fork().addCustomHandler('item', isEven)
    expect(fork.is([2], 'list')).toBe(true)
    expect(fork.getProtectionLevel()).toBe(level)
    expect(checker.hasCustomHandler('item')).toBe(false)
    expect(checker.fork('none').getProtectionLevel()).toBe('none')
  })
})

describe('a registry change', () => {
  it('reaches cached checks, early references and generated code', () => {
    const checker = new JSTypeChecker().addCustomHandler('ok', () => true)
    const type = checker.type({ a: 'ok' })
    const early = type.is
    expect(compiledBy(() => heat(type))).not.toEqual([])
    const late = type.is
    const verdicts = () => [early({ a: 1 }), late({ a: 1 }), type.is({ a: 1 }), checker.is(1, 'ok')]
    expect(verdicts()).toEqual([true, true, true, true])
    checker.addCustomHandler('ok', () => false)
    expect(verdicts()).toEqual([false, false, false, false])
    expect(compiledBy(() => heat(type))).not.toEqual([])
    expect(verdicts()).toEqual([false, false, false, false])
    expect(checker.removeCustomHandler('ok')).toBe(true)
    expect(checker.removeCustomHandler('ok')).toBe(false)
    for (const is of [early, late]) expect(() => is({ a: 1 })).toThrow("unknown name 'ok'")
  })

  it('includes a change of level', () => {
    const checker = new JSTypeChecker()
    const { is } = heat(checker.type({ a: '1' }))
    expect(is(Object.create({ a: 1 }))).toBe(true)
    checker.setProtectionLevel('hardened')
    expect(is(Object.create({ a: 1 }))).toBe(false)
  })
})

describe('define', () => {
  it('may use later names, which must exist by the first check', () => {
    const checker = new JSTypeChecker().define('a', { b: 'b' })
    expect(() => checker.is(1, 'a')).toThrow("unknown name 'b'")
    expect(checker.define('b', 'a|null').is({ b: { b: null } }, 'a')).toBe(true)
  })

  it('refuses a name that reaches itself without entering the value', () => {
    const checker = new JSTypeChecker().define('a', [{ x: 'b' }, 'b']).define('b', 'a|string')
    expect(() => checker.is(1, 'a')).toThrow('refers to itself')
  })

  it('refuses a chain of names that is too long to follow', () => {
    const checker = new JSTypeChecker().define('n0', 'null')
    for (let index = 1; index <= 20_000; index++) checker.define(`n${index}`, `n${index - 1}[]`)
    expect(() => checker.is([], 'n20000')).toThrow(DefinitionError)
  })
})

describe('guard', () => {
  it('checks arguments, and keeps this, the name and the length', () => {
    const pad = JSTC.guard(['string', 'integer|undefined'], function pad(text, width) {
      return this.mark + text.padEnd(width ?? 0)
    })
    expect(pad.call({ mark: '>' }, 'a')).toBe('>a')
    expect([pad.name, pad.length]).toEqual(['pad', 2])
    expect(() => pad()).toThrow('pad: arguments[0]: expected string, got undefined')
    expect(thrownBy(() => pad(1, 'x')).issues.map(({ path }) => path)).toEqual([[0], [1]])
  })

  it("checks a result, and a promise's on resolution", async () => {
    expect(JSTC.guard([], () => 1, 'number')()).toBe(1)
    expect(JSTC.guard([], () => 1, 'string')).toThrow('result: expected string, got number')
    await expect(JSTC.guard([], async () => 1, 'number')()).resolves.toBe(1)
    await expect(JSTC.guard([], async () => 1, 'string')()).rejects.toThrow(TypeCheckError)
    await expect(JSTC.guard([], async () => 1, 'Promise')()).resolves.toBe(1)
  })

  it('refuses a bad definition at once', () => {
    expect(() => JSTC.guard([undefined], () => {})).toThrow(DefinitionError)
    expect(() => JSTC.guard('string', () => {})).toThrow('parameters must be an array')
    expect(() => JSTC.guard([], null)).toThrow('fn must be a function')
  })
})
