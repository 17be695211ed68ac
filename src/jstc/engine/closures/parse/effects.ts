import { isObject } from '../../../definition/builtins/brands.js'
import type { Effect, ForeignCheck, Leaf, Node } from '../../../definition/tree/node.js'
import { nestedOf } from '../../../plan/queries.js'
import { giveUp } from '../../meter.js'
import { FAILED, pipeOf, transformed } from '../../results.js'
import { callNested, FOREIGN_STEPS } from '../check/nested.js'
import { enter } from '../check/test.js'
import { attempt, type Convert, type Converters, traceOn } from './builder.js'

// The closures of the nodes that run someone else's code.

function foreignConverter(leaf: Leaf, converters: Converters): Convert {
  const nested = nestedOf(leaf)
  if (!nested) {
    const { validate } = leaf.foreign as ForeignCheck
    return (value, _, meter) => {
      if (isObject(value)) enter(value, FOREIGN_STEPS, 1, meter)
      const outcome = validate(value)
      return outcome.issues ? FAILED : outcome.value
    }
  }
  return (value, levelsLeft, meter) => {
    const { plan } = nested.link()
    if (plan.needsMemo) giveUp()
    const convert = nested.parser?.convert ?? converters.in(converters.mode, plan).of(plan.root)
    return callNested(convert, plan, value, levelsLeft, meter)
  }
}

export function leafConverter(leaf: Leaf, converters: Converters): Convert {
  const { test } = leaf
  if (!leaf.foreign) return (value) => (test(value) ? value : FAILED)
  const convert = foreignConverter(leaf, converters)
  if (!converters.mode.isTraced) return convert
  return (value, levelsLeft, meter) => {
    const result = convert(value, levelsLeft, meter)
    if (isObject(value)) traceOn(meter).note('outputs', leaf, value, result)
    return result
  }
}

export function effectConverter(node: Effect, converters: Converters): Convert {
  const { protection } = converters.plan
  const { action, output } = node
  const convert = converters.of(node.of)
  switch (action.form) {
    case 'withDefault':
      return (value, levelsLeft, meter) => convert(value === undefined ? action.create() : value, levelsLeft, meter)
    case 'withFallback':
      return (value, levelsLeft, meter) => {
        const result = attempt(convert, value, levelsLeft, meter)
        if (result !== FAILED) return result
        if (converters.mode.isTraced) traceOn(meter).note('members', node, value, null)
        return convert(action.create(), levelsLeft, meter)
      }
    case 'refine':
      return (value, levelsLeft, meter) => {
        const result = convert(value, levelsLeft, meter)
        return result === FAILED || action.judge(result, protection) ? FAILED : result
      }
    case 'transform': {
      const pipe = pipeOf(node) && foreignConverter(output as Leaf, converters)
      const test = !pipe && output && converters.testOf(output as Node)
      return (value, levelsLeft, meter) => {
        const parsed = convert(value, levelsLeft, meter)
        const result = parsed === FAILED ? FAILED : transformed(action, parsed, protection)
        if (pipe && result !== FAILED) return pipe(result, levelsLeft, meter)
        return result === FAILED || (test && !test(result, levelsLeft, meter)) ? FAILED : result
      }
    }
  }
}
