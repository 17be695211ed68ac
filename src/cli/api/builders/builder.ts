import { quote } from '../../../common/quote.js'
import type { StandardSchema } from '../../../common/standard-schema.js'
import type { Composed, Expression, NoNames, Plain, WellFormed } from '../../../jstc/for-cli/internal.js'
import type { Infer, Type } from '../../../jstc/index.js'
import { assertArgument, assertArgumentOf, refuse, withErrorPrefix } from '../../errors/misuse.js'
import type { ItemOf, OutputOf } from '../../model/params/infer.js'
import {
  type Choice,
  type Completer,
  type DefaultContext,
  SETTINGS,
  type SettingName,
} from '../../model/params/settings.js'
import { isValueName } from '../../model/params/usage.js'
import type { BuilderFacts } from './option-set.js'
import { attachSpec, freeSpellingOf, type Spec, spellingOf } from './spec.js'

type With<S extends BuilderFacts, Key extends keyof BuilderFacts, Value> = Extract<
  Plain<Omit<S, Key> & Record<Key, Value>>,
  BuilderFacts
>
type IsRecord<T> = [T] extends [readonly unknown[] | Date]
  ? false
  : [T] extends [Record<string, unknown>]
    ? true
    : false
type Filled<T, Size, Tuple extends T[] = []> = Tuple['length'] extends Size ? Tuple : Filled<T, Size, [...Tuple, T]>
/** What one use gives. For a tuple, `T` is either that or each of its words. */
type OneUse<T, S> = S extends { words: infer Words } ? ([T] extends [readonly unknown[]] ? T : Filled<T, Words>) : T
type IsList<T, S extends BuilderFacts> = S['list'] extends true
  ? true
  : S extends { repeat: true }
    ? S extends { words: unknown }
      ? true
      : IsRecord<T> extends true
        ? false
        : true
    : false
type Item<T, S> = S extends { words: unknown } ? OneUse<T, S> : S extends { repeat: true } ? ItemOf<T> : T
type Whole<T, S extends BuilderFacts> = IsList<T, S> extends true ? Item<T, S>[] : OneUse<T, S>
type Written<T, S extends BuilderFacts> =
  IsList<T, S> extends true ? readonly Item<T, S>[] : S extends { words: unknown } ? Readonly<OneUse<T, S>> : T
/** What an attached option gives when it stands bare and has nothing else to give. */
type Bare<S> = S extends { attached: true }
  ? S extends { fallback: true } | { kind: 'boolean' }
    ? never
    : true
  : never
type WithFallback<S extends BuilderFacts> = With<S, 'fallback', true>
type Fresh<Kind> = { kind: Kind; certain: false; list: false; key: undefined }

type Kinds = readonly Spec['kind'][]
const OPTIONS: Kinds = ['string', 'number', 'boolean']
const OPTIONS_WITH_VALUE: Kinds = ['string', 'number']
const WITH_VALUE: Kinds = ['string', 'number', 'positional']

/** Describes one option or positional. Each method returns a new builder, so builders can be shared. */
export interface OptionBuilder<T = unknown, S extends BuilderFacts = BuilderFacts> extends Builder<T, S> {}

/** A method for each setting, so that the compiler asks for that of a new one. */
type SettingMethods = Record<Exclude<SettingName, 'defaultValue'> | 'default', unknown>

export class Builder<T = unknown, S extends BuilderFacts = BuilderFacts> implements SettingMethods {
  /** For types only. */
  declare readonly '~types': {
    value: Whole<T, S> | Bare<S> | (S['certain'] extends true ? never : undefined)
    shape: S
  }
  readonly #spec: Spec

  constructor(spec: Spec) {
    this.#spec = spec
    attachSpec(this, spec)
  }

  /** Adds other names. One letter gets one dash and more get two, unless the name has its own. */
  alias(...aliases: string[]): this {
    this.#assertKind('alias', OPTIONS)
    for (const alias of aliases) assertArgumentOf('alias', 'aliases', alias, 'string')
    const spellings = withErrorPrefix('alias', () =>
      aliases.map((alias) => freeSpellingOf(alias, ' in place of this alias')),
    )
    return this.#with({ aliases: [...this.#spec.aliases, ...spellings] })
  }

