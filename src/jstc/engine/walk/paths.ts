import type { Issue } from '../../base/errors.js'
import { filter, map, push } from '../../base/intrinsics.js'
import { customMessageOf } from '../../definition/tree/survey.js'
import { reword } from '../../plan/issues/issues.js'
import { movedTo } from '../../plan/issues/origin.js'
import type { Goal, PathLink } from './goal.js'

// From a goal to the path and the message of an issue.

function keysOf(path: PathLink | undefined): PropertyKey[] {
  const backwards: PropertyKey[] = []
  for (let at = path; at; at = at.parent) push(backwards, at.key)
  return map(backwards, (_, index) => backwards[backwards.length - 1 - index])
}

/** Whether two paths, which different members of a union or an intersection may have reached, are one. */
export function isSamePath(first: PathLink | undefined, second: PathLink | undefined): boolean {
  while (first !== second && first && second && first.key === second.key) {
    first = first.parent
    second = second.parent
  }
  return first === second
}

/** An issue within a shared object that was met at one path, as it reads at another. */
export function relocated(found: Issue, from: PathLink | undefined, to: PathLink | undefined): Issue {
  if (from === to) return found
  const path = keysOf(to)
  for (let index = from?.depth ?? 0; index < found.path.length; index++) push(path, found.path[index])
  return movedTo(path, found)
}

/** The issue that `create` makes at a goal's path, worded by each plan around it, from the innermost outwards. */
export function issueAt(goal: Goal, create: (path: PropertyKey[]) => Issue): Issue {
  let found = create(keysOf(goal.path))
  const { path } = found
  for (let at: Goal | undefined = goal; at; at = at.scope.entry) {
    const { plan, entry } = at.scope
    const isHere = path.length === (at.path?.depth ?? 0)
    const message = isHere ? (at.message ?? customMessageOf(at.node)) : undefined
    if (message === undefined && !plan.message) continue
    // Whoever words the issues of a nested parser sees the paths that it would give on its own.
    const start = entry?.path?.depth ?? 0
    const ownPath = filter(path, (_, index) => index >= start)
    found = movedTo(path, reword(movedTo(ownPath, found), plan, message, goal.node))
  }
  return found
}
