import { quote } from '../../common/quote.js'
import { isStandardSchema, type JSONSchema, VENDOR } from '../../common/standard-schema.js'
import { DefinitionError, formatPath } from '../base/errors.js'
import { exec, intern, isArray, keys, map, Pattern, pop, push, slice, sourceOf, Table } from '../base/intrinsics.js'
import { isObject, isPlainObject, isRegExp, kindOf } from '../builtins/brands.js'
import { constructors, keywords, leaf, NEVER, RECORD, STRING } from '../builtins/keywords.js'
import { type Leaf, listOf, MAX_LEVELS, type Name, type Node, type Shape } from '../tree/node.js'
import { parseExpression } from './expression.js'
import type { Form } from './forms.js'

/** What reading a definition needs to know of its checker. */
export interface Reader {
  isRegistered(name: string): boolean
  /** The node of a `Type` that this same checker made. */
  nodeOf(definition: object): Node | undefined
  /** Called with each name that the definition uses. */
  onName?(name: Name): void
}

/** The most distinct expressions that any cache holds. */
export const MAX_CACHED = 1000

const expressions = new Table<string, { node: Node; names: Name[] }>()

function readExpression(text: string, reader: Reader): Node {
  const keyword = keywords.get(text)
  if (keyword) return keyword
  if (reader.isRegistered(text)) return { kind: 'name', text, expression: text, at: 0 }
  let parsed = expressions.get(text)
  if (!parsed) {
    const names: Name[] = []
    parsed = { node: parseExpression(text, names), names }
    if (expressions.size >= MAX_CACHED) expressions.clear()
    expressions.set(text, parsed)
  }
  if (reader.onName) map(parsed.names, reader.onName)
  return parsed.node
}

function patternLeaf(original: RegExp): Leaf {
  // A private copy, so that the caller's `lastIndex` is neither read nor changed.
  const pattern = new Pattern(original)
  const test = (value: unknown): boolean => {
    pattern.lastIndex = 0
    return typeof value === 'string' && exec(pattern, value) !== null
  }
  const json = (): JSONSchema | undefined =>
    /^[dgu]*$/.test(pattern.flags) ? { type: 'string', pattern: new Pattern(pattern.source, 'u').source } : undefined
  const text = `/${sourceOf(pattern)}/${pattern.flags}`
  const node = leaf(text, 'string', test, json, 'typeof $=="string"&&(#.lastIndex=0,#.test($))', pattern)
  return { ...node, expected: `string matching ${text}` }
}

/** Turns any form of definition into a node tree. */
export function readDefinition(root: unknown, reader: Reader): Node {
  const path: string[] = []
  let nodes: Table<unknown, Node> | undefined

  function fail(problem: string): never {
    throw new DefinitionError(`Invalid definition: ${problem}.`)
  }

  function shape(definition: Record<string, unknown>, exact: boolean, depth: number): Shape {
    const seen = new Table<string, true>()
    const fields = map(keys(definition), (written) => {
      const optional = written[written.length - 1] === '?'
      const key = optional ? intern(slice(written, 0, -1)) : written
      if (seen.has(key)) fail(`the key ${quote(key)} is both required and optional`)
      seen.set(key, true)
      push(path, key)
      const of = read(definition[written], depth)
      pop(path)
      return { key, optional, of }
    })
    return { kind: 'shape', fields, exact }
  }

  function form({ '~form': kind, of }: Form, depth: number): Node {
    if (kind === 'array') return listOf(read(of, depth))
    if (kind === 'record') return { kind: 'collection', base: RECORD, key: STRING, of: read(of, depth) }
    if (kind === 'exact') return isPlainObject(of) ? shape(of, true, depth) : fail('exact() needs a plain object')
    const items = map(of as unknown[], (item) => read(item, depth))
    return { kind: 'list', items, required: items.length, rest: undefined }
  }

  function read(definition: unknown, depth: number): Node {
    if (typeof definition === 'string') return readExpression(definition, reader)
    // An object that is used twice is read once, or nested reuse would grow exponentially.
    const known = nodes?.get(definition)
    if (known) return { kind: 'ref', name: undefined, of: known }
    const node = readObject(definition, depth)
    if (depth > 0 && node.kind !== 'leaf') {
      nodes ??= new Table()
      nodes.set(definition, node)
    }
    return node
  }

  function readObject(definition: unknown, depth: number): Node {
    if (!isObject(definition) && typeof definition !== 'function') fail(`expected a type, got ${kindOf(definition)}`)
    if (depth >= MAX_LEVELS) fail(`nested deeper than ${MAX_LEVELS} levels; use define() for a recursive type`)
    if (isStandardSchema(definition)) {
      const own = reader.nodeOf(definition)
      if (own) return { kind: 'ref', name: undefined, of: own }
      const { vendor } = definition['~standard']
      return { kind: 'foreign', text: vendor === VENDOR ? `${definition}` : `${vendor} schema`, schema: definition }
    }
    if (typeof definition === 'function') {
      if (!definition.prototype) fail('a function must be a constructor; register a predicate with addCustomHandler()')
      const test = (value: unknown): boolean => value instanceof definition
      return constructors.get(definition) ?? leaf(definition.name || 'instance', 'other', test)
    }
    if (isArray(definition)) {
      const members = map(definition, (member) => read(member, depth + 1))
      return members.length > 1 ? { kind: 'union', members } : (members[0] ?? NEVER)
    }
    if (isPlainObject(definition)) return shape(definition, false, depth + 1)
    if ('~form' in definition) return form(definition as Form, depth + 1)
    if (isRegExp(definition)) return patternLeaf(definition as RegExp)
    return fail(`expected a type, got ${kindOf(definition)}; a shape must be a plain object`)
  }

  try {
    return read(root, 0)
  } catch (error) {
    if (!(error instanceof DefinitionError) || path.length === 0) throw error
    throw new DefinitionError(`${formatPath(path)}: ${error.message}`)
  }
}
