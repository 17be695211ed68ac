import { copyFileSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { buildSync } from 'esbuild'
import { expect, it, onTestFinished } from 'vitest'
import { checkout, exec, itWith, plainEnv } from '../../../support/consumer.js'
import { CLIENTS, folderWithSdk, served, shop } from '../../../support/tools.js'

// A call starts the program again, and has to find it as the server was started.

/** Starts a server by any command, and gives the function that calls its tool `go`. */
async function started(command, args, cwd, env) {
  const [client, Transport] = CLIENTS['the client in the 2025 era']()
  onTestFinished(() => client.close())
  await client.connect(new Transport({ command, args, cwd, env: { ...plainEnv, ...env }, stderr: 'pipe' }))
  return async (input) => {
    const { structuredContent, content } = await client.callTool({ name: 'go', arguments: input })
    return structuredContent ?? content[0].text
  }
}

const GO = "echo('go', { a: string().env('A'), b: string() })"
const WIPE = "command({ name: 'wipe', options: { words: positional().array() }, handler: () => note('wiped') })"

it.skipIf(process.platform !== 'linux')('works in a single executable, however that is started', async () => {
  const source = shop(`run([${GO}, ${WIPE}, mcp], { defaultCommand: 'wipe' })`)
  const cwd = folderWithSdk({ 'main.js': source, notes: '', 'sea.json': '{ "main": "app.cjs", "output": "blob" }' })
  buildSync({ absWorkingDir: cwd, entryPoints: ['main.js'], bundle: true, platform: 'node', outfile: 'app.cjs' })
  expect(exec(process.execPath, ['--experimental-sea-config', 'sea.json'], { cwd }).status).toBe(0)
  copyFileSync(process.execPath, join(cwd, 'app'))
  const fuse = ['--sentinel-fuse', 'NODE_SEA_FUSE_fce680ab2cc467b6e072b8b5df1996b2']
  const postject = join(checkout, 'node_modules/postject/dist/cli.js')
  expect(exec(process.execPath, [postject, 'app', 'NODE_SEA_BLOB', 'blob', ...fuse], { cwd }).status).toBe(0)
  symlinkSync('app', join(cwd, 'link'))
  for (const command of ['app', './app', './link']) {
    const go = await started(command, ['mcp'], cwd, { PATH: `${cwd}:${plainEnv.PATH}` })
    expect(await go({ b: command })).toEqual({ b: command })
  }
  expect(readFileSync(join(cwd, 'notes'), 'utf8')).toBe('')
})

it.each([
  ['changes its argv', 'process.argv.splice(2, 1)', 'serve mcp', ''],
  ['gives another line', '', 'mcp', "argSource: process.send ? ['', ''] : process.argv"],
])('runs nothing else in a program that %s', async (_, before, line, settings) => {
  const body = `${before}; await run([${GO}, ${WIPE}, mcp], { defaultCommand: 'wipe', ${settings} })`
  const { answer, notes } = await served(shop(body), { line })
  expect([await answer('go'), notes()]).toEqual([expect.stringMatching(/^FAILED .*the command did not run/s), []])
})

it('lets the code above run() run another program', async () => {
  const { answer, notes } = await served(shop(`await run(${WIPE}, { argSource: ['', ''] }); await run([${GO}, mcp])`))
  expect([await answer('go', { b: 'x' }), notes()]).toEqual([{ b: 'x' }, ['wiped', 'wiped']])
})

it('does not take a program that ends early for a success', async () => {
  const { answer } = await served(shop(`if (process.send) process.exit(); await run([tool('go', () => {}), mcp])`))
  expect(await answer('go')).toMatch(/^FAILED error: The program ended with code 0 before it took the call/)
})

itWith('bash').each([
  ['--config <(cat app.json) mcp', ''],
  ['--config /dev/fd/5 mcp 5<app.json', ''],
  ['mcp', '--env-file <(echo A=fixed)'],
])('gives calls what the server read by %s %s', async (words, flags) => {
  const source = shop(`await run([${GO}, mcp], { config: { option: 'config' } })`)
  const cwd = folderWithSdk({ 'main.js': source, 'app.json': '{ "go": { "a": "fixed" } }' })
  const go = await started('bash', ['-c', `exec "${process.execPath}" ${flags} main.js ${words}`], cwd)
  expect(await go({ b: 'x' })).toMatchObject({ a: 'fixed', b: 'x' })
  expect(await go({ a: 'x' })).toContain("does not take 'a'")
})

it('starts a call where the server started, before any chdir', async () => {
  const source = shop(`process.chdir('sub'); await run([${GO}, mcp], { config: { files: ['app.json'] } })`)
  const cwd = folderWithSdk({ 'main.js': source, '.env': 'A=fixed', 'sub/app.json': '{ "go": { "b": "filed" } }' })
  const go = await started(process.execPath, ['--env-file', '.env', 'main.js', 'mcp'], cwd)
  expect(await go({})).toEqual({ a: 'fixed', b: 'filed' })

  writeFileSync(join(cwd, 'early.js'), "process.chdir('sub'); await import('./late.js')")
  writeFileSync(join(cwd, 'late.js'), shop(`await run([${GO}, mcp])`))
  const early = await started(process.execPath, ['early.js', 'mcp'], cwd)
  expect(await early({})).toMatch(/in the folder \S+sub\. .*process\.chdir\(\)/)
})

it('reads a config file once, for all its tools', async () => {
  const { tools, notes } = await served(
    shop(`const all = Array.from({ length: 50 }, (_, index) => echo('t' + index, { a: string() }))
    await run([...all, mcp], { config: { files: ['app.json'], load: () => note('read') } })`),
    { files: { 'app.json': '{ "t7": { "a": "fixed" } }' } },
  )
  expect([notes(), tools.t7.inputSchema.properties]).toEqual([['read'], {}])
})

it('says so when a request is too large, and only then', () => {
  const cwd = folderWithSdk({ 'main.js': shop(`await run([${GO}, mcp])`) })
  const padded = (size) => {
    writeFileSync(
      join(cwd, 'request'),
      `not JSON\n{"jsonrpc":"2.0","method":"x","params":{"a":"${'x'.repeat(size)}"}}\n`,
    )
    return exec('sh', ['-c', `"${process.execPath}" main.js mcp <request`], { cwd })
  }
  expect(padded(10)).toMatchObject({ status: 0, stderr: '' })
  const stderr = 'error: A request is past the limit of 10 MB, so the server has ended.\n'
  expect(padded(11_000_000)).toMatchObject({ status: 1, stderr })
})
