import { boolean, Command, command, DefinitionError, Help, number, string } from '@x/lib/cli'
import fc from 'fast-check'
import stringWidth from 'string-width'
import { expect, it } from 'vitest'
import { withNumbers } from '../../src/cli/on-demand/config/data.js'
import { ConfigProblem } from '../../src/cli/on-demand/config/decode.js'
import { readJson } from '../../src/cli/on-demand/config/json.js'
import { build } from '../support/commands.js'
import { holds } from '../support/fuzz.js'

const text = fc.string({
  unit: fc.oneof(fc.constantFrom('-', '=', ' ', 'a', '1'), fc.string({ unit: 'binary', minLength: 1, maxLength: 1 })),
})

function program() {
  const app = build([
    ['-v, --verbose', { count: true }],
    '--no-color',
    '-c, --config [file]',
    {
      add: [
        '<first>',
        '[rest...]',
        '-t, --tag <t...>',
        ['-n <n>', { type: 'number' }],
        ['-a', { conflicts: 'n' }],
        '-m, --message <m>',
      ],
      db: ['[name]', { seed: [['--at <time>', { type: 'Date', defaultValue: new Date(0) }]] }],
    },
  ])
  const options = { dryRun: boolean(), size: number('-size').int(), label: string().enum('x', 'y').array() }
  return app.setVersion('1').addCommand(command({ name: 'run', options, handler() {} }))
}

const VOCABULARY =
  'add db seed run help -v -vv -h --help --version --color --no-color -c -t --tag -n -a -an -m --at --dry-run -size --label -- - -1 0 true x'.split(
    ' ',
  )
const token = fc.oneof(
  { weight: 6, arbitrary: fc.constantFrom(...VOCABULARY) },
  text,
  fc.tuple(fc.constantFrom(...VOCABULARY), fc.constantFrom('', '='), text).map((parts) => parts.join('')),
)
const argv = fc.array(token, { maxLength: 8 })

it('makes of any tokens a result or a UsageError, with no control character in it', () => {
  const app = program()
  holds(
    5000,
    fc.property(argv, (tokens) => {
      const outcome = app.tryParseArgv(tokens)
      if (outcome.type !== 'error') return
      expect(outcome.error.name).toBe('UsageError')
      expect(outcome.issues).not.toHaveLength(0)
      for (const { message } of outcome.issues) expect(message).not.toMatch(/\p{Cc}/u)
    }),
  )
})

it('reads back unchanged any values written as argv, before or after the command', () => {
  const app = program()
  const decimal = fc.double({ min: -(2 ** 53 - 1), max: 2 ** 53 - 1, noNaN: true }).map((n) => n + 0)
  const values = fc.record({
    first: text,
    rest: fc.array(text),
    tag: fc.array(text, { minLength: 1 }),
    n: decimal,
    message: text,
    split: fc.nat(4),
  })
  holds(
    1000,
    fc.property(values, ({ first, rest, tag, n, message, split }) => {
      const options = [[`--message=${message}`], ['-n', `${n}`], ...tag.map((each) => [`-t=${each}`])]
      const parsed = app.parseArgv([
        ...options.slice(0, split).flat(),
        'add',
        ...options.slice(split).flat(),
        '--',
        first,
        ...rest,
      ])
      expect([parsed.arguments, parsed.options]).toEqual([[first, rest], { tag, n, message, color: true }])
    }),
  )
})

