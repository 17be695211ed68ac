import type { Coercible } from './coerced.js'

// The static side of the builders. Users' declaration files cannot name what this package does not export, so the
// compiler writes these types out there. That is why none of them is recursive.

/** An intersection as one plain object, which is how hovers then show it. */
export type Plain<T> = { [K in keyof T]: T[K] } & {}

/** A composed definition with what only the compiler knows: `With` is its further argument, and `Absence` as `AbsenceIn` gives it. */
export type Built<Kind extends string, Of, With, Absence = never> = [
  { readonly '~form': Kind; readonly of: Of; readonly '~with': With; readonly '~absence': Absence },
][0]

type AbsenceOf<D> = D extends { readonly '~absence': infer Absence }
  ? Absence
  : D extends { readonly is: unknown; readonly validate: unknown }
    ? never
    : D extends { readonly '~standard': { readonly types?: { readonly input: infer Input } | undefined } }
      ? unknown extends Input
        ? never
        : undefined extends Input
          ? 'foreign'
          : never
      : never

/** Why a key of this definition may be absent: `'default'`, `'foreign'` for another schema's say, or `never`. */
export type AbsenceIn<D> = D extends readonly unknown[] ? AbsenceOf<D[number]> : AbsenceOf<D>

/** The keys that are spelled out, without those of an index signature. */
export type ListedKeys<T> = T extends unknown ? keyof { [K in keyof T as string extends K ? never : K]: 0 } : never

type Without<T, Key> = { [K in keyof T as string extends K ? K : K extends Key ? never : K]: T[K] }
type Only<T, Key> = { [K in keyof T as string extends K ? never : K extends Key ? K : never]: T[K] }
type RequiredKeys<T> = keyof { [K in keyof T as Pick<T, K> extends Required<Pick<T, K>> ? K : never]: 0 }

// Each of these applies to every member of a union, and leaves the `undefined` of a default alone.

type Extended<Base, More> = Base extends object
  ? More extends object
    ? keyof Base & keyof More extends never
      ? Plain<Base & More>
      : Plain<Without<Base, ListedKeys<More>> & More>
    : never
  : Base

type Omitted<Base, Key> = Base extends object
  ? { [K in keyof Base as string extends K ? K : K extends Key ? never : K]: Base[K] } & {}
  : Base

type Picked<Base, Key> = Base extends object ? Plain<Without<Base, Exclude<ListedKeys<Base>, Key>>> : Base

type Loosened<Base, Key> = Base extends object
  ? Plain<Without<Base, Key> & { [K in keyof Only<Base, Key>]?: Only<Base, Key>[K] | undefined }>
  : Base

type Tightened<Base, Key> = Base extends object
  ? Plain<Without<Base, Key> & { [K in keyof Only<Base, Key>]-?: Exclude<Only<Base, Key>[K], undefined> }>
  : Base

/** The keys that an input may lack and a result has. */
type DefaultedKeys<Input, Output> = Exclude<
  Output extends unknown ? RequiredKeys<Only<Output, PropertyKey>> : never,
  Input extends unknown ? RequiredKeys<Only<Input, PropertyKey>> : never
>

type Closed<Base> = Base extends object ? Plain<Only<Base, PropertyKey>> : Base

type Opened<Base, Rest> = Base extends object ? Plain<Only<Base, PropertyKey> & { [key: string]: Rest }> : Base

/** The type of a key's definition. The `undefined` of an optional key is the key's own, unless a default stands in. */
type FieldAt<Base, Key, Output> =
  Base extends Record<Key & PropertyKey, infer Value>
    ? Value
    : Output extends Record<Key & PropertyKey, unknown>
      ? Base[Key & keyof Base]
      : Exclude<Base[Key & keyof Base], undefined>

/** A record in which no key is required. */
export type KeyedBy<Key, Value> = unknown extends Key
  ? { [key: string]: Value }
  : NonNullable<unknown> extends Record<Key & PropertyKey, 0>
    ? { [K in Key & PropertyKey]: Value }
    : { [K in Key & PropertyKey]?: Value }

/** `Then` if each of two types fits the other. */
export type IfSame<A, B, Then, Otherwise> = [A, B] extends [B, A] ? Then : Otherwise

/** Carries out the operation of that name on the inferred type `Base`. */
export type Operate<Operation, Base, With> = Operation extends 'extend'
  ? Extended<Base, With>
  : Operation extends 'pick'
    ? Picked<Base, With>
    : Operation extends 'omit'
      ? Omitted<Base, With>
      : Operation extends 'partial'
        ? Loosened<Base, With>
        : Operation extends 'required'
          ? Tightened<Base, With>
          : Operation extends 'exact'
            ? Closed<Base>
            : Operation extends 'withRest'
              ? Opened<Base, With>
              : Operation extends 'coerce'
                ? Coercible<Base>
                : [Operation, With] extends ['requiredInput', [infer Key, infer Output]]
                  ? Tightened<Base, Exclude<ListedKeys<Base> & Key, DefaultedKeys<Base, Output>>>
                  : [Operation, With] extends ['field', [infer Key, infer Output]]
                    ? FieldAt<Exclude<Base, undefined>, Key, Output>
                    : never

type Atom = string | number | bigint | boolean | null | RegExp | CallableFunction | NewableFunction
type Holding<T> =
  | Atom
  | readonly T[]
  | {
      readonly [key: string]: T | undefined
      readonly '~form'?: T & ('array' | 'record' | 'tuple')
      readonly '~standard'?: never
    }

/** Definitions that plainly convert nothing. Matching this costs the compiler far less than comparing two inferences. */
export type Unconverted = Holding<Holding<Holding<Atom>>>
