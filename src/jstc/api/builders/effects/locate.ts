import { each, find, isArray, mapGet, push, SafeMap } from '../../../base/intrinsics.js'
import { isMap, isObject } from '../../../definition/builtins/brands.js'
import type { Node } from '../../../definition/tree/node.js'
import { endsOf } from '../../../definition/tree/survey.js'
import type { Mode } from '../../../engine/mode.js'
import { caseOf } from '../../../engine/walk/union.js'
import { candidatesOf, memberByKind } from '../../../plan/issues/blame.js'
import type { Plan } from '../../../plan/link.js'
import { layersThroughParsers, nodeAt } from '../../../plan/queries.js'

// From a path in a parsed value to the part of the definition, and of the input, that it means.

/** The ends of a node for this value. Of a union, only the member that is meant for it; or all, if `mayGuess`. */
export function describersOf(root: Node, value: unknown, plan: Plan, mode: Mode, mayGuess: boolean): Node[] {
  function layersFor(node: Node): readonly Node[] {
    if (node.kind !== 'union') return layersThroughParsers(node)
    const candidates = candidatesOf(node)
    const tagged = candidates.tag && caseOf(candidates.tag, value, plan.protection, mode.coercion)
    const member = tagged ?? memberByKind(candidates, value)
    return member ? [member] : mayGuess ? node.members : []
  }
  return endsOf(root, () => true, layersFor)
}

export interface Located {
  /** The path as the input has it: a form's rows keep the indexes that it sent. */
  path: PropertyKey[]
  /** Unset if the definition does not describe the part. */
  node: Node | undefined
  value: unknown
}

/**
 * Makes a function that follows paths from `root` and through `input`. For `rows[7].qty=1`, the result's `rows.0.qty`
 * is at `rows.7.qty`. Each part of the input is read once, however many paths go through it.
 */
export function locatorIn(
  root: Node,
  input: unknown,
  plan: Plan,
  mode: Mode,
): (path: readonly PropertyKey[]) => Located {
  const known = new SafeMap<Node, SafeMap<unknown, unknown>>()
  function readingOf(node: Node, value: unknown): unknown {
    const readings = known.get(node) ?? new SafeMap()
    known.set(node, readings)
    if (!readings.has(value))
      readings.set(value, mode.coercion?.readingsOf(plan, node, value, mode.unknownKeys)?.[0] || value)
    return readings.get(value)
  }

  return (path) => {
    const found: Located = { path: [], node: root, value: input }
    each(path, (key, index) => {
      const { node } = found
      const value = node && (index > 0 || !mode.isSettled) ? readingOf(node, found.value) : found.value
      const holder = node && find(describersOf(node, value, plan, mode, true), (each) => nodeAt(each, key))
      const isItem = isArray(value) && typeof key === 'number'
      push(found.path, (isItem ? mode.coercion?.keyOfItem(value, key) : undefined) ?? key)
      found.node = holder && nodeAt(holder, key)
      if (!holder || !isObject(value)) found.value = undefined
      else found.value = isMap(value) ? mapGet(value, key) : plan.protection.read(value, key)
    })
    return found
  }
}
