// Hides secrets in text. A secret is looked for by a pattern in which each of its characters may stand as it is, in
// either case, percent-encoded or escaped for JSON, since a URL encodes only some and each of its parts has other rules.
// All that is found is replaced in one pass, so that no secret is left half shown by another that overlaps it.

export const MASK = '***'

/** Gives a text with `***` for each secret in it. */
export type Masker = (text: string) => string

/**
 * For each use, the length from which a secret is masked as a whole word, and from which inside words too. For people
 * both are higher, since `la***` gives away `test`.
 */
const LENGTHS = { strict: [1, 4], people: [4, 8] }

/** The engine refuses a long pattern, so one pattern holds this many characters of a secret. */
const PATTERN_LENGTH = 64
const BACKSLASH = '(?:%5c|\\\\)'

function hex(code: number, digits: number): string {
  return code.toString(16).padStart(digits, '0')
}

/** Writes the pattern for a character and the backslashes before it, each of which JSON doubles, perhaps twice. */
function patternOf(piece: string): string {
  const character = piece.replace(/^\\+/, '')
  const count = piece.length - character.length
  const backslashes = (least: number, most: number): string => `${BACKSLASH}{${count + least},${4 * count + most}}`
  if (!character) return backslashes(0, 0)
  const units = character.split('').map((unit) => `u${hex(unit.charCodeAt(0), 4)}`)
  const encoded = Array.from(new TextEncoder().encode(character), (byte) => `%(?:25)?${hex(byte, 2)}`).join('')
  const plain = `${encoded}|\\${units.join('\\')}${character === ' ' ? '|\\+' : ''}`
  const letter = 'btnfr'['\b\t\n\f\r'.indexOf(character)]
  const escaped = units.join(`${BACKSLASH}{1,2}`) + (letter ? `|${letter}` : '')
  return `(?:${backslashes(0, `"'/`.includes(character) ? 3 : 0)}(?:${plain})|${backslashes(1, 3)}(?:${escaped}))`
}

/** Makes the patterns that match a secret one after the other. Each looks a little ahead, lest it take too much. */
function patternsOf(secret: string): RegExp[] {
  const pieces = (secret.match(/\\*[^\\]|\\+/gu) as string[]).map(patternOf)
  const patterns: RegExp[] = []
  while (pieces.length > 0) {
    const source = `${pieces.splice(0, PATTERN_LENGTH).join('')}(?=${pieces.slice(0, 4).join('')})`
    patterns.push(new RegExp(source, patterns.length > 0 ? 'iy' : 'ig'))
  }
  return patterns
}

type Span = [start: number, end: number]

/** Adds to `spans` each stretch of `text` that the patterns match, and that `counts`. */
function findSpans(text: string, [first, ...rest]: RegExp[], counts: (...span: Span) => boolean, spans: Span[]): void {
  first.lastIndex = 0
  for (let match = first.exec(text); match; match = first.exec(text)) {
    let end = first.lastIndex
    const isWhole = rest.every((pattern) => {
      pattern.lastIndex = end
      const isMatched = pattern.test(text)
      end = pattern.lastIndex
      return isMatched
    })
    const isFound = isWhole && counts(match.index, end)
    if (isFound) spans.push([match.index, end])
    first.lastIndex = isFound ? end : match.index + 1
  }
}

/** Makes the masker of these secrets. It is quick for a text that is shorter than they are, or has nothing encoded. */
export function createMasker(secrets: readonly string[], use: keyof typeof LENGTHS): Masker {
  const [asWord, insideWords] = LENGTHS[use]
  // A secret is often quoted without the spaces around it. Those count where little else is left.
  const forms = secrets.flatMap((secret) => {
    const trimmed = secret.trim()
    return trimmed.length < insideWords && secret.length >= insideWords ? [trimmed, secret] : trimmed
  })
  const sought = [...new Set(forms)]
    .filter(({ length }) => length >= asWord)
    .sort((a, b) => a.length - b.length)
    .map((form) => ({ form, upper: form.toUpperCase(), patterns: undefined as RegExp[] | undefined }))

  return (text) => {
    const upper = text.toUpperCase()
    const mayBeEncoded = /[%+\\]/.test(text)
    const counts = (start: number, end: number): boolean =>
      end - start >= insideWords || !/\w/.test(text.charAt(start - 1) + text.charAt(end))
    const spans: Span[] = []
    for (const secret of sought) {
      if (secret.form.length > text.length) break
      if (!mayBeEncoded && !upper.includes(secret.upper)) continue
      secret.patterns ??= patternsOf(secret.form)
      findSpans(text, secret.patterns, counts, spans)
    }
    let masked = ''
    let done = 0
    for (const [start, end] of spans.sort((a, b) => a[0] - b[0])) {
      if (start >= done) masked += text.slice(done, start) + MASK
      done = Math.max(done, end)
    }
    return masked + text.slice(done)
  }
}

/** Masks one text. */
export function maskTexts(message: string, texts: readonly string[]): string {
  return createMasker(texts, 'strict')(message)
}
