import { describe, expect, it } from 'vitest'
import { exec, folderWith, itWith, runScript } from '../../support/consumer.js'
import { program, shell } from '../../support/program.js'

describe('the default command line', () => {
  const source = `const { CLI, Command, run } = require('@x/lib/cli')
    const app = new Command('app').addArgument('[words...]').action(({ arguments: [words] }) => console.log(words.join()))
    const cli = new CLI(process)
    cli.command('one').on('command', ({ commandArgs }) => console.log(['one', ...commandArgs].join()))
    console.log(app.parseArgv().arguments[0].join())
    run(app)
    cli.run()
    ''`

  it.each([
    ['a script', ['main.cjs']],
    ['-e', ['-e', source]],
    ['-e and --', ['-e', source, '--']],
    ['--eval=', [`--eval=${source}`]],
    ['-p', ['-p', source]],
    ['stdin', ['-']],
  ])('has every word under %s', (_, flags) => {
    const cwd = folderWith({ 'main.cjs': source })
    const { stdout } = exec(process.execPath, [...flags, 'one', 'two'], { cwd, input: source })
    expect(stdout.trim()).toBe('one,two\none,two\none,two')
  })
})

itWith('tmux')('colours help on a terminal, to its width, unless a variable says no', () => {
  const screen = (variables) =>
    shell(
      program('', { define: ".setDescription('word '.repeat(30))" }),
      `tmux -S sock -f /dev/null new -d -x 60 -y 10 '${variables} "${process.execPath}" main.js -h; tmux -S sock wait -S done; sleep 600'
      tmux -S sock wait done; until tmux -S sock capture-pane -p | grep -q display; do sleep 0.05; done
      tmux -S sock capture-pane -pe; tmux -S sock kill-server`,
    ).stdout
  expect(screen('')).toContain('\x1b[36m-h, --help')
  for (const variables of ['NO_COLOR=true', 'NODE_DISABLE_COLORS=1', 'FORCE_COLOR=no']) {
    const plain = screen(variables)
    expect(plain).not.toContain('\x1b[')
    expect(plain).toContain(`\n${'word '.repeat(11)}word\n`)
  }
})

it('binds CLI to the namespace of node:process', () => {
  const source = `import * as process from 'node:process'
    import { CLI } from '@x/lib/cli'
    const cli = new CLI(process)
    cli.command('say').on('command', ({ commandArgs }, { signal }) => console.log(commandArgs.join(), signal.aborted))
    cli.run()`
  expect(runScript(source, { args: ['say', 'a', '-b'] })).toEqual({ status: 0, stdout: 'a,-b false\n', stderr: '' })
  expect(runScript(source, { args: ['nope'] }).status).toBe(2)
})
