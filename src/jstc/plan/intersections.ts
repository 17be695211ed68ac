import { every } from '../base/intrinsics.js'
import type { Intersection, Merging, Node } from '../definition/tree/node.js'
import { isTestOnly, nodesIn, reaches } from '../definition/tree/survey.js'

// This is apart from linking, since only a parser asks it, and a program that only checks need not hold it.

/** Whether this very node is a transform, a fallback or a foreign leaf. */
function needsTrace(node: Node): boolean {
  if (node.kind === 'leaf') return !!node.foreign
  return node.kind === 'effect' && (node.action.builder === 'transform' || node.action.builder === 'withFallback')
}

/** How the results of a linked intersection's members become one. */
export function mergingOf(node: Intersection): Merging {
  node.merging ??= every(node.members, isTestOnly)
    ? 'none'
    : reaches(node, nodesIn, needsTrace)
      ? 'traced'
      : 'byPosition'
  return node.merging
}
