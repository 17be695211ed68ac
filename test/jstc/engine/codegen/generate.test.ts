import { JSTypeChecker } from '@x/lib/jstc'
import { afterEach, expect, it, vi } from 'vitest'
import { compiledBy, heat } from '../../../support/tiers.js'

afterEach(() => vi.unstubAllGlobals())

it('compiles nothing until a type is hot', () => {
  const type = new JSTypeChecker().type({ a: 'string' })
  expect(compiledBy(() => Array(100).fill({ a: '' }).map(type.is))).toHaveLength(0)
  expect(compiledBy(() => Array(1000).fill({ a: '' }).map(type.is))).toHaveLength(1)
})

it('counts one large value as hot', () => {
  expect(compiledBy(() => new JSTypeChecker().is(Array(100_000).fill(1), 'number[]'))).toHaveLength(1)
})

it.each([
  ['none', 'auto', false, true],
  ['boundary', 'auto', true, false],
  ['boundary', true, true, true],
  ['boundary', false, false, false],
  ['sandbox', true, false, false],
  ['hardened', true, false, false],
])('at %s with codegen %s and document %s, compiling is %s', (level, codegen, hasDocument, compiles) => {
  if (hasDocument) vi.stubGlobal('document', {})
  const sources = compiledBy(() => heat(new JSTypeChecker(level, { codegen }).type({ a: 'string' })))
  expect(sources.length > 0).toBe(compiles)
})

it('keeps keys, literals and patterns out of the source', () => {
  const type = new JSTypeChecker().type([{ 'MARK"]': "'MARK$#'", b: /MARK/ }, { 'MARK"]': '1' }])
  const sources = compiledBy(() => heat(type))
  expect(type.is({ 'MARK"]': 'MARK$#', b: 'MARK' })).toBe(true)
  expect(sources).toHaveLength(2)
  expect(sources.join()).not.toContain('MARK')
})

it('works on a frozen type', () => {
  expect(heat(Object.freeze(new JSTypeChecker().type('1'))).is(1)).toBe(true)
})
