import { valuesOf } from '../../../base/containers.js'
import { each, hasOwn, keys, push, SafeMap, setForEach } from '../../../base/intrinsics.js'
import type { Protection } from '../../../base/protection.js'
import { isMap, isObject, isSet } from '../../../definition/builtins/brands.js'
import { type Goal, resultOf, type Walk } from '../goal.js'

// A limit, such as `maxDepth`, must not make a parser succeed with part of the data cut off.

/** What an object holds, under keys: for a map or a set, under its positions. */
function partsOf(value: object): object {
  if (isSet(value)) return valuesOf(value as Set<unknown>, setForEach)
  return isMap(value) ? valuesOf(value as Map<unknown, unknown>) : value
}

/** Whether a result has every key of its input, at every depth. `{ id: 1 }` has not all of `{ id: 1, next: {} }`. */
function keepsEveryKey(input: unknown, result: unknown, { read }: Protection): boolean {
  const pairs = [{ given: input, kept: result }]
  const seen = new SafeMap<unknown, unknown>()
  let keepsAll = true
  for (let index = 0; keepsAll && index < pairs.length; index++) {
    const { given, kept } = pairs[index]
    if (given === kept || !isObject(given)) continue
    if (!isObject(kept)) return false
    if (seen.get(given) === kept) continue
    seen.set(given, kept)
    const from = partsOf(given)
    const to = partsOf(kept)
    each(keys(from), (key) => {
      if (hasOwn(to, key)) push(pairs, { given: read(from, key), kept: read(to, key) })
      else keepsAll &&= read(from, key) === undefined
    })
  }
  return keepsAll
}

/**
 * Fails a goal that has a way to pass although an attempt at it met a limit, if that way `cutsData` out of a parser's
 * result. Returns whether it did so.
 */
export function failsByLimit(walk: Walk, goal: Goal, cutsData: () => boolean): boolean {
  if (!goal.metLimit || !walk.parse) return false
  if (!goal.mode?.builds) walk.parse.needsResult = true
  if (!goal.mode?.builds || !cutsData()) return false
  if (walk.fault) walk.add(goal, walk.fault)
  return true
}

/** Whether a union must fail because a member met a limit, and the member that passed has dropped a key. */
export function refusesWinner(walk: Walk, goal: Goal, winner: Goal): boolean {
  return failsByLimit(walk, goal, () => !keepsEveryKey(goal.value, resultOf(winner), goal.scope.plan.protection))
}
