import { cpSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { nodeResolve } from '@rollup/plugin-node-resolve'
import { build } from 'esbuild'
import { rollup } from 'rollup'
import { rollup as oldRollup } from 'rollup-4-34'
import { beforeAll, describe, expect, inject, it } from 'vitest'
import webpack from 'webpack'
import { exec, folderWith, itWith } from '../support/consumer.js'
import { terminal } from '../support/terminal.js'

// A program with a top-level await that uses every file that is loaded on demand.
const SOURCE = `import { Command, command, renderMarkdown, run } from '@x/lib/cli'
  import { JSTC } from '@x/lib/jstc'
  const app = new Command('app')
    .addOption('--port <n>', 'Port', { type: JSTC.type('integer') })
    .addOption('--name <x>', 'Name', { prompt: true })
    .addOption('--docs')
    .addCommand(command({ name: 'sum', output: { n: 'bigint' }, handler: () => ({ n: 1n }) }))
    .action(async ({ options }) => console.log(options.docs ? await renderMarkdown(app) : [options.port, options.name].join()))
  await run(app, { completion: true, json: true, config: { files: ['app.json'], findUp: true, packageKey: 'app' } })`

const withRollup = (bundle, output) => async (input, dir) => {
  const built = await bundle({ input, plugins: [nodeResolve()], external: /^node:/ })
  await built.write({ dir, ...output })
}

const withEsbuild = (options) => (input, outdir) =>
  build({ entryPoints: [input], outdir, bundle: true, platform: 'node', format: 'esm', minify: true, ...options })

async function withWebpack(entry, path) {
  const output = { path, module: true, chunkFormat: 'module', filename: 'main.js', chunkFilename: '[id].js' }
  const settings = { mode: 'production', target: 'node20', experiments: { outputModule: true } }
  const { errors, warnings } = (
    await promisify(webpack)({ ...settings, entry, output, optimization: { minimize: false } })
  ).toJson()
  expect([...errors, ...warnings]).toEqual([])
}

describe.each([
  ['esbuild', withEsbuild({})],
  ['esbuild, in chunks', withEsbuild({ splitting: true })],
  ['rollup', withRollup(rollup)],
  ['rollup 4.34', withRollup(oldRollup)],
  // Rollup puts what it inlines after the entry's code, which a top-level await would keep from ending.
  ['rollup, in one file', withRollup(rollup, { inlineDynamicImports: true }), SOURCE.replace('await run', 'run')],
  ['webpack', withWebpack],
])('bundled by %s, a program', (_, bundle, source = SOURCE) => {
  let files: Record<string, string>

  beforeAll(async () => {
    const folder = folderWith({ 'main.js': source })
    const out = join(folder, 'out')
    await bundle(join(folder, 'main.js'), out)
    files = Object.fromEntries(readdirSync(out).map((name) => [name, readFileSync(join(out, name), 'utf8')]))
    expect(Object.values(files).join()).not.toMatch(/(?:from|import)[ (]*["']@x\/lib/)
    files['package.json'] = '{ "type": "module", "app": { "port": 80 } }'
  })

  it.each([
    [[], /^80,\n$/],
    [['completion', 'bash'], /__complete/],
    [['__complete', 'fish', 'app --po'], /^--port/m],
    [['--docs'], /^# app/],
    [['sum'], /^n: 1\n$/],
    [['sum', '--json'], /^{"n":"1"}\n$/],
  ])('answers %j', (line, stdout) => {
    const cwd = join(folderWith({ ...files, 'below/.keep': '' }), 'below')
    expect(exec(process.execPath, ['../main.js', ...line], { cwd })).toEqual({
      status: 0,
      stdout: expect.stringMatching(stdout),
      stderr: '',
    })
  })

  itWith('tmux')('asks a question', async () => {
    const session = terminal(files, 'app')
    await session.at('Name:', 'Kim', 'Enter')
    await session.sees('80,Kim')
  })
})

it('runs a lazy command of its own under rollup 4.34 with the package in a chunk apart', async () => {
  const cwd = folderWith({
    'main.js': `import { command, run } from '@x/lib/cli'
      await run([command({ name: 'go', load: () => import('./go.js') })])`,
    'go.js': `import { command } from '@x/lib/cli'
      export default command({ name: 'go', handler: () => console.log('gone') })`,
  })
  const manualChunks = (id) => (id.includes('@x/lib') ? 'lib' : undefined)
  await withRollup(oldRollup, { manualChunks })(join(cwd, 'main.js'), join(cwd, 'out'))
  expect(exec(process.execPath, ['out/main.js', 'go'], { cwd })).toEqual({ status: 0, stdout: 'gone\n', stderr: '' })
})

it('opens the code for config files and prompts only when it is needed', () => {
  const cwd = folderWith({
    'main.js': `import { Command, run } from '@x/lib/cli'
      await run(new Command('app').addOption('--name <x>', '', { prompt: true }).action(() => console.log('ran')))`,
  })
  const installed = join(cwd, 'node_modules/@x/lib')
  cpSync(join(inject('consumer'), 'node_modules/@x/lib'), installed, { recursive: true })
  for (const name of ['config', 'prompt']) rmSync(join(installed, `dist/${name}.js`))
  expect(exec(process.execPath, ['main.js'], { cwd })).toEqual({ status: 0, stdout: 'ran\n', stderr: '' })
})

it.each([
  ['JSTC', []],
  ['JSTC, withDefault, extend, allOf', []],
  ['parserOf', ['TieredParser', 'FormData']],
])('leaves the parser out of a bundle unless it is used: %s', async (names, expected) => {
  const { outputFiles } = await build({
    stdin: { contents: `export { ${names} } from '@x/lib/jstc'`, resolveDir: folderWith() },
    bundle: true,
    format: 'esm',
    write: false,
  })
  expect(['TieredParser', 'FormData'].filter((mark) => outputFiles[0].text.includes(mark))).toEqual(expected)
})
