import type { JSONSchema } from '../../common/standard-schema.js'
import type { Type } from '../api/type.js'
import { toJSONSchema } from '../json-schema/json-schema.js'
import { insideOf } from '../plan/inside.js'

/** As `type.toJSONSchema({ target })`, also for a type of a plain checker. */
export const jsonSchemaOf = (type: Type, target?: string): JSONSchema =>
  toJSONSchema(insideOf(type).link().plan.root, target)
