import { copyOf, type Profile, profileOf } from '../../../jstc/for-cli/internal.js'
import type { Param } from '../../model/params/param.js'
import { typeInUse } from '../../model/params/param-type.js'
import { missing } from '../issues.js'
import { completeValues, isRequired } from './complete-values.js'
import { applyRelations } from './constraints.js'
import { convert } from './convert.js'
import { defaultHolderOf, isLocalToAncestor, type Slot } from './slot.js'
import { takeText } from './sources.js'

/** The `prompt` setting of a slot, under any of its spellings. */
export const promptOf = ({ param, negations }: Slot): Param['prompt'] =>
  param.prompt || negations.find(({ prompt }) => prompt)?.prompt

/** What the `type` of a slot's option or argument takes, if it has one. */
function profileOfSlot({ param, checker }: Slot): Profile | undefined {
  const type = typeInUse(param, checker)
  return type && profileOf(type)
}

/** What `prompt/` needs of this folder. It is handed over, so that the built file of that folder imports nothing. */
export const RESOLVER = {
  applyRelations,
  completeValues,
  convert,
  copyOf,
  defaultHolderOf,
  isLocalToAncestor,
  isRequired,
  missing,
  profileOfSlot,
  promptOf,
  takeText,
}

export type Resolver = typeof RESOLVER
