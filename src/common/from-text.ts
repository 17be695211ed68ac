// What text means as a number, a boolean or a date.

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i

export const looksNumeric = (text: string): boolean => DECIMAL.test(text)

/** A decimal number, unless it is a whole number too large to hold exactly. */
export function readNumber(text: string): number | undefined {
  const number = Number(text)
  // Most are written as they would be printed, which spares the pattern.
  return Math.abs(number) <= Number.MAX_SAFE_INTEGER && (`${number}` === text || looksNumeric(text))
    ? number
    : undefined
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

const readBigInt = (text: string): bigint | undefined => (/^[+-]?\d{1,10000}$/.test(text) ? BigInt(text) : undefined)

/** What a type asks for. The domain `undefined` stands for a check that could want anything. */
export interface Wanted {
  domains: ReadonlySet<string | undefined>
  literals: readonly unknown[]
}

/** Lists what text could stand for under a type, likeliest first: `'1'` as a `boolean` is `true`, and then itself. */
export function readingsOf(
  text: string,
  { domains, literals }: Wanted,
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
  add('number', readNumber)
  add('bigint', readBigInt)
  // Only ISO forms: `Date` would take almost anything, and guess the time zone.
  add('Date', () => (isIsoInstant(text) ? new Date(text) : undefined))
  add('boolean', readBoolean)
  return asked.concat(offered)
}
