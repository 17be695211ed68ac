// Programs whose output scripts may read. `fixtures/released.txt` is what an earlier release printed for them, and is never edited.

const ROWS = {
  'numbers stay left': [
    { id: 1, size: 1024.5, big: 10n },
    { id: 200, size: -3, big: 123456789012345678901234567890n },
  ],
  'nothing is cut': [
    { id: 1, title: 'word '.repeat(40), state: 'open' },
    { id: 2, title: '日本語 🎉', state: null },
  ],
  'a line break is spelled out': [{ note: 'one\ntwo\tthree', at: new Date(0) }],
  'a list makes an outline': [
    { id: 1, labels: ['bug', 'ui'] },
    { id: 2, labels: [] },
  ],
  'keys differ': [{ a: 1 }, { b: 2, a: 3 }, {}],
  'names go one to a line': ['a', 'b c', 3],
  'an empty list prints nothing': [],
}

function shop({ boolean, command, number, optionsOf, positional, string }, { annotate, arrayOf, withDefault }) {
  const list = command({
    name: 'list',
    desc: 'List the orders',
    options: {
      dryRun: boolean().desc('Change nothing'),
      cache: boolean().default(true),
      outDir: string().alias('o'),
      pageSize: number().int().min(1).default(20),
      which: positional().desc('Which rows'),
    },
    output: 'unknown',
    handler: ({ which }) => ROWS[which],
  })
  const titled = command({
    name: 'Titled',
    output: arrayOf({ id: annotate('integer', { title: 'Number' }) }),
    handler: () => [{ id: 7 }],
  })
  const options = optionsOf({ 'since?': 'Date', 'admin?': 'webEmail', db: { poolSize: withDefault('integer', 5) } })
  return [list, titled, command({ name: 'db:sync', options, handler() {} }), command({ name: 'db_up', handler() {} })]
}

function fluent({ Command }, { JSTypeChecker }) {
  const checker = new JSTypeChecker()
  checker.addCustomHandler('semver', (value) => /^\d+\.\d+\.\d+$/.test(value), {
    description: 'a version such as 1.2.3',
  })
  return new Command('build')
    .setChecker(checker)
    .addOption('--no-cache', 'Start afresh', { env: 'X_CACHE' })
    .addOption('--minify', 'Make it small', { defaultValue: true, requires: 'target' })
    .addOption('-T, --target <v>', 'The version to build for', { type: 'semver' })
    .addOption('-t, --tag <semver>', '', { type: 'semver' })
    .addOption('--über')
    .addOption('-2')
    .action(() => {})
}

/** All that the programs print to a pipe, given the package's two entries. */
export async function transcriptOf(cli, jstc) {
  const lines = [
    ...Object.keys(ROWS).map((which) => [shop, ['list', which]]),
    ...['Titled', '-h', 'list -h', 'db:sync -h', 'db:sync --show-settings'].map((line) => [shop, line.split(' ')]),
    ...['-h', '--show-settings'].map((word) => [fluent, [word]]),
  ]
  let transcript = ''
  for (const env of [{}, { FORCE_COLOR: '1' }]) {
    for (const [program, argv] of lines) {
      const settings = { name: 'app', env, json: true, showSettings: argv.includes('--show-settings') }
      const { stdout, stderr } = await cli.runCaptured(program(cli, jstc), argv, settings)
      transcript += `$ ${argv.join(' ')}\n${stdout}${stderr && `stderr: ${stderr}`}`
    }
  }
  return transcript.replaceAll('\x1b', '^[')
}
