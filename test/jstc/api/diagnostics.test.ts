import { annotate, JSTC, JSTypeChecker, parserOf, refine, withDefault, withRules } from '@x/lib/jstc'
import { describe, expect, it, vi } from 'vitest'
import { z } from 'zod'
import { movedTo, originOf, reasonOf } from '../../../src/jstc/for-cli/internal.js'
import { LEVELS, thrownBy, variantsOf } from '../../support/tiers.js'

const no = () => false

describe.each(variantsOf(LEVELS))('at $label', ({ parserFor, typeOf }) => {
  it.each([
    ['string', 'checker', false],
    [annotate('string', { message: 'expected string, or so' }), 'program', false],
    [refine('number', no), 'checker', true],
    [refine('number', no, { message: 'expected number, got number (failed a refinement)' }), 'program', true],
    [parserOf(withRules('number', (_, report) => report('No.'))), 'program', true],
    [z.string(), 'library', false],
  ])('knows where the issue of definition %# comes from', (a, author, isRefinement) => {
    for (const judge of [typeOf({ a }).validate, parserFor({ a }).tryParse]) {
      const [issue] = judge({ a: 1 }).issues
      expect([issue, movedTo([], issue)].map(originOf)).toMatchObject(Array(2).fill({ author, isRefinement }))
      expect(Reflect.ownKeys(issue)).toEqual(['code', 'path', 'expected', 'received', 'message'])
    }
  })

  it('warns once of rules that are written as a predicate, and lets the value pass', () => {
    const onWarning = vi.fn()
    const warningsOf = (rules) => {
      onWarning.mockClear()
      const { parse } = parserFor({ name: withRules('string', rules) }, {}, undefined, { onWarning })
      expect([parse({ name: 'root' }), parse({ name: 'root' })]).toEqual(Array(2).fill({ name: 'root' }))
      return onWarning.mock.calls.flat()
    }
    expect(warningsOf((name) => name !== 'root')).toEqual([expect.stringContaining('only report() fails a value')])
    expect(warningsOf((name, report) => name !== 'root' && report('No.'))).toEqual([])
    expect(warningsOf((name) => name === 'root')).toEqual([])
  })
})

it('tells the issues of another library that may list its literals', () => {
  const mayList = (schema) => originOf(JSTC.validate('x', schema).issues[0]).mayListChoices
  expect([z.enum(['a', 'b']), z.literal('a'), z.string().min(2)].map(mayList)).toEqual([true, true, false])
})

it('keeps the reason of a DefinitionError out of sight', () => {
  const errors = [{ a: 'nope' }, "'unknown name'|", withDefault('string', 1)].map((definition) =>
    thrownBy(() => new JSTypeChecker().type(definition)),
  )
  expect(errors.map(reasonOf)).toEqual(['unknown name', undefined, 'default does not pass'])
  expect(Reflect.ownKeys({ ...errors[0] })).toEqual(['name'])
})

it('shows report() to the author of an asynchronous refinement', () => {
  expect(() =>
    JSTC.is(
      1,
      refine('number', async () => true),
    ),
  ).toThrow(/async \(value, report\) => .*report\(/)
})

it('takes no index for a label', () => {
  expect(thrownBy(() => [{ id: '' }].map(JSTC.type({ id: 'integer' }).assert)).message).toMatch(/^id: expected/)
})
