import type { Issue, IssueCode } from '../../base/errors.js'
import { SafeWeakMap } from '../../base/intrinsics.js'
import { kindOf } from '../../definition/builtins/brands.js'
import { keywords } from '../../definition/builtins/keywords.js'
import type { NodeMessage } from '../../definition/tree/effects.js'
import type { Leaf, List, Node, Range } from '../../definition/tree/node.js'
import { describe } from '../../definition/tree/print.js'
import { domainOf } from '../../definition/tree/survey.js'
import type { PlanSettings } from '../link.js'
import { originOf, withOrigin } from './origin.js'

// The wording of every issue.

export const MAX_ISSUES = 100

const descriptions = new SafeWeakMap<Node, string>()

/** Gives an issue about `node` the `custom` message or else of the checker's hook, where they have one. */
export function reword(
  found: Issue,
  { message: hook, protection }: PlanSettings,
  custom?: NodeMessage,
  node?: Node,
): Issue {
  const ask = (source: NodeMessage | undefined): unknown =>
    typeof source === 'function' ? source(found, node) : source
  try {
    const message = ask(custom) ?? (originOf(found).author !== 'program' && ask(hook))
    if (typeof message !== 'string') return found
    found.message = message
    withOrigin(found, { author: 'program' })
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

/** What an issue says of an array's length, if the tuple has another. */
function wrongLength({ items, required, rest }: List, length: number): string {
  if (length >= required && (rest || length <= items.length)) return ''
  const more = rest ? ' or more' : items.length > required ? ` to ${items.length}` : ''
  return ` of length ${length} instead of ${required}${more}`
}

/** A value that is not what `node` asks for. `base` is the leaf that refused it, if one did. */
export function mismatch(node: Node, value: unknown, path: PropertyKey[], base: Node = node): Issue {
  const received = kindOf(value)
  if (base.kind === 'union') return issue('invalid_union', path, expectedOf(node), received)
  const domain = domainOf(base)
  const rightKind = domain === received || (domain === undefined && keywords.get((base as Leaf).text) !== base)
  const note = base.kind === 'list' && rightKind ? wrongLength(base, (value as unknown[]).length) : ''
  return issue(rightKind ? 'invalid_value' : 'invalid_type', path, expectedOf(node), received, note)
}

export function outOfRange(node: Range, value: unknown, path: PropertyKey[], comparison: number): Issue {
  const note = comparison < 0 ? ' (too small)' : ' (too big)'
  return issue(comparison < 0 ? 'too_small' : 'too_big', path, expectedOf(node), kindOf(value), note)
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

export const tooShared = (value: unknown, path: PropertyKey[]): Issue =>
  issue('too_deep', path, 'a value that can have defaults of its own', kindOf(value), ' shared by too many places')

export const invalidDefinition = (problem: string, value: unknown, path: PropertyKey[]): Issue => ({
  ...issue('invalid_definition', path, 'a valid definition', kindOf(value)),
  message: problem,
})

export const threw = (node: Node, value: unknown, path: PropertyKey[], cause: unknown): Issue => ({
  ...issue('threw', path, expectedOf(node), kindOf(value)),
  message: `expected ${expectedOf(node)}, but reading or checking the value threw`,
  cause,
})
