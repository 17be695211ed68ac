import { type Nested, nestedOf } from '../../definition/nested.js'
import type { Leaf } from '../../definition/tree/node.js'
import { invalidDefinition, tooDeep } from '../../plan/issues/issues.js'
import { droppedBy, type Goal, goalOf, type Parsing, resultOf, type Steps, type Walk } from './goal.js'

/** The part of a nested parser that the careful walk calls. */
export interface CarefulParser extends Nested {
  /** How it parses, given whether a result is wanted. */
  parsingOf(builds: boolean): Parsing
}

/** A name can lead to its own parser, so that the data decides how many plans lie around each other. */
const MAX_NESTING = 1000

/** Goes into the plan of a nested parser, which has its own options, or of a `Type`, which follows the outer ones. */
export function* nestedSteps(walk: Walk, goal: Goal, leaf: Leaf): Steps {
  const nested = nestedOf(leaf) as Nested
  const { plan, misuse } = nested.link()
  const { value, scope: outer } = goal
  if (misuse) return walk.report(goal, (path) => invalidDefinition(misuse, value, path))
  if (outer.nesting >= MAX_NESTING && outer.nesting >= outer.plan.maxDepth) {
    return walk.reportFault(goal, (path) => tooDeep(outer.nesting, value, path))
  }
  const rethrows = outer.rethrows && plan.protection.trusting
  const scope = { plan, entry: goal, nesting: outer.nesting + 1, rethrows, misses: outer.misses }
  const parsing = nested.isParser ? (nested as CarefulParser).parsingOf(!!goal.parsing?.builds) : goal.parsing
  const isBlank = nested.isParser && parsing?.coercion?.isBlank(plan, plan.root, value)
  const inner = goalOf(scope, plan.root, isBlank ? undefined : value, goal.place, goal.reports, parsing)
  if (!(yield inner)) return false
  goal.parsed = { value: resultOf(inner), dropped: nested.isParser ? 0 : droppedBy(inner) }
  return true
}
