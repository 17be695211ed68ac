import type { JSONSchema, StandardConverter } from '../../common/standard-schema.js'
import { standInOf } from '../definition/link.js'
import { choicesOf } from '../inspect/choices.js'
import { type Amend, extensible, toJSONSchema } from '../interop/json-schema.js'
import type { Field, Intersection, Node } from '../tree/node.js'
import { endsOf, layersOf, mayTakeUndefined } from '../tree/survey.js'
import { nestedPlanOf } from '../type/inside.js'
import { pipeOf, type UnknownKeys } from './results.js'

/** Whether a member ahead of `standIn` may pass `undefined` as it is, so that the stand-in is never reached. */
function mayBePassedOver(root: Node, standIn: Node): boolean {
  const ends = endsOf(root, (node) => node !== standIn && layersOf(node).length > 0)
  return ends.slice(0, ends.indexOf(standIn)).some(mayTakeUndefined)
}

/** Whether a node always gives a value for one that is absent. */
function alwaysFills(node: Node): boolean {
  const standIn = standInOf(node, true)
  if (!standIn || mayBePassedOver(node, standIn)) return false
  if (standIn.kind === 'effect')
    return standIn.action.form === 'withDefault' && (!standIn.action.isFixed || standIn.action.create() !== undefined)
  const nested = nestedPlanOf(standIn)
  if (nested) return alwaysFills(nested.root)
  const outcome = standIn.kind === 'leaf' && standIn.foreign?.validate(undefined)
  return !!outcome && !outcome.issues && outcome.value !== undefined
}

/** Whether a key that may be absent from the input is always in the result. */
const isAlwaysFilled = ({ absence, of }: Field): boolean => absence === 'filled' && alwaysFills(of)

/** The keyword that allows only the keys of an intersection's members, if they all list theirs. */
function knownKeysOf(node: Intersection): JSONSchema {
  const members = choicesOf([node]).filter((member) => member.kind !== 'leaf')
  const shapes = members.filter((member) => member.kind === 'shape').filter(({ rest }) => !rest)
  if (shapes.length === 0 || shapes.length < members.length) return {}
  const keys = new Set(
    shapes.flatMap(({ fields }) => fields.map(({ key }) => key).filter((key) => typeof key === 'string')),
  )
  return { propertyNames: keys.size > 0 && { enum: [...keys] } }
}

/** The JSON Schema of what a parser takes, or of what it gives. */
export function parserSchemaOf(
  root: Node,
  target: string | undefined,
  io: 'input' | 'output',
  unknownKeys: UnknownKeys,
): JSONSchema {
  const amend: Amend = (node, path, exporter, usual) => {
    const embed = (schemaOf: () => JSONSchema | undefined): JSONSchema => exporter.embed(node, path, schemaOf)
    const nested = nestedPlanOf(node)
    if (nested) return embed(() => parserSchemaOf(nested.root, target, io, unknownKeys))
    if (node.kind === 'intersection' && unknownKeys === 'refuse') {
      return { ...extensible(embed(() => parserSchemaOf(node, target, io, 'strip'))), ...knownKeysOf(node) }
    }
    if (node.kind === 'shape') {
      const schema = usual()
      const filled =
        io === 'output' ? node.fields.filter((field) => typeof field.key === 'string' && isAlwaysFilled(field)) : []
      if (filled.length > 0)
        schema.required = [...((schema.required as string[]) ?? []), ...filled.map(({ key }) => key)]
      if (unknownKeys === 'refuse') schema.additionalProperties ??= false
      return schema
    }
    if (io === 'input') return usual()
    if (node.kind === 'leaf' && node.foreign) {
      const { jsonSchema } = node.foreign.schema['~standard'] as { jsonSchema?: StandardConverter }
      return embed(() => jsonSchema?.output({ target: exporter.target }))
    }
    if (node.kind !== 'effect' || node.action.form === 'refine') return usual()
    if (node.action.form === 'withDefault') return exporter.convert(node.of, path)
    if (pipeOf(node)) return exporter.convert(node.output as Node, path)
    return embed(() => node.output && toJSONSchema(node.output, target))
  }
  return toJSONSchema(root, target, amend)
}
