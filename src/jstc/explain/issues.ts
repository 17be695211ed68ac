import type { Issue, IssueCode, Limits } from '../base/errors.js'
import { kindOf } from '../builtins/brands.js'
import { keywords } from '../builtins/keywords.js'
import type { Settings } from '../definition/link.js'
import type { Wording } from '../tree/effects.js'
import type { Leaf, Node, Range } from '../tree/node.js'
import { describe } from '../tree/print.js'
import { domainOf } from '../tree/survey.js'

// The wording of every issue.

export const MAX_ISSUES = 100

const descriptions = new WeakMap<Node, string>()

/** For the message hook: an issue's limits, or `false` once a user's message has replaced ours. */
const details = new WeakMap<Issue, Limits | false>()

let keepsLimits = false

/** Call when a message hook is first set. Noting each range's limits is slow, and only a hook reads them. */
export function keepLimits(): void {
  keepsLimits = true
}

/** A copy of an issue at another path. */
export function movedTo(path: PropertyKey[], found: Issue): Issue {
  const moved = { ...found, path }
  if (details.has(found)) details.set(moved, details.get(found) as Limits | false)
  return moved
}

/** Gives an issue the message of `wording` or else of the checker's hook, where they have one. */
export function reword(found: Issue, { message: hook, protection }: Settings, wording?: Wording): Issue {
  if (wording === undefined && !hook) return found
  const limits = details.get(found)
  try {
    const annotated = typeof wording === 'function' ? wording(found) : wording
    const message = annotated ?? (limits !== false && hook?.(found, limits ?? {}))
    if (typeof message !== 'string') return found
    found.message = message
    details.set(found, false)
  } catch (error) {
    // The value has failed all the same, so our message stands.
    if (protection.trusting) throw error
  }
  return found
}

export function expectedOf(node: Node): string {
  if (node.kind === 'leaf') return node.expected
  let expected = descriptions.get(node)
  if (expected === undefined) {
    expected = describe(node)
    descriptions.set(node, expected)
  }
  return expected
}

export const issue = (code: IssueCode, path: PropertyKey[], expected: string, received: string, note = ''): Issue => ({
  code,
  path,
  expected,
  received,
  message: `expected ${expected}, got ${received}${note}`,
})

/** A value that is not what `node` asks for. `base` is the leaf that refused it, if one did. */
export function mismatch(node: Node, value: unknown, path: PropertyKey[], base: Node = node): Issue {
  const received = kindOf(value)
  if (base.kind === 'union') return issue('invalid_union', path, expectedOf(node), received)
  const domain = domainOf(base)
  const rightKind = domain === received || (domain === undefined && keywords.get((base as Leaf).text) !== base)
  const note = base.kind === 'list' && rightKind ? ' of another length' : ''
  return issue(rightKind ? 'invalid_value' : 'invalid_type', path, expectedOf(node), received, note)
}

export function outOfRange(node: Range, value: unknown, path: PropertyKey[], side: number): Issue {
  const note = side < 0 ? ' (too small)' : ' (too big)'
  const found = issue(side < 0 ? 'too_small' : 'too_big', path, expectedOf(node), kindOf(value), note)
  if (keepsLimits) details.set(found, { min: node.min?.limit, max: node.max?.limit })
  return found
}

export const missing = (node: Node, path: PropertyKey[]): Issue =>
  issue('missing_key', path, expectedOf(node), 'nothing')

export const unknownKey = (path: PropertyKey[]): Issue => ({
  ...issue('unknown_key', path, 'no such key', 'key'),
  message: 'unexpected key',
})

// The key is the checked value here, so the path stops short of it.
export const invalidKey = (node: Node, key: unknown, path: PropertyKey[]): Issue =>
  issue('invalid_key', path, `every key to be ${expectedOf(node)}`, kindOf(key))

export const tooDeep = (maxDepth: number, value: unknown, path: PropertyKey[]): Issue =>
  issue('too_deep', path, `at most ${maxDepth} levels of nesting`, kindOf(value), ' nested deeper')

export const threw = (node: Node, value: unknown, path: PropertyKey[], cause: unknown): Issue => ({
  ...issue('threw', path, expectedOf(node), kindOf(value)),
  message: `expected ${expectedOf(node)}, but reading or checking the value threw`,
  cause,
})
