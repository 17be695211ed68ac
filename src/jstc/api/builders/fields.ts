import { compose } from '../../definition/composed.js'
import type { Field, Shape } from '../../definition/tree/node.js'
import { endsOf } from '../../definition/tree/survey.js'
import type { Completing } from '../../inference/completion.js'
import type { FieldsOf } from '../../inference/derived.js'
import { refuserFor } from '../arguments.js'
import { outlineOf, readOutline, writtenAs } from './outline.js'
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
  const shapes = endsOf(outlineOf(base, 'fieldsOf'), (node) => node.kind !== 'shape') as Shape[]
  if (shapes.length > 1)
    refuserFor('fieldsOf')('the base is a union, whose members have keys of their own; pass one of them.')
  return Object.fromEntries(shapes[0].fields.map((field) => [field.key, definitionOf(field)])) as FieldsOf<B>
}
