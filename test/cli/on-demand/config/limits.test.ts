import { realpathSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { boolean, CLI, Command, command, optionsOf, positional, runCaptured, string } from '@x/lib/cli'
import { allOf, arrayOf, exact, JSTypeChecker, parserOf, recordOf, refine, tupleOf, withRest } from '@x/lib/jstc'
import { describe, expect, it } from 'vitest'
import { words } from '../../../support/commands.js'
import { folderWith } from '../../../support/consumer.js'

const show = (options, { stdout }) => void stdout.write(JSON.stringify(options))

/** Runs in a folder whose `app.json` holds `content`. */
function withFile(app, content, line = '') {
  const cwd = folderWith({ 'app.json': typeof content === 'string' ? content : JSON.stringify(content) })
  return runCaptured(app, words(line), { cwd, env: {}, config: { files: ['app.json'] } })
}

describe('config: false on a param', () => {
  const ignored = (key) => `warning: Ignored the key '${key}' in app.json: it cannot be set in a config file.\n`
  const fluent = (define) => define(new Command('app')).action(({ options }, context) => show(options, context))
  const declared = (options) => command({ name: 'app', options, handler: show })
  const leaves = optionsOf({ db: { 'yes?': 'boolean' } })

  it.each([
    ['a fluent option', fluent((app) => app.addOption('--yes', '', { config: false })), { yes: true }, 'yes'],
    ['a builder', declared({ yes: boolean().config(false) }), { yes: true }, 'yes'],
    ['another spelling', declared({ sayYes: boolean().config(false) }), { 'say-yes': true }, 'say-yes'],
    ['a positional', declared({ yes: positional().config(false) }), { yes: 'true' }, 'yes'],
    ['a leaf', declared({ 'db.yes': leaves['db.yes'].config(false) }), { db: { yes: true } }, 'db.yes'],
    [
      'a negation',
      fluent((app) => app.addOption('--ask').addOption('--no-ask', '', { config: false })),
      { ask: true },
      'ask',
    ],
  ])('keeps a file from setting %s', async (_, app, content, key) => {
    const { stdout, ...rest } = await withFile(app, content)
    expect(rest).toEqual({ exitCode: 0, stderr: ignored(key) })
    expect(stdout).not.toContain('true')
  })

  it("holds in a subcommand's section, while the line still sets it", async () => {
    const app = command({ name: 'app', options: { yes: boolean().config(false) }, subcommands: [declared({})] })
    expect(await withFile(app, { app: { yes: true } }, 'app')).toMatchObject({
      stdout: '{}',
      stderr: ignored('app.yes'),
    })
    expect((await withFile(app, {}, 'app --yes')).stdout).toBe('{"yes":true}')
  })

  it('is not suggested', async () => {
    const { stderr } = await withFile(declared({ force: boolean().config(false) }), { forse: true })
    expect(stderr).toBe("warning: Unknown key 'forse' in app.json.\n")
  })
})

describe('config: false on a command', () => {
  it('reads no file for it, even a broken or a named one', async () => {
    const app = new Command('app')
    app.addSubcommand('up').action(() => {})
    app
      .addSubcommand('init')
      .setConfig(false)
      .action((_, context) => show(context.configFiles, context))
    expect((await withFile(app, '{', 'up')).exitCode).toBe(2)
    expect(await withFile(app, '{', 'init')).toEqual({ exitCode: 0, stdout: '[]', stderr: '' })
    expect((await runCaptured(app, ['init', '--config', 'none'], { config: { option: 'config' } })).exitCode).toBe(0)
  })

  it('holds under CLI', async () => {
    const cli = new CLI({ argv: [] }, { config: { files: ['app.json'] } })
    cli
      .command('init')
      .setConfig(false)
      .action(() => {})
    expect((await runCaptured(cli, ['init'], { cwd: folderWith({ 'app.json': '{' }) })).exitCode).toBe(0)
  })
})

it('lets a default lie beside the file that findUp found', async () => {
  const root = realpathSync(folderWith({ 'app.json': '{}', 'a/.keep': '' }))
  const dir = string().defaultFrom(({ configFiles }) => join(dirname(configFiles[0]), 'migrations'))
  const app = command({ name: 'app', options: { dir }, handler: show })
  const { stdout } = await runCaptured(app, [], { cwd: join(root, 'a'), config: { files: ['app.json'], findUp: true } })
  expect(JSON.parse(stdout)).toEqual({ dir: join(root, 'migrations') })
})

describe("a key inside one option's data", () => {
  const Rule = { to: 'string', 'deny?': 'boolean' }
  const typo = { to: 'a', denny: true }
  const warningsFor = async (definition, rules) => {
    const app = command({ name: 'app', options: optionsOf({ rules: definition }), handler() {} })
    const { exitCode, stderr } = await withFile(app, { rules })
    expect(exitCode).toBe(0)
    return stderr
  }
  const unknown = (key) => `warning: Unknown key '${key}' in app.json. Did you mean 'deny'?\n`

  it.each([
    [arrayOf(Rule), [{ to: 'b' }, typo], 'rules[1].denny'],
    [arrayOf({ inner: arrayOf(arrayOf(Rule)) }), [{ inner: [[typo]] }], 'rules[0].inner[0][0].denny'],
    [recordOf(Rule), { web: typo }, 'rules.web.denny'],
    [tupleOf('string', Rule), ['a', typo], 'rules[1].denny'],
    [arrayOf(['string', refine(Rule, () => true)]), ['a', typo], 'rules[1].denny'],
    [arrayOf(allOf({ to: 'string' }, { 'deny?': 'boolean' })), [typo], 'rules[0].denny'],
    [arrayOf(new JSTypeChecker().type(Rule)), [typo], 'rules[0].denny'],
    [arrayOf(parserOf(Rule)), [typo], 'rules[0].denny'],
    [
      arrayOf([
        { ...Rule, to: "'a'" },
        { to: "'b'", denny: 'boolean' },
      ]),
      [typo],
      'rules[0].denny',
    ],
  ])('gets the usual warning (%#)', async (definition, rules, key) => {
    expect(await warningsFor(definition, rules)).toBe(unknown(key))
  })

  it.each([
    [arrayOf(withRest(Rule, 'boolean'))],
    [arrayOf([Rule, 'Record<string, unknown>'])],
    [arrayOf('object')],
    [arrayOf(parserOf(Rule, { unknownKeys: 'keep' }))],
  ])('gets none where something takes it (%#)', async (definition) => {
    expect(await warningsFor(definition, [typo])).toBe('')
  })

  it('gets it under a fluent option too, whose type may describe one item', async () => {
    const appOf = (type) => new Command('app').addOption('--rules <json...>', '', { type }).action(() => {})
    const ofItems = appOf(new JSTypeChecker().type(Rule))
    expect((await withFile(ofItems, { rules: [typo] })).stderr).toBe(unknown('rules[0].denny'))
    expect((await withFile(appOf(arrayOf(Rule)), { rules: typo })).stderr).toBe(unknown('rules[0].denny'))
  })

  it('is only an error for an exact shape, and is never quoted from a secret', async () => {
    const strict = command({ name: 'app', options: optionsOf({ rules: arrayOf(exact(Rule)) }), handler() {} })
    expect((await withFile(strict, { rules: [typo] })).stderr).toMatch(/^error: /)
    const rules = optionsOf({ rules: arrayOf(Rule) }).rules.secret()
    expect((await withFile(command({ name: 'app', options: { rules }, handler() {} }), { rules: [typo] })).stderr).toBe(
      '',
    )
  })
})

it.each(['port: 80\n', '---\nport: 80\n', '[server]\nport = 80\n', '# mine\nport=80', '"port": 80'])(
  'says that the file %j must be JSON',
  async (text) => {
    const { stderr } = await withFile(new Command('app'), text)
    expect(stderr).toMatch(
      /^error: Cannot use the config file app.json:\d+:\d+: expected .*; the file must be JSON\.\n/,
    )
  },
)

describe('on Windows', () => {
  const app = new Command('app').addOption('--from <x>').action(({ options }, context) => show(options, context))
  const fromOf = async (files, config, platform = 'win32', line = []) => {
    const root = folderWith({ 'shell/.keep': '', ...files })
    const env = { HOME: join(root, 'shell'), USERPROFILE: join(root, 'user') }
    return JSON.parse((await runCaptured(app, line, { process: { argv: [], platform }, env, config })).stdout).from
  }
  const own = { 'user/.apprc': '{ "from": "user" }' }
  const files = ['~/.apprc']

  it('~ is HOME, and then USERPROFILE', async () => {
    expect(await fromOf(own, { files })).toBe('user')
    expect(await fromOf({ ...own, 'shell/.apprc': '{ "from": "shell" }' }, { files })).toBe('shell')
    expect(await fromOf(own, { option: 'config' }, 'win32', ['--config', '~/.apprc'])).toBe('user')
    expect(await fromOf({ 'user/AppData/Roaming/a': '{ "from": "user" }' }, { user: 'a' })).toBe('user')
    expect(await fromOf(own, { files }, 'linux')).toBeUndefined()
  })
})
