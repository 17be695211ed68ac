import { intern, isArray, isFiniteNumber, SafeMap } from '../../base/intrinsics.js'
import type { Domain, Leaf, Literal } from '../tree/node.js'
import { isBytes, isDate, isError, isMap, isObject, isPromise, isRecord, isRegExp, isSet } from './brands.js'

export const leaf = (
  text: string,
  domain: Domain | undefined,
  test: Leaf['test'],
  json?: Leaf['json'],
  source?: string,
  operand?: unknown,
): Leaf => ({
  kind: 'leaf',
  text,
  expected: text,
  domain,
  test,
  json,
  source,
  operand,
  literals: undefined,
  foreign: undefined,
})

export function literalLeaf(value: Literal, text: string): Leaf {
  const literal = typeof value === 'string' ? intern(value) : value
  if (typeof literal === 'number' && !(literal >= -Infinity)) return leaf(text, 'number', Number.isNaN)
  const isJSON = typeof literal === 'number' ? isFiniteNumber(literal) : typeof literal !== 'bigint'
  const test = (found: unknown): boolean => found === literal
  const node = leaf(
    text,
    typeof literal as Domain,
    test,
    isJSON ? { type: typeof literal, const: literal } : undefined,
    '$===#',
    literal,
  )
  return { ...node, literals: [literal] }
}

/** The names that no handler can take. */
export const keywords = new SafeMap<string, Leaf>()

/** The built-in constructors that stand for a keyword. */
export const constructors = new SafeMap<unknown, Leaf>()

function keyword(node: Leaf, builtIn?: unknown): Leaf {
  keywords.set(node.text, node)
  if (builtIn) constructors.set(builtIn, node)
  return node
}

// Some readers of JSON Schema close an object, or refuse an array, that says nothing of its parts.
export const ANY_OBJECT = { type: 'object', additionalProperties: {} }
const ANY_ARRAY = { type: 'array', items: {} }

export const STRING = keyword(
  leaf('string', 'string', (value) => typeof value === 'string', { type: 'string' }, 'typeof $=="string"'),
  String,
)
export const NUMBER = keyword(
  leaf(
    'number',
    'number',
    (value) => typeof value === 'number' && value >= -Infinity,
    { type: 'number' },
    // The first test is the quicker one; the second is for the infinities.
    'Number.isFinite($)||typeof $=="number"&&$===$',
  ),
  Number,
)
export const BOOLEAN = keyword(
  leaf('boolean', 'boolean', (value) => typeof value === 'boolean', { type: 'boolean' }, 'typeof $=="boolean"'),
  Boolean,
)
keyword(leaf('undefined', 'undefined', (value) => value === undefined, undefined, '$===void 0'))
export const NEVER = keyword(leaf('never', 'other', () => false, { not: {} }))
export const RECORD = keyword(leaf('Record', 'object', isRecord, ANY_OBJECT))
export const MAP = keyword(leaf('Map', 'sized', isMap), Map)
export const SET = keyword(leaf('Set', 'sized', isSet), Set)
export const PROMISE = keyword(leaf('Promise', 'other', isPromise), Promise)

keyword(
  leaf('bigint', 'bigint', (value) => typeof value === 'bigint'),
  BigInt,
)
keyword(
  leaf('symbol', 'other', (value) => typeof value === 'symbol'),
  Symbol,
)
keyword(
  leaf('function', 'other', (value) => typeof value === 'function'),
  Function,
)
export const NULL = keyword(leaf('null', 'null', (value) => value === null, { type: 'null' }, '$===null'))
keyword(leaf('object', undefined, isObject, { anyOf: [ANY_OBJECT, ANY_ARRAY] }), Object)
keyword(leaf('array', 'array', isArray, ANY_ARRAY), Array)
keyword(leaf('Array', 'array', isArray, ANY_ARRAY))
keyword(leaf('any', undefined, () => true, {}))
keyword(leaf('unknown', undefined, () => true, {}))
export const DATE = keyword(leaf('Date', 'Date', isDate), Date)
keyword(leaf('RegExp', 'other', isRegExp), RegExp)
keyword(leaf('Error', 'other', isError), Error)
keyword(leaf('Uint8Array', 'sized', isBytes), Uint8Array)
keyword(literalLeaf(true, 'true'))
keyword(literalLeaf(false, 'false'))
