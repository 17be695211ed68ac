import {
  boolean,
  Command,
  command,
  Help,
  number,
  optionsOf,
  renderManPage,
  renderMarkdown,
  runCaptured,
  string,
} from '@x/lib/cli'
import { JSTypeChecker } from '@x/lib/jstc'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { build, restored, words } from '../../support/commands.js'
import { holds } from '../../support/fuzz.js'

const helpConfiguration = { layout: 'aligned', helpWidth: 200 }
const printed = async (commands, line = '-h', settings = {}) =>
  (await runCaptured(commands, words(line), { name: 'app', env: {}, helpConfiguration, ...settings })).stdout
const withOptions = (options, more = {}) => command({ name: 'go', options, handler() {}, ...more })

/** The rows of a command's own options, with single spaces, less that of `--help`. */
const optionsIn = (help) =>
  /^Options:\n(.*?)\n +-h, --help/ms
    .exec(help)[1]
    .split('\n')
    .map((row) => row.trim().replace(/ +/g, ' '))

describe('aligned help', () => {
  it.each([
    [[['-c, --cache', { defaultValue: true }]], ['-c, --[no-]cache [default: true]']],
    [[['--cache', { defaultValue: false }]], ['--cache [default: false]']],
    [[['--cache [dir]', { defaultValue: true }]], ['--cache [dir] [default: true]']],
    [
      [['--cache', { defaultValue: true }], '--no-cache'],
      ['--cache [default: true]', '--no-cache'],
    ],
    [[['--no-cache', { env: 'X_CACHE' }]], ['--no-cache [env: X_CACHE=0]']],
    [[['--no-cache', { env: 'X_NO_CACHE', envAliases: ['CACHE'] }]], ['--no-cache [env: X_NO_CACHE=1 or CACHE=0]']],
    [[['--cache', { env: 'X_CACHE' }]], ['--cache [env: X_CACHE]']],
    [['--dryRun'], ['--dryRun']],
  ])('shows %j', async (parts, expected) => {
    expect(optionsIn(await printed(build(parts)))).toEqual(expected)
  })

  it("gives a negation's variable the value that does the same", async () => {
    for (const env of ['X_CACHE', 'NO_CACHE', 'X_DISABLE_CACHE']) {
      let options: unknown
      const app = build([['--no-cache', { env }]]).action((parsed) => {
        options = parsed.options
      })
      const [, value] = /=(\d)\]/.exec(await printed(app))
      await printed(app, '', { env: { [env]: value } })
      expect(options, env).toEqual({ cache: false })
    }
  })

  it("shows a builder's key with dashes wherever it is named, also after saving", async () => {
    const app = withOptions({
      dryRun: boolean().alias('n').requires('outDir'),
      outDir: string(),
      useCache: boolean().default(true),
      ...optionsOf({ 'keepGoing?': 'boolean' }),
    })
    const expected = [
      '-n, --dry-run [requires --out-dir]',
      '--out-dir <string>',
      '--[no-]use-cache [default: true]',
      '--keep-going',
    ]
    expect(optionsIn(await printed(app))).toEqual(expected)
    expect(optionsIn(await printed(restored(app)))).toEqual(expected)
    expect(app.options[0].long).toBe('--dryRun')
    expect(
      await printed(
        withOptions({ outDir: string(), outFile: string() }, { constraints: [['exactlyOne', ['outDir', 'outFile']]] }),
      ),
    ).toContain('--out-dir or --out-file')
  })

  it('keeps a key as it is where its dashed form is another option', async () => {
    const app = withOptions({ dryRun: boolean(), 'dry-run': boolean() })
    expect(optionsIn(await printed(app))).toEqual(['--dryRun', '--dry-run'])
  })

  it('lists --json only where it gives a result', async () => {
    const list = () => command({ name: 'list', output: 'string', handler: () => '' })
    const commands = () => [
      withOptions({}),
      new Command('db').addCommand(list()),
      new Command('later').addCommand(command({ name: 'list', load: async () => list() })),
    ]
    const lists = async (line, settings?) =>
      (await printed(commands(), line, { json: true, ...settings })).includes('--json')
    for (const line of ['-h', 'db -h', 'db list -h', 'later -h', 'later list -h'])
      expect(await lists(line), line).toBe(true)
    expect(await lists('go -h')).toBe(false)
    expect(await lists('go -h', { showSettings: true })).toBe(true)
    expect(await printed([withOptions({})], '-h', { json: true })).not.toContain('--json')
    expect(await printed(build(['--json']))).toContain('--json')
  })

  it.each([
    ['--at <v>', 'semver', '--at <v> [a version such as 1.2.3]'],
    ['--at <semver>', 'semver', '--at <semver> [a version such as 1.2.3]'],
    ['--at <v...>', "('latest'|semver)[]", '--at <v...> [latest or a version such as 1.2.3]'],
    ['--at <v>', 'gitRef', '--at <v> [git ref]'],
    ['--at <gitRef>', 'gitRef', '--at <gitRef>'],
  ])("shows a custom type's description: %s of %s", async (usage, type, expected) => {
    const checker = new JSTypeChecker()
    checker.addCustomHandler('semver', () => true, { description: 'a version such as 1.2.3' })
    checker.addCustomHandler('gitRef', () => true)
    expect(optionsIn(await printed(new Command('app').setChecker(checker).addOption(usage, '', { type })))).toEqual([
      expected,
    ])
  })

  it.each([[['<file>']], [[{ go: [] }]]])('says how to install completion in each shell: %j', async (parts) => {
    const help = await printed(build(parts), 'completion --help', { completion: true })
    const shells = /choices: (.*?)\]/.exec(help)[1].split(', ')
    for (const shell of shells) expect(help).toMatch(new RegExp(`app completion ${shell}.*\n +Add this line to `))
    expect(shells).toHaveLength(4)
  })
})

it.each(['classic', 'aligned'])('shows a placeholder as it is written, in %s help and in documents', async (layout) => {
  const { since } = optionsOf({ 'since?': 'Date' })
  const app = withOptions({
    out: string().placeholder('dir'),
    jobs: number().placeholder('N'),
    since: since.placeholder('DAY'),
  })
  const settings = { helpConfiguration: { layout } }
  const manPage = (await renderManPage(app, settings)).replaceAll('\\-', '-')
  for (const text of [await printed(app, '-h', settings), await renderMarkdown(app, settings), manPage]) {
    for (const term of ['--out <dir>', '--jobs <N>', '--since <DAY>']) expect(text).toContain(term)
  }
})

it('sorts names as localeCompare does in English', () => {
  const name = fc.oneof(
    fc.string({ unit: fc.constantFrom(...'aAbB01-_:.'), maxLength: 4 }),
    fc.string({ unit: fc.constantFrom(...'aAzZ09-_:.'), maxLength: 8 }),
    fc.stringMatching(/^[\w:.-]{1,6}$/),
  )
  const help = new Help()
  holds(
    5000,
    fc.property(fc.array(name), (names) => {
      const sorted = help.visibleCommands({ name: 'app', commands: names.map((each) => ({ name: each })) })
      expect(sorted.map((each) => each.name)).toEqual(names.toSorted((a, b) => a.localeCompare(b, 'en')))
    }),
  )
  expect(help.compareOptions({ flags: '--über' }, { flags: '--zone' })).toBe('über'.localeCompare('zone'))
})
