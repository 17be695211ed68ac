import { quote } from '../../common/quote.js'
import type { JSONSchema } from '../../common/standard-schema.js'
import { didYouMean, suggest } from '../../common/suggest.js'
import { DefinitionError, type MessageFunction, withReason } from '../base/errors.js'
import { each, hasOwn, SafeMap } from '../base/intrinsics.js'
import { isApproval, type Protection } from '../base/protection.js'
import { keywords, leaf } from '../definition/builtins/keywords.js'
import { predefined } from '../definition/builtins/predefined.js'
import { expressionError, parseExpression } from '../definition/expression.js'
import type { NodeMessageFunction } from '../definition/tree/effects.js'
import type { Foreign, Leaf, Name, Ref } from '../definition/tree/node.js'
import type { generateCheck, generateReporter } from '../engine/codegen/check.js'
import type { exportSchema } from '../json-schema/targets.js'
import { foreignLeaf } from './foreign.js'

/** Settings for a checker. */
export interface CheckerOptions {
  /** Whether hot types are compiled to source. `'auto'`, the default, means yes unless a `document` exists. */
  codegen?: boolean | 'auto'
  /** The deepest nesting of data that passes. Default: 1,000. */
  maxDepth?: number
  /** Receives each warning. Default: `console.warn`. */
  onWarning?: (message: string) => void
  /** Words every issue, for translation; `undefined` keeps the usual message. A range's issue comes with its ends. */
  message?: MessageFunction
}

/** What a custom handler says about itself. */
export interface HandlerOptions {
  /** Stands for the name in issues: `expected a stock code, got number`. */
  description?: string
  /** Stands for the handler in an exported JSON Schema. */
  jsonSchema?: JSONSchema
}

/** What only a `JSTypeChecker` brings, so that a program with a plain checker does not load it. */
export interface Extras {
  generateCheck: typeof generateCheck
  generateReporter: typeof generateReporter
  toJSONSchema: typeof exportSchema
}

interface Handler extends HandlerOptions {
  predicate: (value: unknown) => unknown
}

// A name that reads as an expression would take over that expression, keywords included.
function isUsableName(name: string): boolean {
  try {
    const node = parseExpression(name)
    return node.kind === 'name' && node.text === name
  } catch {
    return name !== ''
  }
}

/** The state of one checker: its names, and the level that governs them. */
export class Registry {
  /** Counts changes. Whatever was built from an earlier epoch is stale. */
  epoch = 0
  frozen = false
  options: CheckerOptions = {}
  /** The option `message`, as a plan holds it. */
  message: NodeMessageFunction | undefined
  readonly entries = new SafeMap<string, Handler | Ref>()
  readonly #warned = new SafeMap<string, true>()
  /** Each is called once, at the next change. */
  listeners: (() => void)[] = []

  constructor(
    public protection: Protection,
    readonly extras: Extras | undefined,
  ) {}

  /** Makes stale all that was built from this registry. */
  invalidate(): void {
    const { listeners } = this
    this.epoch++
    this.listeners = []
    each(listeners, (listener) => listener())
  }

  warn(message: string): void {
    if (this.options.onWarning) this.options.onWarning(message)
    else console.warn(`jstc: ${message}`)
  }

  /** As `warn`, for what a call in a loop would repeat. */
  warnOnce(message: string): void {
    if (!this.#warned.has(message)) this.warn(message)
    this.#warned.set(message, true)
  }

  /** Throws, unless the level ignores misuse. */
  misuse(problem: unknown): false {
    const error = typeof problem === 'string' ? new DefinitionError(problem) : problem
    if (this.protection.trusting && error instanceof DefinitionError) return false
    throw error
  }

  /** Sets or, without `entry`, removes a name, as far as the level allows. */
  change(method: string, name: string, entry?: Handler | Ref): boolean {
    if (this.frozen) return this.misuse(`${method}: the registry is frozen; fork() gives an open copy.`)
    if (entry && !isUsableName(name)) {
      return this.misuse(`${method}: ${quote(name)} cannot be a name, since it is empty, a keyword or an expression.`)
    }
    const { strict, level } = this.protection
    if (strict && this.entries.has(name)) {
      const refusal = `${method}: ${quote(name)} cannot be replaced or removed at the ${level} level.`
      if (level === 'hardened') this.misuse(refusal)
      this.warn(refusal)
      return false
    }
    this.invalidate()
    if (!entry) return this.entries.delete(name)
    this.entries.set(name, entry)
    return true
  }

  /** Throws for a name that is neither registered nor predefined. */
  assertKnown({ text, expression, at }: Name): void {
    if (this.entries.has(text) || predefined.has(text)) return
    const suggestion = suggest(text, [...this.entries.keys(), ...keywords.keys(), ...predefined.keys()])
    throw withReason(
      expressionError(expression, at, `unknown name ${quote(text)}`, didYouMean(suggestion)),
      'unknown name',
    )
  }

  /** What a name or a foreign schema means at present. */
  resolve(node: Name | Foreign): Leaf | Ref {
    const { text } = node
    const { protection } = this
    if (node.kind === 'foreign') return foreignLeaf(node, protection)
    if (node.lookUp) return node.lookUp(this)
    this.assertKnown(node)
    const entry = this.entries.get(text)
    if (!entry) return predefined.get(text) as Leaf
    if (!hasOwn(entry, 'predicate')) return entry as Ref
    const { predicate, description, jsonSchema } = entry as Handler
    const test = (value: unknown): boolean => isApproval(predicate(value), text, protection)
    const json = jsonSchema && { description, ...jsonSchema }
    return { ...leaf(text, undefined, test, json), expected: description ?? text }
  }
}