  /** Sets the text for help. */
  desc(description: string): this {
    assertArgumentOf('desc', 'description', description, 'string')
    return this.#with({ description })
  }

  /** The same as `desc`. */
  description(description: string): this {
    assertArgumentOf('description', 'description', description, 'string')
    return this.#with({ description })
  }

  /** The command line, the environment or a config file must give a value. */
  required(): OptionBuilder<T, With<S, 'certain', true>> {
    return this.#set('required', true)
  }

  /** Sets the value for when no source gives one. `min` and `max` do not limit it. */
  default(value: Written<T, S>): OptionBuilder<T, With<WithFallback<S>, 'certain', true>> {
    return this.#set('defaultValue', value, undefined, 'default')
  }

  /** Leaves it out of help, completion and generated docs. */
  hidden(): this {
    return this.#set('hidden', true)
  }

  /** Allows only these values, given one by one or as an array. */
  enum<const Value extends T & Choice>(
    ...values: readonly [Value, ...Value[]] | [readonly Value[]]
  ): OptionBuilder<NoInfer<Value>, S> {
    const choices = values.length === 1 && Array.isArray(values[0]) ? [...values[0]] : values
    return this.#set('choices', choices, WITH_VALUE, 'enum')
  }

  /** The same as `enum`. */
  choices<const Value extends T & Choice>(
    ...values: readonly [Value, ...Value[]] | [readonly Value[]]
  ): OptionBuilder<NoInfer<Value>, S> {
    return this.enum<Value>(...values)
  }

  /** Allows only whole numbers. */
  int<Self extends Numeric>(this: Self): Self {
    return Builder.#limit(this, 'int', { integer: true })
  }

  /** Sets the least number allowed. */
  min<Self extends Numeric>(this: Self, min: number): Self {
    assertArgumentOf('min', 'value', min, 'finite')
    return Builder.#limit(this, 'min', { min })
  }

  /** Sets the greatest number allowed. */
  max<Self extends Numeric>(this: Self, max: number): Self {
    assertArgumentOf('max', 'value', max, 'finite')
    return Builder.#limit(this, 'max', { max })
  }

  /** Makes a list: an option may be repeated, with one value each time, and a positional takes all that is left. */
  array(): OptionBuilder<
    S extends { words: unknown } ? T : ItemOf<T>,
    With<With<S, 'list', true>, 'certain', S['kind'] extends 'positional' ? true : S['certain']>
  > {
    this.#assertKind('array', WITH_VALUE)
    return this.#with({ variadic: true })
  }

  /** Sets a jstc expression, `Type` or composed definition, which converts and checks the text. */
  type<const D extends Expression | Type | Composed>(
    type: WellFormed<D, NoNames>,
  ): OptionBuilder<S extends { words: unknown } ? Infer<D> : S['list'] extends true ? ItemOf<Infer<D>> : Infer<D>, S> {
    return this.#set('type', type)
  }

  /** Applies a Standard Schema to each value. Its output is the value. */
  schema<Schema extends StandardSchema>(schema: Schema): OptionBuilder<OutputOf<NoInfer<Schema>>, S> {
    return this.#set('schema', schema)
  }

  /** Turns text into the value. What it throws becomes a usage issue. */
  parse<Parsed extends S['kind'] extends 'number' ? number : unknown>(
    parse: (text: string) => Parsed,
  ): OptionBuilder<NoInfer<Parsed>, S> {
    return this.#set('parse', parse)
  }

  /** Reads this environment variable when the command line gives no value. */
  env(name: string): this {
    return this.#set('env', name)
  }

  /** Sets the heading that help lists it under. */
  group(heading: string): this {
    return this.#set('group', heading)
  }

  /** Forbids giving it together with the options of these keys or long names. */
  conflicts(...names: (string | readonly string[])[]): this {
    return this.#addNames('conflicts', names)
  }

  /** Sets values for other options, by key or long name, that apply when this is given and they are not. */
  implies(values: Readonly<Record<string, unknown>>): this {
    return this.#set('implies', values)
  }

  /** Makes a flag count its uses. */
  count(this: { '~types': { shape: { kind: 'boolean' } } }): OptionBuilder<number, S> {
    return (this as Builder).#set('count', true, ['boolean'])
  }

