import { describe, expect, it } from 'vitest'
import { itWith, runScript } from '../../../support/consumer.js'
import { program, shell } from '../../../support/program.js'
import { terminal } from '../../../support/terminal.js'

const onTerminal = itWith('tmux')

const DROP = `try { console.log('got', await confirm(context, 'Drop?', { hint: 'Pass --yes.' })) } finally { console.log('clean') }`

/** Ends by showing the exit code, and whether the terminal's modes are as they were. */
const start = (body, way = 'run', line = 'app') =>
  terminal(
    { 'main.js': program(body, { way }) },
    `modes=$(stty -g); ${line}; echo "code $? $([ $modes = $(stty -g) ] && echo restored)."`,
  )

describe.each(['run', 'CLI'])('under %s', (way) => {
  onTerminal.each([
    [['y', 'Enter'], 'Drop? (y/N) y\ngot true\nclean\ncode 0 restored.'],
    [['Enter'], 'Drop? (y/N)\ngot false\nclean\ncode 0 restored.'],
    [['C-c'], 'Drop? (y/N)\nclean\ncode 130 restored.'],
    [['C-d'], "Drop? (y/N)\nclean\nerror: No answer was given to 'Drop?'. Pass --yes.\n"],
  ])('confirm takes the keys %j', async (keys, screen) => {
    const session = start(DROP, way)
    await session.at('Drop?', ...keys)
    await session.sees(screen)
  })
})

onTerminal('questions follow each other, and a secret stays off the screen', async () => {
  const body = `const name = await ask(context, 'Name')
    const key = await ask(context, 'Key', string().secret())
    console.log('got', name, key.length, await confirm(context, 'Sure?'))`
  const session = start(body)
  await session.at('Name:', 'kim', 'Enter')
  await session.at('Key:', 'ZQZQ', 'Enter')
  await session.at('Sure?', 'y', 'Enter')
  expect(await session.bytesUpTo('code 0 restored.')).not.toContain('ZQ')
  expect(session.screen()).toContain('got kim 4 true')
})

onTerminal('SIGTERM ends a question, if the handler has read signal', async () => {
  const line = `(until [ "$modes" != "$(stty -g </dev/tty)" ]; do sleep 0.05; done; kill $(cat pid)) &
    sh -c 'echo $$ >pid; exec "${process.execPath}" main.js'`
  const session = start(`context.signal; ${DROP}`, 'run', line)
  await session.sees('code 143 restored.')
  expect(session.screen()).toContain('\nclean\n')
})

onTerminal.each(['echo y | app', 'CI=true app', 'app 2>&1 | cat; (exit 2)'])('nothing waits under %s', async (line) => {
  const session = start(DROP, 'run', line)
  await session.sees('code 2 restored.')
  expect(session.screen()).toContain("clean\nerror: Nobody is here to answer 'Drop?'. Pass --yes.")
})

it('a pipe that stays open is neither read nor waited for', () => {
  const { status, stdout } = shell(program(DROP), 'mkfifo in; exec 3<>in; echo y >&3; app <in')
  expect([status, stdout]).toEqual([2, 'clean\n'])
})

it('a program that asks nothing loads none of the prompts', () => {
  const loaded = (body) =>
    runScript(`import { createRequire } from 'node:module'
      const require = createRequire(import.meta.url)
      const { command, confirm, runCaptured } = require('@x/lib/cli')
      await runCaptured(command({ name: 'app', handler: (_, context) => ${body} }), [], { answers: ['y'] })
      console.log(Object.keys(require.cache).some((file) => file.endsWith('prompt.cjs')))`).stdout
  expect([loaded('1'), loaded("confirm(context, 'Sure?')")]).toEqual(['false\n', 'true\n'])
})
