import {
  allOf,
  annotate,
  arrayOf,
  DefinitionError,
  deepPartial,
  exact,
  extend,
  JSTC,
  JSTypeChecker,
  oneOf,
  parserOf,
  pick,
  refine,
  transform,
  tupleOf,
  withDefault,
  withRest,
} from '@x/lib/jstc'
import Ajv2020 from 'ajv/dist/2020.js'
import addFormats from 'ajv-formats'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'

// How a schema is written for model SDKs and OpenAPI generators. test/integrations tries it on the real ones.

const compile = (schema) => addFormats(new Ajv2020({ strict: false })).compile(schema)
const bodyOf = ({ $schema: _, ...body }) => body
const exported = (definition, options?) => bodyOf(JSTC.type(definition).toJSONSchema(options))
const TEXT = { type: 'string' }

describe('a choice of objects', () => {
  const choice = [{ kind: "'a'", a: 'string' }, { kind: "'b'" }]

  it('has a type only at the root, where draft-07 also lists the keys', () => {
    expect(Object.keys(exported({ choice }).properties.choice)).toEqual(['anyOf'])
    expect(Object.keys(exported(choice))).toEqual(['type', 'anyOf'])
    const { anyOf: _, ...root } = exported(choice, { target: 'draft-07' })
    expect(root).toEqual({ type: 'object', properties: { kind: {}, a: {} } })
  })

  it('stays open if a member is', () => {
    expect(exported([choice, 'plainObject'], { target: 'draft-07' }).additionalProperties).toEqual({})
  })
})

describe('an allOf of objects', () => {
  it('is one object, also at a key that they share', () => {
    expect(exported(allOf({ o: { a: 'string' } }, { 'o?': { 'b?': 'string' }, c: 'string' }))).toEqual({
      type: 'object',
      properties: { o: { type: 'object', properties: { a: TEXT, b: TEXT }, required: ['a'] }, c: TEXT },
      required: ['o', 'c'],
    })
  })

  it('is one object when it is written with names', () => {
    const type = new JSTypeChecker().define('a', { a: 'string' }).define('b', { b: 'string' }).type('a & b')
    expect(type.toJSONSchema().properties).toEqual({ a: TEXT, b: TEXT })
  })

  it.each([
    ['exact', allOf(exact({ a: 1 }), { 'b?': 1 })],
    ['exact twice', allOf(exact({ a: 1, 'b?': 1 }), exact({ a: 1, 'c?': 1 }))],
    ['a rest', allOf(withRest({ a: 1 }, 2), { 'b?': '1|2' })],
    ['a union', allOf([{ b: 1 }, exact({ a: 1, c: 2 })], { a: 1 })],
  ])('keeps its verdicts if a member is %s', (_, definition) => {
    const schema = exported(definition)
    const values = [{}, { a: 1 }, { a: 1, b: 1 }, { a: 1, b: 2 }, { a: 1, c: 1 }, { a: 1, c: 2 }, { b: 1 }]
    expect(JSON.stringify(schema)).not.toContain('"allOf":[{"type":"object"')
    expect(values.map((value) => compile(schema)(value))).toEqual(values.map((value) => JSTC.is(value, definition)))
  })

  it.each([
    ['unions', (inner) => allOf({ inner }, [{ k: 1 }, { k: 2 }])],
    ['rests', (inner) => allOf(withRest({}, inner), { a: 'unknown', b: 'unknown' })],
  ])('does not double at each level of %s', (_, wrap) => {
    expect(JSON.stringify(exported(Array.from({ length: 30 }).reduce(wrap, 'string'))).length).toBeLessThan(100_000)
  })
})

