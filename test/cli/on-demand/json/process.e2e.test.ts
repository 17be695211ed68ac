import { cpSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, inject, it } from 'vitest'
import { exec, folderWith } from '../../../support/consumer.js'
import { program, shell, signalled } from '../../../support/program.js'

const giving = (body, more) => program(body, { define: ".setOutput('unknown')", settings: 'json: true', ...more })
const failure = (message) => ({ error: { code: 'failure', message: expect.stringContaining(message) } })

describe('in a real process, stdout holds one document', () => {
  it.each([
    ["console.log('a'); console.table([1]); process.stdout.write('b'); return 1", 1, 0],
    ["setTimeout(() => console.log('late'), 1); return 1", 1, 0],
    ["await pipeline(Readable.from(Array(50).fill('x'.repeat(1e5))), context.stdout); return 1", 1, 0],
    [
      "await pipeline(new Readable({ read() { this.destroy(new Error('Broken')) } }), process.stdout)",
      failure('Broken'),
      1,
    ],
    ['process.exitCode = 3; return 1', 1, 3],
    ["return 'x'.repeat(1e6)", 'x'.repeat(1e6), 0],
    ['process.exit(4)', failure('exited with code 4'), 4],
    ["setTimeout(() => { throw new Error('Stray') }); await sleep(1e6)", failure('exited with code 1'), 1],
    ['await new Promise(() => {})', failure('before it had a result'), 13],
  ])('after %s', (body, document, status) => {
    const outcome = shell(giving(body, { after: "console.log('footer')" }), 'app --json')
    expect([JSON.parse(outcome.stdout), outcome.status]).toEqual([document, status])
  })

  it('after a signal that the handler listens for', async () => {
    const body = "const { signal } = context; console.log('waiting'); await sleep(1e6, 0, { signal })"
    const [ending, output] = await signalled(`process.argv.push('--json')\n${giving(body)}`, 'SIGINT')
    expect([ending, JSON.parse(output.replace('waiting', '')).error.code]).toEqual(['SIGINT', 'interrupted'])
  })

  it('for each run, and is given back after one on a line of its own', () => {
    const again = (settings) =>
      `await run(new Command('b').setOutput('number').action(() => 2), { json: true, ${settings} })`
    expect(shell(giving('return 1', { after: again('') }), 'app --json').stdout).toBe('1\n2\n')
    const after = `${again("argSource: ['', '', '--json']")}; console.log('mine')`
    expect(shell(giving('return 1', { after }), 'app').stdout).toBe('1\n2\nmine\n')
  })
})

it.each(['app', 'app --json'])('%s ends quietly when its reader leaves', (line) => {
  const source = giving("return Array.from({ length: 100_000 }, (_, id) => ({ id, name: 'row' }))")
  expect(shell(source, `${line} | head -c 2`)).toMatchObject({ status: 0, stderr: '' })
})

it.each([
  ['uses none of this', '', '', ['results', 'json', 'mcp']],
  ['has it all, but runs a command without output', 'plain', 'json: true', ['results', 'json', 'mcp']],
  ['prints a result for a person', 'give', 'json: true', ['json', 'mcp']],
  ['prints JSON', 'give --json', 'json: true', ['mcp']],
])('a program that %s opens only the files it needs', (_, line, settings, unneeded) => {
  const commands = `[
    command({ name: 'plain', handler: () => console.log(1) }),
    command({ name: 'give', tool: 'read', output: 'number', handler: () => 1 }),
    command({ name: 'mcp', load: () => import('@x/lib/cli/mcp') }),
  ]`
  const cwd = folderWith({
    'main.js': `import { command, run } from '@x/lib/cli'
      await run(${line ? commands : "command({ name: 'app', handler: () => console.log(1) })"}, { ${settings} })`,
  })
  const installed = join(cwd, 'node_modules/@x/lib')
  cpSync(join(inject('consumer'), 'node_modules/@x/lib'), installed, { recursive: true })
  for (const name of unneeded) rmSync(join(installed, `dist/${name}.js`))
  const words = line.split(' ').filter(Boolean)
  expect(exec(process.execPath, ['main.js', ...words], { cwd })).toEqual({ status: 0, stdout: '1\n', stderr: '' })
})
