import { resolve } from 'node:path'
import { defineConfig, type Options } from 'tsup'

// Start-up is spent on files opened, so each entry is one whole file and no chunk is split off. The entries after
// `cli` are loaded on demand.
const entry = {
  jstc: 'src/jstc/index.ts',
  cli: 'src/cli/index.ts',
  config: 'src/cli/config/index.ts',
  prompt: 'src/cli/prompt/index.ts',
  complete: 'src/cli/complete/index.ts',
  documents: 'src/cli/documents/index.ts',
}

const entryNames = new Map(Object.entries(entry).map(([name, path]) => [resolve(path), name]))

/** Turns an import of another entry's source into an import of its built file, so that jstc exists once. */
const linkEntries: NonNullable<Options['esbuildPlugins']>[number] = {
  name: 'link-entries',
  setup(build) {
    const extension = build.initialOptions.outExtension?.['.js']
    build.onResolve({ filter: /^\..*\.js$/ }, ({ path, resolveDir }) => {
      const name = entryNames.get(resolve(resolveDir, path.replace(/\.js$/, '.ts')))
      return name ? { path: `./${name}${extension}`, external: true } : undefined
    })
  },
}

export default defineConfig({
  entry,
  format: ['esm', 'cjs'],
  target: 'node20',
  dts: { entry: { jstc: entry.jstc, cli: entry.cli } },
  clean: true,
  splitting: false,
  removeNodeProtocol: false,
  // Fewer bytes parse sooner. Only local names are shortened, so that stack traces and inspected objects can be read.
  minify: 'terser',
  minifySyntax: true,
  terserOptions: {
    module: false,
    toplevel: false,
    keep_classnames: true,
    // Its compressor would drop the dead code by which Node finds the exports of a CommonJS file.
    compress: false,
    // Node prints the whole line on which an uncaught error was thrown, and compiles a wrapped function at once.
    format: { max_line_len: 120, wrap_func_args: false, ascii_only: true },
  },
  silent: true,
  esbuildPlugins: [linkEntries],
  esbuildOptions(options, { format }) {
    // Jest's CommonJS sandbox has no `import()`.
    if (format === 'cjs') options.supported = { 'dynamic-import': false }
  },
})
