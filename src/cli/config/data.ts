/** A number as the file spells it, so that `1.10` or a long id reaches a text option unchanged. */
export class Numeral {
  constructor(readonly text: string) {}
}

/** Whether this is a plain object, of this realm or another. */
export function isSection(data: unknown): data is Record<string, unknown> {
  if (typeof data !== 'object' || data === null) return false
  const prototype = Object.getPrototypeOf(data)
  return prototype === null || Object.getPrototypeOf(prototype) === null
}

/** Turns the numerals in data into numbers. It works in place, since a copy would double what a large file takes. */
export function withNumbers(data: unknown): unknown {
  if (data instanceof Numeral) return Number(data.text)
  if (Array.isArray(data)) for (let at = 0; at < data.length; at++) data[at] = withNumbers(data[at])
  else if (isSection(data)) for (const key of Object.keys(data)) data[key] = withNumbers(data[key])
  return data
}
