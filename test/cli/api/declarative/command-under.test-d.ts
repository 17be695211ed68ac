import {
  boolean,
  commandUnder,
  handler,
  number,
  optionsOf,
  positional,
  type RunContext,
  string,
  test,
} from '@x/lib/cli'
import { expectTypeOf, it } from 'vitest'

const shared = { url: string().required(), depth: number(), dir: string().local() }
const globals = { verbose: boolean().default(false) }
const remoteCommand = commandUnder({ options: shared, globals })

it('types inherited options and globals, and leaves local options out', () => {
  remoteCommand({
    name: 'add',
    options: { name: positional().required() },
    handler(options, context) {
      expectTypeOf(options).toEqualTypeOf<{ url: string; depth: number | undefined; name: string }>()
      expectTypeOf(context.globals).toEqualTypeOf<{ verbose: boolean }>()
      expectTypeOf(context).toExtend<RunContext>()
    },
  })
  commandUnder({ options: shared })({
    name: 'a',
    handler: (_, context) => expectTypeOf(context).toEqualTypeOf<RunContext>(),
  })
})

it("lets a subcommand's own keys win", () => {
  remoteCommand({
    name: 'add',
    options: { url: number().default(1).override() },
    handler: ({ url }) => expectTypeOf(url).toEqualTypeOf<number>(),
  })
})

it('types a shape whole, unless a leaf of it is local', () => {
  const set = optionsOf({ db: { url: 'url' }, log: { file: 'string' } })
  commandUnder({ options: { ...set, 'log.file': set['log.file'].local() } })({
    name: 'a',
    handler: (options) => expectTypeOf(options).toEqualTypeOf<{ db: { url: string } }>(),
  })
})

it('types transform, output and test as command does', async () => {
  const add = remoteCommand({
    name: 'add',
    transform: async ({ url }) => ({ size: url.length }),
    output: { state: "'big'|'small'" },
    handler: ({ size }) => ({ state: size > 9 ? 'big' : 'small' }),
  })
  const result = await test(add, '')
  if (result.type === 'handler') expectTypeOf(result.options).toEqualTypeOf<{ size: number }>()
  // @ts-expect-error It is no number.
  remoteCommand({ name: 'a', output: 'number', handler: ({ url }) => url })
})

it('takes a handler that is written apart, unless that asks for more', () => {
  remoteCommand({ name: 'a', handler: handler({ url: shared.url }, ({ url }) => url) })
  // @ts-expect-error Nothing above has it.
  remoteCommand({ name: 'a', handler: handler({ port: number().required() }, ({ port }) => port) })
})
