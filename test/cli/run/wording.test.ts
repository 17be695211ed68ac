import { Command, optionsOf, runCaptured, string } from '@x/lib/cli'
import { JSTC, refine } from '@x/lib/jstc'
import { expect, it } from 'vitest'

const DIGITS = '9'.repeat(10_001)

it.each([
  ['webEmail', 'x', 'expected an email address'],
  ["'none'|url", 'x', "expected 'none' or a URL"],
  [{ admin: 'webEmail' }, '{"admin":"x"}', 'at admin, expected an email address'],
  [refine('string', () => false, { message: 'expected webEmail' }), 'x', 'expected webEmail'],
  [{ port: 'integer' }, '{"port":"x"}', 'at port, expected integer, got string'],
  ['bigint', DIGITS, 'expected bigint, of at most 10,000 digits'],
  ['bigint|number', `-${DIGITS}`, 'expected bigint or number, of at most 10,000 digits'],
  [{ id: 'bigint' }, `{"id":${DIGITS}}`, 'at id, expected bigint, of at most 10,000 digits'],
  ['integer', '9007199254740993', 'expected integer, but this number is too large to hold exactly'],
  ['integer', '0.99999999999999999', 'expected integer'],
])('says why a word is refused, case %#', (type, word, reason) => {
  const { issues } = new Command('app')
    .addOption('--it <it>', '', { type: JSTC.type(type) })
    .tryParseArgv([`--it=${word}`])
  expect(issues.map(({ message }) => message.split(' for --it: ')[1])).toEqual([`${reason}.`])
})

it("names the format of a list's item, and of a shape's leaf", () => {
  const app = new Command('app').addOptions(optionsOf({ to: 'webEmail[]', db: { host: 'hostname' } }))
  expect(app.tryParseArgv(['--to', 'x', '--db.host', '!']).issues.map(({ message }) => message)).toEqual([
    "Invalid value 'x' for --to: expected an email address.",
    "Invalid value '!' for --db.host: expected a host name.",
  ])
})

it.each([
  [[], 'Missing required option --out <dir>.'],
  [['--out'], 'Option --out needs a value: --out <dir>.'],
])('shows a placeholder for the line %j', (line, message) => {
  const app = new Command('app').addOptions({ out: string().placeholder('dir').required() })
  expect(app.tryParseArgv(line).issues).toMatchObject([{ message, option: '--out' }])
})

it.each([
  ['aligned', '--out-dir'],
  ['classic', '--outDir'],
])('names a missing option as %s help does', async (layout, label) => {
  const app = new Command('app').addOptions({ outDir: string().required() }).action(() => {})
  const { stderr } = await runCaptured(app, [], { helpConfiguration: { layout } })
  expect(stderr).toContain(`Missing required option ${label}.`)
})
