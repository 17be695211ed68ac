import { isArray, isSafeInteger, map } from '../../base/intrinsics.js'
import { RECORD, STRING } from '../../definition/builtins/keywords.js'
import { type Composed, compose } from '../../definition/composed.js'
import { type Bound, collectionOf, listOf } from '../../definition/tree/node.js'
import type { Completing, Definition } from '../../inference/completion.js'
import { type Rule, refuserFor, validOptions } from '../arguments.js'
import { A_DEFINITION } from './arguments.js'

const A_COUNT: Rule = { expected: 'an integer from 0', test: (value) => isSafeInteger(value) && (value as number) >= 0 }

const boundAt = (limit: number | undefined): Bound | undefined =>
  limit === undefined ? undefined : { limit, open: false }

/** The options of a call. `definitions.map(arrayOf)` has none, but passes an index and the list in their place. */
const optionsIn = <Options extends object>(rest: unknown[]): Options =>
  (rest[0] === undefined || isArray(rest[1]) ? {} : rest[0]) as Options

type Size = { readonly min?: number | undefined; readonly max?: number | undefined }

/** An array of `min` to `max` items, each of which matches `definition`. */
export function arrayOf<const D extends Definition>(
  definition: Completing<D>,
  size: Size | undefined,
): Composed<'array', D>
/** An array whose every item matches `definition`. */
export function arrayOf<const D extends Definition>(definition: Completing<D>): Composed<'array', D>
export function arrayOf(definition: unknown, ...rest: unknown[]): Composed {
  const refuse = refuserFor('arrayOf')
  const { min, max } = validOptions(optionsIn<Size>(rest), { min: A_COUNT, max: A_COUNT }, refuse)
  if (min !== undefined && max !== undefined && min > max) refuse('min is above max, so no array would pass.')
  return compose('array', definition, ({ read }) => {
    const list = listOf(read(definition))
    return min === undefined && max === undefined
      ? list
      : { kind: 'range', of: list, min: boundAt(min), max: boundAt(max) }
  })
}

/** An object whose keys match `keys` and whose values match `definition`. No key is required. */
export function recordOf<const D extends Definition, const Keys extends Definition = 'string'>(
  definition: Completing<D>,
  options: { readonly keys?: [Keys] extends ['string'] ? Definition : Completing<Keys> },
): Composed<'keyedRecord', readonly [D, Keys]>
/** An object whose every own enumerable value matches `definition`. */
export function recordOf<const D extends Definition>(definition: Completing<D>): Composed<'record', D>
export function recordOf(definition: unknown, ...rest: unknown[]): Composed {
  const { keys } = validOptions(optionsIn<{ keys: unknown }>(rest), { keys: A_DEFINITION }, refuserFor('recordOf'))
  return compose('record', definition, ({ read }) =>
    collectionOf(RECORD, keys === undefined ? STRING : read(keys), read(definition), keys !== undefined),
  )
}

/** An array with one item for each definition. Its last items may be absent if they have defaults. */
export const tupleOf = <const D extends readonly Definition[]>(
  ...definitions: Completing<D, readonly Definition[]>
): Composed<'tuple', D> =>
  compose('tuple', definitions, ({ read }) => {
    const items = map(definitions, (item) => read(item))
    return { kind: 'list', items, required: items.length, filled: undefined, rest: undefined }
  })
