import { each, every, find, isArray, keys, map, pop, push, Table } from '../base/intrinsics.js'
import { isObject } from '../builtins/brands.js'
import { keysOf } from '../explain/access.js'
import { type Coercing, type Place, placeBelow } from '../explain/goal.js'
import { type Context, knowsKey, nodeAt, partView, type Taker, type View, valueAt } from './trace.js'

// The keys that no member of an intersection knows, at every depth. Those of one member may be another's.

/** One object on the way through the value. */
interface Visit {
  view: View
  place: Place | undefined
  /** The objects in it that are still to be visited, last first. */
  pending: Visit[] | undefined
  count: number
  /** The steps that were taken before it. */
  start: number
}

/** An object that took more steps than this is remembered, in case it is shared. */
const CHEAP_STEPS = 32

const visitOf = (view: View, place: Place | undefined): Visit => ({
  view,
  place,
  pending: undefined,
  count: 0,
  start: 0,
})

function keysTakenBy({ node, value }: Taker): readonly unknown[] {
  if (node.kind === 'list') return map(value as unknown[], (_, index) => index)
  if (node.kind === 'collection') return keysOf(node, value)
  return node.kind === 'shape' && !node.rest ? map(node.fields, ({ key }) => key) : keys(value)
}

const areAlike = (first: View, second: View): boolean =>
  first.takers.length === second.takers.length &&
  every(first.takers, ({ node }, index) => node === second.takers[index].node)

/** How many unknown keys the value of `whole` has. `report` gets the place of each, and says whether to go on. */
export function countUnknownKeys(
  whole: View,
  context: Context,
  at: Place | undefined,
  coercion: Coercing | undefined,
  report?: (place: Place) => boolean,
): number {
  const { trace, protection } = context
  let steps = 0
  let goesOn = true

  /** Counts an object's own unknown keys, and lists the objects in it. */
  function open(visit: Visit): Visit[] {
    const { view, place } = visit
    const { takers } = view
    const inner: Visit[] = []
    const shape = find(takers, ({ node }) => node.kind === 'shape')
    each(shape ? keys(shape.value) : [], (key) => {
      steps++
      if (knowsKey(view, key, trace)) return
      visit.count++
      goesOn &&= !report || report(placeBelow(place, key))
    })
    each(takers, (taker, takerIndex) => {
      const { node, value } = taker
      if (node.kind === 'leaf') return
      const isTakenEarlier = (key: unknown): boolean =>
        !every(
          takers,
          (other, index) => index >= takerIndex || other.node.kind === 'leaf' || !nodeAt(other, key, trace),
        )
      each(keysTakenBy(taker), (key, position) => {
        steps++
        const hasObjectKey = isObject(key) && node.kind === 'collection' && !!node.key
        if ((!hasObjectKey && !isObject(valueAt(taker, key, protection))) || isTakenEarlier(key)) return
        const isNamed = node.kind === 'shape' || typeof key === 'string'
        const step = isNamed ? (key as PropertyKey) : isArray(value) ? coercion?.keyOfItem(value, position) : undefined
        const below = placeBelow(place, step ?? position)
        if (hasObjectKey) push(inner, visitOf(partView(view, key, context, true), below))
        push(inner, visitOf(partView(view, key, context), below))
      })
    })
    return map(inner, (_, index) => inner[inner.length - 1 - index])
  }

  const root = visitOf(whole, at)
  // Its own stack, so that no depth overflows it.
  const stack = [root]
  while (stack.length > 0 && goesOn) {
    const visit = stack[stack.length - 1]
    const value = visit.view.takers[0]?.value
    if (!visit.pending) {
      const known = trace.counts?.get(value)
      const isKnown = known && areAlike(known.view, visit.view) && !(report && known.count > 0)
      visit.start = steps
      visit.count = isKnown ? known.count : 0
      visit.pending = isKnown ? [] : open(visit)
    }
    const next = pop(visit.pending)
    if (next) {
      push(stack, next)
      continue
    }
    pop(stack)
    if (stack.length > 0) stack[stack.length - 1].count += visit.count
    if (steps - visit.start <= CHEAP_STEPS) continue
    trace.counts ??= new Table()
    trace.counts.set(value, { view: visit.view, count: visit.count })
  }
  return goesOn ? root.count : 1
}
