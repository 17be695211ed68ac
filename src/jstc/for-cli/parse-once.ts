import type { Type, Validation } from '../api/type.js'
import { DEFAULT_SETTINGS, parseCarefully } from '../engine/walk/parse/careful.js'
import { insideOf } from '../plan/inside.js'

/** As `parserOf(type).tryParse(value)`, without the fast tiers, which one value would not repay. */
export function parseOnce(type: Type, value: unknown): Validation<unknown> {
  const { plan, misuse } = insideOf(type).link()
  return misuse ? type.validate(value) : parseCarefully(plan, plan.root, value, DEFAULT_SETTINGS)
}