  /** Warns on use. `advice` says what to do instead. */
  deprecated(advice?: string): this {
    return this.#set('deprecated', advice ?? true)
  }

  /** Keeps the value and the default out of help, errors and generated docs. */
  secret(): this {
    return this.#set('secret', true)
  }

  /** Lets the option stand bare, with this value. */
  preset(value: Written<T, S>): OptionBuilder<T, WithFallback<S>> {
    return this.#set('preset', value, OPTIONS_WITH_VALUE)
  }

  /** Sets its key in the handler's options and in config files, in place of the key it is listed under. */
  key<const Key extends string>(key: Key): OptionBuilder<T, With<S, 'key', NoInfer<Key>>> {
    if (this.#spec.fromShape) refuse('key: the option of a shape keeps its place in that shape.')
    return this.#set('key', key)
  }

  /** Sets where completion finds candidates. */
  complete(source: Completer): this {
    return this.#set('complete', source)
  }

  /** The options of these keys or long names must be given too, when this is. */
  requires(...names: (string | readonly string[])[]): this {
    return this.#addNames('requires', names)
  }

  /** Asks at a terminal when no source gives a value. */
  prompt(question: string | boolean = true): this {
    return this.#set('prompt', question)
  }

  /**
   * Makes a positional a list that takes words verbatim: all from its first word on, positionals and undeclared options
   * (`'unknown'`), or those after the first `--`.
   */
  passThrough(
    mode: true | 'unknown' | '--' = true,
  ): OptionBuilder<ItemOf<T>, With<With<S, 'list', true>, 'certain', true>> {
    return (this.#with({ variadic: true }) as Builder).#set('passThrough', mode, ['positional'])
  }

  /** Gives a positional the last word, so that it may follow a list. */
  last(): this {
    return this.#set('last', true, ['positional'])
  }

  /** Gathers one value from each use: `key=value` pairs into an object if its `type` is a record, or else a list. */
  repeat(): OptionBuilder<T, With<S, 'repeat', true>> {
    return this.#set('repeat', true, OPTIONS_WITH_VALUE)
  }

  /** Takes a tuple, with one word for each of these names. */
  values<const Names extends readonly [string, string, ...string[]]>(
    ...names: Names
  ): OptionBuilder<T, With<S, 'words', NoInfer<Names['length']>>> {
    this.#assertKind('values', OPTIONS_WITH_VALUE)
    assertArgumentOf('values', 'names', names, 'string[](2..)')
    for (const name of names) assertValueName('values', name)
    return this.#with({ valueNames: names })
  }

  /** Sets what help calls the value: `--out <dir>`. */
  placeholder(name: string): this {
    this.#assertKind('placeholder', OPTIONS_WITH_VALUE)
    assertArgumentOf('placeholder', 'name', name, 'string')
    assertValueName('placeholder', name)
    return this.#with({ placeholder: name, valueNames: this.#spec.valueNames?.map(() => name) })
  }

  /**
   * Takes a value only when it is attached, as in `--color=auto`. Bare, it gives its preset, else its default, else `true`.
   * A flag then leaves a following `true`, `false`, `1` or `0` to the positionals.
   */
  attached(): OptionBuilder<T, With<S, 'attached', true>> {
    this.#assertKind('attached', OPTIONS)
    return this.#with({ attached: true })
  }

  /** Keeps the option from subcommands: it is read only before their names, and they may reuse its own. */
  local(): OptionBuilder<T, With<S, 'local', true>> {
    return this.#set('local', true, OPTIONS)
  }

  /**
   * Computes the default, if no source gives a value and the line has no usage issue. `undefined` means none. Under `run`
   * and `CLI` it may be asynchronous.
   */
  defaultFrom<Computed extends Written<T, S> | undefined, Options = Record<string, unknown>>(
    compute: (context: DefaultContext<Options>) => Computed | PromiseLike<Computed>,
  ): OptionBuilder<T, undefined extends NoInfer<Computed> ? S : With<S, 'certain', true>> {
    return this.#set('defaultFrom', compute)
  }

  /** Sets what help says in place of the default. */
  defaultDescription(text: string): this {
    return this.#set('defaultDescription', text)
  }

  /** Takes the next word as its value whatever that is, as in `--node-args --inspect`. */
  allowDash(): this {
    return this.#set('allowDash', true, OPTIONS_WITH_VALUE)
  }

  /** Makes the value an absolute path: from a config file's own folder, or else from the working folder. */
  path(): this {
    return this.#set('path', true, ['string', 'positional'])
  }

  /** Adds variables to try, in order, after its own. */
  envAliases(...names: (string | readonly string[])[]): this {
    return this.#addNames('envAliases', names)
  }

  /** With `false`, the program's `envPrefix` gives it no variable. */
  envPrefix(applies: boolean): this {
    return this.#set('envPrefix', applies, OPTIONS)
  }

  /** With `false`, no config file can set it. Its key in a file gets a warning. */
  config(applies: boolean): this {
    return this.#set('config', applies)
  }

  /** Lets it hide a fluent option of a command above, as it would hide a builder. */
  override(): OptionBuilder<T, With<S, 'override', true>> {
    return this.#set('override', true, OPTIONS)
  }

  /** Adds reserved spellings (`-h`, `--help`, `-v`, `--version`), which the built-in options then do without. */
  reclaim(...spellings: string[]): this {
    this.#assertKind('reclaim', OPTIONS)
    assertArgumentOf('reclaim', 'spellings', spellings, 'string[](1..)')
    return this.#with({
      aliases: [...this.#spec.aliases, ...withErrorPrefix('reclaim', () => spellings.map(spellingOf))],
    })
  }

  #with(changes: Partial<Spec>): never {
    return new Builder({ ...this.#spec, ...changes }) as never
  }

  #addNames(setting: 'conflicts' | 'requires' | 'envAliases', names: (string | readonly string[])[]): never {
    return this.#set(setting, [this.#spec.settings[setting] ?? [], ...names].flat())
  }

  /** Without `kinds`, the setting applies to every builder. */
  #set(setting: SettingName, value: unknown, kinds?: Kinds, method: string = setting): never {
    if (kinds) this.#assertKind(method, kinds)
    assertArgumentOf(method, setting, value, SETTINGS[setting].rule)
    return this.#with({ settings: { ...this.#spec.settings, [setting]: value } })
  }

