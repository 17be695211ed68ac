import type { StandardSchema } from '../../common/standard-schema.js'
import type { Composed } from '../definition/composed.js'
import type { Parse } from './expression.js'
import type { Keywords } from './names.js'

/** Marks a value that passed a check which its static type cannot express. */
export type Checked = { readonly '~checked'?: true }

type TreeRefines<Tree> = Tree extends ['name', keyof Keywords] | ['literal', unknown]
  ? false
  : Tree extends ['array' | 'Set', infer Item]
    ? TreeRefines<Item>
    : true

/** `true` is among the results unless every value of the definition's static type passes it. */
export type Refines<D> = D extends keyof Keywords | boolean | null | CallableFunction | NewableFunction
  ? false
  : D extends string
    ? Parse<D> extends [infer Tree]
      ? TreeRefines<Tree>
      : true
    : D extends number | bigint
      ? number extends D
        ? true
        : bigint extends D
          ? true
          : false
      : D extends StandardSchema | RegExp | Composed
        ? true
        : string extends keyof D
          ? true
          : D extends readonly (infer Member)[]
            ? string extends Member
              ? true
              : Refines<Member>
            : { [K in keyof D]: Refines<D[K]> }[keyof D]

/**
 * What a passed check makes of a `Value`. The compiler removes that type from the failing branch, so a refinement
 * marks it: a string that is no email is still a string.
 */
export type Narrowed<Value, T, Refined = true> = unknown extends T
  ? Checked
  : true extends Refined
    ? unknown extends Value
      ? T
      : [Extract<Value, T>] extends [never]
        ? T
        : T extends null | undefined
          ? T
          : T & Checked
    : T
