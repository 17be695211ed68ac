import type { StandardSchema } from '../../../common/standard-schema.js'
import type { NoNames, Plain, Problems } from '../../../jstc/for-cli/internal.js'
import type { Definition, Infer } from '../../../jstc/index.js'
import type { RunContext } from '../../host/context.js'
import type { ItemOf, OutputOf } from '../../model/params/infer.js'

// The static types that usage strings and settings give. They mirror `model/params/usage.ts`, which reads a usage
// string, and `parse/resolve/`, which makes the values. Each chained call folds one more value into the type arguments.

/** `T`, unless nothing has been declared yet. */
export type Known<T, Otherwise> = unknown extends T ? Otherwise : T

/** `T` as one plain object. Its values are looked at now, or a long chain of calls would nest too deeply to resolve. */
export type Settled<T> = Plain<T> extends infer Flat ? ([Flat[keyof Flat]] extends [unknown] ? Flat : never) : never

/** What a parse result holds. A subcommand may have been chosen, so what is not declared is `unknown`. */
export type ParsedArguments<Arguments> = Known<Arguments, []> extends [] ? unknown[] : Arguments
export type ParsedOptions<Options> = Plain<Known<Options, NoNames>> & Record<string, unknown>

/** The value of one word. `Gathered` says that a list type describes all the words together. */
type Single<Settings, Names, Otherwise, Gathered> = Settings extends { schema: infer Schema extends StandardSchema }
  ? OutputOf<Schema>
  : Settings extends { parse: (text: string) => infer Parsed }
    ? Parsed
    : Settings extends { choices: readonly (infer Choice)[] }
      ? Choice
      : Settings extends { type: infer Type }
        ? Gathered extends true
          ? ItemOf<Infer<Type, Names>>
          : Infer<Type, Names>
        : Otherwise

type Converts = { schema: unknown } | { parse: unknown } | { choices: unknown }
type Described<Settings, Names> = Settings extends { type: infer Type } ? Infer<Type, Names> : string

type Repeated<Item, Usage> = Usage extends `${string}<${string}>${infer Rest}` ? [Item, ...Repeated<Item, Rest>] : []
type TupleOf<Usage, Settings, Names> = Settings extends Converts
  ? Repeated<Single<Settings, Names, string, true>, Usage>
  : [Described<Settings, Names>] extends [[unknown, ...unknown[]]]
    ? Described<Settings, Names>
    : Repeated<Single<Settings, Names, string, true>, Usage>

type GatheredOf<Settings, Names> = [Described<Settings, Names>] extends [Record<string, unknown>]
  ? Settings extends Converts
    ? Record<string, Single<Settings, Names, string, false>>
    : Described<Settings, Names>
  : Single<Settings, Names, string, true>[]

type ValueOf<Usage, Settings, Names> = Usage extends `${string}...${'>' | ']'}${string}`
  ? Single<Settings, Names, string, true>[]
  : Usage extends `${string}>${string}<${string}`
    ? Settings extends { repeat: true }
      ? TupleOf<Usage, Settings, Names>[]
      : TupleOf<Usage, Settings, Names>
    : Settings extends { repeat: true }
      ? GatheredOf<Settings, Names>
      : Single<Settings, Names, string, false>

type HasDefault<Settings> = Settings extends { defaultValue: infer Default }
  ? undefined extends Default
    ? false
    : true
  : false
type IsCertain<Settings> = Settings extends { required: true }
  ? true
  : Settings extends { defaultFrom(context: never): infer Computed }
    ? undefined extends Awaited<Computed>
      ? false
      : true
    : HasDefault<Settings>

/** What `defaultFrom` may give besides the type of the value. A type or choices hold it to that, unless something converts. */
type Unchecked<Settings> = Settings extends { defaultFrom(context: never): infer Computed }
  ? Settings extends { type: unknown } | { choices: unknown }
    ? Settings extends { schema: unknown } | { parse: unknown }
      ? Awaited<Computed>
      : never
    : Awaited<Computed>
  : never

type Widen<T> = T extends string ? string : T extends number ? number : T extends boolean ? boolean : T

