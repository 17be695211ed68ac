import { execFile } from 'node:child_process'
import {
  chmodSync,
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { beforeAll, expect, it, onTestFinished } from 'vitest'
import { checkout, exec, plainEnv } from '../support/consumer.js'
import { folderWithSdk, served } from '../support/tools.js'

// The recipe of examples/shipped: one bundle, which its launcher starts from a cache of compiled code.

const CACHE = `main.cjs.${process.version}-${process.arch}.cache`
const SERVING = { status: 0, stdout: 'Serving on port 80\n', stderr: '' }

/** Builds the example, with `files` in place of its own, and gives what would be published. */
function built(files = {}) {
  const source = folderWithSdk({})
  cpSync(join(checkout, 'examples/shipped'), source, { recursive: true })
  for (const [name, text] of Object.entries(files)) writeFileSync(join(source, name), text)
  symlinkSync(join(checkout, 'node_modules/esbuild'), join(source, 'node_modules/esbuild'))
  expect(exec(process.execPath, ['build.js'], { cwd: source })).toMatchObject({ status: 0, stderr: '' })
  return Object.fromEntries(
    ['bin.cjs', 'dist/main.cjs'].map((name) => [name, readFileSync(join(source, name), 'utf8')]),
  )
}

let example: Record<string, string>

beforeAll(() => {
  example = built()
})

/** Puts a tool in a folder where nothing is installed. */
function installed(files = example) {
  const cwd = mkdtempSync(join(tmpdir(), 'x-lib-shipped-'))
  onTestFinished(() => rmSync(cwd, { recursive: true }))
  mkdirSync(join(cwd, 'dist'))
  for (const [name, text] of Object.entries({ ...files, 'site.json': '{ "serve": { "port": 80 } }' }))
    writeFileSync(join(cwd, name), text)
  const cache = join(cwd, 'dist', CACHE)
  return {
    cwd,
    cache,
    site: (line, { flags = [], ...options } = {}) =>
      exec(process.execPath, [...flags, 'bin.cjs', ...line.split(' ')], { cwd, ...options }),
    listing: () => readdirSync(join(cwd, 'dist')).sort(),
    /** Changes whenever the cache is written, which the launcher does unless V8 has taken it. */
    stamp: () => `${statSync(cache).ino} ${statSync(cache, { bigint: true }).mtimeNs}`,
  }
}

it('writes its cache after the first run, and starts every later one from it', () => {
  const { site, listing, stamp } = installed()
  expect(site('serve')).toEqual(SERVING)
  expect(listing()).toEqual(['main.cjs', CACHE])
  const first = stamp()
  expect(site('serve')).toEqual(SERVING)
  expect(site('serve --port 0')).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining('--port') })
  expect(site('--help').stdout).toMatch(/serve.*deploy|deploy.*serve/s)
  expect(site('completion bash').stdout).toContain('__complete')
  expect(stamp()).toBe(first)
})

it('runs a lazy command, with the cache and without', () => {
  const { site } = installed()
  for (const _ of ['without', 'with'])
    expect(site('deploy web')).toEqual({ status: 0, stdout: 'Deploying to web\n', stderr: '' })
})

it('takes no cache of an earlier bundle, even one of the same length', () => {
  const { cwd, site } = installed()
  site('serve')
  writeFileSync(join(cwd, 'dist/main.cjs'), example['dist/main.cjs'].replace('Serving on', 'Waiting on'))
  for (const _ of ['stale', 'renewed']) expect(site('serve').stdout).toBe('Waiting on port 80\n')
})

/** Where the compiled code starts in the cache. */
const codeStart = () => Buffer.byteLength(example['dist/main.cjs'])

it.each([
  ['empty', (bytes) => bytes.subarray(0, 0)],
  ['cut before the compiled code', (bytes) => bytes.subarray(0, codeStart())],
  ['cut in the compiled code', (bytes) => bytes.subarray(0, codeStart() + 5000)],
  ['short of its last byte', (bytes) => bytes.subarray(0, -1)],
  ['corrupt behind a good header', (bytes) => bytes.fill(0xa5, codeStart() + 64, codeStart() + 9000)],
  ['wrong in one bit', (bytes) => bytes.fill(bytes[codeStart() + 9000] ^ 1, codeStart() + 9000, codeStart() + 9001)],
  ['zeroed', (bytes) => bytes.fill(0, codeStart())],
])('replaces a cache that is %s', (_, damage) => {
  const { site, cache, stamp } = installed()
  site('serve')
  writeFileSync(cache, damage(readFileSync(cache)))
  const damaged = stamp()
  expect(site('serve')).toEqual(SERVING)
  expect(stamp()).not.toBe(damaged)
})

it('replaces a cache that V8 refuses, as it does under other flags', () => {
  const { site, stamp } = installed()
  site('serve')
  const first = stamp()
  expect(site('serve', { flags: ['--no-opt'] })).toEqual(SERVING)
  expect(stamp()).not.toBe(first)
})

it('runs in a read-only folder, and leaves nothing there', () => {
  const { cwd, site, listing } = installed()
  chmodSync(cwd, 0o755)
  chmodSync(join(cwd, 'dist'), 0o555)
  try {
    // No mode keeps root from writing.
    expect(site('serve', process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {})).toEqual(SERVING)
    expect(listing()).toEqual(['main.cjs'])
  } finally {
    chmodSync(join(cwd, 'dist'), 0o755)
  }
})

it('leaves nothing behind where the cache cannot be put in place', () => {
  const { cache, site, listing } = installed()
  mkdirSync(cache)
  expect(site('serve')).toEqual(SERVING)
  expect(listing()).toEqual(['main.cjs', CACHE])
})

it('has one whole cache after several first runs at once', async () => {
  const { cwd, site, listing, stamp } = installed()
  const start = () => promisify(execFile)(process.execPath, ['bin.cjs', 'serve'], { cwd, env: plainEnv })
  expect(await Promise.all([start(), start(), start()])).toEqual(Array(3).fill({ stdout: SERVING.stdout, stderr: '' }))
  expect(listing()).toEqual(['main.cjs', CACHE])
  const first = stamp()
  expect(site('serve')).toEqual(SERVING)
  expect(stamp()).toBe(first)
})

it('answers tool calls, each of which starts the launcher again', async () => {
  const files = built({
    'main.js': `#!/usr/bin/env node
      import { command, number, run } from '@x/lib/cli'
      const twice = command({ name: 'twice', tool: 'read', options: { n: number().required() }, output: { n: 'number' }, handler: ({ n }) => ({ n: n * 2 }) })
      run([twice, command({ name: 'mcp', load: () => import('@x/lib/cli/mcp') })], { name: 'sums' })`,
  })
  const { answer, cwd } = await served(files['bin.cjs'], { files, main: 'bin.cjs' })
  expect([await answer('twice', { n: 2 }), await answer('twice', { n: 4 })]).toEqual([{ n: 4 }, { n: 8 }])
  expect(readdirSync(join(cwd, 'dist'))).toContain(CACHE)
})
