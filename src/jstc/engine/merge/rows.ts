import { each, every, find, hasOwn, isArray, keys, map, push, SafeMap, some } from '../../base/intrinsics.js'
import type { Protection } from '../../base/protection.js'
import { isObject, isPlainObject } from '../../definition/builtins/brands.js'
import type { Node } from '../../definition/tree/node.js'
import { endsOf } from '../../definition/tree/survey.js'
import { isConverting, layersThroughParsers, nestedOf } from '../../plan/queries.js'
import { knowsKey, type MergeContext, partView, type View } from './trace.js'

// Telling which rows users' code has moved, and what taking them as they are would lose.
//
// A row is found in the input by its identity, or by the part that the trace says it was made from. Where all rows are new
// objects, their order is guessed from the column that tells the input's rows apart best, such as an id. Without that
// guess, a transform that sorts and copies would have its rows merged with the wrong ones, silently.

/** In place of a position: the row cannot be found in the input. */
export const NOWHERE = -1

/** How deep a row is searched for values that tell it from the others, or for keys that it lacks. */
const SEARCHED_LEVELS = 8
const MAX_COLUMNS = 32

const hasKeys = (value: unknown): value is object => isArray(value) || isPlainObject(value)

/** For each of `wanted`, its position in `known`. A value that is still where it was keeps that position. */
function positionsIn(known: unknown[], wanted: unknown[]): { positions: number[]; distinct: number } {
  const indexesOf = new SafeMap<unknown, { all: number[]; used: number }>()
  each(known, (value, index) => {
    if (!indexesOf.has(value)) indexesOf.set(value, { all: [], used: 0 })
    if (index >= wanted.length || wanted[index] !== value) push(indexesOf.get(value)?.all as number[], index)
  })
  const positions = map(wanted, (value, index) => {
    if (index < known.length && known[index] === value) return index
    const found = indexesOf.get(value)
    return found && found.used < found.all.length ? found.all[found.used++] : NOWHERE
  })
  return { positions, distinct: indexesOf.size }
}

export const isInPlace = (positions: number[]): boolean =>
  every(positions, (position, index) => position === index || position === NOWHERE)

/**
 * For rows that are new objects: their positions by the column that tells the input's rows apart best, of those whose
 * values were only rearranged. Between equals, one that shows no move wins. With `mayAdd`, a column may hold new values too.
 */
function positionsByColumn(rows: unknown[], inputs: unknown[], { read }: Protection, mayAdd: boolean): number[] {
  let best = { positions: map(rows, () => NOWHERE), distinct: 0 }
  let columns = 0
  // As text, since coercion may have read a number from it.
  const textOf = (value: unknown): unknown => (isObject(value) || typeof value === 'symbol' ? undefined : `${value}`)

  function tryColumn(cells: unknown[], inputCells: unknown[], level: number): void {
    const holder = find(cells, hasKeys)
    if (holder) {
      each(level < SEARCHED_LEVELS ? keys(holder as object) : [], (key) => {
        const below = (cell: unknown): unknown => (hasKeys(cell) ? read(cell, key) : undefined)
        if (columns++ < MAX_COLUMNS) tryColumn(map(cells, below), map(inputCells, below), level + 1)
      })
      return
    }
    const found = positionsIn(map(inputCells, textOf), map(cells, textOf))
    const isNew = (position: number): boolean => position === NOWHERE
    if (mayAdd ? every(found.positions, isNew) : some(found.positions, isNew)) return
    if (found.distinct > best.distinct || (found.distinct === best.distinct && isInPlace(found.positions))) best = found
  }

  tryColumn(rows, inputs, 0)
  return best.positions
}

/** Of a nested parser it is known whether users' code has the last word. */
const mayReplaceRows = (leaf: Node): boolean =>
  some(
    endsOf(leaf, (node) => !!nestedOf(node) || !isConverting(node), layersThroughParsers),
    isConverting,
  )

/** For each row of a list that users' code gave, the position of the input's row that it was made from. */
export function positionsOf(rows: unknown[], inputs: unknown[], view: View, context: MergeContext): number[] {
  const { origins } = context.trace
  const madeFrom = map(rows, (row) => (origins?.has(row) ? origins.get(row) : row))
  const { positions } = positionsIn(inputs, madeFrom)
  // A row that stands twice was made from the same one.
  const first = new SafeMap<unknown, number>()
  each(inputs, (input, index) => first.set(input, index))
  const known = map(positions, (at, index) => (at === NOWHERE ? (first.get(madeFrom[index]) ?? NOWHERE) : at))
  if (some(known, (position) => position !== NOWHERE)) return known
  // Another schema copies every row, so there a new object does not show that the rows were mapped.
  const isForeign = some(view.containers, ({ node }) => node.kind === 'leaf' && mayReplaceRows(node))
  return positionsByColumn(rows, inputs, context.protection, isForeign)
}

/**
 * A key of `other` that would be lost by taking `kept` alone: one that the member which gave `kept` did not take in, or
 * whose value only the other member converted. `view` is how the first saw `input`.
 */
export function lostKey(
  kept: unknown,
  other: unknown,
  input: unknown,
  view: View,
  context: MergeContext,
  level = 0,
): string | undefined {
  if (!hasKeys(other) || other === kept || other === input || level > SEARCHED_LEVELS) return undefined
  const { read } = context.protection
  let lost: string | undefined
  const isLost = (key: string): boolean => {
    const given = isObject(input) ? read(input, key) : undefined
    const part = read(other, key)
    if (!isObject(kept) || !hasOwn(kept, key))
      return given === undefined ? part !== undefined : !knowsKey(view, key, context.trace)
    if (!hasKeys(part)) return given !== undefined && part !== given && read(kept, key) === given
    lost = lostKey(read(kept, key), part, given, partView(view, key, context), context, level + 1)
    return lost !== undefined
  }
  const key = find(keys(other), isLost)
  return lost ?? key
}
