import { stripVTControlCharacters } from 'node:util'
import { Command, command, run } from '@x/lib/cli'
import { annotate, arrayOf, JSTC, withDefault } from '@x/lib/jstc'
import fc from 'fast-check'
import stringWidth from 'string-width'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'
import { fakeProcess } from '../../../support/commands.js'
import { holds, scaled } from '../../../support/fuzz.js'

async function onTerminal(app, line, columns, env = { NO_COLOR: '1' }, settings = {}) {
  const process = fakeProcess(line, { env })
  Object.assign(process.stdout, { isTTY: true, columns })
  await run(app, { process, ...settings })
  return { stdout: process.stdout.text, stderr: process.stderr.text }
}

const listing = (rows, output = 'unknown', more = {}) => command({ name: 'ls', output, handler: () => rows, ...more })
const table = async (rows, columns, output?) => (await onTerminal(listing(rows, output), '', columns)).stdout

const PULLS = [
  { id: 7, title: 'Read the settings of a project from the nearest folder', by: 'kim', labels: ['bug', 'cli'] },
  { id: 1204, title: '設定ファイルを読む 🎉\nand more', by: 'somebody-with-a-long-name', labels: [] },
]

it('aligns numbers right, joins lists and shows a line break as a space', async () => {
  expect(await table(PULLS, 120)).toBe(`\
  id  title                                                   by                         labels
   7  Read the settings of a project from the nearest folder  kim                        bug, cli
1204  設定ファイルを読む 🎉 and more                          somebody-with-a-long-name
`)
})

it('cuts the widest columns first', async () => {
  expect(await table(PULLS, 80)).toBe(`\
  id  title                                  by                         labels
   7  Read the settings of a project from …  kim                        bug, cli
1204  設定ファイルを読む 🎉 and more         somebody-with-a-long-name
`)
  expect(await table(PULLS, 42)).toBe(`\
  id  title         by            labels
   7  Read the se…  kim           bug, cli
1204  設定ファイ…   somebody-wi…
`)
})

it('gives each row a block, uncut, where columns cannot fit', async () => {
  expect(await table(PULLS, 32)).toBe(`\
id      7
title   Read the settings of a
        project from the nearest
        folder
by      kim
labels  bug, cli

id      1204
title   設定ファイルを読む 🎉
        and more
by
  somebody-with-a-long-name
labels
`)
})

it('cuts no number, among text or in a list', async () => {
  const rows = [{ size: 12345678901234567890n }, { size: 'a size that nobody has measured' }]
  expect(await table(rows, 20)).toBe('size\n12345678901234567890\na size that nobody …\n')
  expect(await table([{ ports: [8080, 8081, 8082, 8083] }], 16)).toBe('ports\n8080, 8081,…\n')
})

it('styles the header under the usual rules, and lets no cell steer the terminal', async () => {
  const app = listing([{ n: 1, 'a\nb': '\x1b[2J' }])
  expect((await onTerminal(app, '', 80, {})).stdout).toBe('\x1b[1mn\x1b[22m  \x1b[1ma\\u000ab\x1b[22m\n1  \\u001b[2J\n')
  expect((await onTerminal(app, '', 80, { TERM: 'dumb' })).stdout).toBe('n  a\\u000ab\n1  \\u001b[2J\n')
})

describe("a field's title is its header", () => {
  const id = annotate('integer', { title: 'No.' })
  const zodId = z.number().meta({ title: 'No.' })
  it.each([
    ['in a list', arrayOf({ id })],
    ['in a Type', arrayOf(JSTC.type({ id }))],
    ['under a default', arrayOf({ id: withDefault(id, 1) })],
    ['in a union', [arrayOf([{ other: 'string' }, { id }]), 'null']],
    ["in zod's list", z.array(z.object({ id: zodId }))],
    ["in zod's shape", arrayOf(z.object({ id: zodId }))],
    ["in zod's field", arrayOf({ id: zodId })],
  ])('%s', async (_, output) => {
    expect(await table([{ id: 5 }], 80, output)).toBe('No.\n  5\n')
  })

  it('even if two are the same', async () => {
    expect(await table([{ a: 1, b: 2 }], 80, arrayOf({ a: id, b: id }))).toBe('No.  No.\n  1    2\n')
  })
})

it('says on stderr that a list is empty, unless it has a format', async () => {
  expect(await onTerminal(listing([]), '', 80)).toEqual({ stdout: '', stderr: 'No results.\n' })
  expect(await onTerminal(listing(new Set()), '', 80)).toEqual({ stdout: '', stderr: 'No results.\n' })
  expect(await onTerminal(listing([], 'unknown', { format: () => '' }), '', 80)).toEqual({ stdout: '', stderr: '' })
  expect(await onTerminal(listing([]), '--json', 80, {}, { json: true })).toEqual({ stdout: '[]\n', stderr: '' })
})

