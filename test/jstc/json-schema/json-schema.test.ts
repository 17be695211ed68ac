import {
  allOf,
  annotate,
  arrayOf,
  DefinitionError,
  exact,
  JSTC,
  JSTypeChecker,
  oneOf,
  parserOf,
  pick,
  transform,
} from '@x/lib/jstc'
import Ajv from 'ajv'
import Ajv2020 from 'ajv/dist/2020.js'
import * as v from 'valibot'
import { expect, it } from 'vitest'
import { z } from 'zod'

const MODERN = 'https://json-schema.org/draft/2020-12/schema'

it('exports a shape', () => {
  const type = JSTC.type(
    exact({ id: 'uuid', port: 'integer(1..9)', 'mode?': "'a'|'b'|undefined", tags: 'string(..5)[]' }),
  )
  expect(type.toJSONSchema()).toStrictEqual({
    $schema: MODERN,
    type: 'object',
    properties: {
      id: { type: 'string', format: 'uuid' },
      port: { type: 'integer', minimum: 1, maximum: 9 },
      mode: { type: 'string', enum: ['a', 'b'] },
      tags: { type: 'array', items: { type: 'string', maxLength: 5 } },
    },
    required: ['id', 'port', 'tags'],
    additionalProperties: false,
  })
})

it('refers to recursive definitions and writes out the others', () => {
  const type = new JSTypeChecker().define('id', 'string').define('a/b', { id: 'id', 'next?': 'a/b' }).type('a/b')
  const body = ($ref) => ({ type: 'object', properties: { id: { type: 'string' }, next: { $ref } }, required: ['id'] })
  expect(type.toJSONSchema()).toEqual({ $schema: MODERN, $ref: '#/$defs/a~1b', $defs: { 'a/b': body('#/$defs/a~1b') } })
  expect(type['~standard'].jsonSchema.input({ target: 'draft-07' })).toEqual({
    $schema: 'http://json-schema.org/draft-07/schema#',
    allOf: [{ $ref: '#/definitions/a~1b' }],
    definitions: { 'a/b': body('#/definitions/a~1b') },
  })
})

it("uses a handler's jsonSchema, and hands out copies", () => {
  const options = { description: 'even', jsonSchema: { type: 'number', multipleOf: 2 } }
  const type = new JSTypeChecker().addCustomHandler('even', () => true, options).type('even[]')
  type.toJSONSchema().items.multipleOf = 3
  expect(type.toJSONSchema().items).toEqual({ description: 'even', type: 'number', multipleOf: 2 })
})

it("embeds another library's recursive schema", () => {
  const Tree = z.object({ kids: z.array(z.lazy(() => Tree)) })
  const validate = new Ajv2020().compile(JSTC.type({ name: 'string', tree: Tree }).toJSONSchema())
  expect(validate({ name: '', tree: { kids: [{ kids: [] }] } })).toBe(true)
  expect(validate({ name: '', tree: { kids: [{}] } })).toBe(false)
})

