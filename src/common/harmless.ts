// Text of several lines that may hold something from outside, made unable to steer a terminal.
import { escapeControls } from './quote.js'

// biome-ignore lint/suspicious/noControlCharactersInRegex: colours start with one
const COLOUR = /(\x1b\[[\d;:]*m)/

/** Text with its control characters spelled out, except line breaks and tabs. */
export function harmless(text: string): string {
  return text.replaceAll('\r\n', '\n').replace(/[^\n\t]+/g, escapeControls)
}

/** As `harmless`, for an author's text, which keeps its colours. */
export function harmlessButColoured(text: string): string {
  return text
    .split(COLOUR)
    .map((piece, index) => (index % 2 === 1 ? piece : harmless(piece)))
    .join('')
}
