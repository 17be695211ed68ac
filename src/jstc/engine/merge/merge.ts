import { BaseMap, BaseSet, mapSet, setAdd, setKey, valuesOf } from '../../base/containers.js'
import {
  each,
  every,
  find,
  getOwnPropertySymbols,
  hasOwn,
  isArray,
  keys,
  map,
  mapForEach,
  mapGet,
  push,
  SafeMap,
  setForEach,
  some,
} from '../../base/intrinsics.js'
import { isKeyed, isMap, isObject, isPlainObject, isSet } from '../../definition/builtins/brands.js'
import { type PathLink, pathBelow } from '../walk/goal.js'
import { listsKey, withKeysAligned } from './keys.js'
import { isInPlace, lostKey, NOWHERE, positionsOf } from './rows.js'
import { type MemberResult, type MergeContext, partView, type View } from './trace.js'

// One result from two that were parsed from the same input. This is the only place that says what `allOf` gives.
//
// The input and both results are gone through side by side. Where one result is just the input, the other wins. Two
// objects or maps are merged key by key, and two lists or sets row by row. Users' code may have renamed keys or moved
// rows, so each result comes with a *view* (`trace.ts`) of what its members did there. Keys are then aligned first
// (`keys.ts`). Moved rows cannot be paired, so they are taken as they are, and what that would lose is an issue (`rows.ts`).

/** A result that is a list or a set, with the position in the input of each row. */
interface Rows {
  member: MemberResult
  rows: unknown[]
  positions: number[]
  /** Whether any was moved, added or dropped. */
  areMoved: boolean
}

/** The key by which a view knows the row at a position. */
type KeyAt = (position: number) => unknown

/** Hears of a key that merging cannot keep, in the rows at `path`. */
export type OnLoss = (path: PathLink | undefined, key: string) => void

/** Parts below this level wait in a queue, so that no depth overflows the stack. */
const DIRECT_LEVELS = 32
/** An object of this many plain values costs less to merge again than to remember. */
const FEW_KEYS = 16

const isFromUserCode = ({ view }: MemberResult): boolean => !!view?.isFromUserCode

/** What a result's members took apart: the input, or what coercion read it as. */
const readingOf = ({ view }: MemberResult): object | undefined =>
  view && find(view.containers, ({ node }) => node.kind !== 'leaf')?.value

function itemsOf(value: unknown): unknown[] | undefined {
  if (isArray(value)) return value
  return isSet(value) ? valuesOf(value as Set<unknown>, setForEach) : undefined
}

function keysAndSymbolsOf(holder: object): PropertyKey[] {
  const all: PropertyKey[] = keys(holder)
  each(getOwnPropertySymbols(holder), (key) => push(all, key))
  return all
}

/**
 * The keys of both at every depth. What users' code converted beats what the other member only copied or coerced, and
 * between equals the second wins. Rows are merged by position, unless users' code has moved them.
 */
