// Measures this package against its peers and prints a Markdown table. `npm run bench -- word` runs the rows with that word.
//   --targets            runs only the rows that have a target, and says whether each is met
//   --write              puts the figures into the rows of docs/reference/performance.md that have the same title
//   BENCH_TARBALL=path   measures that tarball, such as an earlier release, and not this checkout
//   BENCH_NO_INSTALL=1   reuses the last install
//   BENCH_NODE=path      runs the start-up rows with that Node; from 22.8 on, also with the compile cache
//   BENCH_SHORT=1        takes fewer samples, and so gives rougher figures
import { execFileSync } from 'node:child_process'
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { cpus } from 'node:os'
import { resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { parseArgs } from 'node:util'
import { launchers } from './launch.mjs'
import { inPrograms, inWorkers } from './measure.mjs'
import { CONFIG, checkedTool, firstCheck, firstOutput, HELP, OUTPUT } from './programs.mjs'
import { tableOf, toolCall } from './results.mjs'
import { gzippedSize } from './size.mjs'
import { TARGETS } from './targets.mjs'

// npm runs a script in the package's folder, and says in INIT_CWD where it was called.
const { BENCH_NODE, BENCH_TARBALL, INIT_CWD = '.' } = process.env
const TARBALL = BENCH_TARBALL && resolve(INIT_CWD, BENCH_TARBALL)
const NODE = BENCH_NODE?.includes('/') ? resolve(INIT_CWD, BENCH_NODE) : BENCH_NODE || process.execPath
process.chdir(fileURLToPath(new URL('.', import.meta.url)))
const { values: flags, positionals: words } = parseArgs({
  options: { targets: { type: 'boolean' }, write: { type: 'boolean' } },
  allowPositionals: true,
})
const SCRATCH = 'node_modules/.scratch'
const exec = (program, args, cwd) =>
  execFileSync(program, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] })

function install() {
  exec('npm', ['ci', '--silent'])
  rmSync(SCRATCH, { recursive: true, force: true })
  mkdirSync(SCRATCH)
  if (!TARBALL) exec('npm', ['pack', '--silent', '--pack-destination', `bench/${SCRATCH}`], '..')
  exec('npm', ['install', '--silent', '--no-save', TARBALL ?? `${SCRATCH}/${readdirSync(SCRATCH)[0]}`])
}

const named = (libraries, figures) => libraries.map((library, index) => [library, figures[index]])

async function inWorker(job, workload, libraries, settings) {
  const contestants = libraries.map((library) => [job, library, workload])
  return named(libraries, await inWorkers(contestants, settings))
}

/** Times each contestant, which is a program's name. With ` (installed)` after it, that one starts without `launcher`. */
async function atStartup(launcher, programs, contestants, output) {
  mkdirSync(SCRATCH, { recursive: true })
  writeFileSync(`${SCRATCH}/${CONFIG[0]}`, CONFIG[1])
  function write(contestant) {
    const [name, way = launcher] = contestant.split(/ \(|\)/)
    for (const [file, source] of Object.entries(programs[name].files ?? {})) writeFileSync(`${SCRATCH}/${file}`, source)
    return launchers[way](`${SCRATCH}/${way} ${name}`, programs[name])
  }
  return named(contestants, await inPrograms(NODE, await Promise.all(contestants.map(write)), output, SCRATCH))
}

async function inCompiler(measure) {
  // Not at the top, since TypeScript is there only once `install` has run.
  const compiler = await import('./compiler.mjs')
  return ['jstc', 'zod'].map((library) => [library, measure(compiler, library)])
}

const shown = (value) => Number(value.toPrecision(3)).toLocaleString('en')

/** The cells of a row that compares the first library with each of `rivals`, or else with the best peer. */
async function against(figures, unit, rivals) {
  const [[, ours], ...peers] = await figures
  const best = peers.reduce((least, peer) => (peer[1] < least[1] ? peer : least))
  const compared = rivals?.map((rival) => peers.find(([name]) => name === rival)) ?? [best]
  return [
    `${shown(ours)} ${unit}`,
    peers.map(([name, value]) => `${name} ${shown(value)}`).join(', '),
    compared.map(([name, value]) => `${(ours / value).toFixed(2)}x ${name}`).join(', '),
  ]
}

const absolute = (value, unit) => [`${shown(value)}${unit}`, '', '']
const size = async (names, entry) => absolute(await gzippedSize(`export { ${names} } from '@x/lib/${entry}'`), ' kB')

async function growth(job, what, count, settings) {
  const contestants = [count, count * 10].map((each) => [job, what, `${each}`])
  const [small, large] = await inWorkers(contestants, settings)
  return absolute(large / small, 'x')
}

