// Measures text as a terminal draws it: split into clusters, each of which takes no column, one or two.

// Unicode's East Asian Wide and Fullwidth blocks (UAX #11), emoji aside.
const WIDE =
  '\\u1100-\\u115f\\u2329\\u232a\\u2630-\\u2637\\u268a-\\u268f\\u2e80-\\u303e\\u3041-\\u3247\\u3250-\\ua4cf\\ua960-\\ua97f' +
  '\\uac00-\\ud7a3\\uf900-\\ufaff\\ufe10-\\ufe19\\ufe30-\\ufe6f\\uff01-\\uff60\\uffe0-\\uffe6\\u{16fe0}-\\u{18dff}' +
  '\\u{1aff0}-\\u{1b2ff}\\u{1d300}-\\u{1d376}\\u{1f200}-\\u{1f265}\\u{20000}-\\u{3fffd}'
const INVISIBLE = '\\p{Mn}\\p{Me}\\p{Cc}\\p{Cf}\\p{DI}\\p{Cs}\\u1160-\\u11ff'

// Colour and cursor sequences, and hyperlinks.
const ESCAPE = '\\x1b(?:\\[[0-?]*[ -/]*[@-~]|\\][^\\x07\\x1b]*(?:\\x07|\\x1b\\\\))'

interface Patterns {
  cluster: RegExp
  invisible: RegExp
  double: RegExp
}

// Built on first use: Unicode properties are slow to load, and most programs print no help and no such text.
let patterns: Patterns | undefined
function unicode(): Patterns {
  patterns ??= {
    cluster: new RegExp(
      `${ESCAPE}|\\p{RI}{2}|[^](?:\\u200d\\p{ExtPict}|[\\p{Mn}\\p{Me}\\p{EMod}\\u200d\\u{e0020}-\\u{e007f}\\u1160-\\u11ff])*`,
      'gu',
    ),
    invisible: new RegExp(`^(?:\\x1b|[${INVISIBLE}]+$)`, 'u'),
    double: new RegExp(
      `^(?:[${WIDE}]|(?!\\p{RI}$)\\p{EPres}|\\p{ExtPict}(?:\\ufe0f|\\p{EMod}|\\u200d\\p{ExtPict})|[\\d#*]\\ufe0f?\\u20e3)`,
      'u',
    ),
  }
  return patterns
}

export const isPlainAscii = (text: string): boolean => /^[ -~]*$/.test(text)

export const stripAnsi = (text: string): string =>
  text.includes('\x1b') ? text.replace(new RegExp(ESCAPE, 'g'), '') : text

/** Text in the pieces that a terminal draws as one: characters with their marks, emoji, escape sequences. */
export const clustersOf = (text: string): string[] => text.match(unicode().cluster) ?? []

/** The columns that text takes in a terminal. */
export function displayWidth(styled: string): number {
  const text = stripAnsi(styled)
  if (isPlainAscii(text)) return text.length
  const { invisible, double } = unicode()
  return clustersOf(text).reduce(
    (width, cluster) => width + (invisible.test(cluster) ? 0 : double.test(cluster) ? 2 : 1),
    0,
  )
}
