import { sValidator } from '@hono/standard-validator'
import type { inferRouterInputs, inferRouterOutputs } from '@trpc/server'
import { Command, command, string } from '@x/lib/cli'
import { parserOf } from '@x/lib/jstc'
import { Hono } from 'hono'
import { hc } from 'hono/client'
import { expectTypeOf, it } from 'vitest'
import { type app, Filter, Note, type router, Size, Upload } from './hosts.js'

type NoteInput = { title: string; tags: string; pinned?: boolean | undefined }
type NoteResult = { title: string; tags: string[]; pinned: boolean }

it('types what a Hono handler gets', () => {
  new Hono().post('/', sValidator('json', Note), sValidator('query', Filter), sValidator('form', Upload), (context) => {
    expectTypeOf(context.req.valid('json')).toEqualTypeOf<NoteResult>()
    expectTypeOf(context.req.valid('query')).toEqualTypeOf<{ page: number; id: number[]; since?: Date | undefined }>()
    expectTypeOf(context.req.valid('form')).toEqualTypeOf<{
      copies: number
      sizes: ('a4' | 'a5')[]
      colour: boolean
      file?: File | undefined
    }>()
    return context.body(null)
  })
})

it("types what Hono's client sends", () => {
  const client = hc<typeof app>('/')
  client.notes.$post({ json: { title: 'Plan', tags: 'a,b' } })
  // @ts-expect-error: the list is the result, not the input
  client.notes.$post({ json: { title: 'Plan', tags: ['a'] } })
  client.notes.$get({ query: { page: '2', id: ['7', '8'], since: '2031-05-10' } })
  client.notes.$get({ query: {} })
  client.prints.$post({ form: { copies: '2', sizes: ['a4'] } })
})

it('types both ends of a tRPC procedure', () => {
  type Inputs = inferRouterInputs<typeof router>
  type Outputs = inferRouterOutputs<typeof router>
  expectTypeOf<Inputs['add']>().toEqualTypeOf<NoteInput>()
  expectTypeOf<Outputs['add']>().toEqualTypeOf<NoteResult>()
  expectTypeOf<undefined>().toExtend<Inputs['count']>()
  expectTypeOf<Outputs['count']>().toEqualTypeOf<number>()
  expectTypeOf<Outputs['profile']>().toEqualTypeOf<{ name: string; role: string }>()
})

it("types a CLI's options", () => {
  type Area = { width: number; height: number }
  new Command('app')
    .addOption('--size <size>', '', { schema: Size })
    .addOption('--port <n>', '', { schema: parserOf('integer', { coerce: true }), required: true })
    .addOption('--note <json>', '', { parse: (text): unknown => JSON.parse(text), schema: Note, required: true })
    .action(({ options }) => {
      expectTypeOf(options.size).toEqualTypeOf<Area | undefined>()
      expectTypeOf(options.port).toEqualTypeOf<number>()
      expectTypeOf(options.note).toEqualTypeOf<NoteResult>()
    })
  command({
    name: 'crop',
    options: { size: string().schema(Size).required() },
    handler: ({ size }) => void expectTypeOf(size).toEqualTypeOf<Area>(),
  })
})
