import { boolean, command, number, runCaptured, string } from '@x/lib/cli'
import { describe, expect, it } from 'vitest'
import { build, outcomeOf, words } from '../../../support/commands.js'

// Words that stand where the command reached has no place for them.

describe("a subcommand's option without its subcommand", () => {
  const app = build(['-q', { build: ['-o, --out <dir>', '--size <w> <h>', '--tag <t...>', '--color [when]', '-f'] }])

  it.each([
    '--help --out dist',
    '--out dist --help',
    '-h -o dist',
    '-ho dist',
    '-h -fo dist',
    '--help --size 1 2',
    '--help --tag a b',
    '--help --color always',
    'help --out dist',
  ])('%s asks for help', (line) => {
    expect(outcomeOf(app, line)).toBe('help of app')
  })

  it.each(['nope --help', '--help nope', '--help -f nope', '--help --out dist nope', '--help --out=dist nope'])(
    '%s stays an error',
    (line) => {
      expect(outcomeOf(app, line)).toContain("Unknown command 'nope'.")
    },
  )

  it('leaves the name of a command alone', () => {
    const tool = build(['-q', { a: [], b: ['-L <v>'] }])
    expect(outcomeOf(tool, '-qL a -h')).toBe('help of a')
  })

  it('is one mistake, not two', () => {
    expect(outcomeOf(app, '--out dist')).toBe("Unknown option '--out'.")
  })

  it('gives help if the subcommand is lazy', async () => {
    const lazy = command({ name: 'build', load: () => build(['--out <dir>']) })
    expect(await runCaptured([lazy], words('--help --out dist'))).toMatchObject({ exitCode: 0, stderr: '' })
  })
})

it.each([
  ['nope --json', { json: true }],
  ['--json nope', { json: true }],
  ['nope x --what -jl 2', { json: true, level: 2 }],
  ['db nope --json --name=a', { json: true, name: 'a' }],
  ['help nope --json', { json: true }],
  ['nope --help --json', { json: true }],
  ['nope --level x --json', { json: true }],
  ['nope -- --json', {}],
])('gives the theme the globals of %s', async (line, expected) => {
  const seen = []
  const { exitCode } = await runCaptured(build([{ db: [{ seed: [] }] }]), words(line), {
    globals: { json: boolean().alias('j'), level: number().alias('l'), name: string() },
    theme: (event, globals) => seen.push([event.issues.map(({ code }) => code), globals]),
  })
  expect([exitCode, seen]).toEqual([2, [[['unknown_command'], expected]]])
})

const both = { 4: true, 6: true }
it.each([
  [[], '-46', ['app', [], both]],
  [['<host>'], '-46 here', ['app', ['here'], both]],
  [['<host>'], 'here -64', ['app', ['here'], both]],
  [['<n>'], '-46', ['app', ['-46'], {}]],
  [['<n>'], '-47 -46', ['app', ['-47'], both]],
  [['[n...]'], '-46 1', ['app', [['-46', '1']], {}]],
  [['--by <n>'], '--by -46 -46', ['app', [], { by: '-46', ...both }]],
  [[{ ping: [] }], '-46 ping', ['ping', [], both]],
  [[{ ping: ['-1', '-2'] }], '-12 ping', ['ping', [], { 1: true, 2: true }]],
  [[], '-47', "Unexpected argument '-47'."],
  [[], '-4.6', "Unexpected argument '-4.6'."],
  [[], '-- -46', "Unexpected argument '-46'."],
])('with -4, -6 and %j, reads %s', (parts, line, expected) => {
  expect(outcomeOf(build(['-4', '-6', ...parts]), line)).toEqual(expected)
})
