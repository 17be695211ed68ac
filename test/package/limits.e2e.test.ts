import { expect, it } from 'vitest'
import { runScript } from '../support/consumer.js'

// Each stated limit, just under and far over, in a process whose heap is capped.

const PRELUDE = `
  import { writeFileSync } from 'node:fs'
  import { Command, runCaptured } from '@x/lib/cli'
  import { JSTC } from '@x/lib/jstc'
  const attempt = async (work) => { try { return await work() } catch (error) { return error.name } }
  const nest = (levels, inner, wrap) => { for (let level = 0; level < levels; level++) inner = wrap(inner); return inner }
  const app = new Command('app').addArgument('[words...]').addOption('--list <n...>').addOption('-v', '', { count: true }).action(() => {})
  const withConfig = async (text, file = 'c.json') => {
    if (text) writeFileSync(file, text)
    return (await runCaptured(app, [], { config: { files: [file] } })).exitCode
  }
  JSTC.define('list', 'list[]')`

it.each([
  [
    'depth of data',
    "(levels) => JSTC.validate(nest(levels - 1, [], (inner) => [inner]), 'list').issues?.[0].code",
    [1000, 1e6],
    [null, 'too_deep'],
  ],
  ['issues', "(length) => JSTC.validate(Array(length), 'string[]').issues.length", [99, 2 ** 32 - 1], [99, 100]],
  ['length of an expression', "(length) => JSTC.is(1, '1'.padEnd(length))", [10_000, 5e7], [true, 'DefinitionError']],
  [
    'levels of an expression',
    "(levels) => JSTC.is(1, '('.repeat(levels) + '1' + ')'.repeat(levels))",
    [100, 4999],
    [true, 'DefinitionError'],
  ],
  [
    'levels of a definition',
    "(levels) => JSTC.is(1, nest(levels, '1', (inner) => [inner]))",
    [100, 1e6],
    [true, 'DefinitionError'],
  ],
  [
    'distinct expressions',
    "(count) => { for (let n = 0; n < count; n++) JSTC.is(1, 'number(' + n + '..)'); return count }",
    [999, 3e5],
    [999, 3e5],
  ],
  [
    'size of a config file',
    `(length) => withConfig('{"list":["' + 'x'.repeat(length - 13) + '"]}')`,
    [10 * 2 ** 20, 5e7],
    [0, 2],
  ],
  ['an endless config file', "(file) => withConfig('', file)", ['/dev/null', '/dev/zero'], [0, 2]],
  [
    'a config file of tiny values',
    `(count) => withConfig('{"list":[' + '1,'.repeat(count) + ']}')`,
    [5e6, 6e6],
    [0, 2],
  ],
  ...['{}', '[]', '[1.0]', '{"a":"b"}'].map((item) => [
    `a config file of ${item} items`,
    `(count) => withConfig('{"$schema":[' + '${item},'.repeat(count) + ']}')`,
    [499_998, Math.floor(9e6 / (item.length + 1))],
    [0, 2],
  ]),
  [
    'a full config file of each small thing',
    `(item) => {
      let text = ''
      for (let n = 0; text.length < 1e7; n += 1000) text += Array.from({ length: 1000 }, (_, at) => item.replace('#', (n + at).toString(36)) + ',').join('')
      return withConfig(item.endsWith(':1') ? '{' + text + '}' : '{"list":[' + text + ']}')
    }`,
    ['-0', '1.0000', '"#"', '"k#":1', '{"some-long-key-#":[]}'],
    [0, 0, 0, 0, 2],
  ],
  [
    'levels of a config file',
    `(levels) => withConfig('{"$schema":'.repeat(levels) + 1 + '}'.repeat(levels))`,
    [100, 5e5],
    [0, 2],
  ],
  [
    'levels of commands',
    "(levels) => !!new Command('a').setState(nest(levels - 1, { name: 'a' }, (inner) => ({ name: 'a', commands: [inner] })))",
    [100, 1e5],
    [true, 'DefinitionError'],
  ],
  ['usage issues', "(count) => app.tryParseArgv(Array(count).fill('--nope')).issues.length", [99, 1e6], [99, 100]],
  [
    'tokens, which have no limit',
    "(count) => app.parseArgv([...Array(count).fill('x'), '-' + 'v'.repeat(count)]).options.v",
    [1, 1e6],
    [1, 1e6],
  ],
])('%s', (_, work, sizes, expected) => {
  const source = `${PRELUDE}
    const results = []
    for (const size of ${JSON.stringify(sizes)}) results.push(await attempt(() => (${work})(size)))
    console.log(JSON.stringify(results))`
  expect(runScript(source, { flags: ['--max-old-space-size=256'] })).toEqual({
    status: 0,
    stdout: `${JSON.stringify(expected)}\n`,
    stderr: '',
  })
})
