import type { JSONSchema } from '../../common/standard-schema.js'
import { extensible } from './keywords.js'

// Decides which parts of a schema are written in place, and which once, under `$defs`. A first pass writes everything in
// place and measures it. If some part reaches itself, or is large and used again, a second pass refers to that part.

/** A definition of more nodes than this is written once, however often it is used. */
const MAX_REPEATED = 40

/** A JSON Schema that is being written, with the definitions that its parts refer to. */
export interface Document {
  /** How many nodes have been written. */
  size: number
  /** Whether references are provisional, and all will be written again if there are any. */
  isFirstPass: boolean
  /** What `write` gives, or a reference to that if `identity` reaches itself, or is large and used again. */
  share(identity: string, write: () => JSONSchema, name?: string): JSONSchema
  /** A reference to what `write` gives the first time, under the name `wanted` if that is free. `hasId`: a user chose it. */
  define(identity: string, wanted: string, write: () => JSONSchema, hasId: boolean): JSONSchema
  /** The schema in a text that someone else wrote, made safe to stand inside ours. */
  adopt(text: string): JSONSchema
  /** The definitions so far, by what a `$ref` to each says. One that is still being written is empty. */
  byPointer: ReadonlyMap<unknown, Definition>
}

/** How the root of a document is written. */
export interface RootSettings {
  /** Whether a root with an `id` is a reference too, as a nested definition is. */
  refersToRoot?: boolean
  /** Whether a root that is a choice of objects lists the keys of all, so that a tool may close it. */
  listsRootKeys?: boolean
}

/** One entry under `$defs`. */
interface Definition {
  name: string
  schema: JSONSchema
  isReferred: boolean
  hasId: boolean
}

const escapeName = (name: string): string => encodeURIComponent(name.replaceAll('~', '~0').replaceAll('/', '~1'))

/** The whole document around what `writeRoot` gives. That is called again if the first call finds anything to share. */
export function writeDocument(
  isDraft2020: boolean,
  { refersToRoot, listsRootKeys }: RootSettings,
  writeRoot: (document: Document) => JSONSchema,
): JSONSchema {
  const section = isDraft2020 ? '$defs' : 'definitions'
  const pointerTo = (name: string): string => `#/${section}/${escapeName(name)}`
  const hoisted = new Set<string>()
  const chosenIds = new Set<string>()

  function write(isFirstPass: boolean): JSONSchema {
    const byPointer = new Map<unknown, Definition>()
    const pointersByIdentity = new Map<string, string>()
    const pointersByText = new Map<string, string>()
    const sizes = new Map<string, number>()
    const embeddedIds = new Set<unknown>()
    const document: Document = { size: 0, isFirstPass, share, define, adopt, byPointer }

    /** Writes a definition under `wanted` or a free name like it, unless one that wanted the same name is equal. */
    function add(identity: string, wanted: string, writePart: () => JSONSchema, hasId: boolean): string {
      if (hasId) chosenIds.add(wanted)
      let name = wanted
      while (byPointer.has(pointerTo(name)) || (chosenIds.has(name) && !(hasId && name === wanted)))
        name += byPointer.size
      const $ref = pointerTo(name)
      const definition = { name, schema: {}, isReferred: false, hasId }
      byPointer.set($ref, definition)
      pointersByIdentity.set(identity, $ref)
      definition.schema = writePart()
      const text = JSON.stringify([wanted, hasId, definition.schema])
      const twin = !definition.isReferred && pointersByText.get(text)
      if (twin) byPointer.delete($ref)
      else pointersByText.set(text, $ref)
      pointersByIdentity.set(identity, twin || $ref)
      return twin || $ref
    }

    function define(identity: string, wanted: string, writePart: () => JSONSchema, hasId = false): JSONSchema {
      const $ref = pointersByIdentity.get(identity) ?? add(identity, wanted, writePart, hasId)
      const definition = byPointer.get($ref) as Definition
      definition.isReferred = true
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

    function adopt(text: string): JSONSchema {
      const { $schema: _, ...schema } = JSON.parse(text)
      const hasIdentifiers = /"\$(id|anchor|dynamicAnchor)":/.test(text)
      // A reference to the components of an OpenAPI document is meant for that document.
      const pointers = text.match(/"\$ref":"#(?!\/components\/)[^"]*/g)?.map((found) => found.slice('"$ref":"'.length))
      if (!hasIdentifiers && !pointers) return schema

      // Few tools follow a reference into a nested schema, so its definitions join ours where they can.
      const { [section]: definitions, ...body } = schema
      const targets = new Map<string, [string, unknown]>([['#', ['embedded', body]]])
      for (const entry of Object.entries(definitions ?? {})) targets.set(pointerTo(entry[0]), entry)
      function relink(part: unknown): JSONSchema {
        return JSON.parse(JSON.stringify(part), (key, value) => {
          const target = key === '$ref' && targets.get(value)
          return target ? define(value + text, target[0], () => relink(target[1])).$ref : value
        })
      }
      if (!hasIdentifiers && pointers?.every((pointer) => targets.has(pointer)))
        return relink(pointers.includes('#') ? { $ref: '#' } : body)

      // Its identifiers may occur only once. With an `$id` of its own, its references still point into it.
      return define(text, 'embedded', () => {
        const isAnchor = schema.$id?.[0] === '#'
        const isFree = schema.$id && !isAnchor && !embeddedIds.has(schema.$id)
        const $id = isFree ? schema.$id : `urn:jstc:embedded:${embeddedIds.size}`
        embeddedIds.add($id)
        return { ...(isAnchor ? { allOf: [schema] } : extensible(schema)), $id }
      })
    }

    /** Gives a root that is a choice or an `allOf` of objects its `type`, which tool-calling APIs ask for. */
    function typed(root: JSONSchema): JSONSchema {
      // A set visits what is added while it is being read, and each schema once.
      const parts = new Set([root])
      const objects: JSONSchema[] = []
      let branches = false
      for (const part of parts) {
        const referred = byPointer.get(part.$ref)?.schema
        const members = referred ? [referred] : ((part.anyOf ?? part.oneOf ?? part.allOf) as JSONSchema[] | undefined)
        if (part.type === 'object') objects.push(part)
        else if (!members) return root
        else for (const member of members) parts.add(member)
        branches ||= part.type !== 'object' && (members as JSONSchema[]).length > 1
      }
      if (!branches) return root
      if (!listsRootKeys) return { type: 'object', ...root }
      const keys = objects.flatMap(({ properties = {} }) => Object.keys(properties as object))
      const isOpen = objects.some(({ additionalProperties }) => additionalProperties)
      const properties = Object.fromEntries(keys.map((key) => [key, {}]))
      return { type: 'object', properties, ...(isOpen && { additionalProperties: {} }), ...root }
    }

    const schema = typed(writeRoot(document))
    const definitions = [...byPointer.values()].map(({ name, schema }) => [name, schema])
    return {
      $schema: isDraft2020 ? 'https://json-schema.org/draft/2020-12/schema' : 'http://json-schema.org/draft-07/schema#',
      ...(isDraft2020 || (refersToRoot && definitions.length > 0) ? schema : extensible(schema)),
      ...(definitions.length > 0 && { [section]: Object.fromEntries(definitions) }),
    }
  }

  const firstPass = write(true)
  // Only a second pass can keep every name that a user chose free of other definitions.
  return hoisted.size + chosenIds.size > 0 ? write(false) : firstPass
}
