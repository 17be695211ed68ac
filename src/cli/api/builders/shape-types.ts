import type { Infer, Parsed } from '../../../jstc/index.js'
import type { OptionBuilder } from './builder.js'

// The static side of `optionsOf`. It finds the leaves in the types that a shape checks and gives.

type KeysOfAny<T> = T extends unknown ? keyof { [K in keyof T as string extends K ? never : K]: 0 } & string : never
type At<T, Key> = T extends unknown ? (Key extends keyof T ? T[Key] : undefined) : never
type PresentAt<T, Key> = Exclude<At<T, Key>, undefined>
type IsUnion<T, Whole = T> = T extends unknown ? ([Whole] extends [T] ? false : true) : never

/** Whether a type is that of one plain object with keys of its own. */
type IsShape<T> = [T] extends [Record<string, unknown>]
  ? string extends keyof T
    ? false
    : IsUnion<T> extends false
      ? true
      : false
  : false

/** What is written under a key of a shape, if that can be told. */
type WrittenAt<D, Key extends string> = Key extends keyof D
  ? D[Key]
  : `${Key}?` extends keyof D
    ? D[`${Key}?`]
    : unknown
type IsForeign<Written> = Written extends { readonly '~standard': unknown }
  ? Written extends { readonly is: unknown }
    ? false
    : true
  : false

/** The leaves, as `[dotted key, input]`, of a member that is written as `D`, checks `In` and gives `Out`. */
type Leaves<Path extends string, D, In, Out, Depth extends 0[] = []> = [
  IsShape<In>,
  IsShape<Out>,
  IsForeign<D>,
  Depth['length'],
] extends [true, true, false, 0 | 1 | 2 | 3 | 4 | 5]
  ? KeysOfAny<In> extends infer Key
    ? Key extends string
      ? Leaves<`${Path}.${Key}`, WrittenAt<D, Key>, PresentAt<In, Key>, PresentAt<Out, Key>, [...Depth, 0]>
      : never
    : never
  : [Path, In]

/** Each of those leaves as `[dotted key, builder]`, for the top key that they are under. */
type Entries<Top extends string, Leaf, Out> = Leaf extends [infer Key, infer Value]
  ? [
      Key,
      OptionBuilder<
        Value,
        {
          kind: [Value] extends [boolean] ? 'boolean' : [Value] extends [number] ? 'number' : 'string'
          certain: [Out] extends [{ [K in Top]: unknown }] ? true : false
          list: false
          key: undefined
          result: { key: Top; value: At<Out, Top> }
        }
      >,
    ]
  : never

type AllEntries<D, In, Out, Top = KeysOfAny<In>> = Top extends string
  ? Entries<Top, Leaves<Top, WrittenAt<D, Top>, PresentAt<In, Top>, PresentAt<Out, Top>>, Out>
  : never

/** The set of builders for a shape. Each `infer` keeps the compiler from exploring a shape that it does not know yet. */
export type BuildersFor<D> = [Exclude<Infer<D>, undefined>, Parsed<D>] extends [infer In, infer Out]
  ? AllEntries<D, In, Out> extends infer All extends [string, unknown]
    ? { [Entry in All as Entry[0]]: Entry[1] }
    : never
  : never
