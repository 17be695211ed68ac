/** A line split as a POSIX shell would, with nothing expanded. */
export interface Words {
  /** The finished words. */
  words: string[]
  /** The word that the line ends in, unless it ends in white space. */
  partial: string | undefined
  /** The quote still open at the end of the line, or `''`. */
  quote: string
}

export function splitWords(line: string): Words {
  const words: string[] = []
  let partial: string | undefined
  let quote = ''
  for (let at = 0; at < line.length; at++) {
    let character = line[at]
    if (!quote && /\s/.test(character)) {
      if (partial !== undefined) words.push(partial)
      partial = undefined
      continue
    }
    if (character === quote || (!quote && (character === '"' || character === "'"))) {
      quote = quote ? '' : character
      character = ''
    } else if (character === '\\' && (!quote || (quote === '"' && '"\\$`'.includes(line[at + 1])))) {
      character = line[++at] ?? ''
    }
    partial = (partial ?? '') + character
  }
  return { words, partial, quote }
}
