import {
  Command,
  commandsInfo,
  optionsOf,
  renderConfigSchema,
  renderManPage,
  renderMarkdown,
  runCaptured,
  string,
} from '@x/lib/cli'
import { arrayOf, JSTC, JSTypeChecker, refine } from '@x/lib/jstc'
import { describe, expect, it } from 'vitest'
import { parse as parseYaml } from 'yaml'
import { z } from 'zod'
import { build, problems, received } from '../../../support/commands.js'
import { folderWith } from '../../../support/consumer.js'

const token = ['-t, --token <t>', { secret: true }]

describe('a word that holds the name of a secret', () => {
  it.each([
    [['--token hunter2'], "Unknown option '--token ***'."],
    [['--token:hunter2'], "Unknown option '--token:***'."],
    [['--tokenhunter2'], "Unknown option '--token***'."],
    [['--TOKEN hunter2=='], "Unknown option '--TOKEN ***'."],
    [['--name x --token hunter2'], "Unknown option '--name x --token ***'."],
    [[' --token hunter2'], "Unexpected argument ' --token ***'."],
    [['--', '--token=hunter2'], "Unexpected argument '--token=***'."],
    [['--tokens'], "Unknown option '--tokens'. Did you mean '--token'?"],
    [['--other:value'], "Unknown option '--other:value'."],
  ])('%j', (line, message) => {
    expect(problems(build([token, '--name <n>']), line)).toEqual([message])
  })

  it.each([
    [['--name', '--token=hunter2']],
    [['login', '--name', '-thunter2']],
    [['login --token hunter2']],
    [['--token', 'hunter2']],
    [['--token:hunter2', 'login']],
    [['logout', '--token', 'hunter2']],
    [['logout', '-thunter2']],
    [['logout', '-token:hunter2']],
  ])('of a subcommand: %j', (line) => {
    const { issues } = build(['--name <n>', { login: [token], logout: [] }]).tryParseArgv(line)
    expect(issues).not.toHaveLength(0)
    expect(JSON.stringify(issues)).not.toContain('hunter')
  })
})

it("masks what follows a builder's other spelling", () => {
  const app = new Command('app').addOptions({ apiKey: string().secret() })
  expect(problems(app, '--api-key:hunter2')).toEqual(["Unknown option '--api-key:***'."])
})

describe("another parser's error", () => {
  async function failure(parts, text, parse) {
    const config = { files: ['app.cfg'], load: (_, content) => parse(content) }
    const app = build(parts).action(() => {})
    const { stderr } = await runCaptured(app, [], { config, cwd: folderWith({ 'app.cfg': text }) })
    return stderr.split('\n')[0]
  }
  const throwing = (fields) => () => {
    throw Object.assign(new Error('bad hunter2'), fields)
  }

  it.each([
    ['a: 1\ntoken: *hunter2\n', parseYaml, ':2:9'],
    ['a: 1\ntoken: "hunter2\\q"\n', parseYaml, ':2:16'],
    ['{"token": hunter2}', JSON.parse, ''],
    ['{"token":\n "hunter2" x}', JSON.parse, ':2:12'],
    ['', throwing({ mark: { line: 0, column: 4 } }), ':1:5'],
    ['', throwing({ line: 3, column: 4 }), ':3:4'],
    ['', throwing({ lineNumber: 3, columnNumber: 4 }), ':3:4'],
  ])('gives only the place in %j', async (text, parse, place) => {
    for (const parts of [[token], [{ login: [token] }]]) {
      expect(await failure(parts, text, parse)).toBe(
        `error: Cannot use the config file app.cfg${place}: it could not be parsed; the reason is not shown, in case it quotes a secret.`,
      )
    }
  })

  it('is shown in a program without a secret', async () => {
    expect(await failure(['--name <n>'], 'name: *kim', parseYaml)).toContain('kim')
  })

  it('leaves out a secret that ran together with its key', async () => {
    expect(await failure([token], '{token:hunter2}', parseYaml)).toBe("warning: Unknown key 'token:***' in app.cfg.")
  })
})

