const MAX_LEVELS = 100

/**
 * Any value as JSON data, for showing it: `parse` and `schema` may make anything. Each text in it goes through `change`,
 * and what JSON cannot hold becomes text.
 */
export function toPlain(root: unknown, change: (text: string) => string): unknown {
  const around = new Set<unknown>()

  function convertObject(value: object): unknown {
    const { toJSON, toString: toText } = value as { toJSON?: unknown; toString?: unknown }
    if (ArrayBuffer.isView(value)) return `${value.byteLength} bytes`
    if (typeof toJSON === 'function') return convert(toJSON.call(value))
    if (Array.isArray(value) || value instanceof Set || value instanceof Map) return [...value].map(convert)
    const prototype = Object.getPrototypeOf(value)
    const isPlain = prototype === null || Object.getPrototypeOf(prototype) === null
    if (isPlain) return Object.fromEntries(Object.entries(value).map(([key, part]) => [change(key), convert(part)]))
    // An instance may hold anything, such as an open connection, so only its own account of itself is shown.
    return change(toText === Object.prototype.toString ? `[${value.constructor?.name}]` : `${value}`)
  }

  function convert(value: unknown): unknown {
    if (value === undefined || value === null || typeof value === 'boolean') return value
    if (typeof value === 'function') return '[Function]'
    if (typeof value !== 'object') {
      const text = change(String(value))
      return Number.isFinite(value) && text === `${value}` ? value : text
    }
    if (around.has(value) || around.size >= MAX_LEVELS) return '…'
    around.add(value)
    const data = convertObject(value)
    around.delete(value)
    return data
  }

  return convert(root)
}
