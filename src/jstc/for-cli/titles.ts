import type { Type } from '../api/type.js'
import type { Node } from '../definition/tree/node.js'
import { insideOf } from '../plan/inside.js'
import { chainOf, choicesOf, notesIn } from '../plan/queries.js'

/** The parts of a JSON Schema that lead to a title. */
interface Titled {
  title?: unknown
  items?: Titled
  properties?: Record<string, Titled>
}

type KeyTitle = [key: string | symbol, title: unknown]

/** The JSON Schema of what another library's schema gives, if the node is one and it tells. */
function foreignSchemaOf(node: Node): Titled | undefined {
  if (node.kind !== 'leaf' || !node.foreign) return undefined
  const { jsonSchema } = node.foreign.schema['~standard'] as { jsonSchema?: { output(options: object): Titled } }
  try {
    // The first asks zod, and the second valibot, to leave open what it cannot express.
    return jsonSchema?.output({
      target: 'draft-2020-12',
      libraryOptions: { unrepresentable: 'any', errorMode: 'ignore' },
    })
  } catch {
    return undefined
  }
}

function titlesInSchema(shape: Titled | undefined): KeyTitle[] {
  return Object.entries(shape?.properties ?? {}).map(([key, { title }]) => [key, title])
}

function titleOf(field: Node): unknown {
  const chain = chainOf(field)
  return notesIn(chain).title ?? foreignSchemaOf(chain[chain.length - 1])?.title
}

function titlesInItem(item: Node): KeyTitle[] {
  if (item.kind !== 'shape') return titlesInSchema(foreignSchemaOf(item))
  return item.fields.map(({ key, of }) => [key, titleOf(of)])
}

function titlesInList(list: Node): KeyTitle[] {
  if (list.kind === 'collection') return choicesOf([list.of]).flatMap(titlesInItem)
  if (list.kind !== 'list') return titlesInSchema(foreignSchemaOf(list)?.items)
  return choicesOf(list.rest ? [...list.items, list.rest] : list.items).flatMap(titlesInItem)
}

/** The `title` of each key that has one, among the shapes that a list or set of this type holds. The first one counts. */
export function itemTitlesOf(type: Type): Map<string, string> {
  const titles = new Map<string, string>()
  for (const [key, title] of choicesOf([insideOf(type).link().plan.root]).flatMap(titlesInList)) {
    if (typeof key === 'string' && typeof title === 'string' && title !== '' && !titles.has(key)) titles.set(key, title)
  }
  return titles
}
