import { setKey } from '../../base/containers.js'
import { each } from '../../base/intrinsics.js'
import { compose } from '../../definition/composed.js'
import type { Field } from '../../definition/tree/node.js'
import type { Completing } from '../../inference/completion.js'
import type { FieldsOf } from '../../inference/derived.js'
import { refuserFor } from '../arguments.js'
import { outlineOf, readOutline, shapesIn, writtenAs } from './outline.js'
import type { Base } from './shapes.js'

function definitionOf({ key, of }: Field): unknown {
  const written = writtenAs(of)
  return written !== undefined ? written : compose('field', key, (reader) => readOutline(of, reader))
}

/**
 * Each key of a shape, without `?`, and its definition.
 *
 * @example
 * const Login = { email: fieldsOf(User).email, password: 'string' }
 */
export function fieldsOf<const B extends Base>(base: Completing<B, Base>): FieldsOf<B> {
  const shapes = shapesIn(outlineOf(base, 'fieldsOf'))
  if (shapes.length > 1)
    refuserFor('fieldsOf')('the base is a union, whose members have keys of their own; pass one of them.')
  const definitions = {}
  each(shapes[0].fields, (field) => setKey(definitions, field.key, definitionOf(field)))
  return definitions as FieldsOf<B>
}
