// Names are checked without regular expressions, since compiling each one would add to every program's start.

/** Whether text has white space, or one of these other characters. */
export function hasSpaceOr(text: string, others = ''): boolean {
  for (let at = 0; at < text.length; at++) {
    const character = text[at]
    if (others.includes(character) || ((character <= ' ' || character > '~') && character.trim() === '')) return true
  }
  return false
}
