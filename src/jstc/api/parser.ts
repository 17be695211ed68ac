import {
  type JSONSchema,
  type JSONSchemaOptions,
  type StandardConverter,
  VENDOR,
} from '../../common/standard-schema.js'
import { DefinitionError, type Issue, TypeCheckError } from '../base/errors.js'
import type { JSTypeOrArray } from '../definition/composed.js'
import type { Convert, Converters } from '../engine/closures/parse/builder.js'
import { convertersOf } from '../engine/closures/parse/converters.js'
import { SHORTCUTS } from '../engine/closures/parse/quick.js'
import { HOT, heatOf, tryToCompile } from '../engine/codegen/heat.js'
import { generateConvert, generateParser } from '../engine/codegen/parse.js'
import { COERCION } from '../engine/coerce/coercion.js'
import { giveUp, type Meter, newMeter, rethrowUnlessRecoverable } from '../engine/meter.js'
import type { ParseSettings } from '../engine/mode.js'
import { FAILED, type UnknownKeys } from '../engine/results.js'
import { modeOf, parseCarefully } from '../engine/walk/parse/careful.js'
import type { Apply, Infer, NoNames, Parsed } from '../inference/infer.js'
import type { WellFormed } from '../inference/problems.js'
import { amendmentFor } from '../json-schema/parser/parser-schema.js'
import { exportSchema } from '../json-schema/targets.js'
import { INSIDE, type Inside, insideOf, isType } from '../plan/inside.js'
import type { Plan } from '../plan/link.js'
import { type Rule, refuserFor, validOptions } from './arguments.js'
import type { JSTypeChecker } from './checker.js'
import { JSTC } from './jstc.js'
import type { Type, Validation } from './type.js'

/** Settings for a parser. */
export type ParserOptions<Names = NoNames, Coerces extends boolean = boolean> = {
  /** Gives the names, level, limits and messages. Default: the `Type`'s own checker, else `JSTC`. */
  readonly checker?: JSTypeChecker<Names> | undefined
  /** What becomes of keys that a shape does not list, unless it is `exact` or has a rest. Default: `'strip'`. */
  readonly unknownKeys?: UnknownKeys | undefined
  /** Whether text converts to the numbers, booleans, dates and lists that the definition asks for. Default: `false`. */
  readonly coerce?: Coerces | undefined
}

/** Turns a value into a new one of type `Output`, or says what is wrong. `parse` and `tryParse` work detached. */
export interface Parser<Output = unknown, Input = unknown> {
  /** Returns the result, or throws a `TypeCheckError` whose paths start with `label`. */
  readonly parse: (value: unknown, label?: string) => Output
  /** Gives the result, or the issues. */
  readonly tryParse: (value: unknown) => Validation<Output>
  /** The definition as text. */
  toString(): string
  /** What it takes or, with `io: 'output'`, gives. Throws a `DefinitionError` naming what that cannot express. */
  toJSONSchema(options?: JSONSchemaOptions & { readonly io?: 'input' | 'output' }): JSONSchema
  /** Standard Schema v1 and Standard JSON Schema, for libraries that accept any validator. */
  readonly '~standard': {
    readonly version: 1
    readonly vendor: string
    readonly validate: (value: unknown) => { value: Output; issues?: undefined } | { issues: Issue[] }
    readonly jsonSchema: StandardConverter
    readonly types?: { readonly input: Input; readonly output: Output } | undefined
  }
}

const RULES: Record<keyof ParserOptions, Rule> = {
  checker: {
    expected: 'a JSTypeChecker',
    test: (value) => typeof (value as JSTypeChecker | null)?.addCustomHandler === 'function',
  },
  unknownKeys: {
    expected: "'strip', 'keep' or 'refuse'",
    test: (value) => value === 'strip' || value === 'keep' || value === 'refuse',
  },
  coerce: { expected: 'a boolean', test: (value) => typeof value === 'boolean' },
}

/** A symbol, so that nothing added to `Object.prototype` can stand in for the code that is absent at first. */
const FIRST = /* @__PURE__ */ Symbol()

