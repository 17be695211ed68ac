import { boolean, Command, command, runCaptured, string } from '@x/lib/cli'
import { expect, it, vi } from 'vitest'
import { build } from '../../../support/commands.js'

const handler = vi.fn()
const load = vi.fn(async () => command({ name: 'lazy', options: { deep: string() }, handler }))

function program() {
  const app = build([
    ['--key <k>', { required: true, secret: true, choices: ['hunter2'] }],
    ['--debug', { hidden: true }],
    {
      serve: [
        ['<root>', { complete: 'directory' }],
        ['[names...]', { complete: async (word) => [`${word}1`, { value: 'x\ny' }, 'other'] }],
        ['--jobs <n>', { type: "'auto'|4|number" }],
        '--open',
        ['--tls <on>', { type: 'boolean' }],
        ['--color [when]', { choices: ['never'] }],
        ['--broken <v>', { complete: () => Promise.reject(new Error('no')) }],
      ],
    },
  ])
  app.commands[0].setAliases('up').action(handler)
  app.addSubcommand('secret').setHidden()
  return app.addCommand(command({ name: 'lazy', load }))
}

async function complete(line) {
  const hook = vi.fn()
  const { exitCode, stdout, stderr } = await runCaptured(program(), ['__complete', 'fish', `app ${line}`], {
    completion: true,
    hook,
  })
  expect([exitCode, stderr, handler.mock.calls, hook.mock.calls]).toEqual([0, '', [], []])
  return stdout
    .split('\n')
    .map((row) => row.split('\t')[0])
    .filter((word) => word && word !== 'none')
}

it.each([
  ['', ['serve', 'lazy', 'completion', 'help']],
  ['u', ['up']],
  ['help s', ['serve']],
  ['-', ['--key', '-h', '--help']],
  ['--key ', []],
  ['nope ', []],
  ['up --j', ['--jobs']],
  ['up --no-', ['--no-open']],
  ['up --jobs ', ['auto', '4']],
  ['up --jobs=a', ['auto']],
  ['up --tls ', ['true', 'false']],
  ['up --color ', ['never']],
  ['up --broken ', []],
  ['up --nope=', []],
  ['up ', ['directory']],
  ['up . a "b ', ['b 1']],
  ['up . ', ['1', 'other']],
  ['up . -- -', ['-1']],
  ['completion z', ['zsh']],
])('completes %j', async (line, expected) => {
  expect(await complete(line)).toEqual(expected)
})

it('loads a lazy command only for its own candidates', async () => {
  load.mockClear()
  await complete('la')
  expect(load).not.toHaveBeenCalled()
  expect(await complete('lazy --d')).toEqual(['--deep'])
})

it('prints a script whatever the program requires, and only when asked to offer one', async () => {
  for (const app of [program(), build(['<file>'])]) {
    expect((await runCaptured(app, ['completion', 'bash'], { completion: true })).stdout).toContain(
      "complete -F _app_completion -- 'app'",
    )
  }
  expect((await runCaptured(program(), ['completion', 'csh'], { completion: true })).exitCode).toBe(2)
  expect((await runCaptured(program(), ['completion', 'bash'])).exitCode).toBe(2)
})

it('yields to a command of that name', async () => {
  const own = new Command('completion').action((_, { stdout }) => stdout.write('mine'))
  expect((await runCaptured([own], ['completion'], { completion: true })).stdout).toBe('mine')
})

it.each([
  ['', 'file'],
  ['--out ', 'file'],
  ['--out=', 'file'],
  ['--count ', 'none'],
  ['--token ', 'none'],
  ['--count >', 'file'],
  ['--count 2> ', 'file'],
  ['--count &>>lo', 'file'],
  ['--count < "a b', 'file'],
  ['--count > log ', 'none'],
  ['2>&1 --count ', 'none'],
  ["--out '>' --count ", 'none'],
  ['--count \\>', 'none'],
])('after %j, asks the shell for: %s', async (line, paths) => {
  const app = build(['<file>', '--out <o>', ['--count <n>', { type: 'integer' }], ['--token <t>', { secret: true }]])
  const { stdout } = await runCaptured(app, ['__complete', 'bash', `app ${line}`, ''], { completion: true })
  expect(stdout.split('\t')[0]).toBe(paths)
})

