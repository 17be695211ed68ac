import { expect, it } from 'vitest'
import { splitWords } from '../../../../src/cli/parse/scan/words.js'

it.each([
  [' a  b ', ['a', 'b'], undefined, ''],
  [`a"b c"'d e' ''`, ['ab cd e'], '', ''],
  ['a\\ b \\"', ['a b'], '"', ''],
  [`"\\"\\$\\n" '\\'`, ['"$\\n'], '\\', ''],
  ['$(x) "open ', ['$(x)'], 'open ', '"'],
])('splits %s as a shell would', (line, words, partial, quote) => {
  expect(splitWords(line)).toEqual({ words, partial, quote })
})
