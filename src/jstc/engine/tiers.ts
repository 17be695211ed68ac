import type { Issue } from '../base/errors.js'
import type { Linked } from '../plan/inside.js'
import type { Plan } from '../plan/link.js'
import type { Registry } from '../plan/registry.js'
import type { IssueFinder } from './codegen/check.js'
import { type FastRun, giveUp, newFastRun, rethrowUnlessRecoverable, stepsTaken } from './fast-run.js'

// Picks the tier that carries out a plan, for a `Type` and for a parser alike.
//
// Closures come first, since they are cheap to make. Each use adds heat, and a hot plan is compiled to source. Failures
// are counted apart, and many of them earn a generated *reporter*, which finds most issues without the careful walk. A
// change to the registry makes all of that stale, and it starts again from the closures.

/** Uses, or their worth in steps, after which compiling pays. */
export const HOT = 256
const STEPS_PER_USE = 32

/** Set once the runtime has refused generated code, so that it is asked only once. */
let codegenRefused = false

/** What `compile` gives, if the checker and the runtime allow generated code. */
export function tryToCompile<Compiled>(
  { options, protection }: Registry,
  compile: () => Compiled,
): Compiled | undefined {
  const { codegen = 'auto' } = options
  const allowed = codegen === 'auto' ? !('document' in globalThis) : codegen
  if (!allowed || codegenRefused || protection.strict) return undefined
  try {
    return compile()
  } catch (error) {
    // These only mean that this one type is too large to compile.
    codegenRefused = !(error instanceof RangeError || error instanceof SyntaxError)
    return undefined
  }
}

export type Closure<Result> = (value: unknown, levelsLeft: number, run: FastRun) => Result
export type Generated<Result> = (value: unknown) => Result

/** What generated code needs from the tiers that it serves. */
export interface CodeOwner<Result> {
  /** Its `epoch` changes with its names or its level, which makes the code stale. */
  registry: Registry
  whenStale(value: unknown): Result
  whenThrown(value: unknown, error: unknown): Result
}

/** What checking and parsing do differently. A generator gives nothing for a plan that is to stay without its code. */
export interface Job<Result> {
  closureOf(plan: Plan): Closure<Result>
  generate(plan: Plan, owner: CodeOwner<Result>): Generated<Result> | undefined
  generateReporter(plan: Plan, registry: Registry): IssueFinder | undefined
  /** The result for a value on which a fast tier has given up. */
  recover(plan: Plan, value: unknown): Result
}

/** All that was built for one epoch of the registry. */
interface Build<Result> extends Linked {
  epoch: number
  /** Made at the first use, since a type that is only looked into never needs it. */
  closure: Closure<Result> | undefined
  heat: number
  generated: Generated<Result> | undefined
  failures: number
  reporter: IssueFinder | undefined
}

/** A symbol, so that nothing added to `Object.prototype` can stand in for the code that is absent at first. */
export const FIRST: unique symbol = Symbol()

export class Tiers<Result> {
  /**
   * Holds the first code that was generated. The engine takes a property that is added once and never changed for a
   * constant, and so inlines that code into a caller that reads it from here. Once stale, it hands over to `run`.
   */
  readonly slot: { [FIRST]?: Generated<Result> } = {}
  /** The latest build, which may be stale. */
  build: Build<Result> | undefined
  readonly #registry: Registry
  readonly #job: Job<Result>
  readonly #link: () => Linked

  constructor(registry: Registry, job: Job<Result>, link: () => Linked) {
    this.#registry = registry
    this.#job = job
    this.#link = link
  }

  /** The build for the registry as it is now. */
  current(): Build<Result> {
    const { epoch } = this.#registry
    if (this.build?.epoch !== epoch) {
      const { plan, misuse } = this.#link()
      this.build = {
        epoch,
        plan,
        misuse,
        closure: undefined,
        heat: 0,
        generated: undefined,
        failures: 0,
        reporter: undefined,
      }
    }
    return this.build
  }

  /** Gives a value to the fastest tier that there is by now. */
  run(value: unknown): Result {
    const build = this.current()
    return build.generated ? build.generated(value) : this.#runClosures(build, value)
  }

  /** The issues of a value that has failed, if there is a reporter by now and it can tell them. */
  report(value: unknown): Issue[] | undefined {
    const build = this.current()
    if (build.failures < HOT && ++build.failures === HOT && !build.plan.hasCustomMessage && !build.misuse) {
      build.reporter = this.#compile(build, () => this.#job.generateReporter(build.plan, this.#registry))
    }
    const found = build.reporter?.(value)
    return hasIssues(found) ? found : undefined
  }

  #runClosures(build: Build<Result>, value: unknown): Result {
    const { plan } = build
    const run = newFastRun()
    let result: Result
    try {
      build.closure ??= plan.needsMemo ? giveUp : this.#job.closureOf(plan)
      result = build.closure(value, plan.maxDepth, run)
    } catch (error) {
      result = this.#recover(plan, value, error)
    }
    if (build.heat < HOT) {
      build.heat += 1 + ((stepsTaken(run) / STEPS_PER_USE) | 0)
      if (build.heat >= HOT) this.#generate(build)
    }
    return result
  }

  #recover(plan: Plan, value: unknown, error: unknown): Result {
    rethrowUnlessRecoverable(error, plan.protection)
    return this.#job.recover(plan, value)
  }

  #generate(build: Build<Result>): void {
    const registry = this.#registry
    build.generated = this.#compile(build, () =>
      this.#job.generate(build.plan, {
        registry,
        // Within its own epoch, code is stale only while `Object.prototype` is polluted, which the closures allow for.
        whenStale: (value) => (build.epoch === registry.epoch ? this.#runClosures(build, value) : this.run(value)),
        whenThrown: (value, error) => this.#recover(build.plan, value, error),
      }),
    )
    if (build.generated) this.slot[FIRST] ??= build.generated
  }

  #compile<Compiled>({ plan, epoch }: Build<Result>, compile: () => Compiled): Compiled | undefined {
    return plan.needsMemo || epoch !== this.#registry.epoch ? undefined : tryToCompile(this.#registry, compile)
  }
}

/** Whether a reporter has found issues. */
export function hasIssues(found: ReturnType<IssueFinder>): found is Issue[] {
  return typeof found === 'object' && found.length > 0
}
