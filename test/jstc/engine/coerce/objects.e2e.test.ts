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

// Each of these would take hours if its time grew with the square of its size, and would not fit if its memory did.
it.each([
  ['blank items', `times(500_000, () => ['ids', ''])`, 'ok'],
  ['blank items between wrong ones', `times(500_000, (n) => ['ids', n % 2 ? 'x' : ''])`, 'invalid_type'],
  ['values for one box', `times(500_000, (n) => ['gift', \`\${n % 2}\`])`, 'ok'],
  ['rows that leave all unsaid', `times(200_000, (n) => [\`rows[\${n + 1}000000].note\`, ''])`, 'ok'],
  ['rows without an index', `times(200_000, () => ['rows[][note]', ''])`, 'invalid_type'],
  ['names that lead nowhere', `times(200_000, (n) => [\`rows[0].x\${n}\`, ''])`, 'ok'],
  ['line breaks', `[['rows.0.note', '\\r\\n'.repeat(2_000_000)]]`, 'ok'],
  ['digits of a fraction', `[['ids', '0.' + '9'.repeat(2_000_000)]]`, 'invalid_type'],
  ['steps in one name', `[['tree' + '.next'.repeat(200_000) + '.on', '1']]`, 'too_deep'],
  ['choices among as many', `times(200_000, () => ['codes', 'c199999'])`, 'ok'],
])('reads a form with very many %s', (_, entries, verdict) => {
  const result = runScript(
    `import { arrayOf, JSTypeChecker, oneOf, parserOf } from '@x/lib/jstc'
    const times = (length, make) => Array.from({ length }, (_, n) => make(n))
    const checker = new JSTypeChecker().define('tree', { 'next?': 'tree', on: 'boolean' })
    const Row = { note: 'string', on: 'boolean', tags: 'string[]', notify: { sms: 'boolean' } }
    const codes = arrayOf(oneOf(times(200_000, (n) => 'c' + n)))
    const Form = { ids: 'integer[]', gift: 'boolean', rows: arrayOf(Row), tree: 'tree', codes }
    const { issues } = parserOf(Form, { checker, coerce: 'form' }).tryParse(new URLSearchParams(${entries}))
    console.log(issues?.[0].code ?? 'ok')`,
    { flags: ['--max-old-space-size=512'] },
  )
  expect(result).toEqual({ status: 0, stdout: `${verdict}\n`, stderr: '' })
})
