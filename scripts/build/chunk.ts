// A built file with its source map, and the ways to read, change and write the two together.
import { readFileSync, writeFileSync } from 'node:fs'
import { basename } from 'node:path'
import { decode, encode, type SourceMapMappings, type SourceMapSegment } from '@jridgewell/sourcemap-codec'
import type { Node } from 'estree'

export interface Chunk {
  path: string
  code: string
  map: { sources: string[]; names: string[]; mappings: SourceMapMappings }
}

/** A node as rollup's parser gives it, with its offsets in the code. */
export type Located<Kind = Node> = Kind & { start: number; end: number }

/** Replaces the code from `start` to `end` with `text`. */
export type Edit = [start: number, end: number, text: string]

export function readChunk(path: string): Chunk {
  const { sources, names, mappings } = JSON.parse(readFileSync(`${path}.map`, 'utf8'))
  const code = readFileSync(path, 'utf8').replace(/(?:\n\/\/# sourceMappingURL=.*)+\s*$/, '')
  return { path, code, map: { sources, names, mappings: decode(mappings) } }
}

/** Calls `visit` for each node under `node`, and tells it whether the node is inside a function. */
export function walk(node: Node, visit: (node: Located, isInFunction: boolean) => void, isInFunction = false): void {
  visit(node as Located, isInFunction)
  for (const value of Object.values(node)) {
    if (typeof value !== 'object') continue
    for (const child of Array.isArray(value) ? value : [value]) {
      if (child?.type) walk(child, visit, isInFunction || node.type.includes('Function'))
    }
  }
}

function lineStartsOf(code: string): number[] {
  return [0, ...Array.from(code.matchAll(/\n/g), ({ index }) => index + 1)]
}

/** Applies edits that do not overlap, and moves each segment of the map along with its code. */
export function edited({ path, code, map }: Chunk, edits: Edit[]): Chunk {
  const sorted = edits.toSorted((a, b) => a[0] - b[0] || a[1] - b[1])
  const pieces = sorted.map(([start, , text], at) => code.slice(sorted[at - 1]?.[1] ?? 0, start) + text)
  const result = pieces.join('') + code.slice(sorted.at(-1)?.[1] ?? 0)

  const [oldStarts, newStarts] = [code, result].map(lineStartsOf)
  const mappings: SourceMapMappings = newStarts.map(() => [])
  let [next, shift, line] = [0, 0, 0]
  for (const [oldLine, segments] of map.mappings.entries()) {
    for (const [column, ...origin] of segments) {
      const offset = oldStarts[oldLine] + column
      for (; next < sorted.length && sorted[next][1] <= offset; next++) {
        const [start, end, text] = sorted[next]
        shift += text.length - (end - start)
      }
      const isReplaced = next < sorted.length && sorted[next][0] < offset
      if (isReplaced) continue
      while (newStarts[line + 1] <= offset + shift) line++
      mappings[line].push([offset + shift - newStarts[line], ...origin] as SourceMapSegment)
    }
  }
  return { path, code: result, map: { ...map, mappings } }
}

const STARTS_FUNCTION = /^(?:function|async|[\w$#]+(?:\([^()]*\)\{|=>|=\())/
const STARTS_STATEMENT = /^(?:let|var|if|for|while|switch|return)\b/
const STARTS_CALL = /^(?:new |throw |[\w$#]+\()/

/**
 * Keeps, of the segments of one line of `code`, what stack traces and breakpoints need: each function with its name,
 * each call, and each statement that starts a line of the source with a keyword.
 */
function essential(segments: SourceMapSegment[], code: string): SourceMapSegment[] {
  return segments.flatMap((segment, at) => {
    const [column, source, sourceLine] = segment
    if (STARTS_FUNCTION.test(code.slice(column))) return [[...segment] as SourceMapSegment]
    const before = segments[at - 1]
    const startsStatement = STARTS_STATEMENT.test(code.slice(column))
    const startsLine = source !== before?.[1] || sourceLine !== before?.[2]
    return (startsLine && startsStatement) || STARTS_CALL.test(code.slice(column))
      ? [segment.slice(0, 4) as SourceMapSegment]
      : []
  })
}

/** Gives the entries of `list` that this field of the segments points to, and changes the field to point into those. */
function renumber(segments: number[][], field: number, list: string[]): string[] {
  const indexes = new Map<string, number>()
  for (const segment of segments.filter(({ length }) => length > field)) {
    const entry = list[segment[field]]
    segment[field] = indexes.get(entry) ?? indexes.size
    indexes.set(entry, segment[field])
  }
  return [...indexes.keys()]
}

/** Writes both formats and their one map, which is thinned: with every token in, the maps would outweigh the sources. */
export function writeChunk({ path, code, map }: Chunk, commonJs: string): void {
  const codeLines = code.split('\n')
  const lines = map.mappings.map((segments, line) => essential(segments, codeLines[line]))
  const sources = renumber(lines.flat(), 1, map.sources)
  const names = renumber(lines.flat(), 4, map.names)
  const link = `\n//# sourceMappingURL=${basename(path)}.map`
  writeFileSync(path, code + link)
  writeFileSync(path.replace(/js$/, 'cjs'), commonJs + link)
  writeFileSync(`${path}.map`, JSON.stringify({ version: 3, sources, names, mappings: encode(lines) }))
}
