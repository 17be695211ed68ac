import type { StandardSchema } from '../../../common/standard-schema.js'

/** What a Standard Schema gives. */
export type OutputOf<Schema extends StandardSchema> = NonNullable<Schema['~standard']['types']>['output']

/** The type of one item of a list whose `type` may describe either an item or the whole. */
export type ItemOf<T> = T extends readonly (infer Item)[] ? Item : T
