import { chmodSync, cpSync, mkdtempSync, realpathSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { describe, expect, inject, it, onTestFinished } from 'vitest'
import { exec, folderWith } from '../../../support/consumer.js'

const isRoot = process.getuid?.() === 0
const NOBODY = 65_534
const port = (value) => `{ "port": ${value} }`
const tree = (files) => realpathSync(folderWith({ 'a/b/.keep': '', ...files }))

describe('findUp', () => {
  // Root may read anything, so then the program runs as another user.
  it('passes over an unreadable folder, but not an unreadable file', () => {
    const root = mkdtempSync(join(tmpdir(), 'x-lib-'))
    const source = `import { Command, run } from '@x/lib/cli'
      const app = new Command('app').addOption('--port <n>').action(({ options }) => console.log(options.port))
      await run(app, { config: { files: ['.app/rc'], findUp: true } })`
    cpSync(tree({ 'main.mjs': source, '.app/rc': port(1), 'a/.app/rc': port(2) }), root, { recursive: true })
    cpSync(join(inject('consumer'), 'node_modules/@x'), join(root, 'node_modules/@x'), { recursive: true })
    cpSync(process.execPath, join(root, 'node'))
    exec('chmod', ['-R', 'a+rX', root])
    onTestFinished(() => rmSync(root, { recursive: true }))
    const attempt = () =>
      exec(join(root, 'node'), ['../../main.mjs'], {
        cwd: join(root, 'a/b'),
        ...(isRoot && { uid: NOBODY, gid: NOBODY }),
      })
    chmodSync(join(root, 'a/.app'), 0)
    const pastFolder = attempt()
    chmodSync(join(root, 'a/.app'), 0o755)
    expect(pastFolder).toEqual({ status: 0, stdout: '1\n', stderr: '' })
    chmodSync(join(root, 'a/.app/rc'), 0)
    expect(attempt()).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('a/.app/rc: permission to read it is denied.'),
    })
  })
})

it('finds and reads files where the process has no getBuiltinModule, as before Node 20.16', () => {
  const cwd = folderWith({
    'a.json': '{ "port": 1 }',
    'below/main.js': `delete process.getBuiltinModule
      const { Command, run } = await import('@x/lib/cli')
      const app = new Command('app').addOption('--port <n>').action(({ options }) => console.log(options.port))
      await run(app, { config: { files: ['a.json'], findUp: true, user: 'x-lib-none/a.json', merge: true } })`,
  })
  expect(exec(process.execPath, ['main.js'], { cwd: join(cwd, 'below') })).toEqual({
    status: 0,
    stdout: '1\n',
    stderr: '',
  })
})
