import { type JSONSchema, type JSONSchemaOptions, VENDOR } from '../../common/standard-schema.js'
import { DefinitionError, type Issue, reasonOf, TypeCheckError } from '../base/errors.js'
import { SafeMap } from '../base/intrinsics.js'
import { NEVER } from '../definition/builtins/keywords.js'
import type { Effect, Node } from '../definition/tree/node.js'
import { print } from '../definition/tree/print.js'
import { closureOf } from '../engine/closures/check/closures.js'
import type { Test } from '../engine/closures/check/test.js'
import type { CheckOwner, Reporter } from '../engine/codegen/check.js'
import { HOT, heatOf, tryToCompile } from '../engine/codegen/heat.js'
import { giveUp, newMeter, rethrowUnlessRecoverable } from '../engine/meter.js'
import { walkCarefully } from '../engine/walk/walk.js'
import { INSIDE, type Inside } from '../plan/inside.js'
import { invalidDefinition, mismatch, reword } from '../plan/issues/issues.js'
import { link, type Plan } from '../plan/link.js'
import type { Registry } from '../plan/registry.js'
import type { Type, Validation } from './type.js'

const DEFAULT_MAX_DEPTH = 1000

type Check = (value: unknown) => boolean

/** A symbol, so that nothing added to `Object.prototype` can stand in for the code that is absent at first. */
const FIRST = Symbol()

/** All that was built for one epoch of the registry. */
interface Build {
  epoch: number
  plan: Plan
  /** The closures, which the first check makes. A type that is only looked into never needs them. */
  test: Test | undefined
  heat: number
  check: Check | undefined
  failures: number
  reporter: Reporter | undefined
  /** Why every check fails, at the level that ignores misuse. */
  misuse: string | undefined
}

/** A definition bound to a registry. It checks with closures at first, and with generated code once it is hot. */
export class TieredType {
  readonly #registry: Registry
  readonly #node: Node | DefinitionError
  #build: Build | undefined
  #inside: Inside | undefined
  #isFailing = false
  /**
   * Holds the first code generated for this type. The engine takes a property that is added once and never changed
   * for a constant, and so inlines that code into each caller of `is`. Once stale, the code hands over to `#dispatch`.
   */
  readonly #slot: { [FIRST]?: Check }

  is: Check

  validate = (value: unknown): Validation<unknown> => {
    // While values keep failing, the reporter goes first, which saves the pass that gives the verdict.
    const build = this.#build
    const reporter = this.#isFailing && build?.epoch === this.#registry.epoch ? build.reporter : undefined
    const issuesOrVerdict = reporter?.(value)
    if (isSome(issuesOrVerdict)) return { ok: false, issues: issuesOrVerdict }
    this.#isFailing = issuesOrVerdict !== true && !this.is(value)
    return this.#isFailing ? { ok: false, issues: this.#issuesOf(value) } : { ok: true, value }
  }

