import type { Leaf } from '../../definition/tree/node.js'
import type { Inside } from '../../plan/inside.js'
import { invalidDefinition, tooDeep } from '../../plan/issues/issues.js'
import { nestedOf } from '../../plan/queries.js'
import { droppedBy, type Goal, goalOf, resultOf, type Steps, type Walk } from './goal.js'

/** A name can lead to its own parser, so that the data decides how many plans lie around each other. */
const MAX_NESTING = 1000

/** Goes into the plan of a nested parser, which has its own options, or of a `Type`, which follows the outer ones. */
export function* nestedSteps(walk: Walk, goal: Goal, leaf: Leaf): Steps {
  const { link, parser } = nestedOf(leaf) as Inside
  const { plan, misuse } = link()
  const { value, scope: outer } = goal
  if (misuse) return walk.report(goal, (path) => invalidDefinition(misuse, value, path))
  if (outer.nesting >= MAX_NESTING && outer.nesting >= outer.plan.maxDepth) {
    return walk.reportLimit(goal, (path) => tooDeep(outer.nesting, value, path))
  }
  const rethrows = outer.rethrows && plan.protection.trusting
  const scope = {
    plan,
    entry: goal,
    nesting: outer.nesting + 1,
    rethrows,

    misses: outer.misses,
  }
  const mode = parser ? parser.modeOf(!!goal.mode?.builds) : goal.mode
  const isBlank = parser && mode?.coercion?.isBlank(plan, plan.root, value)
  const inner = goalOf(scope, plan.root, isBlank ? undefined : value, goal.path, goal.reports, mode)
  if (!(yield inner)) return false
  goal.parsed = { value: resultOf(inner), dropped: parser ? 0 : droppedBy(inner) }
  return true
}
