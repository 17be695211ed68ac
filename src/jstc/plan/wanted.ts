import type { Wanted } from '../../common/from-text.js'
import type { Node } from '../definition/tree/node.js'
import { reaches } from '../definition/tree/survey.js'
import { choicesOf, layersThroughParsers, wantedBy } from './queries.js'

// What a node asks of text that is to be converted for it.

function isWhole(node: Node): boolean {
  return node.kind === 'leaf' && node.domain === 'number' && (node.text === 'integer' || !!node.literals)
}

function holdsWhole(node: Node): boolean {
  return reaches(node, layersThroughParsers, isWhole)
}

/**
 * Tells whether a node asks for an `integer` or a literal number, and for no other number. Text that only becomes whole
 * by rounding is then no number for it. That holds for `number&integer`, and not for `number|integer`.
 */
export function wantsWholeNumber(root: Node): boolean {
  const layersIn = (node: Node): readonly Node[] =>
    node.kind === 'intersection' && holdsWhole(node) ? [] : layersThroughParsers(node)
  const takesFraction = (node: Node): boolean => node.kind === 'leaf' && node.domain === 'number' && !isWhole(node)
  return holdsWhole(root) && !reaches(root, layersIn, takesFraction)
}

const knownWanted = /* @__PURE__ */ new WeakMap<Node, Wanted>()

/** Worked out once, so that a value costs the same however many literals there are. */
export function wantedOf(node: Node): Wanted {
  if (!knownWanted.has(node)) {
    const { domains, literals } = wantedBy(choicesOf([node]))
    const known = new Set(literals)
    knownWanted.set(node, {
      domains,
      literals: { includes: (text) => known.has(text) },
      isWhole: wantsWholeNumber(node),
    })
  }
  return knownWanted.get(node) as Wanted
}
