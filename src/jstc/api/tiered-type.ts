import { type JSONSchema, VENDOR } from '../../common/standard-schema.js'
import { DefinitionError, type Issue, reasonOf, TypeCheckError } from '../base/errors.js'
import { SafeMap } from '../base/intrinsics.js'
import { NEVER } from '../definition/builtins/keywords.js'
import type { Node } from '../definition/tree/node.js'
import { print } from '../definition/tree/print.js'
import { closureOf } from '../engine/closures/check/closures.js'
import type { Test } from '../engine/closures/check/test.js'
import { FIRST, hasIssues, type Job, Tiers } from '../engine/tiers.js'
import { walkCarefully } from '../engine/walk/walk.js'
import type { ExportOptions } from '../json-schema/targets.js'
import type { Linked } from '../plan/inside.js'
import { INSIDE, type Inside } from '../plan/inside.js'
import { invalidDefinition, mismatch, reword } from '../plan/issues/issues.js'
import { link, type Plan } from '../plan/link.js'
import type { Registry } from '../plan/registry.js'
import type { Type, Validation } from './type.js'

const DEFAULT_MAX_DEPTH = 1000

const CHECKING: Job<boolean> = {
  closureOf(plan) {
    const built = new SafeMap<Node, Test>()
    const test = closureOf(plan, plan.root, built)
    // The closures would keep its entries alive.
    built.clear()
    return test
  },
  generate: (plan, owner) => owner.registry.extras?.generateCheck(plan, owner),
  generateReporter: (plan, { extras }) =>
    extras?.generateReporter(plan, (node, value, issues, path) => walkCarefully(plan, node, value, issues, path)),
  recover: (plan, value) => walkCarefully(plan, plan.root, value),
}

function linkIn(registry: Registry, node: Node | DefinitionError): Linked {
  const { protection, options } = registry
  const settings = {
    protection,
    maxDepth: options.maxDepth ?? DEFAULT_MAX_DEPTH,
    message: registry.message,
    warn: (message: string) => registry.warn(message),
  }
  const planOf = (root: Node): Plan => link(root, (name) => registry.resolve(name), settings)
  try {
    if (!('kind' in node)) throw node
    return { plan: planOf(node), misuse: undefined }
  } catch (error) {
    const problem = error instanceof RangeError ? new DefinitionError('The type is nested too deeply.') : error
    registry.misuse(problem)
    return { plan: planOf(NEVER), misuse: (problem as Error).message }
  }
}

function standardOf(type: TieredType, issuesOf: (value: unknown) => Issue[]): Type['~standard'] {
  return {
    version: 1,
    vendor: VENDOR,
    validate: (value) => (type.is(value) ? { value } : { issues: issuesOf(value) }),
    jsonSchema: {
      input: (options) => type.toJSONSchema({ standard: options ?? {}, io: 'input' }),
      output: (options) => type.toJSONSchema({ standard: options ?? {}, io: 'output' }),
    },
  }
}

/** A definition bound to a registry: what a `Type` is at run time. */
export class TieredType {
  readonly #registry: Registry
  readonly #node: Node | DefinitionError
  readonly #tiers: Tiers<boolean>
  #inside: Inside | undefined
  #standard: Type['~standard'] | undefined
  #isFailing = false

  is: (value: unknown) => boolean

  validate = (value: unknown): Validation<unknown> => {
    // While values keep failing, the reporter goes first, which saves the pass that gives the verdict.
    const { build } = this.#tiers
    const reporter = this.#isFailing && build?.epoch === this.#registry.epoch ? build.reporter : undefined
    const issuesOrVerdict = reporter?.(value)
    if (hasIssues(issuesOrVerdict)) return { ok: false, issues: issuesOrVerdict }
    this.#isFailing = issuesOrVerdict !== true && !this.is(value)
    return this.#isFailing ? { ok: false, issues: this.#issuesOf(value) } : { ok: true, value }
  }

  assert = (value: unknown, label?: string): unknown => {
    if (this.is(value)) return value
    // `rows.map(assert)` passes an index.
    throw new TypeCheckError(this.#issuesOf(value), typeof label === 'string' ? label : undefined)
  }

  constructor(registry: Registry, node: Node | DefinitionError) {
    this.#registry = registry
    this.#node = node
    const tiers = new Tiers(registry, CHECKING, () => linkIn(registry, node))
    const { slot } = tiers
    this.#tiers = tiers
    // `=== true` tells the engine the result's type.
    this.is = (value) => {
      const generated = slot[FIRST]
      return generated !== undefined ? generated(value) : tiers.run(value) === true
    }
  }

  /** The node of `candidate`, if it is a type of this registry. */
  static nodeOf(candidate: object, registry: Registry): Node | undefined {
    const own = #node in candidate && candidate.#registry === registry
    return own && 'kind' in candidate.#node ? candidate.#node : undefined
  }

  /** As `type.is(value)`, in one call less for a caller that sees many types and so cannot inline any. */
  static passes(type: TieredType, value: unknown): boolean {
    return (type.#tiers.build?.generated ?? type.is)(value)
  }

  /** Throws for any misuse that only shows once names are looked up. */
  static prepare(type: TieredType): void {
    type.#tiers.current()
  }

  /** Throws for a default that does not pass. Other faults wait for the first check, as a later name may mend them. */
  static verifyDefaults(type: TieredType): void {
    try {
      type.#tiers.current()
    } catch (error) {
      if (reasonOf(error) === 'default does not pass') throw error
    }
  }

  toString(): string {
    return print('kind' in this.#node ? this.#node : NEVER)
  }

  toJSONSchema(options: ExportOptions = {}): JSONSchema {
    const { extras } = this.#registry
    if (!extras) throw new DefinitionError('toJSONSchema: this type serves a command; use renderConfigSchema().')
    return extras.toJSONSchema(this.#tiers.current().plan.root, options)
  }

  get '~standard'(): Type['~standard'] {
    // A test runner may ask this of a clone, which has only the public members.
    if (!(#standard in this)) return standardOf(this, (value) => (this as TieredType).validate(value).issues ?? [])
    this.#standard ??= standardOf(this, (value) => this.#issuesOf(value))
    return this.#standard
  }

  get [INSIDE](): Inside {
    const registry = this.#registry
    this.#inside ??= {
      registry,
      written: this.#node,
      link: () => this.#tiers.current(),
      passes: (node, value) => walkCarefully(this.#tiers.current().plan, node, value),
      typeOf: (node) => asType(new TieredType(registry, node)),
      parser: undefined,
    }
    return this.#inside
  }

  #issuesOf(value: unknown): Issue[] {
    return this.#tiers.report(value) ?? this.#walkForIssues(value)
  }

  #walkForIssues(value: unknown): Issue[] {
    const { plan, misuse } = this.#tiers.current()
    if (misuse) return [reword(invalidDefinition(misuse, value, []), plan)]
    const issues: Issue[] = []
    walkCarefully(plan, plan.root, value, issues)
    // A getter or handler may answer differently the second time; the failure stands.
    return issues.length > 0 ? issues : [reword(mismatch(plan.root, value, []), plan)]
  }
}

/** Only the public interface says that `is` narrows its argument. */
export function asType(type: Omit<Type, 'is'> & Pick<TieredType, 'is'>): Type {
  return type as Type
}
