import type { Composed } from '../definition/composed.js'
import type { AbsenceIn, Plain } from './builders.js'
import type { Infer } from './infer.js'
import type { Defined, WantsResults } from './names.js'
import type { IsIndex } from './patch.js'

// The static type of a shape. All the work is in deciding which keys are optional. In a *marked* shape, `?` alone decides,
// which is cheap. In a *filled* one, some value has a say too: a default, or another library's schema.
//
// A key keeps its doc comment, its definition and its renaming only if the `as` clause that it passes through can give
// nothing but the key itself. So keys without `?` also pass through one that does not take any `?` off.

/** As `AbsenceIn`, and a name stands for its definition. */
export type Absence<D, Names> = D extends string
  ? D extends keyof Names
    ? Names[D] extends Defined<infer Definition>
      ? AbsenceIn<Definition>
      : never
    : never
  : AbsenceIn<D>

/** `Absence` for a union of many. Without names, the intersection drops all expressions, at no cost for each. */
type AbsenceAmong<Values, Names> = keyof Names extends '~results' ? AbsenceIn<Values & object> : Absence<Values, Names>

type MarkedKeys<Shape> = keyof Shape & `${string}?`
type WithoutMark<K> = K extends `${infer Key}?` ? Key : K

/**
 * Chooses between the two, in the argument of `Infer`: if that has to wait for a type parameter, `Infer` waits as a whole,
 * and no mapped type is written into a declaration. While it waits, the compiler takes the index for `string`, so a
 * generic function sees the marked shape. A result has every key with a default, and so is marked unless one has `?`.
 */
export type OfShape<Shape, Names> = Infer<
  ({ filled: Composed<'filledShape', Shape> } & { [marked: string]: Composed<'markedShape', Shape> })[[
    AbsenceAmong<Shape[keyof Shape], Names>,
  ] extends [never]
    ? string
    : [
          WantsResults<Names>,
          AbsenceAmong<Shape[keyof Shape], Names>,
          AbsenceAmong<Shape[MarkedKeys<Shape>], Names>,
        ] extends [true, 'default', never]
      ? string
      : 'filled'],
  Names
>

// `NoInfer` keeps the compiler from listing the keys of an intersection before someone asks for one. With `[never]`
// for `never`, a generic function would see the union of both branches.
export type OfMarkedShape<Shape, Names, Marked = MarkedKeys<Shape>> =
  MarkedKeys<Shape> extends never
    ? { -readonly [K in keyof Shape]: Infer<Shape[K], Names> } & {}
    : Plain<
        NoInfer<
          { -readonly [K in keyof Shape as K extends Marked ? never : K]: Infer<Shape[K], Names> } & {
            -readonly [K in keyof Shape as K extends Marked ? WithoutMark<K> : never]?:
              | Infer<Shape[K], Names>
              | undefined
          }
        >
      >

type IsOptional<K, Shape, Names> = K extends keyof Shape
  ? [Absence<Shape[K], Names>] extends [never]
    ? K extends `${string}?`
      ? true
      : false
    : WantsResults<Names> extends false
      ? true
      : 'default' extends Absence<Shape[K], Names>
        ? false
        : K extends `${string}?`
          ? true
          : undefined extends Infer<Shape[K], Names>
            ? true
            : false
  : never

/** The first two parts give the keys their order and their types. The third only links them to their declarations. */
export type OfFilledShape<Shape, Names> = Plain<
  NoInfer<
    {
      -readonly [K in keyof Shape as IsOptional<K, Shape, Names> extends true ? never : WithoutMark<K>]: Infer<
        Shape[K],
        Names
      >
    } & {
      -readonly [K in keyof Shape as IsOptional<K, Shape, Names> extends true ? WithoutMark<K> : never]?:
        | Infer<Shape[K], Names>
        | undefined
    } & {
      -readonly [K in keyof Shape as K extends `${string}?` ? never : IsIndex<K> extends true ? never : K]?: unknown
    }
  >
>
