// The ways to start a program, which is timed from just before its import. It is written out and run as a file of its
// own, so that nothing has warmed the module loader.
import { copyFileSync, mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { LINE, ROW } from './programs.mjs'

/** The clock stops before anything more is printed. The figure follows the program's own output. */
const timed = (steps, { line = LINE, before = '' } = {}) => `
globalThis.stop = (isRight = true) => { const elapsed = performance.now() - start; console.log(isRight === true ? elapsed : 'wrong') }
const row = ${ROW}
process.argv.push(...${JSON.stringify(line)})
${before}
const start = performance.now()
${steps}`

// Several modules load side by side, as they do under a program's own import statements.
function imported({ modules, body }) {
  const imports = Object.values(modules).map((specifier) => `import('${specifier}')`)
  return `const [${Object.keys(modules)}] = await Promise.all([${imports}])\n${body}`
}

/** Stops the clock at the first write, for a program whose handler does not run. Opening stdout stays part of the time. */
const STOP_AT_WRITE = `const { get } = Object.getOwnPropertyDescriptor(process, 'stdout')
Object.defineProperty(process, 'stdout', { configurable: true, get() {
  const stdout = get.call(process)
  Object.defineProperty(process, 'stdout', { value: stdout })
  stdout.write = (...written) => {
    delete stdout.write
    const hasRoom = stdout.write(...written)
    stop()
    return hasRoom
  }
  return stdout
} })`

function written(file, source) {
  writeFileSync(file, source)
  return resolve(file)
}

/** One CommonJS file, which is what esbuild makes for Node unless told otherwise. */
async function bundle(file, { modules, body }, options) {
  const { build } = await import('esbuild')
  const outfile = resolve(file)
  const imports = Object.entries(modules).map(([name, specifier]) => `import * as ${name} from '${specifier}'\n`)
  const stdin = { contents: imports.join('') + body, resolveDir: '.' }
  // yargs reads this, which CommonJS lacks.
  const define = { 'import.meta.url': JSON.stringify(pathToFileURL(outfile).href) }
  await build({ stdin, outfile, define, bundle: true, minify: true, platform: 'node', ...options })
  return JSON.stringify(outfile)
}

/** Turning the cache on is part of the time. The first process fills it. */
function enablingCache(stem, nodeModule) {
  const folder = resolve(`${stem}.cache`)
  rmSync(folder, { recursive: true, force: true })
  return `if (!${nodeModule}.enableCompileCache(${JSON.stringify(folder)}).directory) throw new Error('No compile cache')\n`
}

/** Each writes files whose names begin with `stem`, and gives the one to run. */
export const launchers = {
  installed: (stem, program) => written(`${stem}.mjs`, timed(imported(program))),

  cached: (stem, program) =>
    written(`${stem}.mjs`, timed(enablingCache(stem, "(await import('node:module'))") + imported(program))),

  help: (stem, program) =>
    written(`${stem}.mjs`, timed(imported(program), { line: ['--help'], before: STOP_AT_WRITE })),

  bundled: async (stem, program) =>
    written(`${stem}.cjs`, timed(`require(${await bundle(`${stem}.bundle.cjs`, program)})`)),

  // The recipe of examples/shipped. The first process writes the cache.
  async shipped(stem, program) {
    rmSync(stem, { recursive: true, force: true })
    mkdirSync(stem)
    copyFileSync(new URL('../examples/shipped/bin.cjs', import.meta.url), `${stem}/bin.cjs`)
    await bundle(`${stem}/dist/main.cjs`, program, { supported: { 'dynamic-import': false } })
    return written(`${stem}/timed.cjs`, timed("require('./bin.cjs')"))
  },
}