export function mergeResults(
  input: unknown,
  first: MemberResult,
  second: MemberResult,
  context: MergeContext,
  at: PathLink | undefined,
  onLoss: OnLoss,
): unknown {
  const { trace } = context
  const { read } = context.protection
  const queue: (() => void)[] = []
  let merged: SafeMap<unknown, { left: unknown; result: object }> | undefined
  let level = 0

  const partOf = ({ view }: MemberResult, value: unknown, key: unknown): MemberResult => ({
    value,
    view: view && partView(view, key, context),
  })

  function filled(result: object, left: MemberResult, right: MemberResult, isCheap: boolean, fill: () => void): object {
    if (!isCheap) {
      merged ??= new SafeMap()
      merged.set(right.value, { left: left.value, result })
    }
    if (level >= DIRECT_LEVELS) push(queue, fill)
    else {
      level++
      fill()
      level--
    }
    return result
  }

  function mergeObjects(source: unknown, left: MemberResult, right: MemberResult, path: PathLink | undefined): object {
    const ofLeft = left.value as object
    const ofRight = right.value as object
    const rightKeys = keysAndSymbolsOf(ofRight)
    const given = (key: PropertyKey): unknown => (isKeyed(source) ? read(source, key) : undefined)
    // An entry that one member dropped from a record stays out unless the other lists it by name.
    const isGivenUp = (key: PropertyKey, { view }: MemberResult, other: MemberResult): boolean =>
      given(key) !== undefined &&
      some((view as View).containers, ({ node }) => node.kind === 'collection') &&
      !listsKey(other.view as View, key, trace)
    let keysOfParts: SafeMap<unknown, string> | undefined

    /** The row at `key`, if users' code has moved it there from another key. It is then taken as it is. */
    function movedRow(key: PropertyKey, member: MemberResult, other: MemberResult): unknown {
      const row = read(member.value as object, key)
      const origin = isObject(row) && isKeyed(source) && (trace.origins?.get(row) ?? row)
      if (!isObject(origin) || origin === given(key)) return undefined
      if (!keysOfParts) {
        keysOfParts = new SafeMap()
        each(keys(source as object), (name) => keysOfParts?.set(given(name), name))
      }
      const from = keysOfParts.get(origin)
      if (from === undefined) return undefined
      const lost = lostKey(
        row,
        read(other.value as object, from),
        origin,
        partView(member.view as View, from, context),
        context,
      )
      if (lost !== undefined) onLoss(path, lost)
      return row
    }

    function partAt(key: PropertyKey): unknown {
      const ours = read(ofLeft, key)
      const theirs = read(ofRight, key)
      if (ours === theirs) return ours
      const moved =
        (isFromUserCode(right) && movedRow(key, right, left)) || (isFromUserCode(left) && movedRow(key, left, right))
      return moved || merge(given(key), partOf(left, ours, key), partOf(right, theirs, key), pathBelow(path, key))
    }

    const both = {}
    const isCheap = rightKeys.length <= FEW_KEYS && !some(rightKeys, (key) => isObject(read(ofRight, key)))
    return filled(both, left, right, isCheap, () => {
      each(keysAndSymbolsOf(ofLeft), (key) => {
        if (hasOwn(ofRight, key)) setKey(both, key, partAt(key))
        else if (!isFromUserCode(right) || !isGivenUp(key, right, left)) setKey(both, key, read(ofLeft, key))
      })
      each(rightKeys, (key) => {
        if (!hasOwn(ofLeft, key) && !(isFromUserCode(left) && isGivenUp(key, left, right)))
          setKey(both, key, read(ofRight, key))
      })
    })
  }

  /** The rows of `mover` as they are. Reports the first key that only the other result has. */
  function takeWhole(mover: Rows, other: Rows, inputs: unknown[], keyAt: KeyAt, path: PathLink | undefined): unknown {
    const { view, value } = mover.member
    if (!view?.isFromUserCode) return value
    const rowsByPosition = new SafeMap<number, unknown>()
    each(mover.rows, (row, index) => rowsByPosition.set(mover.positions[index], row))
    some(other.rows, (row, index) => {
      const position = other.positions[index] === NOWHERE ? index : other.positions[index]
      // A row that was dropped loses nothing, unless it may be one of those that could not be found.
      const kept = rowsByPosition.get(position) ?? rowsByPosition.get(NOWHERE)
      if (kept === undefined) return false
      const input = inputs[position]
      const skipsConversion = !isObject(row) && row !== input && kept === input
      const lost = skipsConversion
        ? `${position}`
        : lostKey(kept, row, input, partView(view, keyAt(position), context), context)
      if (lost !== undefined) onLoss(path, lost)
      return lost !== undefined
    })
    return value
  }

  function mergeRows(source: unknown, left: MemberResult, right: MemberResult, path: PathLink | undefined): unknown {
    const givenRows = itemsOf(source)
    const inputs =
      givenRows ?? (itemsOf((isFromUserCode(left) && !isFromUserCode(right) ? right : left).value) as unknown[])
    const keyAt: KeyAt = (position) => (isArray(source) || !givenRows ? position : inputs[position])
    const rowsOf = (member: MemberResult): Rows => {
      const rows = itemsOf(member.value) as unknown[]
      const positions = member.view?.isFromUserCode
        ? positionsOf(rows, inputs, member.view, context)
        : map(rows, (_, index) => index)
      // Without users' code, rows are added only by the defaults of a tuple.
      const isResized = isFromUserCode(member) ? rows.length !== inputs.length : rows.length < inputs.length
      return { member, rows, positions, areMoved: isResized || !isInPlace(positions) }
    }
    const ours = rowsOf(left)
    const theirs = rowsOf(right)
    const areMovedAlike =
      ours.rows.length === theirs.rows.length && every(ours.positions, (at, index) => at === theirs.positions[index])
    if (theirs.areMoved && !areMovedAlike) return takeWhole(theirs, ours, inputs, keyAt, path)
    if (ours.areMoved && !areMovedAlike) return takeWhole(ours, theirs, inputs, keyAt, path)

    function rowAt(index: number): unknown {
      if (index >= theirs.rows.length || ours.rows[index] === theirs.rows[index]) return ours.rows[index]
      if (index >= ours.rows.length) return theirs.rows[index]
      const position = theirs.positions[index] === NOWHERE ? index : theirs.positions[index]
      const rowOf = ({ member, rows }: Rows): MemberResult => partOf(member, rows[index], keyAt(position))
      return merge(givenRows ? givenRows[position] : source, rowOf(ours), rowOf(theirs), pathBelow(path, index))
    }

    const result = isArray(right.value) ? [] : new BaseSet()
    const add = isArray(result) ? (push as typeof setAdd) : setAdd
    const longer = ours.rows.length > theirs.rows.length ? ours : theirs
    return filled(result, left, right, false, () => each(longer.positions, (_, index) => add(result, rowAt(index))))
  }

  function mergeMaps(source: unknown, left: MemberResult, right: MemberResult, path: PathLink | undefined): object {
    const entries = new BaseMap()
    const leader = isFromUserCode(left) && !isFromUserCode(right) ? left : right
    return filled(entries, left, right, false, () =>
      mapForEach(leader.value, (part, key) => {
        const entryIn = (member: MemberResult): MemberResult => partOf(member, mapGet(member.value, key) ?? part, key)
        const given = isMap(source) ? mapGet(source, key) : undefined
        const isMoved = isObject(part) && (trace.origins?.get(part) ?? given) !== given
        mapSet(entries, key, isMoved ? part : merge(given, entryIn(left), entryIn(right), path))
      }),
    )
  }

  function merge(given: unknown, left: MemberResult, right: MemberResult, path: PathLink | undefined): unknown {
    const ours = left.value
    const theirs = right.value
    if (ours === theirs || theirs === given) return ours
    if (ours === given) return theirs
    const known = merged?.get(theirs)
    if (known && known.left === ours) return known.result
    const source = readingOf(right) ?? readingOf(left) ?? given
    if (isArray(ours) ? isArray(theirs) : isSet(ours) && isSet(theirs)) return mergeRows(source, left, right, path)
    if (isPlainObject(ours) ? isPlainObject(theirs) : isMap(ours) && isMap(theirs)) {
      const mergeEntries = isPlainObject(ours) ? mergeObjects : mergeMaps
      if (!trace.outputs || !isKeyed(source)) return mergeEntries(source, left, right, path)
      const aligned = withKeysAligned(source, left, right, context)
      return mergeEntries(aligned.source, aligned.left, aligned.right, path)
    }
    return isFromUserCode(left) && !isFromUserCode(right) ? ours : theirs
  }

  const result = merge(input, first, second, at)
  for (let index = 0; index < queue.length; index++) queue[index]()
  return result
}
