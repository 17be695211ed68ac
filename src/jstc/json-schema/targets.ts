import { quote } from '../../common/quote.js'
import type { JSONSchema } from '../../common/standard-schema.js'
import { DefinitionError } from '../base/errors.js'
import type { Node } from '../definition/tree/node.js'
import { type Amend, toJSONSchema } from './json-schema.js'
import { toOpenAPI } from './openapi.js'

/** Exports a linked node in the dialect that a user names. */
export function exportSchema(root: Node, target = 'draft-2020-12', amend?: Amend): JSONSchema {
  try {
    if (target === 'openapi-3.0') return toOpenAPI(toJSONSchema(root, 'draft-07', amend))
    if (target === 'draft-2020-12' || target === 'draft-07') return toJSONSchema(root, target, amend)
  } catch (error) {
    throw error instanceof RangeError ? new DefinitionError('toJSONSchema: the type is nested too deeply.') : error
  }
  throw new DefinitionError(
    `toJSONSchema: the target ${quote(`${target}`)} is not 'draft-2020-12', 'draft-07' or 'openapi-3.0'.`,
  )
}