const WORKLOADS = ['flat', 'nested', 'tagged', 'array', 'recursive', 'many']
const label = (workload) => ({ array: '10,000 items', many: '50 types', tagged: 'tagged union' })[workload] ?? workload
const NO_CODEGEN = { flags: ['--disallow-code-generation-from-strings'] }
// Where the contestants are close, one process's luck with the optimiser matters more.
const CLOSE = { rounds: 5 }
const RETAINED = { flags: ['--expose-gc'], rounds: 1, samples: 1 }
const ALLOCATED = { flags: ['--expose-gc', '--min-semi-space-size=512', '--max-semi-space-size=512'], samples: 1 }
const each = (title, workloads, row) =>
  workloads.map((workload) => [`${title}: ${label(workload)}`, () => row(workload)])

const STARTUP = `Start-up on Node ${exec(NODE, ['-p', 'parseInt(process.versions.node)']).trim()}`
const HAS_CACHE = exec(NODE, ['-p', 'typeof require("node:module").enableCompileCache']).trim() === 'function'

/** A row for each of our `fronts`, from one measurement, with its ratio to each of `rivals`. */
function frontRows(title, launcher, { programs, fronts, peers, rivals, output = OUTPUT }) {
  let measured
  return each(`${STARTUP}: ${title}`, fronts, async (front) => {
    measured ??= await atStartup(
      launcher,
      programs,
      [...fronts.map((name) => `cli ${name}`), ...(flags.targets ? rivals : peers)],
      output,
    )
    return against([measured[fronts.indexOf(front)], ...measured.slice(fronts.length)], 'ms', rivals)
  })
}

/** The lightest kind of program, beside libraries that only parse. */
const plain = (...otherPeers) => ({
  programs: firstOutput,
  fronts: ['fluent', 'declarative'],
  peers: ['commander', 'cac', ...otherPeers],
  rivals: ['commander', 'cac'],
})

/** A program that checks its options, beside the stacks that do the same job. */
const checked = (commandCount, optionCount) => ({
  programs: checkedTool(commandCount, optionCount),
  fronts: ['optionsOf', 'fluent'],
  peers: ['commander', 'commander with valibot', 'commander with zod', 'stricli', 'yargs'],
  rivals: ['commander', 'commander with valibot'],
})

function tableRows(rows, onTerminal) {
  let measured
  const figure = (name, unit) => async () => {
    measured ??= await tableOf(rows, NODE, SCRATCH, onTerminal)
    return absolute(measured[name], unit)
  }
  const title = `A table of ${shown(rows)} rows${onTerminal ? ' on a terminal' : ''}`
  return [
    [`${title}: time`, figure('time', ' ms')],
    [`${title}: memory`, figure('memory', ' MB')],
  ]
}

const PARSED = ['flat', 'nested', 'array']

