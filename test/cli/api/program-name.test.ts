import fs from 'node:fs'
import { CLI, run } from '@x/lib/cli'
import { afterEach, expect, it, vi } from 'vitest'
import { build, fakeProcess } from '../../support/commands.js'

afterEach(() => vi.restoreAllMocks())

const settings = { defaultCommand: 'go', builtIns: { version: '-V' }, envPrefix: 'TOOL', completion: true }
const go = (action) => build(['--a', '--b']).setName('go').addConstraint('atMostOne', ['a', 'b']).action(action)

it.each([
  ['run', (process, action) => run([go(action)], { ...settings, process })],
  ['CLI', (process, action) => new CLI(process, settings).addCommand(go(action)).run()],
])('looks for package.json only when %s needs the name', async (_, start) => {
  const exists = vi.spyOn(fs, 'existsSync')
  const action = vi.fn()
  await start(fakeProcess('go --a'), action)
  expect([action.mock.calls.length, exists.mock.calls]).toEqual([1, []])
  await start(fakeProcess('--help'), action)
  expect(exists).toHaveBeenCalledWith('/bin/package.json')
})
