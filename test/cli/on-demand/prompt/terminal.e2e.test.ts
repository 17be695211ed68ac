import { describe, expect } from 'vitest'
import { itWith } from '../../../support/consumer.js'
import { program } from '../../../support/program.js'
import { PATIENCE_MS, terminal } from '../../../support/terminal.js'

const it = itWith('tmux')

const define = `.addOption('--port <n>', 'Port', { type: 'integer', required: true, prompt: true })
  .addOption('--key <x>', 'Key', { type: 'string(8..)', secret: true, prompt: true })`
const report = `use: async ({ options }, context, next) => {
  console.log('got', options.port, options.key?.length, context.sourceOf('port'))
  await next() }`

/** Ends by showing the exit code, and whether the terminal's modes are as they were. */
const start = (line, way = 'run', body = '') =>
  terminal(
    { 'main.js': program(body, { way, define, settings: report, after: "console.log('run gave', code)" }) },
    `modes=$(stty -g); ${line}; echo "code $? $([ $modes = $(stty -g) ] && echo restored)."`,
  )

describe.each(['run', 'CLI'])('under %s', (way) => {
  it('a bad answer is explained and asked again, and no secret reaches the screen', async () => {
    const session = start('app', way)
    await session.at('Port:', 'x', 'Enter')
    await session.at("Invalid value 'x' for --port: expected integer.\nPort:", '81', 'BSpace', '0', 'Enter')
    await session.at('Key:', 'ZQZ', 'Enter')
    await session.at('Invalid value for --key', 'ZQZQ', 'Left', 'C-l', 'ZQZQZ', 'BSpace', 'Enter')
    await session.sees('Key:\ngot 80 8 prompt\nrun gave 0\ncode 0 restored.')
    expect(await session.bytesUpTo('restored')).not.toMatch(/[ZQ]/)
  })

  it('Ctrl-C interrupts the run', async () => {
    const session = start('app --port 1', way)
    await session.at('Key:', 'ZQZ', 'C-c')
    await session.sees('code 130 restored.')
    expect(session.screen()).toBe('Key:\nrun gave 130\ncode 130 restored.')
  })

  it('Ctrl-D is a usage error', async () => {
    const session = start('app', way)
    await session.at('Port:', 'C-d')
    await session.sees('code 2 restored.')
    expect(session.screen()).toMatch(/^Port:\nerror: No answer was given for --port.\n\nUsage: app/)
  })
})

it('a secret that is pasted with the answer before it stays hidden', async () => {
  const session = start('app')
  await session.at('Port:', '80\rZQZQZQZQ\r')
  expect(await session.bytesUpTo('code 0 restored.')).not.toMatch(/[ZQ]/)
  expect(session.screen()).toContain('got 80 8 prompt')
})

it('a secret is asked for again after Ctrl-Z and fg, and stays hidden', async () => {
  const session = start(`PS1='ready> ' bash --norc -i`)
  await session.at('ready>', `"${process.execPath}" main.js --port 1`, 'Enter')
  await session.at('Key:', 'ZQZQ', 'C-z')
  await session.at('Stopped', 'fg', 'Enter')
  await expect.poll(() => session.screen().match(/Key:/g), { timeout: PATIENCE_MS }).toHaveLength(2)
  await session.at('Key:', 'ZQZQ', 'Enter')
  expect(await session.bytesUpTo('run gave')).not.toContain('ZQ')
  expect(session.screen()).toContain('got 1 8 argv')
})

it('SIGTERM leaves the terminal as it was', async () => {
  const session = start(`(until [ "$modes" != "$(stty -g </dev/tty)" ]; do sleep 0.05; done; kill $(cat pid)) &
    sh -c 'echo $$ >pid; exec "${process.execPath}" main.js --port 1'`)
  await session.sees('code 143 restored.')
})

it('questions reach the terminal when stdout is a pipe', async () => {
  const session = start('app --key 12345678 | sed s/^/out:/')
  await session.at('Port:', '80', 'Enter')
  await session.sees('Port: 80\nout:got 80 8 prompt\nout:run gave 0\ncode 0')
})

it('the handler can read stdin afterwards', async () => {
  const body =
    "console.log('more?'); const [line] = await once(context.stdin, 'data'); console.log('read ' + line); context.stdin.pause()"
  const session = start('app --key 12345678', 'run', body)
  await session.at('Port:', '80', 'Enter')
  await session.at('more?', 'abc', 'Enter')
  await session.sees('more?\nabc\nread abc')
})

it.each(['app < <(sleep 1000)', 'app </dev/null', 'app 2> >(cat >&2)', 'CI=1 app'])(
  'nothing waits for: %s',
  async (line) => {
    const session = start(line)
    await session.sees('code 2 restored.')
    await session.sees('Missing required option --port.')
    expect(session.screen()).not.toContain('Port:')
  },
)

it.each(['CI=false', 'CI=0', 'CI=FALSE', 'CI='])('asks under %s', async (variable) => {
  const session = start(`${variable} app --key 12345678`)
  await session.at('Port:', '80', 'Enter')
  await session.sees('got 80 8 prompt')
})

