/** The candidate that `word` is most likely a slip for, or else the start of. */
export function suggest(word: string, candidates: readonly string[]): string | undefined {
  const letters = word.replace(/^-+/, '').length
  let best: string | undefined
  let limit = Math.min(2, Math.floor(letters / 3))
  for (const candidate of candidates) {
    if (candidate === word || Math.abs(candidate.length - word.length) > limit) continue
    const edits = distance(word.toLowerCase(), candidate.toLowerCase())
    if (edits > limit) continue
    best = candidate
    limit = edits - 1
  }
  return (
    best ?? (letters > 1 ? candidates.find((candidate) => candidate !== word && candidate.startsWith(word)) : undefined)
  )
}

/** The sentence that offers a suggestion, or nothing. */
export const didYouMean = (suggestion: string | undefined): string =>
  suggestion === undefined ? '' : ` Did you mean '${suggestion}'?`

// Edit distance in which swapping two neighbours is one edit, since that is the commonest typing slip.
function distance(from: string, to: string): number {
  let older: number[] = []
  let previous = Array.from({ length: to.length + 1 }, (_, index) => index)
  for (let i = 1; i <= from.length; i++) {
    const row = [i]
    for (let j = 1; j <= to.length; j++) {
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (from[i - 1] === to[j - 1] ? 0 : 1))
      if (i > 1 && j > 1 && from[i - 1] === to[j - 2] && from[i - 2] === to[j - 1]) {
        row[j] = Math.min(row[j], older[j - 2] + 1)
      }
    }
    older = previous
    previous = row
  }
  return previous[to.length]
}
