import { every, push, Table } from '../base/intrinsics.js'
import { type Intersection, type Merging, mapParts, type Node } from '../tree/node.js'
import { isTestOnly } from '../tree/survey.js'

/** Whether the result of a node is what users' code gave: that of a transform, a parser or another library's schema. */
export const isConverting = (node: Node): boolean =>
  node.kind === 'leaf'
    ? !!node.foreign && node.foreign.nested?.isParser !== false
    : node.kind === 'effect' && node.action.form === 'transform'

/** Whether there is a transform, a fallback or a foreign leaf at any depth of a linked node. */
export function mayConvert(root: Node): boolean {
  const seen = new Table<Node, true>().set(root, true)
  const reached = [root]
  const reach = (node: Node): Node => {
    if (!seen.has(node)) push(reached, node)
    seen.set(node, true)
    return node
  }
  for (let index = 0; index < reached.length; index++) {
    const node = reached[index]
    if (node.kind === 'leaf' && node.foreign) return true
    if (node.kind === 'effect' && (node.action.form === 'transform' || node.action.form === 'withFallback')) return true
    if (node.kind === 'ref') reach(node.of)
    else mapParts(node, reach)
  }
  return false
}

/** How the results of a linked intersection's members become one. Without `hasEffects` in its plan, none converts. */
export function mergingOf(node: Intersection, hasEffects: boolean): Merging {
  if (every(node.members, isTestOnly)) return 'none'
  return hasEffects && mayConvert(node) ? 'traced' : 'byPosition'
}
