import { quote } from '../../common/quote.js'
import type { JSONSchema } from '../../common/standard-schema.js'
import { DefinitionError } from '../base/errors.js'
import type { Node, Note } from '../definition/tree/node.js'
import { layersThroughParsers, nodesFrom } from '../plan/queries.js'
import type { Document } from './document.js'
import type { Exporter } from './json-schema.js'
import { structureIdsIn } from './structure-ids.js'

// Writes a definition that has an `id` once, under that name. `annotate` brings this code, so a bundler can drop it.

/** The first definition that had an id in a document, and the reference to it. */
interface Claim {
  owner: number
  $ref: unknown
}

const claimsByDocument = /* @__PURE__ */ new WeakMap<Document, Map<string, Claim>>()

function soleLayerOf(node: Node): readonly Node[] {
  const layers = layersThroughParsers(node)
  return layers.length === 1 ? layers : []
}

/** A reference to what `write` gives for an annotation. The root stays in place, unless the export says otherwise. */
export function namedSchemaOf(node: Note, write: () => JSONSchema, exporter: Exporter): JSONSchema {
  const { document, root, settings } = exporter
  const id = node.notes.id as string
  const owner = structureIdsIn(exporter)(node)
  const claims = claimsByDocument.get(document) ?? new Map<string, Claim>()
  claimsByDocument.set(document, claims)
  if (!settings.refersToRoot && !claims.has(id) && nodesFrom([root], soleLayerOf).includes(node)) {
    claims.set(id, { owner, $ref: undefined })
    return write()
  }
  const { size } = document
  const { $ref } = document.define(`id ${exporter.keyOf(owner)}`, id, write, true)
  // A reference adds nothing to the size of what is around it.
  document.size = size
  const first = claims.get(id) ?? { owner, $ref }
  claims.set(id, first)
  // Two with the same schema share a reference. The first pass cannot tell, since its references are provisional.
  if (first.owner === owner || first.$ref === $ref || document.isFirstPass) return { $ref }
  throw new DefinitionError(`toJSONSchema: two different definitions have the id ${quote(id)}.`)
}
