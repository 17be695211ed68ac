// Parsers at work in Hono, tRPC and a CLI. hosts.test.ts runs these, and hosts.test-d.ts looks at their types.
import { sValidator } from '@hono/standard-validator'
import { initTRPC } from '@trpc/server'
import { arrayOf, parserOf, transform, withDefault } from '@x/lib/jstc'
import { Hono } from 'hono'

export const Note = parserOf({
  title: 'string(1..)',
  tags: transform('string', (text) => text.split(',')),
  pinned: withDefault('boolean', false),
})

export const Filter = parserOf(
  { page: withDefault('integer(1..)', 1), id: withDefault('integer[]', []), 'since?': 'Date' },
  { coerce: true },
)

export const Upload = parserOf(
  { copies: 'integer(1..9)', sizes: arrayOf("'a4'|'a5'"), colour: withDefault('boolean', false), 'file?': File },
  { coerce: true },
)

export const Size = parserOf(
  transform(/^\d+x\d+$/, (text) => {
    const [width = 0, height = 0] = text.split('x').map(Number)
    return { width, height }
  }),
)

/** What the handlers were given, before JSON could hide a difference. */
export const received: unknown[] = []

function receive<T>(value: T): T {
  received.push(value)
  return value
}

export const app = new Hono()
  .post('/notes', sValidator('json', Note), (context) => context.json(receive(context.req.valid('json'))))
  .get('/notes', sValidator('query', Filter), (context) => context.json(receive(context.req.valid('query'))))
  .post('/prints', sValidator('form', Upload), (context) => context.json(receive(context.req.valid('form')).copies))

const t = initTRPC.create()

export const router = t.router({
  add: t.procedure.input(Note).mutation(({ input }) => receive(input)),
  count: t.procedure.input(parserOf(withDefault('integer', 10))).query(({ input }) => input),
  profile: t.procedure.output(parserOf({ name: 'string', role: withDefault('string', 'reader') })).query(() => {
    const row = { name: 'Ada', passwordHash: 'secret' }
    return row
  }),
})
