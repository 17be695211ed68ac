import { PassThrough } from 'node:stream'
import { boolean, Command, command, number, optionsOf, positional, run, runCaptured, string } from '@x/lib/cli'
import { describe, expect, it } from 'vitest'
import { build, fakeProcess } from '../../../support/commands.js'

/** Runs on a stand-in terminal. Each answer is typed once a question waits for it. */
async function interview(app, answers, { line = '', env = {}, ...settings } = {}) {
  const stdin = Object.assign(new PassThrough(), { isTTY: true })
  const process = fakeProcess(line, { stdin, env })
  process.stderr.isTTY = true
  let seen: unknown
  const use = ({ options, arguments: found }, { sourceOf }) => {
    seen = { options, arguments: found, sourceOf }
  }
  const typist = setInterval(() => stdin.listenerCount('keypress') > 0 && stdin.write(answers.shift() ?? '\x04'), 5)
  const code = await run(app, { ...settings, process, use }).finally(() => clearInterval(typist))
  // biome-ignore lint/suspicious/noControlCharactersInRegex: these move the cursor
  const screen = process.stderr.text.replace(/\x1b\[\d*[A-Za-z]|\r/g, '')
  return { code, ...seen, screen, stdout: process.stdout.text }
}

const asking = (...parts) => build(parts).action(() => {})

it('asks in the order of definition for what no source gave', async () => {
  const app = asking(
    ['--name <x>', { prompt: 'Your name?' }],
    ['<file>', { prompt: true }],
    ['--typed <x>', { prompt: true }],
    ['--set <x>', { prompt: true, env: 'SET' }],
    ['--port <n>', { prompt: 'Port:', type: 'integer', defaultValue: 80 }],
  )
  const result = await interview(app, ['Kim\r', ' a b\r', '\r'], { line: '--typed 1', env: { SET: '2' } })
  expect(result).toMatchObject({
    code: 0,
    options: { name: 'Kim', typed: '1', set: '2', port: 80 },
    arguments: [' a b'],
    screen: 'Your name? Kim\nfile:  a b\nPort (80): \n',
    stdout: '',
  })
  expect(['name', 'port'].map(result.sourceOf)).toEqual(['prompt', 'default'])
})

it('serves builders and globals', async () => {
  const options = { n: number().min(1).required().prompt(), file: positional().prompt('File') }
  const globals = { token: string().secret().prompt(), sure: boolean().prompt() }
  const hook = (_, __, values) => expect(values).toEqual({ token: 'hush', sure: true })
  const answers = ['hush\r', 'y\r', '0\r', '\r', '2\r', 'a\r']
  const result = await interview([command({ name: 'go', options, handler() {} })], answers, {
    line: 'go',
    globals,
    hook,
  })
  expect(result).toMatchObject({ code: 0, options: { n: 2 }, arguments: ['a'] })
  expect(result.screen).toMatch(
    /^token: \nsure \(y\/n\): y\nn: 0\nInvalid value '0' for -n.*\nn: \nMissing required option -n.\nn: 2\n/,
  )
})

it.each([
  ['--force', {}, ['maybe\r', ' N\r'], false, 'force (y/n): maybe\nAnswer yes or no.\nforce (y/n):  N\n'],
  ['--force', { defaultValue: false }, ['YES\r'], true, 'force (y/N): YES\n'],
  ['--no-force', {}, ['\r'], true, 'force (Y/n): \n'],
  ['--force <x>', { choices: ['low', 'high'] }, ['2\r'], 'high', 'force:\n  1) low\n  2) high\nChoice: 2\n'],
  ['--force <x>', { type: "'a'|'b'", defaultValue: 'b' }, ['a \r'], 'a', 'force:\n  1) a\n  2) b\nChoice (b): a \n'],
  ['--force <x>', { choices: ['a', 'b'] }, ['3\r', '0\r', '1\r'], 'a', expect.stringMatching(/'3'.*\n.*\n.*'0'/)],
  ['--force <x>', { type: '2|4|8' }, ['2\r'], 2, 'force:\n  - 2\n  - 4\n  - 8\nChoice: 2\n'],
  ['--force <x...>', { type: 'integer' }, ['1, 2\r'], [1, 2], 'force: 1, 2\n'],
  [
    '--force <x>',
    { defaultFrom: () => 'main', defaultDescription: 'the branch' },
    ['\r'],
    'main',
    'force (the branch): \n',
  ],
  ['--force <x>', { secret: true, defaultValue: 'hush' }, ['\r'], 'hush', 'force: \n'],
  ['--force <x>', { defaultValue: '\x1b]0;x\x07' }, ['a\r'], 'a', 'force (\\u001b]0;x\\u0007): a\n'],
])('asks for %s with %j', async (usage, settings, answers, force, screen) => {
  expect(await interview(asking([usage, { ...settings, prompt: true }]), answers)).toMatchObject({
    options: { force },
    screen,
  })
})

it.each([
  ['--x <x>', { defaultValue: 'a' }, ['  \r'], 'a'],
  ['--x <x>', {}, [' \r'], undefined],
  ['--x <x>', { required: true }, [' \r', 'b\r'], 'b'],
  ['--x <x>', { type: 'integer', defaultValue: 1 }, ['\u00a0 \r'], 1],
  ['--x <x...>', { defaultValue: ['a'] }, [' \r'], ['a']],
  ['--x <x...>', { required: true }, [' \r', ' , \r', 'b\r'], ['b']],
  ['--x <x...>', { choices: ['a', 'b'], defaultValue: ['a'] }, [' \r'], ['a']],
  ['--x <w> <h>', { defaultValue: ['1', '2'] }, [' \r'], ['1', '2']],
  ['--x <x>', { secret: true, defaultValue: 'a' }, ['  \r'], '  '],
])('takes spaces as an empty answer, except for a secret: %s %j', async (usage, settings, answers, x) => {
  const { code, options } = await interview(asking([usage, { ...settings, prompt: true }]), answers)
  expect([code, options.x]).toEqual([0, x])
})

describe('a list with choices', () => {
  const choices = ['a', 'b, c', 'd']

  it.each([
    ['--x <x...>', { choices }, ['1, 3\r'], ['a', 'd']],
    ['--x <x...>', { choices }, ['3 2\r'], ['d', 'b, c']],
    ['--x <x...>', { choices }, ['b, c\r'], ['b, c']],
    ['--x <x...>', { choices }, ['1,4\r', 'd,1\r'], ['d', 'a']],
    ['--x <x>', { choices, repeat: true }, ['2\r'], ['b, c']],
    ['--x <x...>', { type: "'a'|'b'" }, ['2\r'], ['b']],
    ['--x <x...>', { type: "('a'|'b')[](2..)" }, ['2\r', '2,1\r'], ['b', 'a']],
    ['--x <x...>', { type: '2|4|8' }, ['2, 8\r'], [2, 8]],
    ['--x <from> <to>', { choices }, ['1\r', '3, 3\r'], ['d', 'd']],
  ])('takes numbers and values: %s %j', async (usage, settings, answers, x) => {
    expect((await interview(asking([usage, { ...settings, prompt: true }]), answers)).options).toEqual({ x })
  })

  it('shows them, and its default', async () => {
    const { screen, arguments: found } = await interview(
      asking(['[x...]', { choices: ['a', 'b'], defaultValue: ['a', 'b'], prompt: true }]),
      ['2\r'],
    )
    expect([screen, found]).toEqual(['x:\n  1) a\n  2) b\nChoices, with commas between (a, b): 2\n', [['b']]])
  })

  it('may come from a builder or a shape', async () => {
    const shaped = optionsOf({ sizes: "('s'|'m')[]" })
    const options = { tags: string().enum('a', 'b').array().prompt(), sizes: shaped.sizes.prompt() }
    const result = await interview(command({ name: 'go', options, handler() {} }), ['2\r', '2,1\r'])
    expect(result.options).toEqual({ tags: ['b'], sizes: ['m', 's'] })
  })

  it("does not show a secret's", async () => {
    const { screen } = await interview(asking(['--x <x...>', { choices: ['hush'], secret: true, prompt: true }]), [
      'hush\r',
    ])
    expect(screen).toBe('x: \n')
  })
})

describe('lines that are typed ahead', () => {
  const port = ['--port <n>', { prompt: true, type: 'integer' }]

  it('answer the next questions', async () => {
    const { options } = await interview(asking(port, ['--name <x>', { prompt: true }]), ['x\r1\rKim\r'])
    expect(options).toEqual({ port: 1, name: 'Kim' })
  })

  it('answer nothing after a secret', async () => {
    const app = asking(['--key <x>', { prompt: true, secret: true }], port)
    const { options, screen } = await interview(app, ['k\rhush\rhush', '1\r'])
    expect([options, screen]).toEqual([{ key: 'k', port: 1 }, 'key: \nport: 1\n'])
  })

  it.each(['x\rhush\r', 'x\rhush'])('are dropped after a bad answer if one may be a secret: %j', async (pasted) => {
    const { options, screen } = await interview(asking(port, ['--key <x>', { prompt: true, secret: true }]), [
      pasted,
      '1\r',
      'k\r',
    ])
    expect(options).toEqual({ port: 1, key: 'k' })
    expect(screen).not.toContain('hush')
  })
})

it.each([
  ['--name <x>', { code: 'missing_option', option: '--name', message: 'No answer was given for --name.' }],
  ['<files...>', { code: 'missing_argument', argument: 'files', message: 'No answer was given for <files...>.' }],
])('makes the end of input a usage issue about %s', async (usage, issue) => {
  const issues = []
  const theme = (event) => issues.push(...event.issues)
  expect((await interview(asking([usage, { prompt: true }]), [], { theme })).code).toBe(2)
  expect(issues).toEqual([issue])
})

it('heeds Ctrl-C while an answer is being checked', async () => {
  const schema = { '~standard': { version: 1, vendor: 'test', validate: () => new Promise(() => {}) } }
  expect((await interview(asking(['--name <x>', { prompt: true, schema }]), ['a\r', '\x03'])).code).toBe(130)
})

it.each([
  [{ line: '--nope' }, 2],
  [{ line: '--help' }, 0],
  [{ env: { CI: 'true' } }, 2],
])('asks nothing with %j', async (settings, expected) => {
  const { code, screen } = await interview(
    asking(['--name <x>', { prompt: 'Who?', required: true }]),
    ['a\r'],
    settings,
  )
  expect([code, screen.includes('Who?')]).toEqual([expected, false])
})

it('asks nothing under runCaptured', async () => {
  const app = new Command('app').addArgument('<name>', '', { prompt: true }).action(() => {})
  expect((await runCaptured(app, [], { stdin: 'a\n', env: {} })).stderr).toContain('Missing required argument <name>')
})