const ROWS = [
  ...each('`is`, hot', WORKLOADS, (w) =>
    against(inWorker('is', w, ['jstc', 'arktype', 'typebox', 'zod', 'sury', 'ajv'], CLOSE), 'ns'),
  ),
  ...each('`is`, hot, all valid', ['nested', 'recursive'], (w) =>
    against(inWorker('isValid', w, ['jstc', 'arktype', 'typebox', 'sury']), 'ns'),
  ),
  ...each('`is`, as a method', ['flat', 'nested'], (w) =>
    against(inWorker('method', w, ['jstc', 'arktype'], CLOSE), 'ns'),
  ),
  // sury cannot run without generating code.
  ...each('`is`, no code generation', WORKLOADS, (w) =>
    against(inWorker('is', w, ['jstc', 'arktype', 'typebox', 'zod', 'valibot'], NO_CODEGEN), 'ns'),
  ),
  ...each('`is`, hardened', WORKLOADS, (w) => against(inWorker('is', w, ['jstc hardened', 'valibot']), 'ns')),
  ...each('`for().check()`', ['keywords', 'expressions'], (w) =>
    against(inWorker('positions', w, ['jstc', 'zod', 'sury']), 'ns', ['zod']),
  ),
  ...each('`validate`, invalid', ['nested', 'tagged', 'recursive'], (w) =>
    against(inWorker('issues', w, ['jstc', 'ajv allErrors', 'ajv', 'arktype', 'zod', 'sury', 'valibot']), 'ns', [
      'ajv allErrors',
    ]),
  ),
  ...each('`parse`, hot', PARSED, (w) =>
    against(inWorker('parse', w, ['jstc', 'zod', 'sury', 'valibot'], CLOSE), 'ns', ['zod', 'sury']),
  ),
  ...each('`parse`, no code generation', PARSED, (w) =>
    against(inWorker('parse', w, ['jstc', 'valibot'], NO_CODEGEN), 'ns'),
  ),
  ...each('Parsing, one bad field', ['tryParse', '~standard.validate'], (w) =>
    against(inWorker('refuse', w, ['jstc', 'valibot'], CLOSE), 'ns'),
  ),
  [
    `${STARTUP}: jstc to its first verdict`,
    () =>
      against(
        atStartup('installed', firstCheck, flags.targets ? ['jstc', 'valibot'] : Object.keys(firstCheck), /^$/),
        'ms',
        ['valibot'],
      ),
  ],
  ...frontRows('10 commands of 2 options', 'installed', checked(10, 2)),
  ...frontRows('10 commands of 2 options, with the launcher', 'shipped', {
    ...checked(10, 2),
    peers: ['commander', 'commander with valibot', 'commander with valibot (installed)'],
    rivals: ['commander with valibot', 'commander with valibot (installed)'],
  }),
  ...frontRows('help of 10 commands', 'help', {
    ...checked(10, 2),
    fronts: ['fluent'],
    peers: ['commander'],
    rivals: ['commander'],
    output: HELP,
  }),
  ...frontRows('100 commands of 10 options', 'installed', {
    ...checked(100, 10),
    fronts: ['optionsOf', 'fluent', 'lazy'],
  }),
  ...frontRows('CLI to its first output', 'installed', plain('citty', 'brocli')),
  ...frontRows('CLI, bundled', 'bundled', plain()),
  ...(HAS_CACHE ? frontRows('CLI, compile cache', 'cached', plain()) : []),
  [
    'Parsing 12 tokens',
    () => against(inWorker('tokens', '', ['cli', 'parseArgs', 'commander', 'cac']), 'ns', ['parseArgs']),
  ],
  ['One tool call', () => against(toolCall(NODE, SCRATCH), 'ms')],
  ...[false, true].flatMap((onTerminal) => [10_000, 100_000].flatMap((rows) => tableRows(rows, onTerminal))),
  ['Size: `JSTC`', () => size('JSTC', 'jstc')],
  ['Size: `JSTC` and `parserOf`', () => size('JSTC, parserOf', 'jstc')],
  ['Size: `Command` and `run`', () => size('Command, run', 'cli')],
  ...each('Retained by 10,000 types', ['defined', 'used'], (w) =>
    against(inWorker('types', w, ['jstc', 'valibot', 'sury'], RETAINED), 'MB'),
  ),
  ...each('Instantiations', ['300 shapes', 'one shape of 200 keys'], (w) =>
    against(
      inCompiler(({ instantiationsFor }, library) => instantiationsFor(library, w, SCRATCH) / 1000),
      'thousand',
    ),
  ),
  [
    'Longest chain of `extend` and the like',
    () =>
      against(
        inCompiler(({ longestChain }, library) => longestChain(library, SCRATCH)),
        'steps',
      ),
  ],
  ['Ten times the rows: time', () => growth('scaledTime', 'rows', 10_000)],
  ['Ten times the tokens: time', () => growth('scaledTime', 'tokens', 2000)],
  ['Ten times the commands: time', () => growth('scaledTime', 'commands', 100)],
  ...each('Ten times the memory', ['rows', 'tokens', 'commands'], (w) => growth('scaledMemory', w, 2000, ALLOCATED)),
]

const targetOf = (title) => TARGETS[title.replace(`${STARTUP}: `, '')]

/** Says how the ratios of a row, such as `1.10x zod, 2.00x sury`, stand to its target. */
function verdictOn(ratios, [most, rival]) {
  const ratio = ratios.split(', ').find((each) => each.endsWith(`x ${rival}`))
  return `${Number.parseFloat(ratio) <= most ? 'meets' : 'MISSES'} ${most}x ${rival}`
}

function writeToPage(title, cells) {
  const page = '../docs/reference/performance.md'
  const line = `| ${[title, ...cells].join(' | ')} |`
  const lines = readFileSync(page, 'utf8').split('\n')
  writeFileSync(page, lines.map((each) => (each.startsWith(`| ${title} |`) ? line : each)).join('\n'))
}

if (flags.targets && flags.write)
  throw new Error('--targets leaves out some peers, so its rows are not those of the page.')
if (!process.env.BENCH_NO_INSTALL) install()
console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0].model}\n`)
console.log('| Work | Ours | Peers | Ratio | Target |\n| --- | --- | --- | --- | --- |')
for (const [title, row] of ROWS) {
  const target = targetOf(title)
  if (!words.every((word) => title.includes(word)) || (flags.targets && !target)) continue
  const cells = await row()
  console.log(`| ${[title, ...cells, target ? verdictOn(cells[2], target) : ''].join(' | ')} |`)
  if (flags.write) writeToPage(title, cells.slice(0, 2))
}
