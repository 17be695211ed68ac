import { displayWidth } from '../../help/width.js'

// A table for a pipe or a file. Scripts read it, so it does not depend on the terminal, and nothing is cut.

/** A longer cell overflows its column. Otherwise one such cell would pad every row. */
const MAX_WIDTH = 120
/** Rows that fill less of their cells than this are no table: their keys are data, and it would be mostly blank. */
const MIN_FILLED = 1 / 20

/** The text in each of a row's columns. */
export type Row = ReadonlyMap<string, string>

/** The keys of all rows. One that the first rows lack comes after the key that it follows where it is first seen. */
export function columnKeysOf(rows: readonly ReadonlyMap<string, unknown>[]): string[] {
  const following = new Map<string | undefined, string | undefined>()
  for (const row of rows) {
    let previous: string | undefined
    for (const key of row.keys()) {
      if (!following.has(key)) following.set(key, following.get(previous)).set(previous, key)
      previous = key
    }
  }
  const columns: string[] = []
  for (let key = following.get(undefined); key !== undefined; key = following.get(key)) columns.push(key)
  return columns
}

export function isTooSparse(rows: readonly ReadonlyMap<string, unknown>[], columnCount: number): boolean {
  const filled = rows.reduce((sum, row) => sum + row.size, 0)
  return filled === 0 || filled < rows.length * columnCount * MIN_FILLED
}

/** The lines of a table with a header, if the rows make one. */
export function tableOf(rows: readonly Row[]): string[] | undefined {
  const columns = columnKeysOf(rows)
  if (isTooSparse(rows, columns.length)) return undefined
  const cells = [columns, ...rows.map((row) => columns.map((key) => row.get(key) ?? ''))]
  const widths = cells.map((line) => line.map((cell) => displayWidth(cell)))
  const columnWidths = columns.map((_, column) =>
    widths.reduce((widest, line) => (line[column] > MAX_WIDTH ? widest : Math.max(widest, line[column])), 0),
  )
  return cells.map((line, row) => {
    const last = line.findLastIndex((cell) => cell !== '')
    const padded = (cell: string, column: number): string =>
      column === last ? cell : cell + ' '.repeat(Math.max(0, columnWidths[column] - widths[row][column]))
    return line
      .slice(0, last + 1)
      .map(padded)
      .join('  ')
  })
}
