import {
  boolean,
  CLI,
  Command,
  command,
  type Next,
  number,
  optionsOf,
  positional,
  type RunContext,
  run,
  string,
  type TypeOf,
} from '@x/lib/cli'
import { annotate, arrayOf, extend, JSTC, oneOf, type Parsed, refine, transform, withDefault } from '@x/lib/jstc'
import { expectTypeOf, it } from 'vitest'
import { z } from 'zod'

it('infers tuples, lists, pairs and attached values', () => {
  new Command('a')
    .addOption('--tag <t>', '', { repeat: true })
    .addOption('--port <n>', '', { repeat: true, type: 'integer', defaultValue: [80] })
    .addOption('--size <w> <h>', '', { type: 'integer' })
    .addOption('-p, --point <x> <y> <z>')
    .addOption('--arg <k> <v>', '', { type: '[string, number]', repeat: true })
    .addOption('--env <pair>', '', { repeat: true, type: 'Record<string, integer>', defaultValue: {} })
    .addOption('-c, --color[=when]', '', { choices: ['auto', 'never'] })
    .addOption('--level[=n]', '', { type: 'integer', preset: 1 })
    .addOption('--role <r>', '', { type: oneOf(['reader', 'admin']), required: true })
    .addArgument('<sources...>')
    .addArgument('<target>', '', { last: true })
    .addArgument('[flags...]', '', { passThrough: '--' })
    .action(({ options, arguments: all }) => {
      expectTypeOf(options).toEqualTypeOf<{
        tag?: string[]
        port: number[]
        size?: [number, number]
        point?: [string, string, string]
        arg?: [string, number][]
        env: Record<string, number>
        color?: 'auto' | 'never' | true
        level?: number
        role: 'reader' | 'admin'
      }>()
      expectTypeOf(all).toEqualTypeOf<[string[], string, string[]]>()
    })
})

it('infers a required list after an optional argument', () => {
  const { arguments: all } = new Command('a')
    .addArgument('<in>')
    .addArgument('[out]')
    .addArgument('<more...>')
    .parse([])
  expectTypeOf(all).toEqualTypeOf<[string, string | undefined, string[]]>()
})

it('infers the same from builders', () => {
  command({
    name: 'a',
    options: {
      tag: string().repeat(),
      size: number().values('w', 'h').default([1, 2]),
      arg: string().values('k', 'v').type('[string, number]').repeat(),
      env: string().type('Record<string, integer>').repeat(),
      vars: string().repeat().type('Record<string, string>'),
      color: string().attached(),
      level: number().attached().preset(1),
      verbose: boolean().reclaim('-v').count(),
      inline: string().enum('x', 'y'),
      role: string().type(oneOf(['reader', 'admin'])),
      rest: positional().passThrough(),
    },
    handler(options) {
      expectTypeOf(options).toEqualTypeOf<{
        tag: string[] | undefined
        size: [number, number]
        arg: [string, number][] | undefined
        env: Record<string, number> | undefined
        vars: Record<string, string> | undefined
        color: string | true | undefined
        level: number | undefined
        verbose: number | undefined
        inline: 'x' | 'y' | undefined
        role: 'reader' | 'admin' | undefined
        rest: string[]
      }>()
    },
  })
})

it('keeps a local option from subcommands, and makes it optional for middleware', () => {
  const app = new CLI({ argv: [] })
    .command('a')
    .addOption('-C <dir>', '', { local: true, required: true })
    .addOption('-q')
  app.action(({ options }) => expectTypeOf(options).toEqualTypeOf<{ C: string; q?: boolean }>())
  app.use(({ options }) => expectTypeOf(options).toEqualTypeOf<{ C?: string; q?: boolean }>())
  app
    .addSubcommand('b')
    .addOption('-C <n>', '', { type: 'integer' })
    .action(({ options }) => expectTypeOf(options).toEqualTypeOf<{ C?: number; q?: boolean }>())
})

it('types what middleware adds, down the chain', () => {
  new Command('a')
    .use(async (_, __, next) => {
      try {
        return await next({ db: 1 })
      } finally {
        await null
      }
    })
    .use((_, { db }, next) => next({ user: `${db}` }))
    .addSubcommand('b')
    .action((_, { db, user, sourceOf }) =>
      expectTypeOf([db, user, sourceOf('a')] as const).toExtend<readonly [number, string, string | undefined]>(),
    )
})

it('types a middleware that is written apart', () => {
  const withUser = (_: unknown, { env }: RunContext, next: Next) => next({ user: env.USER ?? 'guest' })
  new Command('a').use(withUser).action((_, { user }) => expectTypeOf(user).toEqualTypeOf<string>())
})

const Settings = {
  port: annotate(withDefault('integer(1..65535)', 3000), { description: 'Port' }),
  'tags?': 'string[]',
  hosts: transform('string', (text) => text.split(',')),
  db: { url: 'url', poolSize: withDefault('integer(1..)', 4) },
  'tls?': { cert: 'string' },
  rules: arrayOf({ to: 'string' }),
  foreign: z.object({ a: z.string() }),
  env: 'Record<string, string>',
} as const

it('gives the parsed type of a shape', () => {
  const set = optionsOf(Settings)
  expectTypeOf<keyof typeof set>().toEqualTypeOf<
    'port' | 'tags' | 'hosts' | 'db.url' | 'db.poolSize' | 'tls.cert' | 'rules' | 'foreign' | 'env'
  >()
  command({
    name: 'a',
    options: set,
    handler: (settings) => expectTypeOf(settings).toEqualTypeOf<Parsed<typeof Settings>>(),
  })
  const changed = { ...set, port: set.port.alias('p'), 'db.url': set['db.url'].secret().prompt() }
  expectTypeOf<TypeOf<typeof changed>>().toEqualTypeOf<Parsed<typeof Settings>>()
  new Command('a')
    .addOption('-q')
    .addOptions(optionsOf({ db: Settings.db }))
    .action(({ options }) =>
      expectTypeOf(options).toEqualTypeOf<{ q?: boolean; db: { url: string; poolSize: number } }>(),
    )
  run([], { globals: set, hook: (_, __, { port }) => void expectTypeOf(port).toEqualTypeOf<number>() })
  // @ts-expect-error The default of a port is a number.
  set.port.default('80')
})

it('takes any base', () => {
  const derived = optionsOf(refine(extend(JSTC.type({ a: 'string' }), { b: { 'c?': 'boolean' } }), () => true))
  expectTypeOf<keyof typeof derived>().toEqualTypeOf<'a' | 'b.c'>()
  expectTypeOf<TypeOf<typeof derived>['a']>().toEqualTypeOf<string>()
  const union = optionsOf([{ kind: "'a'", n: 'number' }, { kind: "'b'" }])
  expectTypeOf<TypeOf<typeof union>>().toEqualTypeOf<{ kind: 'a' | 'b'; n?: number | undefined }>()
})

it("lets a command's help take the program's globals", () => {
  const globals = { color: boolean() }
  command({
    name: 'a',
    handler() {},
    help: ({ color }: TypeOf<typeof globals>) => expectTypeOf(color).toEqualTypeOf<boolean | undefined>(),
  })
})
