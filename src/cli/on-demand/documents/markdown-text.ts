// What GitHub's Markdown would make a link of by itself. It keeps backslashes there, so these cannot just be escaped.
const ADDRESS = /https?:\/\/[^\s<>"`]+|(?<![a-z\d])www\.[^\s<>"`]+|(?<![\w.+-])[\w.+-]+@[a-z\d][\w-]*(?:\.[\w-]+)+/gi
const OPENERS: Record<string, string> = { ')': '(', ']': '[', '}': '{' }

// Inline markup, and the start of an address that has no end.
const escapeMarkup = (text: string): string =>
  text.replace(/[\\`*_[\]<>&|~#$]|(?<=www)\.|(?<=https?):(?=\/\/)/gi, '\\$&')

/** An address without the punctuation of the sentence around it. */
function trimAddress(found: string): string {
  const count = (character: string): number => found.split(character).length - 1
  const unmatched = Object.fromEntries(Object.entries(OPENERS).map(([end, start]) => [end, count(end) - count(start)]))
  let length = found.length
  for (; length > 1; length--) {
    const last = found[length - 1]
    if (unmatched[last] > 0) unmatched[last]--
    else if (!".,:;!?'*".includes(last)) break
  }
  return found.slice(0, length)
}

function linkTo(address: string): string {
  if (/^https?:/i.test(address)) return `<${address}>`
  const scheme = /^www\./i.test(address) ? 'http://' : 'mailto:'
  return `[${escapeMarkup(address)}](<${scheme}${address.replace(/[\\&]/g, '\\$&')}>)`
}

/** One line of text as Markdown that shows just that text, with its addresses as links. */
export function escapeLine(line: string): string {
  const text = line.trim()
  let escaped = ''
  let done = 0
  for (const { 0: found, index } of text.matchAll(ADDRESS)) {
    const address = trimAddress(found)
    // An exclamation mark before a link would make it an image.
    escaped += escapeMarkup(text.slice(done, index)).replace(/!$/, '\\!') + linkTo(address)
    done = index + address.length
  }
  // Escapes what would start a list, a rule, a heading or a table: `- a` gives `\- a`, and `1. a` gives `1\. a`.
  return (escaped + escapeMarkup(text.slice(done))).replace(/^([-+=]|:(?=-))|^(\d+)([.)])/, '$2\\$1$3')
}
