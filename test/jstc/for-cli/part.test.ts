import {
  allOf,
  annotate,
  arrayOf,
  JSTC,
  JSTypeChecker,
  oneOf,
  parserOf,
  partial,
  recordOf,
  refine,
  transform,
  withDefault,
} from '@x/lib/jstc'
import { expect, it } from 'vitest'
import {
  assertExpressionSyntax,
  createPlainChecker,
  jsonSchemaOf,
  partOf,
  passesKeyword,
  profileOf,
} from '../../../src/jstc/for-cli/internal.js'
import { compiledBy, heat } from '../../support/tiers.js'

const Db = new JSTypeChecker().define('size', withDefault('integer(1..)', 4)).type({ url: 'url', pool: 'size' })
const Settings = {
  port: annotate(withDefault('integer(1..)', 80), { description: 'Port', deprecated: true }),
  'tags?': arrayOf(transform('string', Number)),
  db: annotate(Db, { description: 'Store' }),
}
const partsOf = (part) =>
  Object.fromEntries(part.members().map(({ key, optional, part }) => [optional ? `${key}?` : key, part]))

it('takes a shape apart', () => {
  const {
    port,
    'tags?': tags,
    db,
  } = partsOf(
    partOf(
      refine(Settings, () => true),
      'optionsOf',
    ),
  )
  expect(port.profile()).toMatchObject({ description: 'Port', deprecated: true })
  expect([port.isDefaultFixed, port.runsCode()]).toEqual([true, false])
  expect([`${port.toType()}`, port.defaultInput(), port.members(), port.toType().is(0)]).toEqual([
    'integer(1..)',
    80,
    undefined,
    false,
  ])
  expect([`${tags}`, tags.runsCode(), tags.parse(['1'])]).toEqual(['string[]', true, { ok: true, value: [1] }])
  expect([db.profile().description, db.runsCode(), partsOf(db).pool.defaultInput()]).toEqual(['Store', false, 4])
  expect(jsonSchemaOf(port.toType())).toMatchObject({ type: 'integer', default: 80, description: 'Port' })
})

it.each([{ db: { url: 'a:b', x: 0 }, tags: ['1'] }, { port: 0 }])('parses %j as a parser does', (value) => {
  expect(partOf(Settings, 'optionsOf').parse(value)).toEqual(parserOf(Settings).tryParse(value))
})

it('takes any base, and nothing else', () => {
  expect(Object.keys(partsOf(partOf(JSTC.type(allOf({ a: 1 }, { 'b?': 2 })), 'f')))).toEqual(['a', 'b?'])
  expect(partsOf(partOf(partial(Db), 'f'))['pool?'].defaultInput).toBeUndefined()
  expect(Object.keys(partsOf(partOf([{ a: 1 }, { b: 2 }], 'f')))).toEqual(['a?', 'b?'])
  expect(() => partOf('string', 'optionsOf')).toThrow('optionsOf() needs')
})

it('profiles a type through every form', () => {
  const profile = (definition) => profileOf(createPlainChecker().type(definition))
  expect(profile(annotate(withDefault(oneOf(['a', 'b', 1]), 'a'), { description: 'D' }))).toMatchObject({
    literals: ['a', 'b', 1],
    onlyLiterals: true,
    description: 'D',
  })
  expect(profile(JSTC.type(arrayOf(oneOf([1, 2]))))).toMatchObject({ list: true, literals: [1, 2], onlyLiterals: true })
  expect([1, 2].map(profile(arrayOf(1, { min: 2 })).fitsLength)).toEqual([false, true])
  expect(profile(recordOf('number', { keys: "'a'" })).record.fitsAt('a', 1)).toBe(true)
  expect(["'a'|number", 'string[]', 'array'].map((text) => profile(text).onlyLiterals)).toEqual([false, false, false])
})

it('has cheap checks for a program that only starts and ends', () => {
  const checker = createPlainChecker(['sku'])
  expect(compiledBy(() => heat(checker.type('sku[]')))).toEqual([])
  expect([checker.is([0], 'sku[]'), checker.hasCustomHandler('sku'), checker.validate(0, 'sku[]').ok]).toEqual([
    true,
    true,
    false,
  ])
  expect([passesKeyword({}, 'Record'), passesKeyword([], 'Record')]).toEqual([true, false])
  assertExpressionSyntax('later[]')
  expect(() => assertExpressionSyntax('a|')).toThrow('expected a type')
})
