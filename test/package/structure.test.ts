import { readdirSync, readFileSync } from 'node:fs'
import { posix } from 'node:path'
import { expect, it } from 'vitest'
import { checkout } from '../support/consumer.js'

/** What each part may import besides itself. Cycles between files are the linter's to find. */
const MAY_IMPORT = {
  common: [],
  jstc: [],
  'cli/process': [],
  'cli/model': ['jstc', 'cli/process'],
  'cli/parse': ['jstc', 'cli/process', 'cli/model'],
  'cli/help': ['jstc', 'cli/process', 'cli/model'],
  'cli/complete': ['jstc', 'cli/model', 'cli/parse', 'cli/help'],
  'cli/define': ['jstc', 'cli/process', 'cli/model', 'cli/parse', 'cli/help'],
  'cli/run': ['jstc', 'cli/process', 'cli/model', 'cli/parse', 'cli/help', 'cli/complete', 'cli/define', 'node'],
}

// The errors that users see carry a `Command`, which puts them beside the builders.
const partOf = (path) =>
  path.startsWith('cli/errors') ? 'cli/define' : (/^(?:common|jstc|node|cli\/\w+)/.exec(path)?.[0] ?? path)

it('imports point one way', () => {
  const files = readdirSync(`${checkout}/src`, { recursive: true }).filter(
    (file) => file.endsWith('.ts') && file !== 'cli/index.ts',
  )
  const imports = files.flatMap((file) =>
    [...readFileSync(`${checkout}/src/${file}`, 'utf8').matchAll(/(?:from |import\()'([\w@./:-]+)'/g)].map(
      ([, path]) => ({
        file,
        target: partOf(path[0] === '.' ? posix.join(posix.dirname(file), path) : path),
      }),
    ),
  )
  expect(imports.length).toBeGreaterThan(files.length)
  expect(
    imports.filter(
      ({ file, target }) =>
        target !== partOf(file) && target !== 'common' && !MAY_IMPORT[partOf(file)].includes(target),
    ),
  ).toEqual([])
})
