import { isArray } from '../../base/intrinsics.js'
import { isKeyed, isPlainObject, isRecord } from '../../definition/builtins/brands.js'
import type { Node } from '../../definition/tree/node.js'
import type { Plan } from '../../plan/link.js'
import type { UnknownKeys } from '../results.js'
import { isEntryList, objectOf } from './entries.js'
import { nestByNames, routeOf } from './form-names.js'
import { isIndex, listFrom } from './lists.js'
import { choicesInside, deepChoicesOf, type Needs } from './needs.js'

// What an object could stand for: itself, its names read as paths, a list of one, or the list of its indexed values. A
// reading that would lose data gives way to one that keeps it.

type Share = 'all' | 'some' | 'none'

/** Tells how much of an object would be left if one of these choices took it. `fields` is the object as a shape reads it. */
function shareKeptBy(choices: Iterable<Node>, value: object, fields: object, keepsAll: boolean): Share {
  const names = Object.keys(fields)
  const kept = new Set<PropertyKey>()
  for (const node of choices) {
    if (node.kind === 'shape') {
      if ((node.rest || keepsAll) && isRecord(fields)) return 'all'
      for (const { key } of node.fields) if (key in fields) kept.add(key)
      for (const name of names) if (routeOf(name, [node])) kept.add(name)
    } else if (node.kind === 'leaf' && node.foreign) {
      const outcome = node.foreign.validate(fields)
      if (outcome.issues) continue
      // A key that it added or renamed may hold any of the data.
      const output = isPlainObject(outcome.value) && Object.keys(outcome.value)
      if (!output || (output.length > 0 && !names.every(isIndex))) return 'all'
      for (const key of output) if (key in fields) kept.add(key)
    } else if (node.kind === 'leaf' ? node.test(value) : node.kind === 'collection' && node.base.test(fields))
      return 'all'
  }
  const isEmpty = names.length === 0 && isRecord(fields)
  if (isEmpty || (kept.size > 0 && names.every((name) => kept.has(name)))) return 'all'
  return kept.size > 0 ? 'some' : 'none'
}

/** Lists the readings of an object that is no array. For `'number[]'`, `{ 0: '1' }` is `['1']`, and no list of one. */
export function readingsOfObject(
  plan: Plan,
  node: Node,
  needs: Needs,
  value: unknown,
  unknownKeys: UnknownKeys,
  isForm: boolean,
): unknown[] | undefined {
  if (!isKeyed(value)) return undefined
  const keepsAll = unknownKeys === 'keep'
  const fields = isEntryList(value) ? objectOf(value) : value
  // A form's paths are always read, or a box that was ticked under such a name would pass for unticked.
  const keepsNames = !isForm && (keepsAll || needs.takesAnyKey)
  const spellsPaths = needs.nestedShapes.length > 0 && !keepsNames && isRecord(fields)
  const asObject = spellsPaths ? nestByNames(fields, needs.nestedShapes, plan) : fields
  if (!needs.takesList && needs.lists.length === 0 && asObject === value) return undefined

  const readings: unknown[] = []
  if (!needs.needsList) readings.push(needs.takesObject ? asObject : value)
  if (readings[0] !== value && !needs.needsList && needs.domains.has(undefined)) readings.push(value)
  const shareOf = (choices: Iterable<Node>): Share => shareKeptBy(choices, value, fields, keepsAll)
  // The keyword `array` takes any item.
  const keptAsItem = !needs.takesList ? 'none' : needs.lists.length === 0 ? 'all' : shareOf(choicesInside(needs.lists))
  if (keptAsItem !== 'none' && (needs.needsList || fields === value || !needs.takesObject)) readings.push([value])

  const names = isRecord(fields) ? Object.keys(fields) : []
  if (names.length > 0 && names.every(isIndex) && needs.domains.has('array')) {
    const list = listFrom(
      names.map((name) => [name, plan.protection.read(fields, name)]),
      needs.lists,
    )
    const keptAsItself = shareOf(deepChoicesOf([node]))
    const losesNoKey = (reading: unknown): boolean => (isArray(reading) ? keptAsItem : keptAsItself) === 'all'
    return [...readings.filter(losesNoKey), list]
  }
  return readings.length > 0 ? readings : undefined
}
