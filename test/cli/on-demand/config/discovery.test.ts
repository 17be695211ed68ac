import { chownSync, lchownSync, realpathSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { CLI, Command, run, runCaptured } from '@x/lib/cli'
import { describe, expect, it } from 'vitest'
import { fakeProcess, words } from '../../../support/commands.js'
import { folderWith } from '../../../support/consumer.js'

const isRoot = process.getuid?.() === 0
const NOBODY = 65_534
const port = (value) => `{ "port": ${value} }`
const tree = (files) => realpathSync(folderWith({ 'a/b/.keep': '', ...files }))

/** Runs in `a/b` below `root`. Paths in the result are relative to `root`. */
async function found(root, config, { line = '', cwd = 'a/b', env = {}, platform } = {}) {
  let seen = {}
  const app = new Command('app')
    .addOption('--port <n>', '', { type: 'integer' })
    .addOption('--host <name>')
    .addOption('--tags <tags...>')
    .addOption('--json')
    .addOption('--yaml')
    .addConstraint('atMostOne', ['json', 'yaml'])
    .action(({ options: { port, host, tags, json, yaml } }, { configFiles }) => {
      seen = { port, host, tags, json, yaml, files: configFiles.map((file) => file.replace(`${root}/`, '')) }
    })
  const { exitCode, stderr } = await runCaptured(app, words(line), {
    process: { argv: [], platform },
    cwd: join(root, cwd),
    env: { HOME: join(root, 'home'), ...env },
    config: { option: 'config', files: ['app.json', '.app/rc'], ...config },
  })
  const said = stderr.split('\n')[0].replaceAll(`${root}/`, '/')
  return { ...seen, ...(exitCode && { exitCode }), ...(said && { said }) }
}

describe('findUp', () => {
  const findUp = { findUp: true }

  it.each([
    [{ 'a/b/app.json': port(1), 'a/app.json': port(2) }, 'a/b/app.json'],
    [{ 'app.json': port(1) }, 'app.json'],
    [{ 'a/.app/rc': port(1), 'app.json': port(2) }, 'a/.app/rc'],
    [{ 'a/app.json': port(1), 'a/.app/rc': port(2) }, 'a/app.json'],
    [{ 'a/app.json/x': '', 'a/.app': '', 'app.json': port(1) }, 'app.json'],
  ])('takes the nearest file of %j', async (files, file) => {
    expect(await found(tree(files), findUp)).toEqual({ port: 1, files: [file] })
  })

  it('is off unless asked for, and may find nothing', async () => {
    expect(await found(tree({ 'a/app.json': port(1) }), {})).toEqual({ files: [] })
    expect(await found(tree({}), { findUp: true, files: ['no-folder-has-this.json'] })).toEqual({ files: [] })
  })

  it("looks for the option's default too, but not for a file that is named", async () => {
    const root = tree({ 'a/x.json': port(1) })
    expect((await found(root, findUp, { line: '--config x.json' })).said).toContain('x.json: there is no such file')
    const app = new Command('app')
      .addOption('--config <file>', '', { defaultValue: 'x.json' })
      .addOption('--port <n>')
      .action(({ options }, { stdout }) => stdout.write(options.port))
    expect(
      (await runCaptured(app, [], { cwd: join(root, 'a/b'), config: { option: 'config', findUp: true } })).stdout,
    ).toBe('1')
  })

  it('tries a path in the home folder only after every parent', async () => {
    const config = { findUp: true, files: ['app.json', '~/.apprc'] }
    expect((await found(tree({ 'app.json': port(1), 'home/.apprc': port(2) }), config)).port).toBe(1)
    expect((await found(tree({ 'home/.apprc': port(2) }), config)).port).toBe(2)
  })

  it('follows a link to a file, and passes over one that leads nowhere', async () => {
    const root = tree({ 'shared.json': port(1) })
    symlinkSync('../shared.json', join(root, 'a/app.json'))
    symlinkSync('gone', join(root, 'a/b/app.json'))
    expect(await found(root, findUp)).toEqual({ port: 1, files: ['a/app.json'] })
  })

  it('reports a link that leads to itself, rather than reading a file further up', async () => {
    const root = tree({ 'app.json': port(1) })
    symlinkSync('app.json', join(root, 'a/app.json'))
    expect((await found(root, findUp)).said).toContain('/a/app.json: it is a link that leads back to itself.')
  })

  it('climbs from where a linked folder really is', async () => {
    const root = tree({ 'a/app.json': port(1), 'other/app.json': port(2) })
    symlinkSync('../a/b', join(root, 'other/link'))
    expect(await found(root, findUp, { cwd: 'other/link' })).toEqual({ port: 1, files: ['a/app.json'] })
  })

  it('stops at a broken file', async () => {
    expect(await found(tree({ 'a/app.json': '{\n  port }', 'app.json': port(1) }), findUp)).toEqual({
      exitCode: 2,
      said: 'error: Cannot use the config file /a/app.json:2:3: expected a key in double quotes.',
    })
  })

  // Only root can give a file away.
  describe.runIf(isRoot)("someone else's", () => {
    const ignored = (file) => `warning: Ignored the config file /${file}: it is owned by neither you nor root.`

    it.each([
      ['file', chownSync],
      ['link', lchownSync],
    ])('%s is passed over with a warning', async (_, giveAway) => {
      const root = tree({ 'target.json': port(2), 'app.json': port(1) })
      symlinkSync('../target.json', join(root, 'a/app.json'))
      giveAway(join(root, 'a/app.json'), NOBODY, NOBODY)
      expect(await found(root, findUp)).toEqual({ port: 1, files: ['app.json'], said: ignored('a/app.json') })
    })

    it('file is read in the working folder, as it is without findUp', async () => {
      const root = tree({ 'a/b/app.json': port(1) })
      chownSync(join(root, 'a/b/app.json'), NOBODY, NOBODY)
      expect(await found(root, findUp)).toEqual({ port: 1, files: ['a/b/app.json'] })
    })

    it.each([
      [`{ "app": ${port(2)} }`, ignored('a/package.json')],
      ['{}', undefined],
    ])('package.json is worth a warning only with the key: %s', async (text, said) => {
      const root = tree({ 'a/package.json': text, 'app.json': port(1) })
      chownSync(join(root, 'a/package.json'), NOBODY, NOBODY)
      expect(await found(root, { findUp: true, packageKey: 'app' })).toEqual({ port: 1, files: ['app.json'], said })
    })
  })
})

describe('packageKey', () => {
  const config = { findUp: true, packageKey: 'app' }
  const manifest = (value) => `{ "name": "x", "app": ${value} }`

  it.each([
    [{ 'a/package.json': manifest(port(1)), 'app.json': port(2) }, 'a/package.json'],
    [{ 'a/package.json': manifest(port(2)), 'a/.app/rc': port(1) }, 'a/.app/rc'],
    [{ 'a/package.json': '{ "port": 2 }', 'package.json': manifest(port(1)) }, 'package.json'],
    [{ 'a/b/package.json': '', 'a/package.json': manifest(null), 'app.json': port(1) }, 'app.json'],
    [{ 'a/package.json': `\ufeff{ "//": 1, "//": { "a": 1, "a": 2 }, "app": ${port(1)} }` }, 'a/package.json'],
  ])('finds the settings among %j', async (files, file) => {
    expect(await found(tree(files), config)).toEqual({ port: 1, files: [file] })
  })

  it('needs neither files nor findUp, and is never given to load', async () => {
    const root = tree({ 'a/b/package.json': manifest(port(1)) })
    expect((await found(root, { packageKey: 'app', files: undefined, load: () => ({ port: 2 }) })).port).toBe(1)
  })

  it.each([
    ['{ "name": ', 'error: Cannot use the config file /a/package.json:1:11: expected a value, but the file ends.'],
    [
      manifest('"x.json"'),
      "error: Cannot use the config file /a/package.json: its key 'app' must hold an object of settings.",
    ],
    [manifest('{}, "app": {}'), expect.stringContaining("the key 'app' is given twice")],
    [
      manifest(port('"x"')),
      expect.stringContaining("Invalid value 'x' for --port (from 'app.port' in /a/package.json)"),
    ],
    [manifest('{ "prot": 1 }'), "warning: Unknown key 'app.prot' in /a/package.json. Did you mean 'port'?"],
  ])('says what is wrong with %s', async (text, said) => {
    expect((await found(tree({ 'a/package.json': text, 'app.json': port(1) }), config)).said).toEqual(said)
  })

  it('must be in a package.json that is named', async () => {
    const { said } = await found(tree({ 'a/package.json': '{}' }), config, { line: '--config ../package.json' })
    expect(said).toBe("error: Cannot use the config file ../package.json: it has no key 'app'.")
  })
})

describe('user', () => {
  const user = 'app/config.json'
  const files = { [`home/.config/${user}`]: port(1), [`xdg/${user}`]: port(2), [`roaming/${user}`]: port(3) }

  it('is in the folder that the platform has for it', async () => {
    const root = tree({ ...files, [`a/b/xdg/${user}`]: port(4) })
    const both = { XDG_CONFIG_HOME: join(root, 'xdg'), APPDATA: join(root, 'roaming') }
    const portWith = async (env, platform = 'linux') => (await found(root, { user }, { env, platform })).port
    expect([
      await portWith({}),
      await portWith({ XDG_CONFIG_HOME: '' }),
      await portWith({ XDG_CONFIG_HOME: 'xdg' }),
      await portWith(both),
      await portWith(both, 'win32'),
      await portWith({ XDG_CONFIG_HOME: join(root, 'a') }),
    ]).toEqual([1, 1, 1, 2, 3, undefined])
  })

  it("is not read beside a project's file", async () => {
    expect(await found(tree({ ...files, 'a/b/app.json': '{}' }), { user })).toEqual({ files: ['a/b/app.json'] })
  })
})

describe('merge', () => {
  const config = { user: 'app.json', merge: true, findUp: true }
  const layered = (project, user) =>
    tree({ 'a/app.json': project, 'home/.config/app.json': user, 'a/b/x.json': port(9) })

  it("lays the project's or the named file over the user's, value by value", async () => {
    const root = layered('{ "port": 1, "tags": ["a"], "host": null }', '{ "port": 2, "tags": ["b", "c"], "host": "h" }')
    expect(await found(root, config)).toEqual({
      port: 1,
      tags: ['a'],
      host: 'h',
      files: ['a/app.json', 'home/.config/app.json'],
    })
    expect(await found(root, config, { line: '--config x.json' })).toEqual({
      port: 9,
      tags: ['b', 'c'],
      host: 'h',
      files: ['a/b/x.json', 'home/.config/app.json'],
    })
  })

  it("lets the project's choice among alternatives beat the user's", async () => {
    const { json, yaml, said } = await found(layered('{ "json": true }', '{ "yaml": true }'), config)
    expect([json, yaml, said]).toEqual([true, undefined, undefined])
  })

  it.each([
    [port('"x"'), '{}', "'port' in /a/app.json"],
    ['{}', port('"x"'), "'port' in /home/.config/app.json"],
    ['{}', '{', '/home/.config/app.json:1:2'],
  ])('names the file that a fault is in: %s over %s', async (project, user, place) => {
    expect(await found(layered(project, user), config)).toEqual({ exitCode: 2, said: expect.stringContaining(place) })
  })

  it('reads a file that is both only once', async () => {
    expect((await found(layered('{}', '{}'), config, { cwd: 'home/.config' })).files).toEqual(['home/.config/app.json'])
  })
})

it('serves run and CLI, and takes the name of the file from a generated variable', async () => {
  const root = tree({ 'app.json': '{ "go": { "to": "up" } }', 'x.json': '{ "go": { "to": "named" } }' })
  const go = new Command('go').addOption('--to <x>').action(({ options }, { stdout }) => stdout.write(options.to))
  const settings = { envPrefix: 'APP', config: { option: 'config', files: ['app.json'], findUp: true } }
  const cwd = () => join(root, 'a/b')
  const [first, second] = [fakeProcess('go', { cwd }), fakeProcess('go', { cwd, env: { APP_CONFIG: '../../x.json' } })]
  await run([go], { ...settings, process: first })
  await new CLI(second, settings).addCommand(go).run()
  expect([first.stdout.text, second.stdout.text]).toEqual(['up', 'named'])
})
