import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { PassThrough } from 'node:stream'
import { pathToFileURL } from 'node:url'
import { CLI, command, optionsOf, run, runCaptured, string } from '@x/lib/cli'
import { describe, expect, it, vi } from 'vitest'
import { build, fakeProcess } from '../../../support/commands.js'
import { checkout, itWith } from '../../../support/consumer.js'
import { program } from '../../../support/program.js'
import { terminal } from '../../../support/terminal.js'

function terminalProcess(line = '', env = {}) {
  const process = fakeProcess(line, { stdin: Object.assign(new PassThrough(), { isTTY: true }), env })
  process.stderr.isTTY = true
  return process
}

/** Runs a program whose `ask` gives these answers in turn. */
async function answering(app, answers, process = terminalProcess('', { NO_COLOR: '1' })) {
  const questions = []
  let options: unknown
  const ask = async (question) => {
    questions.push(question)
    return answers.shift()
  }
  const use = (input) => {
    options = input.options
  }
  const code = await run(app, { process, ask, use })
  return { code, options, questions, stderr: process.stderr.text }
}

const asking = (usage, settings) => build([[usage, { prompt: true, ...settings }]]).action(() => {})

it.each([
  ['--x <x>', { prompt: 'Who?' }, 'Kim', 'Kim', { kind: 'text', message: 'Who?' }],
  ['--x <x>', { type: 'integer', defaultValue: 1 }, '80', 80, { kind: 'text', defaultValue: 1 }],
  ['--x <x>', { type: 'integer' }, 0, 0, { kind: 'text' }],
  ['--x <x>', { defaultValue: 'a' }, ' ', 'a', { kind: 'text', defaultValue: 'a' }],
  ['--x <x>', { secret: true, choices: ['hush'], defaultValue: 'hush' }, '', 'hush', { kind: 'secret' }],
  ['--x', {}, false, false, { kind: 'confirm' }],
  ['--x', {}, 'Y', true, { kind: 'confirm' }],
  ['--no-x', {}, false, false, { kind: 'confirm', defaultValue: true }],
  ['--x <x>', { choices: [2, 1] }, 1, 1, { kind: 'select', choices: [2, 1] }],
  ['--x <x>', { type: "'a'|5n" }, 5n, 5n, { kind: 'select', choices: ['a', 5n] }],
  [
    '--x <x>',
    { choices: ['', 'a'], defaultValue: 'a' },
    '',
    '',
    { kind: 'select', choices: ['', 'a'], defaultValue: 'a' },
  ],
  ['--x <x...>', { choices: ['a,b', 'c'] }, ['a,b', 'c'], ['a,b', 'c'], { kind: 'multiselect', choices: ['a,b', 'c'] }],
  ['--x <x...>', { choices: ['a,b'] }, 'a,b', ['a,b'], { kind: 'multiselect', choices: ['a,b'] }],
  ['--x <x...>', { choices: [1], defaultValue: [1] }, [], [], { kind: 'multiselect', choices: [1], defaultValue: [1] }],
  ['--x <x...>', { type: 'integer' }, '1, 2', [1, 2], { kind: 'text' }],
  ['--x <w> <h>', { type: 'integer' }, [1, '2'], [1, 2], { kind: 'text' }],
  ['--x <x>', { type: 'Record<string, integer>', repeat: true }, ['a=1'], { a: 1 }, { kind: 'text' }],
  ['--x <x>', { parse: (text) => `${text}!` }, 'a', 'a!', { kind: 'text' }],
])('describes %s and converts its answer (%#)', async (usage, settings, answer, x, question) => {
  expect(await answering(asking(usage, settings), [answer])).toEqual({
    code: 0,
    options: { x },
    questions: [{ key: 'x', message: 'x', ...question }],
    stderr: '',
  })
})

it.each([
  ['--x <x>', { type: 'integer' }, ['a', '1'], "Invalid value 'a' for --x: expected integer."],
  ['--x <x>', { choices: ['a', 'b'] }, ['2', 'b'], expect.stringContaining("'2'")],
  ['--x <x>', { required: true }, ['', 'a'], 'Missing required option --x.'],
  ['--x <x...>', { required: true }, [[], ['a']], 'Missing required option --x.'],
  ['--x', {}, ['maybe', true], 'Answer yes or no.'],
  ['--x <x>', { type: 'integer', secret: true }, ['hush', 1], expect.not.stringContaining('hush')],
])('asks again with the problem: %s %j', async (usage, settings, answers, problem) => {
  const { code, questions } = await answering(asking(usage, settings), answers)
  expect([code, questions.map((question) => question.problem)]).toEqual([0, [undefined, problem]])
})

