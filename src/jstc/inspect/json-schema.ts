import type { JSONSchema } from '../../common/standard-schema.js'
import { toJSONSchema } from '../interop/json-schema.js'
import { insideOf } from '../type/inside.js'
import type { Type } from '../type/type.js'

/** As `type.toJSONSchema({ target })`, also for a type of a plain checker. */
export const jsonSchemaOf = (type: Type, target?: string): JSONSchema =>
  toJSONSchema(insideOf(type).link().plan.root, target)
