import { quote } from '../../../common/quote.js'
import { every, exec, filter, join, map, pop, push, SafeWeakMap } from '../../base/intrinsics.js'
import type { Field, Literal, Node, Range } from './node.js'
import { domainOf, layersOf, literalsOf, unwrap } from './survey.js'

/** How many levels of unions and intersections an issue spells out. Shared names can make all of them a great many. */
const DESCRIBED_LEVELS = 4

const printKey = (key: string | symbol): string =>
  typeof key === 'symbol' ? `[${String(key)}]` : exec(/^[A-Za-z_$][\w$]*$/, key) ? key : quote(key)

/** A number, bigint or boolean as an expression. */
export const printPlain = (value: Literal): string => (typeof value === 'bigint' ? `${value}n` : `${value}`)
const printField = ({ key, optional, of }: Field): string => `${printKey(key)}${optional ? '?' : ''}: ${print(of)}`

/** The longest text of a definition inside another. One that is reused at each level would double it each time. */
const MAX_NESTED_TEXT = 100_000

/** The text of a nested definition, or a mark in its place if that is too long. */
export const abridged = (text: string): string => (text.length > MAX_NESTED_TEXT ? '…' : text)

const sharedTexts = /* @__PURE__ */ new SafeWeakMap<Node, string[]>()

function printShared(node: Node, binding: number): string {
  const texts = sharedTexts.get(node) ?? ['', '', '']
  sharedTexts.set(node, texts)
  texts[binding] ||= abridged(print(node, binding))
  return texts[binding]
}

/** A node as an expression, with shapes as TypeScript writes them. `binding` is how tightly the context binds. */
export function print(node: Node, binding = 0): string {
  switch (node.kind) {
    case 'ref':
      return node.name ?? printShared(node.of, binding)
    case 'note':
      return print(node.of, binding)
    case 'effect':
      return node.behaviour.print(node)
    case 'union':
    case 'intersection': {
      const tightness = node.kind === 'union' ? 0 : 1
      const members = map(node.members, (member) => print(member, tightness))
      const text = join(members, tightness ? ' & ' : ' | ')
      return binding > tightness ? `(${text})` : text
    }
    case 'range': {
      const { min, max } = node
      const from = min ? printPlain(min.limit) + (min.open ? '<' : '') : ''
      return `${print(node.of, 2)}(${from}..${max ? (max.open ? '<' : '') + printPlain(max.limit) : ''})`
    }
    case 'list': {
      const rest = node.rest && `${print(node.rest, 2)}[]`
      if (rest && node.items.length === 0) return rest
      const items = map(node.items, (item, index) =>
        index < (node.filled ?? node.required) ? print(item) : `${print(item, 2)}?`,
      )
      if (rest) push(items, `...${rest}`)
      return `[${join(items, ', ')}]`
    }
    case 'shape': {
      const text = node.fields.length > 0 ? `{ ${join(map(node.fields, printField), ', ')} }` : '{}'
      return node.exact ? `exact(${text})` : node.rest ? `withRest(${text}, ${print(node.rest)})` : text
    }
    case 'collection': {
      const text = `${node.base.text}<${node.key ? `${print(node.key)}, ` : ''}${print(node.of)}>`
      return node.isPartial ? `Partial<${text}>` : text
    }
    case 'leaf':
      return binding > 0 && node.literals && node.literals.length > 1 ? `(${node.text})` : node.text
    case 'name':
    case 'foreign':
      return node.text
  }
}

function describeRange({ of, min, max }: Range, level: number): string {
  const domain = domainOf(of)
  const limits: string[] = []
  if (min) push(limits, `${min.open ? '>' : '>='} ${min.limit}`)
  if (max) push(limits, `${max.open ? '<' : '<='} ${max.limit}`)
  const measure =
    domain === 'string' || domain === 'array' ? 'length' : domain === 'sized' || domain === 'object' ? 'size' : ''
  const subject = unwrap(of).kind === 'union' ? `(${describe(of, level)})` : describe(of, level)
  return `${subject} ${measure && `of ${measure} `}${join(limits, ' and ')}`
}

// Within a union, a shape is told from the others by its name, else its literal keys, else its keys.
function describeMember(member: Node, level: number): string {
  const node = unwrap(member)
  const name = member.kind === 'ref' && member.name
  if (node.kind === 'effect') return describeMember(node.of, level)
  if (level > DESCRIBED_LEVELS && node.kind !== 'leaf') return name || '…'
  if (node.kind !== 'shape') return describe(node, level)
  if (name) return name
  const literals = filter(node.fields, ({ of }) => literalsOf(of))
  const parts = literals.length > 0 ? map(literals, printField) : map(node.fields, ({ key }) => printKey(key))
  if (parts.length < node.fields.length) push(parts, '…')
  return `{ ${join(parts, ', ')} }`
}

function listed(members: string[]): string {
  const final = pop(members)
  return `${join(members, ', ')} or ${final}`
}

/** What a linked node asks for, in the words of an issue. Unlike `print`, it never spells out a whole shape. */
export function describe(node: Node, level = 0): string {
  const members = (): string[] => map(layersOf(node), (member) => describeMember(member, level + 1))
  switch (node.kind) {
    case 'leaf':
      return node.expected
    case 'name':
    case 'foreign':
      return node.text
    case 'ref':
    case 'note':
    case 'effect':
      return describe(node.of, level)
    case 'range':
      return describeRange(node, level)
    case 'union':
      return listed(members())
    case 'intersection':
      return join(members(), ' and ')
    case 'list':
      return isBrief(node) ? print(node) : 'array'
    case 'collection':
      return isBrief(node) ? print(node) : node.base.text
    case 'shape':
      return 'object'
  }
}

/** Whether a node prints as an expression would be written, with no shape or function in it. */
function isBrief(node: Node | undefined): boolean {
  if (!node) return true
  if (node.kind === 'ref') return node.name !== undefined
  if (node.kind === 'list') return every(node.items, isBrief) && isBrief(node.rest)
  if (node.kind === 'collection') return isBrief(node.of)
  return node.kind !== 'shape' && node.kind !== 'effect' && every(layersOf(node), isBrief)
}
