// Whole programs, each timed from just before its import. They are written out and run as files of their own, so that
// nothing has warmed the module loader.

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

const timed = (specifier, body) => `
const row = ${ROW}
const done = (ok) => { const elapsed = performance.now() - start; if (ok !== true) throw new Error('wrong result'); console.log(elapsed) }
process.argv.push('task7', 'in.txt', '--port', '80', '--force')
const start = performance.now()
const m = await import('${specifier}')
${body}`

export const firstCheck = {
  jstc: timed('@x/lib/jstc', `done(m.JSTC.type(${inStrings}).is(row))`),
  valibot: timed('valibot', `done(m.is(${inCalls}, row))`),
  zod: timed('zod', `done(m.validate(${inCalls}, row))`),
  arktype: timed('arktype', `done(m.type(${inStrings}).allows(row))`),
}

const NAMES = 'Array.from({ length: 10 }, (_, n) => "task" + n)'
const HANDLER = '(options) => done(+options.port === 80 && options.force)'
const DECLARATIVE = `await m.run(${NAMES}.map((name) => m.command({ name, desc: 'A task', handler: ${HANDLER},
  options: { file: m.positional().required(), port: m.number().desc('Port'), force: m.boolean().desc('Force') } })))`

export const toHandler = {
  'cli fluent': timed(
    '@x/lib/cli',
    `const app = new m.Command('app')
    for (const name of ${NAMES}) app.addSubcommand(name).setDescription('A task').addArgument('<file>', 'File')
      .addOption('--port <n>', 'Port', { type: 'number' }).addOption('--force', 'Force').action(({ options }) => (${HANDLER})(options))
    await m.run(app)`,
  ),
  'cli declarative': timed('@x/lib/cli', DECLARATIVE),
  cac: timed(
    'cac',
    `const app = m.cac('app')
    for (const name of ${NAMES}) app.command(name + ' <file>', 'A task').option('--port <n>', 'Port').option('--force', 'Force')
      .action((_, options) => (${HANDLER})(options))
    app.help().parse()`,
  ),
  citty: timed(
    'citty',
    `await m.runMain(m.defineCommand({ meta: { name: 'app' }, subCommands: Object.fromEntries(${NAMES}.map((name) => [name, m.defineCommand({
      meta: { name, description: 'A task' }, run: ({ args }) => (${HANDLER})(args),
      args: { file: { type: 'positional' }, port: { type: 'string', description: 'Port' }, force: { type: 'boolean', description: 'Force' } },
    })])) }))`,
  ),
  brocli: timed('@drizzle-team/brocli', DECLARATIVE),
  commander: timed(
    'commander',
    `const app = new m.Command('app')
    for (const name of ${NAMES}) app.command(name).description('A task').argument('<file>', 'File').option('--port <n>', 'Port')
      .option('--force', 'Force').action((_, options) => (${HANDLER})(options))
    app.parse()`,
  ),
}
