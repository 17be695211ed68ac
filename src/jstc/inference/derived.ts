import type { Composed } from '../definition/composed.js'
import type { Built, ListedKeys } from './builders.js'
import type { Infer, Parsed } from './infer.js'

// What the compiler shows of a shape that is made from another.

/**
 * A definition made by `extend`, `pick` or their kin. Its first parameter shows what it lets through. The others
 * record how it was made, since a checker may yet give its names a meaning.
 */
export type Derived<_Shape, Kind extends string, Of, With, Absence> = {
  readonly '~form': Kind
  readonly of: Of
  readonly '~with': With
  readonly '~absence': Absence
}

/** The look-up keeps this name from taking the place of that one. */
export type Derive<Kind extends string, Of, With, Absence> = [
  Derived<Infer<Built<Kind, Of, With, Absence>>, Kind, Of, With, Absence>,
][0]

type NumbersSpelled<T> = { [K in keyof T as K extends number ? `${K}` : never]: 0 }

/** An object with the keys that a base surely has. The compiler takes a type parameter's from its constraint. */
export type SureKeys<Base> = Base extends { readonly assert: (value: unknown) => infer Checked }
  ? Checked & NumbersSpelled<Checked>
  : Base extends Composed | readonly unknown[]
    ? unknown
    : { [K in keyof Base as K extends `${string}?` ? never : K]: 0 } & NumbersSpelled<Base>

/** `'default'` for a key that an input may lack and its result has. */
type AbsenceAt<Input, Output, K> =
  Input extends Record<K & PropertyKey, unknown>
    ? never
    : Output extends Record<K & PropertyKey, unknown>
      ? 'default'
      : never

/** What `fieldsOf` gives. The definitions of a plain shape are known as they were written. */
export type FieldsOf<Base> = Base extends Composed | { readonly '~standard': unknown } | readonly unknown[]
  ? {
      readonly [K in ListedKeys<Infer<Base>>]: Built<
        'field',
        Base,
        K,
        AbsenceAt<Exclude<Infer<Base>, undefined>, Parsed<Base>, K>
      >
    } & {}
  : { readonly [K in keyof Base as K extends `${infer Key}?` ? Key : K]: Base[K] } & {}
