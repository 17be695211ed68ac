import { join } from 'node:path'
import { PassThrough, Writable } from 'node:stream'
import { CLI, Command, command, run, runCaptured, string } from '@x/lib/cli'
import { describe, expect, it } from 'vitest'
import { folderWith } from '../../support/consumer.js'

describe('a program without a name', () => {
  const go = command({ name: 'go', handler() {} })
  const argvFor = (manifest, script, more) => [
    'node',
    join(folderWith({ 'package.json': JSON.stringify(manifest), ...more }), script),
  ]
  const nameIn = ({ stdout }) => /^Usage: (\S+)/.exec(stdout)[1]

  it.each([
    [{ name: 'pkg', bin: { tool: './index.js' } }, 'index.js', 'tool'],
    [{ name: '@scope/pkg', bin: 'dist/index.js' }, 'dist/index.js', 'pkg'],
    [{ name: 'pkg', bin: { a: 'a.js', b: 'dist\\index.js' } }, 'dist\\Index.js', 'b'],
    [{ name: 'pkg', bin: { p: 'index.js', pkg: 'index.js' } }, 'index.js', 'pkg'],
    [{ name: 'pkg', bin: { tool: 'index.js' } }, 'scripts/seed.js', 'seed'],
    [{ name: 'pkg', bin: { tool: 'index.js' } }, 'node_modules/.bin/other', 'other'],
    [{ name: 'pkg' }, 'index.js', 'index'],
    [null, 'index.js', 'index'],
  ])('in the package %j, started as %s, is %s', async (manifest, script, name) => {
    const process = { argv: argvFor(manifest, script) }
    expect(nameIn(await runCaptured([go], ['--help'], { process }))).toBe(name)
    expect(nameIn(await runCaptured(new CLI(process).addCommand(go), ['--help']))).toBe(name)
  })

  it('looks past a package.json that only sets the module format, and registers completion under that name', async () => {
    const argv = argvFor({ bin: { tool: 'dist/index.js' } }, 'dist/index.js', {
      'dist/package.json': '{ "type": "module" }',
    })
    const { stdout } = await runCaptured([go], ['completion', 'bash'], { process: { argv }, completion: true })
    expect(stdout).toContain("-- 'tool'")
  })
})

it('a write that fails with EOF means that the reader has left', async () => {
  const stdout = new Writable({ write: (_, __, done) => done(Object.assign(new Error('write EOF'), { code: 'EOF' })) })
  const stderr = new PassThrough()
  const app = new Command('app').action(async (_, context) => {
    for (;;) await new Promise((resolve) => context.stdout.write('row\n', resolve))
  })
  expect([await run(app, { process: { argv: [], platform: 'win32', stdout, stderr } }), stderr.read()]).toEqual([
    0,
    null,
  ])
})

it.each([
  ['win32', 'abc abc true'],
  ['linux', 'undefined undefined false'],
])("on %s, a variable's name in another case gives %s, under run and runCaptured", async (platform, expected) => {
  const app = command({
    name: 'app',
    options: { token: string().env('API_TOKEN') },
    handler: ({ token }, { env, stdout }) => stdout.write(`${token} ${env.api_token} ${'API_TOKEN' in env}`),
  })
  const env = Object.freeze({ Api_Token: 'abc' })
  const stdout = new PassThrough()
  await run(app, { process: { argv: [], platform, env, stdout } })
  expect(`${stdout.read()}`).toBe(expected)
  expect((await runCaptured(app, [], { process: { argv: [], platform }, env })).stdout).toBe(expected)
})
