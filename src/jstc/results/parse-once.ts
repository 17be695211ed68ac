import { DEFAULT_SETTINGS, parseCarefully } from '../build/careful.js'
import { insideOf } from '../type/inside.js'
import type { Type, Validation } from '../type/type.js'

/** As `parserOf(type).tryParse(value)`, without the fast tiers, which one value would not repay. */
export function parseOnce(type: Type, value: unknown): Validation<unknown> {
  const { plan, misuse } = insideOf(type).link()
  return misuse ? type.validate(value) : parseCarefully(plan, plan.root, value, DEFAULT_SETTINGS)
}
