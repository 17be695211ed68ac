import { isObject } from '../../../definition/builtins/brands.js'
import type { Effect, ForeignCheck, Leaf, Node } from '../../../definition/tree/node.js'
import { nestedOf } from '../../../plan/queries.js'
import { enter, giveUp } from '../../fast-run.js'
import { FAILED, pipeOf, transformed } from '../../results.js'
import { callNested, FOREIGN_STEPS } from '../check/test.js'
import { attempt, type Convert, type Converters, traceOn } from './convert.js'

// The closures of the nodes that run someone else's code.

function foreignConverter(leaf: Leaf, converters: Converters): Convert {
  const nested = nestedOf(leaf)
  if (!nested) {
    const { validate } = leaf.foreign as ForeignCheck
    return (value, _, run) => {
      if (isObject(value)) enter(value, FOREIGN_STEPS, 1, run)
      const outcome = validate(value)
      return outcome.issues ? FAILED : outcome.value
    }
  }
  return (value, levelsLeft, run) => {
    const { plan } = nested.link()
    if (plan.needsMemo) giveUp()
    const convert = nested.parser?.closureOf(plan) ?? converters.in(converters.mode, plan).of(plan.root)
    return callNested(convert, plan, value, levelsLeft, run)
  }
}

export function leafConverter(leaf: Leaf, converters: Converters): Convert {
  const { test } = leaf
  if (!leaf.foreign) return (value) => (test(value) ? value : FAILED)
  const convert = foreignConverter(leaf, converters)
  if (!converters.mode.isTraced) return convert
  return (value, levelsLeft, run) => {
    const result = convert(value, levelsLeft, run)
    if (isObject(value)) traceOn(run).note('outputs', leaf, value, result)
    return result
  }
}

export function effectConverter(node: Effect, converters: Converters): Convert {
  const { protection } = converters.plan
  const { action, output } = node
  const convert = converters.of(node.of)
  switch (action.builder) {
    case 'withDefault':
      return (value, levelsLeft, run) => convert(value === undefined ? action.create() : value, levelsLeft, run)
    case 'withFallback':
      return (value, levelsLeft, run) => {
        const result = attempt(convert, value, levelsLeft, run)
        if (result !== FAILED) return result
        if (converters.mode.isTraced) traceOn(run).note('members', node, value, null)
        return convert(action.create(), levelsLeft, run)
      }
    case 'refine':
      return (value, levelsLeft, run) => {
        const result = convert(value, levelsLeft, run)
        return result === FAILED || action.judge(result, converters.plan) ? FAILED : result
      }
    case 'transform': {
      const pipe = pipeOf(node) && foreignConverter(output as Leaf, converters)
      const test = !pipe && output && converters.testOf(output as Node)
      return (value, levelsLeft, run) => {
        const parsed = convert(value, levelsLeft, run)
        const result = parsed === FAILED ? FAILED : transformed(action, parsed, protection)
        if (pipe && result !== FAILED) return pipe(result, levelsLeft, run)
        return result === FAILED || (test && !test(result, levelsLeft, run)) ? FAILED : result
      }
    }
  }
}
