import type { Apply } from './composed.js'
import type { DataIn } from './patch.js'

// What a coercing parser takes, given what it would take without `coerce`.

type OrText<T> = T extends readonly (infer Item)[]
  ? (Item extends object ? object : Item | string) extends infer One
    ? One | readonly One[]
    : never
  : T extends Date
    ? T | string
    : T extends object
      ? object
      : T | string

/** What `coerce: true` takes for a `T`: also text, and one item for a list. Deeper objects are not spelled out. */
export type Coercible<T> = T extends readonly unknown[] | Date
  ? OrText<T>
  : T extends object
    ? { [K in keyof T]: OrText<T[K]> }
    : OrText<T>

/**
 * What `coerce: 'form'` takes for a `T`: every key and row, with each leaf as its type or text. Form libraries derive the
 * names of fields from it. Lists and pairs are spelled out, which defers their items, since `T` may be recursive.
 */
export type FormInput<T> = unknown extends T
  ? T
  : T extends null | undefined
    ? T
    : T extends readonly (infer Item)[]
      ? Item[] extends T
        ? Apply<'form', Item>[]
        : T extends readonly [infer First, infer Second]
          ? [Apply<'form', First>, Apply<'form', Second>]
          : { [I in keyof T]: Apply<'form', T[I]> }
      : T extends DataIn<T>
        ? { [K in keyof T]: Apply<'form', T[K]> }
        : T | string
