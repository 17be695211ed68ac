import { asJson } from '../../../common/as-json.js'
import type { JSONSchema } from '../../../common/standard-schema.js'
import type { NodeNotes } from '../../definition/tree/effects.js'
import type { Node, Note } from '../../definition/tree/node.js'

// The node of an annotation. It is apart from `annotate`, which a CLI need not load.

function keywordsOf({ title, description, examples, deprecated, readOnly, writeOnly }: NodeNotes): JSONSchema {
  const inJSON = examples?.map((example) => asJson(example)).filter((example) => example !== undefined)
  return asJson({
    title,
    description,
    examples: inJSON,
    deprecated: deprecated ? true : undefined,
    readOnly,
    writeOnly,
  }) as JSONSchema
}

export const noteOf = (of: Node, notes: NodeNotes): Note => ({
  kind: 'note',
  of,
  notes,
  jsonSchema: () => keywordsOf(notes),
})
