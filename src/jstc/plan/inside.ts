import { SYMBOL_PREFIX, twoVersionsMessage } from '../../common/version.js'
import type { Type } from '../api/type.js'
import { DefinitionError } from '../base/errors.js'
import type { Node } from '../definition/tree/node.js'
import type { Convert } from '../engine/closures/parse/convert.js'
import type { Mode, ParseSettings } from '../engine/mode.js'
import type { Amend } from '../json-schema/json-schema.js'
import type { Plan } from './link.js'
import type { Registry } from './registry.js'

// A `Type` or a parser shows its inside to the rest of this package, in either module format. Where one is nested in a
// definition, the tiers go into its plan rather than call it: each call would start afresh, and so a failure would
// multiply the work at each level.

/** The key under which a `Type` or a parser has its `Inside`. */
export const INSIDE: unique symbol = Symbol.for(`${SYMBOL_PREFIX}inside`)

/** A definition linked for the registry as it is now. */
export interface Linked {
  plan: Plan
  /** Why the plan lets nothing pass, at the level that ignores misuse. */
  misuse: string | undefined
}

export interface Inside {
  registry: Registry
  /** The tree before linking; or why there is none, at the level that ignores misuse. */
  written: Node | DefinitionError
  link(): Linked
  /** Checks a value against one node of the plan. */
  passes(node: Node, value: unknown): boolean
  /** A type of the same checker. */
  typeOf(node: Node): Type
  /** Unset for a `Type`. */
  parser: ParserInside | undefined
}

/** What a parser has beyond a `Type`. It brings this code itself, so that a program without parsers holds none of it. */
export interface ParserInside {
  settings: ParseSettings
  /** How the careful walk parses by it, given whether a result is wanted. */
  modeOf(builds: boolean): Mode
  /** Its fastest tier for its current plan, to be called once, in the run of the definition around it. */
  closureOf(plan: Plan): Convert
  /** How its JSON Schema differs from that of a check. */
  amendmentFor(io: 'input' | 'output'): Amend
}

/** The inside of a `Type` or a parser of this version. */
export function findInside(candidate: unknown): Inside | undefined {
  return INSIDE in Object(candidate) ? (candidate as { [INSIDE]: Inside })[INSIDE] : undefined
}

/** Whether this is a `Type` of this version, in either module format. */
export function isType(candidate: unknown): candidate is Type {
  const inside = findInside(candidate)
  return !!inside && !inside.parser
}

/** The inside of a `Type`. One that has none was made by a checker of another version. */
export function insideOf(type: Type): Inside {
  const inside = findInside(type)
  if (!inside) throw new DefinitionError(twoVersionsMessage('checker'))
  return inside
}
