import { readFileSync } from 'node:fs'
import * as cli from '@x/lib/cli'
import * as jstc from '@x/lib/jstc'
import { expect, it } from 'vitest'
import { transcriptOf } from './released-programs.js'

it('prints results to a pipe, and classic help, byte for byte as released', async () => {
  expect(await transcriptOf(cli, jstc)).toBe(readFileSync(new URL('fixtures/released.txt', import.meta.url), 'utf8'))
})
