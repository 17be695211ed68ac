import { displayWidth } from '../../help/width.js'
import { wrap } from '../../help/wrap.js'

/** The space between two columns. */
export const GAP = 2

export function spaces(count: number): string {
  return ' '.repeat(Math.max(0, count))
}

/**
 * Lays out `lead`, and then `text` wrapped into a column that starts `indent` columns in. Nothing is cut. The text starts on
 * the next line if `lead` reaches into its column, and a word too wide for that column moves left on a line of its own.
 */
export function hangingLines(lead: string, text: string, indent: number, columns: number): string[] {
  const leadWidth = displayWidth(lead)
  const lines = leadWidth > columns ? wrap(lead, columns).split('\n') : [lead]
  if (text === '') return lines
  const room = columns - indent
  const parts = displayWidth(text) <= room ? [text] : wrap(text, room).split('\n')
  for (const [index, part] of parts.entries()) {
    const start = Math.min(indent, columns - displayWidth(part))
    if (index === 0 && start === indent && leadWidth + GAP <= indent) lines[0] += spaces(indent - leadWidth) + part
    else lines.push(spaces(start) + part)
  }
  return lines
}
