// What the build needs and tsup has no setting for.
import { basename, resolve } from 'node:path'
import { decode, encode } from '@jridgewell/sourcemap-codec'
import { parseAst } from 'rollup/parseAst'
import { minify } from 'terser'
import type { Options } from 'tsup'
import { type Chunk, edited, readChunk, writeChunk } from './chunk.js'
import { asCommonJs, withRoomForCommonJs } from './common-js.js'
import { INNER_PROPERTIES } from './inner-properties.js'
import { rewritten } from './rewrite.js'
import { exportsOf, type Parsed, shortNames } from './short-names.js'

type Plugin = NonNullable<Options['plugins']>[number]
type EsbuildPlugin = NonNullable<Options['esbuildPlugins']>[number]

/** Leaves an import of one of these entries as an import of its built file. */
export function keepApart(entries: Record<string, string>): EsbuildPlugin {
  const names = new Map(Object.entries(entries).map(([name, source]) => [resolve(source), name]))
  return {
    name: 'keep-apart',
    setup({ onResolve }) {
      onResolve({ filter: /^\..*\/index\.js$/ }, ({ path, resolveDir }) => {
        const name = names.get(resolve(resolveDir, path.replace(/js$/, 'ts')))
        return name ? { path: `./${name}.js`, external: true } : undefined
      })
    },
  }
}

async function minified({ path, code, map }: Chunk, names: Map<string, string>): Promise<Chunk> {
  const result = await minify(code, {
    sourceMap: { content: { version: 3, ...map, mappings: encode(map.mappings) }, asObject: true },
    nameCache: { vars: { props: Object.fromEntries([...names].map(([name, short]) => [`$${name}`, short])) } },
    ecma: 2020,
    keep_classnames: true,
    mangle: { toplevel: true },
    compress: {
      toplevel: true,
      // A function that is put in the place of its one call would be made anew on each call.
      reduce_funcs: false,
      inline: 1,
      keep_fargs: true,
      // Functions that stand side by side compress better.
      hoist_funs: true,
    },
    // Node prints the whole line on which an uncaught error was thrown, and compiles a wrapped function at once.
    format: { max_line_len: 240, wrap_func_args: false, ascii_only: true, preserve_annotations: true },
  })
  const { sources, names: words, mappings } = result.map as { sources: string[]; names: string[]; mappings: string }
  return { path, code: result.code as string, map: { sources, names: words, mappings: decode(mappings) } }
}

/** What loads a file on demand reads its exports as properties, so it would look for such an export under a short name. */
function assertExportsKeepTheirNames(entry: Parsed): void {
  const clash = exportsOf(entry).find(({ name }) => INNER_PROPERTIES.includes(name))
  if (clash) throw new Error(`${entry.path} exports ${clash.name}. Take it out of scripts/build/inner-properties.txt.`)
}

/** Minifies the ES modules that esbuild has written, and writes each as CommonJS too. `publicNames` stay as they are. */
export function finish(entries: string[], publicNames: string[]): Plugin {
  return {
    name: 'finish',
    async buildEnd({ writtenFiles }) {
      const paths = writtenFiles.map(({ name }) => name).filter((name) => name.endsWith('.js'))
      const files = paths.sort().map((path) => {
        const chunk = rewritten(readChunk(path), publicNames)
        return { ...chunk, program: parseAst(chunk.code), isEntry: entries.includes(basename(path, '.js')) }
      })
      files.filter(({ isEntry }) => isEntry).forEach(assertExportsKeepTheirNames)
      for (const [file, { names, edits }] of shortNames(files, publicNames)) {
        const chunk = withRoomForCommonJs(await minified(edited(file, edits), names))
        writeChunk(chunk, asCommonJs(chunk))
      }
    },
  }
}
