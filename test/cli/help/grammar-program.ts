import { build } from '../../support/commands.js'

export const AFTER = 'Exit codes:\n  0   fine\n  1   <b>not</b> fine\n.so ```'

export function program() {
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
