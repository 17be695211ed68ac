import type { JSONSchema } from '../../../common/standard-schema.js'
import { STRING } from '../../definition/builtins/keywords.js'
import type { Effect, Field, Leaf, Node, Shape } from '../../definition/tree/node.js'
import { hasDefault } from '../../definition/tree/survey.js'
import { isConverting } from '../../plan/queries.js'
import type { Amend, Direction, Exporter } from '../json-schema.js'
import { structureIdsIn } from '../structure-ids.js'
import { mergedSchemaOf } from './merge.js'
import { isAlwaysGiven, keepsSize, replacesAnyPart } from './results.js'

// How the JSON Schema of what a parser takes, or gives, differs from that of a check.

/** The settings of a parser that show in its schema. */
interface Settings {
  unknownKeys: string
  coercion?: unknown
}

/** The text that coercion reads as a date or a bigint, which JSON has no other way to hold. */
function coercedSchemaOf({ domain, literals }: Leaf): JSONSchema | undefined {
  if (domain === 'Date') return { anyOf: ['date-time', 'date'].map((format) => ({ type: 'string', format })) }
  if (domain !== 'bigint') return undefined
  return { type: 'string', ...(literals ? { enum: literals.map(String) } : { pattern: '^[+-]?\\d+$' }) }
}

function shapeOutput(node: Shape, path: string, { usual }: Exporter): JSONSchema {
  const schema = usual(node, path)
  if (!schema.properties) return schema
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
  const isPipe = output.kind === 'leaf' && isConverting(output)
  return (isPipe ? exporter : exporter.amendedBy(undefined)).convert(output, path)
}

function outputOf(node: Node, path: string, exporter: Exporter): JSONSchema {
  const { convert, usual } = exporter
  if (node.kind === 'shape') return shapeOutput(node, path, exporter)
  if (node.kind === 'leaf' && node.foreign) return exporter.foreign(node, path, 'output')
  if (node.kind === 'list') return usual({ ...node, required: node.filled ?? node.required }, path)
  // A range is judged on the input.
  if (node.kind === 'range' && !keepsSize(node.of)) return convert(node.of, path)
  // A key that becomes neither text nor a number stays as it was, so nothing is known of converted keys.
  if (node.kind === 'collection' && node.key && replacesAnyPart(node.key)) return usual({ ...node, key: STRING }, path)
  if (node.kind !== 'effect') return usual(node, path)
  if (node.action.builder === 'transform') return transformOutput(node, path, exporter)
  return hasDefault(node) ? convert(node.of, path) : usual(node, path)
}

function createAmendment(io: Direction, { unknownKeys, coercion }: Settings): Amend {
  const refusesUnknownKeys = unknownKeys === 'refuse'
  return (node, path, exporter, usual) => {
    const isReplacedResult = node.kind === 'intersection' && io === 'output' && replacesAnyPart(node)
    if (node.kind === 'intersection' && (isReplacedResult || refusesUnknownKeys)) {
      // With too many cases to spell out, it says less.
      const loosely = (): JSONSchema =>
        isReplacedResult
          ? {}
          : exporter.amendedBy(amendmentFor(io, { unknownKeys: 'strip', coercion })).convert(node, path)
      const write = (): JSONSchema => mergedSchemaOf(node, path, exporter, isReplacedResult, unknownKeys) ?? loosely()
      return exporter.share(structureIdsIn(exporter)(node), write)
    }
    const coerced = !!coercion && io === 'input' && node.kind === 'leaf' && coercedSchemaOf(node)
    if (coerced) return coerced
    const schema = io === 'output' ? outputOf(node, path, exporter) : usual()
    // Kept keys are allowed outright, since model SDKs close an object that says nothing of them.
    if (node.kind === 'shape' && schema.properties && unknownKeys !== 'strip')
      schema.additionalProperties ??= refusesUnknownKeys ? false : {}
    return schema
  }
}

const amendments = /* @__PURE__ */ new Map<string, Amend>()

/** There is one for each choice of settings, so that parsers which agree in them share their definitions. */
export function amendmentFor(io: Direction, settings: Settings): Amend {
  const name = `${io} ${settings.unknownKeys} ${io === 'input' && !!settings.coercion}`
  if (!amendments.has(name)) amendments.set(name, createAmendment(io, settings))
  return amendments.get(name) as Amend
}