type FastParse = (value: unknown) => unknown

/** All that was built for one epoch of the registry. */
interface Build {
  epoch: number
  plan: Plan
  converters: Converters
  convert: Convert
  heat: number
  generated: FastParse | undefined
  /** The same two, for its work inside another definition. */
  nestedHeat: number
  nestedConvert: Convert
}

/**
 * The class that parses with closures at first, and with generated code once it is hot. The careful walk takes what those
 * fail. It is made by a call, since a bundler keeps a top-level class that has computed keys, and all that this one uses.
 */
const defineTieredParser = () =>
  class TieredParser implements Parser {
    readonly #type: Type
    readonly #inside: Inside
    readonly #settings: ParseSettings
    #build: Build | undefined
    /** Holds the first generated code, where the engine takes it for a constant. See `TieredType`. */
    readonly #slot: { [FIRST]?: FastParse }

    readonly parse: Parser['parse']
    readonly tryParse: Parser['tryParse']
    readonly #definition: unknown

    constructor(definition: unknown, type: Type, settings: ParseSettings) {
      this.#definition = definition
      this.#type = type
      this.#inside = insideOf(type)
      this.#settings = settings
      const slot: { [FIRST]?: FastParse } = {}
      this.#slot = slot
      const parseFast: FastParse = (value) => {
        const generated = slot[FIRST]
        return generated !== undefined ? generated(value) : this.#dispatch(value)
      }
      this.parse = (value, label) => {
        const result = parseFast(value)
        return result !== FAILED ? result : this.#parseOrThrow(value, label)
      }
      this.tryParse = (value) => {
        const result = parseFast(value)
        return result !== FAILED ? { ok: true, value: result } : this.#parseCarefully(value)
      }
    }

    get definition(): unknown {
      return this.#definition
    }

    toString(): string {
      return `parserOf(${this.#type})`
    }

    toJSONSchema({ target, io = 'input' }: Parameters<Parser['toJSONSchema']>[0] = {}): JSONSchema {
      if (io !== 'input' && io !== 'output') throw new DefinitionError("toJSONSchema: io must be 'input' or 'output'.")
      return exportSchema(this.#inside.link().plan.root, target, amendmentFor(io, this.#settings.unknownKeys))
    }

    get '~standard'(): Parser['~standard'] {
      return {
        version: 1,
        vendor: VENDOR,
        validate: (value) => {
          const outcome = this.tryParse(value)
          return outcome.ok ? { value: outcome.value } : { issues: outcome.issues }
        },
        jsonSchema: {
          input: (options) => this.toJSONSchema({ target: options?.target }),
          output: (options) => this.toJSONSchema({ target: options?.target, io: 'output' }),
        },
      }
    }

    get [INSIDE](): Inside {
      const settings = this.#settings
      return {
        ...this.#inside,
        parser: {
          settings,
          modeOf: (builds) => modeOf(settings, builds),
          convert: (value, levelsLeft, meter) => this.#convertNested(value, levelsLeft, meter),
          amendmentFor: (io) => amendmentFor(io, settings.unknownKeys),
        },
      }
    }

    #current(): Build {
      const { epoch } = this.#inside.registry
      if (this.#build?.epoch !== epoch) {
        const { plan } = this.#inside.link()
        const converters = convertersOf(plan, modeOf(this.#settings))
        const convert = plan.needsMemo ? giveUp : converters.ofPart(plan.root)
        this.#build = {
          epoch,
          plan,
          converters,
          convert,
          heat: 0,
          generated: undefined,
          nestedHeat: 0,
          nestedConvert: convert,
        }
      }
      return this.#build
    }

    #dispatch(value: unknown): unknown {
      const build = this.#current()
      return build.generated ? build.generated(value) : this.#interpret(build, value)
    }

    /** Parses on the meter of the definition around it. */
    #convertNested(value: unknown, levelsLeft: number, meter: Meter): unknown {
      const build = this.#current()
      const turnsHot = build.nestedHeat === HOT - 1
      if (build.nestedHeat < HOT) build.nestedHeat++
      if (turnsHot && !this.#settings.coercion) {
        build.nestedConvert =
          tryToCompile(this.#inside.registry, () => generateConvert(build.converters)) ?? build.convert
      }
      return build.nestedConvert(this.#unlessBlank(build.plan, value), levelsLeft, meter)
    }

    #interpret(build: Build, value: unknown): unknown {
      const { plan } = build
      const meter = newMeter()
      let result: unknown = FAILED
      try {
        result = build.convert(this.#unlessBlank(plan, value), plan.maxDepth, meter)
      } catch (error) {
        rethrowUnlessRecoverable(error, plan.protection)
      }
      if (build.heat < HOT) {
        build.heat += heatOf(meter)
        // Coercion tries one reading after another, which source would not speed up.
        if (build.heat >= HOT && !this.#settings.coercion) this.#generate(build)
      }
      return result
    }

    #generate(build: Build): void {
      const { epoch, plan, converters } = build
      const scope = this.#inside.registry
      if (plan.needsMemo || epoch !== scope.epoch) return
      build.generated = tryToCompile(scope, () =>
        generateParser(converters, {
          scope,
          whenStale: (value) => (epoch === scope.epoch ? this.#interpret(build, value) : this.#dispatch(value)),
          whenThrown: (error) => {
            rethrowUnlessRecoverable(error, plan.protection)
            return FAILED
          },
        }),
      )
      if (build.generated) this.#slot[FIRST] ??= build.generated
    }

    #unlessBlank(plan: Plan, value: unknown): unknown {
      return this.#settings.coercion?.isBlank(plan, plan.root, value) ? undefined : value
    }

    #parseCarefully(value: unknown): Validation<unknown> {
      const { plan, misuse } = this.#inside.link()
      if (misuse) return this.#type.validate(value)
      const input = this.#unlessBlank(plan, value)
      // Most values that get here fail, and finding their issues takes far less memory than building a result.
      const dryRun = parseCarefully(plan, plan.root, input, this.#settings, false)
      return dryRun.ok ? parseCarefully(plan, plan.root, input, this.#settings) : dryRun
    }

    #parseOrThrow(value: unknown, label: unknown): unknown {
      const outcome = this.#parseCarefully(value)
      if (outcome.ok) return outcome.value
      // `rows.map(parse)` passes an index.
      throw new TypeCheckError(outcome.issues, typeof label === 'string' ? label : undefined)
    }
  }

let ParserClass: ReturnType<typeof defineTieredParser> | undefined

/**
 * A parser for a definition. Unlike a `Type`, it gives a new value: defaults filled, transforms applied and unknown
 * keys dropped. The input is never changed.
 *
 * @example
 * const Query = parserOf({ page: withDefault('integer(1..)', 1) }, { coerce: true })
 * Query.parse(new URLSearchParams('page=2&x=y')) // { page: 2 }
 */
export function parserOf<const D extends JSTypeOrArray, Names = NoNames, Coerces extends boolean = false>(
  definition: WellFormed<D, Names>,
  options?: ParserOptions<Names, Coerces>,
): Parser<Parsed<D, Names>, true extends Coerces ? Apply<'coerce', Infer<D, Names>> : Infer<D, Names>> & {
  /** What `parserOf` was given, so that another definition can be derived from it. */
  readonly definition: D
}
export function parserOf(definition: unknown, options: ParserOptions = {}): Parser {
  const { checker, unknownKeys = 'strip', coerce } = validOptions(options, RULES, refuserFor('parserOf'))
  try {
    const type = !checker && isType(definition) ? definition : (checker ?? JSTC).type(definition as string)
    ParserClass ??= defineTieredParser()
    return new ParserClass(definition, type, {
      unknownKeys,
      coercion: coerce ? COERCION : undefined,
      shortcuts: SHORTCUTS,
    })
  } catch (error) {
    if (error instanceof DefinitionError) error.message = `parserOf: ${error.message}`
    throw error
  }
}
