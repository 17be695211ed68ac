import {
  allOf,
  annotate,
  arrayOf,
  DefinitionError,
  extend,
  firstOf,
  JSTC,
  JSTypeChecker,
  oneOf,
  parserOf,
  partial,
  pick,
  TypeCheckError,
  transform,
  withAsyncRules,
  withDefault,
  withFallback,
  withRules,
} from '@x/lib/jstc'
import { describe, expect, it, vi } from 'vitest'
import { GUARDED_LEVELS, LEVELS, variantsOf } from '../../../../support/tiers.js'

const problems = ({ issues }) => issues?.map(({ path, code }) => `${path.join('.')}: ${code}`)
const messages = ({ issues }) => issues?.map(({ message }) => message)

const Account = { name: 'string(1..)', password: transform('string', (text) => text.trim()), again: 'string' }
const mustMatch = ({ password, again }, report) => password === again || report({ path: 'again', message: 'Differs.' })

describe.each(variantsOf(LEVELS))('at $label', ({ parserFor, typeOf }) => {
  const runsOf = (definition, options = {}) => [parserFor(definition, options).tryParse, typeOf(definition).validate]

  it('makes an issue of each report, with its own words', () => {
    const Order = withRules({ lines: arrayOf({ sku: 'string' }) }, ({ lines }, report) => {
      report({
        path: ['lines', 1, 'sku'],
        message: `${lines[1].sku} is listed twice.`,
        rule: 'unique',
        params: { first: 0 },
      })
      report('Too few.')
    })
    for (const run of runsOf({ order: annotate(Order, { message: 'Not this.' }) })) {
      expect(run({ order: { lines: [{ sku: 'ab' }, { sku: 'ab' }] } }).issues).toEqual([
        {
          code: 'invalid_value',
          path: ['order', 'lines', 1, 'sku'],
          expected: 'string',
          received: 'string',
          message: 'ab is listed twice.',
          rule: 'unique',
          params: { first: 0 },
        },
        { code: 'invalid_value', path: ['order'], expected: 'object', received: 'object', message: 'Too few.' },
      ])
    }
  })

  it('stops at 100 issues', () => {
    const definition = withRules(1, (_, report) => Array.from({ length: 500 }, () => report('No.')))
    for (const run of runsOf(definition)) expect(run(1).issues).toHaveLength(100)
  })

  it.each([{}, { unknownKeys: 'refuse' }, { coerce: true }])(
    'runs rules once the keys that they need pass, with %j',
    (options) => {
      const rules = vi.fn(mustMatch)
      const Form = withRules(
        withRules(Account, rules, { needs: ['password', 'again'] }),
        ({ again }, report) => again.length > 1 || report('Short.'),
        { needs: ['again'] },
      )
      for (const run of runsOf(Form, options)) {
        expect(problems(run({ name: 1, password: 'a ', again: 'b' }))).toEqual([
          'name: invalid_type',
          'again: invalid_value',
          ': invalid_value',
        ])
        expect(rules).toHaveBeenLastCalledWith({ password: 'a', again: 'b' }, expect.any(Function))
        expect(problems(run({ name: 1, password: 1, again: 'bb' }))).toEqual([
          'name: invalid_type',
          'password: invalid_type',
        ])
        expect(run({ name: 'k', password: 'aa ', again: 'aa' }).ok).toBe(true)
        expect(rules).toHaveBeenLastCalledWith({ password: 'aa', again: 'aa' }, expect.any(Function))
      }
    },
  )

  it('keeps rules when a shape is extended, and the tag of a union', () => {
    const Form = withRules(Account, mustMatch, { needs: ['password', 'again'] })
    for (const run of runsOf([extend(Form, { k: 1 }), extend(Form, { k: 2 })])) {
      expect(problems(run({ k: 2, password: 'a', again: 'b' }))).toEqual(['name: missing_key', 'again: invalid_value'])
    }
  })

  it('gives the first member of firstOf that passes, where a union gives the one that drops least', () => {
    const members = [{ a: transform('number', String) }, 'Record<string, unknown>']
    const input = { a: 1, b: 2 }
    const results = [members, firstOf(...members), [null, firstOf(...members)], firstOf(members, null)].map((of) =>
      parserFor(of).parse(input),
    )
    expect(results).toEqual([input, { a: '1' }, { a: '1' }, input])
    expect(parserFor(extend(firstOf({ a: 1 }, { a: 1, b: 2 }), {})).parse(input)).toEqual({ a: 1 })
    expect(parserFor(firstOf({}, { t: 1 }, { t: 2 })).parse({ t: 1 })).toEqual({})
    expect(problems(parserFor(firstOf({ t: 1, a: 1 }, { t: 2 })).tryParse({ t: 1 }))).toEqual(['a: missing_key'])
  })

  it('falls back for what fails or is absent, and parses a copy of the fallback', () => {
    const { parse } = parserFor({ o: withFallback({ tags: 'string[]', n: withDefault(1, 1) }, { tags: [] }) })
    const results = [{}, { o: null }, { o: { tags: [1] } }, { o: { tags: ['a'] } }].map(parse)
    expect(results.map(({ o }) => o)).toEqual([...Array(3).fill({ tags: [], n: 1 }), { tags: ['a'], n: 1 }])
    expect(results[0].o.tags).not.toBe(results[1].o.tags)
    expect(parserFor(withFallback(transform('string', JSON.parse), '0')).parse('{')).toBe(0)
  })

  it('keeps a fallback in a patch for what is given, and not for what is absent', () => {
    const { parse } = parserFor(partial({ n: withFallback('number', 1) }))
    expect([parse({}), parse({ n: 'x' })]).toEqual([{}, { n: 1 }])
  })
})

