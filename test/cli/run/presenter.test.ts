import {
  boolean,
  CLI,
  Command,
  command,
  number,
  renderHelp,
  run,
  runCaptured,
  string,
  test,
  UsageError,
} from '@x/lib/cli'
import { describe, expect, it, vi } from 'vitest'
import { fakeProcess, words } from '../../support/commands.js'

const globals = { json: boolean().default(false), level: number().env('LEVEL') }
const go = (more) => command({ name: 'go', options: { to: string() }, handler() {}, ...more })

describe('the globals', () => {
  const show = (given) => JSON.stringify(given)

  it.each([
    ['--help --json', '{"json":true,"level":1}\n'],
    ['--level 2 --version', '{"json":false,"level":2}\n'],
    ['go --json -h', '{"json":true,"level":1}\n'],
    ['help go --json', '{"json":true,"level":1}\n'],
    ['--help --level x', '{"json":false}\n'],
    ['', '{"json":false,"level":1}\n'],
  ])('reach help and version functions for %j', async (line, stdout) => {
    const settings = { globals, help: show, version: show, env: { LEVEL: '1' } }
    expect(await runCaptured([go({ help: show })], words(line), settings)).toEqual({ exitCode: 0, stdout, stderr: '' })
  })

  it.each([
    ['--json -h', 'globalHelp'],
    ['go --json -h', 'commandHelp'],
    ['go --json -v', 'version'],
    ['go --json --nope', 'usageError'],
    ['--json nope', 'usageError'],
    ['go --json', 'unknownError'],
  ])("reach a CLI's theme for %j", async (line, type) => {
    const seen = []
    const theme = (event, given) => seen.push(event.type, given.json)
    const failing = go({ handler: () => Promise.reject('x') }).setVersion('1')
    await new CLI(fakeProcess(line), { globals, theme }).addCommand(failing).run()
    expect(seen).toEqual([type, true])
  })

  it('go only to a function that declares the parameter, in a program that has any', async () => {
    const counts = []
    const undeclared = (...given) => void counts.push(given.length)
    const declared = (given) => void counts.push(given)
    await runCaptured([go()], ['-h'], { globals, help: undeclared })
    await runCaptured([go()], ['-h'], { globals, theme: (_, ...rest) => undeclared(...rest) })
    await runCaptured([go()], ['-h'], { help: declared, config: { option: 'config' } })
    expect(counts).toEqual([0, 0, undefined])
  })

  it('leave a bound renderHelp working', async () => {
    const app = new Command('app')
    for (const help of [app.renderHelp.bind(app), renderHelp.bind(null, app)]) {
      expect((await runCaptured(app, ['-h'], { globals, help })).stdout).toBe(app.renderHelp())
    }
  })

  it('are read for help without any other option, even one that they name', async () => {
    const parse = vi.fn()
    const app = new Command('app').addOption('--yaml <x>', '', { parse, required: true })
    const settings = { globals: { json: boolean().conflicts('yaml') }, help: show }
    expect((await runCaptured(app, words('--json --yaml 1 -h'), settings)).stdout).toBe('{"json":true}\n')
    expect(parse).not.toHaveBeenCalled()
  })
})

describe('renderHelp in a theme', () => {
  const settings = {
    name: 'tool',
    description: 'A tool. '.repeat(20),
    version: '1',
    globals,
    envPrefix: 'T',
    completion: true,
  }

  it.each([
    ['-h', () => [go()], false],
    ['go -h', () => [go()], false],
    ['go -h', () => [go()], true],
    ['-h', () => new Command('app').addCommand(go()), true],
    [
      'db go -h',
      () => [command({ name: 'db', load: async () => command({ name: 'db', subcommands: [go()] }) })],
      false,
    ],
  ])('equals what the runner prints for %j (%#)', async (line, commands, isTTY) => {
    const process = fakeProcess(line)
    Object.assign(process.stdout, { isTTY, columns: 50 })
    let rendered: unknown
    const theme = async (event) => {
      await null
      rendered = event.command.renderHelp()
    }
    await run(commands(), { ...settings, process, theme })
    expect(rendered).toBe(process.stdout.text)
    expect(rendered).toContain('--level')
  })

  it("shows the program's other commands in it too, and only while the theme is at work", async () => {
    const sub = go()
    const alone = sub.renderHelp()
    let rendered: unknown
    await runCaptured([sub], ['-h'], { ...settings, theme: ({ commands }) => (rendered = commands[0].renderHelp()) })
    expect(rendered).toBe((await runCaptured([sub], words('go -h'), settings)).stdout)
    expect(sub.renderHelp()).toBe(alone)
  })
})

it.each([true, false])('accepts noExit: %s', async (noExit) => {
  expect(await run([go()], { process: fakeProcess('nope'), noExit })).toBe(2)
})

it('has test report a rejected parse as a usage error', async () => {
  const options = { id: string().parse(() => Promise.reject(new Error('no such id'))) }
  const { error } = await test(go({ options, transform: ({ id }) => id }), '--id 1')
  expect(error).toBeInstanceOf(UsageError)
  expect(error.issues).toMatchObject([{ code: 'invalid_value', option: '--id' }])
})
