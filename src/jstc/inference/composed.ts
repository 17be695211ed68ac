import type { StandardSchema } from '../../common/standard-schema.js'
import type { Composed } from '../definition/composed.js'
import type { IfSame, KeyedBy, Operate, Plain, Unconverted } from './builders.js'
import type { FormInput } from './coerced.js'
import type { HoldsAny } from './completion.js'
import type { Infer, InferEach, Parsed } from './infer.js'
import type { Inputs, WantsResults } from './names.js'
import type { DataIn, IsIndex, TagIn, ValueAt } from './patch.js'
import type { Absence, OfFilledShape, OfMarkedShape } from './shape.js'

// The static type of what a builder made. A builder's result only records its name and its arguments, since the names in
// those get their meaning from the checker that reads it.

/** Applies an operation to an inferred type. Like a shape, it waits for a type parameter inside `Infer`. */
export type Apply<Operation, Base, With = never> = Infer<
  [Base, With] extends [infer KnownBase, infer KnownWith]
    ? Composed<'applied', [Operation, KnownBase, KnownWith]>
    : never
>

type OfApplied<Call> = Call extends [infer Operation, infer Base, infer With]
  ? Operation extends 'deepPartial'
    ? OfPatch<Base, DataIn<With>>
    : Operation extends 'form'
      ? FormInput<Base>
      : [Operation, With] extends ['patchShape', [infer Shapes, infer Tag]]
        ? OfPatchedShape<Base, Shapes, Tag>
        : Operate<Operation, Base, With>
  : never

/** `Shapes` are those that the input may be. Without any, an object in the result is a transform's, and stays whole. */
type OfPatch<Base, Shapes> = [Shapes] extends [never]
  ? Base
  : Base extends DataIn<Base>
    ? Infer<TagIn<Base, Shapes> extends infer Tag ? Composed<'applied', ['patchShape', Base, [Shapes, Tag]]> : never>
    : Base

type PatchAt<Base, Shapes, K extends keyof Base> = Apply<'deepPartial', Base[K], ValueAt<Shapes, K>>

type OfPatchedShape<Base, Shapes, Tag> = Plain<
  { [K in keyof Base as K extends Tag ? K : IsIndex<K> extends true ? K : never]: PatchAt<Base, Shapes, K> } & {
    [K in keyof Base as K extends Tag ? never : IsIndex<K> extends true ? never : K]?:
      | PatchAt<Base, Shapes, K>
      | undefined
  }
>

/** The builders that look at both the input and the result of their base. */
type OfInspection<Kind, Of, Key, Names, Open> = Kind extends 'deepPartial'
  ? Apply<Kind, Infer<Of, Names, Open>, Infer<Of, Inputs<Names>, Open>>
  : Apply<Kind, Infer<Of, Names, Open>, [Key, Parsed<Of, Names>]>

/** In an input, a key that has a default stays optional. */
type OfRequired<Of, Key, Names, Open> =
  WantsResults<Names> extends true
    ? Apply<'required', Infer<Of, Names, Open>, Key>
    : Apply<'requiredInput', Infer<Of, Names, Open>, [Key, Parsed<Of, Names>]>

/** The builders whose result differs from their input. */
type OfEffect<Kind, Of, With, Names, Open> =
  WantsResults<Names> extends true
    ? Kind extends 'withDefault'
      ? undefined extends Infer<Of, Inputs<Names>, Open>
        ? Exclude<Infer<Of, Names, Open>, undefined>
        : Infer<Of, Names, Open>
      : Kind extends 'withFallback'
        ? Infer<Of, Names, Open>
        : With
    : Kind extends 'withDefault'
      ? Infer<Of, Names, Open> | undefined
      : Kind extends 'narrow'
        ? IfSame<Infer<Of, Names, Open>, Parsed<Of, Names>, With, Infer<Of, Names, Open>>
        : Kind extends 'withFallback'
          ? unknown
          : Infer<Of, Names, Open>

/** A record's key that is parsed to neither text nor a number stays as it was. */
type KeyFrom<Result, Input> = Result extends string | number ? Result : Input

/** The builders of two definitions. */
type OfPair<Kind, First, Second, Names, Open> = Kind extends 'extend'
  ? Apply<Kind, Infer<First, Names, Open>, Infer<Second, Names, Open>>
  : Kind extends 'withRest'
    ? Apply<Kind, Infer<First, Names, Open>, Infer<Second, Names>>
    : Kind extends 'keyedRecord'
      ? KeyedBy<KeyFrom<Infer<Second, Names, Open>, Infer<Second, Inputs<Names>, Open>>, Infer<First, Names>>
      : Kind extends 'checkedTransform'
        ? WantsResults<Names> extends false
          ? Infer<First, Names, Open>
          : Infer<
              Second,
              Second extends StandardSchema
                ? Second extends { readonly is: unknown }
                  ? Inputs<Names>
                  : Names
                : Inputs<Names>,
              Open
            >
        : [Infer<First, Names>, Infer<Second, Names>]