it('reads JSON as JSON.parse does, and anything else to a value or a located problem', () => {
  holds(
    1500,
    fc.property(
      fc.jsonValue({ stringUnit: 'binary' }),
      fc.constantFrom('', '\t', '\r\n '),
      fc.nat(),
      text,
      (value, indent, at, damage) => {
        const json = JSON.stringify(value, null, indent)
        const read = (source) => withNumbers(readJson(source))
        expect(read(json)).toStrictEqual(JSON.parse(json))
        const cut = at % json.length
        const damaged = json.slice(0, cut) + damage.slice(0, 1) + json.slice(cut + 1)
        const attempt = (parse) => {
          try {
            return { value: parse(damaged) }
          } catch (error) {
            return { error }
          }
        }
        const [ours, theirs] = [attempt(read), attempt(JSON.parse)]
        if (ours.error) expect(ours.error).toBeInstanceOf(ConfigProblem)
        // A number that would be rounded stays text.
        if (/\d{16}|e\+?\d{3}/i.test(damaged)) return
        if (!theirs.error && !ours.error?.message.includes('given twice')) expect(ours).toStrictEqual(theirs)
      },
    ),
  )
})

it('restores a damaged state to a working command, or refuses it and changes nothing', () => {
  const saved = JSON.stringify(program())
  const places = (holder) =>
    Object.entries(holder).flatMap(([key, value]) => [
      [holder, key],
      ...(value && typeof value === 'object' ? places(value) : []),
    ])
  const replacement = fc.oneof(
    fc.anything({ maxDepth: 1, withBigInt: true, withDate: true }),
    token,
    fc.array(token, { maxLength: 2 }),
    fc.record({ $type: fc.constantFrom('Date', 'Map', 'bigint', 'object'), value: fc.jsonValue({ maxDepth: 1 }) }),
  )
  holds(
    1500,
    fc.property(fc.nat(), replacement, argv, (at, value, tokens) => {
      const state = JSON.parse(saved)
      const [holder, key] = places(state)[at % places(state).length]
      holder[key] = value
      const target = build(['--kept'])
      const before = target.toJSON()
      try {
        target.setState(state)
      } catch (error) {
        expect(error).toBeInstanceOf(DefinitionError)
        expect(target.toJSON()).toEqual(before)
        return
      }
      const again = new Command('again').setState(JSON.parse(JSON.stringify(target)))
      expect(again.commands.map((each) => each.renderHelp())).toEqual(target.commands.map((each) => each.renderHelp()))
      try {
        target.tryParseArgv(tokens)
      } catch (error) {
        // Names in types and relations are looked up only now.
        expect(error).toBeInstanceOf(DefinitionError)
      }
    }),
  )
})

it('renders help with no line too wide and no word lost', () => {
  const word = fc.oneof(
    fc.stringMatching(/^[!-~]{1,20}$/),
    fc.string({
      unit: fc.constantFrom('日', '本', '。', '😀', '👨‍👩‍👧', 'e\u0301', '한', 'é'),
      minLength: 1,
      maxLength: 60,
    }),
  )
  const prose = fc
    .array(fc.tuple(word, fc.constantFrom(' ', ' ', '  ', '\n')), { maxLength: 20 })
    .map((pairs) => pairs.flat().join(''))
  const entries = fc.array(fc.tuple(fc.integer({ min: 2, max: 30 }), prose), { maxLength: 4 })
  const settings = fc.record({
    helpWidth: fc.integer({ min: 44, max: 140 }),
    layout: fc.constantFrom(undefined, 'aligned'),
  })
  const squeezed = (written) => written.replace(/\s/g, '')
  holds(
    300,
    fc.property(prose, entries, settings, (description, described, { helpWidth, layout }) => {
      const app = new Command('app').setDescription(description).addExample('app', description)
      for (const [index, [length, about]] of described.entries()) {
        const name = `${'n'.repeat(length)}${index}`
        app
          .addOption(`--${name} <${name}>`, about)
          .addArgument(`<${name}>`, about)
          .addSubcommand(name)
          .setDescription(about)
      }
      const help = app.renderHelp(Object.assign(new Help(), { helpWidth, layout }))
      for (const line of help.split('\n')) expect(stringWidth(line), line).toBeLessThanOrEqual(helpWidth)
      expect(squeezed(help).split(squeezed(description)).length).toBeGreaterThan(2)
      for (const [, about] of described) expect(squeezed(help)).toContain(squeezed(about))
    }),
  )
})
