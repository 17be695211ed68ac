import { join } from 'node:path'
import ts from 'typescript'
import { expect, it } from 'vitest'
import { declaredApi, listed, OPTIONS } from '../support/api.js'
import { checkout } from '../support/consumer.js'

const SUBPATHS = ['jstc', 'cli']
const entryOf = (subpath) => join(checkout, 'src', subpath, 'index.ts')
const program = ts.createProgram(SUBPATHS.map(entryOf), { ...OPTIONS, lib: ['lib.es2023.d.ts'] })

it.each(SUBPATHS)('the public API of %s is the recorded one, and each export has a comment', async (subpath) => {
  const api = declaredApi(program, entryOf(subpath))
  await expect(listed(api)).toMatchFileSnapshot(`api-${subpath}.txt`)
  expect(api.filter(({ documented }) => !documented).map(({ name }) => name)).toEqual([])
})