describe('a secret whose type has literals', () => {
  const checker = new JSTypeChecker().define('Word', "'hunter2'|'hunter3'")
  const fluent = (usage, type, more) => () =>
    new Command('app').setChecker(checker).addOption(usage, '', { type, secret: true, ...more })
  const leaf = (type) => () => new Command('app').addOptions({ pin: optionsOf({ pin: type }).pin.secret() })

  it.each([
    [fluent('--pin <p>', "'hunter2'|'hunter3'"), 'hunter'],
    [fluent('--pin <p>', '4711|4712'), '1'],
    [fluent('--pin <p>', "'hunter2'|integer"), 'x'],
    [fluent('--pin <p>', 'Word'), 'x'],
    [fluent('--pin <p...>', "('hunter2'|'hunter3')[]"), 'x'],
    [fluent('--pin <p>', "Record<string, 'hunter2'>", { repeat: true }), 'a=x'],
    [leaf("'hunter2'|'hunter3'"), 'x'],
    [leaf('4711'), '1'],
    [leaf(arrayOf({ word: "'hunter2'" })), '[{"word": "x"}]'],
    [leaf(z.enum(['hunter2', 'hunter3'])), 'x'],
    [leaf(z.literal(4711)), '1'],
  ])('shows them nowhere, case %#', async (define, wrong) => {
    const app = define()
    const errors = problems(app, ['--pin', wrong])
    expect(errors).toEqual([expect.stringContaining('Invalid value for --pin')])
    const documents = await Promise.all(
      [renderMarkdown, renderManPage, renderConfigSchema].map((render) => render(app)),
    )
    expect(JSON.stringify([errors, app.renderHelp(), documents, commandsInfo([app])])).not.toMatch(/hunter|471/)
  })

  it.each([{ choices: ['hunter2'] }, { type: "'hunter2'" }])(
    'keeps %j from the error of a computed default',
    async (settings) => {
      const error = await received(build([['--pin <p>', { ...settings, secret: true, defaultFrom: () => 'x' }]]), '')
      expect(error).toMatch(/^error: defaultFrom of --pin: expected/)
      expect(error).not.toContain('hunter')
    },
  )

  it('still shows a type without any', () => {
    const app = fluent('--pin <p>', 'string(8..)')()
    expect(app.renderHelp()).toContain('string(8..)')
    expect(problems(app, '--pin x')[0]).toContain('8')
  })
})

describe.each([
  ['as it is', (text) => text],
  ['in upper case', (text) => text.toUpperCase()],
  ['as JSON', JSON.stringify],
  ['in a URL', encodeURIComponent],
  ['inside a word', (text) => `x${text}x`],
])('a message that quotes a secret %s', (_, word) => {
  const db = { user: 'kim', key: 'Hunter "2"/é' }
  const expectMasked = (error) => {
    expect(error).toMatch(/^error: Invalid/)
    expect(error).not.toMatch(/hunter/i)
  }

  it.each([[[]], [['user']], [['key']], [[db.key]]])("is masked in zod's issue at %j", async (path) => {
    const schema = z
      .object({ user: z.string(), key: z.string() })
      .superRefine(({ key }, context) => context.addIssue({ code: 'custom', path, message: `bad ${word(key)}!` }))
    for (const app of [
      new Command('app').addOptions({ db: optionsOf({ db: schema }).db.secret() }),
      build([['--db <json>', { type: JSTC.type(schema), secret: true }]]),
      build([['--db <json...>', { type: arrayOf(schema), secret: true }]]),
      build([['--db <json>', { schema, secret: true }]]),
    ]) {
      expectMasked(await received(app, '', { config: { db } }))
      expectMasked(await received(app, ['--db', JSON.stringify(db)]))
    }
  })

  it.each([[[]], [['user']], [['key']]])('is masked in the issue of a rule on the whole shape, at %j', async (path) => {
    let seen = ''
    const message = () => `bad ${word(seen)}!`
    const remember = ({ key }) => {
      seen = key
      return false
    }
    const raise = ({ key }) => {
      throw new Error(`bad ${word(key)}!`)
    }
    for (const rule of [remember, raise]) {
      const set = optionsOf(
        refine({ user: 'string', key: 'string' }, rule, rule === raise ? { path } : { path, message }),
      )
      const app = new Command('app').addOptions({ ...set, key: set.key.secret() })
      expectMasked(await received(app, ['--user', db.user, '--key', db.key]))
      expectMasked(await received(app, '', { config: db }))
    }
  })
})
