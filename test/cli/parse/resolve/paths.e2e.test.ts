import { realpathSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { words } from '../../../support/commands.js'
import { exec, folderWith } from '../../../support/consumer.js'

describe('in a config file', () => {
  const PROGRAM = `import { Command, optionsOf, run } from '@x/lib/cli'
    const { 'log.dir': dir } = optionsOf({ 'log?': { dir: 'string' } })
    const app = new Command('app')
      .addOption('--out <dir>', '', { path: true, defaultValue: 'dist' })
      .addOption('--in <files...>', '', { path: true })
      .addOption('--alias <pair>', '', { path: true, repeat: true, type: 'Record<string, string>' })
      .addOption('--stdout')
      .addOptions({ 'log.dir': dir.path() })
      .addConstraint('atMostOne', ['out', 'stdout'])
      .action(({ options }) => console.log(JSON.stringify(options)))
    await run(app, { config: { option: 'config', files: ['app.json'], findUp: true, packageKey: 'app', user: 'app/a.json', merge: true } })`

  function optionsWith(files, line = '', input = '') {
    const root = realpathSync(folderWith({ 'main.js': PROGRAM, 'site/src/.keep': '', ...files }))
    const script = `printf %s '${input}' | "${process.execPath}" ../../main.js ${line}`
    const { stdout, stderr } = exec('sh', ['-c', script], { cwd: `${root}/site/src`, env: { HOME: `${root}/home` } })
    return stderr || JSON.parse(stdout.replaceAll(root, ''))
  }

  it("is relative to that file's folder, in each layer", () => {
    const files = {
      'site/app.json': '{ "out": "build", "alias": { "@": "lib" }, "log": { "dir": 2030 } }',
      'home/.config/app/a.json': '{ "out": "other", "in": ["a", "~/b", "/c", "-"] }',
    }
    expect(optionsWith(files)).toEqual({
      out: '/site/build',
      alias: { '@': '/site/lib' },
      log: { dir: '/site/2030' },
      in: ['/home/.config/app/a', '/home/b', '/c', '-'],
    })
    expect(optionsWith(files, '--out mine').out).toBe('/site/src/mine')
  })

  it.each([
    [{ 'site/package.json': '{ "app": { "out": "build" } }' }, '', '/site/build'],
    [{ 'etc/a.json': '{ "out": "../build" }' }, '--config ../../etc/a.json', '/build'],
    [{ 'site/app.json': '{ "out": "build" }' }, '--stdout', '/site/src/dist'],
    [{}, '--config /dev/stdin', '/site/src/piped'],
  ])('%j with %j', (files, line, out) => {
    expect(optionsWith(files, words(line).join(' '), '{ "out": "piped" }').out).toBe(out)
  })
})
