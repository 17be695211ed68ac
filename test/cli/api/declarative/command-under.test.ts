import {
  boolean,
  Command,
  command,
  commandUnder,
  DefinitionError,
  number,
  optionsOf,
  positional,
  runCaptured,
  string,
  test,
} from '@x/lib/cli'
import { describe, expect, it, vi } from 'vitest'

const shared = { url: string().default('here') }
const globals = { verbose: boolean().default(false) }
const echo = (options, context) => context.stdout.write(JSON.stringify([options, context.globals]))
const addUnder = (above, definition = {}) => commandUnder(above)({ name: 'add', handler: echo, ...definition })
const remote = (options, ...subcommands) => command({ name: 'remote', options, subcommands })

/** What `remote add` prints, or the error that it fails with. */
async function outcomeOf(parent, settings = {}, line = ['remote', 'add']) {
  let error: unknown
  const theme = (event) => {
    error = event.error
    return false
  }
  const { stdout } = await runCaptured([parent], line, { name: 'git', theme, ...settings })
  return error ?? stdout
}

const lacking = (what) =>
  expect.objectContaining({ name: 'DefinitionError', message: expect.stringContaining(`expects the ${what},`) })

it('gives a handler what it inherits', async () => {
  const add = addUnder({ options: shared, globals }, { options: { name: positional() } })
  const line = ['remote', 'add', 'origin', '--url', 'there', '--verbose']
  expect(JSON.parse(await outcomeOf(remote(shared, add), { globals }, line))).toEqual([
    { url: 'there', name: 'origin' },
    { verbose: true },
  ])
})

it('names the command and the missing key, and calls neither transform nor handler', async () => {
  const [transform, handler] = [vi.fn(), vi.fn()]
  const parent = remote({}, addUnder({ options: shared }, { transform, handler }))
  expect(await outcomeOf(parent)).toBeInstanceOf(DefinitionError)
  expect(await runCaptured([parent], ['remote', 'add'], { name: 'git' })).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining("commandUnder: 'git remote add' expects the option 'url', but inherits none."),
  })
  expect([transform.mock.calls, handler.mock.calls]).toEqual([[], []])
})

const nested = optionsOf({ db: { 'url?': 'string', 'pool?': 'integer' } })

it.each([
  ['a missing global', { globals }, {}, {}, "global 'verbose'"],
  ['an option in place of a global', { globals }, globals, {}, "global 'verbose'"],
  ['a global in place of an option', { options: globals }, {}, { globals }, "option 'verbose'"],
  ['a local option', { options: shared }, { url: string().local() }, {}, "option 'url'"],
  ['the same spelling under another key', { options: shared }, { link: string('url') }, {}, "option 'url'"],
  ['a missing leaf', { options: nested }, { 'db.url': nested['db.url'] }, {}, "option 'db.pool'"],
])('refuses %s', async (_, above, options, settings, missing) => {
  expect(await outcomeOf(remote(options, addUnder(above)), settings)).toEqual(lacking(missing))
})

it.each([
  ['a local option', { url: string().local() }, {}],
  ['a key that it has as an option', shared, { url: number() }],
  ['a key that it has as a positional', shared, { url: positional() }],
  ['a shape whose key it has', nested, { db: string() }],
])('does not ask for %s', async (_, options, own) => {
  expect(await outcomeOf(remote({}, addUnder({ options }, { options: own })))).toBe('[{},{}]')
})

it('looks along the path that was taken, to any depth', async () => {
  const add = addUnder({ options: shared })
  const fluent = new Command('top').addOption('--url <url>', '').addCommand(remote({}, add))
  expect(await outcomeOf(fluent, {}, ['top', 'remote', 'add', '--url=a'])).toBe('[{"url":"a"},{}]')
  expect(await outcomeOf(remote({}, add))).toEqual(lacking("option 'url'"))
  expect(await outcomeOf(remote(shared, add))).toBe('[{"url":"here"},{}]')
})

it('checks a lazy command, and a default one', async () => {
  const lazy = () => command({ name: 'add', load: async () => ({ default: addUnder({ options: shared }) }) })
  expect(await outcomeOf(remote({}, lazy()))).toEqual(lacking("option 'url'"))
  expect(await outcomeOf(remote(shared, lazy()))).toBe('[{"url":"here"},{}]')
  const parent = command({ name: 'remote', defaultCommand: 'add', subcommands: [addUnder({ options: shared })] })
  expect(await outcomeOf(parent, {}, ['remote'])).toEqual(lacking("option 'url'"))
})

it('lets a mounted subcommand run as a program of its own', async () => {
  const add = addUnder({ options: shared, globals })
  remote(shared, add)
  expect((await runCaptured(add, [], { globals })).stdout).toBe('[{"url":"here"},{"verbose":false}]')
})

it('checks nothing for help or completion', async () => {
  const parent = remote({}, addUnder({ options: shared, globals }, { options: { force: boolean() } }))
  expect(await outcomeOf(parent, {}, ['remote', 'add', '--help'])).toContain('Usage:')
  expect(await outcomeOf(parent, { completion: true }, ['__complete', 'bash', 'git remote add --f', '--f'])).toContain(
    '--force',
  )
})

describe('test', () => {
  it('checks the options of a mounted command, and no globals', async () => {
    const [fitting, stray] = [addUnder({ options: shared, globals }), addUnder({ options: shared })]
    const [, parent] = [remote(shared, fitting), remote({}, stray)]
    expect(await test(fitting, '')).toEqual({ type: 'handler', options: { url: 'here' } })
    expect(await test(stray, '')).toEqual({ type: 'error', error: lacking("option 'url'") })
    expect(await test(parent, 'add')).toEqual({ type: 'error', error: lacking("option 'url'") })
  })

  it('checks nothing of a command that is not mounted', async () => {
    expect(await test(addUnder({ options: shared }), '')).toEqual({ type: 'handler', options: {} })
  })
})

it.each([
  [undefined, /^commandUnder: .*above/],
  [{ option: shared }, /^commandUnder: above has no key 'option'\. Did you mean 'options'\?/],
  [{ options: { url: {} } }, /^commandUnder: options\.url: expected string\(\)/],
  [{ globals: { file: positional() } }, /^commandUnder: globals\.file: a positional cannot be global/],
])('refuses the argument %j', (above, message) => {
  expect(() => commandUnder(above)).toThrow(message)
})
