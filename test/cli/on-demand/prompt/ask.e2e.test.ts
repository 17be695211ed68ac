import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { describe, expect } from 'vitest'
import { checkout, itWith } from '../../../support/consumer.js'
import { program } from '../../../support/program.js'
import { terminal } from '../../../support/terminal.js'

describe('the adapter for clack, on a real terminal,', () => {
  const clack = pathToFileURL(join(checkout, 'node_modules/@clack/prompts/dist/index.mjs'))
  const adapter = readFileSync(join(checkout, 'examples/clack-prompts.js'), 'utf8').replace(
    "'@clack/prompts'",
    `'${clack}'`,
  )
  const define = `.addOption('--port <n>', 'Port', { type: 'integer', required: true, prompt: true })
    .addOption('--name <x>', 'Name', { defaultValue: 'Kim', prompt: true })
    .addOption('--key <x>', 'Key', { secret: true, prompt: true })
    .addOption('--size <n>', 'Size', { choices: [2, 4, 8], defaultValue: 4, prompt: true })
    .addOption('--tags <x...>', 'Tags', { choices: ['red', 'green', 'blue'], defaultValue: ['red'], prompt: true })
    .addOption('--sure', 'Sure?', { prompt: true })`
  const body = `const all = []; context.stdin.on('data', (chunk) => all.push(chunk)); console.error('more?')
    await once(context.stdin, 'end')
    console.log(JSON.stringify({ ...input.options, key: input.options.key.length, read: all.join('') }))`
  const files = {
    'ask.js': adapter,
    'main.js': `import { ask as askWithClack } from './ask.js'\n${program(body, { define, settings: 'ask: askWithClack' })}`,
  }
  const start = () =>
    terminal(
      files,
      `modes=$(stty -g); app >out; echo "code $? $([ $modes = $(stty -g) ] && echo restored): $(cat out)."`,
    )

  itWith('tmux')('asks each kind of question, and leaves stdout and stdin to the handler', async () => {
    const session = start()
    await session.at('Port', 'x', 'Enter')
    await session.sees("Invalid value 'x' for --port")
    await session.at('◆  Port', '80', 'Enter')
    await session.at('◆  Name', 'Enter')
    await session.at('◆  Key', 'ZQZQ', 'Enter')
    await session.at('◆  Size', 'Down', 'Enter')
    await session.at('◆  Tags', 'Down', 'Down', 'Space', 'Enter')
    await session.at('◆  Sure?', 'Left', 'Enter')
    await session.at('more?', 'abc', 'Enter', 'C-d')
    await session.sees(
      'code 0 restored: {"port":80,"name":"Kim","key":4,"size":8,"tags":["red","blue"],"sure":true,"read":"abc\\n"}.',
    )
    expect(await session.bytesUpTo('restored')).not.toMatch(/[ZQ]/)
  })

  itWith('tmux')('ends the run at Ctrl-C', async () => {
    const session = start()
    await session.at('◆  Port', 'C-c')
    await session.sees('code 130 restored: .')
  })
})
