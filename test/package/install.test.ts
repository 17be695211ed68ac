import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, inject, it } from 'vitest'
import { checkout, exec, folderWith, runScript } from '../support/consumer.js'

const smoke = readFileSync(join(checkout, 'test/portability/smoke.js'), 'utf8')
const tool = (name, args, cwd) => exec(join(checkout, 'node_modules/.bin', name), args, { cwd, env: process.env })

it('works from ESM', () => {
  expect(runScript(smoke)).toEqual({ status: 0, stdout: 'ok\n', stderr: '' })
})

it('works from CommonJS', () => {
  const commonJs = smoke.replace(/import (.*) from ('.*')/g, 'const $1 = require($2)')
  expect(exec(process.execPath, ['main.cjs'], { cwd: folderWith({ 'main.cjs': commonJs }) })).toEqual({
    status: 0,
    stdout: 'ok\n',
    stderr: '',
  })
})

it("takes the other module format's commands, builders, types and errors", () => {
  const { stdout } = runScript(`
    import { createRequire } from 'node:module'
    import { command, runCaptured } from '@x/lib/cli'
    const require = createRequire(import.meta.url)
    const [cli, jstc] = [require('@x/lib/cli'), require('@x/lib/jstc')]
    const fail = ({ n }) => { throw new cli.CliError('no', { exitCode: n }) }
    const inner = command({ name: 'b', options: { n: cli.string().type(jstc.JSTC.type('integer')) }, handler: fail })
    console.log((await runCaptured([cli.command({ name: 'a', subcommands: [inner] })], ['a', 'b', '-n', '7'])).exitCode)`)
  expect(stdout).toBe('7\n')
})

it('opens only two files, and no built-in module, on the way to a handler', () => {
  const hooks =
    "import { writeSync } from 'node:fs'; export const load = (url, context, next) => (writeSync(1, url.split('/').at(-1) + ' '), next(url, context))"
  const cwd = folderWith({
    'hooks.js': hooks,
    'main.js': `import { register } from 'node:module'
      register('./hooks.js', import.meta.url)
      const { Command, run } = await import('@x/lib/cli')
      await run(new Command('a').addOption('-n <n>', '', { type: 'integer' }).action(() => {}), { completion: true })`,
  })
  expect(exec(process.execPath, ['main.js'], { cwd }).stdout).toBe('cli.js core.js ')
})

it('has no runtime dependency', () => {
  const manifest = JSON.parse(readFileSync(join(inject('consumer'), 'node_modules/@x/lib/package.json'), 'utf8'))
  expect(Object.keys(manifest).filter((key) => /dependencies/i.test(key))).toEqual(['devDependencies'])
})

it.each([
  ['publint', ['run', '--strict']],
  ['attw', []],
])('is clean by %s', (name, args) => {
  const { status, stdout } = tool(name, [...args, inject('tarball')])
  expect(status, stdout).toBe(0)
})

it("has declarations that compile without skipLibCheck, and without Node's or the DOM's types", () => {
  const source = readFileSync(join(checkout, 'test/portability/consumer.ts'), 'utf8')
  const config = readFileSync(join(checkout, 'test/portability/consumer.tsconfig.json'))
  const cwd = folderWith({ 'consumer.mts': source, 'consumer.cts': source, 'tsconfig.json': config })
  expect(tool('tsc', [], cwd)).toMatchObject({ status: 0, stdout: '' })
})
