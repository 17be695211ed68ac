import { Validator } from '@seriousme/openapi-schema-validator'
import {
  allOf,
  annotate,
  arrayOf,
  exact,
  JSTC,
  JSTypeChecker,
  omit,
  parserOf,
  partial,
  recordOf,
  transform,
  tupleOf,
  withDefault,
} from '@x/lib/jstc'
import Ajv2020 from 'ajv/dist/2020.js'
import addFormats from 'ajv-formats'
import { Hono } from 'hono'
import { describeRoute, generateSpecs, resolver, validator } from 'hono-openapi'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'

const component = (name) => ({ $ref: `#/components/schemas/${name}` })
const answering = (schema) =>
  describeRoute({ responses: { 200: { description: 'Done', content: { 'application/json': { schema } } } } })

/** What `$ref` points to within a document. */
const targetOf = (document, $ref) =>
  $ref
    .split('/')
    .slice(1)
    .reduce((holder, key) => holder?.[decodeURIComponent(key).replaceAll('~1', '/').replaceAll('~0', '~')], document)

async function expectValid(document) {
  expect(await new Validator().validate(structuredClone(document))).toEqual({ valid: true })
  const references = [...JSON.stringify(document).matchAll(/"\$ref":"(.*?)"/g)].map(([, $ref]) => $ref)
  expect(references.filter(($ref) => !$ref.startsWith('#/components/') || !targetOf(document, $ref))).toEqual([])
}

/** The document of an app, as its clients get it, once a validator has passed it. */
async function documentOf(app, openapi = '3.1.0') {
  const document = JSON.parse(JSON.stringify(await generateSpecs(app, { documentation: { openapi } })))
  await expectValid(document)
  return document
}

const bodyAt = (document, path, media = 'application/json') =>
  document.paths[path].post.requestBody.content[media].schema
const answerAt = (document, path) => document.paths[path].post.responses[200].content['application/json'].schema
const passes = ({ components }, schema, value) =>
  addFormats(new Ajv2020({ strict: false })).validate({ ...schema, components }, value)

function ourShop() {
  const Address = annotate({ city: 'string(1..)' }, { id: 'Address', description: 'Where to deliver' })
  const checker = new JSTypeChecker().define(
    'category',
    annotate({ name: 'string', children: 'category[]' }, { id: 'Category' }),
  )
  const order = {
    'id?': annotate('uuid', { readOnly: true }),
    'voucher?': annotate('string', { writeOnly: true }),
    billing: Address,
    shipping: Address,
    due: 'Date',
    count: withDefault('integer(1..9)', 1),
    payment: [{ by: "'card'", last4: 'string' }, { by: "'cash'" }],
  }
  return {
    Order: parserOf(annotate(order, { id: 'Order' }), { coerce: true }),
    Query: parserOf(
      { 'since?': 'Date', 'after?': 'bigint(1..)', page: withDefault('integer(1..)', 1) },
      { coerce: true },
    ),
    Upload: parserOf({ photo: File, 'note?': 'string' }, { coerce: true }),
    Category: parserOf('category', { checker }),
  }
}

function zodShop() {
  const Address = z.object({ city: z.string().min(1) }).meta({ id: 'Address', description: 'Where to deliver' })
  const Category = z.object({ name: z.string(), children: z.array(z.lazy(() => Category)) }).meta({ id: 'Category' })
  const Order = z.object({
    id: z.uuid().meta({ readOnly: true }).optional(),
    voucher: z.string().meta({ writeOnly: true }).optional(),
    billing: Address,
    shipping: Address,
    due: z.coerce.date(),
    count: z.int().min(1).max(9).default(1),
    payment: z.discriminatedUnion('by', [
      z.object({ by: z.literal('card'), last4: z.string() }),
      z.object({ by: z.literal('cash') }),
    ]),
  })
  return {
    Order: Order.meta({ id: 'Order' }),
    Query: z.object({
      since: z.coerce.date().optional(),
      after: z.coerce.bigint().min(1n).optional(),
      page: z.coerce.number().int().min(1).default(1),
    }),
    Upload: z.object({ photo: z.file(), note: z.string().optional() }),
    Category,
  }
}

