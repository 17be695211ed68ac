import { find, SafeMap } from '../../../base/intrinsics.js'
import { type Node, unlinked } from '../../../definition/tree/node.js'
import { isTestOnly } from '../../../definition/tree/survey.js'
import { madeOnce, type Plan } from '../../../plan/link.js'
import { compareToRange } from '../../access.js'
import type { Mode } from '../../mode.js'
import { FAILED } from '../../results.js'
import { closureOf } from '../check/closures.js'
import type { Test } from '../check/test.js'
import { collectionConverter, listConverter } from './collections.js'
import { attempt, type Convert, type Converters, traceOn } from './convert.js'
import { effectConverter, leafConverter } from './effects.js'
import { intersectionConverter, unionConverter } from './members.js'
import { shapeConverter } from './shape.js'

// The first tier of a parser. Each node becomes one closure for each mode, which gives a result or `FAILED` and says
// nothing of why. Coercion and tracing wrap the closure of a part, so a mode without them pays nothing.

function create(node: Node, converters: Converters): Convert {
  switch (node.kind) {
    case 'leaf':
      return leafConverter(node, converters)
    case 'shape':
      return shapeConverter(node, converters)
    case 'list':
      return listConverter(node, converters)
    case 'collection':
      return collectionConverter(node, converters)
    case 'union':
      return unionConverter(node, converters)
    case 'intersection':
      return intersectionConverter(node, converters)
    case 'effect':
      return effectConverter(node, converters)
    case 'range': {
      const convert = converters.of(node.of)
      return (value, levelsLeft, run) => {
        const result = convert(value, levelsLeft, run)
        return result !== FAILED && compareToRange(node, value) === 0 ? result : FAILED
      }
    }
    case 'ref':
    case 'note':
      return converters.of(node.of)
    case 'name':
    case 'foreign':
      return unlinked(node)
  }
}

/** The closure that tries each reading of a value in turn. */
function coercingConverter(node: Node, { plan, mode, of }: Converters): Convert {
  const convert = of(node)
  const { coercion, unknownKeys, isTraced } = mode
  if (!coercion) return convert
  return (value, levelsLeft, run) => {
    let readings = coercion.readingsOf(plan, node, value, unknownKeys)
    if (!readings) return convert(value, levelsLeft, run)
    const firstChoice = readings.length > 1 && coercion.firstChoiceOf(node)
    if (firstChoice) {
      const { dropped } = run
      const chosen = find(readings, (reading) => of(firstChoice)(reading, levelsLeft, run) !== FAILED)
      run.dropped = dropped
      if (chosen !== undefined) readings = [chosen, ...readings]
    }
    for (let index = 0; index < readings.length; index++) {
      const result = attempt(convert, readings[index], levelsLeft, run)
      if (result === FAILED) continue
      if (isTraced) traceOn(run).note('readings', node, value, readings[index])
      return result
    }
    return FAILED
  }
}

function createConverters(plan: Plan, mode: Mode): Converters {
  const built = new SafeMap<Node, Convert>()
  const tests = new SafeMap<Node, Test>()
  const converters: Converters = {
    plan,
    mode,
    testOf: (node) => closureOf(plan, node, tests),
    isBlank: (node, value) => !!mode.coercion?.isBlank(plan, node, value),
    in: (otherMode, otherPlan = plan) =>
      otherMode === mode && otherPlan === plan ? converters : convertersOf(otherPlan, otherMode),

    of(node) {
      let convert = built.get(node) as Convert
      if (!convert) {
        // Parts that lead back to this node get a forwarder, since its closure does not exist yet.
        built.set(node, (value, levelsLeft, run) => convert(value, levelsLeft, run))
        convert = create(node, converters)
        built.set(node, convert)
      }
      return convert
    },

    ofPart(node) {
      const convert = coercingConverter(node, converters)
      if (!mode.isTraced || isTestOnly(node)) return convert
      return (value, levelsLeft, run) => {
        const result = convert(value, levelsLeft, run)
        traceOn(run).noteOrigin(result, value)
        return result
      }
    },
  }
  return converters
}

/** The first tier of a parser. */
export function convertersOf(plan: Plan, mode: Mode): Converters {
  // What the careful walk wants, and how far it has got, is nothing to the closures.
  const isOwn = mode.wants === 'result' && !mode.isSettled
  return madeOnce(plan, mode, () =>
    isOwn ? createConverters(plan, mode) : convertersOf(plan, mode.with({ wants: 'result', isSettled: false })),
  )
}
