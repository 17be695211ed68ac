import { displayWidth } from '../../help/width.js'
import { wrap } from '../../help/wrap.js'

/** The space between two columns. */
export const GAP = 2

export function spaces(count: number): string {
  return ' '.repeat(Math.max(0, count))
}

function wrappedLines(text: string, width: number): string[] {
  return displayWidth(text) <= width ? [text] : wrap(text, width).split('\n')
}

/**
 * Lays out `lead`, and then `text` wrapped into a column that starts `indent` columns in. Nothing is cut. The text starts on
 * the next line if `lead` reaches into its column. If one of its words is too wide for that column, it all goes under `lead`.
 */
export function hangingLines(lead: string, text: string, indent: number, columns: number): string[] {
  const lines = wrappedLines(lead, columns)
  if (text === '') return lines
  const parts = wrappedLines(text, columns - indent)
  if (parts.some((part) => displayWidth(part) > columns - indent)) {
    const indented = (part: string): string => spaces(Math.min(GAP, columns - displayWidth(part))) + part
    return [...lines, ...wrappedLines(text, columns - GAP).map(indented)]
  }
  const [first, ...rest] = parts.map((part) => spaces(indent) + part)
  const leadWidth = displayWidth(lead)
  return leadWidth + GAP <= indent ? [lead + first.slice(leadWidth), ...rest] : [...lines, first, ...rest]
}
