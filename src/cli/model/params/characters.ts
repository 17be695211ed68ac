// Names are checked without regular expressions, since compiling each one would add to every program's start.

const SPACE = 0x20
const TILDE = 0x7e

/** Whether text has white space, or one of these other characters. */
export function hasSpaceOr(text: string, others = ''): boolean {
  for (let at = 0; at < others.length; at++) if (text.includes(others[at])) return true
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at)
    if ((code <= SPACE || code > TILDE) && text[at].trim() === '') return true
  }
  return false
}
