import { describe, expect, it } from 'vitest'
import { build, outcomeOf, restored } from '../../../support/commands.js'

// The main command lines of well-known tools, modelled from the syntax that their manuals give.

const pairs = { repeat: true, type: 'Record<string, string>' }
const verbatim = ['[command...]', { passThrough: true }]

const TOOLS = {
  docker: [
    () =>
      build([
        ['-H, --host <socket>', { local: true }],
        {
          run: [
            '-i',
            '-t',
            '--rm',
            ['-e, --env <pair>', pairs],
            ['-p, --publish <ports>', { repeat: true }],
            '-h, --hostname <name>',
            '<image>',
            verbatim,
          ],
        },
      ]),
    [
      [
        'run -it --rm -e A=1 -e B=2 -p 80:80 alpine sh -c ls',
        [
          'run',
          ['alpine', ['sh', '-c', 'ls']],
          { i: true, t: true, rm: true, env: { A: '1', B: '2' }, publish: ['80:80'] },
        ],
      ],
      ['-H here run -h box alpine ls --help', ['run', ['alpine', ['ls', '--help']], { host: 'here', hostname: 'box' }]],
      ['run --help', 'help of run'],
    ],
  ],
  cp: [
    () => build(['-r', ['--backup[=control]', { preset: 'existing' }], '<source...>', ['<directory>', { last: true }]]),
    [
      ['-r a b dir', ['app', [['a', 'b'], 'dir'], { r: true }]],
      ['--backup a b', ['app', [['a'], 'b'], { backup: 'existing' }]],
      ['a --backup=numbered -- -b', ['app', [['a'], '-b'], { backup: 'numbered' }]],
    ],
  ],
  git: [
    () =>
      build([
        ['-C <path>', { local: true, repeat: true, key: 'paths' }],
        ['-c <pair>', { ...pairs, local: true, key: 'config' }],
        {
          commit: [
            '-a',
            '-C, --reuse-message <commit>',
            '-c, --reedit-message <commit>',
            ['-m <msg>', { repeat: true }],
          ],
          log: ['--oneline', '[revisions...]', ['[paths...]', { passThrough: '--' }]],
        },
      ]),
    [
      ['-C dir commit -C HEAD', ['commit', [], { paths: ['dir'], 'reuse-message': 'HEAD' }]],
      [
        '-c user.name=x commit -am one -m two',
        ['commit', [], { config: { 'user.name': 'x' }, a: true, m: ['one', 'two'] }],
      ],
      ['log --oneline main topic -- src', ['log', [['main', 'topic'], ['src']], { oneline: true }]],
    ],
  ],
  ls: [
    () =>
      build([
        '-l',
        '-h, --human-readable',
        ['--color[=when]', { choices: ['always', 'auto', 'never'], preset: 'always' }],
        '[file...]',
      ])
        .setVersion('9')
        .setBuiltIns({ help: '--help', version: '--version' }),
    [
      ['-lh --color dir', ['app', [['dir']], { l: true, 'human-readable': true, color: 'always' }]],
      ['--color=never', ['app', [[]], { color: 'never' }]],
      ['-v', "Unknown option '-v'."],
    ],
  ],
  cargo: [
    () =>
      build([
        ['-v, --verbose', { count: true }],
        { test: ['--release', '[name]', ['[args...]', { passThrough: '--' }]] },
      ])
        .setVersion('1')
        .setBuiltIns({ version: '-V, --version' }),
    [
      [
        'test -vv parser -- --nocapture --test-threads 1',
        ['test', ['parser', ['--nocapture', '--test-threads', '1']], { verbose: 2 }],
      ],
      ['test -- --help', ['test', [undefined, ['--help']], {}]],
      ['-V', 'version of app'],
    ],
  ],
  env: [
    () => build(['-i', ['-u, --unset <name>', { repeat: true }], verbatim]),
    [['-i -u A X=1 cmd --flag -i', ['app', [['X=1', 'cmd', '--flag', '-i']], { i: true, unset: ['A'] }]]],
  ],
  jq: [
    () => build(['-r', ['--arg <name> <value>', { repeat: true }], '<filter>', '[files...]']),
    [
      [
        '-r --arg a 1 --arg b 2 .x in.json',
        [
          'app',
          ['.x', ['in.json']],
          {
            r: true,
            arg: [
              ['a', '1'],
              ['b', '2'],
            ],
          },
        ],
      ],
    ],
  ],
  tar: [
    () => build(['-c', '-x', '-t', '-z', '-f <archive>', '[members...]']).addConstraint('exactlyOne', ['c', 'x', 't']),
    [
      ['-czf out.tgz a b', ['app', [['a', 'b']], { c: true, z: true, f: 'out.tgz' }]],
      ['-f out.tar', 'Give exactly one of -c, -x or -t.'],
      ['-cxf out.tar', '-c and -x cannot be used together. Give exactly one of -c, -x or -t.'],
    ],
  ],
  vite: [
    () =>
      build([
        '-m, --mode <mode>',
        { dev: ['[root]', ['--port <n>', { type: 'integer' }], '--host [host]'], build: ['[root]'] },
      ]).setDefaultCommand('dev'),
    [
      ['--port 3000 site', ['dev', ['site'], { port: 3000 }]],
      ['--host', ['dev', [], { host: true }]],
      ['-m build build site', ['build', ['site'], { mode: 'build' }]],
    ],
  ],
}

describe.each(Object.entries(TOOLS))('%s', (_, [define, rows]) => {
  it.each(rows)('%s', (line, expected) => {
    expect(outcomeOf(define(), line)).toEqual(expected)
    expect(outcomeOf(restored(define()), line)).toEqual(expected)
  })
})
