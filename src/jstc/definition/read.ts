import { quote } from '../../common/quote.js'
import { isStandardSchema, VENDOR } from '../../common/standard-schema.js'
import { DefinitionError, formatPath, reasonOf, withReason } from '../base/errors.js'
import {
  type Dictionary,
  each,
  every,
  getOwnPropertyDescriptor,
  getOwnPropertySymbols,
  hasOwn,
  intern,
  isArray,
  keys,
  map,
  pop,
  push,
  SafeMap,
  slice,
} from '../base/intrinsics.js'
import { isDateClass, isObject, isPlainObject, isRegExp, kindOf } from './builtins/brands.js'
import { constructors, DATE, keywords, literalLeaf, NEVER, NULL } from './builtins/keywords.js'
import { type DefinitionReader, IS_ASYNC, isComposed, readComposed, shapeOf, TO_NODE } from './composed.js'
import { parseExpression } from './expression.js'
import { classLeaf, patternLeaf } from './leaves.js'
import { type Literal, MAX_LEVELS, type Name, type Node, type Shape, unionOf } from './tree/node.js'
import { abridged, printPlain } from './tree/print.js'

// Reads a definition into nodes, part by part. A string goes to `expression.ts`, and its tree is cached. An object that
// is met twice becomes a `ref`, so that it is read once. Names stay as they are until the tree is linked.

/** What reading a definition needs to know of its checker. */
export interface ReadingContext {
  isRegistered(name: string): boolean
  /** The node of a `Type` that this same checker made. */
  nodeOf(definition: object): Node | undefined
  /** Called with each name that the definition uses. */
  onName: ((name: Name) => void) | undefined
  warn(message: string): void
  linkEarly(): void
}

/** The most distinct expressions that any cache holds. */
export const MAX_CACHED = 1000

const expressions = new SafeMap<string, { node: Node; names: Name[] }>()

function readExpression(text: string, context: ReadingContext): Node {
  const keyword = keywords.get(text)
  if (keyword) return keyword
  if (context.isRegistered(text)) return { kind: 'name', text, expression: text, at: 0, lookUp: undefined }
  let parsed = expressions.get(text)
  if (!parsed) {
    const names: Name[] = []
    parsed = { node: parseExpression(text, names), names }
    if (expressions.size >= MAX_CACHED) expressions.clear()
    expressions.set(text, parsed)
  }
  if (context.onName) map(parsed.names, context.onName)
  return parsed.node
}

function fail(problem: string): never {
  throw new DefinitionError(`Invalid definition: ${problem}.`)
}

/** Whether a plain object has the members that spreading a `Type`, a parser or a composed definition leaves in it. */
function isSpread(shape: Dictionary): boolean {
  const hasMethod = (key: string): boolean =>
    typeof shape[key] === 'function' && !hasOwn(shape[key], 'prototype') && !isStandardSchema(shape[key])
  return hasMethod('assert') || hasMethod('tryParse') || hasMethod('toNode')
}

/** The node of a plain object. `read` gives the node of each of its values. */
export function readShape(shape: Dictionary, read: DefinitionReader['read']): Shape {
  const written: (string | symbol)[] = keys(shape)
  if (TO_NODE in shape || (!every(written, (key) => typeof shape[key] !== 'function') && isSpread(shape))) {
    fail('spreading a Type, a parser or a built definition gives no shape; write extend(base, { ... })')
  }
  each(getOwnPropertySymbols(shape), (key) => {
    if (getOwnPropertyDescriptor(shape, key)?.enumerable) push(written, key)
  })
  const fields = map(written, (spelling) => {
    const optional = typeof spelling === 'string' && spelling[spelling.length - 1] === '?'
    const key = optional ? intern(slice(spelling, 0, -1)) : spelling
    if (optional && hasOwn(shape, key) && (key as string)[(key as string).length - 1] !== '?') {
      fail(`the key ${quote(key as string)} is both required and optional`)
    }
    return { key, optional, absence: undefined, of: read(shape[spelling], key) }
  })
  return shapeOf(fields)
}

/** The node of `null`, a number, a bigint or a boolean. */
export const readLiteral = (value: Literal | null): Node =>
  value === null ? NULL : literalLeaf(value, printPlain(value))

/** Turns any definition into a node tree. */
export function readDefinition(root: unknown, context: ReadingContext): Node {
  const path: PropertyKey[] = []
  let depth = 0
  let nodes: SafeMap<unknown, Node> | undefined

  function readInner(definition: unknown, key?: string | symbol): Node {
    if (key !== undefined) push(path, key)
    depth++
    const node = read(definition)
    depth--
    if (key !== undefined) pop(path)
    return node
  }

  function read(definition: unknown): Node {
    if (typeof definition === 'string') return readExpression(definition, context)
    if (definition === undefined || typeof definition === 'symbol') fail(`expected a type, got ${kindOf(definition)}`)
    if (!isObject(definition) && typeof definition !== 'function') return readLiteral(definition as Literal | null)
    // An object that is used twice is read once, or nested reuse would grow exponentially.
    const known = nodes?.get(definition)
    if (known) return { kind: 'ref', name: undefined, of: known }
    const node = readObject(definition)
    if (depth > 0 && node.kind !== 'leaf') {
      nodes ??= new SafeMap()
      nodes.set(definition, node)
    }
    return node
  }

  function readObject(definition: object): Node {
    if (depth >= MAX_LEVELS) fail(`nested deeper than ${MAX_LEVELS} levels; use define() for a recursive type`)
    if (isStandardSchema(definition)) {
      if (IS_ASYNC in definition) fail('withAsyncRules() gives no definition; add the rules to the outermost parser')
      const ownNode = context.nodeOf(definition)
      if (ownNode) return { kind: 'ref', name: undefined, of: ownNode }
      const { vendor } = definition['~standard']
      return {
        kind: 'foreign',
        text: vendor === VENDOR ? abridged(`${definition}`) : `${vendor} schema`,
        schema: definition,
      }
    }
    if (typeof definition === 'function') {
      if (!definition.prototype)
        fail('a function must be a constructor; register a predicate with addCustomHandler(), or use refine()')
      return constructors.get(definition) ?? (isDateClass(definition) ? DATE : classLeaf(definition, context.warn))
    }
    if (isArray(definition)) {
      const members = map(definition, (member) => readInner(member))
      return members.length > 1 ? unionOf(members) : (members[0] ?? NEVER)
    }
    if (isPlainObject(definition)) return readShape(definition, readInner)
    if (isComposed(definition)) return readComposed(definition, { read: readInner, linkEarly: context.linkEarly })
    if (isRegExp(definition)) return patternLeaf(definition as RegExp)
    return fail(`expected a type, got ${kindOf(definition)}; a shape must be a plain object`)
  }

  try {
    return read(root)
  } catch (error) {
    if (!(error instanceof DefinitionError) || path.length === 0) throw error
    throw withReason(new DefinitionError(`${formatPath(path)}: ${error.message}`), reasonOf(error))
  }
}
