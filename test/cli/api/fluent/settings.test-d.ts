import { Command, number, optionsOf, string, type TypeOf } from '@x/lib/cli'
import { expectTypeOf, it } from 'vitest'

it('types a computed default, and what it sees', () => {
  new Command('app')
    .addOption('--port <n>', '', { type: 'integer', defaultValue: 80 })
    .addOption('--admin <n>', '', { type: 'integer', defaultFrom: ({ options }) => options.port + 1 })
    .addOption('--user <name>', '', { defaultFrom: ({ env }) => env.USER })
    .addOption('--mode <m>', '', { choices: ['dev', 'live'], defaultFrom: async () => 'dev' })
    .addOption('--jobs <n>', '', { defaultFrom: () => 4 })
    .addOption('--color [when]', '', { defaultFrom: () => 'auto' })
    .addArgument('[out]', '', { path: true, defaultFrom: ({ options }) => `${options.admin}.log` })
    .action(({ options, arguments: positionals }) => {
      expectTypeOf(options).toEqualTypeOf<{
        port: number
        admin: number
        user?: string
        mode: 'dev' | 'live'
        jobs: string | number
        color: string | true
      }>()
      expectTypeOf(positionals).toEqualTypeOf<[string]>()
    })
})

it("types a builder's", () => {
  const set = {
    sure: number().defaultFrom(async () => 1),
    unsure: string().defaultFrom(({ env }) => env.USER),
    mode: string()
      .enum('dev', 'live')
      .defaultFrom(() => 'dev'),
    told: number().defaultFrom(({ options }: { options: { sure: number } }) => options.sure),
    list: string().array().path().allowDash().envAliases('A', 'B').envPrefix(false).defaultDescription('none'),
    url: optionsOf({ 'url?': 'string' }).url.defaultFrom(() => 'a'),
  }
  expectTypeOf<TypeOf<typeof set>>().toEqualTypeOf<{
    sure: number
    unsure: string | undefined
    mode: 'dev' | 'live'
    told: number
    list: string[] | undefined
    url: string
  }>()
  // @ts-expect-error It is no number.
  number().defaultFrom(() => 'a')
  // @ts-expect-error An argument has no spelling to reuse.
  new Command('app').addArgument('[a]', '', { override: true })
})

it('gives an overriding option the place of the one above', () => {
  const app = new Command('app')
    .addOption('--port <n>', '', { type: 'integer', defaultValue: 80 })
    .addOption('--force', '', { defaultValue: false })
  app
    .addSubcommand('a')
    .addOption('--port <name>', '', { override: true })
    .addOption('--force <why>', '', { override: true, key: 'why' })
    .action(({ options }) => expectTypeOf(options).toEqualTypeOf<{ port?: string; why?: string }>())
  app
    .addSubcommand('b')
    .addOptions({ port: string().override() })
    .action(({ options }) => expectTypeOf(options).toEqualTypeOf<{ force: boolean; port?: string }>())
})
