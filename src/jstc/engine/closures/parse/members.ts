import { map } from '../../../base/intrinsics.js'
import { isObject } from '../../../definition/builtins/brands.js'
import type { ByTag, FewestDropped, Intersection, Node, Strategy, Union } from '../../../definition/tree/node.js'
import { mergingOf } from '../../../plan/intersections.js'
import type { FastRun } from '../../fast-run.js'
import { Trace } from '../../merge/trace.js'
import { FAILED } from '../../results.js'
import { combine, membersModeOf } from '../../walk/parse/intersection.js'
import { caseOf } from '../../walk/union.js'
import { attempt, type Convert, type Converters, traceOn } from './convert.js'

// The closures of unions and intersections. They carry out what the plan has decided.

/** The closure of a member, which in a traced mode notes that it gave the result. */
function memberConverter(union: Union, member: Node, converters: Converters): Convert {
  const convert = converters.of(member)
  if (!converters.mode.isTraced) return convert
  return (value, levelsLeft, run) => {
    const result = convert(value, levelsLeft, run)
    if (result !== FAILED) traceOn(run).note('members', union, value, member)
    return result
  }
}

function firstThatPasses(union: Union, members: Node[], converters: Converters): Convert {
  const converts = map(members, (member) => memberConverter(union, member, converters))
  return (value, levelsLeft, run) => {
    let result: unknown = FAILED
    for (let index = 0; result === FAILED && index < converts.length; index++) {
      result = attempt(converts[index], value, levelsLeft, run)
    }
    return result
  }
}

function fewestDropped(union: Union, { members, isRival }: FewestDropped, converters: Converters): Convert {
  const { mode } = converters
  const first = firstThatPasses(union, members, converters)
  if (mode.unknownKeys !== 'strip') return first
  const converts = map(members, converters.in(mode.with({ countsDrops: true })).of)
  return (value, levelsLeft, run) => {
    if (!isObject(value)) return first(value, levelsLeft, run)
    const before = run.dropped
    let best: unknown = FAILED
    let fewest = Infinity
    for (let index = 0; index < members.length && fewest > 0; index++) {
      if (best !== FAILED && !isRival[index]) continue
      run.dropped = 0
      const result = converts[index](value, levelsLeft, run)
      if (result === FAILED || run.dropped >= fewest) continue
      if (mode.isTraced) traceOn(run).note('members', union, value, members[index])
      best = result
      fewest = run.dropped
    }
    run.dropped = mode.countsDrops && best !== FAILED ? before + fewest : before
    return best
  }
}

function byTag(union: Union, strategy: ByTag, { plan, mode, of }: Converters): Convert {
  return (value, levelsLeft, run) => {
    const member = caseOf(strategy, value, plan.protection, mode.coercion) ?? strategy.otherwise
    if (!member) return FAILED
    if (mode.isTraced) traceOn(run).note('members', union, value, member)
    return of(member)(value, levelsLeft, run)
  }
}

export function unionConverter(union: Union, converters: Converters): Convert {
  const strategy = union.strategy as Strategy
  switch (strategy.name) {
    case 'first':
      return firstThatPasses(union, strategy.members, converters)
    case 'fewestDropped':
      return fewestDropped(union, strategy, converters)
    case 'byTag':
      return byTag(union, strategy, converters)
  }
}

export function intersectionConverter(node: Intersection, converters: Converters): Convert {
  const { plan, mode } = converters
  if (mergingOf(node) === 'none') {
    const test = converters.testOf(node)
    return (value, levelsLeft, run) => (test(value, levelsLeft, run) ? value : FAILED)
  }
  const converts = map(node.members, converters.in(membersModeOf(node, mode)).of)

  function convert(value: unknown, levelsLeft: number, run: FastRun): unknown {
    const results = map(converts, (): unknown => FAILED)
    for (let index = 0; index < converts.length; index++) {
      results[index] = converts[index](value, levelsLeft, run)
      if (results[index] === FAILED) return FAILED
    }
    const combined = combine(node, value, results, mode, { trace: traceOn(run), protection: plan.protection })
    if (!combined) return FAILED
    run.dropped += combined.dropped
    return combined.value
  }

  if (mode.isTraced) return convert
  return (value, levelsLeft, run) => {
    const outer = run.trace
    run.trace = new Trace()
    const result = convert(value, levelsLeft, run)
    run.trace = outer
    return result
  }
}
