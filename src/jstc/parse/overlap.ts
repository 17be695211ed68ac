import {
  type Dictionary,
  each,
  every,
  filter,
  getOwnPropertySymbols,
  hasOwn,
  isArray,
  keys,
  map,
  mapForEach,
  mapGet,
  push,
  Table,
} from '../base/intrinsics.js'
import type { Protection } from '../base/protection.js'
import { isKeyed, isMap, isPlainObject } from '../builtins/brands.js'
import type { Node, Union } from '../tree/node.js'
import { endsOf, layersOf } from '../tree/survey.js'
import { nestedPlanOf } from '../type/inside.js'
import { BaseMap, mapSet, setKey } from './results.js'

// Where several nodes describe one value: the members of a union compete, and those of an intersection are merged.

/** Whether parsing by this node could drop an unknown key. */
export const mayDropKeys = (node: Node): boolean =>
  !every(
    endsOf(node, (layer) => layersOf(layer).length > 0),
    (end) => end.kind === 'leaf' && !nestedPlanOf(end),
  )

/** The members that a parser tries in turn. A literal key of just one shape chooses between nothing, so it is no tag. */
export const candidatesOf = ({ tags, untagged, flattened }: Union): Node[] => (tags ? untagged : flattened) as Node[]

/** Whether the first member that passes might lose to a later one, which drops fewer keys. */
export const hasRivals = (node: Union): boolean => filter(candidatesOf(node), mayDropKeys).length > 1

/** How many of the input's own keys a result lacks. */
export const countLacking = (input: unknown, result: unknown): number =>
  isKeyed(input) && isPlainObject(result) ? filter(keys(input), (key) => !hasOwn(result, key)).length : 0

function eachKey(holder: object, visit: (key: PropertyKey) => void): void {
  each(keys(holder), visit)
  each(getOwnPropertySymbols(holder), visit)
}

/**
 * One result from two that were parsed from the same input, with the keys of both at every depth. What one of them
 * converted beats what the other let through; if both did, the second wins. It keeps its own queue, so no depth
 * overflows it.
 */
export function mergeResults(input: unknown, first: unknown, second: unknown, { read }: Protection): unknown {
  const queue: (() => void)[] = []
  const merged = new Table<unknown, Table<unknown, unknown>>()

  function merge(source: unknown, left: unknown, right: unknown): unknown {
    if (left === right || right === source) return left
    if (left === source) return right
    const known = merged.get(left)?.get(right)
    if (known) return known
    const later = (result: object, fill: () => void): object => {
      merged.set(left, (merged.get(left) ?? new Table()).set(right, result))
      push(queue, fill)
      return result
    }
    if (isArray(left) && isArray(right) && left.length === right.length) {
      const items = map(left, (item) => item)
      return later(items, () =>
        each(right, (item, index) => {
          items[index] = merge(isArray(source) ? read(source, index) : source, left[index], item)
        }),
      )
    }
    if (isPlainObject(left) && isPlainObject(right)) {
      const both: Dictionary = {}
      return later(both, () => {
        eachKey(left, (key) => setKey(both, key, read(left, key)))
        eachKey(right, (key) => {
          const part = read(right, key)
          setKey(
            both,
            key,
            hasOwn(left, key) ? merge(isKeyed(source) ? read(source, key) : undefined, both[key], part) : part,
          )
        })
      })
    }
    if (!isMap(left) || !isMap(right) || !isMap(source)) return right
    const entries = new BaseMap()
    return later(entries, () =>
      mapForEach(right, (part, key) =>
        mapSet(entries, key, merge(mapGet(source, key), mapGet(left, key) ?? part, part)),
      ),
    )
  }

  const result = merge(input, first, second)
  for (let index = 0; index < queue.length; index++) queue[index]()
  return result
}
