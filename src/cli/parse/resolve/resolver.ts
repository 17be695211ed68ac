import { copyOf, type Profile, profileOf } from '../../../jstc/for-cli/internal.js'
import type { Value } from '../../model/params/value.js'
import { typeInUse } from '../../model/params/value-type.js'
import { missing } from '../issues.js'
import { concludeValues, isRequired } from './conclude.js'
import { applyRelations } from './constraints.js'
import { convert } from './convert.js'
import { defaultHolderOf, isPassedOver, type Slot } from './slot.js'
import { takeText } from './sources.js'

/** The `prompt` setting of a slot, under any of its spellings. */
export const promptOf = ({ value, negations }: Slot): Value['prompt'] =>
  value.prompt || negations.find(({ prompt }) => prompt)?.prompt

/** What the `type` of a slot's option or argument takes, if it has one. */
function profileOfSlot({ value, checker }: Slot): Profile | undefined {
  const type = typeInUse(value, checker)
  return type && profileOf(type)
}

/** What `prompt/` needs of this folder. It is handed over, so that the built file of that folder imports nothing. */
export const RESOLVER = {
  applyRelations,
  concludeValues,
  convert,
  copyOf,
  defaultHolderOf,
  isPassedOver,
  isRequired,
  missing,
  profileOfSlot,
  promptOf,
  takeText,
}

export type Resolver = typeof RESOLVER
