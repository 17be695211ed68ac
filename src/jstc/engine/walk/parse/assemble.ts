import { BaseMap, BaseSet, mapSet, setAdd, setKey } from '../../../base/containers.js'
import { each, map } from '../../../base/intrinsics.js'
import type { Collection, Shape } from '../../../definition/tree/node.js'
import { unwrap } from '../../../definition/tree/survey.js'
import { extraKeysFinder } from '../../access.js'
import type { Trace } from '../../merge/trace.js'
import type { Mode } from '../../mode.js'
import { keyFrom } from '../../results.js'
import { droppedBy, type Goal, type PathLink, resultOf } from '../goal.js'

const keyOf = ({ path }: Goal): PropertyKey => (path as PathLink).key

/** Gives a goal that has passed its result, from those of its parts. `trace` hears where each came from. */
export function assemble(goal: Goal, { unknownKeys, countsDrops, coercion }: Mode, trace: Trace | undefined): void {
  const { protection } = goal.scope.plan
  const { parts = [] } = goal
  const input = goal.value as object
  let dropped = 0
  each(parts, (part) => {
    dropped += droppedBy(part)
    trace?.noteOrigin(resultOf(part), part.value)
  })

  function setPart(result: object, part: Goal, key: PropertyKey): void {
    const value = resultOf(part)
    // Under coercion, a key that is `undefined` was perhaps only blank.
    const isAbsent =
      value === undefined && part.value === undefined && (coercion || !protection.has(input, keyOf(part)))
    if (!isAbsent) setKey(result, key, value)
  }

  function shape(node: Shape): object {
    const result = {}
    each(parts, (part) => setPart(result, part, keyOf(part)))
    if (node.exact || node.rest) return result
    if (unknownKeys === 'keep')
      each(extraKeysFinder(node)(input), (key) => setKey(result, key, protection.read(input, key)))
    else if (countsDrops) dropped += extraKeysFinder(node)(input).length
    return result
  }

  function collection(node: Collection): object {
    const { base } = node
    if (base.text === 'Set') {
      const members = new BaseSet()
      each(parts, (part) => setAdd(members, resultOf(part)))
      return members
    }
    const result = base.text === 'Map' ? new BaseMap() : {}
    for (let index = 0; index < parts.length; index += 2) {
      const part = parts[index + 1]
      const given = parts[index].value
      const parsed = resultOf(parts[index])
      const key = base.text === 'Map' ? parsed : keyFrom(parsed, given as string)
      trace?.noteKey(node, given, key)
      if (base.text === 'Map') mapSet(result, key, resultOf(part))
      else setPart(result, part, key as string)
    }
    return result
  }

  // Any other kind of node has adopted a result, or gives the value itself.
  const node = unwrap(goal.node)
  let value = goal.value
  if (node.kind === 'shape') value = shape(node)
  else if (node.kind === 'list') value = map(parts, resultOf)
  else if (node.kind === 'collection') value = collection(node)
  goal.parsed = { value, dropped }
}
