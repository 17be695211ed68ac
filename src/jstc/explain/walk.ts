import { DefinitionError, type Issue } from '../base/errors.js'
import { each, map, pop, push, resume, Table } from '../base/intrinsics.js'
import { isObject } from '../builtins/brands.js'
import type { Plan } from '../definition/link.js'
import type { Leaf, Node } from '../tree/node.js'
import { unwrap, wordingOf } from '../tree/survey.js'
import { type Goal, goalOf, type Place, type Steps, type Walk } from './goal.js'
import { MAX_ISSUES, movedTo, reword, threw, tooDeep } from './issues.js'
import { leafPasses, stepsOf } from './steps.js'

/** One goal whose node has parts, while it is open and as it is remembered afterwards. */
interface Frame {
  goal: Goal
  /** Unset once the goal is decided. */
  steps: Steps | undefined
  ok: boolean
  /** While it is open, the fault that was known before it began. Afterwards, the one met within it. */
  fault: Issue | undefined
  /** Where the frame is remembered, by its value. */
  memory: Memory | undefined
  /** How many goals had passed when this one began. */
  passedBefore: number
  /** Whether a cycle led back here and took this goal as passed. */
  assumed: boolean
}
/** `true` is a pass of which nothing else is needed. */
type Memory = Table<unknown, Frame | true>

function pathOf(place: Place | undefined): PropertyKey[] {
  const backwards: PropertyKey[] = []
  for (let at = place; at; at = at.parent) push(backwards, at.key)
  return map(backwards, (_, index) => backwards[backwards.length - 1 - index])
}

/** An issue within a shared object that was met at one place, as it reads at another. */
function relocated(found: Issue, from: Place | undefined, to: Place | undefined): Issue {
  if (from === to) return found
  const path = pathOf(to)
  for (let index = from?.depth ?? 0; index < found.path.length; index++) push(path, found.path[index])
  return movedTo(path, found)
}

/** The verdict on a value. Its issues are added to `issues` if that is given, with `path` before their own. */
export function walkCarefully(
  plan: Plan,
  node: Node,
  value: unknown,
  issues?: Issue[],
  path: PropertyKey[] = [],
): boolean {
  let place: Place | undefined
  each(path, (key, index) => {
    place = { key, parent: place, depth: index + 1 }
  })
  return pursue(plan, goalOf(node, value, place, !!issues, undefined), issues)
}

/**
 * The careful walk: the verdict for whatever a fast tier gave up on, and the issues of every failure. It keeps its own
 * stack, so no depth overflows it, and remembers each object's verdict, so cycles end and shared objects cost once.
 */
