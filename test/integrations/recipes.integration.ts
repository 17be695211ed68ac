import { spawnSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { afterAll, beforeAll, expect, it } from 'vitest'

// Every `ts` block of the page is compiled and run. A `text` block after it is its output.

const here = (path) => fileURLToPath(new URL(path, import.meta.url))
const page = readFileSync(here('../../docs/guides/recipes.md'), 'utf8')
const examples = [...page.matchAll(/^```ts\n(.*?)^```\n(?:\n```text\n(.*?)^```$)?/gms)].map(
  ([, source, output = ''], index) => ({ source, output, name: `example${index + 1}` }),
)

const folder = mkdtempSync(join(tmpdir(), 'x-lib-'))
afterAll(() => rmSync(folder, { recursive: true }))

function node(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: folder, env: {}, encoding: 'utf8' })
  expect(status, stdout + stderr).toBe(0)
  return stdout
}

/** What a script prints, which may import the example that has `text` in it as `./example.js`. */
function outputWith(text, script) {
  const { name } = examples.find(({ source }) => source.includes(text))
  return node('--input-type=module', '--eval', script.replace('./example.js', `./${name}.js`))
}

beforeAll(() => {
  symlinkSync(here('node_modules'), join(folder, 'node_modules'), 'junction')
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }')
  for (const { name, source } of examples)
    writeFileSync(join(folder, `${name}${source.includes("'vitest'") ? '.test' : ''}.ts`), source)
  const compilerOptions = { strict: true, module: 'nodenext', target: 'es2022', skipLibCheck: true, types: ['node'] }
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }))
  node(here('node_modules/typescript/bin/tsc'))
})

it('finds every example', () => {
  expect(examples).toHaveLength(page.match(/^```ts$/gm).length)
})

it.each(examples)('$name prints what the page says', ({ name, source, output }) => {
  if (!source.includes("'vitest'")) expect(node(`${name}.js`)).toBe(output)
  else expect(node(here('node_modules/vitest/vitest.mjs'), 'run', '--no-color', `${name}.test.js`)).toMatch(/\d passed/)
})

it('the tool is called by a model', () => {
  const output = outputWith(
    'inputSchema',
    `import { generateText } from 'ai'
    import { MockLanguageModelV3 } from 'ai/test'
    import { book } from './example.js'
    const call = { type: 'tool-call', toolCallId: '1', toolName: 'book', input: '{ "seat": { "where": "inside" } }' }
    const usage = { inputTokens: {}, outputTokens: {} }
    const model = new MockLanguageModelV3({ doGenerate: { content: [call], finishReason: { unified: 'tool-calls' }, usage, warnings: [] } })
    console.log((await generateText({ model, tools: { book }, prompt: 'Book.' })).toolResults[0].output)`,
  )
  expect(output).toBe('Booked for 2, inside.\n')
})

it.each(['generateSpecs', 'addSchema'])('the document of the recipe with %s is valid', (text) => {
  const output = outputWith(
    text,
    `import { Validator } from '@seriousme/openapi-schema-validator'
    import { document } from './example.js'
    console.log(await new Validator().validate(JSON.parse(JSON.stringify(document))))`,
  )
  expect(output).toMatch(/\{ valid: true \}\n$/)
})
