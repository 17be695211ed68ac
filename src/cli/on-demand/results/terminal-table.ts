import { clustersOf, displayWidth, isPlainAscii } from '../../help/width.js'
import { GAP, hangingLines, spaces } from './hanging.js'
import { columnKeysOf, isTooSparse } from './table.js'

// A table for a terminal. Each column has a natural width, that of its widest cell, and a least one, which keeps its header
// and numbers whole and its text readable. One limit on all columns is lowered until they fit, so the widest give way first.
// If even the least widths do not fit, each row becomes a block of lines.

/** Text is not cut to fewer columns than this, which still shows the day of a date. */
const LEAST_TEXT_WIDTH = 12

export interface Cell {
  text: string
  /** `numbers` is a list that holds a number, and so is cut only between its items. */
  kind: 'text' | 'number' | 'numbers'
}

export type CellRow = ReadonlyMap<string, Cell>

interface Column {
  key: string
  header: string
  /** The width of its cell in each row. */
  cellWidths: number[]
  natural: number
  least: number
  isNumeric: boolean
}

/** Whoever prints it removes the style where colour is not wanted. */
function bold(text: string): string {
  return text && `\x1b[1m${text}\x1b[22m`
}

function measureColumn(key: string, header: string, rows: readonly CellRow[]): Column {
  let widestText = 0
  let widestNumber = 0
  const cellWidths = rows.map((row) => {
    const cell = row.get(key)
    const width = cell ? displayWidth(cell.text) : 0
    if (cell?.kind === 'number') widestNumber = Math.max(widestNumber, width)
    else widestText = Math.max(widestText, width)
    return width
  })
  const uncut = Math.max(displayWidth(header), widestNumber)
  return {
    key,
    header,
    cellWidths,
    natural: Math.max(uncut, widestText),
    least: Math.max(uncut, Math.min(widestText, LEAST_TEXT_WIDTH)),
    isNumeric: widestNumber > 0 && widestText === 0,
  }
}

/** Shares `room` among columns, if it holds their least widths: natural widths of 4, 30 and 90 in 60 give 4, 28 and 28. */
function shareWidths(columns: readonly Column[], room: number): number[] | undefined {
  const widthsUnder = (limit: number): number[] =>
    columns.map(({ natural, least }) => Math.max(least, Math.min(natural, limit)))
  const spareUnder = (limit: number): number => widthsUnder(limit).reduce((left, width) => left - width, room)
  if (spareUnder(0) < 0) return undefined
  let limit = columns.reduce((widest, { natural }) => Math.max(widest, Math.min(natural, room)), 0)
  while (spareUnder(limit) < 0) limit--
  // What is left is too little for every cut column to grow by one, so the first ones do.
  let spare = spareUnder(limit)
  return widthsUnder(limit).map((width, index) => {
    const grows = spare > 0 && width === limit && width < columns[index].natural
    if (grows) spare--
    return grows ? width + 1 : width
  })
}

/** The longest start of `text` that takes at most `width` columns. */
function startWithin(text: string, width: number): string {
  if (isPlainAscii(text)) return text.slice(0, width)
  let start = ''
  let left = width
  for (const cluster of clustersOf(text)) {
    left -= displayWidth(cluster)
    if (left < 0) break
    start += cluster
  }
  return start
}

function cut({ text, kind }: Cell, width: number): string {
  const start = startWithin(text, width - 1)
  return `${kind === 'numbers' ? start.slice(0, start.lastIndexOf(',') + 1) : start}…`
}

function alignedLines(rows: readonly CellRow[], columns: readonly Column[], widths: readonly number[]): string[] {
  /** Joins cells, each given with its width. Padding is written only before text, so that no line ends in it. */
  function lineOf(cellAt: (column: Column, width: number) => [string, number]): string {
    let line = ''
    let padding = 0
    columns.forEach((column, index) => {
      const [text, width] = cellAt(column, widths[index])
      const spare = widths[index] - width
      if (column.isNumeric) padding += spare
      if (text !== '') {
        line += spaces(padding) + text
        padding = 0
      }
      padding += column.isNumeric ? GAP : spare + GAP
    })
    return line
  }

  const body = rows.map((row, index) =>
    lineOf(({ key, cellWidths }, width) => {
      const cell = row.get(key)
      if (!cell || cellWidths[index] <= width) return [cell?.text ?? '', cellWidths[index]]
      const text = cut(cell, width)
      return [text, displayWidth(text)]
    }),
  )
  return [lineOf(({ header }) => [bold(header), displayWidth(header)]), ...body]
}

/** Each row as `key  value` lines, with an empty line between rows. */
function blockLines(rows: readonly CellRow[], headers: ReadonlyMap<string, string>, width: number): string[] {
  const headerWidths = [...headers.values()].map((header) => displayWidth(header))
  const keyWidth = headerWidths.reduce((widest, each) => (each + GAP > width / 2 ? widest : Math.max(widest, each)), 0)
  const lines: string[] = []
  for (const row of rows) {
    if (lines.length > 0) lines.push('')
    if (row.size === 0) lines.push('{}')
    for (const [key, { text }] of row) {
      for (const line of hangingLines(bold(headers.get(key) as string), text.trim(), keyWidth + GAP, width))
        lines.push(line)
    }
  }
  return lines
}

/** The lines of `rows` for a terminal of `width` columns. `titles` has the headers that differ from their keys. */
export function terminalTableOf(
  rows: readonly CellRow[],
  titles: ReadonlyMap<string, string>,
  width: number,
): string[] {
  const headers = new Map(columnKeysOf(rows).map((key) => [key, titles.get(key) ?? key]))
  const room = width - GAP * (headers.size - 1)
  if (room <= 0 || isTooSparse(rows, headers.size)) return blockLines(rows, headers, width)
  const columns = [...headers].map(([key, header]) => measureColumn(key, header, rows))
  const widths = shareWidths(columns, room)
  return widths ? alignedLines(rows, columns, widths) : blockLines(rows, headers, width)
}
