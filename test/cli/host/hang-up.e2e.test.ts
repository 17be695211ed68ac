import { describe, expect, it } from 'vitest'
import { itWith, runScript } from '../../support/consumer.js'
import { program, signalled } from '../../support/program.js'
import { PATIENCE_MS, terminal } from '../../support/terminal.js'

const onTerminal = itWith('tmux')

const WAIT = "const { signal } = context; console.log('ready'); await sleep(600_000, 0, { signal })"

describe('SIGHUP', () => {
  it.each(['run', 'CLI'])('lets a handler under %s clean up, also if it comes twice, and then kills', async (way) => {
    const cleanUp = "process.kill(process.pid, 'SIGHUP'); await sleep(50); console.log(context.signal.reason.signal)"
    const source = program(`try { ${WAIT} } finally { ${cleanUp} }`, { way, after: 'console.log(code)' })
    expect(await signalled(source, 'SIGHUP')).toEqual(['SIGHUP', 'ready\nSIGHUP\n129\n'])
  })

  it('kills a handler that has not read signal', async () => {
    expect(await signalled(program("console.log('ready'); await sleep(600_000)"), 'SIGHUP')).toEqual([
      'SIGHUP',
      'ready\n',
    ])
  })

  it.each([
    ['before', "const heard = once(process, 'SIGHUP'); context.signal"],
    ['after', "context.signal; const heard = once(process, 'SIGHUP')"],
  ])('is left to a program that listens for it %s it reads signal', async (_, listen) => {
    const body = `${listen}; const alive = setInterval(() => {}, 1000); console.log('ready'); await heard
      console.log(context.signal.aborted, process.listenerCount('SIGHUP')); clearInterval(alive)`
    expect(await signalled(program(body), 'SIGHUP')).toEqual([0, 'ready\nfalse 0\n'])
  })

  onTerminal.each([
    ['at work', WAIT],
    ['at a question', "context.signal; await confirm(context, 'ready?')"],
  ])('from a terminal that closes lets a handler %s clean up', async (_, work) => {
    const body = `try { ${work} } finally { console.log('a'); console.error('b'); await sleep(200); note('clean') }`
    const source = program(body, { after: 'note(code)' })
    const session = terminal({ 'main.js': source, notes: '' }, `PS1='> ' bash --norc -i`)
    await session.at('>', `"${process.execPath}" main.js`, 'Enter')
    await session.sees('ready')
    session.close()
    await expect.poll(() => session.read('notes'), { timeout: PATIENCE_MS }).toBe('clean\n129\n')
  })
})

describe('a run that goes on after Ctrl-C', () => {
  const slow = program(`try { ${WAIT} } finally { await sleep(1500); console.log('still'); await sleep(600_000) }`)

  onTerminal('says on a terminal that a second one quits', async () => {
    const session = terminal({ 'main.js': slow }, `trap : INT; app; echo "code $?"`)
    await session.at('ready', 'C-c')
    await session.at('Press Ctrl-C again to quit at once.', 'C-c')
    await session.sees('code 130')
  })

  it('says nothing into a pipe', async () => {
    expect(await signalled(slow, 'SIGINT', 'SIGINT')).toEqual(['SIGINT', 'ready\nstill\n'])
  })
})

it('a run ends although timers were faked before the import', () => {
  const { stdout } = runScript(`import { mock } from 'node:test'
    mock.timers.enable()
    const { Command, run } = await import('@x/lib/cli')
    console.log(await run(new Command('app').action((_, { signal }) => signal.aborted)))`)
  expect(stdout).toBe('0\n')
})
