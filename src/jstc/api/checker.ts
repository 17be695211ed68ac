import { DefinitionError } from '../base/errors.js'
import { isArray, isSafeInteger, map } from '../base/intrinsics.js'
import { type ProtectionLevel, protectionOf } from '../base/protection.js'
import { kindOf } from '../definition/builtins/brands.js'
import { generateCheck, generateReporter } from '../engine/codegen/check.js'
import type { Completing, Definition } from '../inference/completion.js'
import type { Infer, InferEach, ParsedMark } from '../inference/infer.js'
import type { Defined, NoNames, WhileDefining, WithName } from '../inference/names.js'
import type { Narrowed, Refines } from '../inference/narrowing.js'
import type { WellFormed } from '../inference/problems.js'
import { exportSchema } from '../json-schema/targets.js'
import { type CheckerOptions, type HandlerOptions, Registry } from '../plan/registry.js'
import { A_FUNCTION, A_STRING, AN_OBJECT, mustBe, type Rule, validOptions, withDetails } from './arguments.js'
import { guardFunction, type OptionalTail } from './guard.js'
import { isArrayLike, Positions, REFUSED, type Values } from './positions.js'
import { TieredType } from './tiered-type.js'
import type { Type, Validation } from './type.js'
import { TypeCache } from './type-cache.js'

const CHECKER_RULES: Record<keyof CheckerOptions, Rule> = {
  codegen: { expected: "true, false or 'auto'", test: (value) => typeof value === 'boolean' || value === 'auto' },
  maxDepth: { expected: 'a positive integer', test: (value) => isSafeInteger(value) && (value as number) > 0 },
  onWarning: A_FUNCTION,
  message: A_FUNCTION,
}

const HANDLER_RULES: Record<keyof HandlerOptions, Rule> = {
  description: A_STRING,
  jsonSchema: AN_OBJECT,
}

/**
 * A runtime type checker with its own registry of names. Checks never copy, coerce or change a value.
 *
 * @example
 * const checker = new JSTypeChecker()
 * const Point = checker.type({ x: 'number', y: 'number', 'label?': 'string(1..)' })
 * Point.assert(JSON.parse(text))
 */
export class JSTypeChecker<Registered = NoNames> {
  // Methods read the names from their `this` parameter, which leaves the class covariant: a checker with more names
  // fits wherever a plain `JSTypeChecker` is wanted.
  /** For types only. */
  declare readonly '~names': Registered
  readonly #registry: Registry
  readonly #types: TypeCache

  /** An invalid `level` always throws. */
  constructor(level: ProtectionLevel = 'boundary', options: CheckerOptions = {}) {
    this.#registry = new Registry(protectionOf(level), { generateCheck, generateReporter, toJSONSchema: exportSchema })
    this.#registry.options = this.#validSettings('new JSTypeChecker', options, CHECKER_RULES)
    this.#registry.message = withDetails(this.#registry.options.message)
    this.#types = new TypeCache(this.#registry)
  }

