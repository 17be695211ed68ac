import type { Field, Literal, Shape } from '../../definition/tree/node.js'
import { literalsOf } from '../../definition/tree/survey.js'

/** The literals that a field demands, if it must be there and allows nothing else. */
export const claimOf = ({ optional, of }: Field): Literal[] | undefined => (optional ? undefined : literalsOf(of))

/** The key whose literals tell the most of these shapes apart, if any tells two apart. */
export function widestTagKeyOf(shapes: Shape[]): Field['key'] | undefined {
  const tallies = new Map<Field['key'], { literals: Set<Literal>; count: number }>()
  let tag: Field['key'] | undefined
  let most = 1
  for (const field of shapes.flatMap(({ fields }) => fields)) {
    const claim = claimOf(field)
    const tally = tallies.get(field.key) ?? { literals: new Set(), count: 0 }
    tallies.set(field.key, tally)
    if (!claim || claim.some((literal) => tally.literals.has(literal))) continue
    for (const literal of claim) tally.literals.add(literal)
    tally.count++
  }
  for (const [key, { count }] of tallies) {
    if (count > most) [tag, most] = [key, count]
  }
  return tag
}