  static #limit(numeric: Numeric, method: string, limits: Pick<Spec, 'integer' | 'min' | 'max'>): never {
    const builder = numeric as Builder
    builder.#assertKind(method, ['number'])
    const { min = -Infinity, max = Infinity } = { ...builder.#spec, ...limits }
    if (min > max) refuse(`${method}: the minimum ${min} is above the maximum ${max}.`)
    return builder.#with(limits)
  }

  #assertKind(method: string, kinds: Kinds): void {
    if (!kinds.includes(this.#spec.kind)) refuse(`${method}: it does not apply to ${this.#spec.kind}().`)
  }
}

type Numeric = { '~types': { shape: { kind: 'number' } } }

function assertValueName(method: string, name: string): void {
  if (!isValueName(name)) refuse(`${method}: the name ${quote(name)} must be a word without brackets.`)
}

function startBuilder(kind: Spec['kind'], name: string | undefined): never {
  const written =
    name === undefined
      ? name
      : withErrorPrefix(kind, () => {
          assertArgument('name', name, 'string')
          return kind === 'positional' ? name : freeSpellingOf(name, ` and give ${kind}() no name`)
        })
  const limits = { integer: false, min: undefined, max: undefined }
  return new Builder({
    kind,
    name: written,
    aliases: [],
    description: '',
    variadic: false,
    settings: {},
    ...limits,
  }) as never
}

/** An option that takes text. Without a `name`, its key is its name. */
export const string = (name?: string): OptionBuilder<string, Fresh<'string'>> => startBuilder('string', name)

/** An option that takes a decimal number. Without a `name`, its key is its name. */
export const number = (name?: string): OptionBuilder<number, Fresh<'number'>> => startBuilder('number', name)

/** A flag, which `true`, `false`, `1` or `0` may follow. Without a `name`, its key is its name. */
export const boolean = (name?: string): OptionBuilder<boolean, Fresh<'boolean'>> => startBuilder('boolean', name)

/** A value given by position. Help calls it `displayName`, or else by its key. */
export const positional = (displayName?: string): OptionBuilder<string, Fresh<'positional'>> =>
  startBuilder('positional', displayName)