describe('what is no JSON value', () => {
  const coerced = (definition, options?) => bodyOf(parserOf(definition, { coerce: true }).toJSONSchema(options))

  it.each([
    ['Date', ['2031-05-10', '2031-05-10T12:00:00+02:00'], ['soon', '2031-05-10T12:00', 5]],
    ['bigint', ['12', '-9007199254740993', '+1'], ['1.5', '', 'x']],
    ['bigint(100..)', ['100'], ['x']],
    [oneOf([1n, 2n]), ['1', '2'], ['3']],
    ['Date|null', [null, '2031-05-10'], [true]],
    [new JSTypeChecker().type('Date'), ['2031-05-10'], ['x']],
  ])('under coerce, %s is the text that converts', (definition, good, bad) => {
    const parser = parserOf({ key: definition }, { coerce: true })
    const takes = compile(parser.toJSONSchema())
    for (const key of [...good, ...bad])
      expect([takes({ key }), parser.tryParse({ key }).ok], `${key}`).toEqual(Array(2).fill(good.includes(key)))
  })

  it('follows the options of a nested parser', () => {
    expect(() => coerced({ at: parserOf('Date') })).toThrow(/cannot express Date at at\. Use coerce .* io: 'output'/)
    expect(exported({ at: parserOf('Date', { coerce: true }) }).properties.at).toEqual(coerced('Date'))
    expect(bodyOf(parserOf('Date', { coerce: 'form' }).toJSONSchema())).toEqual(coerced('Date'))
  })

  it('in an output, a date is a date-time wherever it comes from', () => {
    const dates = {
      a: Date,
      b: transform('string', (text) => new Date(text), 'Date'),
      c: new JSTypeChecker().type(Date),
    }
    const expected = { type: 'string', format: 'date-time' }
    expect(parserOf(dates).toJSONSchema({ io: 'output' }).properties).toEqual({ a: expected, b: expected, c: expected })
    const { input, output } = JSTC.type(Date)['~standard'].jsonSchema
    expect(bodyOf(output({ target: 'draft-07' }))).toEqual(expected)
    expect(() => input({ target: 'draft-07' })).toThrow(DefinitionError)
    expect(() => coerced('bigint', { io: 'output' })).toThrow(DefinitionError)
  })

  it('a File or Blob is a binary string, and a class that only has that name is not', () => {
    for (const Class of [File, Blob, class Photo extends File {}])
      expect(exported(arrayOf(Class)).items).toEqual({ type: 'string', format: 'binary' })
    expect(() => exported(class File {})).toThrow("unrepresentable: 'any'")
  })

  it.each(['Date', 'Set<1>(1..)', 'undefined', 'Record<number, 1>', /a/i, URL, { [Symbol.iterator]: 1 }, z.date()])(
    "unrepresentable: 'any' leaves definition %# open",
    (key) => {
      const standard = { target: 'draft-07', libraryOptions: { unrepresentable: 'any' } }
      for (const schema of [
        JSTC.type({ key, a: 'string' }),
        parserOf({ key, a: 'string' }, { unknownKeys: 'refuse' }),
      ]) {
        expect(schema.toJSONSchema({ unrepresentable: 'any' }).properties).toEqual({ key: {}, a: TEXT })
        expect(schema['~standard'].jsonSchema.input(standard).properties).toEqual({ key: {}, a: TEXT })
      }
    },
  )

  it("hands that option to another library's schema, and refuses any other value", () => {
    const { properties } = exported(z.object({ at: z.date(), a: z.string() }), { unrepresentable: 'any' })
    expect(properties).toEqual({ at: {}, a: TEXT })
    expect(() => exported('string', { unrepresentable: true })).toThrow("unrepresentable must be 'throw' or 'any'")
  })
})

