import type { Issue, IssueDetails } from '../../base/errors.js'
import { each, every, filter, push } from '../../base/intrinsics.js'
import type { Node, Range } from '../../definition/tree/node.js'
import { domainOf, endsOf, unwrap } from '../../definition/tree/survey.js'

/** `kind` is that of the value that the range measures. */
function limitsOf(range: Range, kind: string | undefined): IssueDetails {
  const { min, max } = range
  const isNumeric = kind === 'number' || kind === 'bigint' || kind === 'NaN'
  return {
    min: min?.limit,
    max: max?.limit,
    ...(min?.open && { excludesMin: true }),
    ...(max?.open && { excludesMax: true }),
    unit: isNumeric ? 'number' : kind === 'string' ? 'characters' : 'items',
  }
}

function nameOf(node: Node): string | undefined {
  if (node.kind === 'leaf') return node.foreign ? undefined : node.text
  if (node.kind === 'collection') return node.base.text
  return domainOf(node)
}

/** Whether a node only lets a value be left out: `undefined`, `null` or the empty text. */
function isNothing(node: Node): boolean {
  return node.kind === 'leaf' && (node.domain === 'undefined' || node.domain === 'null' || node.text === "''")
}

/** Finds the one end of a node that asks for something, going into the layers that `opens` accepts. */
function soleEndOf(node: Node, opens: (layer: Node) => boolean): Node | undefined {
  const ends = endsOf(node, opens)
  const asked = ends.length > 1 ? filter(ends, (end) => !isNothing(end)) : ends
  return asked.length === 1 ? asked[0] : undefined
}

/** The name and the range of the one type that a node asks for, if there is just one. */
function soleTypeOf(node: Node): IssueDetails {
  const sole = soleEndOf(node, () => true)
  const name = sole && nameOf(sole)
  if (name === undefined) return {}
  const range = soleEndOf(node, (layer) => layer.kind !== 'range')
  return { name, ...(range?.kind === 'range' && domainOf(range) && limitsOf(range, domainOf(range))) }
}

/** What a function that words an issue is told of the node that the value has failed. */
export function detailsOf({ code, received }: Issue, node: Node): IssueDetails {
  const outer = unwrap(node)
  if ((code === 'too_small' || code === 'too_big') && outer.kind === 'range')
    return { ...soleTypeOf(outer), ...limitsOf(outer, received) }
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
  return areLiterals && choices.length > 0 ? { choices } : soleTypeOf(node)
}
