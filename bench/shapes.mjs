// The workloads, in a notation that each library's adapter translates: a primitive's name, { literal }, { array },
// { object }, { tagged }, { self } or, for a string with a default, { fallback }.

const object = (fields) => ({ object: fields })
const item = object({ id: 'number', name: 'string', inStock: 'boolean' })

export const shapes = {
  flat: object({ id: 'number', name: 'string', email: 'string', age: 'number', active: 'boolean', score: 'number' }),
  nested: object({
    id: 'number',
    name: 'string',
    email: 'string',
    active: 'boolean',
    score: 'number',
    note: 'string',
    tags: { array: 'string' },
    address: object({ city: 'string', zip: 'number', verified: 'boolean' }),
  }),
  tagged: {
    tagged: [
      object({ type: { literal: 'click' }, x: 'number', y: 'number' }),
      object({ type: { literal: 'key' }, code: 'string', repeat: 'boolean' }),
      object({ type: { literal: 'scroll' }, delta: 'number' }),
      object({ type: { literal: 'paste' }, text: 'string', trusted: 'boolean' }),
    ],
  },
  array: { array: item, length: 10_000 },
  recursive: object({ name: 'string', size: 'number', children: { array: { self: true } } }),
}

/** Fifty shapes that share no key. */
export const manyShapes = Array.from({ length: 50 }, (_, n) =>
  object({
    [`id${n}`]: 'number',
    [`name${n}`]: 'string',
    [`on${n}`]: 'boolean',
    [`part${n}`]: object({ [`a${n}`]: 'string', [`b${n}`]: 'number' }),
  }),
)

let seed = 1
function random(below) {
  seed = (seed * 48271) % 2147483647
  return seed % below
}

function make(shape, root, depth) {
  if (shape === 'string') return `text-${random(1e6)}`
  if (shape === 'number') return random(2) ? random(1e4) : random(1e6) / 100
  if (shape === 'boolean') return random(2) === 0
  if (shape.literal) return shape.literal
  if (shape.self) return make(root, root, depth + 1)
  if (shape.tagged) return make(shape.tagged[random(shape.tagged.length)], root, depth)
  if (shape.array) {
    return Array.from({ length: shape.length ?? (depth < 4 ? random(4) : 0) }, () => make(shape.array, root, depth))
  }
  return Object.fromEntries(Object.entries(shape.object).map(([key, field]) => [key, make(field, root, depth)]))
}

// Gives one primitive, anywhere in the value, another type.
function spoil(value) {
  const keys = Object.keys(value)
  const key = keys[random(keys.length)]
  const part = value[key]
  if (typeof part === 'object' && Object.keys(part).length > 0) spoil(part)
  else value[key] = typeof part === 'string' ? 1 : 'wrong'
}

/** Varied rows parsed from JSON, of which one in `spoilEvery` is invalid, with the right verdicts. */
export function rowsOf(shape, count, spoilEvery = 8) {
  const verdicts = Array.from({ length: count }, (_, index) => index % spoilEvery !== spoilEvery - 1)
  const rows = verdicts.map((valid) => {
    const row = make(shape, shape, 0)
    if (!valid) spoil(row)
    return JSON.parse(JSON.stringify(row))
  })
  return { rows, verdicts }
}

/** A shape whose records gain a key with a default. */
export const withRole = (shape) =>
  shape.array ? { ...shape, array: withRole(shape.array) } : object({ ...shape.object, role: { fallback: 'reader' } })

/** Valid rows for `withRole(shape)`, with the right results. Every object has a key to drop; half lack the role. */
export function rowsToParse(shape, count) {
  const padded = (value) => {
    if (typeof value !== 'object') return value
    if (Array.isArray(value)) return value.map(padded)
    return { ...Object.fromEntries(Object.entries(value).map(([key, part]) => [key, padded(part)])), trace: 'drop me' }
  }
  const rows = []
  const results = []
  while (rows.length < count) {
    const result = make(shape, shape, 0)
    const records = shape.array ? result : [result]
    for (const record of records) if (random(2)) record.role = 'editor'
    rows.push(JSON.parse(JSON.stringify(padded(result))))
    for (const record of records) record.role ??= 'reader'
    results.push(result)
  }
  return { rows, results }
}
