// A program with results and tools, for each runtime to run and to serve.
import { writeFileSync } from 'node:fs'
import { command, positional, run } from '@x/lib/cli'
import { arrayOf } from '@x/lib/jstc'

const list = command({
  name: 'list',
  options: { id: positional().required() },
  output: arrayOf({ id: 'bigint', placed: 'Date' }),
  tool: 'read',
  handler({ id }) {
    // No test grants this, and a call must not have more than its server.
    if (globalThis.Deno?.permissions.querySync({ name: 'net' }).state === 'granted')
      throw new Error('Too much is allowed')
    console.log('log')
    console.table([id])
    process.stdout.write('write\n')
    setTimeout(() => console.info('late'), 10)
    return [{ id: BigInt(id), placed: new Date(0) }]
  },
})

const wait = command({
  name: 'wait',
  options: { notes: positional().required() },
  tool: 'write',
  async handler({ notes }, { signal }) {
    const timer = setInterval(() => {}, 1000)
    writeFileSync(notes, 'started')
    await new Promise((resolve) => signal.addEventListener('abort', resolve))
    clearInterval(timer)
    writeFileSync(notes, 'cleaned')
  },
})

await run([list, wait, command({ name: 'mcp', load: () => import('@x/lib/cli/mcp') })], { json: true })
