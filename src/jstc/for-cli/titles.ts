import type { Type } from '../api/type.js'
import type { Node } from '../definition/tree/node.js'
import { chainOf, choicesOf, notesIn } from '../plan/choices.js'
import { insideOf } from '../plan/inside.js'

function itemsIn(node: Node): Node[] {
  if (node.kind === 'list') return node.rest ? [...node.items, node.rest] : node.items
  return node.kind === 'collection' ? [node.of] : []
}

/** The `title` of each key that has one, among the shapes that a list or set of this type holds. */
export function itemTitlesOf(type: Type): Map<string, string> {
  const titles = new Map<string, string>()
  const items = choicesOf([insideOf(type).link().plan.root]).flatMap(itemsIn)
  for (const { key, of } of choicesOf(items).flatMap((item) => (item.kind === 'shape' ? item.fields : []))) {
    const { title } = notesIn(chainOf(of))
    if (title && typeof key === 'string' && !titles.has(key)) titles.set(key, title)
  }
  return titles
}
