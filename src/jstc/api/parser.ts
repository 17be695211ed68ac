import {
  type JSONSchema,
  type JSONSchemaOptions,
  type StandardConverter,
  VENDOR,
} from '../../common/standard-schema.js'
import { DefinitionError, type Issue, reasonOf, TypeCheckError } from '../base/errors.js'
import type { Convert } from '../engine/closures/parse/convert.js'
import { convertersOf } from '../engine/closures/parse/converters.js'
import { SHORTCUTS } from '../engine/closures/parse/quick.js'
import { generateConvert, generateParser, generateParserReporter } from '../engine/codegen/parse.js'
import { COERCION } from '../engine/coerce/coercion.js'
import { FORM_COERCION } from '../engine/coerce/form.js'
import type { ParseSettings } from '../engine/mode.js'
import { FAILED, type UnknownKeys } from '../engine/results.js'
import { FIRST, HOT, type Job, Tiers, tryToCompile } from '../engine/tiers.js'
import { modeOf, parseCarefully } from '../engine/walk/parse/careful.js'
import type { Definition } from '../inference/completion.js'
import type { Parsed, ParserInput } from '../inference/infer.js'
import type { NoNames } from '../inference/names.js'
import type { WellFormed } from '../inference/problems.js'
import type { Direction } from '../json-schema/json-schema.js'
import { amendmentFor } from '../json-schema/parser/parser-schema.js'
import type { ExportOptions } from '../json-schema/targets.js'
import { exportSchema } from '../json-schema/targets.js'
import type { ParserInside } from '../plan/inside.js'
import { INSIDE, type Inside, insideOf, isType } from '../plan/inside.js'
import type { Plan } from '../plan/link.js'
import type { Registry } from '../plan/registry.js'
import { type Rule, refuserFor, validOptions } from './arguments.js'
import type { JSTypeChecker } from './checker.js'
import { JSTC } from './jstc.js'
import type { Type, Validation } from './type.js'

/** Settings for a parser. */
export type ParserOptions<Names = NoNames, Coerces extends boolean | 'form' = boolean | 'form'> = {
  /** Gives the names, level, limits and messages. Default: the `Type`'s own checker, else `JSTC`. */
  readonly checker?: JSTypeChecker<Names> | undefined
  /** What becomes of keys that a shape does not list, unless it is `exact` or has a rest. Default: `'strip'`. */
  readonly unknownKeys?: UnknownKeys | undefined
  /**
   * Whether text converts to the numbers, booleans, dates and lists that the definition asks for. `'form'` also reads
   * what a form leaves unsaid, such as an unticked box. Default: `false`.
   */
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
  coerce: { expected: "a boolean or 'form'", test: (value) => typeof value === 'boolean' || value === 'form' },
}

function unlessBlank({ coercion }: ParseSettings, plan: Plan, value: unknown): unknown {
  return coercion?.isBlank(plan, plan.root, value) ? undefined : value
}

/** The job of a parser with these settings. A fast tier gives a result, or `FAILED`. */
function parsingWith(settings: ParseSettings): Job<unknown> {
  const { coercion } = settings
  const mode = modeOf(settings)
  return {
    closureOf(plan) {
      const convert = convertersOf(plan, mode).ofPart(plan.root)
      return coercion
        ? (value, levelsLeft, run) => convert(unlessBlank(settings, plan, value), levelsLeft, run)
        : convert
    },
    // Coercion tries one reading after another, which source would not speed up.
    generate: (plan, owner) => (coercion ? undefined : generateParser(convertersOf(plan, mode), owner)),
    generateReporter: (plan) => generateParserReporter(plan, settings),
    recover: () => FAILED,
  }
}

/**
 * What a `Parser` is at run time. The careful walk takes each value that its fast tiers fail. The class is made by a call,
 * since a bundler keeps a top-level class that has computed keys, and all that this one uses.
 */
