import { isRounded } from '../../../common/json-text.js'

/** A number as the file spells it, so that `1.10` or a long id reaches a text option unchanged. */
export class Numeral {
  constructor(readonly text: string) {}

  toString(): string {
    return this.text
  }
}

/** Whether this is a plain object, of this realm or another. */
export function isSection(data: unknown): data is Record<string, unknown> {
  if (typeof data !== 'object' || data === null) return false
  const prototype = Object.getPrototypeOf(data)
  return prototype === null || Object.getPrototypeOf(prototype) === null
}

/**
 * Data with its numerals as numbers; one that would be rounded stays text. Only what holds a numeral is copied, since a
 * whole copy would double what a large file takes.
 */
export function withNumbers(data: unknown): unknown {
  if (data instanceof Numeral) return isRounded(data.text) ? data.text : Number(data.text)
  if (Array.isArray(data)) {
    const items = data.map(withNumbers)
    return items.some((item, at) => item !== data[at]) ? items : data
  }
  if (!isSection(data)) return data
  let copy: Record<string, unknown> | undefined
  for (const key of Object.keys(data)) {
    const part = withNumbers(data[key])
    if (part === data[key]) continue
    copy ??= { ...data }
    copy[key] = part
  }
  return copy ?? data
}
