// Compiled against the packed declarations, as ESM and as CommonJS. Its exports show that inferred types can be emitted.
import { boolean, CLI, Command, command, run, runCaptured, string } from '@x/lib/cli'
import {
  arrayOf,
  extend,
  type Infer,
  JSTypeChecker,
  omit,
  type Parsed,
  parserOf,
  transform,
  withDefault,
} from '@x/lib/jstc'

export const checker = new JSTypeChecker().define('tree', { name: 'string', kids: 'tree[]' })
export const Row = checker.type({ id: 'integer(1..)', 'tags?': arrayOf("'a'|'b'") })
export const row: Infer<typeof Row> = { id: 1, tags: ['a'] }
export const name: string = checker.assert(row, 'tree').kids[0].name
export const lines = arrayOf({ sku: 'string' })
// @ts-expect-error
checker.type('string|')

export const options = { mode: string().enum('a', 'b').required(), force: boolean() }
export const go = command({ name: 'go', options, handler: ({ mode }, { stdout }) => stdout.write(mode) })
export const list = command({ name: 'list', tool: 'read', output: lines, handler: () => [{ sku: 'a' }] })
export const mcp = command({ name: 'mcp', load: () => import('@x/lib/cli/mcp') })
export const shown = new Command('show').setOutput({ state: "'open'" }).action(async () => ({ state: 'open' }))
export const app = new Command('app').addOption('-p, --port <n>', '', { type: 'integer', defaultValue: 1 })
export const port: number = app.parseArgv([]).options.port
export const done: Promise<number> = run([app, go])
export const said = new CLI({ argv: [] }).command('say').addOption('--loud', '')
export const sub = said.addSubcommand('sub').addArgument('<a>', '')
export const parsed = [app.parseArgv([]), app.tryParseArgv([]), app.toJSON(), app.options] as const
export const results = [
  Row.validate(1),
  Row.toJSONSchema(),
  Row.is,
  Row['~standard'],
  checker.guard(['string'], (text) => text),
] as const
export const captured = runCaptured(app, [])
export const emails = ['a', 1].filter(checker.type('email').is)

export const Account = { id: 'uuid', seats: withDefault('integer(1..)', 1) } as const
export const SignUp = parserOf(extend(omit(Account, ['id']), { tags: transform('string', (text) => text.split(',')) }))
export const signUp: Parsed<typeof SignUp> = { seats: 1, tags: ['a'] }
export const draw = new Command('draw')
  .addOption('--size <width> <height>', '', { type: 'integer', required: true })
  .use((_, __, next) => next({ scale: 2 }))
  .action(({ options: { size } }, { scale, sourceOf }) => sourceOf('size') === 'argv' && size[0] * size[1] * scale)
