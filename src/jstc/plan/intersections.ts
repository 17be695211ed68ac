import { every } from '../base/intrinsics.js'
import type { Intersection, Merging, Node } from '../definition/tree/node.js'
import { isTestOnly, nodesIn, reaches } from '../definition/tree/survey.js'

/** Whether this very node is a transform, a fallback or a foreign leaf. */
const needsTrace = (node: Node): boolean =>
  node.kind === 'leaf'
    ? !!node.foreign
    : node.kind === 'effect' && (node.action.form === 'transform' || node.action.form === 'withFallback')

/** How the results of a linked intersection's members become one. Without `hasEffects` in its plan, none converts. */
export function mergingOf(node: Intersection, hasEffects: boolean): Merging {
  if (every(node.members, isTestOnly)) return 'none'
  return hasEffects && reaches(node, nodesIn, needsTrace) ? 'traced' : 'byPosition'
}
