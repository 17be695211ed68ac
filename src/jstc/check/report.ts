import type { Issue } from '../base/errors.js'
import { kindOf } from '../builtins/brands.js'
import type { Plan } from '../definition/link.js'
import { compareToRange } from '../explain/access.js'
import { MAX_ISSUES, mismatch, outOfRange } from '../explain/issues.js'
import { soleTaker } from '../explain/union.js'
import { walkCarefully } from '../explain/walk.js'
import type { Leaf, Node } from '../tree/node.js'
import { GIVE_UP } from './meter.js'

/**
 * What generated code calls to add the issues of a value that has failed `node` at `path`. `isRefused` says that
 * the failure lies in no part of the value.
 */
export function reporterOf(
  plan: Plan,
  node: Node,
  isRefused: boolean,
): (value: unknown, path: PropertyKey[], issues: Issue[]) => void {
  const base = node.kind === 'range' ? node.of : node
  const isPlain = (part: Node): boolean => part.kind === 'leaf' && !part.foreign
  const isSimple =
    isRefused || isPlain(base) || (node.kind === 'union' && node.tag === undefined && node.members.every(isPlain))
  // The wording depends only on the kind of value, and one place mostly fails in one way.
  let latest: Issue | undefined
  return (value, path, issues) => {
    if (issues.length >= MAX_ISSUES) throw GIVE_UP
    if (!isSimple) walkCarefully(plan, node, value, issues, path)
    else if (node.kind === 'range' && (base as Leaf).test(value))
      issues.push(outOfRange(node, value, path, compareToRange(node, value)))
    else {
      if (latest?.received !== kindOf(value)) {
        const blamed = (node.kind === 'union' && soleTaker(node, value)) || node
        latest = mismatch(blamed, value, [], blamed === node ? base : blamed)
      }
      issues.push({
        code: latest.code,
        path,
        expected: latest.expected,
        received: latest.received,
        message: latest.message,
      })
    }
  }
}
