import { expect, it } from 'vitest'
import { runScript } from '../../../support/consumer.js'

it('reads many names, and deep ones, within a small heap', () => {
  const result = runScript(
    `import { arrayOf, JSTypeChecker, parserOf } from '@x/lib/jstc'
    const checker = new JSTypeChecker().define('node', { 'a?': 'node', 'n?': 'number' })
    const { tryParse } = parserOf({ 'rows?': arrayOf({ qty: 'integer' }), 'a?': 'node' }, { checker, coerce: true })
    const many = new URLSearchParams(Array.from({ length: 50_000 }, (_, index) => [\`rows[\${index}000000].qty\`.replace('[0000000', '[0'), '1']))
    console.log(tryParse(many).value.rows.length, tryParse({ ['a.'.repeat(100_000) + 'n']: '1' }).issues[0].code)`,
    { flags: ['--max-old-space-size=160'] },
  )
  expect(result).toEqual({ status: 0, stdout: '50000 too_deep\n', stderr: '' })
})
