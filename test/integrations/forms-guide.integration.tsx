// @vitest-environment happy-dom
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { cleanup, render } from '@testing-library/react'
import ts from 'typescript'
import { afterAll, afterEach, expect, it, vi } from 'vitest'
import { submit, type } from './forms-page.js'

// The examples of the guide that need another library, which are its `tsx` blocks; and the static types of forms.

const here = import.meta.dirname
const folder = mkdtempSync(join(here, 'guide-'))
const blocks = [...readFileSync(join(here, '../../docs/guides/forms.md'), 'utf8').matchAll(/^```tsx\n(.*?)^```$/gms)]
const files = blocks.map(([, source], index) => {
  writeFileSync(join(folder, `${index}.tsx`), source)
  return join(folder, `${index}.tsx`)
})
const exampleWith = async (name) => (await import(files[blocks.findIndex(([, source]) => source.includes(name))]))[name]

afterEach(cleanup)
afterAll(() => rmSync(folder, { recursive: true }))

it('compiles the examples, and forms with nested names and rows as zod does', () => {
  const program = ts.createProgram([...files, join(here, 'forms-types.ts')], {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    jsx: ts.JsxEmit.ReactJSX,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2022,
    types: ['node'],
    paths: import.meta.env.MODE === 'source' ? { '@x/lib/jstc': [join(here, '../../src/jstc/index.ts')] } : {},
  })
  const diagnostics = program
    .getRootFileNames()
    .flatMap((file) => ts.getPreEmitDiagnostics(program, program.getSourceFile(file)))
  expect(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({}))).toBe('')
})

it("runs Hono's example", async () => {
  const app = await exampleWith('app')
  async function post(body) {
    const headers = { 'content-type': 'application/x-www-form-urlencoded' }
    const response = await app.request('/profile', { method: 'POST', headers, body })
    return [response.status, await response.json()]
  }
  expect(await post('addr.zip=01234')).toEqual([200, { zip: '01234', news: false }])
  expect(await post('news=on')).toEqual([422, { form: [], fields: { 'addr.zip': ['This field is required.'] } }])
})

it.each(['HookForm', 'TanStackForm'])('runs the example %s', async (name) => {
  const Form = await exampleWith(name)
  const save = vi.fn()
  render(<Form save={save} />)
  await type({ 'addr.zip': '1' })
  expect(Object.values(await submit())).toEqual(['Enter exactly 5 characters.'])
  await type({ 'addr.zip': '01234' })
  expect([await submit(), save.mock.calls]).toEqual([{}, [[{ addr: { zip: '01234' }, age: null }]]])
})
