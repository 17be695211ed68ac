import { Command, command, runCaptured } from '@x/lib/cli'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { build, problems, words } from '../../../support/commands.js'
import { holds, scaled } from '../../../support/fuzz.js'
import { anyLine, commandOf, linesFor, treeAt } from '../../../support/trees.js'

/** Runs a line, and gives what the handler got, what went to stderr, and which commands were loaded. */
async function attempt(line, { root = [], test = [] } = {}, settings = {}) {
  const loaded = []
  let got: unknown
  const action = ({ command: { name }, arguments: positionals, options }) => {
    got = [name, positionals, options]
  }
  const lazy = (name, make) => command({ name, load: () => loaded.push(name) && make(new Command(name)) })
  const secrets = [
    ['-k, --key <token>', { secret: true }],
    ['--pair <id> <token>', { secret: true }],
  ]
  const app = build(root)
    .addCommand(build(test, new Command('test')).action(action))
    .addCommand(lazy('build', (made) => build(['-o, --out <dir>', ...secrets], made).action(action)))
    .addCommand(lazy('db', (db) => db.addCommand(lazy('seed', (made) => build(['--from <f>'], made).action(action)))))
    .addCommand(lazy('broken', () => Promise.reject(new Error('no such module'))))
  const { exitCode, stdout, stderr } = await runCaptured(app, words(line), settings)
  return { got, loaded, exitCode, printed: (stdout + stderr).split('\n\nUsage:')[0] }
}

describe('an option before its lazy command', () => {
  it.each([
    ['--out test build', ['build', [], { out: 'test' }], ['build']],
    ['-o test build', ['build', [], { out: 'test' }], ['build']],
    ['--out build build', ['build', [], { out: 'build' }], ['build']],
    ['--out db build', ['build', [], { out: 'db' }], ['db', 'build']],
    ['--from test db seed', ['seed', [], { from: 'test' }], ['db', 'seed']],
  ])('%s runs', async (line, got, loaded) => {
    expect(await attempt(line)).toMatchObject({ got, loaded })
  })

  it.each([
    ['test build', 0],
    ['test -v build', 0],
    ['--verbose test build', 0],
    ['--out test build --help', 0],
    ['test build extra', 2],
    ['test --nope build', 2],
    ['--nope test -- build', 2],
  ])('%s loads nothing', async (line, exitCode) => {
    expect(await attempt(line, { root: ['-v, --verbose'], test: ['[what]'] })).toMatchObject({ exitCode, loaded: [] })
  })

  it('keeps the usage error if a command that the line names cannot be loaded', async () => {
    const { exitCode, printed } = await attempt('--nope test broken')
    expect([exitCode, printed]).toEqual([2, expect.stringContaining("Unknown option '--nope'.")])
  })

  it('runs any line that the eager program runs', async () => {
    const names = ['one', 'two', 'three', 'four']
    // Lines that run, with a value turned into a command's name and an option moved to the front.
    const confusing = (tree) =>
      fc.tuple(linesFor(tree), fc.nat(), fc.constantFrom(...names)).map(([{ words: line }, pick, name]) => {
        const starts = line.flatMap((word, at) => (/^--(o\d\w|shared)$/.test(word) ? [at] : []))
        const at = starts[pick % starts.length]
        return at === undefined ? line : [line[at], name, ...line.toSpliced(at, 2)]
      })
    const outcomeOf = async (tree, line) => {
      const seen = []
      const app = commandOf(tree, (input) => seen.push([input.command.name, input.arguments, input.options]))
      const { exitCode, stderr } = await runCaptured(app, line)
      return { exitCode, seen, failsOnValues: exitCode === 2 && !/Unknown|Unexpected|Option /.test(stderr) }
    }
    const eager = (tree) => ({ ...tree, isLazy: false, children: tree.children.map(eager) })
    const keysOf = ({ options, shared, children }) => [
      ...options.map(({ key }) => key),
      ...(shared ? ['shared'] : []),
      ...children.flatMap(keysOf),
    ]
    const lazyKeysOf = (tree) => (tree.isLazy ? keysOf(tree) : tree.children.flatMap(lazyKeysOf))
    // A stated limit: a lazy command that the line does not name has no say in how it is read. Loaded, its option could
    // make a value of the word after a namesake in another command.
    const meetsLimit = ({ children, depth, hasDefault }, line) =>
      children.some((child, index) => {
        const isNamed = line.includes(names[2 * depth + index]) || (hasDefault && index === 0)
        return isNamed ? meetsLimit(child, line) : lazyKeysOf(child).some((key) => line.includes(`--${key}`))
      })
    let judged = 0
    await holds(
      2000,
      fc.asyncProperty(
        treeAt(0).chain((tree) => fc.tuple(fc.constant(tree), fc.oneof(anyLine, confusing(tree), confusing(tree)))),
        async ([tree, line]) => {
          const expected = await outcomeOf(eager(tree), line)
          if (expected.seen.length === 0 || meetsLimit(tree, line)) return
          judged++
          const outcome = await outcomeOf(tree, line)
          // A stated limit: words that all fit the command which they reach are for that one, whatever their values.
          if (outcome.failsOnValues) return
          // A line that runs without loading more is left as it is, even if it passes an option through that a lazy
          // command would have taken, or if another command with an option of that name would have read it otherwise.
          const isPassed = /"--(no-)?o\d/.test(JSON.stringify(outcome.seen[0]?.[1]))
          const keys = keysOf(tree)
          const isAmbiguous = keys.some((key, at) => keys.indexOf(key) < at && line.includes(`--${key}`))
          const mayRunOtherwise = isPassed || isAmbiguous
          if (outcome.exitCode !== 0 || !mayRunOtherwise) expect(outcome).toEqual(expected)
        },
      ),
    )
    expect(judged).toBeGreaterThan(scaled(500))
  })
})

