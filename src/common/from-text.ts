// What text means as a number, a boolean or a date.

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i

export const looksNumeric = (text: string): boolean => DECIMAL.test(text)

/** Tells whether a decimal has a fraction that a number is too coarse to hold, as `0.99999999999999999` and `1e-400` do. */
export function roundsToWhole(decimal: string): boolean {
  if (!Number.isInteger(Number(decimal))) return false
  const [, whole, fraction, exponent = 0] = /(\d*)\.?(\d*)(?:e(.+))?/i.exec(decimal.replace(/^[+-]/, '')) as string[]
  return /[1-9]/.test((whole + fraction).slice(Math.max(0, whole.length + Number(exponent))))
}

/** A decimal number, unless it is too large to hold exactly. With `isWhole`, also unless rounding would make it whole. */
export function readNumber(text: string, isWhole?: boolean): number | undefined {
  const number = Number(text)
  if (!(Math.abs(number) <= Number.MAX_SAFE_INTEGER)) return undefined
  // Most are written as they would be printed, which spares the patterns.
  return `${number}` === text || (looksNumeric(text) && !(isWhole && roundsToWhole(text))) ? number : undefined
}

/** `true`, `false`, `1` or `0`, in any case: what may follow a flag on the command line. */
export function readSwitch(text: string): boolean | undefined {
  const word = text.toLowerCase()
  return word === 'true' || word === '1' ? true : word === 'false' || word === '0' ? false : undefined
}

/** As `readSwitch`, and also `yes`, `no`, `on` and `off`. */
export function readBoolean(text: string): boolean | undefined {
  const word = text.toLowerCase()
  return word === 'yes' || word === 'on' ? true : word === 'no' || word === 'off' ? false : readSwitch(word)
}

/** Converting digits takes more than linear time, hence this limit. */
export const MAX_BIGINT_DIGITS = 10_000

/** How many digits a text has, if it is a whole number in digits; otherwise 0. */
export const digitsIn = (text: string): number => /^[+-]?(\d+)$/.exec(text)?.[1].length ?? 0

function readBigInt(text: string): bigint | undefined {
  const digits = digitsIn(text)
  return digits > 0 && digits <= MAX_BIGINT_DIGITS ? BigInt(text) : undefined
}

/** What a type asks for. The domain `undefined` stands for a check that could want anything. */
export interface Wanted {
  domains: ReadonlySet<string | undefined>
  literals: { includes(text: string): boolean }
  /** Whether the only numbers that it asks for are integers and literals. */
  isWhole?: boolean
}

/** Lists what text could stand for under a type, likeliest first: `'1'` as a `boolean` is `true`, and then itself. */
export function readingsOf(
  text: string,
  { domains, literals, isWhole }: Wanted,
  isIsoInstant: (text: string) => boolean,
): unknown[] {
  if (literals.includes(text)) return [text]
  // A custom handler does not say what it wants, so it is offered the text first and then the rest.
  const mayWantAnything = domains.has(undefined)
  const asked: unknown[] = []
  const offered: unknown[] = [text]
  const add = (domain: 'number' | 'bigint' | 'Date' | 'boolean', read: (text: string) => unknown): void => {
    const into = domains.has(domain) ? asked : mayWantAnything ? offered : undefined
    const reading = into && read(text)
    if (reading !== undefined) into?.push(reading)
  }
  add('number', () => readNumber(text, isWhole))
  add('bigint', readBigInt)
  // Only ISO forms: `Date` would take almost anything, and guess the time zone.
  add('Date', () => (isIsoInstant(text) ? new Date(text) : undefined))
  add('boolean', readBoolean)
  return asked.concat(offered)
}
