import type { StandardSchema } from '../../common/standard-schema.js'
import type { Infer, Type } from '../../jstc/index.js'
import type { Plain, WellFormed } from '../../jstc/internal.js'
import { demand, refuse } from '../errors/misuse.js'
import type { ItemOf, NoNames, OutputOf } from '../fluent/infer.js'
import { type Choice, type Completer, OPTION_RULES, type OptionSettings } from '../values/value.js'
import { attach, type Spec, spell } from './spec.js'

/** What the type of a builder records besides the type of one value. */
export interface Shape {
  kind: Spec['kind']
  /** Whether there is always a value. */
  certain: boolean
  list: boolean
  key: string | undefined
}

type With<S extends Shape, Key extends keyof Shape, Value> = Extract<Plain<Omit<S, Key> & Record<Key, Value>>, Shape>
type Whole<T, S extends Shape> = S['list'] extends true ? T[] : T
type Written<T, S extends Shape> = S['list'] extends true ? readonly T[] : T
type Fresh<Kind> = { kind: Kind; certain: false; list: false; key: undefined }

/** Describes one option or positional. Each method returns a new builder, so builders can be shared. */
export interface OptionBuilder<T = unknown, S extends Shape = Shape> extends Builder<T, S> {}

class Builder<T = unknown, S extends Shape = Shape> {
  /** For types only. */
  declare readonly '~types': { value: Whole<T, S> | (S['certain'] extends true ? never : undefined); shape: S }
  readonly #spec: Spec

  constructor(spec: Spec) {
    this.#spec = spec
    attach(this, spec)
  }

  /** Adds other names. One letter gets one dash and more get two, unless the name has its own. */
  alias(...aliases: string[]): this {
    this.#only('alias', 'string', 'number', 'boolean')
    for (const alias of aliases) demand('alias', 'aliases', alias, 'string')
    return this.#with({ aliases: [...this.#spec.aliases, ...aliases.map((alias) => spell('alias', alias))] })
  }

  /** Sets the text for help. */
  desc(description: string): this {
    demand('desc', 'description', description, 'string')
    return this.#with({ description })
  }

  /** The same as `desc`. */
  description(description: string): this {
    demand('description', 'description', description, 'string')
    return this.#with({ description })
  }

  /** The command line, the environment or a config file must give a value. */
  required(): OptionBuilder<T, With<S, 'certain', true>> {
    return this.#set('required', 'required', true)
  }

  /** Sets the value for when no source gives one. `min` and `max` do not limit it. */
  default(value: Written<T, S>): OptionBuilder<T, With<S, 'certain', true>> {
    return this.#set('default', 'defaultValue', value)
  }

  /** Leaves it out of help, completion and generated docs. */
  hidden(): this {
    return this.#set('hidden', 'hidden', true)
  }

  /** Allows only these values, given one by one or as an array. */
  enum<const Value extends T & Choice>(
    ...values: readonly [Value, ...Value[]] | [readonly Value[]]
  ): OptionBuilder<Value, S> {
    this.#only('enum', 'string', 'number', 'positional')
    return this.#set('enum', 'choices', values.length === 1 && Array.isArray(values[0]) ? [...values[0]] : values)
  }

  /** The same as `enum`. */
  choices<const Value extends T & Choice>(
    ...values: readonly [Value, ...Value[]] | [readonly Value[]]
  ): OptionBuilder<Value, S> {
    return this.enum<Value>(...values)
  }

  /** Allows only whole numbers. */
  int<Self extends Numeric>(this: Self): Self {
    return (this as unknown as Builder).#limit('int', { integer: true })
  }

  /** Sets the least number allowed. */
  min<Self extends Numeric>(this: Self, min: number): Self {
    demand('min', 'value', min, 'finite')
    return (this as unknown as Builder).#limit('min', { min })
  }

  /** Sets the greatest number allowed. */
  max<Self extends Numeric>(this: Self, max: number): Self {
    demand('max', 'value', max, 'finite')
    return (this as unknown as Builder).#limit('max', { max })
  }

  /** Makes a list: an option may be repeated, with one value each time, and a positional takes all that is left. */
  array(): OptionBuilder<
    ItemOf<T>,
    With<With<S, 'list', true>, 'certain', S['kind'] extends 'positional' ? true : S['certain']>
  > {
    this.#only('array', 'string', 'number', 'positional')
    return this.#with({ variadic: true })
  }