it('serves builders, shapes and globals under CLI', async () => {
  const ask = vi.fn(({ key }) => ({ token: 't', 'db.port': '5' })[key])
  const handler = vi.fn()
  const options = { 'db.port': optionsOf({ db: { port: 'integer' } })['db.port'].prompt() }
  const cli = new CLI(terminalProcess('go'), { ask, globals: { token: string().prompt() } })
  expect(await cli.addCommand(command({ name: 'go', options, handler })).run()).toBe(0)
  const [[input, context]] = handler.mock.calls
  expect([input, context.globals, context.sourceOf('db.port')]).toEqual([{ db: { port: 5 } }, { token: 't' }, 'prompt'])
})

it('cannot change a default', async () => {
  const app = asking('--x <x...>', { defaultValue: ['a'] })
  const ask = ({ defaultValue }) => {
    defaultValue.push('b')
    return ''
  }
  await run(app, { process: terminalProcess(), ask })
  expect(app.parseArgv([]).options).toEqual({ x: ['a'] })
})

it('ends the run as Ctrl-C does at undefined', async () => {
  expect(await answering(asking('--x <x>'), [])).toMatchObject({ code: 130, options: undefined, stderr: '' })
})

it.each([
  [
    () => Symbol('cancel'),
    'ask: expected text, a boolean, a choice or undefined for --x, but got a value of type symbol.',
  ],
  [() => ['hush'], 'ask: expected text, a boolean, a choice or undefined for --x, but got a list.'],
  [() => Promise.reject(new Error('broken')), 'broken'],
])('fails the run for an ask that misbehaves (%#)', async (ask, message) => {
  const process = terminalProcess('', { NO_COLOR: '1' })
  expect([await run(asking('--x <x>'), { process, ask }), process.stderr.text]).toEqual([1, `error: ${message}\n`])
})

it('is not called where no question would be asked', async () => {
  const app = asking('--x <x>', { env: 'X' })
  const lines = ['--x a', '--help', '--nope'].map((line) => terminalProcess(line))
  for (const process of [
    ...lines,
    terminalProcess('', { CI: '1' }),
    terminalProcess('', { X: 'a' }),
    fakeProcess(''),
  ]) {
    expect((await answering(app, ['a'], process)).questions).toEqual([])
  }
  const ask = vi.fn()
  await runCaptured(app, [], { ask, env: {} })
  expect(ask).not.toHaveBeenCalled()
})

it('must be a function', async () => {
  await expect(run([], { ask: true })).rejects.toThrow('run: settings.ask')
})

describe('the adapter for clack, on a real terminal,', () => {
  const clack = pathToFileURL(join(checkout, 'node_modules/@clack/prompts/dist/index.mjs'))
  const adapter = readFileSync(join(checkout, 'examples/clack-prompts.js'), 'utf8').replace(
    "'@clack/prompts'",
    `'${clack}'`,
  )
  const define = `.addOption('--port <n>', 'Port', { type: 'integer', required: true, prompt: true })
    .addOption('--name <x>', 'Name', { defaultValue: 'Kim', prompt: true })
    .addOption('--key <x>', 'Key', { secret: true, prompt: true })
    .addOption('--size <n>', 'Size', { choices: [2, 4, 8], defaultValue: 4, prompt: true })
    .addOption('--tags <x...>', 'Tags', { choices: ['red', 'green', 'blue'], defaultValue: ['red'], prompt: true })
    .addOption('--sure', 'Sure?', { prompt: true })`
  const body = `const all = []; context.stdin.on('data', (chunk) => all.push(chunk)); console.error('more?')
    await once(context.stdin, 'end')
    console.log(JSON.stringify({ ...input.options, key: input.options.key.length, read: all.join('') }))`
  const files = {
    'ask.js': adapter,
    'main.js': `import { ask } from './ask.js'\n${program(body, { define, settings: 'ask' })}`,
  }
  const start = () =>
    terminal(
      files,
      `modes=$(stty -g); app >out; echo "code $? $([ $modes = $(stty -g) ] && echo restored): $(cat out)."`,
    )

  itWith('tmux')('asks each kind of question, and leaves stdout and stdin to the handler', async () => {
    const session = start()
    await session.at('Port', 'x', 'Enter')
    await session.sees("Invalid value 'x' for --port")
    await session.at('◆  Port', '80', 'Enter')
    await session.at('◆  Name', 'Enter')
    await session.at('◆  Key', 'ZQZQ', 'Enter')
    await session.at('◆  Size', 'Down', 'Enter')
    await session.at('◆  Tags', 'Down', 'Down', 'Space', 'Enter')
    await session.at('◆  Sure?', 'Left', 'Enter')
    await session.at('more?', 'abc', 'Enter', 'C-d')
    await session.sees(
      'code 0 restored: {"port":80,"name":"Kim","key":4,"size":8,"tags":["red","blue"],"sure":true,"read":"abc\\n"}.',
    )
    expect(await session.bytesUpTo('restored')).not.toMatch(/[ZQ]/)
  })

  itWith('tmux')('ends the run at Ctrl-C', async () => {
    const session = start()
    await session.at('◆  Port', 'C-c')
    await session.sees('code 130 restored: .')
  })
})
