import { expect, it } from 'vitest'
import { build } from '../../../support/commands.js'

// Work that grew with the square of these would not end.
it.each([
  ['passed through', [['[rest...]', { passThrough: true }]], (n) => `w${n}`],
  ['unknown options', [['[rest...]', { passThrough: 'unknown' }]], (n) => `--w${n}`],
  ['before a last', ['<all...>', ['<to>', { last: true }]], (n) => `w${n}`],
  ['pairs', [['-e <pair>', { repeat: true, type: 'Record<string, integer>' }]], (n) => `-ek${n}=1`],
  ['tuples', [['-t <a> <b>', { repeat: true, type: 'integer' }]], (n) => (n % 3 ? '1' : '-t')],
  ['for a default command', [{ main: [['-t <a>', { repeat: true }]] }], (n) => (n % 2 ? 'w' : '-t')],
])('parses a million words, %s', (_, parts, wordAt) => {
  const app = build(parts)
  if (app.commands.length > 0) app.setDefaultCommand('main')
  const { options, arguments: lists } = app.parseArgv(Array.from({ length: 1_000_002 }, (_, n) => wordAt(n)))
  expect(Object.keys(lists[0] ?? Object.values(options)[0]).length).toBeGreaterThan(333_333)
})
