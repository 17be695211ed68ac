import { boolean, CLI, command, runCaptured, string } from '@x/lib/cli'
import { describe, expect, it } from 'vitest'
import { build, fakeProcess, outcomeOf, received, restored } from '../../../support/commands.js'

// Words and names that would otherwise have another meaning: `allowDash` and `override`.

describe('allowDash', () => {
  const allowDash = true
  const app = build([
    '-q',
    {
      start: [
        ['-n, --node-args <args>', { allowDash }],
        ['--swap <a> <b>', { allowDash }],
        ['--all <words...>', { allowDash }],
        '[file]',
      ],
    },
  ])

  it.each([
    ['start --node-args --inspect', { 'node-args': '--inspect' }],
    ['start --node-args --help', { 'node-args': '--help' }],
    ['start --node-args -- -q', { 'node-args': '--', q: true }],
    ['start -qn -q', { 'node-args': '-q', q: true }],
    ['start --swap -q --', { swap: ['-q', '--'] }],
    ['start --all -a b -q', { all: ['-a', 'b'], q: true }],
    ['--node-args -q start', { 'node-args': '-q' }],
    ['--node-args -- start', { 'node-args': '--' }],
    ['--node-args --swap start', { 'node-args': '--swap' }],
    ['-n --help start', { 'node-args': '--help' }],
    ['--swap a -q start', { swap: ['a', '-q'] }],
  ])('%s', (line, options) => {
    expect(outcomeOf(app, line)).toEqual(['start', [], options])
  })

  it('serves the option of a default command', () => {
    expect(outcomeOf(restored(app).setDefaultCommand('start'), '-n --help a')).toEqual([
      'start',
      ['a'],
      { 'node-args': '--help' },
    ])
  })

  it('still needs a word', () => {
    expect(outcomeOf(app, 'start -n')).toBe('Option -n needs a value.')
  })

  it.each(['--x', '--x [v]', '--x[=v]', '--x [v...]'])('is refused for %s', (usage) => {
    expect(() => build([[usage, { allowDash }]])).toThrow('allowDash needs a <required> value')
  })

  it('completes a value that starts with a dash', async () => {
    const tool = build([['--flag <f>', { allowDash, choices: ['--inspect'] }], '--input <i>'])
    const { stdout } = await runCaptured(tool, ['__complete', 'fish', 'app --flag --in'], { completion: true })
    expect(stdout).toContain('--inspect')
    expect(stdout).not.toContain('--input')
  })

  it("serves a global on a CLI's loose line", async () => {
    const process = fakeProcess('go --node --inspect --other')
    const cli = new CLI(process, { globals: { node: string().allowDash() } })
    cli.command('go').on('command', (_, { globals, stdout }) => stdout.write(globals.node))
    await cli.run()
    expect(process.stdout.text + process.stderr.text).toBe('--inspect')
  })
})

describe('override', () => {
  const override = true
  const define = () =>
    build([
      ['-p, --port <n>', { type: 'integer', required: true, env: 'PORT' }],
      ['-f, --force', { defaultValue: false }],
      {
        serve: [['--port <name>', { override }], { deep: [] }],
        list: [['-f, --format <f>', { override }]],
        wipe: [['--force <why>', { override }]],
      },
    ])

  it.each([
    ['serve --port web', ['serve', [], { port: 'web', force: false }]],
    ['--port web serve', ['serve', [], { port: 'web', force: false }]],
    ['serve deep --port web', ['deep', [], { port: 'web', force: false }]],
    ['serve', ['serve', [], { force: false }]],
    ['serve -p 1', expect.stringContaining("Unknown option '-p'")],
    ['list -p 1 -f json --force', ['list', [], { port: 1, format: 'json', force: true }]],
    ['--force why wipe -p 1', ['wipe', [], { port: 1, force: 'why' }]],
    ['--force -p 1', ['app', [], { port: 1, force: true }]],
    ['list', expect.stringContaining('Missing required option --port')],
  ])('%s', (line, expected) => {
    for (const app of [define(), restored(define())]) expect(outcomeOf(app, line)).toEqual(expected)
  })

  it('hides the upper option from help, variables and config files', async () => {
    const helpOf = (name) => define().findCommand(name).renderHelp()
    expect(helpOf('serve').match(/--port.*/g)).toEqual(['--port <name>'])
    expect(helpOf('list')).toMatch(/^ +--force/m)
    expect(await received(define(), 'serve deep', { env: { PORT: '1' }, config: { port: 2 } })).toEqual({
      force: false,
    })
    expect(await received(define(), 'serve deep', { config: { serve: { port: 'web' } } })).toMatchObject({
      port: 'web',
    })
  })

  it('holds in whichever order the two are defined, and for a builder', () => {
    const app = build([{ sub: [['--x <v>', { override }]] }, '--x'])
    app.addCommand(command({ name: 'other', options: { x: string('--x').override() }, handler() {} }))
    for (const name of ['sub', 'other']) expect(outcomeOf(app, `${name} --x a`)).toEqual([name, [], { x: 'a' }])
  })

  it('is named by the error for a clash that it would mend, and by no other', async () => {
    expect(() => build(['--x', { sub: ['--x'] }])).toThrow('set override')
    expect(() => build([{ sub: ['--x'] }, '--x'])).toThrow('set override')
    expect(() => build(['--x', ['--x', { override }]])).toThrow(/of 'app'\.$/)
    const app = build([{ sub: [['--xx', { override }]] }])
    await expect(runCaptured(app, [], { globals: { xx: boolean() } })).rejects.toThrow(/of 'sub'\.$/)
  })
})
