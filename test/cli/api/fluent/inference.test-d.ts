import * as nodeProcess from 'node:process'
import { pipeline } from 'node:stream/promises'
import {
  boolean,
  CLI,
  Command,
  CommanderHelpAdapter,
  command,
  type HandlerContext,
  handler,
  number,
  positional,
  type RunContext,
  renderHelp,
  run,
  string,
  type TypeOf,
  test,
} from '@x/lib/cli'
import { JSTC, JSTypeChecker } from '@x/lib/jstc'
import { Command as Commander } from 'commander'
import * as v from 'valibot'
import { expectTypeOf, it } from 'vitest'
import { z } from 'zod'

it('infers fluent options', () => {
  new Command('app')
    .addOption('-v, --verbose', '')
    .addOption('-x', '', { count: true })
    .addOption('--no-cache', '')
    .addOption('-l, --log-level <level>', '', { choices: ['a', 'b'], defaultValue: 'a' })
    .addOption('--ws, --workspace <name>', '', { required: true })
    .addOption('-p, --port <n>', '', { type: 'integer(1..65535)', env: 'PORT', defaultValue: 3000 })
    .addOption('--jobs <n>', '', { type: "'auto'|number" })
    .addOption('--ids <n...>', '', { type: JSTC.type('bigint') })
    .addOption('--pair <n...>', '', { type: 'integer[](2..2)' })
    .addOption('--skip [globs...]', '')
    .addOption('--color [when]', '')
    .addOption('--cpu [n]', '', { type: 'integer', preset: 1 })
    .addOption('--base <url>', '', { parse: (text) => new URL(text), key: 'baseUrl' })
    .option('--zod <n>', '', { schema: z.coerce.number() })
    .option('--vali <n>', '', { schema: v.pipe(v.string(), v.transform(Number)) })
    .option('--theme <name>', '')
    .option('--no-theme', '')
    .action(({ options }, context) => {
      expectTypeOf(context).toEqualTypeOf<RunContext>()
      expectTypeOf(context).toExtend<HandlerContext>()
      expectTypeOf(options).toEqualTypeOf<{
        verbose?: boolean
        x?: number
        cache: boolean
        'log-level': 'a' | 'b'
        workspace: string
        port: number
        jobs?: 'auto' | number
        ids?: bigint[]
        pair?: number[]
        skip: string[]
        color?: string | true
        cpu?: number
        baseUrl?: URL
        zod?: number
        vali?: number
        theme?: string | false
      }>()
    })
})

it('infers arguments, and what subcommands inherit', () => {
  const checker = new JSTypeChecker().addCustomHandler('sku', (value): value is `S${number}` => value === 'S1')
  const app = new Command('app').setChecker(checker).addOption('--dry', '').setVersion('1').addArgument('[own]', '')
  const sub = app
    .addSubcommand('sub')
    .addArgument('<sku>', '', { type: 'sku' })
    .argument('[n]', '', { type: 'integer', defaultValue: 1 })
    .addArgument('[mode]', '', { choices: ['x'] })
    .action((input) => {
      expectTypeOf(input.arguments).toEqualTypeOf<[`S${number}`, number, 'x'?]>()
      expectTypeOf(input.options).toEqualTypeOf<{ dry?: boolean }>()
    })
  expectTypeOf(new Command('a').addArgument('[a]', '').addArgument('[rest...]', '').parse().arguments).toEqualTypeOf<
    [string | undefined, string[]]
  >()
  expectTypeOf(app.parseArgv().options.dry).toEqualTypeOf<boolean | undefined>()
  expectTypeOf(app.parseArgv().options.other).toBeUnknown()
  expectTypeOf(new Command('a').parseArgv().arguments).toEqualTypeOf<unknown[]>()
  const outcome = sub.tryParseArgv()
  if (outcome.type === 'ok') expectTypeOf(outcome.arguments[1]).toBeNumber()
  expectTypeOf([app, sub, command({ name: 'c', options: { n: number() }, handler() {} })]).toExtend<Command[]>()
})

it('types a callback that is the only setting', () => {
  new Command('a')
    .addArgument('<a>', '', { parse: (text) => text.length })
    .addOption('--b <b>', '', { complete: (word) => [word.trim()] })
    .action((input) =>
      expectTypeOf([input.arguments[0], input.options.b] as const).toEqualTypeOf<
        readonly [number, string | undefined]
      >(),
    )
})

