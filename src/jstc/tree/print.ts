import { quote } from '../../common/quote.js'
import { every, exec, filter, join, map, pop, push } from '../base/intrinsics.js'
import { type Bound, domainOf, type Field, literalsOf, type Node, type Range, unwrap } from './node.js'

const printKey = (key: string): string => (exec(/^[A-Za-z_$][\w$]*$/, key) ? key : quote(key))
const printLimit = ({ limit }: Bound): string => (typeof limit === 'bigint' ? `${limit}n` : `${limit}`)
const printField = ({ key, optional, of }: Field): string => `${printKey(key)}${optional ? '?' : ''}: ${print(of)}`

/** A node as an expression, with shapes as TypeScript writes them. `binding` is how tightly the context binds. */
export function print(node: Node, binding = 0): string {
  switch (node.kind) {
    case 'ref':
      return node.name ?? print(node.of, binding)
    case 'union':
    case 'intersection': {
      const own = node.kind === 'union' ? 0 : 1
      const members = map(node.members, (member) => print(member, own))
      const text = join(members, own ? ' & ' : ' | ')
      return binding > own ? `(${text})` : text
    }
    case 'range': {
      const { min, max } = node
      const from = min ? printLimit(min) + (min.open ? '<' : '') : ''
      return `${print(node.of, 2)}(${from}..${max ? (max.open ? '<' : '') + printLimit(max) : ''})`
    }
    case 'list': {
      const rest = node.rest && `${print(node.rest, 2)}[]`
      if (rest && node.items.length === 0) return rest
      const items = map(node.items, (item, index) => (index < node.required ? print(item) : `${print(item, 2)}?`))
      if (rest) push(items, `...${rest}`)
      return `[${join(items, ', ')}]`
    }
    case 'shape': {
      const text = node.fields.length > 0 ? `{ ${join(map(node.fields, printField), ', ')} }` : '{}'
      return node.exact ? `exact(${text})` : text
    }
    case 'collection':
      return `${node.base.text}<${node.key ? `${print(node.key)}, ` : ''}${print(node.of)}>`
    default:
      return node.text
  }
}

function describeRange({ of, min, max }: Range): string {
  const domain = domainOf(of)
  const limits: string[] = []
  if (min) push(limits, `${min.open ? '>' : '>='} ${min.limit}`)
  if (max) push(limits, `${max.open ? '<' : '<='} ${max.limit}`)
  const measure =
    domain === 'string' || domain === 'array' ? 'length' : domain === 'sized' || domain === 'object' ? 'size' : ''
  const subject = unwrap(of).kind === 'union' ? `(${describe(of)})` : describe(of)
  return `${subject} ${measure && `of ${measure} `}${join(limits, ' and ')}`
}

// Within a union, a shape is told from the others by its name, else its literal keys, else its keys.
function describeMember(member: Node): string {
  const node = unwrap(member)
  if (node.kind !== 'shape') return describe(node)
  if (member.kind === 'ref' && member.name) return member.name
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
export function describe(node: Node): string {
  switch (node.kind) {
    case 'leaf':
      return node.expected
    case 'ref':
      return describe(node.of)
    case 'range':
      return describeRange(node)
    case 'union':
      return listed(map(node.members, describeMember))
    case 'intersection':
      return join(map(node.members, describeMember), ' and ')
    case 'list':
      return isBrief(node) ? print(node) : 'array'
    case 'collection':
      return isBrief(node.of) ? print(node) : node.base.text
    default:
      return 'object'
  }
}

function isBrief(node: Node | undefined): boolean {
  if (node?.kind === 'ref') return node.name !== undefined
  if (node?.kind === 'union' || node?.kind === 'intersection') return every(node.members, isBrief)
  if (node?.kind === 'list') return every(node.items, isBrief) && isBrief(node.rest)
  if (node?.kind === 'range' || node?.kind === 'collection') return isBrief(node.of)
  return node?.kind !== 'shape'
}
