import { openapiV3 } from '@apidevtools/openapi-schemas'
import { annotate, DefinitionError, JSTC, JSTypeChecker, oneOf, parserOf, recordOf, withDefault } from '@x/lib/jstc'
import Ajv04 from 'ajv-draft-04'
import addFormats from 'ajv-formats'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { z } from 'zod'
import { jsonCases, withNames } from '../../support/definitions.js'
import { holds, scaled } from '../../support/fuzz.js'
import { exportCases } from './export-cases.js'

const target = 'openapi-3.0'
const isDocument = addFormats(new Ajv04({ strict: false })).compile(openapiV3)
const documentWith = (schemas) => ({
  openapi: '3.0.3',
  info: { title: 'Test', version: '1' },
  paths: {},
  components: { schemas },
})

/** Holds a schema, and each of its definitions, to OpenAPI's own schema. */
function assertValid(schema) {
  for (const each of [schema, ...Object.values(schema['x-definitions'] ?? {})]) {
    if (!isDocument(documentWith({ each })))
      expect.fail(`${JSON.stringify(isDocument.errors[0])} in ${JSON.stringify(each)}`)
    if (each !== schema) assertValid(each)
  }
}

// A Schema Object is draft-04 with `nullable`, which Ajv knows.
function compile(schema) {
  assertValid(schema)
  return addFormats(new Ajv04({ strict: false, ownProperties: true, validateSchema: false, meta: false })).compile(
    schema,
  )
}

it.each([
  ['string|null', { type: 'string', nullable: true }],
  ["'a'|'b'|null", { type: 'string', enum: ['a', 'b', null], nullable: true }],
  [oneOf(['a', 'b', null]), { type: 'string', enum: ['a', 'b', null], nullable: true }],
  [null, { type: 'string', nullable: true, enum: [null] }],
  [5, { type: 'number', enum: [5] }],
  ['number(0<..<1)', { type: 'number', minimum: 0, exclusiveMinimum: true, maximum: 1, exclusiveMaximum: true }],
  ['number(5..)(0<..)', { type: 'number', minimum: 5 }],
  ['array', { type: 'array', items: {} }],
  ['[number, number]', { type: 'array', minItems: 2, maxItems: 2, items: { type: 'number' } }],
  ['[]', { type: 'array', maxItems: 0, items: {} }],
  ['[string, ...number[]]', { type: 'array', minItems: 1, items: { anyOf: [{ type: 'string' }, { type: 'number' }] } }],
  [
    recordOf('boolean', { keys: "'a'" }),
    { type: 'object', properties: { a: { type: 'boolean' } }, additionalProperties: false },
  ],
  [recordOf('boolean', { keys: 'uuid' }), { type: 'object', additionalProperties: { type: 'boolean' } }],
  [
    annotate(withDefault('string', 'x'), { examples: ['a', 'b'], deprecated: true }),
    { type: 'string', default: 'x', example: 'a', deprecated: true },
  ],
  [
    annotate('Date', { jsonSchema: { type: ['string', 'null'], 'x-kind': 'date', $comment: 'c' } }),
    { type: 'string', nullable: true, 'x-kind': 'date' },
  ],
  [annotate('object', { jsonSchema: { $ref: 'pets.json#/Pet' } }), { allOf: [{ $ref: 'pets.json#/Pet' }] }],
  [
    annotate('object', { jsonSchema: { $ref: '#/components/schemas/Pet' } }),
    { allOf: [{ $ref: '#/components/schemas/Pet' }] },
  ],
  [
    { const: 1, 'items?': 'unknown' },
    { type: 'object', properties: { const: { type: 'number', enum: [1] }, items: {} }, required: ['const'] },
  ],
  [z.string().nullable(), { type: 'string', nullable: true }],
])('exports definition %#', (definition, expected) => {
  const schema = JSTC.type(definition).toJSONSchema({ target })
  expect(schema).toStrictEqual(expected)
  expect(parserOf(definition)['~standard'].jsonSchema.input({ target })).toStrictEqual(expected)
  assertValid(schema)
})

it("says what zod's export does of a usual body", () => {
  const theirs = z.object({
    name: z.string().min(1),
    note: z.string().nullable().optional(),
    size: z.number().positive(),
    kind: z.literal('a'),
  })
  const ours = parserOf({ name: 'string(1..)', 'note?': 'string|null', size: 'finite(0<..)', kind: "'a'" })
  expect(ours.toJSONSchema({ target })).toEqual(z.toJSONSchema(theirs, { target, io: 'input' }))
})

it("keeps recursion, its own and another library's, also once it is among a document's components", () => {
  const Tree = z.object({ name: z.string().meta({ id: 'Name' }), kids: z.array(z.lazy(() => Tree)) })
  const type = new JSTypeChecker().define('list', { tree: Tree, next: 'list|null' }).type('list')
  const schema = type.toJSONSchema({ target })
  const List = JSON.parse(JSON.stringify(schema).replaceAll('"$ref":"#/x-', '"$ref":"#/components/schemas/List/x-'))
  const leaf = { name: '', kids: [] }
  const values = [leaf, { ...leaf, kids: [leaf] }, { ...leaf, kids: [{ ...leaf, name: 1 }] }].map((tree) => ({
    tree: leaf,
    next: { tree, next: null },
  }))
  const mounted = new Ajv04({ strict: false }).compile({
    ...documentWith({ List }),
    allOf: [{ $ref: '#/components/schemas/List' }],
  })
  for (const validate of [compile(schema), mounted])
    expect(values.map((value) => validate(value))).toEqual([true, true, false])
})

it('writes a choice of nothing but null as null', () => {
  expect(JSTC.type([null, 'null']).toJSONSchema({ target })).toEqual(JSTC.type(null).toJSONSchema({ target }))
})

it('refuses an anchor', () => {
  const type = JSTC.type(annotate('number', { jsonSchema: { $defs: { n: { $anchor: 'n' } }, $ref: '#n' } }))
  expect(() => type.toJSONSchema({ target })).toThrow(
    new DefinitionError("OpenAPI 3.0 cannot express the anchor '#n'."),
  )
})

it('is valid, and gives our verdicts, except that it may accept more of a tuple or of keys', () => {
  const checker = withNames(new JSTypeChecker())
  const cases = fc.oneof(
    jsonCases.map(([definition, values]) => [definition, 'strip', JSON.parse(JSON.stringify(values))]),
    exportCases('overlaps', 'wholes', 'tuples', 'keys'),
  )
  const counts = { true: 0, false: 0 }
  holds(
    300,
    fc.property(cases, ([definition, unknownKeys, values]) => {
      const parser = parserOf(definition, { checker, unknownKeys })
      const takes = compile(parser.toJSONSchema({ target }))
      const isLoose = /"prefixItems"|"propertyNames":\{"type":"string","max/.test(JSON.stringify(parser.toJSONSchema()))
      for (const value of values) {
        const { ok } = parser.tryParse(value)
        if (!ok && isLoose) continue
        counts[ok]++
        if (takes(value) !== ok) expect.fail(`${parser} under ${unknownKeys} says ${ok} of ${JSON.stringify(value)}`)
      }
    }),
  )
  expect(Math.min(counts.true, counts.false)).toBeGreaterThan(scaled(500))
})
