import { describe, expect, it } from 'vitest'
import { itWith, runScript } from '../../support/consumer.js'
import { program, shell, signalled } from '../../support/program.js'
import { terminal } from '../../support/terminal.js'

const WAIT = "const { signal } = context; console.log('ready'); await sleep(600_000, 0, { signal })"

describe.each(['run', 'CLI'])('under %s', (way) => {
  it.each([
    ['', 0, ''],
    ['process.exitCode = 3', 3, ''],
    ["await sleep(1); process.exitCode = '3'", 3, ''],
    ["process.exitCode = 3; throw new CliError('no', { exitCode: 9 })", 9, 'error: no\n'],
    ["throw new CliError('', { exitCode: 4 })", 4, ''],
    ["throw new CliError('', { exitCode: 4, hint: 'Look above.' })", 4, 'hint: Look above.\n'],
    ["await Promise.reject(new Error('late'))", 1, 'error: late\n'],
    ['AbortSignal.abort().throwIfAborted()', 1, 'error: This operation was aborted\n'],
  ])('%j resolves to and exits with %i', (body, status, stderr) => {
    const source = program(body, { way, after: 'console.log(code)' })
    expect(shell(source, 'app')).toEqual({ status, stdout: `${status}\n`, stderr })
  })

  describe.each([
    ['SIGINT', 130],
    ['SIGTERM', 143],
  ])('%s', (name, code) => {
    const after = 'console.log(code)'

    it('kills a handler that has not read signal', async () => {
      const source = program("console.log('ready'); await sleep(600_000)", { way })
      expect(await signalled(source, name)).toEqual([name, 'ready\n'])
    })

    it(`lets a handler clean up, resolves to ${code}, and then kills`, async () => {
      const source = program(`try { ${WAIT} } finally { console.log('clean') }`, {
        way,
        after: `await sleep(20); ${after}; process.on('exit', () => console.log('exit'))`,
      })
      expect(await signalled(source, name)).toEqual([name, `ready\nclean\n${code}\nexit\n`])
    })

    it('is not lost on a synchronous handler, whose after hook is skipped', async () => {
      const body = `context.signal; process.kill(process.pid, '${name}')`
      const source = program(body, { way, after, isAsync: false, settings: 'hook: (event) => console.log(event)' })
      expect(await signalled(source)).toEqual([name, `before\n${code}\n`])
    })

    it('prints what the clean-up throws', async () => {
      const source = program(`try { ${WAIT} } catch { throw new CliError('Could not roll back.') }`, { way })
      expect(await signalled(source, name)).toEqual([name, 'ready\nerror: Could not roll back.\n'])
    })
  })
})

describe('a signal', () => {
  it.each([
    ['process.exitCode = 0', 0],
    ['process.exitCode = 5', 5],
    ['process.exit(code)', 130],
  ])('does not kill after %s', async (after, status) => {
    expect(await signalled(program(WAIT, { after }), 'SIGINT')).toEqual([status, 'ready\n'])
  })

  it('kills although the program listens too', async () => {
    expect(await signalled(program(`process.on('SIGINT', () => {}); ${WAIT}`), 'SIGINT')).toEqual(['SIGINT', 'ready\n'])
  })

  it('kills at the second', async () => {
    const body = "context.signal.onabort = () => console.log('stubborn'); console.log('ready'); await sleep(600_000)"
    expect(await signalled(program(body), 'SIGINT', 'SIGINT')).toEqual(['SIGINT', 'ready\nstubborn\n'])
  })

  it.each([
    ["throw new Error('child died')", 'error: child died\n'],
    ['await null', ''],
  ])('is heard when synchronous work ends in %j', async (end, output) => {
    const source = program(`context.signal; process.kill(process.pid, 'SIGINT'); ${end}`)
    expect(await signalled(source)).toEqual(['SIGINT', output])
  })

  it('loses none of the output that a slow reader has yet to take', () => {
    const body = "context.signal; context.stdout.write('x'.repeat(300_000)); process.kill(process.pid, 'SIGINT')"
    expect(shell(program(body), 'app | (stalled; wc -c)')).toMatchObject({ status: 130, stdout: '300000\n' })
  })

  itWith('tmux')("stops a shell's loop at Ctrl-C", async () => {
    const files = { 'main.js': program(`try { ${WAIT} } finally { console.log('clean') }`) }
    const loop = `for n in 1 2; do "${process.execPath}" main.js; done`
    const session = terminal(files, `trap : INT; bash -c '${loop}'; echo "ended $?"`)
    await session.at('ready', 'C-c')
    await session.sees('ended 130')
    expect(session.screen().match(/ready|clean/g)).toEqual(['ready', 'clean'])
  })
})

it('counts only the exit code of its own handler', () => {
  const source = `import { Command, run, runCaptured } from '@x/lib/cli'
    const setting = (code) => new Command('app').action(() => { if (code) process.exitCode = code })
    const captured = async (code) => (await runCaptured(setting(code), [])).exitCode
    console.log(await captured(6), process.exitCode)
    console.log(await run(setting(3)), await run(setting()), await run(setting(3)), await captured(), await captured(4))`
  expect(runScript(source)).toEqual({ status: 3, stdout: '6 undefined\n3 0 3 0 4\n', stderr: '' })
})

it('does not take the failure of a run beside it for its own', () => {
  const source = `import { Command, run } from '@x/lib/cli'
    const slow = new Command('slow').action(() => new Promise((resolve) => setTimeout(resolve, 20)))
    console.log(await Promise.all([run(slow), run(slow, { argSource: ['', '', 'x'], theme: () => true })]))`
  expect(runScript(source)).toEqual({ status: 2, stdout: '[ 0, 2 ]\n', stderr: '' })
})

describe('an asynchronous parse that rejects', () => {
  const define = ".addOption('--id <n>', '', { env: 'ID', parse: async () => { throw new Error('no such id') } })"

  it.each(['run', 'CLI'])('is harmless under %s if nobody waits for it', (way) => {
    const source = program("await sleep(20); console.log('ran')", { way, define })
    expect(shell(source, 'app --id 1')).toEqual({ status: 0, stdout: 'ran\n', stderr: '' })
  })

  it.each([
    ['app --id 1', "error: Invalid value '1' for --id: no such id."],
    ['ID=1 app', "error: Invalid value '1' for --id (from ID): no such id."],
  ])('is a usage error if the handler lets it escape: %s', (line, first) => {
    const { status, stderr } = shell(program('await input.options.id', { define }), line)
    expect([status, stderr.split('\n')[0]]).toEqual([2, first])
  })

  it('does not crash a run that has another usage error', () => {
    const { status, stderr } = shell(program('', { define }), 'app --id 1 --nope')
    expect([status, stderr.includes('no such id')]).toEqual([2, false])
  })
})

it.each(['SIGINT', 'SIGTERM'])('tells a wrapper that it got %s', async (name) => {
  const body = `const { signal } = context; console.log('ready')
    await sleep(600_000, 0, { signal }).catch(() => console.log(signal.reason.name, signal.reason.signal))`
  expect(await signalled(program(body), name)).toEqual([name, `ready\nAbortError ${name}\n`])
})
