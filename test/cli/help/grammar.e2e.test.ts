import { renderManPage } from '@x/lib/cli'
import { expect } from 'vitest'
import { build } from '../../support/commands.js'
import { exec, itWith } from '../../support/consumer.js'

const AFTER = 'Exit codes:\n  0   fine\n  1   <b>not</b> fine\n.so ```'

function program() {
  const app = build([
    ['-C <dir>', { local: true }],
    '--json',
    '--yaml',
    {
      serve: [
        ['--size <w> <h>', { requires: 'color' }],
        '--color[=when]',
        ['-e <pair>', { repeat: true, type: 'Record<string, string>' }],
      ],
      test: ['[files...]', ['[flags...]', { passThrough: '--' }]],
    },
  ])
  return app
    .setVersion('1')
    .setDefaultCommand('serve')
    .addConstraint('atMostOne', ['json', 'yaml'])
    .setBuiltIns({ help: { flags: '-?, --help', description: 'Explain' }, version: '-V', helpCommand: 'man' })
    .addHelpText('before', '  ** banner **')
    .addHelpText('after', AFTER)
}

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
