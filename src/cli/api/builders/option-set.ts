import type { Plain } from '../../../jstc/for-cli/internal.js'

/** What the type of a builder records besides the type of one value. */
export type BuilderFacts = {
  kind: 'string' | 'number' | 'boolean' | 'positional'
  /** Whether there is always a value. */
  certain: boolean
  list: boolean
  key: string | undefined
  /** The number of words in a tuple. */
  words?: number
  repeat?: true
  attached?: true
  /** Whether it has a default or a preset. */
  fallback?: true
  local?: true
  override?: true
  /** For a leaf of a shape: the key and the value that it is part of in the result. */
  result?: { key: string; value: unknown }
}

/** Builders by key. */
export type OptionSet = Readonly<Record<string, { readonly '~types': { value: unknown; shape: BuilderFacts } }>>

type FactsOf<Set extends OptionSet, K extends keyof Set> = Set[K]['~types']['shape']

type KeyIn<Set extends OptionSet, K extends keyof Set> = FactsOf<Set, K>['key'] extends infer Key extends string
  ? Key
  : K

/** The key in the result, if the builder is of this group: written by hand, or a leaf of a shape that is certain or not. */
type KeyIf<Set extends OptionSet, K extends keyof Set, Group> =
  FactsOf<Set, K> extends { result: { key: infer Key extends string }; certain: infer Certain }
    ? Group extends (Certain extends true ? 'certain' : 'optional')
      ? Key
      : never
    : Group extends 'written'
      ? KeyIn<Set, K>
      : never

type ResultOf<Set extends OptionSet, K extends keyof Set> =
  FactsOf<Set, K> extends { result: { value: infer Value } } ? Value : never

/** The values that a handler gets for a set of builders. */
export type TypeOf<Set extends OptionSet> = Plain<
  { -readonly [K in keyof Set as KeyIf<Set, K, 'written'>]: Set[K]['~types']['value'] } & {
    -readonly [K in keyof Set as KeyIf<Set, K, 'certain'>]: Exclude<ResultOf<Set, K>, undefined>
  } & { -readonly [K in keyof Set as KeyIf<Set, K, 'optional'>]?: ResultOf<Set, K> }
>

/** As `TypeOf`, without the positionals: the `options` of a parse result. */
export type OptionsOf<Set extends OptionSet> = TypeOf<{
  [K in keyof Set as FactsOf<Set, K>['kind'] extends 'positional' ? never : K]: Set[K]
}>

/** The keys of the local options in a set. */
export type LocalKeys<Set extends OptionSet> = {
  [K in keyof Set]: FactsOf<Set, K> extends { local: true } ? KeyIn<Set, K> : never
}[keyof Set]

/** As `LocalKeys`, but for a leaf of a shape it gives the key that holds the leaf: `db` for `db.url`. */
export type LocalValueKeys<Set extends OptionSet> = {
  [K in keyof Set]: FactsOf<Set, K> extends { local: true }
    ? FactsOf<Set, K> extends { result: { key: infer Key extends string } }
      ? Key
      : KeyIn<Set, K>
    : never
}[keyof Set]

/** The keys of the options in a set that hide one of a command above. */
export type OverridingKeys<Set extends OptionSet> = {
  [K in keyof Set]: FactsOf<Set, K> extends { override: true } ? KeyIn<Set, K> : never
}[keyof Set]

/** Whether a set has positionals. */
export type HasPositionals<Set extends OptionSet> = 'positional' extends {
  [K in keyof Set]: FactsOf<Set, K>['kind']
}[keyof Set]
  ? true
  : false
