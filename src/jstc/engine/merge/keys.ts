import { BaseMap, mapSet, setKey } from '../../base/containers.js'
import { each, find, keys, map, mapForEach, SafeMap, some } from '../../base/intrinsics.js'
import { isMap } from '../../definition/builtins/brands.js'
import type { MemberResult, MergeContext, Trace, View } from './trace.js'

// Where one member converts the keys of a record or a map, the other's entries follow, so that both are merged.

type Renames = SafeMap<unknown, unknown>

const renamesBy = ({ view }: MemberResult, { outputs }: Trace): Renames | undefined => {
  const container = view && find(view.containers, ({ node }) => node.kind === 'collection' && outputs?.has(node))
  return container && outputs?.get(container.node)
}

/** Whether a member asks for this key by name, or may do so. */
export const listsKey = ({ containers }: View, key: unknown, trace: Trace): boolean =>
  some(containers, ({ node }) => node.kind === 'leaf' || (node.kind === 'shape' && trace.fieldAt(node, key)))

function eachEntry(holder: object, { protection }: MergeContext, visit: (part: unknown, key: unknown) => void): void {
  if (isMap(holder)) mapForEach(holder, visit)
  else each(keys(holder), (key) => visit(protection.read(holder, key), key))
}

function rekeyed(holder: object, context: MergeContext, keyFor: (key: unknown) => unknown): object {
  const copy = isMap(holder) ? new BaseMap() : {}
  const set = isMap(holder) ? mapSet : (setKey as typeof mapSet)
  eachEntry(holder, context, (part, key) => set(copy, keyFor(key), part))
  return copy
}

/** The input and both results, as if the keys had been converted before any member saw them. */
export function withKeysAligned(
  source: object,
  left: MemberResult,
  right: MemberResult,
  context: MergeContext,
): { source: object; left: MemberResult; right: MemberResult } {
  const { trace } = context
  const leader = renamesBy(right, trace) ? right : left
  const follower = leader === right ? left : right
  const renames = renamesBy(leader, trace)
  if (!renames) return { source, left, right }
  const ownRenames = renamesBy(follower, trace)
  const newKeyOf = (key: unknown): unknown => (renames.has(key) ? renames.get(key) : key)
  const moves: Renames = new SafeMap()
  eachEntry(source, context, (_, key) => moves.set(ownRenames?.has(key) ? ownRenames.get(key) : key, newKeyOf(key)))
  const follow = (key: unknown): unknown =>
    moves.has(key) && !listsKey(follower.view as View, key, trace) ? moves.get(key) : key

  const aligned = rekeyed(source, context, newKeyOf)
  function align(member: MemberResult): MemberResult {
    const { containers, isFromUserCode } = member.view as View
    const view = {
      containers: map(containers, (container) =>
        container.node.kind === 'collection' ? { ...container, value: aligned } : container,
      ),
      isFromUserCode,
    }
    return { value: member === follower ? rekeyed(member.value as object, context, follow) : member.value, view }
  }
  return { source: aligned, left: align(left), right: align(right) }
}
