import {
  allOf,
  arrayOf,
  firstOf,
  parserOf,
  recordOf,
  transform,
  tupleOf,
  withAsyncRules,
  withDefault,
  withFallback,
  withRest,
  withRules,
} from '@x/lib/jstc'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'
import { coldVariantsOf, LEVELS } from '../../../support/tiers.js'

const problems = ({ issues }) => issues?.map(({ path, code }) => `${path.join('.')}: ${code}`)
const Row = { 'x?': 'string' }
const rows = [{ x: '1' }, { x: '2' }]
const nothing = transform('unknown', () => [])

describe.each(coldVariantsOf(LEVELS))('at $label', ({ parserFor }) => {
  const coercing = (definition, options = {}) => parserFor(definition, { coerce: true, ...options })

  it.each([
    [arrayOf(Row), { ...rows }, rows],
    [arrayOf(Row), { 10: rows[1], 9: rows[0] }, rows],
    [arrayOf(Row), { '99999999999999999999': rows[1], 4294967296: rows[0] }, rows],
    [arrayOf(z.object({ x: z.string().optional() })), { ...rows }, rows],
    [[Row, arrayOf(Row)], { ...rows }, rows],
    ['number[]', { 0: '1', 1: '2' }, [1, 2]],
    ['number[][]', { 0: { 0: '1' } }, [[1]]],
    [tupleOf(['number', 'undefined'], 'number'), { 1: '2' }, [undefined, 2]],
    [arrayOf(recordOf('number')), { 0: '1' }, [{ 0: 1 }]],
    [arrayOf(recordOf('number')), { 0: { a: '1' } }, [{ a: 1 }]],
    [arrayOf({ 0: 'number' }), { 0: '1' }, [{ 0: 1 }]],
    [arrayOf(Row), { x: '1', y: '2' }, [{ x: '1' }]],
    [arrayOf(Row), {}, [{}]],
    ['Date[]', new Date(0), [new Date(0)]],
    [['string[]', nothing], 'a', ['a']],
    [firstOf('number(5..)', 'string[]', nothing), '1', ['1']],
    [['string[]', z.unknown().transform(() => [])], 'a', ['a']],
    [['number[]', nothing], 'a', []],
    [['unknown', 'string[]'], 'a', 'a'],
    [['string[]', 'string'], 'a', 'a'],
    [withFallback('number(5..)|string', 9), '1', '1'],
  ])('reads an object as a list, and lets a catch-all yield: %#', (definition, input, expected) => {
    expect(coercing(definition).parse(input)).toStrictEqual(expected)
  })

  const Form = {
    'user?': { name: 'string', 'home?': { 'city?': 'string' } },
    'rows?': arrayOf({ qty: 'integer', 'tags?': 'string[]', 'ids?': 'integer[]' }),
    'ids?': 'integer[]',
    'tags?': 'string[]',
    'meta?': recordOf('number'),
    'a.b?': 'string',
    'a?': { 'b?': 'string' },
  }
  const formDataOf = (query) => {
    const form = new FormData()
    for (const [name, value] of query) form.append(name, value)
    return form
  }
  const objectOf = (query) =>
    Object.fromEntries(
      [...query.keys()].map((name) => [name, query.getAll(name).length > 1 ? query.getAll(name) : query.get(name)]),
    )
  const sourcesOf = (text) =>
    [(query) => query, formDataOf, objectOf].map((convert) => convert(new URLSearchParams(text)))

  it.each([
    ['user.name=kim&user[home].city=Oslo', { user: { name: 'kim', home: { city: 'Oslo' } } }],
    ['rows[7].qty=2&rows.0.qty=1&rows[7][tags][]=a', { rows: [{ qty: 1 }, { qty: 2, tags: ['a'] }] }],
    ['rows[99999999999999999999].qty=1', { rows: [{ qty: 1 }] }],
    ['tags[]=b&tags[]=c&tags[0]=a', { tags: ['a', 'b', 'c'] }],
    ['meta[a.b]=1&meta.c=2', { meta: { 'a.b': 1, c: 2 } }],
    ['a.b=whole', { 'a.b': 'whole' }],
    ['tags[]=', { tags: [''] }],
    ['ids[]=&rows[0].qty=1&rows[0].ids[0]=', { rows: [{ qty: 1 }] }],
    ['tags=a&tags[]=b', { tags: ['a'] }],
    [
      'user.nope=1&rows[x].qty=1&rows[01].qty=1&rows[].nope=1&nope[0]=1&user..name=1&user[name=1&user.__proto__.name=1',
      {},
    ],
  ])('reads the names in %s as paths', (text, expected) => {
    for (const source of sourcesOf(text)) expect(coercing(Form).parse(source)).toStrictEqual(expected)
  })

  it.each([
    ['rows[3].qty=1&rows[8].qty=x', ['rows.8.qty: invalid_type']],
    ['user.name=kim&user.home=x&user.home.city=y', ['user.home: invalid_type']],
    ['user.home.city=y&user.home=x&user.name=kim', ['user.home: invalid_type']],
    ['rows[][qty]=1', ['rows: invalid_type']],
    ['rows[0].qty=1&rows[].qty=2', ['rows: invalid_type']],
    ['ids[]=&ids[]=1', ['ids.0: invalid_type']],
    ['user.name=a&user[name]=b', ['user.name: invalid_type']],
  ])('finds the issue in %s', (text, expected) => {
    for (const source of sourcesOf(text)) expect(problems(coercing(Form).tryParse(source))).toEqual(expected)
  })

  it('leaves names alone under a rest or keep, and refuses only those that lead nowhere', () => {
    const input = { 'user.name': 'kim' }
    expect([
      coercing(withRest(Form, 'string')).parse(input),
      coercing(Form, { unknownKeys: 'keep' }).parse(input),
    ]).toEqual([input, input])
    for (const definition of [Form, allOf(Form, { 'b?': 1 })]) {
      const outcome = coercing(definition, { unknownKeys: 'refuse' }).tryParse({ ...input, 'user.x': '' })
      expect(problems(outcome)).toEqual(['user.x: unknown_key'])
    }
  })

  it('reads paths for the member of a union, an allOf and a nested parser', () => {
    const definition = allOf([{ k: 1, a: { n: 'number' } }, { k: 2 }], { b: parserOf({ n: 'string' }) })
    expect(coercing(definition).parse({ k: '1', 'a.n': '2', 'b.n': '3' })).toEqual({ k: 1, a: { n: 2 }, b: { n: '3' } })
  })

  it('says that a row needs an index, at any depth', () => {
    const { parse } = coercing({ 'a?': { 'grid?': 'integer[][]' } })
    expect(() => parse({ 'a.grid[][]': '1' })).toThrow('a.grid: expected an index for each row, got []')
  })

  it('keeps the default of a blank item that is sent by a path', () => {
    expect(coercing({ ids: arrayOf(withDefault('integer', 7)) }).parse({ 'ids[]': '' })).toEqual({ ids: [7] })
  })

  it('takes an untouched file input for absent, however the form was read', () => {
    const [untouched, chosen, empty] = [new File([], ''), new File(['x'], 'x.txt'), new File([], 'empty.txt')]
    const Upload = { 'one?': File, 'many?': arrayOf(File), 'user?': { avatar: File }, 'other?': z.file() }
    const { parse } = coercing(Upload)
    for (const name of ['one', 'many', 'many[]', 'many[0]', 'user.avatar', 'other']) {
      for (const value of [untouched, [untouched], [untouched, untouched]])
        expect(parse({ [name]: value })).toStrictEqual({})
    }
    expect(parse({ one: [untouched, chosen], many: [untouched, empty] })).toStrictEqual({ one: chosen, many: [empty] })
    expect(problems(coercing({ avatar: File }).tryParse({ avatar: untouched }))).toEqual(['avatar: missing_key'])
    expect(coercing(recordOf(File)).parse({ untouched, chosen })).toStrictEqual({ chosen })
    expect(coercing({ data: Blob }).tryParse({ data: new Blob([]) }).ok).toBe(true)
    expect(parserFor({ avatar: File }).tryParse({ avatar: untouched }).ok).toBe(true)
  })

  it('never sets a prototype', () => {
    const { meta } = coercing({ meta: recordOf({ admin: 'boolean' }) }).parse({ 'meta[__proto__][admin]': 'on' })
    expect([Object.getPrototypeOf(meta), Object.keys(meta), {}.admin]).toEqual([
      Object.prototype,
      ['__proto__'],
      undefined,
    ])
  })

  it("gives a rule's issue the index that the form sent", async () => {
    const rules = (_, report) => report({ path: ['rows', 1, 'qty'], message: 'No.' })
    const query = new URLSearchParams('rows[3].qty=1&rows[8].qty=2')
    const outcomes = [
      coercing(withRules(Form, rules)).tryParse(query),
      await withAsyncRules(coercing(Form), rules).tryParse(query),
    ]
    expect(outcomes.map(({ issues }) => issues[0].path)).toEqual(Array(2).fill(['rows', 8, 'qty']))
  })
})
