import { DefinitionError, type Issue } from '../../base/errors.js'
import { pop, push, resume, SafeMap } from '../../base/intrinsics.js'
import { isObject } from '../../definition/builtins/brands.js'
import type { Leaf, Node } from '../../definition/tree/node.js'
import { customMessageOf, unwrap } from '../../definition/tree/survey.js'
import { MAX_ISSUES, threw, tooDeep } from '../../plan/issues/issues.js'
import type { Plan } from '../../plan/link.js'
import type { Parse } from './goal.js'
import { depthOf, type Goal, goalOf, outermostScope, pathThrough, type Steps, type Walk } from './goal.js'
import { isSamePath, issueAt, relocated } from './paths.js'
import { leafPasses, stepsOf } from './steps.js'

// The careful walk decides whatever a fast tier gave up on, and finds the issues of every failure.
//
// It works through *goals*, each of which asks whether a value matches a node. The rule of each kind of node, in
// `steps.ts`, is a generator that yields further goals and is resumed with their answers. This file is the driver. It keeps
// the open goals on a stack of its own, so that no depth overflows it, and remembers each answer by mode, node and value:
// - A shared object is judged once. It is walked again only for the issues of another path, or for a result of its own.
// - A goal that is met again while it is open is a cycle. A check assumes that it passes, and if it then fails, forgets
//   all that passed on that assumption. A parser cannot copy a cycle, and reports it as too deep.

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
type Memory = SafeMap<unknown, Frame | true>

/** In place of an answer: the goal has to be walked first. */
const PENDING = undefined
type Answer = boolean | typeof PENDING

/** The verdict on a value. Its issues are added to `issues` if that is given, with `keys` before their own. */
export function walkCarefully(
  plan: Plan,
  node: Node,
  value: unknown,
  issues?: Issue[],
  keys: PropertyKey[] = [],
): boolean {
  return runWalk(goalOf(outermostScope(plan), node, value, pathThrough(keys), !!issues, undefined), issues)
}

