import { renderManPage } from '@x/lib/cli'
import fc from 'fast-check'
import { afterEach, expect, vi } from 'vitest'
import { exec, itWith } from '../../../support/consumer.js'
import { holds } from '../../../support/fuzz.js'
import { program } from './program.js'

afterEach(() => vi.unstubAllEnvs())

itWith('mandoc')('gives mandoc nothing to warn of, and text that it prints as written', async () => {
  const text = '.so /etc/hosts\n\'quoted\nC:\\new \\fB a|b "c" -x 日本'
  const printed = exec('mandoc', ['-Tutf8'], { input: await renderManPage(program(text)) }).stdout
  for (const line of text.split('\n')) expect(printed).toContain(line)

  const piece = fc.constantFrom(
    '.',
    "'",
    '\\',
    '|',
    '"',
    '\n',
    '\n\n',
    ' ',
    '\t',
    '\r',
    '\x1b',
    'word',
    'é😀',
    '.SH X',
    'long words '.repeat(9),
    '\ud800',
  )
  await holds(
    40,
    fc.asyncProperty(fc.array(piece, { maxLength: 8 }), async (pieces) => {
      const input = await renderManPage(program(pieces.join('')), { date: '2020-01-01' })
      expect(exec('mandoc', ['-Tlint', '-Wwarning'], { input })).toEqual({ status: 0, stdout: '', stderr: '' })
    }),
  )
})