const appOf = ({ Order, Query, Upload, Category }, options) =>
  new Hono()
    .post(
      '/orders',
      answering(resolver(Order, { io: 'output', options })),
      validator('query', Query, undefined, { options }),
      validator('json', Order, undefined, { options }),
      (context) => context.json(context.req.valid('json')),
    )
    .post('/photos', validator('form', Upload, undefined, { options }), (context) =>
      context.json(context.req.valid('form').photo.size),
    )
    .post('/categories', validator('json', Category, undefined, { options }), (context) => context.json(null))

const order = {
  billing: { city: 'Oslo' },
  shipping: { city: 'Bodø' },
  due: '2031-05-10T12:00:00Z',
  payment: { by: 'cash' },
}
const post = (app, path, value) =>
  app.request(path, { method: 'POST', body: JSON.stringify(value), headers: { 'content-type': 'application/json' } })

describe.each([
  ['here', ourShop(), '3.1.0', {}],
  ['here', ourShop(), '3.0.3', { target: 'openapi-3.0' }],
  ['in zod', zodShop(), '3.1.0', {}],
])('a shop %s', (library, schemas, version, options) => {
  const app = appOf(schemas, options)

  it(`has a named component for each id, in ${version}`, async () => {
    const document = await documentOf(app, version)
    const { Order, Address, Category } = document.components.schemas
    expect(bodyAt(document, '/orders')).toEqual(component('Order'))
    expect(Order.properties).toMatchObject({
      id: { readOnly: true },
      voucher: { writeOnly: true },
      billing: component('Address'),
      shipping: component('Address'),
    })
    expect(Address).toMatchObject({ description: 'Where to deliver', required: ['city'] })
    expect(Category.properties.children.items).toEqual(component('Category'))
    const names = Object.keys(document.components.schemas).map((name) => name.replace(/Output$/, ''))
    expect(new Set(names)).toEqual(new Set(['Order', 'Address', 'Category']))
  })

  it(`describes what it takes and what it answers, in ${version}`, async () => {
    const document = await documentOf(app, version)
    for (const [sent, isTaken] of [
      [order, true],
      [{ ...order, due: 'soon' }, false],
      [{ ...order, payment: { by: 'card' } }, false],
    ]) {
      const { ok } = await post(app, '/orders', sent)
      expect([ok, passes(document, bodyAt(document, '/orders'), sent)]).toEqual([isTaken, isTaken])
    }
    const answer = await (await post(app, '/orders', order)).json()
    const schema = answerAt(document, '/orders')
    expect([answer, order].map((value) => passes(document, schema, value))).toEqual([true, false])
    expect(targetOf(document, schema.$ref).properties.due).toEqual({ type: 'string', format: 'date-time' })
  })

  it(`describes a query and an upload, in ${version}`, async () => {
    const document = await documentOf(app, version)
    const { parameters } = document.paths['/orders'].post
    expect(parameters.map(({ name, required }) => [name, required])).toEqual([
      ['since', undefined],
      ['after', undefined],
      ['page', undefined],
    ])
    // zod says nothing of a bigint.
    if (library === 'here') expect(parameters[1].schema).toEqual({ type: 'string', pattern: '^[+-]?\\d+$' })
    expect((await post(app, '/orders?since=2031-05-10&after=9007199254740993', order)).status).toBe(200)
    const { photo } = bodyAt(document, '/photos', 'multipart/form-data').properties
    expect(photo).toMatchObject({ type: 'string', format: 'binary' })
    const body = new FormData()
    body.set('photo', new File(['abc'], 'a.png'))
    expect(await (await app.request('/photos', { method: 'POST', body })).json()).toBe(3)
  })
})

const trees = new JSTypeChecker().define('tree', { children: 'tree[]', 'next?': 'tree' })
const User = annotate({ id: 'string', name: 'string' }, { id: 'User' })
const zTree = z.object({ children: z.array(z.lazy(() => zTree)) })

