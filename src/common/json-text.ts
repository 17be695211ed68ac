import { roundsToWhole } from './from-text.js'

/** JSON data, and the same with each number as it was spelled, for a type that wants its text. */
export interface SpelledData {
  data: unknown
  written: unknown
}

/**
 * Whether a JSON number would not arrive as it is written: an integer in digits that is rounded, a fraction that would
 * pass for an integer, or a number past the largest.
 */
export function isRounded(numeral: string): boolean {
  const number = Number(numeral)
  if (`${number}` === numeral) return false
  if (Math.abs(number) <= Number.MAX_SAFE_INTEGER) return roundsToWhole(numeral)
  return !Number.isFinite(number) || (/^-?\d+$/.test(numeral) && BigInt(numeral) !== BigInt(number))
}

/** Reads the list, object or `null` that a text spells in JSON, if it does. A number that would be rounded stays text. */
export function readJsonText(text: string): SpelledData | undefined {
  if (!/^\s*(?:[[{]|null\s*$)/.test(text)) return undefined
  const read = (staysText: (numeral: string) => boolean): unknown =>
    JSON.parse(
      text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g, (token) =>
        token[0] !== '"' && staysText(token) ? `"${token}"` : token,
      ),
    )
  try {
    // First as it is, since quoting would mend a malformed number.
    JSON.parse(text)
    return { data: read(isRounded), written: read(() => true) }
  } catch {
    return undefined
  }
}
