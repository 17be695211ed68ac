import { type Command as AnyCommand, CLI, Command, command, number, run } from '@x/lib/cli'
import { arrayOf, JSTypeChecker, parserOf, transform, withDefault } from '@x/lib/jstc'
import { expectTypeOf, it } from 'vitest'
import { z } from 'zod'

const Row = { id: 'integer', state: "'open'|'done'", size: transform('string', (text) => text.length) } as const

it('types a declared handler by what the output takes, and format by what it gives', () => {
  command({
    name: 'list',
    options: { limit: number().default(1) },
    output: arrayOf(Row),
    tool: 'read',
    handler: async ({ limit }) => [{ id: limit, state: 'open', size: 'abc', hash: 'x' }],
    format(rows) {
      expectTypeOf(rows).toEqualTypeOf<{ id: number; state: 'open' | 'done'; size: number }[]>()
      return ''
    },
  })
  command({ name: 'a', handler: () => ({ state: 'open' }), output: { state: "'open'" } })
  command({
    name: 'a',
    output: { role: withDefault('string', 'guest') },
    handler: () => ({}),
    format: ({ role }) => role,
  })
  command({ name: 'a', output: 'string[]', handler: (): readonly string[] => [] })
  command({ name: 'a', output: 'undefined', handler() {} })
  command({
    name: 'a',
    output: parserOf(Row),
    handler: () => ({ id: 1, state: 'done', size: '' }),
    format: ({ size }) => size.toFixed(),
  })
  command({ name: 'a', output: z.string().transform(Number), handler: () => '1', format: (count) => count.toFixed() })
  command({ name: 'a', output: { at: '[1, true]' }, handler: () => ({ at: [1, true] }) })
  // @ts-expect-error: that is another literal
  command({ name: 'a', output: { state: "'open'" }, handler: () => ({ state: 'done' }) })
  // @ts-expect-error: the result does not fit
  command({ name: 'a', output: { id: 'integer' }, handler: () => ({ id: '1' }) })
  // @ts-expect-error: nor does its promise
  command({ name: 'a', output: 'string', handler: async () => 1 })
  // @ts-expect-error: there is no result
  command({ name: 'a', output: 'string', handler() {} })
  // @ts-expect-error: the definition is malformed
  command({ name: 'a', output: 'string[', handler: () => [] as never })
  // @ts-expect-error: there is no such effect
  command({ name: 'a', tool: 'delete', handler() {} })
})

it('types an action by setOutput, on that command alone', () => {
  const checker = new JSTypeChecker().define('Id', 'integer')
  const app = new Command('app')
    .setChecker(checker)
    .setOutput({ id: 'Id' }, ({ id }) => id.toFixed())
    .addOption('--id <n>', '', { type: 'Id', defaultValue: 1 })
    .setTool('write')
  app.action(({ options }) => ({ id: options.id }))
  // @ts-expect-error: the result does not fit
  app.action(() => ({ id: '1' }))
  // @ts-expect-error: a new checker does not change that
  app.setChecker(checker).action(() => 1)
  app.addSubcommand('other').action(() => 'anything')
  app.setOutput({ state: "'open'", at: '[1, string]' }).action(async () => ({ state: 'open', at: [1, ''] }))
  app.setOutput("'open'").action(({ options }) => (options.id ? 'open' : 'open'))
  app.setOutput('string').action(() => 'replaced')
  run([app] satisfies AnyCommand[], { json: true })

  const show = new CLI({ argv: [] }, { json: true }).command('show').setOutput('string')
  show.on('command', () => {}).action(() => '')
  // @ts-expect-error: the result does not fit
  show.action(() => 1)
})
