import { escapeControls } from '../../../common/quote.js'
import { displayWidth } from '../../help/width.js'
import { wrap } from '../../help/wrap.js'
import { GAP, hangingLines, spaces } from '../results/hanging.js'
import { toPlain } from './plain.js'
import type { Row } from './rows.js'

const MIN_VALUE_WIDTH = 5
/** A longer cell overflows its column, rather than pushing every source off the screen. */
const MAX_WIDTH = 40

// What follows `://` as far as the `@` after a password: as the standard has it, or else with a password in which someone has
// left a `/`, `?`, `#` or space unescaped. Digits after the colon are then a port, and a slash is a path on a drive.
const STANDARD_LOGIN = /^([^\s/:?#[]*):[^\s/?#]+@/
const LOOSE_LOGIN = /^([^\s/:?#[@]*):(?!\d+\b|[/\\])[^@]+(?:@[^\s/?#]*)?@/

/** Masks the password of each URL in a text: `pg://kim:pw@db` gives `pg://kim:***@db`. */
function maskPasswords(text: string): string {
  const mask = (rest: string): string =>
    rest.replace(STANDARD_LOGIN.test(rest) ? STANDARD_LOGIN : LOOSE_LOGIN, '$1:***@')
  const [start, ...rests] = text.split('://')
  return [start, ...rests.map(mask)].join('://')
}

/** Text goes without quotes, unless its ends could not be seen. */
function valueText(data: unknown): string {
  if (data === undefined) return ''
  const value = toPlain(data, maskPasswords)
  const isBare = typeof value === 'string' && value !== '' && value === value.trim()
  return isBare ? value : JSON.stringify(value)
}

function sourceText({ source, sourceName, isMissing, isUncomputed }: Row): string {
  if (isMissing) return 'not set, but required'
  if (isUncomputed) return 'computed once nothing is missing'
  if (source === 'implied') return `implied by ${sourceName}`
  return sourceName ?? source ?? 'not set'
}

/** The source that won, and what the others have. */
function sourcesText(row: Row): string {
  const overridden = row.overridden.map(({ value, sourceName }) => `${valueText(value)} from ${sourceName}`)
  return sourceText(row) + (overridden.length > 0 ? `, over ${overridden.join(' and ')}` : '')
}

type Cells = [key: string, value: string, sources: string]

/** The widths of the columns of keys and of values. A cell wider than `limit` does not count. */
function widthsOf(table: readonly Cells[], limit: number): number[] {
  return [0, MIN_VALUE_WIDTH].map((least, column) =>
    table
      .map((cells) => displayWidth(cells[column]))
      .reduce((most, width) => (width > limit ? most : Math.max(most, width)), least),
  )
}

function padded(text: string, width: number): string {
  return text + spaces(width - displayWidth(text)) + spaces(GAP)
}

function unwrappedLines(table: readonly Cells[]): string[] {
  const [keyWidth, valueWidth] = widthsOf(table, MAX_WIDTH)
  return table.map(([key, value, sources]) => padded(key, keyWidth) + padded(value, valueWidth) + sources)
}

/** Each cell wraps from the start of its column. One that reaches into the next column sends that to the next line. */
function fittedLines(table: readonly Cells[], columns: number): string[] {
  const [keyWidth, valueWidth] = widthsOf(table, Math.min(MAX_WIDTH, columns / 4))
  return table.flatMap(([key, value, sources]) => {
    const lines = hangingLines(key, value, keyWidth + GAP, columns)
    const last = lines.pop() as string
    const indent = keyWidth + valueWidth + 2 * GAP
    return [...lines, ...hangingLines(last, sources, indent, columns)]
  })
}

/** The table, then `notes`, then the config files that are not there. `columns` is the terminal's width, if there is one. */
export function textOf(
  rows: readonly Row[],
  notes: readonly string[],
  absentFiles: readonly string[],
  columns: number | undefined,
): string {
  const table = rows.map((row) => [row.key, valueText(row.value), sourcesText(row)].map(escapeControls) as Cells)
  let lines = unwrappedLines(table)
  if (columns && lines.some((line) => displayWidth(line) > columns)) lines = fittedLines(table, columns)
  const sentence = (text: string): string => (columns ? wrap(text, columns) : text)
  const indented = (file: string): string[] => hangingLines('', escapeControls(file), GAP, columns ?? Infinity)
  const absent = absentFiles.flatMap((file) => indented(file).filter(Boolean))
  const blocks = [
    lines.length > 0 ? lines : [sentence('This command has no settings.')],
    notes.map(sentence),
    absent.length > 0 ? [sentence('Config files that were looked for and not found:'), ...absent] : [],
  ]
  return blocks
    .filter((block) => block.length > 0)
    .map((block) => block.join('\n'))
    .join('\n\n')
}
