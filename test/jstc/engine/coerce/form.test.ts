import {
  allOf,
  annotate,
  arrayOf,
  JSTypeChecker,
  oneOf,
  parserOf,
  partial,
  recordOf,
  refine,
  transform,
  withAsyncRules,
  withDefault,
  withFallback,
  withRest,
  withRules,
} from '@x/lib/jstc'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'
import { coldVariantsOf, LEVELS } from '../../../support/tiers.js'

const outcomeOf = ({ ok, value, issues }) => (ok ? value : issues.map(({ path, code }) => `${path.join('.')}: ${code}`))
const messagesOf = ({ issues }) => issues.map(({ path, message }) => `${path.join('.')}: ${message}`)
const MISSING = ['a: missing_key']
const Name = refine('string', (name) => name.trim() !== '', { message: 'Enter a name' })
const Shipping = [{ ship: true, zip: 'integer' }, { ship: false }]

/** The same form as a query, as `FormData`, and as the object that a framework makes of it. */
function sourcesOf(text) {
  const query = new URLSearchParams(text)
  const form = new FormData()
  for (const [name, value] of query) form.append(name, value)
  const valueAt = (name) => (query.getAll(name).length > 1 ? query.getAll(name) : query.get(name))
  return [query, form, Object.fromEntries([...query.keys()].map((name) => [name, valueAt(name)]))]
}

