// Measures this package against its peers and prints a Markdown table. `npm run bench -- word` runs the rows with that word.
import { execFileSync } from 'node:child_process'
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { cpus } from 'node:os'
import { fileURLToPath } from 'node:url'
import { gzipSync } from 'node:zlib'
import { inPrograms, inWorkers } from './measure.mjs'
import { firstCheck, toHandler } from './startup.mjs'

process.chdir(fileURLToPath(new URL('.', import.meta.url)))
const SCRATCH = 'node_modules/.scratch'
const exec = (program, args, cwd) =>
  execFileSync(program, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] })

function install() {
  exec('npm', ['ci', '--silent'])
  rmSync(SCRATCH, { recursive: true, force: true })
  mkdirSync(SCRATCH)
  exec('npm', ['pack', '--silent', '--pack-destination', `bench/${SCRATCH}`], '..')
  exec('npm', ['install', '--silent', '--no-save', `${SCRATCH}/${readdirSync(SCRATCH)[0]}`])
}

const named = (libraries, figures) => libraries.map((library, index) => [library, figures[index]])

async function inWorker(job, workload, libraries, settings) {
  const contestants = libraries.map((library) => [job, library, workload])
  return named(libraries, await inWorkers(contestants, settings))
}

async function atStartup(programs, libraries) {
  const fileOf = (library) => `${SCRATCH}/${library}.mjs`
  for (const library of libraries) writeFileSync(fileOf(library), programs[library])
  return named(libraries, await inPrograms(libraries.map(fileOf)))
}

async function bundled(contents) {
  const { build } = await import('esbuild')
  const options = {
    bundle: true,
    minify: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    write: false,
    metafile: true,
    outdir: 'out',
  }
  const { outputFiles, metafile } = await build({ ...options, stdin: { contents, resolveDir: '.' } })
  // The entry and what it imports outright; not what is loaded on demand.
  const needed = new Set(['out/stdin.js'])
  for (const name of needed)
    for (const { path, kind, external } of metafile.outputs[name].imports)
      if (kind === 'import-statement' && !external) needed.add(path)
  return (
    gzipSync(
      Buffer.concat(
        outputFiles.filter(({ path }) => [...needed].some((name) => path.endsWith(name))).map((file) => file.contents),
      ),
      { level: 9 },
    ).length / 1000
  )
}

const shown = (value) => Number(value.toPrecision(3)).toLocaleString('en')
const verdict = (value, limit) => (value <= limit ? 'met' : '**missed**')

/** Compares the first library with the fastest of the peers that the target names, by default all. */
async function against(figures, unit, limit, rivals) {
  const [[, ours], ...peers] = await figures
  const ratio = ours / Math.min(...peers.filter(([name]) => rivals?.includes(name) ?? true).map(([, value]) => value))
  return [
    `${shown(ours)} ${unit}`,
    peers.map(([name, value]) => `${name} ${shown(value)}`).join(', '),
    `${ratio.toFixed(2)}x`,
    `${limit}x`,
    verdict(ratio, limit),
  ]
}

const absolute = (value, unit, limit) => [`${shown(value)}${unit}`, '', '', `${limit}${unit}`, verdict(value, limit)]

async function growth(job, what, size, settings) {
  const contestants = [size, size * 10].map((each) => [job, what, `${each}`])
  const [small, large] = await inWorkers(contestants, settings)
  return absolute(large / small, 'x', 12)
}

const WORKLOADS = ['flat', 'nested', 'tagged', 'array', 'recursive', 'many']
const label = (workload) => ({ array: '10,000 items', many: '50 types', tagged: 'tagged union' })[workload] ?? workload
const NO_CODEGEN = { flags: ['--disallow-code-generation-from-strings'] }
const RETAINED = { flags: ['--expose-gc'], rounds: 1, samples: 1 }
const ALLOCATED = { flags: ['--expose-gc', '--min-semi-space-size=512', '--max-semi-space-size=512'], samples: 1 }
const each = (title, workloads, row) =>
  workloads.map((workload) => [`${title}: ${label(workload)}`, () => row(workload)])

const ROWS = [
  ...each('`is`, hot', WORKLOADS, (w) =>
    against(inWorker('is', w, ['jstc', 'arktype', 'typebox', 'zod', 'ajv'], { rounds: 9 }), 'ns', 1.1),
  ),
  ...each('`is`, as a method', ['flat', 'nested'], (w) =>
    against(inWorker('method', w, ['jstc', 'arktype']), 'ns', 1.1),
  ),
  ...each('`is`, no code generation', WORKLOADS, (w) =>
    against(inWorker('is', w, ['jstc', 'arktype', 'typebox', 'zod', 'valibot'], NO_CODEGEN), 'ns', 0.4),
  ),
  ...each('`is`, hardened', WORKLOADS, (w) => against(inWorker('is', w, ['jstc hardened', 'valibot']), 'ns', 1)),
  ...each('`for().check()`', ['keywords', 'expressions'], (w) =>
    against(inWorker('positions', w, ['jstc', 'zod']), 'ns', 1),
  ),
  ...each('`validate`, invalid', ['nested', 'tagged', 'recursive'], (w) =>
    against(inWorker('issues', w, ['jstc', 'ajv', 'ajv allErrors', 'arktype', 'zod', 'valibot']), 'ns', 1),
  ),
  [
    'Start-up: import, define, first check',
    () => against(atStartup(firstCheck, Object.keys(firstCheck)), 'ms', 0.7, ['valibot']),
  ],
  ...each('Start-up: CLI, import to handler', ['fluent', 'declarative'], (w) =>
    against(atStartup(toHandler, [`cli ${w}`, 'cac', 'citty', 'brocli', 'commander']), 'ms', 1, ['cac', 'citty']),
  ),
  ['Parsing 12 tokens', () => against(inWorker('parse', '', ['cli', 'cac', 'parseArgs']), 'ns', 1)],
  ['Parsing 12 tokens, against commander', () => against(inWorker('parse', '', ['cli', 'commander']), 'ns', 0.5)],
  ['Size: jstc', async () => absolute(await bundled("export * from '@x/lib/jstc'"), ' kB', 10)],
  [
    'Size: `Command` and `run`, with jstc',
    async () => absolute(await bundled("export { Command, run } from '@x/lib/cli'"), ' kB', 20),
  ],
  ...each('Retained by 10,000 types', ['defined', 'used'], (w) =>
    against(inWorker('types', w, ['jstc', 'valibot'], RETAINED), 'MB', 1),
  ),
  ['Ten times the rows: time', () => growth('scaledTime', 'rows', 10_000)],
  ['Ten times the tokens: time', () => growth('scaledTime', 'tokens', 2000)],
  ['Ten times the commands: time', () => growth('scaledTime', 'commands', 100)],
  ...each('Ten times the memory', ['rows', 'tokens', 'commands'], (w) => growth('scaledMemory', w, 2000, ALLOCATED)),
]

if (!process.env.BENCH_NO_INSTALL) install()
console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0].model}\n`)
console.log('| Work | Ours | Peers | Ratio | Target | |\n| --- | --- | --- | --- | --- | --- |')
for (const [title, row] of ROWS) {
  if (process.argv.slice(2).every((word) => title.includes(word)))
    console.log(`| ${[title, ...(await row())].join(' | ')} |`)
}