/** `Value`, or what a default or preset of another type may put in its place. */
type OrWritten<Value, Settings> = Unnamed<
  | Value
  | (Settings extends { defaultValue: infer Default } ? Outside<Default, Value> : never)
  | (Settings extends { preset: infer Preset } ? Outside<Preset, Value> : never)
  | Outside<Unchecked<Settings>, Value>
>
// Keeps a union's alias out of hovers.
type Unnamed<T> = T extends unknown ? T : never
type Outside<Written, Value> = Written extends Value | readonly unknown[] | undefined ? never : Widen<Written>

/** `Arguments` with one more. */
export type WithArgument<Arguments, Usage extends string, Settings, Names> =
  OrWritten<ValueOf<Usage, Settings, Names>, Settings> extends infer Value
    ? Extract<Arguments, unknown[]> extends infer Before extends unknown[]
      ? string extends Usage
        ? [...Before, ...unknown[]]
        : true extends (Usage extends `<${string}` | `${string}...]` ? true : IsCertain<Settings>)
          ? [...Before, Value]
          : [...Before, Value?]
      : never
    : never

type Flags<Usage> = Usage extends `${infer Head} <${string}`
  ? Head
  : Usage extends `${infer Head} [${string}`
    ? Head
    : Usage extends `${infer Head}[=${string}`
      ? Head
      : Usage
type FirstWord<S> = S extends `${infer Word}${' ' | ',' | '|'}${string}`
  ? Word extends `${string}${' ' | ',' | '|'}${string}`
    ? never
    : Word
  : S
type LastLong<S> = S extends `${infer Name}--${infer Rest}`
  ? Name extends `${string}${' ' | ',' | '|'}`
    ? LastLong<Rest>
    : FirstWord<S>
  : FirstWord<S>
type NameOf<Usage> =
  Flags<Usage> extends `${string}--${infer Long}`
    ? LastLong<Long>
    : Flags<Usage> extends `-${infer Short}`
      ? FirstWord<Short>
      : never

type IsFlag<Usage> = Usage extends `${string}${'<' | '['}${string}` ? false : true
type IsNegation<Usage> = IsFlag<Usage> extends true ? (NameOf<Usage> extends `no-${string}` ? true : false) : false

type KeyOf<Usage, Settings> = Settings extends { key: infer Key extends string }
  ? Key
  : [IsFlag<Usage>, NameOf<Usage>] extends [true, `no-${infer Name}`]
    ? Name
    : NameOf<Usage> & string

type Bare<Usage, Settings> = Usage extends `${string}...]${string}`
  ? never
  : Usage extends `${string}[${string}`
    ? Settings extends { preset: unknown }
      ? never
      : HasDefault<Settings> extends true
        ? never
        : true
    : never

type OptionValue<Usage, Settings, Names> =
  IsFlag<Usage> extends true
    ? Single<Settings, Names, Settings extends { count: true } ? number : boolean, false>
    : OrWritten<ValueOf<Usage, Settings, Names>, Settings> | Bare<Usage, Settings>

type Entry<Key extends string, Value, Certain> = true extends Certain ? { [K in Key]: Value } : { [K in Key]?: Value }

/** `Options` less these keys. It is `Options` itself if it has none of them. */
export type Without<Options, Keys> = [Extract<keyof Options, Keys>] extends [never]
  ? Options
  : Omit<Options, Keys & string>

/** `Options` less the one that an option with `override` hides. `--no-name` may rather be the twin of an own option. */
export type Unhidden<Options, Usage, Settings> = Settings extends { override: true }
  ? IsNegation<Usage> extends true
    ? { [K in keyof Options]: K extends KeyOf<Usage, Settings> ? Options[K] | boolean : Options[K] }
    : Without<Options, KeyOf<Usage, Settings> | NameOf<Usage>>
  : Options

