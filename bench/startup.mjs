// Whole programs, each timed from just before its import. They are written out and run as files of their own, so that
// nothing has warmed the module loader.
import { rmSync, writeFileSync } from 'node:fs'
import { resolve } from 'node:path'

const ROW = `{ id: 1, name: 'a', email: 'b', active: true, score: 2, note: '', tags: ['t'], address: { city: 'c', zip: 3, verified: false } }`

const fields = (leaf, list, object) =>
  object(
    `id: ${leaf('number')}, name: ${leaf('string')}, email: ${leaf('string')}, active: ${leaf('boolean')}, score: ${leaf('number')},
    note: ${leaf('string')}, tags: ${list}, address: ${object(`city: ${leaf('string')}, zip: ${leaf('number')}, verified: ${leaf('boolean')}`)}`,
  )
const inStrings = fields(
  (name) => `'${name}'`,
  "'string[]'",
  (inner) => `{ ${inner} }`,
)
const inCalls = fields(
  (name) => `m.${name}()`,
  'm.array(m.string())',
  (inner) => `m.object({ ${inner} })`,
)
const inSury = fields(
  (name) => `m.${name}`,
  'm.array(m.string)',
  (inner) => `m.schema({ ${inner} })`,
)

/** A program has the module `specifier` as `m`, and calls `stop` at its end. */
const program = (specifier, body) => ({ specifier, body })

/** The clock stops before anything more is printed. The figure follows the program's own output. */
const timed = (steps) => `
globalThis.stop = (isRight = true) => { const elapsed = performance.now() - start; console.log(isRight === true ? elapsed : 'wrong') }
const row = ${ROW}
process.argv.push('task7', 'in.txt', '--port', '80', '--force')
const start = performance.now()
${steps}`

const imported = ({ specifier, body }) => `const m = await import('${specifier}')\n${body}`

function written(file, source) {
  writeFileSync(file, source)
  return file
}

/** The ways to start a program. Each writes files whose names begin with `stem`, and gives the one to run. */
export const launchers = {
  installed: (stem, source) => written(`${stem}.mjs`, timed(imported(source))),

  // Turning the cache on is part of the time. The first process fills it.
  cached(stem, source) {
    const folder = resolve(`${stem}.cache`)
    rmSync(folder, { recursive: true, force: true })
    return written(
      `${stem}.mjs`,
      timed(`const { enableCompileCache } = await import('node:module')
      if (!enableCompileCache(${JSON.stringify(folder)}).directory) throw new Error('No compile cache')
      ${imported(source)}`),
    )
  },

  // One CommonJS file, which is what esbuild makes for Node unless told otherwise.
  async bundled(stem, { specifier, body }) {
    const { build } = await import('esbuild')
    const outfile = resolve(`${stem}.bundle.cjs`)
    const stdin = { contents: `import * as m from '${specifier}'\n${body}`, resolveDir: '.' }
    await build({ stdin, outfile, bundle: true, minify: true, platform: 'node' })
    return written(`${stem}.cjs`, timed(`require(${JSON.stringify(outfile)})`))
  },
}

export const firstCheck = {
  jstc: program('@x/lib/jstc', `stop(m.JSTC.type(${inStrings}).is(row))`),
  valibot: program('valibot', `stop(m.is(${inCalls}, row))`),
  sury: program('sury', `stop(m.isInput(${inSury})(row))`),
  zod: program('zod', `stop(m.validate(${inCalls}, row))`),
  arktype: program('arktype', `stop(m.type(${inStrings}).allows(row))`),
}

const NAMES = 'Array.from({ length: 10 }, (_, n) => "task" + n)'
/** What each CLI's handler prints. */
export const OUTPUT = 'port 80, force true\n'
const HANDLER = "(options) => { console.log('port ' + options.port + ', force ' + options.force); stop() }"
const DECLARATIVE = `m.run(${NAMES}.map((name) => m.command({ name, desc: 'A task', handler: ${HANDLER},
  options: { file: m.positional().required(), port: m.number().desc('Port'), force: m.boolean().desc('Force') } })))`

export const firstOutput = {
  'cli fluent': program(
    '@x/lib/cli',
    `const app = new m.Command('app')
    for (const name of ${NAMES}) app.addSubcommand(name).setDescription('A task').addArgument('<file>', 'File')
      .addOption('--port <n>', 'Port', { type: 'number' }).addOption('--force', 'Force').action(({ options }) => (${HANDLER})(options))
    m.run(app)`,
  ),
  'cli declarative': program('@x/lib/cli', DECLARATIVE),
  cac: program(
    'cac',
    `const app = m.cac('app')
    for (const name of ${NAMES}) app.command(name + ' <file>', 'A task').option('--port <n>', 'Port').option('--force', 'Force')
      .action((_, options) => (${HANDLER})(options))
    app.help().parse()`,
  ),
  citty: program(
    'citty',
    `m.runMain(m.defineCommand({ meta: { name: 'app' }, subCommands: Object.fromEntries(${NAMES}.map((name) => [name, m.defineCommand({
      meta: { name, description: 'A task' }, run: ({ args }) => (${HANDLER})(args),
      args: { file: { type: 'positional' }, port: { type: 'string', description: 'Port' }, force: { type: 'boolean', description: 'Force' } },
    })])) }))`,
  ),
  brocli: program('@drizzle-team/brocli', DECLARATIVE),
  commander: program(
    'commander',
    `const app = new m.Command('app')
    for (const name of ${NAMES}) app.command(name).description('A task').argument('<file>', 'File').option('--port <n>', 'Port')
      .option('--force', 'Force').action((_, options) => (${HANDLER})(options))
    app.parse()`,
  ),
}
