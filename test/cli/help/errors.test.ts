import { CliError, run } from '@x/lib/cli'
import { expect, it } from 'vitest'
import { build, fakeProcess } from '../../support/commands.js'

const LONG = 'The quick brown fox jumps over the lazy dog, and then does it all again.'
const WRAPPED = 'The quick brown fox jumps over\nthe lazy dog, and then does it all\nagain.'

async function stderrOf(line, handler, stream, env = { NO_COLOR: '1' }) {
  const process = fakeProcess(line, { env })
  Object.assign(process.stderr, stream)
  await run(build([['--old', { deprecated: LONG }]]).action(handler), { process })
  return process.stderr.text
}

const NARROW = { isTTY: true, columns: 40 }
const throwing = (error) => () => Promise.reject(error)

it.each([
  ['a failure and its cause', '', throwing(new Error(LONG, { cause: LONG }))],
  ['a hint', '', throwing(new CliError('No.', { hint: LONG }))],
  ['a warning', '--old', () => {}],
  ['a usage error', '--an-option-that-nobody-knows --ol', () => {}],
])('wraps %s at word boundaries on a terminal, and only there', async (_, line, handler) => {
  const piped = await stderrOf(line, handler, { columns: 40 })
  const shown = await stderrOf(line, handler, NARROW)
  const widest = (text) => Math.max(...text.split('\n').map(({ length }) => length))
  expect(widest(piped)).toBeGreaterThan(40)
  expect(widest(shown)).toBeLessThanOrEqual(40)
  expect(shown.split(/\s+/)).toEqual(piped.split(/\s+/))
})

it('counts no colour codes', async () => {
  expect(await stderrOf('', throwing(new Error(LONG)), NARROW, {})).toBe(`\x1b[31merror:\x1b[39m ${WRAPPED}\n`)
})

it('leaves long words, stacks and quoted code whole', async () => {
  const message = `See\nhttps://example.com/${'a'.repeat(50)}\n    at ${LONG}\n\t${LONG}`
  expect(await stderrOf('', throwing(new Error(message)), NARROW)).toBe(`error: ${message}\n`)
})
