import { clustersOf, isPlainAscii, stripAnsi } from './width.js'

// Chinese, Japanese and Thai have no spaces to break at. A run of ASCII, such as a URL, stays whole, and closing
// punctuation stays with what it closes.
function piecesOf(word: string): string[] {
  const pieces: string[] = []
  let inAscii = false
  for (const cluster of clustersOf(word)) {
    const ascii: boolean = isPlainAscii(stripAnsi(cluster))
    const previous = pieces.at(-1)
    const joins =
      previous !== undefined &&
      ((ascii && inAscii) || previous.trim() === '' || (previous.length < 3 && '、。，！？）」』'.includes(cluster)))
    if (joins) pieces[pieces.length - 1] += cluster
    else pieces.push(cluster)
    inAscii = ascii
  }
  return pieces
}

/** Breaks text into lines of at most `width` columns, at spaces where it can. Its own line breaks are kept. */
export function wrap(text: string, width: number, measure: (text: string) => number): string {
  const lines: string[] = []
  for (const paragraph of text.split(/\r?\n/)) {
    let line = ''
    let used = 0
    for (const word of paragraph.trimEnd().match(/\s*\S+/g) ?? []) {
      for (let piece of measure(word) > width && !isPlainAscii(word) ? piecesOf(word) : [word]) {
        if (line && used + measure(piece) > width) {
          lines.push(line)
          line = ''
          used = 0
          piece = piece.trimStart()
        }
        line += piece
        used += measure(piece)
      }
    }
    lines.push(line)
  }
  return lines.join('\n')
}

/** Indents every line but the first. */
export const hang = (text: string, columns: number): string => text.replaceAll('\n', `\n${' '.repeat(columns)}`)
