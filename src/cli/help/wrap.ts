import type { OutputStream } from '../host/process.js'
import { clustersOf, displayWidth, isPlainAscii, stripAnsi } from './width.js'

// Wraps greedily: each word goes on the current line if it fits. Only a word that is wider than a line is split.

/**
 * Splits a word where a line may break, since Chinese, Japanese and Thai have no spaces: `見るa.txt。` gives `見`, `る`, `a.txt`
 * and `。`. A run of ASCII, such as a URL, stays whole, and closing punctuation stays with a character that it follows.
 */
function splitAtBreaks(word: string): string[] {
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

const countOf = (character: string, text: string): number => stripAnsi(text).split(character).length - 1

/** Joins the words of each note into one, as `[env:` and ` PORT]`, unless that would be wider than `width`. */
function joinNotes(words: readonly string[], width: number, measure: (text: string) => number): string[] {
  const joined: string[] = []
  for (let at = 0; at < words.length; at++) {
    let note = words[at]
    let last = at
    const fits = (): boolean => measure(note.trimStart()) <= width
    const isOpen = (): boolean => countOf('[', note) > countOf(']', note)
    while (isOpen() && fits() && last + 1 < words.length) note += words[++last]
    if (fits() && !isOpen()) {
      joined.push(note)
      at = last
    } else joined.push(words[at])
  }
  return joined
}

/**
 * Breaks text into lines of at most `width` columns, at spaces where it can. Its own line breaks are kept. With
 * `keepsNotes`, what stands in square brackets is broken only if it is wider than a line.
 */
export function wrap(text: string, width: number, measure = displayWidth, keepsNotes = false): string {
  const lines: string[] = []
  for (const paragraph of text.split(/\r?\n/)) {
    let line = ''
    let used = 0
    const words = paragraph.trimEnd().match(/\s*\S+/g) ?? []
    for (const word of keepsNotes ? joinNotes(words, width, measure) : words) {
      const isTooWide = measure(keepsNotes && line ? word.trimStart() : word) > width
      for (let piece of isTooWide && !isPlainAscii(word) ? splitAtBreaks(word) : [word]) {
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

/** A message wrapped for its stream, if that is a terminal. Indented lines, as of a stack or quoted code, stay whole. */
export function wrapMessage(message: string, { isTTY, columns }: OutputStream): string {
  if (!isTTY || !columns) return message
  return message.replace(/^(?! {4}|\t).+/gm, (line) => wrap(line, columns))
}
