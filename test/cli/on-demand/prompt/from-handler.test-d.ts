import { ask, boolean, CLI, Command, command, confirm, number, runCaptured, string } from '@x/lib/cli'
import { expectTypeOf, it } from 'vitest'

it('types an answer by its builder', () => {
  command({
    name: 'app',
    async handler(_, context) {
      expectTypeOf(await confirm(context, 'Sure?', { hint: 'Pass --yes.' })).toEqualTypeOf<boolean>()
      expectTypeOf(await ask(context, 'Name?')).toEqualTypeOf<string>()
      expectTypeOf(await ask(context, 'Name?', undefined, { hint: 'Pass it.' })).toEqualTypeOf<string>()
      expectTypeOf(await ask(context, 'Name?', string())).toEqualTypeOf<string | undefined>()
      expectTypeOf(await ask(context, 'Which?', string().enum('a', 'b').default('a'))).toEqualTypeOf<'a' | 'b'>()
      expectTypeOf(await ask(context, 'Ports?', number().array().required())).toEqualTypeOf<number[]>()
      // @ts-expect-error: a type expression is no builder
      await ask(context, 'Port?', 'integer')
    },
  })
  new Command('app').action((_, context) => confirm(context, 'Sure?'))
})

it('lets runCaptured take a CLI, answers and a signal', () => {
  const cli = new CLI(process, { globals: { yes: boolean() } }).on('command', (_, context) => confirm(context, 'Sure?'))
  expectTypeOf(runCaptured(cli, [], { answers: ['y'], signal: AbortSignal.abort() })).resolves.toHaveProperty(
    'exitCode',
  )
})
