import { Readable } from 'node:stream'
import { buffer, text } from 'node:stream/consumers'
import { CLI, Command, command, positional, run, runCaptured, string } from '@x/lib/cli'
import { describe, expect, it } from 'vitest'
import { fakeProcess, words } from '../../support/commands.js'
import { folderWith } from '../../support/consumer.js'

describe('sourceOf', () => {
  it('names the source of each value, as does the parse result', async () => {
    const keys = ['typed', 'set', 'saved', 'follows', 'usual', 'absent', 'file', 'global', 'unknown']
    const seen = []
    const app = new Command('app')
      .addOption('--typed', '', { implies: { follows: 'x' } })
      .addOption('--set <x>')
      .addOption('--saved <x>')
      .addOption('--follows <x>')
      .addOption('--usual <x>', '', { defaultValue: 'x' })
      .addOption('--absent <x>')
      .addArgument('<file>')
      .action((input, { sourceOf }) => seen.push(keys.map(sourceOf), keys.map(input.sourceOf), Object.keys(input)))
    await runCaptured(app, words('--typed a'), {
      env: { APP_SET: 'x', APP_GLOBAL: 'x' },
      envPrefix: 'APP',
      globals: { global: string() },
      cwd: folderWith({ 'app.json': '{ "saved": "x", "set": "lower" }' }),
      config: { files: ['app.json'] },
    })
    const sources = ['argv', 'env', 'config', 'implied', 'default', undefined, 'argv', 'env', undefined]
    expect(seen).toEqual([sources, sources, ['command', 'arguments', 'options']])
  })

  it('takes the keys of a declarative command', async () => {
    const go = command({
      name: 'go',
      options: { outDir: string('out'), file: positional().default('a') },
      handler: (_, { sourceOf, configFiles, stdout }) =>
        stdout.write(`${sourceOf('outDir')} ${sourceOf('file')} ${configFiles.length}`),
    })
    expect((await runCaptured(go, words('--out x'))).stdout).toBe('argv default 0')
  })
})

describe('stdin', () => {
  const hex = new Command('hex').action(async (_, { stdin, stdout }) =>
    stdout.write((await buffer(stdin)).toString('hex')),
  )

  it.each([
    [undefined, ''],
    ['é\n', 'c3a90a'],
    [new Uint8Array([0, 255]), '00ff'],
  ])('holds %j under runCaptured', async (stdin, stdout) => {
    expect((await runCaptured(hex, [], { stdin })).stdout).toBe(stdout)
  })

  it('must be text or bytes', async () => {
    await expect(runCaptured(hex, [], { stdin: 1 })).rejects.toThrow('runCaptured: settings.stdin')
  })

  it("is a stand-in's own", async () => {
    const standIn = () => fakeProcess('go', { stdin: Readable.from(['A']) })
    const go = new Command('go').action(async (_, { stdin, stdout }) => stdout.write(await text(stdin)))
    const [first, second] = [standIn(), standIn()]
    await run([go], { process: first })
    await new CLI(second).addCommand(go).run()
    const captured = await runCaptured(go, [], { process: standIn() })
    expect([first.stdout.text, second.stdout.text, captured.stdout]).toEqual(['A', 'A', 'A'])
  })
})