describe.each(['', 'TERM=dumb'])('with %j, a handler that reads at once after a question', (variable) => {
  // Without middleware, no promise stands between the answer and the handler.
  const reading = (read, way = 'run') => {
    const body = `const reading = (async () => { ${read} })(); console.log('more?'); console.log('read', JSON.stringify(await reading))`
    const source = `import { text } from 'node:stream/consumers'\nimport { createInterface } from 'node:readline'\n`
    return terminal(
      { 'main.js': source + program(body, { way, define }) },
      `${variable} app --key 12345678; echo "code $?."`,
    )
  }

  it.each([
    ['return text(context.stdin)', 'run'],
    ['return text(process.stdin)', 'CLI'],
    ["let all = ''; for await (const chunk of context.stdin) all += chunk; return all", 'run'],
    ["let all = ''; await once(context.stdin.on('data', (chunk) => { all += chunk }), 'end'); return all", 'run'],
    ["for await (const line of createInterface({ input: context.stdin })) return line + '\\n'", 'run'],
  ])('gets its input: %s', async (read, way) => {
    const session = reading(read, way)
    await session.at('Port:', '80', 'Enter')
    await session.at('more?', 'abc', 'Enter', 'C-d')
    await session.sees('read "abc\\n"')
    await session.sees('code 0.')
  })
})

it('lines that no question took are left for the handler', async () => {
  const body =
    "console.log('more?'); let all = ''; for await (const chunk of context.stdin) all += chunk; console.log(JSON.stringify(all))"
  const files = { 'main.js': program(body, { define: ".addOption('--title <x>', 'Title', { prompt: true })" }) }
  const session = terminal(files, 'app')
  await session.paste('Title:', 'Hello\none\ntwo\n')
  await session.at('more?', 'three', 'Enter', 'C-d')
  await session.sees('"one\\ntwo\\nthree\\n"')
})

describe.each(['', 'TERM=dumb'])("with %j, lines that are pasted at a secret's question", (variable) => {
  const secretFirst = `.addOption('--key <x>', 'Key', { type: 'string(4..)', secret: true, prompt: true })
    .addOption('--port <n>', 'Port', { type: 'integer', prompt: true })`
  const files = {
    'main.js': program("console.log(['got', input.options.port, input.options.key.length].join(' '))", {
      define: secretFirst,
    }),
  }

  it.each([
    ['two lines', 'ZQZQ\nZQ\n'],
    ['an unfinished line', 'ZQZQ\nZQ'],
    ['more than a terminal delivers at once', `ZQZQ\n${`${'ZQ'.repeat(32)}\n`.repeat(300)}`],
  ])('answer no other: %s', async (_, pasted) => {
    const session = terminal(files, `${variable} app`)
    await session.paste('Key:', pasted)
    await session.at('Port:', '80', 'Enter')
    expect(await session.bytesUpTo('got 80 4')).not.toMatch(/[ZQ]|Invalid/)
  })

  it('do not reach the shell when it was the last', async () => {
    const session = terminal(files, `${variable} app --port 1; echo next; read line; echo "shell read $line."`)
    await session.paste('Key:', 'ZQZQ\n'.repeat(3000))
    await session.at('next', 'own', 'Enter')
    expect(await session.bytesUpTo('shell read own.')).not.toMatch(/[ZQ]/)
  })
})

describe('under TERM=dumb', () => {
  it('the erasing keys erase, and other control keys are not stored', async () => {
    const session = start('TERM=dumb app')
    await session.at(
      'Port:',
      'junk',
      'C-u',
      '8 x',
      'C-w',
      'BSpace',
      '1日',
      'BSpace',
      'C-h',
      'Left',
      'C-a',
      'C-d',
      '0',
      'Enter',
    )
    await session.at('Key:', 'BSpace', 'ZQZQZQZQZ', 'BSpace', 'Enter')
    await session.sees('Port: 80\nKey:\ngot 80 8 prompt\nrun gave 0\ncode 0 restored.')
    expect(await session.bytesUpTo('restored')).not.toMatch(/[ZQ]/)
  })

  it.each([
    ['C-c', 130],
    ['C-d', 2],
  ])('%s ends the run', async (key, code) => {
    const session = start('TERM=dumb app')
    await session.at('Port:', key)
    await session.sees(`code ${code} restored.`)
  })
})

it('a list shows its choices and takes their numbers, and spaces give the default', async () => {
  const asked = `.addOption('--tags <x...>', 'Tags', { choices: ['red', 'green', 'blue'], prompt: true })
    .addOption('--name <x>', 'Name', { defaultValue: 'Kim', prompt: true })`
  const session = terminal(
    { 'main.js': program('console.log(JSON.stringify(input.options))', { define: asked }) },
    'app',
  )
  await session.at('Tags:\n  1) red\n  2) green\n  3) blue\nChoices, with commas between:', '1, 3', 'Enter')
  await session.at('Name (Kim):', '   ', 'Enter')
  await session.sees('{"tags":["red","blue"],"name":"Kim"}')
})