it.each([
  ['go ', [], {}],
  ['go 1 a b ', [1, ['a', 'b']], {}],
  ['--who me go 1 >log --port 80 --port 81 -f x', [1], { who: 'me', port: 81, f: true }],
  ['go 1 --port nope ', [1], {}],
  ['go 1 --tag ', [1], {}],
])('tells a complete function what %j has typed', async (line, typed, options) => {
  const complete = vi.fn(() => [])
  const app = build([
    {
      go: [
        ['<n>', { type: 'integer', complete }],
        ['[rest...]', { complete }],
        ['--port <n>', { type: 'integer', defaultValue: 1, env: 'PORT' }],
        ['--tag <t>', { complete, required: true }],
        '-f',
      ],
    },
  ])
  const settings = { completion: true, globals: { who: string() }, env: { PORT: '2' } }
  await runCaptured(app, ['__complete', 'fish', `app ${line}`], settings)
  const [[, { command, ...values }]] = complete.mock.calls
  expect(command).toBe(app.commands[0])
  expect(values).toEqual({ arguments: typed, options })
})

async function offered(app, line) {
  const { stdout } = await runCaptured(app, ['__complete', 'fish', `app ${line}`], { completion: true })
  const [header, ...rows] = stdout.split('\n').slice(0, -1)
  const [paths, prefix] = header.split('\t')
  return [...(paths === 'none' ? [] : [`${prefix}<${paths}>`]), ...rows.map((row) => prefix + row.split('\t')[0])]
}

it.each([
  ['', ['serve', 'exec', 'cp', 'test', 'completion', 'man', 'up', 'down']],
  ['-', ['-C', '--size', '--set', '--mount', '--color', '-?']],
  ['-C ', ['<directory>']],
  ['serve -', ['--size', '--set', '--mount', '--color', '-?']],
  ['--size ', ['small']],
  ['--size small ', ['true', 'false']],
  ['--size small true ', ['up', 'down']],
  ['--color ', ['up', 'down']],
  ['--color=', ['--color=auto']],
  ['--set ', []],
  ['--set k=', ['k=on', 'k=off']],
  ['--set=k=of', ['--set=k=off']],
  ['--mount k=', ['k=<directory>']],
  ['exec -', ['-C', '-?']],
  ['exec ', ['node']],
  ['exec node -', ['-x']],
  ['cp ', ['from']],
  ['cp from ', ['from', 'to']],
  ['test ', []],
  ['test a -- -', ['--bail']],
])('completes the wider grammar: %j', async (line, expected) => {
  const app = build([
    ['-C <dir>', { local: true, complete: 'directory' }],
    {
      serve: [
        ['[way]', { choices: ['up', 'down'] }],
        ['--size <a> <b>', { type: "['small', boolean]" }],
        ['--set <pair>', { repeat: true, type: "Record<string, 'on'|'off'>" }],
        ['--mount <pair>', { repeat: true, type: 'Record<string, string>', complete: 'directory' }],
        ['--color[=when]', { choices: ['auto'] }],
      ],
      exec: [
        '-C',
        ['[command...]', { passThrough: true, complete: (_, typed) => (typed.arguments[0] ? ['-x'] : ['node']) }],
      ],
      cp: [
        ['<from...>', { complete: () => ['from'] }],
        ['<to>', { last: true, complete: () => ['to'] }],
      ],
      test: [
        ['[files...]', { hidden: true }],
        ['[flags...]', { passThrough: '--', choices: ['--bail'] }],
      ],
    },
  ])
  expect(await offered(app.setDefaultCommand('serve').setBuiltIns({ help: '-?', helpCommand: 'man' }), line)).toEqual(
    expected,
  )
})

it.each([
  ['--dry=', ['true', 'false']],
  ['-d=f', ['false']],
  ['--dry ', ['prod']],
  ['--no-dry=', []],
  ['--no-s', ['--no-skip']],
  ['--no-o', []],
  ['--no-skip=', []],
  ['--no-skip ', ['prod']],
  ['--pa', ['--pageSize']],
  ['--pa', ['--page-size'], { layout: 'aligned' }],
])('knows the spellings of builders: %s', async (line, expected, helpConfiguration = {}) => {
  const options = {
    dry: boolean().alias('d').attached(),
    skip: string().enum('a', 'b').array().default(['a']),
    only: string().array(),
    pageSize: string(),
  }
  const app = command({ name: 'app', options, handler }).addArgument('[where]', '', { choices: ['prod'] })
  const { stdout } = await runCaptured(app, ['__complete', 'fish', `app ${line}`], {
    completion: true,
    helpConfiguration,
  })
  expect(stdout.match(/^(?!none\t)[^\t\n]+/gm) ?? []).toEqual(expected)
})
