import { runInNewContext } from 'node:vm'
import { JSTC, JSTypeChecker, parserOf, withDefault } from '@x/lib/jstc'
import { afterEach, expect, it, vi } from 'vitest'

afterEach(() => vi.useRealTimers())

const RealDate = Date

it.each([
  ['fake timers', () => vi.useFakeTimers()],
  ['a fake system time', () => vi.setSystemTime(0)],
])('takes the class Date for the keyword under %s', (_, fake) => {
  fake()
  const checker = new JSTypeChecker()
  for (const Class of [Date, RealDate]) {
    expect([new Date(), new RealDate(), new Date(NaN)].map(checker.type(Class).is)).toEqual([true, true, false])
    expect(+parserOf(Class, { checker, coerce: true }).parse('1970-01-02')).toBe(86_400_000)
  }
  const { parse } = parserOf(withDefault(Date, new Date(5)))
  expect(parse(undefined)).not.toBe(parse(undefined))
})

it("still takes a program's subclass of Date for a class", () => {
  class Birthday extends Date {}
  expect([new Birthday(), new Date()].map(JSTC.type(Birthday).is)).toEqual([true, false])
})

it('shows the issues of a Type in a failed comparison', () => {
  expect(() => expect({ a: 1 }).toEqual({ a: expect.schemaMatching(JSTC.type('string')) })).toThrow(/to deeply equal/)
  const type = JSTC.type('string')
  const clone = Object.assign(Object.create(Object.getPrototypeOf(type)), type)
  expect(clone['~standard'].validate(1).issues).toMatchObject([{ message: 'expected string, got number' }])
})

it("takes another realm's tagged error for an Error, and no look-alike", () => {
  const made = runInNewContext(`
    const tagged = (Class) => Object.assign(Class.prototype, { [Symbol.toStringTag]: 'DOMException' }) && new Class();
    [tagged(class extends Error {}), tagged(class Error {})]
  `)
  expect([...made].map(JSTC.type('Error').is)).toEqual([true, false])
})
