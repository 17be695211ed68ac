import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, inject, it } from 'vitest'
import { SYMBOL_PREFIX } from '../../../src/common/version.js'
import { exec, folderWith } from '../../support/consumer.js'

/** What a script gives as JSON, with the package as `ours`, its other format as `cjs`, and a later version as `theirs`. */
function resultOf(script) {
  const folder = folderWith({
    'main.js': `
      import { createRequire } from 'node:module'
      import * as ours from '@x/lib/jstc'
      import * as theirs from './later/jstc.js'
      const cjs = createRequire(import.meta.url)('@x/lib/jstc')
      const thrown = (action) => { try { action() } catch (error) { return error.name + ': ' + error.message } }
      console.log(JSON.stringify(${script}))`,
  })
  const later = join(folder, 'later')
  cpSync(join(inject('consumer'), 'node_modules/@x/lib/dist'), later, { recursive: true })
  for (const name of readdirSync(later).filter((name) => name.endsWith('.js')))
    writeFileSync(join(later, name), readFileSync(join(later, name), 'utf8').replaceAll(SYMBOL_PREFIX, '@x/lib/999/'))
  const { stdout, stderr } = exec(process.execPath, ['main.js'], { cwd: folder })
  expect(stderr).toBe('')
  return JSON.parse(stdout)
}

it("reads another version's Type and parser as Standard Schemas, and its own in either format", () => {
  const outcomes = resultOf(`[theirs, cjs].map((other) => {
    const { tryParse } = ours.parserOf({ a: other.JSTC.type({ b: 'string' }), n: other.parserOf('integer', { coerce: true }) })
    return [tryParse({ a: { b: '', c: 1 }, n: '1' }).value, tryParse({ a: {}, n: 'x' }).issues.map(({ path }) => path)]
  })`)
  const paths = [['a', 'b'], ['n']]
  expect(outcomes).toEqual([
    [{ a: { b: '', c: 1 }, n: 1 }, paths],
    [{ a: { b: '' }, n: 1 }, paths],
  ])
})

it('says that two versions are installed wherever it would have to look inside', () => {
  const errors = resultOf(`[theirs, cjs].map((other) => [
    () => ours.JSTC.type({ a: other.arrayOf('string') }),
    () => ours.extend(other.exact({}), {}),
    () => ours.extend(other.JSTC.type({}), {}),
    () => ours.deepPartial({ a: other.exact({}) }),
    () => ours.parserOf('string', { checker: other.JSTC }),
  ].map(thrown))`)
  const refusal = expect.stringMatching(/^DefinitionError: .*two versions are installed/)
  expect(errors).toEqual([Array(5).fill(refusal), Array(5).fill(null)])
})

it('does so both ways with a version whose composed definitions have no symbol', () => {
  const errors = resultOf(`[
    () => ours.JSTC.type(new (class { '~form' = 'array'; toNode = () => ({}) })()),
    () => ours.arrayOf('string').toNode({}),
  ].map(thrown)`)
  expect(errors).toEqual(Array(2).fill(expect.stringContaining('two versions are installed')))
})