it.each([
  'Date',
  'bigint',
  '1n',
  'undefined',
  'Set<1>',
  'Record<number, 1>',
  'string|function',
  'custom',
  /a/i,
  /a{/,
  URL,
  { [Symbol.iterator]: 'string' },
  Infinity,
  v.string(),
  z.date(),
])('names the path of %s, which it cannot express', (definition) => {
  const type = new JSTypeChecker().addCustomHandler('custom', () => true).type({ rows: arrayOf({ cell: definition }) })
  expect(() => type.toJSONSchema()).toThrow(DefinitionError)
  expect(() => type.toJSONSchema()).toThrow('at rows[].cell')
})

it('refuses an unknown target', () => {
  expect(() => JSTC.type('1').toJSONSchema({ target: 'draft-04' })).toThrow("the target 'draft-04'")
})

it('writes a large shared definition once, and a small one wherever it is used', () => {
  const checker = new JSTypeChecker().define('t0', 'string')
  let unnamed = 'string'
  for (let n = 1; n <= 40; n++) {
    checker.define(`t${n}`, { a: `t${n - 1}`, b: `t${n - 1}` })
    unnamed = { a: unnamed, b: unnamed }
  }
  expect(JSON.stringify(checker.type('t40').toJSONSchema()).length).toBeLessThan(10_000)
  expect(JSON.stringify(checker.type(unnamed).toJSONSchema()).length).toBeLessThan(200_000)
  expect(JSON.stringify(checker.type('t3').toJSONSchema())).not.toContain('$ref')
  const validate = new Ajv2020().compile(checker.type('t7').toJSONSchema())
  const doubled = (leaf) => Array.from({ length: 7 }).reduce((half) => ({ a: half, b: half }), leaf)
  expect([validate(doubled('')), validate(doubled(1))]).toEqual([true, false])
})

it.each([
  ['draft-2020-12', { $id: 'https://example.com/even', type: 'number' }],
  ['draft-2020-12', { $anchor: 'even', type: 'number' }],
  ['draft-2020-12', { $defs: { n: { type: 'number' } }, $ref: '#/$defs/n' }],
  ['draft-2020-12', { $id: 'urn:x:even', $defs: { n: { $anchor: 'n', type: 'number' } }, $ref: '#n' }],
  ['draft-2020-12', { allOf: [{ $id: 'urn:x:inner', type: 'number' }] }],
  ['draft-07', { $id: '#even', type: 'number' }],
  ['draft-07', { definitions: { n: { type: 'number' } }, $ref: '#/definitions/n' }],
])('exports as valid %s a handler used twice whose schema is %j', (target, jsonSchema) => {
  const checker = new JSTypeChecker()
    .addCustomHandler('even', () => true, { jsonSchema })
    .addCustomHandler('twin', () => true, { jsonSchema })
  const schema = checker.type({ a: 'even', b: '[even(1..)]', c: 'twin' }).toJSONSchema({ target })
  const validate = new (target === 'draft-07' ? Ajv : Ajv2020)({ strict: false }).compile(schema)
  const values = [
    { a: 0, b: [2], c: 0 },
    { a: '', b: [2], c: 0 },
    { a: 0, b: [0], c: 0 },
  ]
  expect(values.map((value) => validate(value))).toEqual([true, false, false])
})

it.each([
  ["'a'|'b'", { type: 'string', enum: ['a', 'b'] }],
  ['1|2|(3|4)', { type: 'number', enum: [1, 2, 3, 4] }],
  [oneOf(['a', 'b']), { type: 'string', enum: ['a', 'b'] }],
  [
    "'a'|1",
    {
      anyOf: [
        { type: 'string', const: 'a' },
        { type: 'number', const: 1 },
      ],
    },
  ],
])('gives the literals of %s their type', (definition, expected) => {
  expect(JSTC.type(definition).toJSONSchema()).toStrictEqual({ $schema: MODERN, ...expected })
})

it.each([
  ['parsers', (inner) => parserOf({ a: inner, b: inner })],
  ['strict parsers', (inner) => parserOf(allOf({ a: inner }, { a: inner, b: inner }), { unknownKeys: 'refuse' })],
  ['pipes', (inner) => parserOf({ a: transform(inner, Object, inner), b: inner })],
  ['Types of other checkers', (inner) => new JSTypeChecker().type({ a: inner, b: inner })],
  ['unions of such Types', (inner) => new JSTypeChecker().type([inner, annotate(inner, { title: 'Again' })])],
])('exports %s that double at each level in linear time and size', (_, double) => {
  let visits = 0
  const visit = () => {
    visits++
    return { type: 'string' }
  }
  const leaf = {
    '~standard': {
      version: 1,
      vendor: 'test',
      validate: (value) => (value === '' ? { value } : { issues: [] }),
      jsonSchema: { input: visit, output: visit },
    },
  }
  for (const io of ['input', 'output']) {
    const [half, whole] = [15, 30].map((length) =>
      parserOf(Array.from({ length }).reduce(double, leaf)).toJSONSchema({ io }),
    )
    expect(JSON.stringify(whole).length).toBeLessThan(3 * JSON.stringify(half).length)
    expect(() => new Ajv2020({ strict: false }).compile(half)).not.toThrow()
  }
  expect(visits).toBeLessThan(2000)
})

it('exports a name that refers to its own parser, by the options of each parser', () => {
  const checker = new JSTypeChecker().define('node', {})
  const inner = parserOf('node', { checker, unknownKeys: 'refuse' })
  checker.define('node', { 'next?': inner })
  const validate = new Ajv2020().compile(parserOf('node', { checker }).toJSONSchema())
  expect([validate({ a: 1, next: { next: {} } }), validate({ next: { next: { a: 1 } } })]).toEqual([true, false])
})

it('names the whole path of what a nested parser cannot express', () => {
  expect(() => JSTC.type({ a: parserOf({ b: 'Date' }) }).toJSONSchema()).toThrow('cannot express Date at a.b')
})

it("exports an annotation's jsonSchema in place of the definition's own", () => {
  const jsonSchema = { type: 'string', format: 'date-time' }
  const When = annotate(transform('Date', Number), { description: 'When', jsonSchema })
  jsonSchema.format = 'changed later'
  const expected = { at: { type: 'string', format: 'date-time', description: 'When' } }
  expect(JSTC.type({ at: When }).toJSONSchema().properties).toEqual(expected)
  expect(parserOf({ at: When }).toJSONSchema({ io: 'output' }).properties).toEqual(expected)
  expect(JSTC.is(new Date(), When)).toBe(true)
  expect(() => annotate('Date', { jsonSchema: 'string' })).toThrow('annotate: jsonSchema must be an object')
})

it("drops an annotation's jsonSchema from what is derived", () => {
  const base = annotate({ a: 1, b: 2 }, { jsonSchema: { required: ['a', 'b'] } })
  expect(JSTC.type(pick(base, ['a'])).toJSONSchema().required).toEqual(['a'])
})

it('refuses parsers that are nested beyond the stack', () => {
  const parser = Array.from({ length: 5000 }).reduce((inner) => parserOf({ a: inner }), parserOf('string'))
  expect(() => parser.toJSONSchema()).toThrow(DefinitionError)
})