describe.each(variantsOf(GUARDED_LEVELS))('at $label', ({ parserFor }) => {
  it('makes an issue of what rules throw, and refuses a promise', () => {
    expect(problems(parserFor(withRules(1, () => JSON.parse('{'))).tryParse(1))).toEqual([': threw'])
    expect(() => parserFor(withRules(1, async () => {})).parse(1)).toThrow('use withAsyncRules()')
  })
})

describe('withAsyncRules', () => {
  const Name = parserOf({ name: transform('string', (text) => text.trim()) })

  it('runs its rules once, on the result, and only if the parser passed', async () => {
    const rules = vi.fn(
      async ({ name }, report) => name === 'kim' && report({ path: 'name', message: 'Taken.', rule: 'free' }),
    )
    const { parse, tryParse, '~standard': standard } = withAsyncRules(Name, rules)
    expect(problems(await tryParse({}))).toEqual(['name: missing_key'])
    expect(await parse({ name: ' lee' })).toEqual({ name: 'lee' })
    expect(await standard.validate({ name: 'kim ' })).toEqual({
      issues: [
        {
          code: 'invalid_value',
          path: ['name'],
          expected: 'string',
          received: 'string',
          message: 'Taken.',
          rule: 'free',
        },
      ],
    })
    expect(rules).toHaveBeenCalledTimes(2)
    await expect(parse({ name: 'kim' }, 'body')).rejects.toEqual(expect.any(TypeCheckError))
    await expect(parse({ name: 'kim' }, 'body')).rejects.toThrow('body.name: Taken.')
  })

  it('rejects if its rules do, and can be given more', async () => {
    const down = new Error('down')
    await expect(withAsyncRules(Name, () => Promise.reject(down)).tryParse({ name: '' })).rejects.toBe(down)
    const twice = withAsyncRules(
      withAsyncRules(Name, () => {}),
      (_, report) => report('No.'),
    )
    expect([messages(await twice.tryParse({ name: '' })), twice.toJSONSchema()]).toEqual([['No.'], Name.toJSONSchema()])
  })
})

it('gives a parser its definition, to derive from', () => {
  const parser = parserOf(Account)
  expect(parser.definition).toBe(Account)
  expect(parserOf(pick(parser.definition, ['name'])).parse({ name: 'k', again: 1 })).toEqual({ name: 'k' })
})

it.each([
  [() => withRules(1, null), 'withRules: rules must be a function'],
  [
    () => withRules(Account, () => {}, { needs: ['agian'] }),
    "withRules: the base has no key 'agian'. Did you mean 'again'?",
  ],
  [() => withRules('string', () => {}, { needs: ['length'] }), 'withRules() needs a plain object'],
  [
    () =>
      JSTC.is(
        1,
        withRules(1, (_, report) => report({ path: 'a' })),
      ),
    'withRules: report: give a message.',
  ],
  [
    () =>
      JSTC.is(
        1,
        withRules(1, (_, report) => report(1)),
      ),
    'the problem must be a string or an object, got number',
  ],
  [
    () =>
      pick(
        withRules(Account, () => {}),
        ['name'],
      ),
    'pick: the base has a refinement of the whole',
  ],
  [() => firstOf(), 'firstOf: give at least one definition.'],
  [() => withFallback('number'), 'withFallback: give a fallback'],
  [() => parserOf(withFallback('number', 'x')), 'withFallback: the fallback does not pass'],
  [() => withAsyncRules({ a: 1 }, () => {}), 'withAsyncRules: parser must be a parser from parserOf()'],
  [
    () => parserOf({ a: withAsyncRules(parserOf(1), () => {}) }),
    'a: Invalid definition: withAsyncRules() gives no definition',
  ],
  [() => extend(parserOf(Account), {}), 'pass parser.definition'],
])('refuses misuse: %#', (misuse, message) => {
  expect(misuse).toThrow(DefinitionError)
  expect(misuse).toThrow(message)
})

it.each([
  ['integer(1..5)', 0, { name: 'integer', min: 1, max: 5, unit: 'number' }],
  ['number(0<..<1)', 0, { name: 'number', min: 0, max: 1, excludesMin: true, excludesMax: true, unit: 'number' }],
  ['string(2..)', '', { name: 'string', min: 2, unit: 'characters' }],
  [arrayOf(1, { max: 0 }), [1], { name: 'array', max: 0, unit: 'items' }],
  ['integer(1..)', '', { name: 'integer', min: 1, unit: 'number' }],
  ['email|undefined', 1, { name: 'email' }],
  [{ a: 'Date' }, {}, { name: 'Date' }],
  [{ a: 1 }, 1, { name: 'object' }],
  ['string[]', 1, { name: 'array' }],
  ['odd', 2, { name: 'odd' }],
  ["'a'", 'b', { choices: ['a'] }],
  [oneOf(['a', 1, null]), 'b', { choices: ['a', 1, null] }],
  [[allOf({ k: 1 }, {}), { k: 2 }], { k: 3 }, { choices: [1, 2] }],
  ["'a'|number", 'b', {}],
])('tells a message function what was asked for: %#', (definition, value, details) => {
  const message = vi.fn()
  new JSTypeChecker('boundary', { message }).addCustomHandler('odd', (n) => n % 2).validate(value, definition)
  expect(message.mock.calls.map(([, found]) => found)).toEqual([details])
})

it("tells an annotation's message function the same", () => {
  const definition = annotate('string(2..)', { message: (_, { min, unit }) => `${min} ${unit}` })
  expect(messages(JSTC.validate('', definition))).toEqual(['2 characters'])
})
