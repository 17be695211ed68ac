// Builds dist/. Start-up is spent on files opened and on code scanned, so each entry is one file beside one that they
// share, and what loads on demand is a file that imports nothing of ours: a bundler could otherwise make it wait for
// the very entry that is waiting for it.
import { execFile } from 'node:child_process'
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { transform } from 'esbuild'
import { rollup } from 'rollup'
import { minify } from 'terser'

process.chdir(fileURLToPath(new URL('..', import.meta.url)))

const ENTRIES = { jstc: 'src/jstc/index.ts', cli: 'src/cli/index.ts' }
const ON_DEMAND = ['config', 'prompt', 'complete', 'documents']
const EXTENSIONS = { es: '.js', cjs: '.cjs' }

const sourceOf = (name) => resolve(`src/cli/${name}/index.ts`)

const typescript = {
  name: 'typescript',
  resolveId(path, importer) {
    if (!importer) return resolve(path)
    if (path.startsWith('node:')) return { id: path, external: true, moduleSideEffects: false }
    const id = resolve(dirname(importer), path.replace(/\.js$/, '.ts'))
    const onDemand = ON_DEMAND.find((name) => sourceOf(name) === id)
    return onDemand ? { id: `./${onDemand}`, external: true } : { id, moduleSideEffects: false }
  },
  async transform(source, sourcefile) {
    const { code } = await transform(source, { loader: 'ts', target: 'node20', sourcefile, minifySyntax: true })
    return code
  },
}

/** The built files, in both formats. */
async function bundle(input) {
  const build = await rollup({
    input,
    plugins: [typescript],
    makeAbsoluteExternalsRelative: false,
    preserveEntrySignatures: 'strict',
    onwarn(warning) {
      throw new Error(warning.message)
    },
  })
  const files = []
  for (const [format, extension] of Object.entries(EXTENSIONS)) {
    const { output } = await build.generate({
      format,
      entryFileNames: `[name]${extension}`,
      chunkFileNames: `core${extension}`,
      paths: (id) => (id[0] === '.' ? id + extension : id),
      generatedCode: 'es2015',
      esModule: true,
      exports: 'named',
      externalLiveBindings: false,
      // Jest's CommonJS sandbox has no `import()`.
      dynamicImportInCjs: false,
    })
    files.push(...output)
  }
  return files
}

// Classes, methods and public functions keep their names, so that stack traces and inspected objects can be read.
async function shorten(code, publicNames) {
  const minified = await minify(code, {
    toplevel: true,
    keep_classnames: true,
    mangle: { reserved: publicNames },
    // A function that is put in the place of its one call would be made anew on each call.
    compress: { reduce_funcs: false, inline: 1, keep_fargs: true, directives: false },
    // Node prints the whole line on which an uncaught error was thrown, and compiles a wrapped function at once.
    format: { max_line_len: 120, wrap_func_args: false, ascii_only: true, preserve_annotations: true },
  })
  return minified.code
}

async function buildDeclarations() {
  await promisify(execFile)(process.execPath, ['node_modules/tsup/dist/cli-default.js']).catch(({ stdout, stderr }) => {
    throw new Error(stdout + stderr)
  })
  // An entry is a list of exports, and so is its own declaration.
  for (const [name, source] of Object.entries(ENTRIES)) {
    const exportsFrom = (file) => readFileSync(source, 'utf8').replace(/from '.*'/g, `from './${file}'`)
    writeFileSync(`dist/${name}.d.ts`, exportsFrom('api.js'))
    writeFileSync(`dist/${name}.d.cts`, exportsFrom('api.cjs'))
  }
}

async function buildCode() {
  const inputs = [ENTRIES, ...ON_DEMAND.map((name) => ({ [name]: sourceOf(name) }))]
  for (const input of inputs) {
    const files = await bundle(input)
    const publicNames = files.flatMap(({ isEntry, exports }) => (isEntry ? exports : []))
    for (const { fileName, code } of files) writeFileSync(`dist/${fileName}`, await shorten(code, publicNames))
  }
}

rmSync('dist', { recursive: true, force: true })
mkdirSync('dist')
await Promise.all([process.argv.includes('--no-types') || buildDeclarations(), buildCode()])
