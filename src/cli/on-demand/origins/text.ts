import { escapeControls } from '../../../common/quote.js'
import { displayWidth } from '../../help/width.js'
import type { Row } from './rows.js'

const MIN_VALUE_WIDTH = 5
/** A longer cell overflows its column, rather than pushing every source off the screen. */
const MAX_WIDTH = 40

/** Text goes without quotes, unless its ends could not be seen. */
function valueText(value: unknown): string {
  if (value === undefined) return ''
  const isBare = typeof value === 'string' && value !== '' && value === value.trim()
  return isBare ? value : JSON.stringify(value)
}

function sourceText({ source, sourceName, isMissing, isUncomputed }: Row): string {
  if (isMissing) return 'not set, but required'
  if (isUncomputed) return 'computed once nothing is missing'
  if (source === 'implied') return `implied by ${sourceName}`
  return sourceName ?? source ?? 'not set'
}

function sourcesText(row: Row): string {
  const overridden = row.overridden.map(({ value, sourceName }) => `${valueText(value)} from ${sourceName}`)
  return sourceText(row) + (overridden.length > 0 ? `, over ${overridden.join(' and ')}` : '')
}

function padded(cells: readonly string[], least: number): string[] {
  const widths = cells.map((cell) => displayWidth(cell))
  const width = Math.max(least, ...widths.filter((each) => each <= MAX_WIDTH))
  return cells.map((cell, index) => cell + ' '.repeat(Math.max(0, width - widths[index])))
}

/** The table, then `notes`, then the config files that are not there. */
export function textOf(rows: readonly Row[], notes: readonly string[], absentFiles: readonly string[]): string {
  const column = (textIn: (row: Row) => string): string[] => rows.map((row) => escapeControls(textIn(row)))
  const keys = padded(
    column(({ key }) => key),
    0,
  )
  const values = padded(
    column(({ value }) => valueText(value)),
    MIN_VALUE_WIDTH,
  )
  const table = column(sourcesText).map((sourceName, index) => `${keys[index]}  ${values[index]}  ${sourceName}`)
  const absent = absentFiles.map((file) => `  ${escapeControls(file)}`)
  const blocks = [
    table.length > 0 ? table : ['This command has no settings.'],
    notes,
    absent.length > 0 ? ['Config files that were looked for and not found:', ...absent] : [],
  ]
  return blocks
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n')
}