  /** Starts a check of several values, position by position: `for([name, age]).check(['string', 'integer'])`. */
  for<Names>(this: JSTypeChecker<Names>, values: ArrayLike<unknown>): Values<Names> {
    return new Positions(this.#types, isArray(values) ? values : this.#arrayLike(values)) as Values<Names>
  }

  /** Whether the value matches the definition. */
  is<Value, const D extends Definition<Names>, Names>(
    this: JSTypeChecker<Names>,
    value: Value,
    definition: WellFormed<D, Names>,
  ): value is Value & Narrowed<Value, Infer<D, Names>, Refines<D>> {
    // A keyword of a primitive cannot be redefined and cannot throw, so it needs no type built.
    if (definition === typeof value && definition !== 'object' && definition !== 'number') return true
    return TieredType.passes(this.#types.of(definition), value)
  }

  /** Returns the value, typed, or throws a `TypeCheckError` whose paths start with `label`. */
  assert<const D extends Definition<Names>, Names>(
    this: JSTypeChecker<Names>,
    value: unknown,
    definition: WellFormed<D, Names>,
    label?: string,
  ): Infer<D, Names> {
    if (label !== undefined && typeof label !== 'string') this.#refuseArgument('assert', 'label', 'a string', label)
    return this.#types.of(definition).assert(value, label) as Infer<D, Names>
  }

  /** Gives `{ ok: true, value }` or `{ ok: false, issues }`. */
  validate<const D extends Definition<Names>, Names>(
    this: JSTypeChecker<Names>,
    value: unknown,
    definition: WellFormed<D, Names>,
  ): Validation<Infer<D, Names>> {
    return this.#types.of(definition).validate(value) as Validation<Infer<D, Names>>
  }

  /** Reads a definition once, for repeated use. The `Type` follows later changes to this checker's registry. */
  type<const D extends Definition<Names>, Names>(
    this: JSTypeChecker<Names>,
    definition: WellFormed<D, Names>,
  ): Type<Infer<D, Names>> & ParsedMark<D, Names> {
    return this.#types.of(definition) as never
  }

  /**
   * `fn` with its arguments checked and its parameters typed. A missing argument is checked as `undefined`.
   * With `returns`, the result is checked too; a promise's when it resolves.
   */
  guard<
    const P extends readonly Definition<Names>[],
    Names,
    Result extends Infer<R, Names> | PromiseLike<Infer<R, Names>>,
    const R extends Definition<Names> = Definition<Names>,
    This = unknown,
  >(
    this: JSTypeChecker<Names>,
    parameters: Completing<P, readonly Definition<NoInfer<Names>>[]>,
    fn: (this: This, ...args: Extract<InferEach<P, Names>, unknown[]>) => Result,
    returns?: Completing<R, Definition<NoInfer<Names>>>,
  ): (this: This, ...args: OptionalTail<InferEach<P, Names>>) => Result {
    if (typeof fn !== 'function') throw new DefinitionError(`guard: fn must be a function, got ${kindOf(fn)}.`)
    const listed = isArray(parameters) || this.#refuseArgument('guard', 'parameters', 'an array', parameters)
    const types = map(listed ? (parameters as readonly unknown[]) : [undefined], (parameter) =>
      this.#types.of(parameter),
    )
    return guardFunction(fn as never, types, returns === undefined ? undefined : this.#types.of(returns)) as never
  }

  /** Registers a predicate under a name. A type guard supplies the name's static type. Returns this checker. */
  addCustomHandler<Name extends string, T, Names>(
    this: JSTypeChecker<Names>,
    name: Name,
    handler: (value: unknown) => value is T,
    options?: HandlerOptions,
  ): JSTypeChecker<WithName<Names, Name, T>>
  /** Registers a predicate under a name, whose static type is `unknown`. Returns this checker. */
  addCustomHandler<Name extends string, Names>(
    this: JSTypeChecker<Names>,
    name: Name,
    handler: (value: unknown) => unknown,
    options?: HandlerOptions,
  ): JSTypeChecker<WithName<Names, Name, unknown>>
  addCustomHandler(name: string, handler: (value: unknown) => unknown, options: HandlerOptions = {}): unknown {
    const method = 'addCustomHandler'
    if (typeof handler !== 'function') this.#refuseArgument(method, 'handler', 'a function', handler)
    else this.#change(method, name, { ...this.#validSettings(method, options, HANDLER_RULES), predicate: handler })
    return this
  }

  /** Names a definition, which may use its own name and names defined later. Returns this checker. */
  define<Name extends string, const D extends Definition<Names>, Names>(
    this: JSTypeChecker<Names>,
    name: Name,
    definition: WellFormed<D, WhileDefining<Names, Name>>,
  ): JSTypeChecker<WithName<Names, Name, Defined<D>>>
  define(name: string, definition: unknown, ...ignored: unknown[]): unknown {
    if (ignored.length > 0) {
      this.#registry.warnOnce('define: only one definition is read; write [a, b] for either, or allOf(a, b) for both.')
    }
    try {
      this.#change('define', name, { kind: 'ref', name, of: this.#types.read(definition, name) })
    } catch (error) {
      this.#registry.misuse(error)
    }
    return this
  }

  /** Whether a handler or definition has this name. Keywords and predefined names do not count. */
  hasCustomHandler(name: string): boolean {
    return this.#isName('hasCustomHandler', name) && this.#registry.entries.has(name)
  }

  /** The names of all handlers and definitions, oldest first. */
  listCustomHandlers(): string[] {
    return [...this.#registry.entries.keys()]
  }

  /** Removes a handler or definition, as far as the level allows. Returns whether it did. */
  removeCustomHandler(name: string): boolean {
    return this.#change('removeCustomHandler', name)
  }

  /** Closes the registry for good. */
  freeze(): this {
    this.#registry.frozen = true
    return this
  }

  /** An independent, unfrozen copy with the same names and options. */
  fork(level: ProtectionLevel = this.getProtectionLevel()): JSTypeChecker<Registered> {
    const copy = new JSTypeChecker<Registered>(level, this.#registry.options)
    this.#registry.entries.forEach((entry, name) => {
      copy.#registry.entries.set(name, entry)
    })
    return copy
  }

  /** The level in force. */
  getProtectionLevel(): ProtectionLevel {
    return this.#registry.protection.level
  }

  /** Changes the level, for existing types too. `sandbox` and `hardened` can never be lowered. */
  setProtectionLevel(level: ProtectionLevel): this {
    const registry = this.#registry
    const protection = protectionOf(level)
    if (registry.protection.strict && protection.rank < registry.protection.rank) {
      throw new DefinitionError(`setProtectionLevel: the ${registry.protection.level} level cannot be lowered.`)
    }
    registry.protection = protection
    registry.invalidate()
    this.#types.forget()
    return this
  }

  #change(method: string, name: string, entry?: Parameters<Registry['change']>[2]): boolean {
    const changed = this.#isName(method, name) && this.#registry.change(method, name, entry)
    if (changed) this.#types.forget()
    return changed
  }

  #arrayLike(values: ArrayLike<unknown>): ArrayLike<unknown> {
    return isArrayLike(values) || this.#refuseArgument('for', 'values', 'an array', values) ? values : REFUSED
  }

  #isName(method: string, name: unknown): boolean {
    return typeof name === 'string' || this.#refuseArgument(method, 'name', 'a string', name)
  }

  #refuseArgument(method: string, argument: string, expected: string, value: unknown): false {
    return this.#registry.misuse(`${method}: ${mustBe(argument, expected, value)}`)
  }

  /** The valid settings among `given`. Any other is misuse. */
  #validSettings<Settings extends object>(
    method: string,
    given: Settings,
    rules: Record<string, Rule>,
  ): Partial<Settings> {
    return validOptions(given, rules, (problem) => this.#registry.misuse(`${method}: ${problem}`))
  }
}
