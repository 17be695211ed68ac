import { expect, it } from 'vitest'
import { withoutStacks } from '../../../../src/cli/on-demand/mcp/stacks.js'

it.each([
  '  at config.yaml:12',
  '  at src/app.ts:12:3',
  '    at config.yaml:12:3',
  '    at rules (/etc/app/config.yaml:12:3)',
  '    at 12:30',
  '    at line:12',
  '    at least one is needed',
])('keeps %j', (line) => {
  expect(withoutStacks(`a\n${line}\nb`)).toBe(`a\n${line}\nb`)
})

it.each([
  '    at file:///app/main.js:1:2',
  '    at async run (file:///my app/main.mjs?t=1:1:2) {',
  '      at Object.<anonymous> (C:\\app\\main.cjs:1:2),',
  '    at /usr/local/bin/app:1:2',
  '    at Module._compile (node:internal/modules/cjs/loader:1521:14)',
  '    at process.emit (node:events:524:28)',
  '    at eval (eval at go (/app/main.js:1:2), <anonymous>:1:1)',
  '    at Array.map (<anonymous>)',
  '    at async Promise.all (index 0)',
  '    at [eval]:1:7',
  '      at /app/main.ts:3',
  '      at map (native:1:11)',
  '    at ext:core/01_core.js:175:7',
  '    ... 4 lines matching cause stack trace ...',
  ' 1: 0xb8a03c node::OOMErrorHandler(char const*) [node]',
])('takes out %j', (line) => {
  expect(withoutStacks(`a\n${line}\nb`)).toBe('a\nb')
})
