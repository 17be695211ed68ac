import type { Issue, IssueDetails } from '../../base/errors.js'
import { each, every, filter, push } from '../../base/intrinsics.js'
import type { Node, Range } from '../../definition/tree/node.js'
import { domainOf, endsOf, unwrap } from '../../definition/tree/survey.js'

function limitsOf(range: Range, received: string): IssueDetails {
  const { min, max } = range
  const isNumeric = received === 'number' || received === 'bigint' || received === 'NaN'
  return {
    min: min?.limit,
    max: max?.limit,
    ...(min?.open && { excludesMin: true }),
    ...(max?.open && { excludesMax: true }),
    unit: isNumeric ? 'number' : received === 'string' ? 'characters' : 'items',
  }
}

function nameOf(node: Node): string | undefined {
  if (node.kind === 'leaf') return node.foreign ? undefined : node.text
  if (node.kind === 'collection') return node.base.text
  return domainOf(node)
}

/** What a function that words an issue is told of the node that the value has failed. */
export function detailsOf({ code, received }: Issue, node: Node): IssueDetails {
  const outer = unwrap(node)
  if ((code === 'too_small' || code === 'too_big') && outer.kind === 'range') return limitsOf(outer, received)
  if (code === 'unknown_key' || code === 'too_deep') return {}
  // Nobody can be asked to enter `undefined`.
  const asked = filter(
    endsOf(node, () => true),
    (end) => end === outer || domainOf(end) !== 'undefined',
  )
  const choices: NonNullable<IssueDetails['choices']>[number][] = []
  const areLiterals = every(asked, (end) => {
    const literals = end.kind === 'leaf' && (end.domain === 'null' ? [null] : end.literals)
    if (literals) each<(typeof choices)[number]>(literals, (literal) => push(choices, literal))
    return literals
  })
  if (areLiterals && choices.length > 0) return { choices }
  const name = asked.length === 1 ? nameOf(asked[0]) : undefined
  return name === undefined ? {} : { name }
}