it('refuses bad settings', () => {
  // @ts-expect-error
  new Command('a').addOption('--n <n>', '', { type: 'integer(' })
  // @ts-expect-error
  new Command('a').addOption('--n <n>', '', { env: 'N', defualtValue: 1 })
  // @ts-expect-error
  new Command('a').addOption('--n <n>', '', { type: 'integer', defaultValue: '1' })
  // @ts-expect-error
  new Command('a').addOption('--n <n...>', '', { choices: ['a'], defaultValue: ['b'] })
  new Command('a').addOption('--n <n...>', '', { choices: ['a'], defaultValue: ['a'] })
  new Command('a').addOption('--n <n...>', '', { type: 'integer[](1..)', defaultValue: [1] })
  // @ts-expect-error
  string().int()
  // @ts-expect-error
  string().enum('a').default('b')
  // @ts-expect-error
  number().default('1')
})

it('infers declarative options, transforms and hooks', async () => {
  const options = {
    name: string().alias('n').desc(''),
    mode: string().enum('a', 'b').required(),
    level: string().enum(['x', 'y']).default('x'),
    size: number().int().min(1).default(1),
    tags: string().array(),
    force: boolean(),
    verbose: boolean('V').count().default(0),
    when: string().type('Date').key('since'),
    url: string()
      .parse((text) => new URL(text))
      .required(),
    count: string().schema(z.coerce.number()),
    files: positional().array(),
  }
  type Options = {
    name: string | undefined
    mode: 'a' | 'b'
    level: 'x' | 'y'
    size: number
    tags: string[] | undefined
    force: boolean | undefined
    verbose: number
    since: Date | undefined
    url: URL
    count: number | undefined
    files: string[]
  }
  expectTypeOf<TypeOf<typeof options>>().toEqualTypeOf<Options>()
  command({ name: 'a', options, handler: (found) => expectTypeOf(found).toEqualTypeOf<Options>() })
  command({ name: 'a', options, handler: handler(options, (found) => expectTypeOf(found).toEqualTypeOf<Options>()) })
  const sized = command({
    name: 'b',
    options,
    transform: async ({ size }) => [size],
    handler: (found) => expectTypeOf(found).toEqualTypeOf<number[]>(),
  })
  const result = await test(sized, '')
  if (result.type === 'handler') expectTypeOf(result.options).toEqualTypeOf<number[]>()
  expectTypeOf(sized.parseArgv().options.mode).toEqualTypeOf<'a' | 'b'>()
  await run([sized], {
    globals: { trace: boolean().default(false) },
    hook: (_event, _command, globals) => expectTypeOf(globals).toEqualTypeOf<{ trace: boolean }>(),
    theme: (event) => event.type === 'usageError' && expectTypeOf(event.issues[0].message).toBeString(),
  })
})

it("keeps a subclass's methods along a chain", () => {
  const event: CLI.ValidEvent = 'command'
  const made: CLI.Command = new CLI(nodeProcess).on(event, () => {}).command('a')
  made
    .addOption('--n <n>', '', { type: 'integer' })
    .addSubcommand('b')
    .on('command', ({ commandArgs }) => expectTypeOf(commandArgs).toEqualTypeOf<string[]>())
    .addOption('--m', '')
    .on('command', () => {})
    .action(({ options }) => expectTypeOf(options).toEqualTypeOf<{ n?: number; m?: boolean }>())
  class Preset extends Command {
    constructor() {
      super('preset')
      this.addOption('--a', '').addOption('--b <n>', '', { type: 'integer' })
    }
  }
  expectTypeOf(new Preset()).toExtend<Command>()
})

it("fits Node's and commander's types", () => {
  new Command('a').action((_, { stdout, signal }) => pipeline(process.stdin, stdout, { signal }))
  expectTypeOf(run(new Command('a'), { process })).toEqualTypeOf<Promise<number>>()
  expectTypeOf(renderHelp(new CommanderHelpAdapter(new Commander()))).toBeString()
  expectTypeOf(renderHelp(new Command('a'))).toBeString()
})