/** A `tupleOf` with all its items. A pair is spelled out, as in `tree.ts`, so that it defers its items. */
type OfItems<Items, Names, Open> = Items extends readonly [infer First, infer Second]
  ? [Infer<First, Names>, Infer<Second, Names>]
  : InferEach<Items, Names, Open>

/** A `tupleOf`, whose input may leave out the last items if they have defaults. The look-up is explained in `shape.ts`. */
type OfTupleOf<Items, Names, Open> = Items extends readonly [...unknown[], infer Last]
  ? ({ short: Infer<Last extends unknown ? Composed<'shortTuple', Items> : never, Names, Open> } & {
      [whole: string]: OfItems<Items, Names, Open>
    })['default' extends Absence<Last, Names> ? (WantsResults<Names> extends true ? string : 'short') : string]
  : OfItems<Items, Names, Open>

type OfShortTuple<Items, Names, Open, Tail extends unknown[] = []> = Items extends readonly [...infer Rest, infer Last]
  ? 'default' extends Absence<Last, Names>
    ? OfShortTuple<Rest, Names, Open, [Infer<Last, Names, Open>?, ...Tail]>
    : [...Extract<InferEach<Items, Names, Open>, unknown[]>, ...Tail]
  : Tail

// Parameters are contravariant, so one inferred from several is their intersection.
type OfAll<Members, Names, Open> = {
  [I in keyof Members]: (member: Infer<Members[I], Names, Open>) => void
} extends readonly ((member: infer All) => void)[]
  ? All
  : never

/** Gives a `Type` the type that parsing by it yields, if that is not the one that it checks. */
type OfMark<D, Names> = [keyof Names, D] extends [never, Unconverted]
  ? unknown
  : IfSame<
      Infer<D, Names>,
      Parsed<D, Names>,
      unknown,
      { readonly '~parsed': Parsed<D, Names>; readonly '~absence': Extract<Absence<D, Names>, 'default'> }
    >

/** The kinds that no builder makes. They only route a step through `Infer`, and libraries' declaration files hold them. */
type Step = 'markedShape' | 'filledShape' | 'applied' | 'mark' | 'holdsAny' | 'shortTuple'

type OfStep<Kind, Of, Names, Open> = Kind extends 'markedShape'
  ? OfMarkedShape<Of, Names>
  : Kind extends 'filledShape'
    ? OfFilledShape<Of, Names>
    : Kind extends 'applied'
      ? OfApplied<Of>
      : Kind extends 'mark'
        ? OfMark<Of, Names>
        : Kind extends 'holdsAny'
          ? HoldsAny<Of>
          : OfShortTuple<Of, Names, Open>

/** The static type of the composed definition `D`, which the builder `Kind` made from `Of`. */
export type OfComposed<D, Kind, Of, Names, Open> = Kind extends Step
  ? OfStep<Kind, Of, Names, Open>
  : Kind extends 'array'
    ? Infer<Of, Names>[]
    : Kind extends 'record'
      ? { [key: string]: Infer<Of, Names> }
      : Kind extends 'tuple'
        ? OfTupleOf<Of, Names, Open>
        : Kind extends 'annotate' | 'refine' | 'firstOf'
          ? Infer<Of, Names, Open>
          : Kind extends 'exact'
            ? Apply<Kind, Infer<Of, Names, Open>>
            : Kind extends 'oneOf'
              ? D['~with' & keyof D]
              : Kind extends 'allOf'
                ? OfAll<Of, Names, Open>
                : Kind extends 'withDefault' | 'withFallback' | 'narrow' | 'transform'
                  ? OfEffect<Kind, Of, D['~with' & keyof D], Names, Open>
                  : Kind extends 'required'
                    ? OfRequired<Of, D['~with' & keyof D], Names, Open>
                    : Kind extends 'pick' | 'omit' | 'partial'
                      ? Apply<Kind, Infer<Of, Names, Open>, D['~with' & keyof D]>
                      : Kind extends 'deepPartial' | 'field'
                        ? OfInspection<Kind, Of, D['~with' & keyof D], Names, Open>
                        : Of extends readonly [infer First, infer Second]
                          ? OfPair<Kind, First, Second, Names, Open>
                          : InferEach<Of, Names, Open>