const defineTieredParser = () =>
  class TieredParser implements Parser {
    readonly #definition: unknown
    readonly #type: Type
    readonly #settings: ParseSettings
    readonly #job: Job<unknown>
    readonly #tiers: Tiers<unknown>
    #nested: { plan: Plan; heat: number; convert: Convert } | undefined

    readonly parse: Parser['parse']
    readonly tryParse: Parser['tryParse']

    constructor(definition: unknown, type: Type, settings: ParseSettings) {
      const { registry, link } = insideOf(type)
      this.#definition = definition
      this.#type = type
      this.#settings = settings
      this.#job = parsingWith(settings)
      const tiers = new Tiers(registry, this.#job, link)
      const { slot } = tiers
      this.#tiers = tiers
      const parseFast = (value: unknown): unknown => {
        const generated = slot[FIRST]
        return generated !== undefined ? generated(value) : tiers.run(value)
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

    toJSONSchema(options: ExportOptions = {}): JSONSchema {
      return exportSchema(this.#tiers.current().plan.root, options, (io: Direction) => amendmentFor(io, this.#settings))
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
          input: (options) => this.toJSONSchema({ standard: options ?? {}, io: 'input' }),
          output: (options) => this.toJSONSchema({ standard: options ?? {}, io: 'output' }),
        },
      }
    }

    get [INSIDE](): Inside {
      const settings = this.#settings
      const inside = insideOf(this.#type)
      const parser: ParserInside = {
        settings,
        modeOf: (builds) => modeOf(settings, builds),
        closureOf: (plan) => this.#nestedClosureOf(plan, inside.registry),
        amendmentFor: (io) => amendmentFor(io, settings),
      }
      return { ...inside, parser }
    }

    /** Its closure inside another definition, which hands over to generated code once it is hot. */
    #nestedClosureOf(plan: Plan, registry: Registry): Convert {
      if (this.#nested?.plan !== plan) this.#nested = { plan, heat: 0, convert: this.#job.closureOf(plan) }
      const nested = this.#nested
      if (nested.heat < HOT && ++nested.heat === HOT && !this.#settings.coercion) {
        const converters = convertersOf(plan, modeOf(this.#settings))
        nested.convert = tryToCompile(registry, () => generateConvert(converters)) ?? nested.convert
      }
      return nested.convert
    }

    #parseCarefully(value: unknown): Validation<unknown> {
      const { plan, misuse } = this.#tiers.current()
      if (misuse) return this.#type.validate(value)
      const issues = this.#tiers.report(value)
      if (issues) return { ok: false, issues }
      const input = unlessBlank(this.#settings, plan, value)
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

const UNKNOWN_NAME_ADVICE = ' For a name of your own, pass its checker; for a choice of texts, use oneOf().'

let ParserClass: ReturnType<typeof defineTieredParser> | undefined

/**
 * A parser for a definition. Unlike a `Type`, it gives a new value: defaults filled, transforms applied and unknown
 * keys dropped. The input is never changed.
 *
 * @example
 * const Query = parserOf({ page: withDefault('integer(1..)', 1) }, { coerce: true })
 * Query.parse(new URLSearchParams('page=2&x=y')) // { page: 2 }
 */
export function parserOf<const D extends Definition<Names>, Names = NoNames, Coerces extends boolean | 'form' = false>(
  definition: WellFormed<D, Names>,
  options?: ParserOptions<Names, Coerces>,
): Parser<Parsed<D, Names>, ParserInput<D, Names, Coerces>> & {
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
      coercion: coerce === 'form' ? FORM_COERCION : coerce ? COERCION : undefined,
      shortcuts: SHORTCUTS,
    })
  } catch (error) {
    const advice = !checker && reasonOf(error) === 'unknown name' ? UNKNOWN_NAME_ADVICE : ''
    if (error instanceof DefinitionError) error.message = `parserOf: ${error.message}${advice}`
    throw error
  }
}
