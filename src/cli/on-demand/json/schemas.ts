import type { JSONSchema } from '../../../common/standard-schema.js'
import { dataSchemaOf } from '../../../jstc/for-cli/internal.js'
import type { Output, Path } from '../../model/command.js'
import type { Param } from '../../model/params/param.js'
import type { Runtime } from '../../run/runtime.js'
import { type Embed, relocate } from '../documents/relocate.js'
import { schemaOfValue } from '../documents/value-schema.js'

// The schemas of a command's values and result, as JSON has them.

/** The schema of an option or argument on a path. */
export function inputSchemaOf(runtime: Runtime, path: Path, param: Param, embed: Embed): JSONSchema {
  const canBeOff = path.some(({ byKey, negations }) => {
    return byKey.get(param.key) === param && negations.some(({ key }) => key === param.key)
  })
  return schemaOfValue(param, runtime.typeAt(path, param), canBeOff, embed, (type) => dataSchemaOf(type, 'input'))
}

export function outputSchemaOf({ type }: Output): JSONSchema {
  return relocate(dataSchemaOf(type, 'output'), '#').moved
}
