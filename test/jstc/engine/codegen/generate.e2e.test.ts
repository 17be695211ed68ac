import { afterEach, expect, it, vi } from 'vitest'
import { runScript } from '../../../support/consumer.js'

afterEach(() => vi.unstubAllGlobals())

it('falls back silently, and asks once, where the runtime refuses', () => {
  const result = runScript(
    `import { JSTC } from '@x/lib/jstc'
    let asked = 0, passed = 0
    globalThis.Function = new Proxy(Function, { construct: (target, args) => ++asked && new target(...args) })
    for (const type of ['1[]', '(1|2)[]']) for (let round = 0; round < 1000; round++) passed += JSTC.is([round % 2], type)
    console.log(asked, passed)`,
    { flags: ['--disallow-code-generation-from-strings'] },
  )
  expect(result).toEqual({ status: 0, stdout: '1 1000\n', stderr: '' })
})