/** `Options` with one more. A key that is there already belongs to the other of `--name` and `--no-name`. */
export type WithOption<Options, Usage extends string, Settings, Names> = string extends Usage
  ? Options & Record<string, unknown>
  : KeyOf<Usage, Settings> extends infer Key extends string
    ? Key extends keyof Options
      ? IsNegation<Usage> extends true
        ? {
            [K in keyof Options]: K extends Key
              ? Options[K] | false | (Settings extends { defaultValue: true } ? true : never)
              : Options[K]
          }
        : Omit<Options, Key> & Entry<Key, OptionValue<Usage, Settings, Names> | false, IsCertain<Settings>>
      : Options &
          Entry<
            Key,
            OptionValue<Usage, Settings, Names>,
            IsNegation<Usage> | IsCertain<Settings> | (Usage extends `${string}...]${string}` ? true : false)
          >
    : never

type Nested<Item, Settings> =
  | Item
  | readonly Item[]
  | (Settings extends { repeat: true } ? readonly (readonly Item[])[] | Readonly<Record<string, Item>> : never)

type Fitting<Written, Settings, Names> = Settings extends { schema: unknown } | { parse: unknown }
  ? unknown
  : [Written] extends [Nested<Single<Settings, Names, unknown, true>, Settings> | undefined]
    ? unknown
    : { error: 'This value does not fit the type or the choices.' }

/** The same settings, with names for an editor to offer in `type`. In the public types, those would break a `satisfies`. */
export type WithCompletion<Settings, Names> = {
  [K in keyof Settings]: K extends 'type'
    ? Extract<Definition<Names>, string> | Exclude<Settings[K], string>
    : Settings[K]
}

/** Rejects, each with a sentence, a malformed `type`, a default or preset that does not fit, and an unknown key. */
export type Vetted<Settings, Allowed, Names> = Settings & {
  [K in keyof Settings]: K extends 'type'
    ? [Problems<Settings[K], Names>] extends [never]
      ? unknown
      : { error: Problems<Settings[K], Names> }
    : K extends keyof Allowed
      ? K extends 'defaultValue' | 'preset'
        ? Fitting<Settings[K], Settings, Names>
        : unknown
      : { error: `There is no setting '${K & string}'.` }
}

// Beside a checker's names, a command's third type argument carries facts under keys that no name can have.

/** `Names`, noting that the options with these keys are local. */
export type WithLocal<Names, Keys> = [Keys] extends [never] ? Names : Names & { '~local': Record<Keys & string, true> }
export type LocalKeyOf<Usage, Settings> = Settings extends { local: true } ? KeyOf<Usage, Settings> : never
export type LocalsIn<Names> = Names extends { '~local': infer Locals } ? keyof Locals : never

/** `Names`, noting what a middleware adds to the context. */
export type WithContext<Names, Added> = [keyof Added] extends [never] ? Names : Names & { '~context': Added }
export type ContextIn<Names> = Names extends { '~context': infer Added } ? RunContext & Added : RunContext

/** `Names`, noting what the handler has to return. */
export type WithResult<Names, Result> = Without<Names, '~result'> & { '~result': Result }
export type ResultIn<Names> = Names extends { '~result': infer Result } ? Result : unknown

type Facts = '~local' | '~context' | '~result'

/** A new checker's names, with the facts noted so far. */
export type WithNames<Before, Names> = [Extract<keyof Before, Facts>] extends [never]
  ? Names
  : Names & Pick<Before, Extract<keyof Before, Facts>>

/** The options and facts that a subcommand inherits. */
export type InheritedOptions<Options, Names> = [LocalsIn<Names>] extends [never]
  ? Options
  : Plain<Omit<Options, LocalsIn<Names>>>
export type InheritedNames<Names> = Without<Names, '~local' | '~result'>

/** `Options` with these keys optional. */
export type Loosened<Options, Keys> = Plain<Omit<Options, Keys & string> & Partial<Pick<Options, Keys & keyof Options>>>

/** The values of builders as a parse result has them: what may be absent is left out, not `undefined`. */
export type AsParsed<Options> = Plain<
  { [K in keyof Options as undefined extends Options[K] ? never : K]: Options[K] } & {
    [K in keyof Options as undefined extends Options[K] ? K : never]?: Exclude<Options[K], undefined>
  }
>
