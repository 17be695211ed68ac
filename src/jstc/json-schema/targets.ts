import { quote } from '../../common/quote.js'
import type { JSONSchema, JSONSchemaOptions, StandardConverter } from '../../common/standard-schema.js'
import { DefinitionError } from '../base/errors.js'
import type { Node } from '../definition/tree/node.js'
import { type Amend, type Direction, toJSONSchema } from './json-schema.js'
import { toOpenAPI } from './openapi.js'

// The export as users and other libraries ask for it: its options, and the dialects.

/** The options of `toJSONSchema()`, or a direction and what another library gave to `~standard.jsonSchema`. */
export type ExportOptions = JSONSchemaOptions & {
  readonly io?: Direction | undefined
  readonly standard?: Parameters<StandardConverter['input']>[0] | undefined
}

const TARGETS = ['draft-2020-12', 'draft-07', 'openapi-3.0']

function refuse(problem: string): never {
  throw new DefinitionError(`toJSONSchema: ${problem}.`)
}

/** Whether a class is `File` or `Blob`, of any realm or imitation of a browser. A class of that name alone is not. */
function isBlobClass(node: Node): boolean {
  const prototype = node.kind === 'leaf' && (node.operand as { prototype?: object } | undefined)?.prototype
  return !!prototype && 'size' in prototype && 'slice' in prototype
}

/** The schema of what is no JSON value, but has a usual form in a request or a response. */
function wireSchemaOf(node: Node, io: Direction): JSONSchema | undefined {
  if (isBlobClass(node)) return { type: 'string', format: 'binary' }
  const isDate = node.kind === 'leaf' && node.domain === 'Date'
  return isDate && io === 'output' ? { type: 'string', format: 'date-time' } : undefined
}

/** Exports a linked node in the dialect that a user names. A parser brings `amendmentFor`. */
export function exportSchema(root: Node, options?: ExportOptions, amendmentFor?: (io: Direction) => Amend): JSONSchema {
  const { io = 'input', standard } = options ?? {}
  const { target = TARGETS[0] } = standard ?? options ?? {}
  const { unrepresentable = 'throw' } = standard?.libraryOptions ?? options ?? {}
  if (io !== 'input' && io !== 'output') refuse("io must be 'input' or 'output'")
  if (unrepresentable !== 'throw' && unrepresentable !== 'any') refuse("unrepresentable must be 'throw' or 'any'")
  if (!TARGETS.includes(target))
    refuse(`the target ${quote(`${target}`)} is not 'draft-2020-12', 'draft-07' or 'openapi-3.0'`)
  const isOpenAPI = target === 'openapi-3.0'
  // Model SDKs ask for draft-07, and need an object at the root. What asks for the others through the standard is
  // mostly a generator of OpenAPI documents, which moves each definition to the document's components.
  const isForModels = target === 'draft-07'
  try {
    const schema = toJSONSchema(root, isOpenAPI ? 'draft-07' : target, amendmentFor?.(io), {
      substitute: (node) => wireSchemaOf(node, io) ?? (unrepresentable === 'any' ? {} : undefined),
      libraryOptions: unrepresentable === 'any' ? { unrepresentable } : undefined,
      listsRootKeys: isForModels,
      refersToRoot: !!standard && !isForModels,
    })
    return isOpenAPI ? toOpenAPI(schema, standard ? 'definitions' : 'x-definitions') : schema
  } catch (error) {
    if (error instanceof RangeError) refuse('the type is nested too deeply')
    throw error
  }
}
