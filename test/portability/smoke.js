// Uses both subpaths and the files that are loaded on demand. Prints `ok`, or fails.
import assert from 'node:assert/strict'
import { mkdirSync, writeFileSync } from 'node:fs'
import { CLI, Command, command, DefinitionError, number, renderMarkdown, run, runCaptured } from '@x/lib/cli'
import * as jstc from '@x/lib/jstc'
import { EXPECTED, parseOften } from './parsing.js'

const { JSTC, JSTypeChecker, TypeCheckError } = jstc

async function wholeProgram() {
  const seen = []
  const app = new Command('app')
    .addOption('-C <dir>', '', { local: true })
    .setDefaultCommand('draw')
    .use((_, __, next) => next({ db: 'open' }))
  app
    .addSubcommand('exec')
    .addArgument('[command...]', '', { passThrough: true })
    .action(({ arguments: [words], options }) => seen.push(words, options.C))
  app
    .addSubcommand('draw')
    .addOption('--size <width> <height>', '', { type: 'integer' })
    .addOption('--set <pair>', '', { repeat: true, type: 'Record<string, integer>' })
    .addOption('--png')
    .addOption('--svg')
    .addConstraint('exactlyOne', ['png', 'svg'])
    .action(({ options }, { db, sourceOf, configFiles }) => {
      seen.push(options, db, ['size', 'set', 'png'].map(sourceOf), configFiles.length)
    })
  mkdirSync('tree/below', { recursive: true })
  writeFileSync('tree/package.json', '{ "app": { "draw": { "png": true } } }')
  writeFileSync('tree/user.json', '{ "draw": { "svg": true } }')
  const settings = {
    cwd: 'tree/below',
    env: { APP_DRAW_SIZE: '3,4', XDG_CONFIG_HOME: `${process.cwd()}/tree` },
    envPrefix: 'APP',
    config: { findUp: true, packageKey: 'app', user: 'user.json', merge: true },
  }
  for (const line of ['--set a=1', '-C x exec node --help']) {
    assert.deepEqual(await runCaptured(app, line.split(' '), settings), { exitCode: 0, stdout: '', stderr: '' })
  }
  const cli = new CLI({ argv: ['', '', 'a'] }, { defaultCommand: 'say' })
  cli.command('say').on('command', ({ commandArgs }) => seen.push(commandArgs))
  await cli.run()
  const drawn = [{ size: [3, 4], set: { a: 1 }, png: true }, 'open', ['env', 'argv', 'config'], 2]
  assert.deepEqual(seen, [...drawn, ['node', '--help'], 'x', ['a']])
}

async function main() {
  const User = JSTC.type({ name: 'string(1..)', email: 'email', 'seen?': 'Date' })
  for (let round = 0; round < 1000; round++) {
    assert.equal(User.is({ name: 'a', email: 'a@b.example', seen: new Date() }), true)
    assert.deepEqual(User.validate({ name: '', email: 'a@b.example' }).issues[0].path, ['name'])
  }
  assert.throws(() => User.assert({}), TypeCheckError)
  assert.throws(() => JSTC.type('strng'), DefinitionError)
  for (const codegen of [true, false])
    assert.equal(parseOften(jstc, new JSTypeChecker('boundary', { codegen })), EXPECTED)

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
  await wholeProgram()
  await run(new Command('last').action((_, { stdout }) => stdout.write('ok\n')))
}

main()
