import type { JSONSchema } from '../../../common/standard-schema.js'

// Moves one JSON Schema document into another, in two walks: the first notes where each `$id` and anchor is, and the second
// rewrites each reference as a pointer from the new root.

export const DATA_KEYWORDS = ['const', 'enum', 'default', 'examples']
const MAPS_OF_SCHEMAS = ['properties', 'patternProperties', 'dependentSchemas', '$defs', 'definitions']

/** Where a schema is in its document, as JSON pointers: its own, and that of the nearest `$id` at or around it. */
interface Position {
  pointer: string
  base: string
}

const stepTo = ({ pointer, base }: Position, key: string | number): Position => ({
  pointer: `${pointer}/${encodeURI(`${key}`.replaceAll('~', '~0').replaceAll('/', '~1'))}`,
  base,
})

/** A copy of a schema, with each schema in it, itself included, put through `change`. */
export function mapSchemas(
  schema: unknown,
  change: (schema: JSONSchema, position: Position) => JSONSchema,
  at: Position = { pointer: '', base: '' },
): unknown {
  if (Array.isArray(schema)) return schema.map((member, index) => mapSchemas(member, change, stepTo(at, index)))
  if (typeof schema !== 'object' || schema === null) return schema
  const here = '$id' in schema ? { ...at, base: at.pointer } : at
  const mapValues = (holder: object, map: (part: unknown, key: string) => unknown): JSONSchema =>
    Object.fromEntries(Object.entries(holder).map(([key, part]) => [key, map(part, key)]))
  const changed = mapValues(schema, (part, keyword) => {
    const position = stepTo(here, keyword)
    if (DATA_KEYWORDS.includes(keyword)) return part
    if (!MAPS_OF_SCHEMAS.includes(keyword)) return mapSchemas(part, change, position)
    return mapValues(part as object, (inner, key) => mapSchemas(inner, change, stepTo(position, key)))
  })
  return change(changed, here)
}

/**
 * A document as it has to be at `home` in another, and whether it refers to itself. Its `$id`s and anchors give way to
 * pointers: an `$id` sets a new base for the references under it, and neither may occur twice.
 */
export function relocate(document: JSONSchema, home: string): { moved: JSONSchema; hasReferences: boolean } {
  const pointers = new Map<unknown, string>()
  mapSchemas(document, (schema, { pointer, base }) => {
    if (schema.$id) pointers.set(schema.$id, pointer)
    if (schema.$anchor) pointers.set(`${base}#${schema.$anchor}`, pointer)
    return schema
  })

  function targetOf(reference: string, base: string): string | undefined {
    const [id, fragment = ''] = reference.split('#')
    const resource = id === '' ? base : pointers.get(id)
    if (resource === undefined) return undefined
    return /^(?:\/|$)/.test(fragment) ? resource + fragment : pointers.get(`${resource}#${fragment}`)
  }

  let hasReferences = false
  const moved = mapSchemas(document, ({ $schema: _, $id: _id, $anchor: _anchor, ...schema }, { base }) => {
    const target = typeof schema.$ref === 'string' ? targetOf(schema.$ref, base) : undefined
    if (target === undefined) return schema
    hasReferences = true
    return { ...schema, $ref: home + target }
  })
  return { moved: moved as JSONSchema, hasReferences }
}

/** Makes a whole document fit to stand inside another. */
export type Embed = (document: JSONSchema) => JSONSchema

/** Gives the document that `build` makes. What it embeds, and that refers to itself, is kept under `$defs`. */
export function documentOf(build: (embed: Embed) => JSONSchema): JSONSchema {
  const $defs: Record<string, JSONSchema> = {}
  const schema = build((document) => {
    const name = `type${Object.keys($defs).length + 1}`
    const { moved, hasReferences } = relocate(document, `#/$defs/${name}`)
    if (!hasReferences) return moved
    $defs[name] = moved
    return { $ref: `#/$defs/${name}` }
  })
  return Object.keys($defs).length > 0 ? { ...schema, $defs } : schema
}
