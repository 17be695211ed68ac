import { every, isArray, keys, pop, push, SafeMap } from '../../base/intrinsics.js'
import { isObject } from '../../definition/builtins/brands.js'
import { keysOf } from '../access.js'
import type { Coercion } from '../mode.js'
import { type PathLink, pathBelow } from '../walk/goal.js'
import { type ContainerMatch, knowsKey, type MergeContext, nodeOfPart, partView, type View, valueAt } from './trace.js'

// The keys that no member of an intersection knows, at every depth. Those of one member may be another's.

/** One object on the way through the value. */
interface Visit {
  view: View
  path: PathLink | undefined
  count: number
  /** The steps that were taken before it. */
  start: number
  /** The index of the container whose parts are being gone through, and how far. */
  containerIndex: number
  position: number
  /** That container's keys, unless it is a list or has only its fields. */
  keys: unknown[] | undefined
}

/** An object that took more steps than this is remembered, in case it is shared. */
const CHEAP_STEPS = 32

const areAlike = (first: View, second: View): boolean =>
  first.containers.length === second.containers.length &&
  every(first.containers, ({ node }, index) => node === second.containers[index].node)

function keysTakenBy({ node, value }: ContainerMatch): unknown[] | undefined {
  if (node.kind === 'collection') return keysOf(node, value)
  return node.kind === 'shape' && node.rest ? keys(value) : undefined
}

/** How many unknown keys the value of `whole` has. `report` gets the path of each, and says whether to go on. */
export function countUnknownKeys(
  whole: View,
  context: MergeContext,
  at: PathLink | undefined,
  coercion: Coercion | undefined,
  report?: (path: PathLink) => boolean,
): number {
  const { trace, protection } = context
  // Its own stack, so that no depth overflows it.
  const stack: Visit[] = []
  let steps = 0
  let goesOn = true

  /** Counts an object's own unknown keys, unless all of its count is known already. */
  function open(view: View, path: PathLink | undefined): Visit {
    const { containers } = view
    const visit: Visit = { view, path, count: 0, start: steps, containerIndex: 0, position: 0, keys: undefined }
    const known = trace.counts?.get(containers[0]?.value)
    push(stack, visit)
    if (known && areAlike(known.view, view) && !(report && known.count > 0)) {
      visit.count = known.count
      visit.containerIndex = containers.length
      return visit
    }
    let shape = 0
    while (shape < containers.length && containers[shape].node.kind !== 'shape') shape++
    const own = shape < containers.length ? keys(containers[shape].value) : []
    steps += own.length
    for (let index = 0; index < own.length && goesOn; index++) {
      if (knowsKey(view, own[index], trace)) continue
      visit.count++
      if (report) goesOn = report(pathBelow(path, own[index]))
    }
    return visit
  }

  function isTakenEarlier({ view: { containers }, containerIndex }: Visit, key: unknown): boolean {
    for (let index = 0; index < containerIndex; index++) {
      if (containers[index].node.kind !== 'leaf' && nodeOfPart(containers[index], key, trace)) return true
    }
    return false
  }

  /** Opens the next object inside a visit. Returns whether there was one. */
  function openNext(visit: Visit): boolean {
    const { view } = visit
    for (; visit.containerIndex < view.containers.length; visit.containerIndex++, visit.position = 0) {
      const container = view.containers[visit.containerIndex]
      const { node, value } = container
      if (visit.position === 0) visit.keys = keysTakenBy(container)
      const listed = visit.keys ?? (node.kind === 'shape' ? node.fields : node.kind === 'list' ? (value as []) : [])
      while (visit.position < listed.length) {
        const position = visit.position++
        const key = visit.keys ? visit.keys[position] : node.kind === 'shape' ? node.fields[position].key : position
        const isObjectKey = isObject(key) && node.kind === 'collection' && !!node.key
        steps++
        if ((!isObjectKey && !isObject(valueAt(container, key, protection))) || isTakenEarlier(visit, key)) continue
        const isNamed = node.kind === 'shape' || typeof key === 'string'
        const step = isNamed ? (key as PropertyKey) : isArray(value) ? coercion?.keyOfItem(value, position) : undefined
        const path = pathBelow(visit.path, step ?? position)
        open(partView(view, key, context), path)
        if (isObjectKey) open(partView(view, key, context, true), path)
        return true
      }
    }
    return false
  }

  const root = open(whole, at)
  while (stack.length > 0 && goesOn) {
    if (openNext(stack[stack.length - 1])) continue
    const { view, count, start } = pop(stack) as Visit
    if (stack.length > 0) stack[stack.length - 1].count += count
    if (steps - start <= CHEAP_STEPS) continue
    trace.counts ??= new SafeMap()
    trace.counts.set(view.containers[0]?.value, { view, count })
  }
  return goesOn ? root.count : 1
}
