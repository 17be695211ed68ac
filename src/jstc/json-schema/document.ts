import type { JSONSchema } from '../../common/standard-schema.js'
import { DefinitionError } from '../base/errors.js'
import type { Node } from '../definition/tree/node.js'
import { print } from '../definition/tree/print.js'
import { extensible } from './keywords.js'

// Decides which parts of a schema are written in place, and which once, under `$defs`. A first pass writes everything in
// place and measures it. If some part reaches itself, or is large and used again, a second pass refers to that part.

/** A definition of more nodes than this is written once, however often it is used. */
const MAX_REPEATED = 40

export function refuse(node: Node, path: string, cause?: unknown): never {
  throw new DefinitionError(
    `JSON Schema cannot express ${print(node)} at ${path || 'the root'}.`,
    cause ? { cause } : {},
  )
}

/** A JSON Schema that is being written, with the definitions that its parts refer to. */
export interface Document {
  /** How many nodes have been written. */
  size: number
  /** What `write` gives, or a reference to that if `identity` reaches itself, or is large and used again. */
  share(identity: string, write: () => JSONSchema, name?: string): JSONSchema
  /** A copy of a schema that someone else wrote, made safe to stand inside ours. */
  embed(node: Node, path: string, schemaOf: () => JSONSchema | undefined): JSONSchema
  /** An `anyOf` or `allOf` of several schemas, or the only one. */
  combine(keyword: 'anyOf' | 'allOf', members: JSONSchema[]): JSONSchema
}

/** The whole document around what `writeRoot` gives. That is called again if the first call finds anything to share. */
export function writeDocument(isDraft2020: boolean, writeRoot: (document: Document) => JSONSchema): JSONSchema {
  const section = isDraft2020 ? '$defs' : 'definitions'
  const hoisted = new Set<string>()

  function write(isFirstPass: boolean): JSONSchema {
    const definitions = new Map<string, JSONSchema>()
    const pointers = new Map<string, string>()
    const objectPointers = new Set<unknown>()
    const objectChoices = new Set<unknown>()
    const sizes = new Map<string, number>()
    const ids = new Set<unknown>()
    const document: Document = { size: 0, share, embed, combine }

    /** A reference to the definition of `identity`, which `writePart` gives the first time. */
    function define(identity: string, wanted: string, writePart: () => JSONSchema): JSONSchema {
      let $ref = pointers.get(identity)
      if ($ref === undefined) {
        let name = wanted
        while (definitions.has(name)) name += definitions.size
        $ref = `#/${section}/${encodeURIComponent(name.replaceAll('~', '~0').replaceAll('/', '~1'))}`
        pointers.set(identity, $ref)
        definitions.set(name, {}).set(name, writePart())
        const { type, anyOf, allOf } = definitions.get(name) as JSONSchema
        if (type === 'object') objectPointers.add($ref)
        if (type === 'object' && (anyOf || allOf)) objectChoices.add($ref)
      }
      return { $ref }
    }

    function share(identity: string, writePart: () => JSONSchema, name = 'shared'): JSONSchema {
      if ((sizes.get(identity) ?? 0) > MAX_REPEATED) hoisted.add(identity)
      if (hoisted.has(identity)) return isFirstPass ? { $ref: identity } : define(identity, name, writePart)
      const before = document.size
      sizes.set(identity, Infinity)
      const schema = writePart()
      sizes.set(identity, document.size - before)
      return schema
    }

    function embed(node: Node, path: string, schemaOf: () => JSONSchema | undefined): JSONSchema {
      let text: string | undefined
      try {
        text = JSON.stringify(schemaOf())
      } catch (cause) {
        refuse(node, path, cause)
      }
      const { $schema: _, ...schema } = JSON.parse(text ?? refuse(node, path))
      // A reference to the components of an OpenAPI document is meant for that document.
      if (!/"\$(id|anchor|dynamicAnchor)":|"\$ref":"#(?!\/components\/)/.test(text as string)) return schema
      // Its identifiers may occur only once. With an `$id` of its own, its references still point into it.
      return define(text as string, 'embedded', () => {
        const isAnchor = schema.$id?.[0] === '#'
        const $id = !schema.$id || isAnchor || ids.has(schema.$id) ? `urn:jstc:embedded:${ids.size}` : schema.$id
        ids.add($id)
        return { ...(isAnchor ? { allOf: [schema] } : extensible(schema)), $id }
      })
    }

    function combine(keyword: string, members: JSONSchema[]): JSONSchema {
      if (members.length === 1) return members[0]
      // Tool-calling APIs ask for this at the root.
      const areObjects = members.every(({ type, $ref }) => type === 'object' || objectPointers.has($ref))
      return { ...(areObjects && { type: 'object' }), [keyword]: members }
    }

    const schema = writeRoot(document)
    if (objectChoices.has(schema.$ref)) schema.type = 'object'
    return {
      $schema: isDraft2020 ? 'https://json-schema.org/draft/2020-12/schema' : 'http://json-schema.org/draft-07/schema#',
      ...(isDraft2020 ? schema : extensible(schema)),
      ...(definitions.size > 0 && { [section]: Object.fromEntries(definitions) }),
    }
  }

  const firstPass = write(true)
  return hoisted.size > 0 ? write(false) : firstPass
}
