import { readdirSync, readFileSync } from 'node:fs'
import { posix } from 'node:path'
import { expect, it } from 'vitest'
import { checkout } from '../support/consumer.js'

/** The folders of each half, from the top. One may import values from those on a later line, and from `common`. */
const LAYERS = {
  jstc: [['for-cli'], ['api'], ['engine', 'json-schema'], ['plan'], ['definition'], ['inference', 'base']],
  cli: [['run'], ['on-demand'], ['api'], ['parse', 'help'], ['model'], ['host'], ['errors']],
}
const DOORS = ['jstc/index.ts', 'jstc/for-cli/internal.ts']

const files = readdirSync(`${checkout}/src`, { recursive: true })
  .filter((file) => file.endsWith('.ts'))
  .map((file) => file.replaceAll('\\', '/'))
const sourceOf = (file) => readFileSync(`${checkout}/src/${file}`, 'utf8')

// A statement such as `import type { A } from './a.js'`, or a call of `import()` outside a comment.
const STATEMENT = /^(?:import|export) (?<type>type )?(?:\{[^}]*\}|[\w* ]+) from '(?<path>[^']+)'/gm
const CALL = /^(?!\s*(?:\/?\*|\/\/)).*?(?<type>typeof )?import\('(?<path>[\w@./:-]+)'/gm

const imports = files.flatMap((file) =>
  [STATEMENT, CALL]
    .flatMap((pattern) => [...sourceOf(file).matchAll(pattern)])
    .map(({ groups: { type, path } }) => ({
      file,
      target: path[0] === '.' ? posix.join(posix.dirname(file), path).replace(/\.js$/, '.ts') : path,
      isTypeOnly: type !== undefined,
    })),
)
const inner = imports.filter(({ target }) => files.includes(target))
const ofValues = inner.filter(({ isTypeOnly }) => !isTypeOnly)
const halfOf = (file) => file.split('/')[0]
const folderOf = (file) => file.split('/')[1]
const layerOf = (file) => LAYERS[halfOf(file)].findIndex((layer) => layer.includes(folderOf(file)))

it('finds the imports of values and of types', () => {
  expect(ofValues.length).toBeGreaterThan(files.length)
  expect(inner.length).toBeGreaterThan(ofValues.length)
})

it('has every file but the two entries in a known folder', () => {
  const outside = files.filter((file) => halfOf(file) !== 'common' && layerOf(file) < 0)
  expect(outside.sort()).toEqual(['cli/index.ts', 'jstc/index.ts'])
})

it('lets the CLI into jstc by its doors only, and nothing else across', () => {
  const across = inner.filter(({ file, target }) => halfOf(file) !== halfOf(target) && halfOf(target) !== 'common')
  expect(across.filter(({ file, target }) => halfOf(file) !== 'cli' || !DOORS.includes(target))).toEqual([])
})

it('imports values only from a lower layer', () => {
  const between = ofValues.filter(
    ({ file, target }) =>
      halfOf(file) in LAYERS && halfOf(file) === halfOf(target) && folderOf(file) !== folderOf(target),
  )
  expect(between.filter(({ file, target }) => layerOf(target) <= layerOf(file))).toEqual([])
})

it('has no cycle of values', () => {
  const finished = new Set()
  const visit = (file, trail) => {
    expect(trail, `a cycle leads back to ${file}`).not.toContain(file)
    if (finished.has(file)) return
    for (const { target } of ofValues.filter((each) => each.file === file)) visit(target, [...trail, file])
    finished.add(file)
  }
  for (const file of files) visit(file, [])
})

it("imports nothing but Node's modules where a process or its files are the job, and the protocol's SDK in its server", () => {
  const outer = imports.filter(({ target }) => !files.includes(target))
  const isAllowed = ({ file, target }) => target.startsWith('node:') && /^cli\/(host|run|on-demand)\//.test(file)
  const isSdk = ({ file, target }) =>
    file === 'cli/on-demand/mcp/server.ts' && target.startsWith('@modelcontextprotocol/server')
  expect(outer.filter((each) => !isAllowed(each) && !isSdk(each))).toEqual([])
})

it('reaches for the real process only in host/', () => {
  expect(files.filter((file) => !file.startsWith('cli/host/') && /globalThis\.process/.test(sourceOf(file)))).toEqual(
    [],
  )
})

it('exports no variable that changes, since the CommonJS would copy it', () => {
  expect(files.filter((file) => /^export (?:let|var) /m.test(sourceOf(file)))).toEqual([])
})
