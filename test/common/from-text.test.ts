import { JSTC } from '@x/lib/jstc'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { roundsToWhole } from '../../src/common/from-text.js'
import { build, received } from '../support/commands.js'
import { holds } from '../support/fuzz.js'

it('tells a fraction that is rounded away as exact arithmetic does', () => {
  const digits = fc
    .tuple(fc.constantFrom('0', '9'), fc.nat(22), fc.constantFrom('', '0', '1'))
    .map(([digit, count, last]) => digit.repeat(count) + last)
  holds(
    3000,
    fc.property(
      fc.constantFrom('', '-', '+'),
      fc.nat(20),
      digits,
      fc.integer({ min: -400, max: 25 }).map((n) => (n % 3 ? n % 26 : n)),
      (sign, whole, fraction, exponent) => {
        const text = `${sign}${whole}.${fraction}e${exponent}`
        const places = BigInt(Math.max(0, fraction.length - exponent))
        const hasFraction = BigInt(whole + fraction) % 10n ** places !== 0n
        expect(roundsToWhole(text), text).toBe(hasFraction && Number.isInteger(Number(text)))
      },
    ),
  )
})

describe.each(['0.99999999999999999', '1e-400'])('%s, which is whole only by rounding', (text) => {
  /** For a type of number: an option, and the line, variables or config file that give it the text. */
  const SOURCES = {
    'on a line': (type) => [{ type }, `--n ${text}`],
    'in a variable': (type) => [{ type, env: 'N' }, '', { env: { N: text } }],
    'in a config file': (type) => [{ type }, '', { config: `{"n":${text}}` }],
    'in a pair': (type) => [{ type: `Record<string, ${type}>`, repeat: true }, `--n a=${text}`],
    'in a JSON word': (type) => [{ type: JSTC.type({ a: `${type}[]` }) }, `--n {"a":[${text}]}`],
    "in a config file's object": (type) => [{ type: JSTC.type({ a: type }) }, '', { config: `{"n":{"a":${text}}}` }],
  }

  it.each(Object.entries(SOURCES))('is a number but no integer %s', async (_, sourceFor) => {
    function outcomeFor(type) {
      const [settings, line, given] = sourceFor(type)
      return received(build([['--n <value>', settings]]), line, given)
    }
    expect(await outcomeFor('integer')).toMatch(/expected integer/)
    expect(JSON.stringify(await outcomeFor('number'))).toMatch(new RegExp(`[:[]${Number(text)}[}\\]]`))
  })

  it('is no item of a list of integers, no choice and no count', async () => {
    expect(await received(build([['--n <values...>', { type: 'integer[]' }]]), `--n ${text}`)).toMatch(/Invalid/)
    expect(await received(build([['--n <value>', { choices: [0, 1] }]]), `--n ${text}`)).toMatch(/Invalid/)
    expect(await received(build([['-n', { count: true, env: 'N' }]]), '', { env: { N: text } })).toMatch(
      /expected a count/,
    )
  })
})
