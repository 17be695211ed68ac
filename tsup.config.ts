import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { defineConfig, type Options } from 'tsup'
import { declareClasses, keepApart, requireOnDemand, shortenSharedNames, tidyMaps } from './scripts/plugins.js'

// Start-up is spent on files opened and on code scanned, so each of these is one file beside `core`, which they share.
const MAIN = { jstc: 'src/jstc/index.ts', cli: 'src/cli/index.ts' }

// Folders of src/cli that each become one file, with a copy of what they import. Were they to share a file with the
// entry, a bundler could make them wait for the very entry that is waiting for them.
const ON_DEMAND = ['capture', 'complete', 'config', 'documents', 'json', 'origins', 'prompt', 'results']

// Folders of src/cli that are built in the same way, and that `exports` in package.json offers as `./cli/<folder>`.
// Each needs a named export, or its CommonJS has the default one as `module.exports`.
const SUBPATHS = ['mcp']

const indexOf = (folder: string): string => `src/cli/on-demand/${folder}/index.ts`
const FOLDERS = Object.fromEntries([...ON_DEMAND, ...SUBPATHS].map((folder) => [folder, indexOf(folder)]))

const read = (file: string): string => readFileSync(file, 'utf8')

// Like classes, public functions keep their names, so that stack traces and inspected objects can be read.
const PUBLIC_NAMES = Object.values(MAIN)
  .flatMap((entry) => read(entry).match(/(?<=^export \{)[^}]+/gm) ?? [])
  .flatMap((list) => list.match(/\w+/g) ?? [])

const code = (entry: Record<string, string>, format: 'esm' | 'cjs'): Options => ({
  entry,
  format,
  target: 'node20',
  silent: true,
  splitting: true,
  // This also has rollup write the CommonJS, which leaves the syntax as it is.
  treeshake: true,
  removeNodeProtocol: false,
  sourcemap: true,
  esbuildPlugins: [keepApart({ cli: MAIN.cli, ...FOLDERS })],
  plugins: [declareClasses, shortenSharedNames(), requireOnDemand, tidyMaps],
  esbuildOptions(options) {
    options.chunkNames = 'core'
    // The maps of both formats point to the one copy in src/.
    options.sourcesContent = false
  },
  minify: 'terser',
  terserOptions: {
    // Without this, the maps are those of the code before it was minified.
    sourceMap: true,
    module: false,
    ecma: 2020,
    keep_classnames: true,
    mangle: { toplevel: true, reserved: PUBLIC_NAMES },
    compress: {
      // In CommonJS, this would move a function into its `exports.name =`, where it has no name.
      toplevel: format === 'esm',
      // A function that is put in the place of its one call would be made anew on each call.
      reduce_funcs: false,
      inline: 1,
      keep_fargs: true,
      directives: false,
    },
    // Node prints the whole line on which an uncaught error was thrown, and compiles a wrapped function at once.
    format: { max_line_len: 120, wrap_func_args: false, ascii_only: true, preserve_annotations: true },
  },
})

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
  const entries = [MAIN, ...Object.entries(FOLDERS).map(([name, source]) => ({ [name]: source }))]
  const builds = entries.flatMap((entry) => [code(entry, 'esm'), code(entry, 'cjs')])
  if (env?.TYPES === 'no') return builds
  declareEntries()
  return [...builds, { entry: ['scripts/api.ts'], format: 'cjs', dts: { only: true }, silent: true }]
})
