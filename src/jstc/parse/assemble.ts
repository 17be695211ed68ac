import { each, map } from '../base/intrinsics.js'
import type { Protection } from '../base/protection.js'
import { extraKeysFinder } from '../explain/access.js'
import type { Goal, Place } from '../explain/goal.js'
import { type Collection, type Node, type Shape, unlinked } from '../tree/node.js'
import { unwrap } from '../tree/survey.js'
import { countLacking, mergeResults } from './overlap.js'
import { BaseMap, BaseSet, mapSet, setAdd, setKey, type UnknownKeys } from './results.js'

// The result of a goal that has passed, from the results of its subgoals.

/** What assembling needs to know of the parser. */
export interface Assembly {
  unknownKeys: UnknownKeys
  /** Whether members of a union are competing, so that dropped keys have to be counted. */
  countsDrops: boolean
  /** Whether a key that is `undefined` was perhaps only blank, and so is left out. */
  coerces: boolean
}

export const resultOf = ({ parsed, value }: Goal): unknown => (parsed ? parsed.value : value)
export const droppedBy = ({ parsed }: Goal): number => (parsed ? parsed.dropped : 0)
export const keyOf = ({ place }: Goal): PropertyKey => (place as Place).key

/** Gives a goal the result of the one subgoal that decided it, and forgets the others. Always `true`. */
export function adoptResult(goal: Goal, decider: Goal): true {
  goal.subgoals = [decider]
  goal.parsed = { value: resultOf(decider), dropped: droppedBy(decider) }
  return true
}

export function assemble(goal: Goal, protection: Protection, { unknownKeys, countsDrops, coerces }: Assembly): void {
  const input = goal.value as object
  const parts = goal.subgoals as Goal[]
  let dropped = 0
  each(parts, (part) => {
    dropped += droppedBy(part)
  })

  function setPart(result: object, part: Goal): void {
    const value = resultOf(part)
    const isAbsent = value === undefined && part.value === undefined && (coerces || !protection.has(input, keyOf(part)))
    if (!isAbsent) setKey(result, keyOf(part), value)
  }

  function shape(node: Shape): object {
    const result = {}
    each(parts, (part) => setPart(result, part))
    if (node.exact || node.rest) return result
    if (unknownKeys === 'keep')
      each(extraKeysFinder(node)(input), (key) => setKey(result, key, protection.read(input, key)))
    else if (countsDrops) dropped += extraKeysFinder(node)(input).length
    return result
  }

  function collection({ base }: Collection): object {
    const result = base.text === 'Record' ? {} : base.text === 'Map' ? new BaseMap() : new BaseSet()
    each(parts, (part, index) => {
      if (base.text === 'Set') setAdd(result, resultOf(part))
      else if (index % 2 === 0) return
      else if (base.text === 'Map') mapSet(result, resultOf(parts[index - 1]), resultOf(part))
      else setPart(result, part)
    })
    return result
  }

  function intersection(): unknown {
    let result: unknown = input
    each(parts, (member) => {
      result = mergeResults(input, result, resultOf(member), protection)
      // A key that one member lacks may be another's.
      if (droppedBy(member) > 0) dropped -= countLacking(input, resultOf(member))
    })
    if (dropped < 0) dropped = 0
    if (countsDrops) dropped += countLacking(input, result)
    return result
  }

  function resultBy(node: Node): unknown {
    switch (node.kind) {
      case 'shape':
        return shape(node)
      case 'list':
        return map(parts, resultOf)
      case 'collection':
        return collection(node)
      case 'intersection':
        return intersection()
      case 'leaf':
      case 'ref':
      case 'note':
      case 'range':
      case 'union':
      case 'effect':
        return parts.length > 0 ? resultOf(parts[0]) : input
      default:
        return unlinked(node)
    }
  }

  const value = resultBy(unwrap(goal.node))
  goal.parsed = { value, dropped }
}
