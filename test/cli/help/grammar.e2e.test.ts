import { renderManPage } from '@x/lib/cli'
import { expect } from 'vitest'
import { exec, itWith } from '../../support/consumer.js'
import { AFTER, program } from './grammar-program.js'

itWith('mandoc')('shows it in a man page', async () => {
  const input = await renderManPage(program(), { date: '2020-01-01' })
  expect(exec('mandoc', ['-T', 'lint', '-W', 'warning'], { input }).stdout).toBe('')
  const text = exec('mandoc', ['-T', 'utf8'], { input }).stdout.replace(/.[\b]/g, '').replaceAll('\u00a0', ' ')
  for (const part of [
    'Give at most one of --json or --yaml.',
    '--color[=when]',
    '** banner **',
    ...AFTER.split('\n'),
  ]) {
    expect(text).toContain(part)
  }
})
