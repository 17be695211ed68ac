import { expect } from 'vitest'
import { itWith } from '../../../support/consumer.js'
import { terminal } from '../../../support/terminal.js'

const PROGRAM = `import { command, run } from '@x/lib/cli'
const rows = [{ id: 7, title: '設定🎉'.repeat(30), state: 'open' }, { id: 1204, title: 'Short', state: 'merged' }]
await run(command({ name: 'ls', output: 'unknown', handler: () => (process.env.NONE ? [] : rows) }))`

itWith('tmux')('fits a table to a real terminal, and leaves a pipe alone', async () => {
  const { sees, screen } = terminal(
    { 'main.js': PROGRAM },
    'stty cols 30; app; NONE=1 app; NONE=1 app | wc -c; echo END',
  )
  await sees('END')
  expect(screen()).toBe(`\
  id  title             state
   7  設定🎉設定🎉設…   open
1204  Short             merged
No results.
0
END`)
})
