import { expect, it } from 'vitest'
import { runScript } from '../../../support/consumer.js'

it('merges, refuses and refines many rows within a small heap', () => {
  const result = runScript(
    `import { allOf, arrayOf, JSTC, parserOf, refine } from '@x/lib/jstc'
    const rows = Array.from({ length: 500_000 }, (_, id) => ({ id, name: 'n' }))
    const Rows = arrayOf({ id: 'integer', name: 'string' })
    const Never = refine(Rows, () => false)
    console.log(parserOf(Never).tryParse(rows).issues.length, JSTC.validate(rows, Never).issues.length)
    rows.length = 150_000
    const { tryParse } = parserOf(allOf(arrayOf({ id: 'integer' }), arrayOf({ name: 'string' })), { unknownKeys: 'refuse' })
    console.log(tryParse(rows).value.at(-1))
    rows.at(-1).other = 1
    console.log(tryParse(rows).issues[0].path)`,
    { flags: ['--max-old-space-size=128'] },
  )
  expect(result).toEqual({ status: 0, stdout: "1 1\n{ id: 149999, name: 'n' }\n[ 149999, 'other' ]\n", stderr: '' })
})