describe.each(coldVariantsOf(LEVELS))('at $label', ({ parserFor }) => {
  const form = (definition, prepare = undefined) => parserFor(definition, { coerce: 'form' }, prepare)

  it.each([
    ['an unticked box', { a: 'boolean' }, '', { a: false }, MISSING],
    ['a hidden field and a box', { a: 'boolean' }, 'a=0&a=1', { a: true }, ['a: invalid_type']],
    ['a blank hidden field', { a: 'boolean' }, 'a=', { a: false }, MISSING],
    ['a list that was not sent', { a: 'string[]' }, '', { a: [] }, MISSING],
    ['a list that needs an item', { a: 'string[](1..)' }, '', ['a: too_small'], MISSING],
    ['a blank item', { a: 'integer[]' }, 'a=&a=1', { a: [1] }, ['a.0: invalid_type']],
    ['a group that was not sent', { a: { sms: 'boolean' } }, '', { a: { sms: false } }, MISSING],
    ['a group with a required field', { a: { b: { c: 'string' } } }, '', ['a.b.c: missing_key'], MISSING],
    ['a cleared value', { a: 'integer|null' }, 'a=', { a: null }, MISSING],
    ['a blank field with a rule', { a: Name }, 'a=', ['a: invalid_value'], MISSING],
    ['a line break', { a: 'string(..3)' }, 'a=x%0D%0Ay', { a: 'x\ny' }, ['a: too_big']],
  ])('reads %s, unlike `coerce: true`', (_, definition, text, asForm, asText) => {
    for (const source of sourcesOf(text)) {
      expect(outcomeOf(form(definition).tryParse(source))).toStrictEqual(asForm)
      expect(outcomeOf(parserFor(definition, { coerce: true }).tryParse(source))).toStrictEqual(asText)
    }
  })

  it.each([
    [{ 'a?': 'boolean', b: withDefault('boolean', true), c: withFallback('boolean', true) }, '', { b: true, c: true }],
    [partial({ a: 'boolean', b: 'string[]', c: { d: 'boolean' } }), '', {}],
    [{ 'a?': 'boolean', b: 'boolean', c: 'boolean' }, 'a=0&a=on&b=1&b=0&c=&c=1', { a: true, b: false, c: true }],
    [{ a: 'boolean[]', b: 'boolean|null' }, 'a=0&a=1&b=', { a: [false, true], b: null }],
    [{ a: true }, '', MISSING],
    [{ a: true }, 'a=0&a=on', { a: true }],
    [{ a: 'boolean|string' }, '', MISSING],
    [{ a: 'integer' }, 'a=1&a=2', ['a: invalid_type']],
    [
      { rows: arrayOf({ id: 'integer', on: 'boolean' }) },
      'rows[0].id=1&rows[1].id=2&rows[1].on=0&rows[1].on=1',
      {
        rows: [
          { id: 1, on: false },
          { id: 2, on: true },
        ],
      },
    ],
    [Shipping, '', { ship: false }],
    [Shipping, 'ship=0&ship=1&zip=5', { ship: true, zip: 5 }],
    [Shipping, 'ship=on', ['zip: missing_key']],
    [
      {
        a: [
          { kind: "'x'", on: 'boolean' },
          { kind: "'y'", ids: 'integer[]' },
        ],
      },
      'a.kind=y',
      { a: { kind: 'y', ids: [] } },
    ],
    [{ a: [{ kind: "'x'" }, { kind: "'y'" }] }, '', ['a.kind: missing_key']],
    [allOf({ g: { a: 'boolean' } }, { g: { b: 'string[]' } }), '', { g: { a: false, b: [] } }],
    [{ a: recordOf('integer'), b: 'integer[]', c: 'integer[]' }, 'b=&c[]=', { a: {}, b: [], c: [] }],
    [{ a: '[integer, integer]' }, '', MISSING],
    [{ a: '[integer|null, ...integer[]]' }, 'a=&a=&a=3', { a: [null, 3] }],
    [{ a: 'string[]', b: 'email[]' }, 'a=&a=x&b=&b=', { a: ['', 'x'], b: [] }],
    [{ a: '(integer|null)[]', b: arrayOf(withDefault('integer', 7)) }, 'a=&a=1&b=&b=1', { a: [null, 1], b: [7, 1] }],
    [{ a: 'integer[]' }, 'a=&a=1&a=x', ['a.2: invalid_type']],
    [{ a: 'integer[]' }, 'a[3]=&a[8]=x', ['a.8: invalid_type']],
    [{ a: 'integer|null' }, '', MISSING],
    [{ a: [{ b: 'boolean' }, null] }, '', MISSING],
    [
      { 'a?': 'Date|null', 'b?': 'integer|null', c: withDefault('integer|null', 1), d: 'string|null' },
      'a=&c=&d=',
      { a: null, c: null, d: '' },
    ],
    [{ a: recordOf('integer|null'), b: recordOf('integer') }, 'a.x=&b.x=', { a: { x: null }, b: {} }],
    [{ a: 'string(1..)' }, 'a=', MISSING],
    [{ a: Name }, '', MISSING],
    [{ 'a?': Name, b: withDefault(Name, 'kim') }, 'a=&b=', { b: 'kim' }],
    [{ a: 'string[]', b: oneOf(['x\r\ny']) }, 'a=x%0D%0D%0Ay&b=x%0D%0Ay', { a: ['x\r\ny'], b: 'x\r\ny' }],
    [{ a: '[integer, integer]' }, 'a[0]=&a[1]=', ['a.0: invalid_type', 'a.1: invalid_type']],
    [{ a: 'string(4..)' }, 'a=x%0D%0Ay', ['a: too_small']],
  ])('reads the relatives of those: %#', (definition, text, expected) => {
    for (const source of sourcesOf(text)) expect(outcomeOf(form(definition).tryParse(source))).toStrictEqual(expected)
  })

  it('reads `false` as an empty list, which is how a form library gives a group of unticked boxes', () => {
    const Tags = annotate(arrayOf(oneOf(['a', 'b']), { min: 1 }), { message: 'Pick one.' })
    for (const input of [{}, { tags: false }])
      expect(messagesOf(form({ tags: Tags }).tryParse(input))).toEqual(['tags: Pick one.'])
    expect(
      form({ a: 'string[]', b: 'boolean[]', c: 'false|string[]' }).parse({ a: false, b: false, c: false }),
    ).toEqual({ a: [], b: [false], c: false })
  })

  it.each([
    Name,
    withRules('string', (name, report) => name || report('Enter a name')),
    transform('string', (text) => text.trim(), Name),
    allOf(Name, 'string(..9)'),
    parserOf(Name, { coerce: 'form' }),
    z.string().min(1, 'Enter a name'),
  ])('lets a rule speak for a blank field: %#', (definition) => {
    expect(messagesOf(form({ a: definition }).tryParse({ a: '' }))).toEqual(['a: Enter a name'])
    expect(messagesOf(form(definition).tryParse(''))).toEqual([': Enter a name'])
  })

  it('leaves a nested parser its own options', () => {
    const Flags = { on: 'boolean', 'text?': 'string' }
    const input = { a: { text: 'x\r\n' } }
    expect(outcomeOf(form({ a: parserOf(Flags, { coerce: true }) }).tryParse(input))).toEqual(['a.on: missing_key'])
    expect(form({ a: parserOf('string') }).parse({ a: 'x\r\n' })).toEqual({ a: 'x\r\n' })
    expect(parserFor({ a: parserOf(Flags, { coerce: 'form' }) }).parse(input)).toEqual({
      a: { on: false, text: 'x\n' },
    })
    expect(outcomeOf(form({ a: parserOf({ b: 'integer' }, { coerce: 'form' }) }).tryParse({}))).toEqual([
      'a.b: missing_key',
    ])
  })

  it('reads paths where other names are kept, so that no ticked box passes for unticked', () => {
    const Known = { notify: { sms: 'boolean' }, tags: 'string[]' }
    const parsers = [parserFor(Known, { coerce: 'form', unknownKeys: 'keep' }), form(withRest(Known, 'string'))]
    for (const { parse } of parsers) {
      for (const source of sourcesOf('notify.sms=on&tags[]=a&x.y=1'))
        expect(parse(source)).toEqual({ notify: { sms: true }, tags: ['a'], 'x.y': '1' })
    }
  })

  it('stops at a group that requires itself', () => {
    const prepare = (checker) =>
      checker
        .define('sum', [{ left: 'sum', right: 'sum' }, { n: 'integer' }])
        .define('chain', { next: 'chain|null', on: 'boolean' })
    expect(outcomeOf(form({ a: 'sum' }, prepare).tryParse({}))).toEqual(MISSING)
    expect(outcomeOf(form({ a: 'chain' }, prepare).tryParse({}))).toEqual(['a.next: missing_key'])
    expect(form('chain', prepare).parse({ 'next.next': '' })).toEqual({ next: { next: null, on: false }, on: false })
  })

  it('changes no input, and shares nothing between results', () => {
    const { parse } = form({ a: 'array', b: 'plainObject', c: 'integer[]' })
    const input = Object.freeze({ c: Object.freeze(['', '1']) })
    const [first, second] = [parse(input), parse(input)]
    expect(first).toEqual({ a: [], b: {}, c: [1] })
    expect([first.a === second.a, first.b === second.b]).toEqual([false, false])
  })

  it('refuses a sparse list at once', () => {
    expect(form({ a: 'integer[]' }).tryParse({ a: new Array(2 ** 32 - 1) }).ok).toBe(false)
  })

  it("gives a rule's issue the index that the form sent", async () => {
    const rules = (_, report) => report({ path: ['ids', 0], message: 'No.' })
    const Ids = { ids: 'integer[]' }
    for (const source of sourcesOf('ids=&ids=&ids=1')) {
      expect(messagesOf(form(withRules(Ids, rules)).tryParse(source))).toEqual(['ids.2: No.'])
      expect(messagesOf(await withAsyncRules(form(Ids), rules).tryParse(source))).toEqual(['ids.2: No.'])
    }
  })

  it('runs a rule that needs an unticked box while another field fails', () => {
    const rules = ({ terms }, report) => terms || report({ path: 'terms', message: 'Accept them.' })
    const { tryParse } = form(withRules({ age: 'integer', terms: 'boolean' }, rules, { needs: ['terms'] }))
    expect(outcomeOf(tryParse({}))).toEqual(['age: missing_key', 'terms: invalid_value'])
  })
})

it('stops at a group that requires itself through its own parser', () => {
  const checker = new JSTypeChecker().define('tree', 'never')
  const Tree = parserOf([{ left: 'tree', right: 'tree' }, { on: 'boolean' }], { checker, coerce: 'form' })
  checker.define('tree', Tree)
  expect(Tree.parse({})).toEqual({ on: false })
  expect(Tree.parse({ 'left.on': '1', 'right.on': '0' })).toEqual({ left: { on: true }, right: { on: false } })
})

it('refuses another word for `coerce`', () => {
  expect(() => parserOf('string', { coerce: 'forms' })).toThrow("a boolean or 'form'")
})
