import { readFileSync } from 'node:fs'

// The tables from zod in docs/guides/from-zod.md, with what zod-table.test.ts needs to run them.

const EPOCH = new Date(0)
const LEAP_SECOND = '2016-12-31T23:59:60Z'

/** Every row is tried on all of these. */
export const SAMPLES = [
  ...[undefined, null, true, 0, 1, 5, 10, -1, 1.5, 2 ** 53, Number.NaN, Infinity, 1n],
  ...[
    '',
    ' ',
    'a',
    'b',
    ' a ',
    'abcd',
    '😀',
    'x'.repeat(81),
    '5',
    '0x10',
    '1e3',
    'true',
    'off',
    'y',
    'enabled',
    'YQ==',
  ],
  ...['ada@mail.example', 'ada@localhost', "o'a+b@mail.example", 'a=b@mail.example', 'a@b.c'],
  ...['0195f3a2-7c1e-7b3a-9c55-0d2f6e8a1b44', '11111111-1111-1111-1111-111111111111'],
  ...['https://a.example/x', 'http://localhost:3000', ' https://a.example', 'mailto:a@b.example'],
  ...['a.example.', '192.0.2.1', '::1'],
  ...['2031-05-10', '2031-02-30', '12:00', '12:00:30.5', 'P1DT2H', 'PT0.5S', 'PT1H5S'],
  ...['2031-05-10T12:00:00Z', '2031-05-10t12:00:00z', '2031-05-10T12:00:00+02:00', '2031-05-10T12:00', LEAP_SECOND],
  ...[EPOCH, new Date(Number.NaN), new URL('https://a.example')],
  ...[[], ['a'], ['a', 'b'], ['a', 'b', 'c'], ['a', 1]],
  ...[
    {},
    { a: 'a' },
    { a: 1 },
    { b: 'b' },
    { a: 'a', b: 'b' },
    { a: 'a', b: undefined },
    { a: 'a', c: 'c' },
    { a: 'a', c: 1 },
    { a: {} },
    { a: { b: 1 } },
  ],
  ...[new Set(['a']), new Set([1]), new Map([['a', 1]]), new Map([[1, 1]])],
]

/** Stands for a key that is not there. */
export const ABSENT = Symbol('absent')

/** By zod's side of a row: all the samples on which ours differs. */
export const DIFFERENCES = {
  'z.email()': { onlyHere: ['a=b@mail.example'] },
  'z.uuid()': { onlyHere: ['11111111-1111-1111-1111-111111111111'] },
  'z.url()': { otherResult: [' https://a.example'] },
  'z.httpUrl()': { onlyHere: ['http://localhost:3000'], onlyInZod: [' https://a.example'] },
  'z.hostname()': { onlyInZod: ['a.example.'] },
  'z.iso.datetime()': { onlyHere: ['2031-05-10t12:00:00z', '2031-05-10T12:00:00+02:00', LEAP_SECOND] },
  'z.iso.datetime({ local: true })': { onlyInZod: ['2031-05-10T12:00:00Z'] },
  'z.iso.duration()': { onlyInZod: ['PT0.5S', 'PT1H5S'] },
  'A.optional()': { onlyInZod: [ABSENT] },
  'z.coerce.number()': { onlyInZod: [null, true, 1n, '', ' ', '0x10', EPOCH, []] },
  'z.stringbool()': { onlyHere: [true], onlyInZod: ['y', 'enabled'] },
}

const page = readFileSync(new URL('../../docs/guides/from-zod.md', import.meta.url), 'utf8')
const codeIn = (cell) => [...cell.matchAll(/`(.*?)`/g)].map(([, code]) => code.replaceAll('\\|', '|'))

/** The rows of the table with this first heading, each with the code in its first two cells. */
function rowsUnder(heading) {
  const [table] = page.slice(page.indexOf(`| ${heading} | Here | Difference |`)).split('\n\n')
  return table
    .trim()
    .split('\n')
    .slice(2)
    .map((line) => {
      const [, theirs, ours, remark] = line.split(/(?<!\\)\|/)
      return { theirs: codeIn(theirs), ours: codeIn(ours), remark: remark.trim() }
    })
}

export const DEFINITIONS = rowsUnder('zod 4')
export const NESTED = rowsUnder('zod 4, nested')
export const CALLS = rowsUnder('zod 4 call')
