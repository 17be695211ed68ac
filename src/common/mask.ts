import { escapeControls } from './quote.js'

// Hides secrets in text. A URL encodes only some characters of a secret, and each of its parts has other rules, so the
// spellings of a secret cannot be listed. The text is decoded instead, as a URL and as JSON and then once more, and what
// is found in any of those readings is traced back. All is replaced in one pass, so that overlapping secrets go whole.

export const MASK = '***'

/** Gives a text with `***` for each secret in it. */
export type Masker = (text: string) => string

/**
 * For each use, the length from which a secret is masked as a whole word, and from which inside words too. For people
 * both are higher, since `la***` gives away `test`.
 */
const LENGTHS = { strict: [1, 4], people: [4, 8] }

/** Each matches one encoded character. */
const PERCENT_ESCAPE =
  /%[0-7][\da-f]|%(?:[cd][\da-f]|e[\da-f]%[89ab][\da-f]|f[0-4](?:%[89ab][\da-f]){2})%[89ab][\da-f]/gi
const JSON_ESCAPE = /\\(?:u[\da-f]{4}|["'/\\btnfr])/gi
const ESCAPES = [PERCENT_ESCAPE, JSON_ESCAPE]

function decodeEscape(code: string): string {
  try {
    return code[0] === '%' ? decodeURIComponent(code) : code[1] === "'" ? "'" : JSON.parse(`"${code.toLowerCase()}"`)
  } catch {
    return code
  }
}

/** Evens out case, and `+` for a space, and keeps every index. Lower case alone would lengthen İ, and has two sigmas. */
function fold(text: string): string {
  return text.toWellFormed().replaceAll('+', ' ').replaceAll('İ', 'i').toLowerCase().replaceAll('ς', 'σ')
}

type Span = [start: number, end: number, isWord: boolean]

/** For each index of the decoded text, and for its end, the index in `text`: `a%20b` gives 0, 1, 4 and 5. */
function indexesBeforeDecoding(text: string, escapes: RegExp): number[] {
  const indexes: number[] = []
  let at = 0
  for (const { 0: code, index } of text.matchAll(escapes)) {
    const { length } = decodeEscape(code)
    while (at < index + length) indexes.push(at++)
    at = index + code.length
  }
  while (at <= text.length) indexes.push(at++)
  return indexes
}

/** Finds the folded `secrets`, which come shortest first, in a text and in what it reads as when decoded up to `depth` times. */
function findSpans(text: string, secrets: readonly string[], depth: number): Span[] {
  const spans: Span[] = []
  if (!(secrets[0]?.length <= text.length)) return spans
  const folded = fold(text)
  for (const secret of secrets) {
    if (secret.length > text.length) break
    // A short one that is part of a word may overlap one that is not.
    const step = secret.length < 8 ? 1 : secret.length
    for (let at = folded.indexOf(secret); at >= 0; at = folded.indexOf(secret, at + step)) {
      const end = at + secret.length
      spans.push([at, end, !/\w/.test(text.charAt(at - 1) + text.charAt(end))])
    }
  }
  for (const escapes of depth > 0 ? ESCAPES : []) {
    const decoded = text.replace(escapes, decodeEscape)
    const inner = decoded === text ? [] : findSpans(decoded, secrets, depth - 1)
    const indexes = inner.length > 0 ? indexesBeforeDecoding(text, escapes) : []
    for (const [start, end, isWord] of inner) spans.push([indexes[start], indexes[end], isWord])
  }
  return spans
}

/** Makes the masker of these secrets. A secret that is longer than a text costs nothing there. */
export function createMasker(secrets: readonly string[], use: keyof typeof LENGTHS): Masker {
  const [asWord, insideWords] = LENGTHS[use]
  const forms = secrets
    .flatMap((secret) => {
      // A secret is often quoted without the spaces around it. Those count where little else is left.
      const trimmed = secret.trim()
      return trimmed.length < insideWords && secret.length >= insideWords ? [trimmed, secret] : trimmed
    })
    .filter(({ length }) => length >= asWord)
    // A URL leaves a secret's own `%20` as it is, and our messages its backslashes, so decoding would change those too.
    .flatMap((form) => [form, escapeControls(form), ...ESCAPES.map((escapes) => form.replace(escapes, decodeEscape))])
  const sought = [...new Set(forms.map(fold))].sort((a, b) => a.length - b.length)

  return (text) => {
    let masked = ''
    let done = 0
    for (const [start, end, isWord] of findSpans(text, sought, 2).sort((a, b) => a[0] - b[0])) {
      if (!isWord && end - start < insideWords) continue
      if (start >= done) masked += text.slice(done, start) + MASK
      done = Math.max(done, end)
    }
    return masked + text.slice(done)
  }
}