  /** Sets a jstc expression or `Type`, which converts and checks the text. */
  type<const D extends string | Type>(
    type: WellFormed<D, NoNames>,
  ): OptionBuilder<S['list'] extends true ? ItemOf<Infer<D>> : Infer<D>, S> {
    return this.#set('type', 'type', type)
  }

  /** Applies a Standard Schema to each value. Its output is the value. */
  schema<Schema extends StandardSchema>(schema: Schema): OptionBuilder<OutputOf<Schema>, S> {
    return this.#set('schema', 'schema', schema)
  }

  /** Turns text into the value. What it throws becomes a usage issue. */
  parse<Parsed extends S['kind'] extends 'number' ? number : unknown>(
    parse: (text: string) => Parsed,
  ): OptionBuilder<Parsed, S> {
    return this.#set('parse', 'parse', parse)
  }

  /** Reads this environment variable when the command line gives no value. */
  env(name: string): this {
    return this.#set('env', 'env', name)
  }

  /** Sets the heading that help lists it under. */
  group(heading: string): this {
    return this.#set('group', 'group', heading)
  }

  /** Forbids giving it together with the options of these keys or long names. */
  conflicts(...names: (string | readonly string[])[]): this {
    return this.#set('conflicts', 'conflicts', [this.#spec.settings.conflicts ?? [], ...names].flat())
  }

  /** Sets values for other options, by key or long name, that apply when this is given and they are not. */
  implies(values: Readonly<Record<string, unknown>>): this {
    return this.#set('implies', 'implies', values)
  }

  /** Makes a flag count its uses. */
  count(this: { '~types': { shape: { kind: 'boolean' } } }): OptionBuilder<number, S> {
    const builder = this as Builder
    builder.#only('count', 'boolean')
    return builder.#set('count', 'count', true)
  }

  /** Warns on use. `advice` says what to do instead. */
  deprecated(advice?: string): this {
    return this.#set('deprecated', 'deprecated', advice ?? true)
  }

  /** Keeps the value and the default out of help, errors and generated docs. */
  secret(): this {
    return this.#set('secret', 'secret', true)
  }

  /** Lets the option stand bare, with this value. */
  preset(value: Written<T, S>): this {
    this.#only('preset', 'string', 'number')
    return this.#set('preset', 'preset', value)
  }

  /** Sets its key in the handler's options and in config files, in place of the key it is listed under. */
  key<const Key extends string>(key: Key): OptionBuilder<T, With<S, 'key', Key>> {
    return this.#set('key', 'key', key)
  }

  /** Sets where completion finds candidates. */
  complete(source: Completer): this {
    return this.#set('complete', 'complete', source)
  }

  #with(changes: Partial<Spec>): never {
    return new Builder({ ...this.#spec, ...changes }) as never
  }

  #set(method: string, setting: keyof OptionSettings, value: unknown): never {
    demand(method, setting, value, OPTION_RULES[setting])
    return this.#with({ settings: { ...this.#spec.settings, [setting]: value } })
  }

  #limit(method: string, limits: Pick<Spec, 'integer' | 'min' | 'max'>): never {
    this.#only(method, 'number')
    const { min = -Infinity, max = Infinity } = { ...this.#spec, ...limits }
    if (min > max) refuse(method, `the minimum ${min} is above the maximum ${max}.`)
    return this.#with(limits)
  }

  #only(method: string, ...kinds: Spec['kind'][]): void {
    if (!kinds.includes(this.#spec.kind)) refuse(method, `it does not apply to ${this.#spec.kind}().`)
  }
}

type Numeric = { '~types': { shape: { kind: 'number' } } }

function start(kind: Spec['kind'], name: string | undefined): never {
  if (name !== undefined) demand(kind, 'name', name, 'string')
  const written = name === undefined || kind === 'positional' ? name : spell(kind, name)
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
export const string = (name?: string): OptionBuilder<string, Fresh<'string'>> => start('string', name)

/** An option that takes a decimal number. Without a `name`, its key is its name. */
export const number = (name?: string): OptionBuilder<number, Fresh<'number'>> => start('number', name)

/** A flag, which `true`, `false`, `1` or `0` may follow. Without a `name`, its key is its name. */
export const boolean = (name?: string): OptionBuilder<boolean, Fresh<'boolean'>> => start('boolean', name)

/** A value given by position. Help calls it `displayName`, or else by its key. */
export const positional = (displayName?: string): OptionBuilder<string, Fresh<'positional'>> =>
  start('positional', displayName)

/** Builders by key. */
export type OptionSet = Readonly<Record<string, { readonly '~types': { value: unknown; shape: Shape } }>>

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
