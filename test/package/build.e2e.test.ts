import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, inject, it } from 'vitest'
import { checkout, exec, folderWith } from '../support/consumer.js'

const installed = (...path) => join(inject('consumer'), 'node_modules/@x/lib', ...path)
const read = (...path) => readFileSync(installed(...path), 'utf8')
const built = (pattern) => readdirSync(installed('dist')).filter((name) => pattern.test(name))

describe.each([
  ['ESM', 'main.mjs', "import * as cli from '@x/lib/cli'; import * as jstc from '@x/lib/jstc'"],
  ['CommonJS', 'main.cjs', "const cli = require('@x/lib/cli'), jstc = require('@x/lib/jstc')"],
])('as %s', (_, file, imports) => {
  const printed = (source, flags = []) =>
    exec(process.execPath, [...flags, file], { cwd: folderWith({ [file]: `${imports}\n${source}` }) }).stdout

  it('names each public function and class as it is exported', () => {
    const pairs = JSON.parse(
      printed(`const functions = Object.entries({ ...cli, ...jstc }).filter(([, value]) => typeof value === 'function')
        console.log(JSON.stringify(functions.map(([key, value]) => [key, value.name])))`),
    )
    expect(pairs.length).toBeGreaterThan(35)
    const isAlias = ([key]) => key === 'BroCliError'
    expect(pairs.filter((pair) => pair[0] !== pair[1] && !isAlias(pair))).toEqual([])
  })

  it('names the classes of what it hands out', () => {
    const source =
      "console.log([cli.string(), jstc.JSTC.type('1'), jstc.parserOf('1')].map((each) => each.constructor.name).join())"
    expect(printed(source)).toBe('Builder,TieredType,TieredParser\n')
  })

  // Each of the built files that a stack passes through, with what stands at its frames, from the top.
  it.each([
    [
      'the CLI',
      "new cli.Command('a').addOption('nonsense')",
      [/^new DefinitionError\(/, /^refuse\(/, /^rethrowWithPrefix\(/],
    ],
    ['the checker', "jstc.JSTC.assert(1, 'string')", [/^new TypeCheckError\(/]],
    ['the parser', "jstc.parserOf('string').parse(1)", [/^new TypeCheckError\(/]],
  ])('shows TypeScript in a stack of %s', (_, misuse, expected) => {
    const stack = printed(`try { ${misuse} } catch (error) { console.log(error.stack) }`, ['--enable-source-maps'])
    expect(stack).not.toContain('/dist/')
    const places = [...stack.matchAll(/@x\/lib\/(src\/.*\.ts):(\d+):(\d+)/g)]
    const texts = places.map(([, path, line, column]) =>
      read(path)
        .split('\n')
        [line - 1].slice(column - 1),
    )
    expect(texts.slice(0, expected.length)).toEqual(expected.map((pattern) => expect.stringMatching(pattern)))
  })
})

it('has a map for each built file, whose sources are in the package once', () => {
  for (const name of built(/\.c?js$/)) {
    const map = name.replace(/c?js$/, 'js.map')
    expect(read('dist', name).endsWith(`//# sourceMappingURL=${map}`), name).toBe(true)
    const { sources, sourcesContent } = JSON.parse(read('dist', map))
    expect(sourcesContent).toBeUndefined()
    expect(sources.length).toBeGreaterThan(0)
    expect(sources.filter((path) => !path.startsWith('../src/') || !existsSync(installed('dist', path)))).toEqual([])
  }
})

it('holds no path of the machine that built it', () => {
  expect(built(/./).filter((name) => read('dist', name).includes(`"${checkout}`))).toEqual([])
})

it("loads its own files from CommonJS without import(), which Jest's sandbox lacks", () => {
  expect(built(/\.cjs$/).filter((name) => /\bimport\("(?:\.|node:)/.test(read('dist', name)))).toEqual([])
})

// The short cuts of `BUILD` copy files that a tarball leaves out.
it.runIf(inject('tarball'))('takes less than 3 MB installed', () => {
  const files = readdirSync(installed(), { recursive: true }).map((path) => statSync(installed(path)))
  expect(files.reduce((sum, file) => sum + (file.isFile() ? file.size : 0), 0)).toBeLessThan(3e6)
})
