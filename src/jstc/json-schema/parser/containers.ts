import {
  type Collection,
  type Field,
  intersectionOf,
  type List,
  type Node,
  type Shape,
} from '../../definition/tree/node.js'
import { allOfSchemaOf } from '../intersection-cases.js'
import { leastLengthOf } from '../required-keys.js'

// What merging the inputs of an intersection, and merging its results, have in common.

export type Keyed = Shape | Collection

export const isKeyed = (node: Node): node is Keyed => node.kind === 'shape' || node.kind === 'collection'
export const isList = (node: Node): node is List => node.kind === 'list'
export const isContainer = (node: Node): boolean => isKeyed(node) || isList(node)

/** The node for a value that each of `members` describes. A union or a leaf may be one that only merging knows. */
export const allOf = (members: Node[]): Node =>
  members.length === 1 && members[0].kind !== 'union' && members[0].kind !== 'leaf'
    ? members[0]
    : intersectionOf(members, allOfSchemaOf)

export const restOf = (node: Keyed): Node | undefined => (node.kind === 'shape' ? node.rest : node.of)

export const fieldsByKey = (node: Keyed): Map<Field['key'], Field> =>
  new Map(node.kind === 'shape' ? node.fields.map((field) => [field.key, field]) : [])

/** One list for the values that pass all of `lists`, or for their merged results. */
export function mergeLists(lists: List[]): List {
  const lengthOf = ({ items }: List): number => items.length
  const rests = lists.flatMap(({ rest }) => rest ?? [])
  const longest = Math.max(...lists.map(lengthOf))
  const closed = lists.filter(({ rest }) => !rest)
  const length = Math.min(longest, ...closed.map(lengthOf))
  const items = Array.from({ length }, (_, index) => allOf(lists.map((list) => list.items[index] ?? list.rest)))
  const required = Math.max(...lists.map(leastLengthOf))
  return { kind: 'list', items, required, rest: rests.length === lists.length ? allOf(rests) : undefined }
}
