// Uses both subpaths and every file that is loaded on demand. Prints `ok`, or fails.
import assert from 'node:assert/strict'
import { writeFileSync } from 'node:fs'
import { Command, command, DefinitionError, number, renderMarkdown, run, runCaptured } from '@x/lib/cli'
import { JSTC, TypeCheckError } from '@x/lib/jstc'

async function main() {
  const User = JSTC.type({ name: 'string(1..)', email: 'email', 'seen?': 'Date' })
  for (let round = 0; round < 1000; round++) {
    assert.equal(User.is({ name: 'a', email: 'a@b.example', seen: new Date() }), true)
    assert.deepEqual(User.validate({ name: '', email: 'a@b.example' }).issues[0].path, ['name'])
  }
  assert.throws(() => User.assert({}), TypeCheckError)
  assert.throws(() => JSTC.type('strng'), DefinitionError)

  const serve = command({
    name: 'serve',
    desc: 'サーバー',
    options: { port: number().int().required() },
    handler: ({ port }, { stdout }) => stdout.write(`${port + 1}`),
  })
  const app = new Command('app').addCommand(serve)
  writeFileSync('app.json', '\ufeff{ "serve": { "port": 80, }, } // saved by an editor')
  const settings = { config: { files: ['app.json'] }, completion: true }
  const output = async (...argv) => (await runCaptured(app, argv, settings)).stdout
  assert.equal(await output('serve'), '81')
  assert.match(await output('--help'), /serve \[options\] +サーバー/)
  assert.match(await output('__complete', 'fish', 'app se'), /serve/)
  assert.equal((await runCaptured(app, ['serve', '--port', 'x'])).exitCode, 2)
  assert.match(await renderMarkdown(app), /## app serve/)
  await run(new Command('last').action((_, { stdout }) => stdout.write('ok\n')))
}

main()
