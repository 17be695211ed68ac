import { readdirSync, readFileSync } from 'node:fs'
import { posix } from 'node:path'
import { expect, it } from 'vitest'
import { checkout } from '../support/consumer.js'

/** The folders of each half, from the top. One may import from those on a later line, and from `common`. */
const FLOORS = {
  jstc: [
    ['results'],
    ['derive'],
    ['effects'],
    ['compose'],
    ['parse'],
    ['coerce', 'convert'],
    ['build'],
    ['merge'],
    ['describe'],
    ['inspect'],
    ['checker'],
    ['type'],
    ['interop'],
    ['check'],
    ['explain'],
    ['inference'],
    ['definition'],
    ['builtins'],
    ['tree'],
    ['base'],
  ],
  cli: [
    ['events'],
    ['run'],
    ['mcp'],
    ['json'],
    ['results'],
    ['program'],
    ['origins'],
    ['capture', 'config', 'prompt', 'complete', 'documents'],
    ['declare'],
    ['fluent'],
    ['builders'],
    ['resolve'],
    ['parse', 'help'],
    ['state'],
    ['model'],
    ['values'],
    ['host'],
    ['errors'],
  ],
}
const DOORS = ['jstc/index.ts', 'jstc/internal.ts', 'jstc/on-demand.ts']

const files = readdirSync(`${checkout}/src`, { recursive: true }).filter((file) => file.endsWith('.ts'))
const sourceOf = (file) => readFileSync(`${checkout}/src/${file}`, 'utf8')

// Imports of types count too.
const imports = files.flatMap((file) =>
  [...sourceOf(file).matchAll(/^(?!\s*(?:\/?\*|\/\/)).*?(?:from |import\()'([\w@./:-]+)'/gm)].map(([, path]) => ({
    file,
    target: path[0] === '.' ? posix.join(posix.dirname(file), path).replace(/\.js$/, '.ts') : path,
  })),
)
const inner = imports.filter(({ target }) => files.includes(target))
const halfOf = (file) => file.split('/')[0]
const floorOf = (file) => FLOORS[halfOf(file)].findIndex((floor) => floor.includes(file.split('/')[1]))

it('finds the imports', () => {
  expect(inner.length).toBeGreaterThan(files.length)
})

it('has every file in a known folder of at most ten, or as a door', () => {
  const rooms = files.filter((file) => !DOORS.includes(file) && file !== 'cli/index.ts')
  expect(rooms.filter((file) => halfOf(file) in FLOORS && floorOf(file) < 0)).toEqual([])
  const crowded = (file) => rooms.filter((other) => posix.dirname(other) === posix.dirname(file)).length > 10
  expect(rooms.filter(crowded)).toEqual([])
})

it('lets the CLI into jstc by its doors only, and nothing else across', () => {
  const across = inner.filter(({ file, target }) => halfOf(file) !== halfOf(target) && halfOf(target) !== 'common')
  expect(across.filter(({ file, target }) => halfOf(file) !== 'cli' || !DOORS.includes(target))).toEqual([])
})

it('imports only from folders further down', () => {
  const between = inner.filter(
    ({ file, target }) =>
      halfOf(file) in FLOORS && halfOf(file) === halfOf(target) && posix.dirname(file) !== posix.dirname(target),
  )
  expect(between.filter(({ file, target }) => floorOf(target) <= floorOf(file))).toEqual([])
})

it('has no cycle', () => {
  const finished = new Set()
  const visit = (file, trail) => {
    expect(trail, `a cycle leads back to ${file}`).not.toContain(file)
    if (finished.has(file)) return
    for (const { target } of inner.filter((each) => each.file === file)) visit(target, [...trail, file])
    finished.add(file)
  }
  for (const file of files) visit(file, [])
})

it("imports nothing but Node's modules where a process or its files are the job, and the protocol's SDK in its server", () => {
  const outer = imports.filter(({ target }) => !files.includes(target))
  const isAllowed = ({ file, target }) =>
    target.startsWith('node:') && /^cli\/(capture|host|config|complete|prompt|run|json|mcp)\//.test(file)
  const isSdk = ({ file, target }) => file === 'cli/mcp/server.ts' && target.startsWith('@modelcontextprotocol/server')
  expect(outer.filter((each) => !isAllowed(each) && !isSdk(each))).toEqual([])
})

it('reaches for the real process only in host/', () => {
  expect(files.filter((file) => !file.startsWith('cli/host/') && /globalThis\.process/.test(sourceOf(file)))).toEqual(
    [],
  )
})
