// A program whose commands meet the edges of a process. `portability.node.js` runs it on each runtime.
import { setTimeout as sleep } from 'node:timers/promises'
import { CliError, Command, run } from '@x/lib/cli'

const app = new Command('app').addOption('--name <x>', 'Name', { env: 'NAME', defaultValue: 'nobody' })
const add = (name, handler) => app.addSubcommand(name).action(handler)

add('greet', ({ options }) => console.log(options.name))
add('flood', (_, { stdout }) => {
  for (;;) stdout.write('y\n')
})
add('paced', async (_, { stdout }) => {
  for (;;) await sleep(1, stdout.write('y\n'))
})
add('tick', (_, { stdout }) => void setInterval(() => stdout.write('y\n'), 1))
add('watch', (_, { stdout, signal }) => {
  while (!signal.aborted) stdout.write('y\n')
})
add('count', (_, { stdout }) => {
  for (let n = 1; n <= 100_000; n++) stdout.write(`${n}\n`)
})
add('wait', async (_, { signal }) => {
  process.kill(process.pid, 'SIGINT')
  await sleep(60_000, 0, { signal })
}).use((_, __, next) => next().finally(() => console.log('clean')))
add('code', () => {
  process.exitCode = 3
})
add('silent', () => {
  throw new CliError('', { exitCode: 4 })
})
add('cat', async (_, { stdin, stdout }) => {
  for await (const chunk of stdin) stdout.write(chunk)
})
add('ask', ({ options }) => console.log(`got ${options.port} ${options.key.length}.`))
  .addOption('--port <n>', 'Port', { type: 'integer', prompt: true })
  .addOption('--key <x>', 'Key', { secret: true, prompt: true })
add('note', async ({ options }, { stdin, stdout }) => {
  console.log(`Text of ${options.title}:`)
  for await (const chunk of stdin) stdout.write(`got ${chunk}`)
}).addOption('--title <x>', 'Title', { prompt: true })

const code = await run(app, {
  config: process.argv.includes('cat') ? { files: ['none.json'], findUp: true } : undefined,
})
if (process.argv.includes('count')) process.stdout.write('100001\n')
if (code > 2) console.error(`run gave ${code}`)
