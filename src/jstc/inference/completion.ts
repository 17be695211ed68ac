import type { StandardSchema } from '../../common/standard-schema.js'
import type { Composed } from '../definition/composed.js'
import type { Infer } from './infer.js'
import type { KnownName, NoNames } from './names.js'
import type { Opaque } from './problems.js'

// What an editor offers inside a type string. To find that out, the compiler infers nothing from the string, or from an
// object around it, and so falls back on the type parameter's default or else its constraint. The editor offers the
// literals in that. So each function that takes a definition constrains it by `Definition`, and has no narrower default.

type Common = 'string' | 'number' | 'integer' | 'finite' | 'boolean' | 'uuid' | 'Date'

/** The expressions that are written most often, after plain names. */
export type Compound = `${Common}${'[]' | '|null' | '|undefined'}`

/**
 * Any string. A plain `string` would absorb the literals beside it, and `string & {}` does not. The keys of `Names` that
 * start with `~` are notes for the compiler, not names.
 */
export type Expression<Names = NoNames> =
  KnownName | Compound | Exclude<keyof Names & string, `~${string}`> | (string & {})

/**
 * Any definition, as `JSTypeOrArray` is, with names for an editor to offer inside its strings.
 *
 * @example
 * const User = { id: 'uuid', 'email?': 'email' } as const satisfies Definition
 */
export type Definition<Names = NoNames> =
  | Expression<Names>
  | number
  | bigint
  | boolean
  | null
  | RegExp
  | NewableFunction
  | CallableFunction
  | StandardSchema
  | Composed
  | { readonly [key: string]: Definition<Names> }
  | readonly Definition<Names>[]

/**
 * The type of a parameter that `D` is inferred from. The compiler does infer from an array around the string that is being
 * edited, with `any` for that string, and then this is `Offer`. The compiler decides a look-up for a type parameter by
 * its constraint, so in generic functions and subclasses this and `D` each fit the other.
 */
export type Completing<D, Offer = Definition> = [
  Infer<[D] extends [readonly unknown[]] ? Composed<'holdsAny', D> : never>,
] extends [never]
  ? D
  : { tuple: Offer; other: D }[D extends readonly unknown[]
      ? number extends D['length']
        ? 'other'
        : 'tuple'
      : 'other']

/**
 * `true` if there is an `any` in these arrays and shapes, and otherwise `never`. It stops at wide types, which may recur. It
 * reads items by index, since `infer` would skip what is being edited.
 */
export type HoldsAny<D> = 0 extends 1 & D
  ? true
  : string extends D
    ? never
    : D extends Opaque | Composed | string
      ? never
      : D extends readonly unknown[]
        ? number extends D['length']
          ? never
          : HoldsAny<D[number]>
        : string extends keyof D
          ? never
          : { [K in keyof D]: HoldsAny<D[K]> }[keyof D]
