/** A value as JSON data, with bigints as text. It is `undefined` for what JSON cannot hold. */
export function asJson(value: unknown): unknown {
  try {
    return JSON.parse(JSON.stringify(value, (_, part) => (typeof part === 'bigint' ? `${part}` : part)))
  } catch {
    return undefined
  }
}
