import type { Issue } from '../../base/errors.js'
import { kindOf } from '../../definition/builtins/brands.js'
import type { Leaf, Node } from '../../definition/tree/node.js'
import { candidatesOf, memberByKind } from '../../plan/issues/blame.js'
import { MAX_ISSUES, mismatch, outOfRange } from '../../plan/issues/issues.js'
import { compareToRange } from '../access.js'
import { GIVE_UP } from '../fast-run.js'

/** Where generated code collects issues. Most failures have one, and an array that starts full needs no spare room. */
export interface Findings {
  issues: Issue[] | undefined
}

/** Adds the issues of a value at `path` by the careful walk. It may give up. */
export type Explain = (node: Node, value: unknown, issues: Issue[], path: PropertyKey[]) => unknown

export function addIssue(findings: Findings, issue: Issue): void {
  if (findings.issues === undefined) findings.issues = [issue]
  else if (findings.issues.push(issue) > MAX_ISSUES) throw GIVE_UP
}

/**
 * What generated code calls to add the issues of a value that has failed `node` at `path`. `isRefused` says that
 * the failure lies in no part of the value.
 */
export function reporterOf(
  explain: Explain,
  node: Node,
  isRefused: boolean,
): (value: unknown, path: PropertyKey[], findings: Findings) => void {
  const base = node.kind === 'range' ? node.of : node
  const isPlain = (part: Node): boolean => part.kind === 'leaf' && !part.foreign
  if (!isRefused && !isPlain(base) && !(node.kind === 'union' && node.members.every(isPlain))) {
    return (value, path, findings) => {
      findings.issues ??= []
      explain(node, value, findings.issues, path)
      if (findings.issues.length >= MAX_ISSUES) throw GIVE_UP
    }
  }
  // Apart from a tuple's length, the wording depends only on the kind of value, and one place mostly fails in one way.
  let latest: Issue | undefined
  function mismatchOf(value: unknown): Issue {
    const sole = node.kind === 'union' && memberByKind(candidatesOf(node), value)
    return sole ? mismatch(sole, value, []) : mismatch(node, value, [], base)
  }
  const addMismatch = (value: unknown, path: PropertyKey[], findings: Findings): void => {
    if (latest?.received !== kindOf(value) || (base.kind === 'list' && latest.received === 'array'))
      latest = mismatchOf(value)
    const { code, expected, received, message } = latest
    addIssue(findings, { code, path, expected, received, message })
  }
  if (node.kind !== 'range') return addMismatch
  return (value, path, findings) =>
    (base as Leaf).test(value)
      ? addIssue(findings, outOfRange(node, value, path, compareToRange(node, value)))
      : addMismatch(value, path, findings)
}
