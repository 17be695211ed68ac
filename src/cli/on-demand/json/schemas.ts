import type { JSONSchema } from '../../../common/standard-schema.js'
import { dataSchemaOf } from '../../../jstc/for-cli/on-demand.js'
import type { Output, Path } from '../../model/command.js'
import type { Param } from '../../model/params/param.js'
import type { Runtime } from '../../run/reporter.js'
import { relocate } from '../documents/relocate.js'
import { type Embed, schemaOfValue } from '../documents/value-schema.js'

// The schemas of a command's values and result, as JSON has them.

/** The document that `build` makes. What it embeds, and that refers to itself, is kept under `$defs`. */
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

/** The schema of an option or argument on a path. */
export function inputSchemaOf(runtime: Runtime, path: Path, param: Param, embed: Embed): JSONSchema {
  const canBeOff = path.some(({ byKey, negations }) => {
    return byKey.get(param.key) === param && negations.some(({ key }) => key === param.key)
  })
  return schemaOfValue(param, runtime.typeAt(path, param), canBeOff, embed, (type) => dataSchemaOf(type, 'input'))
}

export const outputSchemaOf = ({ type }: Output): JSONSchema => relocate(dataSchemaOf(type, 'output'), '#').moved
