import { splitWords, type Words } from '../../parse/scan/words.js'

// A redirection's operator, or else a word. A quote may still be open at the end of the line.
const PIECE = /(\d*(?:&>>?|<<<|<<-?|<[>&]?|>>?[|&!?]?))|(?:[^\s<>'"\\]|\\[\s\S]?|'[^']*'?|"(?:[^"\\]|\\[\s\S]?)*"?)+/g

/** What the program will get of a line that ends at the cursor. */
export interface Line extends Words {
  /** Whether the cursor is in the target of a redirection, which the program will never see. */
  redirects: boolean
}

/** Splits a line as its shell will, leaving out redirections and the assignments before the program's name. */
export function readLine(line: string): Line {
  const kept: string[] = []
  let awaitsTarget = false
  let inTarget = false
  let end = 0
  for (const { 0: piece, 1: operator, index } of line.matchAll(PIECE)) {
    inTarget = awaitsTarget
    awaitsTarget = operator !== undefined
    end = index + piece.length
    const isAssignment = kept.length === 0 && /^[A-Za-z_]\w*=/.test(piece)
    if (!awaitsTarget && !inTarget && !isAssignment) kept.push(piece)
  }
  const rest = line.slice(end)
  return { ...splitWords(kept.join(' ') + rest), redirects: awaitsTarget || (inTarget && rest === '') }
}
