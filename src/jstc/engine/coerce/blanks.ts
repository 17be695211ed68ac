import { isArray } from '../../base/intrinsics.js'
import type { Node } from '../../definition/tree/node.js'
import { defaultNodeOf, type Plan } from '../../plan/link.js'
import { walkCarefully } from '../walk/walk.js'
import { isUntouchedFile } from './entries.js'
import { isSentItem } from './lists.js'
import { needsOf } from './needs.js'

// What an input that was left alone sends, and when that counts as nothing.

export function takesEmptyText(plan: Plan, node: Node): boolean {
  const needs = needsOf(node)
  needs.takesEmptyText ??= walkCarefully(plan, node, '')
  return needs.takesEmptyText
}

/** Whether a node passes for a value that is absent. A default is not made to find that out. */
export function takesAbsence(plan: Plan, node: Node): boolean {
  const needs = needsOf(node)
  needs.takesAbsence ??= !!defaultNodeOf(node) || walkCarefully(plan, node, undefined)
  return needs.takesAbsence
}

/** Whether a value is an untouched file input, or a list of nothing else, as Hono gives for `photos[]`. */
export function holdsNoFile(value: unknown): boolean {
  if (!isArray(value)) return isUntouchedFile(value)
  let count = 0
  while (isSentItem(value, count) && isUntouchedFile(value[count])) count++
  return count > 0 && count === value.length
}

/** Whether a value that is there counts as absent: empty text that the node refuses, or an untouched file input. */
export function isBlank(plan: Plan, node: Node, value: unknown): boolean {
  if (typeof value !== 'object') return value === '' && !takesEmptyText(plan, node)
  return needsOf(node).mayTakeFile && holdsNoFile(value)
}