describe('a word after an unknown option', () => {
  const TOKEN = 'ghp_9Xq2LmT4'
  const lines = [
    `test --key ${TOKEN}`,
    `--key ${TOKEN} test`,
    `--key ${TOKEN} biuld`,
    `--key ${TOKEN}`,
    `help --key ${TOKEN}`,
    `test -k ${TOKEN}`,
    `test -k${TOKEN}`,
    `test --key=${TOKEN}`,
    `test --key:${TOKEN}`,
    `test --key -${TOKEN}`,
    `test --key --${TOKEN}`,
    `test --key -- ${TOKEN}`,
    `test --pair kim ${TOKEN}`,
    `test --name --key=${TOKEN}`,
    ['test', `--key ${TOKEN}`],
  ]
  describe.each([
    ['no argument', []],
    ['a number', [['[n]', { type: 'integer' }]]],
    ['a list of choices', [['[n...]', { choices: ['a'] }]]],
    ['passed words', [['[n...]', { passThrough: true, type: 'integer' }]]],
  ])('for a command with %s', (_, positionals) => {
    it.each(lines.map((line) => [line]))('is not shown: %s', async (line) => {
      for (const extra of [[], ['--json'], ['--show-settings']]) {
        const given = [...extra, ...words(line)]
        const parts = { test: ['--name <n>', '--keys', ...positionals] }
        const { printed, got } = await attempt(given, parts, { json: true, showSettings: true })
        expect([got, printed]).toEqual([undefined, expect.not.stringContaining(TOKEN.slice(2))])
      }
    })
  })

  it('still gets the suggestion of a command', async () => {
    const { printed } = await attempt(`--key ${TOKEN} biuld`)
    expect(printed).toContain("Unknown option '--key'.")
    expect(printed).toContain("Unknown command. Did you mean 'build'?")
  })

  it.each([
    ['--api-key TOKEN', ["Unknown option '--api-key'."]],
    ['--one --s3.url', ["Unknown option '--one'.", "Unknown option '--s3.url'."]],
    ['--nope a --force extra', ["Unknown option '--nope'.", "Unexpected argument 'extra'."]],
    ['--forse extra', ["Unknown option '--forse'. Did you mean '--force'?", "Unexpected argument 'extra'."]],
  ])('in a program without lazy commands: %s', (line, messages) => {
    expect(problems(build(['--force']), line)).toEqual(messages)
  })
})
