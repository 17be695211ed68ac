import { createGoogleGenerativeAI } from '@ai-sdk/google'
import { createOpenAI } from '@ai-sdk/openai'
import { allOf, annotate, arrayOf, JSTC, JSTypeChecker, oneOf, parserOf, recordOf, withDefault } from '@x/lib/jstc'
import { asSchema, generateText, Output, tool } from 'ai'
import { MockLanguageModelV3 } from 'ai/test'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'
import { compile, schemasIn } from './support.js'

const usage = { inputTokens: { total: 1 }, outputTokens: { total: 1 } }
const modelThatSays = (part) =>
  new MockLanguageModelV3({ doGenerate: { content: [part], finishReason: { unified: 'stop' }, usage, warnings: [] } })

/** Offers one tool to a model that calls it with `input`. Gives the schema that the model saw, and what became of the call. */
async function callTool(inputSchema, input) {
  const model = modelThatSays({ type: 'tool-call', toolCallId: '1', toolName: 'act', input: JSON.stringify(input) })
  const tools = { act: tool({ inputSchema, execute: (parsed) => parsed }) }
  const { content } = await generateText({ model, tools, prompt: 'Act.' })
  return { offered: model.doGenerateCalls[0].tools[0].inputSchema, outcome: content.at(-1) }
}

/** The body that a provider would send for one tool. Its `fetch` is a stub that refuses. */
async function bodyFrom(create, modelName, inputSchema) {
  const bodies = []
  const fetch = async (_, { body }) => {
    bodies.push(JSON.parse(body))
    return new Response('{}', { status: 400 })
  }
  const model = create({ apiKey: 'unused', fetch })(modelName)
  const tools = { act: tool({ inputSchema, strict: true }) }
  const error = await generateText({ model, tools, prompt: 'Act.', maxRetries: 0 }).catch((thrown) => thrown)
  if (bodies.length === 0) throw error
  return bodies[0]
}

const sentToOpenAI = async (schema) => (await bodyFrom(createOpenAI, 'gpt-5', schema)).tools[0].parameters
async function sentToGoogle(schema) {
  const [declaration] = (await bodyFrom(createGoogleGenerativeAI, 'gemini-2.5-flash', schema)).tools[0]
    .functionDeclarations
  return declaration.parameters ?? declaration.parametersJsonSchema
}

const Move = { kind: "'move'", to: 'string' }
const Wait = { kind: "'wait'", seconds: 'integer' }
const zMove = z.object({ kind: z.literal('move'), to: z.string() })
const zWait = z.object({ kind: z.literal('wait'), seconds: z.int() })
const zStep = z.discriminatedUnion('kind', [zMove, zWait])
const move = { kind: 'move', to: 'home' }
const wait = { kind: 'wait', seconds: 3 }

const wide = Array.from({ length: 50 }, (_, index) => `key${index}`)
const wideOf = (each) => Object.fromEntries(wide.map((key) => [key, each]))
const [Wide, zWide] = [wideOf('boolean'), z.object(wideOf(z.boolean()))]
const zPlace = z.object({ city: z.string() }).meta({ id: 'Place' })
const sums = new JSTypeChecker().define('sum', [{ add: 'sum[]' }, { value: 'finite' }])
const zSum = z.union([z.object({ add: z.array(z.lazy(() => zSum)) }), z.object({ value: z.number() })])

/** A name, our schema, zod's, a call that both take as it is, and one that both refuse. */
const TOOLS = [
  ['a tagged union', parserOf({ op: [Move, Wait] }), z.object({ op: zStep }), { op: wait }, { op: { kind: 'wait' } }],
  ['a Type', JSTC.type({ op: [Move, Wait] }), z.object({ op: zStep }), { op: move }, { op: {} }],
  ['a union at the root', parserOf([Move, Wait]), zStep, move, { kind: 'move' }],
  [
    'a list of unions',
    parserOf({ ops: arrayOf([Move, Wait, null]) }),
    z.object({ ops: z.array(zStep.nullable()) }),
    { ops: [move, null, wait] },
    { ops: [{}] },
  ],
  [
    'an allOf',
    parserOf(allOf({ id: 'string' }, Move)),
    z.object({ id: z.string() }).and(zMove),
    { id: 'a', ...move },
    move,
  ],
  [
    'an allOf with a union',
    parserOf({ op: allOf({ id: 'string' }, [Move, Wait]) }),
    z.object({ op: z.object({ id: z.string() }).and(z.union([zMove, zWait])) }),
    { op: { id: 'a', ...wait } },
    { op: wait },
  ],
  [
    'an allOf with a large shape that is used twice',
    parserOf({ before: Wide, after: allOf(Wide, Move) }),
    z.object({ before: zWide, after: zWide.and(zMove) }),
    { before: wideOf(true), after: { ...wideOf(false), ...move } },
    { before: wideOf(true), after: move },
  ],
  [
    'plain objects and records',
    parserOf({ data: 'plainObject', counts: recordOf('integer') }),
    z.object({ data: z.record(z.string(), z.unknown()), counts: z.record(z.string(), z.int()) }),
    { data: { any: [1] }, counts: { a: 1 } },
    { data: [], counts: {} },
  ],
  [
    'unknown keys that are kept',
    parserOf({ op: Move }, { unknownKeys: 'keep' }),
    z.looseObject({ op: zMove.loose() }),
    { op: { ...move, fast: true }, why: 'late' },
    { op: wait },
  ],
  [
    'literals of two types',
    parserOf({ size: oneOf(['auto', 1, 2]) }),
    z.object({ size: z.union([z.literal('auto'), z.literal([1, 2])]) }),
    { size: 2 },
    { size: 3 },
  ],
  [
    'definitions with an id',
    parserOf(annotate({ op: annotate(Move, { id: 'Move' }) }, { id: 'Call' })),
    z.object({ op: zMove.meta({ id: 'Move' }) }).meta({ id: 'Call' }),
    { op: move },
    { op: wait },
  ],
  [
    'a field in zod that has an id',
    parserOf({ trip: z.object({ from: zPlace }) }),
    z.object({ trip: z.object({ from: zPlace }) }),
    { trip: { from: { city: 'Oslo' } } },
    { trip: { from: {} } },
  ],
  ['a recursive union', parserOf('sum', { checker: sums }), zSum, { add: [{ value: 1 }, { add: [] }] }, { add: [{}] }],
  [
    'addresses',
    parserOf({ site: 'httpUrl', email: 'webEmail' }),
    z.object({ site: z.httpUrl(), email: z.email() }),
    { site: 'https://a.example/x?y=1', email: 'kim@a.example' },
    { site: 'a.example', email: 'kim' },
  ],
]

