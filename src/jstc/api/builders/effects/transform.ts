import { compose } from '../../../definition/composed.js'
import type { Behaviour, Transform } from '../../../definition/tree/effects.js'
import { print } from '../../../definition/tree/print.js'
import { FAILED, pipeOf, transformed } from '../../../engine/results.js'
import { droppedBy, layerGoal, MAY_VARY, NEVER_VARIES, resultOf } from '../../../engine/walk/goal.js'
import type { AbsenceIn, Built } from '../../../inference/builders.js'
import type { Completing, Definition } from '../../../inference/completion.js'
import type { Parsed } from '../../../inference/infer.js'
import { threw } from '../../../plan/issues/issues.js'
import { A_FUNCTION } from '../../arguments.js'
import { A_DEFINITION, assertArgument } from '../arguments.js'
import { parsingGoal, parsingTestOf } from './parsed-value.js'

const TRANSFORMING: Behaviour = {
  print: ({ of, output }) => `transform(${print(of)}${output ? `, ${print(output)}` : ''})`,
  closureOf: parsingTestOf,
  verify() {},
  jsonSchemaOf: (node, path, { convert }) => convert(node.of, path),

  *stepsOf(walk, goal, node) {
    const inner = parsingGoal(goal, node.of)
    if (!(yield inner)) return false
    let cause: unknown
    const value = transformed(node.action as Transform, resultOf(inner), goal.scope.plan.protection, (error) => {
      cause = error
    })
    if (value === FAILED) return walk.reportFault(goal, (path) => threw(node, goal.value, path, cause))
    // A pipe has options of its own, so it only takes from this mode whether a result is wanted.
    const mode = pipeOf(node) && goal.mode?.withoutCoercion()
    const checked = { ...layerGoal(goal, node.output ?? node), value, mode }
    if (node.output && !(yield checked)) return false
    goal.parsed = { value: resultOf(checked), dropped: droppedBy(inner) }
    if (goal.variation === NEVER_VARIES) goal.variation = MAY_VARY
    return true
  },
}

/**
 * A definition whose parsed value is mapped by `fn`. What that throws becomes an issue.
 *
 * @example
 * transform('string', (text) => text.split(','))
 */
export function transform<const D extends Definition, Result>(
  definition: Completing<D>,
  fn: (value: Parsed<D>) => Result,
): Built<'transform', D, Result, AbsenceIn<D>>
/** A definition whose parsed value is mapped by `fn`, to a result that must match `output`, or that a parser there parses. */
export function transform<const D extends Definition, const Output extends Definition>(
  definition: Completing<D>,
  fn: (value: Parsed<D>) => unknown,
  output: Completing<Output>,
): Built<'checkedTransform', readonly [D, Output], never, AbsenceIn<D>>
export function transform(definition: unknown, fn: (value: never) => unknown, output?: unknown): unknown {
  assertArgument('transform', 'definition', definition, A_DEFINITION)
  assertArgument('transform', 'fn', fn, A_FUNCTION)
  const action: Transform = { builder: 'transform', convert: fn }
  return compose('transform', definition, ({ read }) => ({
    kind: 'effect',
    of: read(definition),
    action,
    output: output === undefined ? undefined : read(output),
    behaviour: TRANSFORMING,
  }))
}
