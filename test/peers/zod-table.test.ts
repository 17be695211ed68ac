import { isDeepStrictEqual } from 'node:util'
import * as jstc from '@x/lib/jstc'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'
import { thrownBy } from '../support/tiers.js'
import { ROWS, SAMPLES } from './zod-table.js'

const { annotate, DefinitionError, JSTC, JSTypeChecker, parserOf, partial, refine, TypeCheckError, withDefault } = jstc

enum Role {
  Reader = 1,
}

const { default: _, ...functions } = jstc
const COMMON = { Role, isShort: (text) => text.length < 3, toLength: (text) => text.length }
const FOR_ZOD = { ...COMMON, z, A: z.string(), S: z.object({ a: z.string(), b: z.string().optional() }) }
const FOR_US = { ...COMMON, ...functions, A: 'string', S: { a: 'string', 'b?': 'string' } }

const evaluate = (source, scope) => new Function(...Object.keys(scope), `return (${source})`)(...Object.values(scope))

it.each(ROWS)('%s is %s', (zodSource, ourSource, differences = {}) => {
  const schema = evaluate(zodSource, FOR_ZOD)
  const parser = parserOf(evaluate(ourSource, FOR_US))
  const found = { same: [], onlyHere: [], onlyInZod: [], otherResult: [] }
  for (const sample of SAMPLES) {
    const ours = parser.tryParse(sample)
    const theirs = schema.safeParse(sample)
    if (ours.ok && theirs.success)
      found[isDeepStrictEqual(ours.value, theirs.data) ? 'same' : 'otherResult'].push(sample)
    else if (ours.ok) found.onlyHere.push(sample)
    else if (theirs.success) found.onlyInZod.push(sample)
  }
  const { same, ...rest } = found
  expect(same).not.toEqual([])
  expect(rest).toEqual({ onlyHere: [], onlyInZod: [], otherResult: [], ...differences })
})

describe('the rows that are no single definition', () => {
  it('parse, safeParse and the error', () => {
    const [schema, parser] = [FOR_ZOD.S, parserOf(FOR_US.S)]
    expect(parser.parse({ a: 'a', c: 1 })).toEqual(schema.parse({ a: 'a', c: 1 }))
    expect(parser.tryParse({ a: 'a' })).toEqual({ ok: true, value: schema.safeParse({ a: 'a' }).data })
    const error = thrownBy(() => parser.parse({ a: 1 }))
    expect(error).toBeInstanceOf(TypeCheckError)
    const [{ path }] = thrownBy(() => schema.parse({ a: 1 })).issues
    expect([error.issues, parser.tryParse({ a: 1 }).issues]).toMatchObject([[{ path }], [{ path }]])
  })

  it('z.validate', () => {
    const samples = [{ a: 'a' }, { a: 1 }]
    expect(samples.map((each) => JSTC.is(each, FOR_US.S))).toEqual(samples.map((each) => z.validate(FOR_ZOD.S, each)))
  })

  it('z.toJSONSchema, describe and meta', () => {
    const notes = { title: 'Name', description: 'Shown in lists', examples: ['Ada'], deprecated: true }
    const schema = z.object({ a: z.string().meta(notes), b: z.string().default('x') })
    const parser = parserOf({ a: annotate('string', notes), b: withDefault('string', 'x') })
    expect(parser.toJSONSchema()).toEqual(z.toJSONSchema(schema, { io: 'input' }))
    const { required, properties } = z.toJSONSchema(schema)
    expect(parser.toJSONSchema({ io: 'output' })).toMatchObject({ required, properties: { a: properties.a } })
  })

  it('messages', () => {
    const [{ message }] = z.string({ error: 'Enter text.' }).safeParse(1).error.issues
    expect(parserOf(annotate('string', { message: 'Enter text.' })).tryParse(1).issues).toMatchObject([{ message }])
    const checker = new JSTypeChecker('boundary', { message: ({ code }) => code })
    expect(parserOf('string', { checker }).tryParse(1).issues).toMatchObject([{ message: 'invalid_type' }])
  })

  it('z.lazy', () => {
    const schema = z.object({ children: z.array(z.lazy(() => schema)) })
    const checker = new JSTypeChecker().define('tree', { children: 'tree[]' })
    const tree = { children: [{ children: [], extra: 1 }] }
    expect(parserOf('tree', { checker }).parse(tree)).toEqual(schema.parse(tree))
  })

  it('z.function', () => {
    const { toLength } = COMMON
    const ours = JSTC.guard(['string'], toLength, 'integer')
    for (const length of [ours, z.function({ input: [z.string()], output: z.int() }).implement(toLength)]) {
      expect(length('abc')).toBe(3)
      expect(() => length(['a'])).toThrow(/expected string/)
    }
  })

  it('partial drops defaults, where zod keeps them', () => {
    expect(parserOf(partial({ a: withDefault('string', 'x') })).parse({})).toEqual({})
    expect(
      z
        .object({ a: z.string().default('x') })
        .partial()
        .parse({}),
    ).toEqual({ a: 'x' })
  })

  it('a refinement waits for its definition, where zod goes on', () => {
    const never = () => false
    expect(parserOf(refine(refine('string', never), never)).tryParse('').issues).toHaveLength(1)
    expect(z.string().refine(never).refine(never).safeParse('').error.issues).toHaveLength(2)
  })

  it('nothing is asynchronous', () => {
    expect(() => parserOf(refine('string', async () => true)).parse('')).toThrow(DefinitionError)
  })

  it('a zod schema may stay as a field, but not as a base', () => {
    expect(parserOf({ a: z.string().toUpperCase() }).parse({ a: 'a' })).toEqual({ a: 'A' })
    expect(() => partial(FOR_ZOD.S)).toThrow(DefinitionError)
  })
})
