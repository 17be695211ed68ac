import type { Field, List, Node } from '../definition/tree/node.js'
import { hasDefault, layersOf, mayTakeUndefined } from '../definition/tree/survey.js'
import { accepts } from '../plan/foreign.js'

// Which keys and items an input must have.

const verdicts = /* @__PURE__ */ new WeakMap<Node, boolean>()

function findWhetherUndefinedPasses(node: Node): boolean {
  if (hasDefault(node)) return true
  if (node.kind === 'leaf' && node.foreign) {
    const { nested } = node.foreign
    const plan = nested && !nested.parser && nested.link().plan
    return plan ? mayPassUndefined(plan.root) : accepts(node.foreign.schema, undefined)
  }
  const layers = layersOf(node)
  if (layers.length === 0) return mayTakeUndefined(node)
  return node.kind === 'union' ? layers.some(mayPassUndefined) : layers.every(mayPassUndefined)
}

/** Whether a node may accept `undefined`. Remembered, since a node that is used twice would double the work at each level. */
export function mayPassUndefined(node: Node): boolean {
  if (!verdicts.has(node)) verdicts.set(node, findWhetherUndefinedPasses(node))
  return verdicts.get(node) as boolean
}

/** Whether an input needs a key. A default in one member of an `allOf` does not excuse it from the others. */
export const isRequired = ({ optional, absence, of }: Field): boolean =>
  absence === 'filled' ? !mayPassUndefined(of) : !optional

/** How many items an input needs. As with a key, a default excuses an item only if the whole of it takes `undefined`. */
export function leastLengthOf({ items, required, filled = required }: List): number {
  let length = filled
  while (length > required && mayPassUndefined(items[length - 1])) length--
  return length
}