/** A name, a schema, a value that it takes, one that it refuses, and the components that it makes. */
const BODIES = [
  [
    'a recursive name',
    parserOf('tree', { checker: trees }),
    { children: [{ children: [] }] },
    { children: [{}] },
    ['tree'],
  ],
  ['a Type', JSTC.type({ users: arrayOf(User) }), { users: [{ id: '', name: '' }] }, { users: [{}] }, ['User']],
  [
    'an allOf with an id',
    parserOf(allOf(User, { age: 'integer' })),
    { id: '', name: '', age: 1 },
    { age: 1 },
    ['User'],
  ],
  ['a union of ids', parserOf([User, annotate({ bot: true }, { id: 'Bot' })]), { bot: true }, {}, ['Bot', 'User']],
  [
    'shapes that are derived from one with an id',
    parserOf({ user: User, draft: omit(User, ['id']), patch: partial(User) }),
    { user: { id: '', name: '' }, draft: { name: '' }, patch: {} },
    { user: { name: '' }, draft: { name: '' }, patch: {} },
    ['User'],
  ],
  [
    'an id with a default and a description',
    parserOf({ by: annotate(withDefault(User, { id: '', name: '' }), { description: 'Author' }) }),
    {},
    { by: {} },
    ['User'],
  ],
  [
    'a field in zod with an id',
    parserOf({ trip: z.object({ to: z.object({ city: z.string() }).meta({ id: 'Place' }) }) }),
    { trip: { to: { city: '' } } },
    { trip: { to: {} } },
    ['Place'],
  ],
  [
    'a recursive field in zod',
    parserOf({ tree: zTree }),
    { tree: { children: [] } },
    { tree: { children: [{}] } },
    ['embedded'],
  ],
  [
    'tuples, records and ranges',
    parserOf(exact({ at: tupleOf('finite', 'finite(..9)'), tags: recordOf("'a'|'b'"), data: 'plainObject' })),
    { at: [1, 2], tags: { x: 'a' }, data: { any: 1 } },
    { at: [1, 2, 3], tags: {}, data: {} },
    [],
  ],
]

describe.each([
  ['3.1.0', {}],
  ['3.0.3', { target: 'openapi-3.0' }],
])('in %s', (version, options) => {
  it.each(BODIES)('a body with %s is described', async (_, schema, good, bad, names) => {
    const document = await documentOf(new Hono().post('/', validator('json', schema, undefined, { options })), version)
    expect([good, bad].map((value) => passes(document, bodyAt(document, '/'), value))).toEqual([true, false])
    expect(Object.keys(document.components.schemas ?? {}).sort()).toEqual(names)
  })

  it('what cannot be described names the option that leaves it open', async () => {
    const Report = parserOf({ seen: 'Set<string>(1..)', size: transform('string', (text) => text.length), at: 'Date' })
    const appWith = (more) =>
      new Hono().post('/', answering(resolver(Report, { io: 'output', options: { ...options, ...more } })))
    await expect(generateSpecs(appWith({}))).rejects.toThrow(/at seen\. .*unrepresentable: 'any'/)
    expect(answerAt(await documentOf(appWith({ unrepresentable: 'any' }), version), '/').properties).toEqual({
      seen: {},
      size: {},
      at: { type: 'string', format: 'date-time' },
    })
  })

  it("a Type's response has its dates as text", async () => {
    const app = new Hono().post('/', answering(resolver(JSTC.type({ at: 'Date[]' }), { io: 'output', options })))
    expect(answerAt(await documentOf(app, version), '/').properties.at.items.format).toBe('date-time')
  })

  it('a union or an allOf as a query gives each parameter', async () => {
    const Query = parserOf(allOf({ 'page?': 'integer' }, [{ by: "'name'", q: 'string' }, { by: "'id'" }]), {
      coerce: true,
    })
    const document = await documentOf(new Hono().post('/', validator('query', Query, undefined, { options })), version)
    const required = document.paths['/'].post.parameters.map(({ name, required = false }) => [name, required])
    expect(Object.fromEntries(required)).toEqual({ page: false, by: true, q: false })
  })
})

describe('a document that is put together by hand', () => {
  const schemas = { ...ourShop(), Note: parserOf({ text: 'string|null', by: [User, null], ratio: 'finite(0<..<1)' }) }

  it.each([
    ['3.1.0', 'draft-2020-12'],
    ['3.0.3', 'openapi-3.0'],
  ])('is valid in %s', async (openapi, target) => {
    const components = { schemas: {} }
    const entries = [...Object.entries(schemas), ...BODIES.map(([, schema], index) => [`Body${index}`, schema])]
    for (const [name, parser] of entries) {
      const text = JSON.stringify(parser.toJSONSchema({ target }))
      const moved = text.replace(/"\$ref":"#\/(\$defs|x-definitions)/g, '"$ref":"#/components/schemas')
      const { $schema: _, $defs, 'x-definitions': definitions, ...schema } = JSON.parse(moved)
      Object.assign(components.schemas, { [name]: schema }, $defs, definitions)
    }
    await expectValid({ openapi, info: { title: 'Shop', version: '1' }, paths: {}, components })
  })
})
