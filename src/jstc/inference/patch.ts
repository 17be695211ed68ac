import type { ListedKeys } from './builders.js'

// What the static side of `deepPartial` needs to know of a type.

/** The members that are shapes or records, as opposed to lists, dates and other objects with methods. */
export type DataIn<T> =
  T extends Record<string, unknown>
    ? T
    : T extends Error | CallableFunction
      ? never
      : T extends object
        ? [Extract<T[keyof T], CallableFunction>] extends [never]
          ? T
          : never
        : never

export type ValueAt<T, K> = T extends unknown ? T[K & keyof T] : never

/** Whether a key is that of an index signature. */
export type IsIndex<K> = NonNullable<unknown> extends Record<K & PropertyKey, 0> ? true : false

type IsLiteral<V> = [V] extends [string | number | bigint | boolean]
  ? string extends V
    ? false
    : number extends V
      ? false
      : bigint extends V
        ? false
        : boolean extends V
          ? false
          : true
  : false

/** For each member that demands literals at `K`, those in a tuple. */
type Claims<T, K> = T extends Record<K & PropertyKey, infer V> ? (IsLiteral<V> extends true ? [V] : never) : never

type TellsApart<Claim, All = Claim> = Claim extends [infer V]
  ? All extends [infer W]
    ? [V & W] extends [never]
      ? true
      : never
    : never
  : never

type Tags<T, K = ListedKeys<T>> = K extends unknown
  ? Claims<T, K> extends infer Claim
    ? true extends TellsApart<Claim>
      ? K
      : never
    : never
  : never

type Sole<Key, All = Key> = Key extends unknown ? ([All] extends [Key] ? Key : never) : never

/**
 * The tag of the union `All`, if this member has to have it. If several keys could be the tag, the order that decides is
 * not known here, and none counts.
 */
export type TagIn<Member, All> =
  Tags<All> extends infer Keys
    ? Sole<Keys> extends infer Tag extends PropertyKey
      ? Tag extends unknown
        ? Member extends Record<Tag, ValueAt<Claims<All, Tag>, 0>>
          ? Tag
          : never
        : never
      : never
    : never
