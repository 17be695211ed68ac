import { DefinitionError, type Issue } from '../base/errors.js'
import { each, map, pop, push, resume, Table } from '../base/intrinsics.js'
import { isObject } from '../builtins/brands.js'
import type { Plan } from '../definition/link.js'
import { type Node, unwrap } from '../tree/node.js'
import { MAX_ISSUES, threw, tooDeep } from './issues.js'
import { type Goal, leafPasses, type Place, type Steps, stepsOf, type Walk } from './steps.js'

interface Frame {
  goal: Goal
  steps: Steps
  /** Where this goal's verdict is remembered, if its value is an object. */
  verdicts: Verdicts | undefined
  /** How many goals had passed when this one began. */
  passedBefore: number
  /** Whether a cycle led back here and took this goal as passed. */
  assumed: boolean
}
type Verdicts = Table<unknown, boolean | Frame>

function pathOf(place: Place | undefined): PropertyKey[] {
  const backwards: PropertyKey[] = []
  for (let at = place; at; at = at.parent) push(backwards, at.key)
  return map(backwards, (_, index) => backwards[backwards.length - 1 - index])
}

/**
 * The careful walk: the verdict for whatever a fast tier gave up on, and the issues of every failure. It keeps its own
 * stack, so no depth overflows it, and remembers each object's verdict, so cycles end and shared objects cost once.
 * Issues are added to `issues` if that is given, with `path` before their own.
 */
export function walkCarefully(
  plan: Plan,
  node: Node,
  value: unknown,
  issues?: Issue[],
  path: PropertyKey[] = [],
): boolean {
  let start: Place | undefined
  each(path, (key, index) => {
    start = { key, parent: start, depth: index + 1 }
  })
  const stack: Frame[] = []
  /** What passed while an assumption was open, and so may rest on it. */
  const passed: Frame[] = []
  let assumptions = 0
  const memory = new Table<Node, Verdicts>()

  const walk: Walk = {
    plan,
    current: { node, value, place: start, loud: issues !== undefined },
    fault: undefined,
    wantsMore: ({ loud }) => loud && (issues as Issue[]).length < MAX_ISSUES,
    report(goal, create) {
      if (walk.wantsMore(goal)) push(issues as Issue[], create(pathOf(goal.place)))
      return false
    },
    mayEnter: (goal) =>
      (goal.place?.depth ?? 0) < plan.maxDepth || fault(goal, (at) => tooDeep(plan.maxDepth, goal.value, at)),
  }

  function fault(goal: Goal, create: (path: PropertyKey[]) => Issue): false {
    if (issues && !goal.loud) walk.fault ??= create(pathOf(goal.place))
    return walk.report(goal, create)
  }

  function blame(error: unknown): false {
    if (plan.protection.trusting || error instanceof DefinitionError) throw error
    const goal = walk.current
    return fault(goal, (at) => threw(goal.node, goal.value, at, error))
  }

  // Answers at once where it can. Otherwise it stacks a frame, and the answer is of no account.
  function begin(goal: Goal): boolean {
    const target = unwrap(goal.node)
    if (target.kind === 'leaf') {
      walk.current = goal
      try {
        return leafPasses(walk, goal, target)
      } catch (error) {
        return blame(error)
      }
    }
    let verdicts: Verdicts | undefined
    if (isObject(goal.value)) {
      verdicts = memory.get(target) ?? new Table()
      memory.set(target, verdicts)
      const known = verdicts.get(goal.value)
      if (typeof known === 'object' && !known.assumed) {
        known.assumed = true
        assumptions++
      }
      // A failure is walked again for its issues, which belong to each path that leads to it.
      if (known || (known === false && !walk.wantsMore(goal))) return known !== false
    }
    const frame = { goal, steps: stepsOf(walk, goal, target), verdicts, passedBefore: passed.length, assumed: false }
    verdicts?.set(goal.value, frame)
    push(stack, frame)
    return false
  }

  function finish(frame: Frame, ok: boolean): boolean {
    pop(stack)
    frame.verdicts?.set(frame.goal.value, ok)
    if (frame.assumed) assumptions--
    if (ok && frame.verdicts && assumptions > 0) push(passed, frame)
    // What passed on the assumption that this goal would has to be judged again.
    while (!ok && frame.assumed && passed.length > frame.passedBefore) {
      const { verdicts, goal } = pop(passed) as Frame
      verdicts?.delete(goal.value)
    }
    return ok
  }

  let answer = begin(walk.current)
  while (stack.length > 0) {
    const frame = stack[stack.length - 1]
    let step: IteratorResult<Goal, boolean>
    walk.current = frame.goal
    try {
      step = resume(frame.steps, answer)
    } catch (error) {
      step = { done: true, value: blame(error) }
    }
    answer = step.done ? finish(frame, step.value) : begin(step.value)
  }
  return answer
}