export function pursue(plan: Plan, root: Goal, issues: Issue[] | undefined): boolean {
  const stack: Frame[] = []
  /** What passed while an assumption was open, and so may rest on it. */
  const passed: Frame[] = []
  let assumptions = 0
  /** Repeats that were dropped count too, since this is what bounds the work. */
  let reported = issues?.length ?? 0
  const memories = new Table<Goal['parsing'], Table<Node, Memory>>()

  const issueAt = (goal: Goal, create: (path: PropertyKey[]) => Issue): Issue => {
    const found = create(pathOf(goal.place))
    const isHere = found.path.length === (goal.place?.depth ?? 0)
    return reword(found, plan, isHere ? (goal.wording ?? wordingOf(goal.node)) : undefined)
  }

  const walk: Walk = {
    plan,
    current: root,
    fault: undefined,
    issues: issues ?? [],
    wantsMore: ({ loud }) => loud && reported < MAX_ISSUES,
    add(goal, found) {
      if (!walk.wantsMore(goal)) return false
      push(walk.issues, found)
      reported++
      return false
    },
    report: (goal, create) => walk.wantsMore(goal) && walk.add(goal, issueAt(goal, create)),
    reportFault(goal, create) {
      if (issues && !goal.loud) walk.fault ??= issueAt(goal, create)
      return walk.report(goal, create)
    },
    mayEnter: (goal) => (goal.place?.depth ?? 0) < plan.maxDepth || refuseDepth(goal),
  }

  const refuseDepth = (goal: Goal): false => walk.reportFault(goal, (at) => tooDeep(plan.maxDepth, goal.value, at))

  function blame(error: unknown): false {
    if (plan.protection.trusting || error instanceof DefinitionError) throw error
    const goal = walk.current
    return walk.reportFault(goal, (at) => threw(goal.node, goal.value, at, error))
  }

  function memoryOf({ parsing }: Goal, node: Node): Memory {
    const byNode = memories.get(parsing) ?? new Table()
    const memory = byNode.get(node) ?? new Table()
    memories.set(parsing, byNode.set(node, memory))
    return memory
  }

  /** The answer that an earlier frame gives for the same node and value, if it does. */
  function recall(goal: Goal, known: Frame | true | undefined): boolean | undefined {
    if (known === true || !known) return known
    const isSamePlace = known.goal.place === goal.place
    // Equal primitives at two places are two values, each with a default of its own.
    if (!isSamePlace && !isObject(goal.value)) return undefined
    if (known.steps) {
      // A cycle has a verdict, but no copy of it can be finished.
      if (goal.parsing) return refuseDepth(goal)
      if (!known.assumed) assumptions++
      known.assumed = true
      return true
    }
    // A failure is walked again for its issues, which belong to each path that leads to it.
    if (!known.ok && walk.wantsMore(goal) && !(isSamePlace && known.goal.loud)) return undefined
    if (known.fault) walk.fault ??= relocated(known.fault, known.goal.place, goal.place)
    goal.parsed = known.goal.parsed
    goal.subgoals = known.goal.subgoals
    return known.ok
  }

  // Answers at once where it can. Otherwise it stacks a frame, and the answer is of no account.
  function begin(goal: Goal): boolean {
    const node = unwrap(goal.node)
    walk.current = goal
    if (plan.isWorded) goal.wording ??= wordingOf(goal.node)
    const parsingSteps = goal.parsing?.stepsOf(walk, goal, node)
    if (node.kind === 'leaf' && !parsingSteps) return leafPasses(walk, goal, node)
    const memory = isObject(goal.value) || plan.isTangled ? memoryOf(goal, node) : undefined
    const recalled = recall(goal, memory?.get(goal.value))
    if (recalled !== undefined) return recalled
    const steps = parsingSteps ?? stepsOf(walk, goal, node as Exclude<typeof node, Leaf>)
    const frame = { goal, steps, ok: false, fault: walk.fault, memory, passedBefore: passed.length, assumed: false }
    walk.fault = undefined
    memory?.set(goal.value, frame)
    push(stack, frame)
    return false
  }

  function finish(frame: Frame, ok: boolean): boolean {
    const { goal, memory, fault: earlierFault } = frame
    pop(stack)
    frame.steps = undefined
    frame.ok = ok
    frame.fault = ok ? undefined : walk.fault
    walk.fault = earlierFault ?? frame.fault
    if (ok && goal.parsing?.isDry !== false) memory?.set(goal.value, true)
    if (frame.assumed) assumptions--
    if (ok && memory && assumptions > 0) push(passed, frame)
    // What passed on the assumption that this goal would has to be judged again.
    while (!ok && frame.assumed && passed.length > frame.passedBefore) {
      const doubtful = pop(passed) as Frame
      doubtful.memory?.delete(doubtful.goal.value)
    }
    return ok
  }

  function tryToBegin(goal: Goal): boolean {
    try {
      return begin(goal)
    } catch (error) {
      return blame(error)
    }
  }

  let answer = tryToBegin(root)
  while (stack.length > 0) {
    const frame = stack[stack.length - 1]
    const { goal } = frame
    let step: IteratorResult<Goal, boolean>
    walk.current = goal
    try {
      step = resume(frame.steps as Steps, answer)
      if (step.done && step.value) goal.parsing?.complete(walk, goal)
    } catch (error) {
      step = { done: true, value: blame(error) }
    }
    answer = step.done ? finish(frame, step.value) : tryToBegin(step.value)
  }
  return answer
}
