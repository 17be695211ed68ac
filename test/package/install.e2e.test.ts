import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, inject, it } from 'vitest'
import { checkout, exec, folderWith, runScript } from '../support/consumer.js'

const tool = (name, args, cwd) => exec(join(checkout, 'node_modules/.bin', name), args, { cwd, env: process.env })

const SMOKE = ['smoke.js', 'parsing.js'].map((name) => [
  name,
  readFileSync(join(checkout, 'test/portability', name), 'utf8'),
])
const asCommonJs = (source) =>
  source
    .replace(/import (?:\* as )?(.*) from ('.*')/g, 'const $1 = require($2)')
    .replace(/^export ((?:const|function) (\w+))/gm, 'Object.defineProperty(exports, "$2", { get: () => $2 })\n$1')

it.each([
  ['ESM', (source) => source, 'module'],
  ['CommonJS', asCommonJs, 'commonjs'],
])('works from %s', (_, convert, type) => {
  const files = Object.fromEntries(SMOKE.map(([name, source]) => [name, convert(source)]))
  const cwd = folderWith({ ...files, 'package.json': JSON.stringify({ type }) })
  expect(exec(process.execPath, ['smoke.js'], { cwd })).toEqual({ status: 0, stdout: 'ok\n', stderr: '' })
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

it('keeps the parser, the code generator and the exporter out of what a CLI loads', () => {
  const built = (name) => readFileSync(join(inject('consumer'), 'node_modules/@x/lib/dist', name), 'utf8')
  for (const mark of ['tryParse(', 'FormData', 'Function(', 'prefixItems']) {
    expect(
      [built('jstc.js'), built('cli.js') + built('core.js')].map((code) => code.includes(mark)),
      mark,
    ).toEqual([true, false])
  }
})

it('has no runtime dependency', () => {
  const manifest = JSON.parse(readFileSync(join(inject('consumer'), 'node_modules/@x/lib/package.json'), 'utf8'))
  expect(Object.keys(manifest).filter((key) => /dependencies/i.test(key))).toEqual([
    'peerDependencies',
    'peerDependenciesMeta',
    'devDependencies',
  ])
  for (const peer of Object.keys(manifest.peerDependencies))
    expect(manifest.peerDependenciesMeta[peer].optional).toBe(true)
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
