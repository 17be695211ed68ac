import { describe, expect, it } from 'vitest'
import { program, shell, signalled } from '../../support/program.js'

describe.each(['run', 'CLI'])('under %s, in a real process, it unwinds', (way) => {
  const settings = `use: ['outer', 'inner'].map((name) => async (_, __, next) => {
    try { return await next() } finally { await sleep(20); writeSync(2, name + '\\n') } })`

  it('after a throw', () => {
    expect(shell(program("throw new CliError('no', { exitCode: 3 })", { way, settings }), 'app')).toEqual({
      status: 3,
      stdout: '',
      stderr: 'inner\nouter\nerror: no\n',
    })
  })

  it.each([
    "for (;;) context.stdout.write('y\\n')",
    "while (!context.signal.aborted) console.log('y')",
    "setInterval(() => context.stdout.write('y\\n'), 1); await new Promise(() => {})",
  ])('after a closed pipe: %s', (body) => {
    expect(shell(program(body, { way, settings }), 'app | head -1')).toEqual({
      status: 0,
      stdout: 'y\n',
      stderr: 'inner\nouter\n',
    })
  })

  it.each(['SIGINT', 'SIGTERM'])('after %s', async (name) => {
    const body = "const { signal } = context; console.error('ready'); await sleep(60_000, 0, { signal })"
    expect(await signalled(program(body, { way, settings }), name)).toEqual([name, 'ready\ninner\nouter\n'])
  })
})
