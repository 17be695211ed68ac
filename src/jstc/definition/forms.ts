import type { StandardSchema } from '../../common/standard-schema.js'

/** A definition made by `arrayOf`, `recordOf`, `tupleOf` or `exact`. It is anonymous, so that users' declarations can spell it. */
export type Form<Kind extends string = 'array' | 'record' | 'tuple' | 'exact', Of = unknown> = [
  { readonly '~form': Kind; readonly of: Of },
][0]

/** An object whose values are definitions. A key that ends in `?` is optional. */
export interface ShapeDefinition {
  readonly [key: string]: JSTypeOrArray
}

/** One definition: an expression, a constructor, a shape, a pattern, a `Type` or a Standard Schema. */
export type JSType = string | RegExp | NewableFunction | CallableFunction | StandardSchema | Form | ShapeDefinition

/** A definition, or an array of them that means any of its members. */
export type JSTypeOrArray = JSType | readonly JSTypeOrArray[]

// A class, so that no shape can be taken for a form.
class Wrapper<Kind extends string, Of> {
  readonly '~form': Kind
  readonly of: Of

  constructor(kind: Kind, of: Of) {
    this['~form'] = kind
    this.of = of
  }
}

/** An array whose every item matches `definition`. */
export const arrayOf = <const D extends JSTypeOrArray>(definition: D): Form<'array', D> =>
  new Wrapper('array', definition)

/** An object whose every own enumerable value matches `definition`. */
export const recordOf = <const D extends JSTypeOrArray>(definition: D): Form<'record', D> =>
  new Wrapper('record', definition)

/** An array with exactly one item for each definition. */
export const tupleOf = <const D extends readonly JSTypeOrArray[]>(...definitions: D): Form<'tuple', D> =>
  new Wrapper('tuple', definitions)

/** A shape that also refuses keys it does not list. Nested shapes are not affected. */
export const exact = <const D extends ShapeDefinition>(shape: D): Form<'exact', D> => new Wrapper('exact', shape)
