import { CLI, command, runCaptured, string } from '@x/lib/cli'
import { describe, expect, it } from 'vitest'

/** Runs a line on a CLI whose command `wipe` declares nothing, and has an action that says so on stderr. */
function outcomeOf(line, options = {}, listen = () => {}, env = {}) {
  const cli = new CLI(
    { argv: [] },
    { name: 'app', globals: { who: string(), key: string().secret().env('KEY') }, ...options },
  )
  const wipe = (_, { stderr }) => void stderr.write('wiped\n')
  listen(cli, cli.command('wipe').action(wipe))
  cli.addCommand(command({ name: 'lazy', load: () => command({ name: 'lazy', handler: wipe }) }))
  return runCaptured(cli, line.split(' '), { env })
}

describe('a command that declares nothing, and has no listener', () => {
  it.each([
    ['wipe --help', {}],
    ['wipe -h', {}],
    ['wipe all --dry-run --help', {}],
    ['wipe --who me --help', {}],
    ['wipe --who --help', {}],
    ['wipe --usage', { builtIns: { help: '--usage' } }],
    ['all --help', { defaultCommand: 'wipe' }],
    ['lazy --help', {}],
  ])('shows its help for %j', async (line, options) => {
    const stdout = expect.stringMatching(/^Usage: app (wipe|lazy)/)
    expect(await outcomeOf(line, options)).toMatchObject({ exitCode: 0, stdout, stderr: '' })
  })

  it.each([
    ['wipe --dry-run', "'--dry-run'"],
    ['lazy --dry-run', "'--dry-run'"],
    ['wipe --who me all --now', "'all' and what follows it"],
    ['wipe --kye=hunter3', "'--kye'"],
    ['wipe -thunter3', "'-t'"],
    ['wipe -- --help', "'--help'"],
    ['wipe hunter2hunter2', "'***'"],
  ])('warns of %j before its action', async (line, ignored) => {
    const { stderr, exitCode } = await outcomeOf(line, {}, undefined, { KEY: 'hunter2hunter2' })
    const warning = `warning: Ignored ${ignored}: this command takes no arguments or options of its own.`
    expect([exitCode, stderr]).toEqual([0, `${warning}\nwiped\n`])
  })

  it.each([
    ['wipe', {}],
    ['wipe --who me --', {}],
    ['wipe --dry-run', { warningLevel: 'silent' }],
  ])('says nothing of %j with %j', async (line, options) => {
    expect((await outcomeOf(line, options)).stderr).toBe('wiped\n')
  })
})

it.each([
  ['the CLI', (cli) => cli.on('command', () => {})],
  ['the command', (_, wipe) => wipe.on('command', () => {})],
])('leaves all words to a listener on %s', async (_, listen) => {
  expect(await outcomeOf('wipe --help --dry-run', {}, listen)).toMatchObject({ stdout: '', stderr: 'wiped\n' })
})
