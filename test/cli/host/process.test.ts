import { CLI, Command, run } from '@x/lib/cli'
import { describe, expect, it } from 'vitest'
import { fakeProcess } from '../../support/commands.js'

describe('the default command line', () => {
  it.each([
    ['a packaged Electron app', { argv: ['app', 'one'], versions: { electron: '30' } }],
    ['Electron in development', { argv: ['electron', '.', 'one'], versions: { electron: '30' }, defaultApp: true }],
    [
      'Electron as Node',
      { argv: ['app', 'x.js', 'one'], versions: { electron: '30' }, env: { ELECTRON_RUN_AS_NODE: '1' } },
    ],
  ])('has every word in %s', async (_, marks) => {
    const seen = []
    const process = fakeProcess('', marks)
    const app = new Command('app').addArgument('[words...]').action(({ arguments: [words] }) => seen.push(words))
    await run(app, { process })
    await run(app, { process, argSource: ['a', 'b', 'c'] })
    const cli = new CLI(process)
    cli.command('one').on('command', ({ command }) => seen.push(command))
    await cli.run()
    expect(seen).toEqual([['one'], ['c'], 'one'])
  })
})
