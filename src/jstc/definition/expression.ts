import { quote } from '../../common/quote.js'
import { DefinitionError } from '../base/errors.js'
import { exec, isFiniteNumber, push, slice, toBigInt } from '../base/intrinsics.js'
import { keywords, literalLeaf, MAP, RECORD, SET } from './builtins/keywords.js'
import {
  type Bound,
  collectionOf,
  intersectionOf,
  type List,
  listOf,
  MAX_LEVELS,
  type Name,
  type Node,
  unionOf,
} from './tree/node.js'
import { printPlain } from './tree/print.js'
import { domainOf } from './tree/survey.js'

// A recursive descent over one token of look-ahead, with a function for each rule:
//
//   union    = intersection ('|' intersection)*       intersection = postfix ('&' postfix)*
//   postfix  = primary ('[]' | range)*                range        = '(' min? '<'? '..' '<'? max? ')'
//   primary  = string | number | name | '(' union ')' | '[' tuple ']' | generic '<' union (',' union)? '>'

const MAX_LENGTH = 10_000
const TOKEN = /\s*(([A-Za-z_$][\w$]*)|(-?\d+(?:n|(?:\.\d+)?(?:[eE][+-]?\d+)?))|\.{2,3}|\S|$)/y
const ESCAPES = { __proto__: null, n: '\n', r: '\r', t: '\t', '\\': '\\', "'": "'", '"': '"' } as Record<
  string,
  unknown
>

/** The error for a fault at offset `at` of an expression. */
export const expressionError = (expression: string, at: number, problem: string, advice = ''): DefinitionError =>
  new DefinitionError(`Invalid type ${quote(expression)}: ${problem} at position ${at}.${advice}`)

/** Parses a type expression, and adds the names it uses to `names`. `inference/expression.ts` is its twin for the compiler. */
export function parseExpression(text: string, names: Name[] = []): Node {
  if (text.length > MAX_LENGTH) throw expressionError(text, MAX_LENGTH, `longer than ${MAX_LENGTH} characters`)
  let token = ''
  let isName = false
  let isNumber = false
  let start = 0
  let end = 0
  // How many levels enclose the current token, and how many lie below the type that was parsed last.
  let depth = 0
  let height = 0

  function fail(problem: string, at = start): never {
    throw expressionError(text, at, problem)
  }
  function failExpecting(what: string): never {
    fail(`expected ${what} but found ${token ? quote(token) : 'the end'}`)
  }
  function advance(): string {
    const passed = token
    TOKEN.lastIndex = end
    const match = exec(TOKEN, text) as RegExpExecArray
    token = match[1]
    isName = !!match[2]
    isNumber = !!match[3]
    end = TOKEN.lastIndex
    start = end - token.length
    return passed
  }
  const accept = (symbol: string): boolean => token === symbol && !!advance()
  const expect = (symbol: string): boolean => accept(symbol) || failExpecting(`'${symbol}'`)
  function checkLevels(): void {
    if (depth + height > MAX_LEVELS) fail(`nested deeper than ${MAX_LEVELS} levels`)
  }

  function series(nodeOf: (members: Node[]) => Node, operator: string, member: () => Node): Node {
    const members: Node[] = []
    let tallest = 0
    accept(operator)
    do {
      push(members, member())
      if (height > tallest) tallest = height
    } while (accept(operator))
    height = tallest
    return members.length > 1 ? nodeOf(members) : members[0]
  }
  const union = (): Node => series(unionOf, '|', () => series(intersectionOf, '&', postfix))

  function postfix(): Node {
    height = 0
    let node = primary()
    for (;;) {
      if (accept('[') && expect(']')) node = listOf(node)
      else if (token === '(') node = range(node)
      else return node
      height++
      checkLevels()
    }
  }

  function primary(): Node {
    const at = start
    if (token === "'" || token === '"') return string()
    if (isNumber) {
      const value = number()
      return literalLeaf(value, printPlain(value))
    }
    if (token === '(' || token === '[') return nested(advance())
    if (!isName) failExpecting('a type')
    const name = advance()
    const generic = name === 'Array' || name === 'Set' || name === 'Map' || name === 'Record'
    if (generic && accept('<')) return nested(name)
    return (
      keywords.get(name) ??
      names[push(names, { kind: 'name', text: name, expression: text, at, lookUp: undefined }) - 1]
    )
  }

  function nested(opener: string): Node {
    let tallest = 0
    const inner = (): Node => {
      const node = union()
      if (height > tallest) tallest = height
      return node
    }
    depth++
    checkLevels()
    let node = opener === '[' ? tuple(inner) : inner()
    if (opener === 'Array') node = listOf(node)
    else if (opener === 'Set') node = collectionOf(SET, undefined, node)
    else if ((opener === 'Map' || opener === 'Record') && expect(',')) {
      node = collectionOf(opener === 'Map' ? MAP : RECORD, node, inner())
    }
    expect(opener === '(' ? ')' : opener === '[' ? ']' : '>')
    depth--
    height = tallest + 1
    return node
  }

  function tuple(inner: () => Node): List {
    const list: List = { kind: 'list', items: [], required: 0, filled: undefined, rest: undefined }
    while (token !== ']' && !list.rest) {
      const at = start
      if (accept('...')) {
        const rest = inner()
        if (rest.kind !== 'list' || rest.items.length > 0 || !rest.rest) fail("expected an array type after '...'", at)
        list.rest = rest.rest
      } else {
        push(list.items, inner())
        const isRequired = !accept('?')
        if (isRequired) list.required++
        if (isRequired && list.required < list.items.length) fail('a required item follows an optional one', at)
      }
      if (!accept(',')) break
    }
    return list
  }

  function range(of: Node): Node {
    const at = start
    const domain = domainOf(of)
    if (
      domain === 'boolean' ||
      domain === 'null' ||
      domain === 'undefined' ||
      domain === 'Date' ||
      domain === 'other'
    ) {
      fail('a range needs a number, string or collection')
    }
    advance()
    const min: Bound | undefined = isNumber ? { limit: number(), open: accept('<') } : undefined
    expect('..')
    const open = accept('<')
    if (!isNumber && (open || !min)) failExpecting('a number')
    const max: Bound | undefined = isNumber ? { limit: number(), open } : undefined
    expect(')')
    if (min && max && (min.open || max.open ? min.limit >= max.limit : min.limit > max.limit)) {
      fail('the range is empty', at)
    }
    return { kind: 'range', of, min, max }
  }

  function number(): number | bigint {
    if (token[token.length - 1] === 'n') return toBigInt(slice(advance(), 0, -1))
    if (!isFiniteNumber(+token)) fail('the number is too large')
    return +advance()
  }

  function string(): Node {
    let value = ''
    for (; text[end] !== token; end++) {
      if (end >= text.length) fail('the string is not closed')
      value += text[end] === '\\' ? (ESCAPES[text[++end]] ?? fail('unknown escape', end - 1)) : text[end]
    }
    end++
    const spelling = slice(text, start, end)
    advance()
    return literalLeaf(value, spelling)
  }

  advance()
  const root = union()
  if (token) failExpecting('the end')
  return root
}
