import { command, optionsOf, renderConfigSchema, runCaptured } from '@x/lib/cli'
import { allOf, deepPartial, fieldsOf, firstOf, JSTC, parserOf, transform, withFallback, withRules } from '@x/lib/jstc'
import Ajv2020 from 'ajv/dist/2020.js'
import { describe, expect, it } from 'vitest'

// withRules, firstOf and withFallback, where they meet JSON Schema, options and patches.

const compile = (schema) => new Ajv2020({ strict: false }).compile(schema)
const Span = { from: 'integer', to: 'integer' }
const inOrder = ({ from, to }, report) => from > to && report({ path: 'to', message: 'Ends too early.' })

describe.each(['draft-2020-12', 'draft-07', 'openapi-3.0'])('in %s', (target) => {
  it.each([
    ['rules', withRules(Span, inOrder), Span],
    [
      'rules with needs, beside others',
      allOf(withRules(Span, inOrder, { needs: ['from', 'to'] }), withRules(Span, inOrder)),
      Span,
    ],
    ['firstOf', firstOf(Span, { at: 'integer' }), [Span, { at: 'integer' }]],
  ])('%s are exported as what they hold', (_, definition, plain) => {
    expect(JSTC.type(definition).toJSONSchema({ target })).toEqual(JSTC.type(plain).toJSONSchema({ target }))
    for (const unknownKeys of ['strip', 'refuse']) {
      const [found, expected] = [definition, plain].map((each) =>
        parserOf(each, { unknownKeys }).toJSONSchema({ target, io: 'output' }),
      )
      expect(found).toEqual(expected)
    }
  })
})

it('describes a fallback as taking anything, and as giving its definition', () => {
  const parser = parserOf({ page: withFallback('number(1..)', 1) })
  const takes = compile(parser.toJSONSchema())
  expect([{}, { page: 'x' }, { page: 2 }, null].map((value) => takes(value))).toEqual([true, true, true, false])
  expect(parser.toJSONSchema({ io: 'output' })).toMatchObject({
    properties: { page: { type: 'number', minimum: 1 } },
    required: ['page'],
  })
})

it.each(['strip', 'refuse'])('holds no value to what a fallback in an allOf stands in for, under %s', (unknownKeys) => {
  const lenient = withFallback({ a: 'number' }, { a: 0 })
  const parser = parserOf(allOf(lenient, { 'a?': 'unknown' }, lenient), { unknownKeys })
  expect([parser.tryParse({ a: 'x' }).ok, compile(parser.toJSONSchema())({ a: 'x' })]).toEqual([true, true])
})

describe('as options', () => {
  const programOf = (shape) => [
    command({
      name: 'go',
      options: optionsOf(shape),
      handler: (values, { stdout }) => stdout.write(JSON.stringify(values)),
    }),
  ]
  async function outcomeOf(shape, ...line) {
    const { exitCode, stdout, stderr } = await runCaptured(programOf(shape), ['go', ...line])
    return exitCode === 0 ? JSON.parse(stdout) : `${exitCode} ${stderr}`
  }

  it('rules of the whole, of a nested shape and of a leaf name the option', async () => {
    const even = withRules('integer', (n, report) => n % 2 && report('Give an even number.'))
    expect(await outcomeOf(withRules(Span, inOrder), '--from', '1', '--to', '2')).toEqual({ from: 1, to: 2 })
    expect(await outcomeOf(withRules(Span, inOrder), '--from', '3', '--to', '2')).toMatch(/^2 .*--to.*Ends too early/)
    expect(await outcomeOf({ in: withRules(Span, inOrder) }, '--in.from', '3', '--in.to', '2')).toMatch(
      /^2 .*--in\.to.*Ends too early/,
    )
    expect(await outcomeOf({ n: even }, '--n', '3')).toMatch(/^2 .*Give an even number/)
    const needing = withRules({ ...Span, 'x?': 'string' }, inOrder, { needs: ['from', 'to'] })
    expect(await outcomeOf(needing, '--from', '3', '--to', '2')).toMatch(/^2 .*--to.*Ends too early/)
  })

  it('the first member of firstOf gives the value', async () => {
    const size = firstOf(
      transform("'auto'", () => 0),
      'integer',
    )
    expect([await outcomeOf({ size }, '--size', 'auto'), await outcomeOf({ size }, '--size', '3')]).toEqual([
      { size: 0 },
      { size: 3 },
    ])
    expect(await outcomeOf({ size }, '--size', 'big')).toMatch(/^2 .*--size/)
    expect(
      await outcomeOf(firstOf({ host: 'string' }, { host: 'string', port: 'integer' }), '--host', 'h', '--port', '1'),
    ).toMatch(/^2 .*--port does not apply/)
  })

  it.each([
    [[], 1],
    [['--jobs', '4'], 4],
    [['--jobs', '0'], 1],
    [['--jobs', 'many'], 1],
  ])('a fallback makes %j into %d', async (line, jobs) => {
    expect(await outcomeOf({ jobs: withFallback('integer(1..)', 1) }, ...line)).toEqual({ jobs })
  })

  it('a fallback stands in for a list, a choice and a nested shape', async () => {
    const shape = {
      ids: withFallback('integer[]', []),
      mode: withFallback("'a'|'b'", 'a'),
      span: withFallback(Span, { from: 0, to: 0 }),
    }
    expect(await outcomeOf(shape, '--ids', '1', '--mode', 'b', '--span.from', '1', '--span.to', '2')).toEqual({
      ids: [1],
      mode: 'b',
      span: { from: 1, to: 2 },
    })
    expect(await outcomeOf(shape, '--ids', 'x', '--mode', 'c')).toEqual({
      ids: [],
      mode: 'a',
      span: { from: 0, to: 0 },
    })
  })

  it('help and the config schema show the definition of a fallback, and its value', async () => {
    const program = programOf({ jobs: withFallback('integer(1..)', 1) })
    expect((await runCaptured(program, ['go', '--help'])).stdout).toMatch(/--jobs .*default: 1/s)
    const schema = await renderConfigSchema(program)
    expect(JSON.stringify(schema.properties.go.properties.jobs)).toMatch(/"type":"integer".*"default":1/)
  })
})

describe('in a patch', () => {
  it('a fallback resets no key that is absent, at any depth', () => {
    const Patch = parserOf(
      deepPartial({ a: { n: withFallback('number', 1) }, span: withFallback(Span, { from: 0, to: 0 }) }),
    )
    expect(Patch.parse({ a: {}, span: { to: 1 } })).toEqual({ a: {}, span: { to: 1 } })
    expect(Patch.parse({})).toEqual({})
  })

  it('firstOf keeps its order and its tag', () => {
    const Patch = parserOf(
      deepPartial({ any: firstOf({ a: 1 }, { a: 1, b: 2 }), tagged: firstOf({ k: 1, a: 1 }, { k: 2 }) }),
    )
    expect(Patch.parse({ any: { a: 1, b: 2 }, tagged: { k: 1 } })).toEqual({ any: { a: 1 }, tagged: { k: 1 } })
    expect(Patch.tryParse({ tagged: {} }).ok).toBe(false)
  })

  it('rules of a shape are refused, though its fields may be taken', () => {
    expect(() => deepPartial({ span: withRules(Span, inOrder) })).toThrow('deepPartial: span has a refinement')
    expect(fieldsOf(withRules(Span, inOrder))).toEqual(Span)
  })
})
