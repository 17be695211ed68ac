import { SYMBOL_PREFIX } from '../../common/version.js'
import type { Plan } from '../plan/link.js'
import type { Node } from './tree/node.js'
import { layersOf } from './tree/survey.js'

// A parser, or a `Type` of another checker, inside a definition. The tiers go into its plan rather than call it: each
// call would start afresh, and so a failure would multiply the work at each level.

/** The key under which a parser shows itself to the tiers, in either module format. */
export const NESTED: unique symbol = Symbol.for(`${SYMBOL_PREFIX}nested`)

/** The key that marks an `AsyncParser`, which is no definition. */
export const IS_ASYNC: unique symbol = Symbol.for(`${SYMBOL_PREFIX}async`)

/** What such a leaf leads to. For a parser, each tier declares the further part that it calls. */
export interface Nested {
  isParser: boolean
  /** Its plan for the registry as it is now. With `misuse`, that lets nothing pass. */
  link(): { plan: Plan; misuse: string | undefined }
}

export const nestedOf = (node: Node): Nested | undefined =>
  node.kind === 'leaf' ? (node.foreign?.nested as Nested | undefined) : undefined

/** As `layersOf`, and into a nested parser or `Type`. */
export function layersThroughParsers(node: Node): readonly Node[] {
  const nested = nestedOf(node)
  return nested ? [nested.link().plan.root] : layersOf(node)
}
