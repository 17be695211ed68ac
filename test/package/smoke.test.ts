import { beforeAll, expect, it } from 'vitest'
import { exec, folderWith } from '../support/consumer.js'
import { installDraft } from '../support/draft.js'

// A few real processes, on a draft of the package. The files named `*.e2e.test.ts` have the rest, on the packed one.

const MAIN = `import { CliError, Command, run } from '@x/lib/cli'
  import { JSTC } from '@x/lib/jstc'
  const app = new Command('app')
    .addOption('--port <n>', 'The port', { type: JSTC.type('integer(1..)'), env: 'PORT', required: true })
    .action(async ({ options }) => {
      if (options.port === 13) throw new CliError('Unlucky.', { exitCode: 13 })
      console.log(options.port + 1)
    })
  await run(app, { config: { files: ['app.json'] } })`

let cwd: string

beforeAll(async () => {
  cwd = folderWith({ 'main.mjs': MAIN, 'app.json': '{ "port": 70 }' })
  await installDraft(cwd, ['esm'])
})

it.each([
  ['takes a value from the line', ['--port', '80'], { PORT: '90' }, 0, /^81\n$/, /^$/],
  ['takes a value from the environment', [], { PORT: '90' }, 0, /^91\n$/, /^$/],
  ['takes a value from a config file', [], {}, 0, /^71\n$/, /^$/],
  ['prints help', ['--help'], {}, 0, /--port <n> +The port/, /^$/],
  ['refuses a bad value', ['--port', '0'], {}, 2, /^$/, /--port/],
  ["ends with its handler's error", ['--port', '13'], {}, 13, /^$/, /Unlucky\./],
])('a program %s', (_, line, env, status, stdout, stderr) => {
  expect(exec(process.execPath, ['main.mjs', ...line], { cwd, env })).toEqual({
    status,
    stdout: expect.stringMatching(stdout),
    stderr: expect.stringMatching(stderr),
  })
})