  assert = (value: unknown, label?: string): unknown => {
    if (this.is(value)) return value
    throw new TypeCheckError(this.#issuesOf(value), label)
  }

  constructor(registry: Registry, node: Node | DefinitionError) {
    this.#registry = registry
    this.#node = node
    const slot: { [FIRST]?: Check } = {}
    this.#slot = slot
    // `=== true` tells the engine the result's type.
    this.is = (value) => {
      const generated = slot[FIRST]
      return generated !== undefined ? generated(value) : this.#dispatch(value) === true
    }
  }

  /** The node of `candidate`, if it is a type of this registry. */
  static nodeOf(candidate: object, registry: Registry): Node | undefined {
    const own = #node in candidate && candidate.#registry === registry
    return own && 'kind' in candidate.#node ? candidate.#node : undefined
  }

  /** As `type.is(value)`, in one call less for a caller that sees many types and so cannot inline any. */
  static passes(type: TieredType, value: unknown): boolean {
    return (type.#build?.check ?? type.is)(value)
  }

  /** Throws for any misuse that only shows once names are looked up. */
  static prepare(type: TieredType): void {
    type.#current()
  }

  /** Throws for a default that does not pass. Other faults wait for the first check, as a later name may mend them. */
  static verifyDefaults(type: TieredType): void {
    try {
      type.#current()
    } catch (error) {
      if (reasonOf(error) === 'default does not pass') throw error
    }
  }

  toString(): string {
    return print('kind' in this.#node ? this.#node : NEVER)
  }

  toJSONSchema(options?: JSONSchemaOptions): JSONSchema {
    const { extras } = this.#registry
    if (!extras) throw new DefinitionError('toJSONSchema: this type serves a command; use renderConfigSchema().')
    return extras.toJSONSchema(this.#current().plan.root, options?.target)
  }

  get '~standard'(): Type['~standard'] {
    const convert = (options?: JSONSchemaOptions): JSONSchema => this.toJSONSchema(options)
    return {
      version: 1,
      vendor: VENDOR,
      validate: (value) => (this.is(value) ? { value } : { issues: this.#issuesOf(value) }),
      jsonSchema: { input: convert, output: convert },
    }
  }

  get [INSIDE](): Inside {
    const registry = this.#registry
    this.#inside ??= {
      registry,
      written: this.#node,
      link: () => this.#current(),
      passes: (node, value) => walkCarefully(this.#current().plan, node, value),
      typeOf: (node) => new TieredType(registry, node) as unknown as Type,
      parser: undefined,
    }
    return this.#inside
  }

  #current(): Build {
    const registry = this.#registry
    if (this.#build?.epoch === registry.epoch) return this.#build
    try {
      if (!('kind' in this.#node)) throw this.#node
      this.#build = this.#assemble(this.#node)
    } catch (error) {
      const problem = error instanceof RangeError ? new DefinitionError('The type is nested too deeply.') : error
      registry.misuse(problem)
      this.#build = { ...this.#assemble(NEVER), misuse: (problem as Error).message }
    }
    return this.#build
  }

  #assemble(node: Node): Build {
    const registry = this.#registry
    const { epoch, protection, options } = registry
    const settings = { protection, maxDepth: options.maxDepth ?? DEFAULT_MAX_DEPTH, message: options.message }
    const plan = link(node, (name) => registry.resolve(name), settings, verifyEffect)
    return {
      epoch,
      plan,
      test: undefined,
      heat: 0,
      check: undefined,
      failures: 0,
      reporter: undefined,
      misuse: undefined,
    }
  }

  #dispatch(value: unknown): boolean {
    const build = this.#current()
    return build.check ? build.check(value) : this.#interpret(build, value)
  }

  #interpret(build: Build, value: unknown): boolean {
    const meter = newMeter()
    let ok: boolean
    try {
      build.test ??= closuresFor(build.plan)
      ok = build.test(value, build.plan.maxDepth, meter)
    } catch (error) {
      ok = recover(build.plan, value, error)
    }
    if (build.heat < HOT) {
      build.heat += heatOf(meter)
      if (build.heat >= HOT) build.check = this.#generate(build, this.#registry.extras?.generateCheck)
      if (build.check) this.#slot[FIRST] ??= build.check
    }
    return ok
  }

  #generate<Compiled>(build: Build, compile?: (plan: Plan, owner: CheckOwner) => Compiled): Compiled | undefined {
    const scope = this.#registry
    if (!compile || build.plan.needsMemo || build.epoch !== scope.epoch) return undefined
    return tryToCompile(scope, () =>
      compile(build.plan, {
        scope,
        // Within its own epoch, code is stale only while `Object.prototype` is polluted, which the closures allow for.
        whenStale: (value) => (build.epoch === scope.epoch ? this.#interpret(build, value) : this.#dispatch(value)),
        whenThrown: (value, error) => recover(build.plan, value, error),
      }),
    )
  }

  #issuesOf(value: unknown): Issue[] {
    const build = this.#current()
    const { plan, misuse } = build
    if (misuse) {
      return [reword(invalidDefinition(misuse, value, []), plan)]
    }
    if (build.failures < HOT && ++build.failures === HOT && !plan.hasCustomMessage) {
      build.reporter = this.#generate(build, this.#registry.extras?.generateReporter)
    }
    const found = build.reporter?.(value)
    if (isSome(found)) return found
    const issues: Issue[] = []
    walkCarefully(plan, plan.root, value, issues)
    // A getter or handler may answer differently the second time; the failure stands.
    return issues.length > 0 ? issues : [reword(mismatch(plan.root, value, []), plan)]
  }
}

function closuresFor(plan: Plan): Test {
  const built = new SafeMap<Node, Test>()
  const test = plan.needsMemo ? giveUp : closureOf(plan, plan.root, built)
  // The closures would keep its entries alive.
  built.clear()
  return test
}

const isSome = (found: ReturnType<Reporter> | false): found is Issue[] => typeof found === 'object' && found.length > 0

const verifyEffect = (plan: Plan, node: Effect): void => node.behaviour.verify(plan, node)

/** The verdict on a value for which a fast tier threw. */
function recover(plan: Plan, value: unknown, error: unknown): boolean {
  rethrowUnlessRecoverable(error, plan.protection)
  return walkCarefully(plan, plan.root, value)
}