describe('an id', () => {
  const User = annotate({ name: 'string', 'home?': { city: 'string' } }, { id: 'User' })
  const user = { $ref: '#/$defs/User' }

  it('makes a nested definition a reference, and leaves the root in place', () => {
    const { properties, $defs } = exported({ a: User, b: arrayOf(User), c: parserOf(User), d: refine(User, Boolean) })
    expect(properties).toEqual({ a: user, b: { type: 'array', items: user }, c: user, d: user })
    for (const root of [User, parserOf(User), refine(User, Boolean)]) expect($defs).toEqual({ User: exported(root) })
  })

  it('makes the root a reference too for a generator of documents', () => {
    const { input } = parserOf(User)['~standard'].jsonSchema
    expect(input({ target: 'draft-2020-12' })).toMatchObject(user)
    expect(input({ target: 'openapi-3.0' })).toMatchObject({ $ref: '#/definitions/User', definitions: { User: {} } })
    expect(input({ target: 'draft-07' }).type).toBe('object')
  })

  it('names a recursive definition, and no other takes its name', () => {
    const checker = new JSTypeChecker()
      .define('tree', annotate({ kids: 'tree[]' }, { id: 'list' }))
      .define('list', { 'next?': 'list' })
    const schema = checker.type({ a: 'list', b: 'tree' }).toJSONSchema()
    expect(Object.keys(schema.$defs)).toHaveLength(2)
    expect(schema.$defs.list.properties.kids.items).toEqual({ $ref: '#/$defs/list' })
    const takes = compile(checker.type('tree').toJSONSchema())
    expect([takes({ kids: [{ kids: [] }] }), takes({ kids: [{}] })]).toEqual([true, false])
  })

  it('may hold any characters, but not none', () => {
    const takes = compile(exported({ a: annotate('string', { id: 'a/b ~ü' }), b: annotate(1, { id: '__proto__' }) }))
    expect([takes({ a: '', b: 1 }), takes({ a: 1, b: 1 }), takes({ a: '', b: 2 })]).toEqual([true, false, false])
    expect(() => annotate('string', { id: '' })).toThrow('annotate: id must be a string that is not empty')
  })

  it.each([
    ['beside', (other) => ({ a: User, b: other })],
    ['in a nested parser', (other) => ({ a: User, b: parserOf(arrayOf(other)) })],
    ['at the root', (other) => annotate({ other }, { id: 'User' })],
  ])('is refused on a different definition %s', (_, around) => {
    expect(() => exported(around(annotate({ name: 'number' }, { id: 'User' })))).toThrow(
      new DefinitionError("toJSONSchema: two different definitions have the id 'User'."),
    )
  })

  it('is shared by equal definitions, and gets a suffix where another parser describes it differently', () => {
    const make = () => annotate({ n: withDefault('number', 1) }, { id: 'Page' })
    expect(Object.keys(exported({ a: make(), b: make() }).$defs)).toEqual(['Page'])
    const takes = compile(exported({ a: User, b: parserOf(User, { unknownKeys: 'refuse' }) }))
    const [plain, more] = [{ name: '' }, { name: '', more: 1 }]
    expect([takes({ a: more, b: plain }), takes({ a: plain, b: more })]).toEqual([true, false])
  })

  it("does not hide a nested parser's keys from an allOf", () => {
    const both = allOf({ age: 'number' }, parserOf(annotate({ name: withDefault('string', '') }, { id: 'Named' })))
    const takes = compile(parserOf(both, { unknownKeys: 'refuse' }).toJSONSchema())
    expect([takes({ age: 1, name: '' }), takes({ age: 1, more: 1 })]).toEqual([true, false])
    expect(parserOf(both).toJSONSchema({ io: 'output' }).required).toEqual(['age', 'name'])
  })

  it('does not pass to what is derived', () => {
    const derived = { a: pick(User, ['name']), b: extend(User, { age: 1 }), c: deepPartial({ user: User }) }
    expect(exported(derived).$defs).toBeUndefined()
  })

  it("of another library's schema becomes a definition of ours", () => {
    const place = z.object({ city: z.string() }).meta({ id: 'Place' })
    const { properties, $defs } = exported({ a: place, b: z.array(place) })
    expect([properties.a, properties.b.items, Object.keys($defs)]).toEqual([
      { $ref: '#/$defs/Place' },
      { $ref: '#/$defs/Place' },
      ['Place'],
    ])
  })
})

it('writes readOnly and writeOnly, of which parsing takes no notice', () => {
  const parser = parserOf({ id: annotate('string', { readOnly: true }), pin: annotate('string', { writeOnly: true }) })
  for (const target of ['draft-2020-12', 'openapi-3.0']) {
    const expected = { id: { ...TEXT, readOnly: true }, pin: { ...TEXT, writeOnly: true } }
    expect(parser.toJSONSchema({ target }).properties).toEqual(expected)
  }
  expect(parser.parse({ id: 'a', pin: 'b' })).toEqual({ id: 'a', pin: 'b' })
})

it("lets an input lack a tuple's last items that have defaults, and not a result", () => {
  const port = withDefault('integer', 443)
  const leastOf = (definition) => ['input', 'output'].map((io) => parserOf(definition).toJSONSchema({ io }).minItems)
  expect(leastOf(tupleOf('string', port))).toEqual([1, 2])
  expect(leastOf(tupleOf(port, 'string'))).toEqual([2, 2])
  expect(leastOf(tupleOf('string', allOf('number', port)))).toEqual([2, 2])
  expect(exported(tupleOf('string', port)).minItems).toBe(1)
  for (const other of ['string[]', parserOf('string[]'), tupleOf('string')]) {
    const parser = parserOf(allOf(tupleOf('string', port), other))
    const [takes, gives] = ['input', 'output'].map((io) => compile(parser.toJSONSchema({ io })))
    expect([takes(['db']), takes(['db', 1]), gives(parser.parse(['db']))]).toEqual([true, false, true])
  }
})
