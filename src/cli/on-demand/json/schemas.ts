import type { JSONSchema } from '../../../common/standard-schema.js'
import { dataSchemaOf } from '../../../jstc/for-cli/internal.js'
import type { Output, Path } from '../../model/command.js'
import { isOption, type Param } from '../../model/params/param.js'
import type { Runtime } from '../../run/runtime.js'
import { type Embed, relocate } from '../documents/relocate.js'
import { schemaOfValue } from '../documents/value-schema.js'

// The schemas of a command's values and result, as JSON has them.

/** The `--no-name` options that are declared beside a param. */
function negationsOf(path: Path, param: Param): Param[] {
  const owner = path.find(({ byKey }) => byKey.get(param.key) === param)
  return owner?.negations.filter(({ key }) => key === param.key) ?? []
}

/** Whether turning a param off is declared, and hidden. */
export function isOffHidden(path: Path, param: Param): boolean {
  const negations = negationsOf(path, param)
  return negations.length > 0 && negations.every(({ hidden }) => hidden)
}

export function isPlainFlag(param: Param): boolean {
  return isOption(param) && param.takes === 'none' && !param.count
}

/** The schema of an option or argument on a path. */
export function inputSchemaOf(runtime: Runtime, path: Path, param: Param, embed: Embed): JSONSchema {
  const canBeOff = negationsOf(path, param).some(({ hidden }) => !hidden)
  const schema = schemaOfValue(param, runtime.typeAt(path, param), canBeOff, embed, (type) =>
    dataSchemaOf(type, 'input'),
  )
  return isPlainFlag(param) && isOffHidden(path, param) ? { ...schema, enum: [true] } : schema
}

export function outputSchemaOf({ type }: Output): JSONSchema {
  return relocate(dataSchemaOf(type, 'output'), '#').moved
}
