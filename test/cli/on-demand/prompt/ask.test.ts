import { PassThrough } from 'node:stream'
import { CLI, command, optionsOf, run, runCaptured, string } from '@x/lib/cli'
import { expect, it, vi } from 'vitest'
import { build, fakeProcess } from '../../../support/commands.js'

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