it('keeps the outline for nested shapes, and takes 80 columns for a terminal of unknown size', async () => {
  expect(await table([{ a: { b: 1 } }], 80)).toBe('- a:\n    b: 1\n')
  expect(await table([{ a: 'x'.repeat(99) }], 0)).toBe(`a\n${'x'.repeat(79)}…\n`)
})

it('escapes a line break in the key of a result that does not fit', async () => {
  for (const output of ['Record<string, integer>', z.strictObject({})]) {
    const { stderr } = await onTerminal(listing({ 'a\nerror: b': 'x' }, output), '', 80)
    expect(stderr).toMatch(/^error: .*\n {2}result.*a\\u000aerror: b.*\n$/)
  }
})

const PIECES = [
  ...'ab Z-/.,[ \n\t\x1bé日本語、한ｶ',
  'e\u0301',
  '🎉',
  '👩‍💻',
  '🇩🇪',
  '❤️',
  '👍🏽',
  'longerword',
  'ไทย',
  'हिन्दी',
]
const text = fc.string({ unit: fc.constantFrom(...PIECES), maxLength: 40, size: 'max' })
const number = fc.oneof(fc.integer(), fc.double(), fc.bigInt())
const cell = fc.oneof(text, number, fc.constantFrom(null, true, new Date(0)), fc.array(fc.oneof(text, number)))
const key = fc.string({ unit: fc.constantFrom(...PIECES), minLength: 1, maxLength: 4 })
const rows = fc
  .uniqueArray(fc.tuple(key, fc.constantFrom(text, number, cell)), {
    minLength: 1,
    maxLength: 6,
    selector: ([name]) => name,
  })
  .chain((columns) => fc.array(fc.record(Object.fromEntries(columns)), { minLength: 1, maxLength: 5 }))

function expectToFit(printed, columns) {
  for (const line of stripVTControlCharacters(printed).split('\n')) {
    if (stringWidth(line) > columns) expect(line, 'is too wide, and not one word').not.toMatch(/ /)
  }
}

const withoutSpace = (printed) => printed.replace(/\s/g, '')

it('makes no line wider than the terminal unless one word is, and cuts no number', async () => {
  const seen = { cut: 0, blocks: 0 }
  await holds(
    2000,
    fc.asyncProperty(rows, fc.integer({ min: 4, max: 140 }), async (rows, columns) => {
      const printed = stripVTControlCharacters((await onTerminal(listing(rows), '', columns, {})).stdout)
      expectToFit(printed, columns)
      const words = printed.split(/\s+/)
      for (const value of rows.flatMap(Object.values)) {
        if (typeof value === 'number' || typeof value === 'bigint') expect(words).toContain(String(value))
      }
      if (printed.includes('…')) seen.cut++
      if (printed.split('\n').length <= rows.length + 2) return
      seen.blocks++
      for (const value of rows.flatMap(Object.values).filter((each) => typeof each === 'string')) {
        expect(withoutSpace(printed)).toContain(withoutSpace(value).replaceAll('\x1b', '\\u001b'))
      }
    }),
  )
  expect(Math.min(seen.cut, seen.blocks)).toBeGreaterThan(scaled(300))
})

describe('--show-settings', () => {
  const shown = async (app, argv, columns, env = {}) =>
    (
      await onTerminal(
        app.action(() => {}),
        [...argv, '--show-settings'],
        columns,
        env,
        { showSettings: true },
      )
    ).stdout

  it('wraps to the terminal', async () => {
    const app = new Command('app')
      .addOption('--port <n>', '', { env: 'APP_PORT' })
      .addOption('--greeting <text>', '', { defaultValue: 'Good morning to all who read this far' })
    expect(await shown(app, ['--port', '80'], 40, { APP_PORT: '8080' })).toBe(`\
port      80     --port, over 8080 from
                 APP_PORT
greeting  Good morning to all who read
          this far
                 default
`)
  })

  it('fits and cuts nothing, whatever the values', async () => {
    const value = text.map((each) => `x${each.replace(/\p{Cc}/gu, '')}x`)
    await holds(
      500,
      fc.asyncProperty(value, value, fc.integer({ min: 4, max: 140 }), async (typed, variable, columns) => {
        const app = new Command('app').addOption('--a-long-name <v>', '', { env: 'A' }).addOption('-b')
        const printed = await shown(app, ['--a-long-name', typed], columns, { A: variable })
        expectToFit(printed, columns)
        expect(withoutSpace(printed)).toBe(
          withoutSpace(`a-long-name ${typed} --a-long-name, over ${variable} from A b not set`),
        )
      }),
    )
  })
})
