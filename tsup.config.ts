import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { defineConfig, type Options } from 'tsup'
import { MANGLING } from './scripts/build/inner-properties.js'
import { finish, keepApart } from './scripts/build/plugins.js'

// Start-up is spent on files opened and on code scanned, so each of these is one file beside `core`, which they share.
const MAIN = { jstc: 'src/jstc/index.ts', cli: 'src/cli/index.ts' }

// Folders of src/cli that each become one file, with a copy of what they import. Were they to share a file with the
// entry, a bundler could make them wait for the very entry that is waiting for them.
const ON_DEMAND = ['capture', 'complete', 'config', 'documents', 'json', 'origins', 'prompt', 'results']

// Folders of src/cli that are built in the same way, and that `exports` in package.json offers as `./cli/<folder>`.
const SUBPATHS = ['mcp']

// Those of these folders that copy much the same code, and so share files among themselves.
const SHARING = ['documents', 'json', 'mcp']

const indexOf = (folder: string): string => `src/cli/on-demand/${folder}/index.ts`
const entriesOf = (folders: string[]): Record<string, string> =>
  Object.fromEntries(folders.map((folder) => [folder, indexOf(folder)]))
const FOLDERS = [...ON_DEMAND, ...SUBPATHS]

const read = (file: string): string => readFileSync(file, 'utf8')

// Like classes, public functions keep their names, so that stack traces and inspected objects can be read.
const PUBLIC_NAMES = Object.values(MAIN)
  .flatMap((entry) => read(entry).match(/(?<=^export \{)[^}]+/gm) ?? [])
  .flatMap((list) => list.match(/\w+/g) ?? [])

const code = (entry: Record<string, string>, chunkNames?: string): Options => ({
  entry,
  format: 'esm',
  target: 'node20',
  silent: true,
  splitting: true,
  removeNodeProtocol: false,
  sourcemap: true,
  esbuildPlugins: [keepApart({ cli: MAIN.cli, ...entriesOf(FOLDERS) })],
  plugins: [finish(Object.keys(entry), PUBLIC_NAMES)],
  esbuildOptions(options) {
    Object.assign(options, MANGLING, { chunkNames })
    // The maps of both formats point to the one copy in src/.
    options.sourcesContent = false
  },
})

// Checking the source is the job of `npm run typecheck`, and would take most of the build's time.
const TYPES: Options = {
  entry: ['scripts/api.ts'],
  format: 'cjs',
  dts: { only: true, compilerOptions: { noCheck: true, stripInternal: true } },
  silent: true,
}

/** An entry is a list of exports, and so is its own declaration, once it takes them from the one file of types. */
function declareEntries(): void {
  const entries = [...Object.entries(MAIN), ...SUBPATHS.map((folder) => [folder, indexOf(folder)])]
  for (const [name, source] of entries) {
    const declaration = read(source).replace(/from '.*'/g, "from './api.cjs'")
    for (const extension of ['ts', 'cts']) writeFileSync(`dist/${name}.d.${extension}`, declaration)
  }
}

export default defineConfig(({ env }) => {
  // Not `clean`, with which the builds would delete each other's files.
  rmSync('dist', { recursive: true, force: true })
  mkdirSync('dist')
  const alone = FOLDERS.filter((folder) => !SHARING.includes(folder))
  const builds = [
    code(MAIN, 'core'),
    code(entriesOf(SHARING), 'shared-[hash]'),
    ...alone.map((folder) => code(entriesOf([folder]))),
  ]
  if (env?.TYPES === 'no') return builds
  declareEntries()
  return [...builds, TYPES]
})
