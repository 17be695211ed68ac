/** What the type of a builder records besides the type of one value. */
export interface BuilderFacts {
  kind: 'string' | 'number' | 'boolean' | 'positional'
  /** Whether there is always a value. */
  certain: boolean
  list: boolean
  key: string | undefined
}

/** Builders by key. */
export type OptionSet = Readonly<Record<string, { readonly '~types': { value: unknown; shape: BuilderFacts } }>>

type KeyIn<Set extends OptionSet, K extends keyof Set> = Set[K]['~types']['shape']['key'] extends infer Key extends
  string
  ? Key
  : K

/** The values that a handler gets for a set of builders. */
export type TypeOf<Set extends OptionSet> = {
  -readonly [K in keyof Set as KeyIn<Set, K>]: Set[K]['~types']['value']
} & {}

/** As `TypeOf`, without the positionals: the `options` of a parse result. */
export type OptionsOf<Set extends OptionSet> = TypeOf<{
  [K in keyof Set as Set[K]['~types']['shape']['kind'] extends 'positional' ? never : K]: Set[K]
}>
