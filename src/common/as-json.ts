/** What may change on the way to JSON: nothing, bigints into text, or also what `JSON.stringify` makes `null` or `{}` of. */
type Leeway = 'none' | 'bigints' | 'any'

/** A value as JSON data. It is `undefined` if JSON cannot hold the value, or would make something else of a part. */
export function asJson(value: unknown, leeway: Leeway = 'none'): unknown {
  function replace(_: string, part: unknown): unknown {
    const isCollection = typeof part === 'object' && Symbol.iterator in Object(part) && !Array.isArray(part)
    if (leeway !== 'any' && (isCollection || (typeof part === 'number' && !Number.isFinite(part))))
      throw new TypeError()
    return typeof part === 'bigint' && leeway !== 'none' ? `${part}` : part
  }
  try {
    return JSON.parse(JSON.stringify(value, replace))
  } catch {
    return undefined
  }
}
