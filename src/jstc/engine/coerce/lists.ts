import { getterOf, isOwn } from '../../base/intrinsics.js'
import type { Node } from '../../definition/tree/node.js'

// Lists that arrive as items under their indexes.

export const isIndex = (key: string): boolean => /^(0|[1-9]\d*)$/.test(key)

/** Compares them as text, since an index may be too large for a number. */
const compareIndexes = (a: string, b: string): number => a.length - b.length || (a < b ? -1 : 1)

/** For each such list, the index that each item had. */
const sentIndexes = /* @__PURE__ */ new WeakMap<unknown[], PropertyKey[]>()

export const keyOfItem = (list: unknown[], position: number): PropertyKey =>
  sentIndexes.get(list)?.[position] ?? position

/**
 * Lists items in the order of their indexes: `{ 9: 'b', 2: 'a' }` gives `['a', 'b']`. Gaps close, so that a huge index
 * costs nothing; but not among the fixed items of a tuple in `choices`, whose positions have a meaning.
 */
export function listFrom(items: [index: string, item: unknown][], choices: Node[]): unknown[] {
  const fixed = Math.max(0, ...choices.map((node) => (node.kind === 'list' ? node.items.length : 0)))
  const list: unknown[] = []
  const indexes: PropertyKey[] = []
  for (const [index, item] of items.sort(([a], [b]) => compareIndexes(a, b))) {
    while (list.length < Math.min(+index, fixed)) {
      indexes.push(list.length)
      list.push(undefined)
    }
    indexes.push(Number.isSafeInteger(+index) ? +index : index)
    list.push(item)
  }
  sentIndexes.set(list, indexes)
  return list
}

/** Whether an item is plain data, as all of a form's are. A sparse list can claim any length, and a getter runs code. */
export const isSentItem = (list: unknown[], position: number): boolean =>
  isOwn(list, position) && !getterOf(list, position)

/** Drops some items of a list, whose others keep their keys for issues. A list that loses none is not copied. */
export function withoutItems(list: unknown[], isDropped: (item: unknown, position: number) => boolean): unknown[] {
  const dropped = new Set<number>()
  for (let position = 0; position < list.length; position++) {
    if (!isSentItem(list, position)) return list
    if (isDropped(list[position], position)) dropped.add(position)
  }
  if (dropped.size === 0) return list
  const positions = Array.from(list, (_, position) => position).filter((position) => !dropped.has(position))
  const kept = positions.map((position) => list[position])
  sentIndexes.set(
    kept,
    positions.map((position) => keyOfItem(list, position)),
  )
  return kept
}
