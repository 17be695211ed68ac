// The source of each program whose start is timed. `launch.mjs` gives it `row`, and `stop` to call at its end.

export const ROW = `{ id: 1, name: 'a', email: 'b', active: true, score: 2, note: '', tags: ['t'], address: { city: 'c', zip: 3, verified: false } }`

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

/** A program has the module `specifier` as `m`, and each of `others` under its key. */
const program = (specifier, body, others) => ({ modules: { m: specifier, ...others }, body })

export const firstCheck = {
  jstc: program('@x/lib/jstc', `stop(m.JSTC.type(${inStrings}).is(row))`),
  valibot: program('valibot', `stop(m.is(${inCalls}, row))`),
  sury: program('sury', `stop(m.isInput(${inSury})(row))`),
  zod: program('zod', `stop(m.validate(${inCalls}, row))`),
  arktype: program('arktype', `stop(m.type(${inStrings}).allows(row))`),
}

const names = (count) => `Array.from({ length: ${count} }, (_, n) => 'task' + n)`
const NAMES = names(10)
/** The line that each CLI is given. */
export const LINE = ['task7', 'in.txt', '--port', '80', '--force']
/** What each CLI's handler prints. */
export const OUTPUT = /^port 80, force true\n$/
/** What each CLI's help has in it. */
export const HELP = /^Usage: app .*task0.* A task.*task9.* A task/s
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

/** The config file of the programs that read one, and what it holds. */
export const CONFIG = ['app.json', '{ "task7": { "port": 8080 } }']

/**
 * One tool in each stack that checks its options. Each of its commands takes a file and `optionCount` options, of which
 * half are whole numbers in a range, with a default. Only the `optionsOf` and lazy programs also read variables and a config file.
 */
export function checkedTool(commandCount, optionCount) {
  const more = Array.from({ length: optionCount / 2 - 1 }, (_, n) => 'abcd'[n])
  const options = (separator, { number, flag, text }) =>
    [number('port'), flag('force'), ...more.flatMap((end) => [number(`limit${end}`), text(`label${end}`)])].join(
      separator,
    )
  const commands = names(commandCount)

  const commander = (schema, parse, others) =>
    program(
      'commander',
      `const app = new m.Command('app')
      for (const name of ${commands}) {
        const schema = ${schema}
        app.command(name).description('A task').argument('<file>', 'File')${options('', {
          number: (key) => `.option('--${key} <n>', 'A number', Number, 3000)`,
          flag: (key) => `.option('--${key}', 'A flag')`,
          text: (key) => `.option('--${key} <text>', 'Some text')`,
        })}.action((_, options) => (${HANDLER})(${parse}))
      }
      app.parse()`,
      others,
    )

  const declared = `m.command({ name, desc: 'A task', handler: ${HANDLER},
    options: { file: m.positional().required(), ...m.optionsOf({ ${options(', ', {
      number: (key) => `${key}: j.annotate(j.withDefault('integer(1..65535)', 3000), { description: 'A number' })`,
      flag: (key) => `'${key}?': j.annotate('boolean', { description: 'A flag' })`,
      text: (key) => `'${key}?': j.annotate('string', { description: 'Some text' })`,
    })} }) } })`
  const settings = `{ name: 'app', envPrefix: 'APP', config: { files: ['${CONFIG[0]}'] } }`

  return {
    'cli optionsOf': program('@x/lib/cli', `m.run(${commands}.map((name) => ${declared}), ${settings})`, {
      j: '@x/lib/jstc',
    }),
    // The same, with each command in a file of its own, of which only one is loaded.
    'cli lazy': {
      ...program(
        '@x/lib/cli',
        `m.run(${commands}.map((name) => m.command({ name, desc: 'A task', load: () => import('./' + name + '.mjs') })), ${settings})`,
      ),
      files: {
        [`${LINE[0]}.mjs`]: `import * as m from '@x/lib/cli'
          import * as j from '@x/lib/jstc'
          const name = '${LINE[0]}'
          export default ${declared}`,
      },
    },
    'cli fluent': program(
      '@x/lib/cli',
      `const app = new m.Command('app')
      for (const name of ${commands}) app.addSubcommand(name).setDescription('A task').addArgument('<file>', 'File')${options(
        '',
        {
          number: (key) => `.addOption('--${key} <n>', 'A number', { type: 'integer(1..65535)', defaultValue: 3000 })`,
          flag: (key) => `.addOption('--${key}', 'A flag')`,
          text: (key) => `.addOption('--${key} <text>', 'Some text')`,
        },
      )}.action(({ options }) => (${HANDLER})(options))
      m.run(app)`,
    ),
    commander: commander('undefined', 'options'),
    'commander with valibot': commander(
      `v.object({ ${options(', ', {
        number: (key) => `${key}: v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(65535))`,
        flag: (key) => `${key}: v.optional(v.boolean())`,
        text: (key) => `${key}: v.optional(v.string())`,
      })} })`,
      'v.parse(schema, options)',
      { v: 'valibot' },
    ),
    'commander with zod': commander(
      `z.object({ ${options(', ', {
        number: (key) => `${key}: z.int().min(1).max(65535)`,
        flag: (key) => `${key}: z.boolean().optional()`,
        text: (key) => `${key}: z.string().optional()`,
      })} })`,
      'schema.parse(options)',
      { z: 'zod' },
    ),
    stricli: program(
      '@stricli/core',
      `const routes = Object.fromEntries(${commands}.map((name) => [name, m.buildCommand({ docs: { brief: 'A task' }, func: ${HANDLER},
        parameters: { positional: { kind: 'tuple', parameters: [{ brief: 'File', parse: String }] }, flags: { ${options(
          ', ',
          {
            number: (key) => `${key}: { kind: 'parsed', parse: m.numberParser, brief: 'A number', default: '3000' }`,
            flag: (key) => `${key}: { kind: 'boolean', brief: 'A flag', optional: true }`,
            text: (key) => `${key}: { kind: 'parsed', parse: String, brief: 'Some text', optional: true }`,
          },
        )} } } })]))
      m.run(m.buildApplication(m.buildRouteMap({ routes, docs: { brief: 'Tasks' } }), { name: 'app' }), process.argv.slice(2), { process })`,
    ),
    yargs: program(
      'yargs',
      `const app = m.default(process.argv.slice(2)).scriptName('app').strict()
      for (const name of ${commands}) app.command(name + ' <file>', 'A task', { ${options(', ', {
        number: (key) => `${key}: { type: 'number', describe: 'A number', default: 3000 }`,
        flag: (key) => `${key}: { type: 'boolean', describe: 'A flag' }`,
        text: (key) => `${key}: { type: 'string', describe: 'Some text' }`,
      })} }, ${HANDLER})
      app.parse()`,
    ),
  }
}
