// What the build needs and tsup has no setting for.
import { readFileSync, writeFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { decode, encode, type SourceMapSegment } from '@jridgewell/sourcemap-codec'
import type { Options } from 'tsup'

type Plugin = NonNullable<Options['plugins']>[number]
type EsbuildPlugin = NonNullable<Options['esbuildPlugins']>[number]

/** Leaves an import of one of these entries as an import of its built file. */
export const keepApart = (entries: Record<string, string>): EsbuildPlugin => ({
  name: 'keep-apart',
  setup({ onResolve, initialOptions }) {
    const names = new Map(Object.entries(entries).map(([name, source]) => [resolve(source), name]))
    onResolve({ filter: /^\..*\/index\.js$/ }, ({ path, resolveDir }) => {
      const name = names.get(resolve(resolveDir, path.replace(/js$/, 'ts')))
      return name ? { path: `./${name}${initialOptions.outExtension?.['.js']}`, external: true } : undefined
    })
  },
})

/**
 * Undoes esbuild's `var Command = class _Command`, which gives a class that mentions itself a wrong name, and lets
 * terser take the name of any other. Its own `keepNames` would run a call for every function at start-up.
 */
export const declareClasses: Plugin = {
  name: 'declare-classes',
  renderChunk(code) {
    // Each replacement is as long as what it replaces, so the source map still holds.
    const declared = code.replace(/^var (\w+) = class(?: _\1)?(?= )/gm, (all, name) =>
      `class ${name}`.padEnd(all.length),
    )
    const renamed = new Set(code.match(/(?<=^var \w+ = class )_\w+/gm))
    return { code: declared.replace(/\b_(\w+)/g, (word, name) => (renamed.has(word) ? `${name} ` : word)) }
  },
}

const LETTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ'

/**
 * Shortens the names under which the entries import from `core`, which terser must keep, as it sees one file at a time.
 * esbuild would do it only along with the names of classes.
 */
export function shortenSharedNames(): Plugin {
  const names = new Map<string, string>()
  function short(name: string): string {
    const { size } = names
    if (!names.has(name)) names.set(name, LETTERS[size % LETTERS.length] + (Math.floor(size / LETTERS.length) || ''))
    return names.get(name) as string
  }
  const exporting = (list: string): string =>
    list.replace(/([\w$]+)(?: as ([\w$]+))?/g, (_, local, name = local) => `${local} as ${short(name)}`)
  const importing = (list: string): string =>
    list.replace(/([\w$]+)(?: as ([\w$]+))?/g, (_, name, local = name) => `${short(name)} as ${local}`)
  return {
    name: 'shorten-shared-names',
    renderChunk: (code, { entryPoint }) => ({
      code: entryPoint
        ? code.replace(/(?<=^import \{)[^}]+(?=\} from "\.\/core\.)/m, importing)
        : code.replace(/(?<=^export \{)[^}]+/m, exporting),
    }),
  }
}

/** Jest's CommonJS sandbox has no `import()`. */
export const requireOnDemand: Plugin = {
  name: 'require-on-demand',
  renderChunk(code) {
    if (this.format !== 'cjs') return
    return { code: code.replace(/\bimport(\("(?:\.\/|node:)[^"]+"\))/g, 'Promise.resolve().then(() => require$1)') }
  },
}

interface SourceMap {
  sources: string[]
  names: string[]
  mappings: string
}

const STARTS_CALL_OR_FUNCTION = /^(?:new |throw |function|async|[\w$#]+(?:\(|=>|=\())/

/**
 * Of the segments of one line of `code`, what stack traces and breakpoints need: each call and function with its name,
 * and the start of each line of the source.
 */
const essential = (segments: SourceMapSegment[], code: string): SourceMapSegment[] =>
  segments.flatMap((segment, at) => {
    const [column, source, sourceLine] = segment
    if (STARTS_CALL_OR_FUNCTION.test(code.slice(column))) return [segment]
    const before = segments[at - 1]
    const startsLine = source !== before?.[1] || sourceLine !== before?.[2]
    return startsLine ? [segment.slice(0, 4) as SourceMapSegment] : []
  })

/** The entries of `list` that this field of the segments still points to. The field is changed to point into those. */
function renumber(segments: number[][], field: number, list: string[]): string[] {
  const indexes = new Map<string, number>()
  for (const segment of segments.filter(({ length }) => length > field)) {
    const entry = list[segment[field]]
    segment[field] = indexes.get(entry) ?? indexes.size
    indexes.set(entry, segment[field])
  }
  return [...indexes.keys()]
}

function tidyMap(file: string): void {
  const map: SourceMap = JSON.parse(readFileSync(`${file}.map`, 'utf8'))
  // Code that has no source, such as a list of exports, is credited to the built file by its absolute path.
  const hasSource = ([, source]: SourceMapSegment): boolean => map.sources[source ?? -1]?.endsWith('.ts')
  const code = readFileSync(file, 'utf8').split('\n')
  const lines = decode(map.mappings).map((segments, line) =>
    essential(segments, code[line]).map((segment): SourceMapSegment => (hasSource(segment) ? segment : [segment[0]])),
  )
  const sources = renumber(lines.flat(), 1, map.sources)
  const names = renumber(lines.flat(), 4, map.names)
  writeFileSync(`${file}.map`, JSON.stringify({ version: 3, sources, names, mappings: encode(lines) }))
}

/** Keeps this machine's paths out of the maps, and thins them: with every token in, they would outweigh the sources. */
export const tidyMaps: Plugin = {
  name: 'tidy-maps',
  buildEnd({ writtenFiles }) {
    for (const { name } of writtenFiles) if (!name.endsWith('.map')) tidyMap(name)
  },
}