const keysIn = (schema) => new Set(schemasIn(schema).flatMap(({ properties = {} }) => Object.keys(properties)))

describe.each(TOOLS)('a tool with %s', (_, ours, theirs, good, bad) => {
  it.each([
    ['here', ours],
    ['in zod', theirs],
  ])('is offered and called %s', async (_, schema) => {
    const { offered, outcome } = await callTool(schema, good)
    expect(outcome).toMatchObject({ type: 'tool-result', output: good })
    expect([good, bad].map((input) => compile(offered)(input))).toEqual([true, false])
    expect((await callTool(schema, bad)).outcome.type).toBe('tool-error')
  })

  it("reaches OpenAI as an object that the call passes, within its strict mode's rules for literals and patterns", async () => {
    const sent = await sentToOpenAI(ours)
    expect([sent.type, compile(sent)(good), compile(sent)(bad)]).toEqual(['object', true, false])
    const parts = schemasIn(sent)
    expect(parts.filter((part) => ('const' in part || 'enum' in part) && !part.type)).toEqual([])
    expect(parts.filter(({ pattern = '' }) => /\(\?<?[=!]/.test(pattern))).toEqual([])
    expect(parts.filter(({ type, items }) => type === 'array' && !items)).toEqual([])
  })

  it("reaches Google with every key that zod's does", async () => {
    const keys = keysIn(await sentToGoogle(ours))
    // The provider cannot follow the reference that zod writes for a recursive root.
    const expected = theirs === zSum ? new Set(['add', 'value']) : keysIn(await sentToGoogle(theirs))
    expect(keys).toEqual(expected)
    expect(keys.size).toBeGreaterThan(0)
  })
})

it('gives a tool the defaults and dates that a call stands for', async () => {
  const inputSchema = parserOf({ on: 'Date', id: 'bigint', seats: withDefault('integer', 2) }, { coerce: true })
  const input = { on: '2031-05-10', id: '9007199254740993' }
  const { offered, outcome } = await callTool(inputSchema, input)
  expect(compile(offered)(input)).toBe(true)
  expect(outcome.output).toEqual({ on: new Date('2031-05-10'), id: 9007199254740993n, seats: 2 })
})

it('tells the model what was wrong with a call', async () => {
  const { outcome } = await callTool(parserOf({ op: [Move, Wait] }), { op: { kind: 'wait', seconds: 'x' } })
  expect(`${outcome.error}`).toMatch(/seconds.*expected integer/s)
})

describe.each([
  ['here', parserOf([Move, Wait]), parserOf('sum', { checker: sums })],
  ['in zod', zStep, zSum],
])('structured output %s', (_, Step, Sum) => {
  async function generate(output, answer) {
    const model = modelThatSays({ type: 'text', text: JSON.stringify(answer) })
    const result = await generateText({ model, output, prompt: 'Plan.' })
    expect(compile(model.doGenerateCalls[0].responseFormat.schema)(answer)).toBe(true)
    return result.output
  }

  it('is an object', async () => {
    expect(await generate(Output.object({ schema: Step }), wait)).toEqual(wait)
    expect(await generate(Output.object({ schema: Sum }), { add: [{ value: 1 }] })).toEqual({ add: [{ value: 1 }] })
  })

  it('is a list', async () => {
    expect(await generate(Output.array({ element: Step }), { elements: [move, wait] })).toEqual([move, wait])
  })
})

it('makes a new schema each time, so that what the SDK changes in one does not stay', async () => {
  const parser = parserOf({ data: 'plainObject', op: [Move, Wait] })
  const before = structuredClone(parser.toJSONSchema({ target: 'draft-07' }))
  await asSchema(parser).jsonSchema
  expect(parser.toJSONSchema({ target: 'draft-07' })).toEqual(before)
})
