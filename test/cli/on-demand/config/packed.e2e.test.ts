import { expect, it } from 'vitest'
import { exec, folderWith } from '../../../support/consumer.js'

// A program as it is installed, in a real process.

const PROGRAM = `import { command, optionsOf, run, string } from '@x/lib/cli'
  import { arrayOf } from '@x/lib/jstc'
  const options = {
    ...optionsOf({ 'limits?': 'Record<string, number>', 'runs?': arrayOf({ at: 'Date' }), 'tags?': 'string[]' }),
    token: string().secret(),
  }
  await run([command({ name: 'go', options, handler: (values) => console.log(values) })], {
    name: 'app',
    envPrefix: 'APP',
    omitKeysOfUndefinedOptions: true,
    config: { option: 'config', files: ['app.json'] },
  })`

it.each([
  [['go'], '{"go": {"limits": {"a": "1", "b": 6.02e23}}}', {}, '{ limits: { a: 1, b: 6.02e+23 } }'],
  [['go'], '{"go": {"limits": {"a": 9007199254740993}}}', {}, 'too large to hold exactly'],
  [['go', '--runs', '[{"at":"2030-01-31"}]'], '', {}, '{ runs: [ { at: 2030-01-31T00:00:00.000Z } ] }'],
  [['go'], '', { APP_GO_TAGS: '["a","b,c"]' }, "{ tags: [ 'a', 'b,c' ] }"],
  [['go', '--config', ''], '', {}, "error: Cannot use the config file '': the path is empty."],
  [['go', '--config='], '', {}, 'the path is empty'],
  [['go', '--token hunter2'], '', {}, "error: Unknown option '--token ***'."],
  [['--help', '--tags', 'a'], '', {}, 'Commands:'],
])('%j with the file %j and %j', (args, file, env, expected) => {
  const cwd = folderWith({ 'main.js': PROGRAM, 'app.json': file })
  const { stdout, stderr } = exec(process.execPath, ['main.js', ...args], { cwd, env })
  expect(stdout + stderr).toContain(expected)
})
