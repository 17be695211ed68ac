import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { checkout, exec, folderWith } from '../../../support/consumer.js'

const LIBRARY = `
import { boolean, CLI, Command, command, commandUnder, handler, number, optionsOf, positional, renderConfigSchema, runCaptured, string, test } from '@x/lib/cli'
import { oneOf, withDefault } from '@x/lib/jstc'

export const set = optionsOf({ port: withDefault('integer', 80), db: { url: 'url', 'pool?': 'integer' } })
export const port = set.port.alias('p')
export const builders = {
  size: number().values('w', 'h').repeat().local(),
  color: string().attached().enum('x', 'y'),
  role: string().type(oneOf(['a', 'b'])),
  verbose: boolean().reclaim('-v'),
  rest: positional().passThrough('--'),
}
export const serve = command({ name: 'serve', options: { ...set, ...builders }, handler: (settings) => settings.db.url })
export const under = commandUnder({ options: set, globals: { quiet: boolean() } })
export const below = under({ name: 'below', handler: ({ port }, { globals }) => [port, globals.quiet] })
export const apart = handler(set, (settings, context) => [settings, context.sourceOf('port'), context.stdin] as const)
export const app = new Command('app')
  .addOption('-C <dir>', '', { local: true })
  .addOption('--env <pair>', '', { repeat: true, type: 'Record<string, integer>' })
  .addOptions(set)
  .use((_, __, next) => next({ db: 1 }))
export const child = app.addSubcommand('child').addArgument('<in>').addArgument('[out]').addArgument('<more...>')
export const parsed = child.parseArgv([])
export const outcome = child.tryParseArgv([])
export const found = [app.findOption('C'), app.findCommand('child'), app.getOptionsInclAncestors()] as const
export const state = app.toJSON()
export const events = new CLI({ argv: [] }).command('a').addOptions(set)
export const later = [renderConfigSchema(app), runCaptured(app, []), test(serve, '')] as const
export const withPort = <Extra extends Record<string, ReturnType<typeof string>>>(extra: Extra) =>
  command({ name: 'a', options: { ...set, ...extra }, handler() {} })
`

const USER = `
import { child, serve, set } from './out/library.js'
import { command } from '@x/lib/cli'
child.action(({ options, arguments: [, out, more] }, { db }) => {
  const typed: [number, string, string | undefined, string[], number] = [options.port, options.db.url, out, more, db]
  // @ts-expect-error It is local to the parent.
  options.C
})
declare module '@x/lib/cli' {
  interface RunContext { user: string }
}
command({ name: 'c', handler: (_, { user }): string => user })
command({ name: 'b', options: set, subcommands: [serve], handler: ({ db }): string => db.url })
`

it('lets a library export every result, and its users keep their types', () => {
  const cwd = folderWith({ 'library.ts': LIBRARY, 'user.ts': USER })
  const tsc = (...args) =>
    exec(join(checkout, 'node_modules/.bin/tsc'), ['--strict', '--module', 'nodenext', '--target', 'es2022', ...args], {
      cwd,
    }).stdout
  expect(tsc('--declaration', '--outDir', 'out', 'library.ts')).toBe('')
  expect(readFileSync(join(cwd, 'out/library.d.ts'), 'utf8')).not.toMatch(/\bany\b/)
  expect(tsc('--noEmit', 'user.ts')).toBe('')
})
