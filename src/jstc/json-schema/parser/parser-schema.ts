import type { JSONSchema, StandardConverter } from '../../../common/standard-schema.js'
import { STRING } from '../../definition/builtins/keywords.js'
import type { Effect, Field, Node, Shape } from '../../definition/tree/node.js'
import { hasDefault } from '../../definition/tree/survey.js'
import { nestedPlanOf } from '../../plan/inside.js'
import { type Amend, type Exporter, nestedSchemaOf } from '../json-schema.js'
import { mergedSchemaOf } from './merge.js'
import { isAlwaysGiven, keepsSize, replacesAnyPart } from './results.js'

// How the JSON Schema of what a parser takes, or gives, differs from that of a check.

type Direction = 'input' | 'output'

function shapeOutput(node: Shape, path: string, { usual }: Exporter): JSONSchema {
  const schema = usual(node, path)
  const required = node.fields.filter((field) => typeof field.key === 'string' && isAlwaysGiven(field))
  // Keys that the input must have come first.
  const rankOf = ({ absence }: Field): number => (absence === 'filled' ? 1 : 0)
  required.sort((a, b) => rankOf(a) - rankOf(b))
  if (required.length > 0) schema.required = [...new Set(required.map(({ key }) => key))]
  else delete schema.required
  return schema
}

function transformOutput(node: Effect, path: string, exporter: Exporter): JSONSchema {
  const { output } = node
  if (!output) return exporter.embed(node, path, () => undefined)
  const isPipe = output.kind === 'leaf' && output.foreign && !nestedPlanOf(output)
  return (isPipe ? exporter : exporter.amendedBy(undefined)).convert(output, path)
}

function outputOf(node: Node, path: string, exporter: Exporter): JSONSchema {
  const { convert, usual, embed, target } = exporter
  if (node.kind === 'shape') return shapeOutput(node, path, exporter)
  if (node.kind === 'leaf' && node.foreign) {
    const { jsonSchema } = node.foreign.schema['~standard'] as { jsonSchema?: StandardConverter }
    return nestedSchemaOf(node, path, exporter, 'output') ?? embed(node, path, () => jsonSchema?.output({ target }))
  }
  // A range is judged on the input.
  if (node.kind === 'range' && !keepsSize(node.of)) return convert(node.of, path)
  // A key that becomes neither text nor a number stays as it was, so nothing is known of converted keys.
  if (node.kind === 'collection' && node.key && replacesAnyPart(node.key)) return usual({ ...node, key: STRING }, path)
  if (node.kind !== 'effect') return usual(node, path)
  if (node.action.form === 'transform') return transformOutput(node, path, exporter)
  return hasDefault(node) ? convert(node.of, path) : usual(node, path)
}

function createAmendment(io: Direction, unknownKeys: string): Amend {
  const refusesUnknownKeys = unknownKeys === 'refuse'
  return (node, path, exporter, usual) => {
    const isReplacedResult = node.kind === 'intersection' && io === 'output' && replacesAnyPart(node)
    if (node.kind === 'intersection' && (isReplacedResult || refusesUnknownKeys)) {
      // With too many cases to spell out, it says less.
      const loosely = (): JSONSchema =>
        isReplacedResult ? {} : exporter.amendedBy(amendmentFor(io, 'strip')).convert(node, path)
      const write = (): JSONSchema => mergedSchemaOf(node, path, exporter, isReplacedResult, unknownKeys) ?? loosely()
      return exporter.share(exporter.structureIdOf(node), write)
    }
    const schema = io === 'output' ? outputOf(node, path, exporter) : usual()
    if (node.kind === 'shape' && refusesUnknownKeys) schema.additionalProperties ??= false
    return schema
  }
}

const amendments = /* @__PURE__ */ new Map<string, Amend>()

/** There is one for each choice of settings, so that parsers which agree in them share their definitions. */
export function amendmentFor(io: Direction, unknownKeys: string): Amend {
  const name = io + unknownKeys
  if (!amendments.has(name)) amendments.set(name, createAmendment(io, unknownKeys))
  return amendments.get(name) as Amend
}
