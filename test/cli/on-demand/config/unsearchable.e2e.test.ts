import { chmodSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { exec, folderWith } from '../../../support/consumer.js'

const CONFIG = "{ option: 'config', files: ['app.json', '~/.apprc'], user: 'app.json', findUp: true, merge: true }"

/** Runs a program that prints its port. `before` runs once a first run has loaded all the code. */
function start({ files = {}, before = '', flags = () => [], args = [], prepare = () => {} }) {
  const cwd = folderWith({
    ...files,
    'main.js': `import { Command, run, runCaptured } from '@x/lib/cli'
      const app = new Command('app').addOption('--port <n>').action(({ options }, { stdout }) => stdout.write(\`\${options.port}\`))
      await runCaptured(app, [], { config: {} })
      ${before}
      await run(app, { config: ${CONFIG} })`,
  })
  prepare(cwd)
  const { status, stdout, stderr } = exec(process.execPath, [...flags(cwd), 'main.js', ...args], {
    cwd,
    env: { HOME: join(cwd, 'home') },
  })
  return [status, stdout, stderr.split('\n')[0]]
}

// Root may read anything, so it becomes a user that has no home folder.
const AS_ANOTHER = 'if (process.getuid() === 0) process.setuid(54321)'
const lock = (path) => (cwd) => {
  for (const folder of [join(cwd, '..'), cwd]) chmodSync(folder, 0o755)
  chmodSync(join(cwd, path), 0)
}

describe.skipIf(process.platform === 'win32')('a place that cannot be searched', () => {
  const home = { files: { 'home/.apprc': '{ "port": 1 }' }, before: AS_ANOTHER }

  it('is skipped', () => {
    const unlock =
      "process.on('exit', () => { try { process.getBuiltinModule('fs').chmodSync('home', 0o755) } catch {} })"
    expect(start({ ...home, before: `${unlock}; ${AS_ANOTHER}`, prepare: lock('home') })).toEqual([0, 'undefined', ''])
  })

  it('is skipped if there is no home folder at all', () => {
    expect(start({ before: `delete process.env.HOME; ${AS_ANOTHER}` })).toEqual([0, 'undefined', ''])
  })

  it('is skipped if the working folder is gone', () => {
    const before =
      "const fs = await import('node:fs'); fs.mkdirSync('gone'); process.chdir('gone'); fs.rmdirSync('../gone')"
    expect(start({ files: home.files, before })).toEqual([0, '1', ''])
  })

  it("is skipped under Node's permissions, unless the user names it", () => {
    const permission = process.allowedNodeEnvironmentFlags.has('--permission')
      ? 'permission'
      : 'experimental-permission'
    const flags = (cwd) => ['--no-warnings', `--${permission}`, `--allow-fs-read=${join(cwd, '..')}/`]
    const before = "process.env.HOME = '/elsewhere'"
    expect(start({ flags, before, files: { 'app.json': '{ "port": 2 }' } })).toEqual([0, '2', ''])
    expect(start({ flags, before })).toEqual([0, 'undefined', ''])
    expect(start({ flags, args: ['--config', '/elsewhere/a'] })).toEqual([
      2,
      '',
      'error: Cannot use the config file /elsewhere/a: Node needs --allow-fs-read for it.',
    ])
  })

  it('differs from a file that is there and cannot be read', () => {
    const refusal = 'error: Cannot use the config file ~/.apprc: permission to read it is denied.'
    expect(start({ ...home, prepare: lock('home/.apprc') })).toEqual([2, '', refusal])
  })
})
