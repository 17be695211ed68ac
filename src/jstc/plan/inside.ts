import { twoVersionsMessage } from '../../common/version.js'
import type { Type } from '../api/type.js'
import { DefinitionError } from '../base/errors.js'
import type { Node } from '../definition/tree/node.js'
import { INSPECT } from './foreign.js'
import type { Plan } from './link.js'
import type { Registry } from './registry.js'

/** What a `Type` shows to the rest of this package, in either module format. */
export interface Inside {
  registry: Registry
  /** The tree before linking; or why there is none, at the level that ignores misuse. */
  written: Node | DefinitionError
  /** The plan for the registry as it is now. With `misuse`, it lets nothing pass. */
  link(): { plan: Plan; misuse: string | undefined }
  /** Checks a value against one node of that plan. */
  passes(node: Node, value: unknown): boolean
  /** A type of the same checker. */
  typeOf(node: Node): Type
}

export interface Inspectable {
  [INSPECT](): Inside
}

/** Whether this is a `Type` of either module format. */
export const isType = (candidate: unknown): candidate is Type => INSPECT in Object(candidate)

/** The inside of a `Type`. One that has none was made by a checker of another version. */
export function insideOf(type: Type): Inside {
  const inside = (type as Partial<Inspectable>)[INSPECT]?.()
  if (!inside) throw new DefinitionError(twoVersionsMessage('checker'))
  return inside
}

/** The current plan of the `Type` that a node stands for, if it stands for one of another checker. */
export const nestedPlanOf = (node: Node): Plan | undefined =>
  node.kind === 'leaf' && node.foreign && isType(node.foreign.schema)
    ? insideOf(node.foreign.schema).link().plan
    : undefined