/** Decides a goal. Its issues are added to `issues` if that is given. */
export function runWalk(root: Goal, issues: Issue[] | undefined, parse?: Parse): boolean {
  const stack: Frame[] = []
  /** What passed while an assumption was open, and so may rest on it. */
  const passed: Frame[] = []
  let assumptions = 0
  /** Repeats that were dropped count too, since this is what bounds the work. */
  let reported = issues?.length ?? 0
  const memories = new SafeMap<Goal['mode'], SafeMap<Node, Memory>>()
  const repeats: Goal[] = []

  const walk: Walk = {
    current: root,
    parse,
    repeats,
    repeatCost: 0,
    partsMet: 0,
    fault: undefined,
    issues: issues ?? [],
    trace: undefined,
    fastRun: undefined,
    wantsMore: ({ reports }) => reports && reported < MAX_ISSUES,
    add(goal, found) {
      if (!walk.wantsMore(goal)) return false
      push(walk.issues, found)
      reported++
      return false
    },
    report: (goal, create) => walk.wantsMore(goal) && walk.add(goal, issueAt(goal, create)),
    reportFault(goal, create) {
      if (issues && !goal.reports) walk.fault ??= issueAt(goal, create)
      return walk.report(goal, create)
    },
    reportLimit(goal, create) {
      goal.metLimit = true
      return walk.reportFault(goal, create)
    },
    mayEnter: (goal) => depthOf(goal) < goal.scope.plan.maxDepth || refuseDepth(goal),
  }

  const refuseDepth = (goal: Goal): false =>
    walk.reportLimit(goal, (at) => tooDeep(goal.scope.plan.maxDepth, goal.value, at))

  function blame(error: unknown): false {
    const goal = walk.current
    if (goal.scope.rethrows || error instanceof DefinitionError) throw error
    return walk.reportFault(goal, (at) => threw(goal.node, goal.value, at, error))
  }

  function memoryOf({ mode }: Goal, node: Node): Memory {
    const byNode = memories.get(mode) ?? new SafeMap()
    const memory = byNode.get(node) ?? new SafeMap()
    memories.set(mode, byNode.set(node, memory))
    return memory
  }

  /** The answer that an earlier frame gives for the same node and value. */
  function recall(goal: Goal, known: Frame | true | undefined): Answer {
    if (known === undefined) return PENDING
    if (known === true) return true
    const isSameLink = known.goal.path === goal.path
    // Equal primitives at two paths are two values, each with a default of its own.
    if (!isSameLink && !isObject(goal.value)) return PENDING
    if (known.steps) {
      // A cycle in the data has a verdict, but no copy of it can be finished. One in the definition has neither.
      if (goal.mode || isSameLink) return refuseDepth(goal)
      if (!known.assumed) assumptions++
      known.assumed = true
      return true
    }
    const { variation, parsed, path, reports, message } = known.goal
    // A failure is walked again for its issues, which belong to each path that leads to it.
    if (!known.ok && walk.wantsMore(goal)) {
      const isReported = reports && (isSameLink || (message === goal.message && isSamePath(path, goal.path)))
      if (!isReported) return PENDING
    }
    const mayReuse = !known.ok || goal.mode?.reuses(walk, goal, known.goal)
    if (!mayReuse) return mayReuse
    if (known.fault) walk.fault ??= relocated(known.fault, path, goal.path)
    goal.parsed = parsed
    goal.variation = variation
    goal.metLimit = known.goal.metLimit
    return known.ok
  }

  /** Answers at once where it can, and otherwise stacks a frame. */
  function begin(goal: Goal): Answer {
    const node = unwrap(goal.node)
    const { plan } = goal.scope
    walk.current = goal
    if (repeats.length === 0) walk.partsMet++
    else walk.repeatCost += (repeats.length - 1) ** 2 || 1
    if (plan.hasCustomMessage) goal.message ??= customMessageOf(goal.node)
    const parsingSteps = goal.mode?.stepsOf(walk, goal, node)
    const isNested = node.kind === 'leaf' && !!node.foreign?.nested
    if (node.kind === 'leaf' && !parsingSteps && !isNested) return leafPasses(walk, goal, node as Leaf)
    const mayMeetAgain = isObject(goal.value) || plan.needsMemo || isNested
    const memory = mayMeetAgain ? memoryOf(goal, node) : undefined
    const recalled = recall(goal, memory?.get(goal.value))
    if (recalled !== PENDING) return recalled
    const steps = parsingSteps ?? stepsOf(walk, goal, node)
    const frame = { goal, steps, ok: false, fault: walk.fault, memory, passedBefore: passed.length, assumed: false }
    walk.fault = undefined
    memory?.set(goal.value, frame)
    push(stack, frame)
    return PENDING
  }

  function finish(frame: Frame, ok: boolean): boolean {
    const { goal, memory, fault: earlierFault } = frame
    pop(stack)
    frame.steps = goal.parts = undefined
    frame.ok = ok
    frame.fault = ok ? undefined : walk.fault
    walk.fault = earlierFault ?? frame.fault
    if (repeats.length > 0 && repeats[repeats.length - 1] === goal) pop(repeats)
    if (ok && !goal.mode?.builds) memory?.set(goal.value, true)
    if (frame.assumed) assumptions--
    if (ok && memory && assumptions > 0) push(passed, frame)
    // What passed on the assumption that this goal would has to be judged again.
    while (!ok && frame.assumed && passed.length > frame.passedBefore) {
      const doubtful = pop(passed) as Frame
      doubtful.memory?.delete(doubtful.goal.value)
    }
    return ok
  }

  function tryToBegin(goal: Goal): Answer {
    try {
      return begin(goal)
    } catch (error) {
      return blame(error)
    }
  }

  /** The goal that `answer` is about. */
  let asked = root
  let answer = tryToBegin(root)
  while (stack.length > 0) {
    const frame = stack[stack.length - 1]
    const { goal } = frame
    if (answer === true && asked.variation > goal.variation) goal.variation = asked.variation
    if (answer === false && asked.metLimit) goal.metLimit = true
    let step: IteratorResult<Goal, boolean>
    walk.current = goal
    try {
      // Steps that have not started take no answer.
      step = resume(frame.steps as Steps, answer === true)
      if (step.done && step.value) goal.mode?.complete(walk, goal)
    } catch (error) {
      step = { done: true, value: blame(error) }
    }
    asked = step.done ? goal : step.value
    answer = step.done ? finish(frame, step.value) : tryToBegin(step.value)
  }
  return answer === true
}
